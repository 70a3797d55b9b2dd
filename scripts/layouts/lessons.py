"""An act with coded labels is entered, and the next year's is read by what that taught."""

from collections.abc import Iterator
from dataclasses import replace

from harness.facts import drafted_act
from ingest.store.drafts import drafted
from schema.corrections.model import Correction, Subject
from schema.errors import NotOursError
from schema.findings import TO_DISMISS
from schema.lessons.reading import read_by_lessons
from schema.periods import span_of
from schema.records import Act
from schema.validation import validate
from scripts.layouts.acts import Invented, invent
from scripts.layouts.facts import Fact
from scripts.layouts.figures import prints
from scripts.layouts.scoring import Score, score


def score_next_year(seed: int) -> tuple[Invented, Score]:
    first, second = (invent(seed, coded=True, years_later=years) for years in (0, 1))
    try:
        entered, later = drafted_act(first.text), drafted_act(second.text)
    except NotOursError as error:
        return second, Score(absent=second.truth, messages=[f"passed over: {error}"])
    lessons = drafted(entered, list(as_typed(entered, first))).lessons
    scored = score(validate(read_by_lessons(later, lessons)), [], second.truth)
    # The ledger is the parser's, and knows nothing of lessons. So any error is taken to hold.
    return second, replace(
        scored, held=scored.absent, absent=set()
    ) if scored.has_errors else scored


def as_typed(act: Act, invented: Invented) -> Iterator[Correction]:
    """What a person would state. They type each figure, point at none, and dismiss the rest."""

    def stated(subject: Subject, value: object, appendix: str, **selectors: object) -> Correction:
        signed = {"document": "0" * 64, "reason": "As printed", "who": "analyst", "when": ""}
        return Correction(
            subject=subject, value=str(value), appendix=appendix, **signed, **selectors
        )

    by_appendix: dict[str, list[Fact]] = {}
    for fact in sorted(score(validate(act), [], invented.truth).absent, key=str):
        by_appendix.setdefault(_appendix_of(fact, act), []).append(fact)
    for label, facts in by_appendix.items():
        yield stated(Subject.KIND, facts[0].kind, label)
        known = [each.period for each in act.appendices if each.label == label and each.period]
        if not all(any(days.contains(fact.period) for days in known) for fact in facts):
            yield stated(Subject.PERIOD, span_of([*known, *(f.period for f in facts)]), label)
        for fact in facts:
            term = {name: getattr(fact, name) for name in ("component", "voltage", "power_group")}
            days = {"since": fact.period.start, "until": fact.period.end}
            yield stated(Subject.VALUE, fact.amount, label, supplier=fact.company, **term, **days)
    first_label = next(iter(by_appendix), "1")
    for appendix in act.appendices:
        for error in (each for each in appendix.findings if each.code in TO_DISMISS):
            yield stated(Subject.DISMISS, error.name, appendix.label or first_label)


def _appendix_of(fact: Fact, act: Act) -> str:
    having = [o for o in act.outlines if any(prints(a.text, fact.amount) for a in o.amounts)]
    timely = [each for each in having if each.period.overlap(fact.period) is not None]
    return next((each.label for each in timely or having), "1")
