"""Reading an invented act with the product, and setting the reading against the truth."""

import random
import traceback
from collections.abc import Mapping, Set
from dataclasses import dataclass, field, replace

from harness.accounting import REPORTED, quotes
from harness.carriers import CARRIERS
from harness.facts import with_ledger
from schema.codes import ValueStatus
from schema.errors import NotOursError, RefusedError
from schema.ledger import Entry
from schema.records import Act, Appendix, Value
from schema.validation import all_findings
from scripts.layouts.acts import Invented, invent
from scripts.layouts.facts import Fact, company_key
from scripts.layouts.figures import prints
from scripts.layouts.styles import STYLES

VERDICTS = ("right", "held", "absent", "wrong")


@dataclass(frozen=True)
class Score:
    """Each true figure is right, held or absent. A wrong one is published and not true.

    It is held only if its own entry in the ledger is held or unread.
    """

    right: Set[Fact] = frozenset()
    held: Set[Fact] = frozenset()
    absent: Set[Fact] = frozenset()
    wrong: Set[Fact] = frozenset()
    # What the product said: its findings, its refusal, or a traceback.
    messages: list[str] = field(default_factory=list)
    # Whether it sends a person to review. With every figure right, that is a false alarm.
    has_errors: bool = False
    crashed: bool = False

    @property
    def is_perfect(self) -> bool:
        return not (self.held or self.absent or self.wrong)

    def counts(self) -> dict[str, int]:
        return {verdict: len(getattr(self, verdict)) for verdict in VERDICTS}


def examine(seed: int, inside: str | None = None) -> Score:
    """How the product reads the act of this seed."""
    return score_reading(invent(seed), inside)


def fits_inside(invented: Invented) -> bool:
    """Tabs, bars and markup do not survive printing or pasting as they are."""
    style = invented.traits["style"]
    return STYLES[style].is_drawn or style in (
        "single spaces",
        "cell to a line",
        "cell to a paragraph",
    )


def score_reading(invented: Invented, inside: str | None = None) -> Score:
    """`inside` names the kind of file that carries the text."""
    truth, data = invented.truth, invented.text.encode()
    if inside:
        is_drawn = STYLES[invented.traits["style"]].is_drawn
        data = CARRIERS[inside](invented.text, is_drawn, random.Random(invented.seed))
    try:
        act, entries = with_ledger(data, threads=1)
    except NotOursError as error:  # Dismissed as another's act: nobody will look at it again.
        return Score(absent=truth, messages=[f"passed over: {error}"])
    except RefusedError as error:
        return Score(held=truth, messages=[f"refused: {error}"], has_errors=True)
    except Exception:  # One crash must not hide the rest of the campaign.
        return Score(absent=truth, messages=[traceback.format_exc()], crashed=True)
    scored = score(act, entries, truth, invented.remains)
    limited = scored.right & invented.barred
    return replace(scored, right=scored.right - limited, wrong=scored.wrong | limited)


def score(
    act: Act, entries: list[Entry], truth: Set[Fact], remains: Mapping[Fact, str] | None = None
) -> Score:
    """`remains` has what damage left of some figures: their longest piece, or a picture."""
    published = {
        fact
        for appendix in act.appendices
        for value in appendix.values
        if not value.held and (fact := _fact(appendix, value))
    }
    missed = truth - published
    findings = [finding for appendix in act.appendices for finding in all_findings(appendix)]
    has_errors = any(finding.is_error for finding in findings)
    reported = [entry.text for entry in entries if has_errors and entry.fate in REPORTED]
    held = {fact for fact in missed if _is_among(reported, fact, (remains or {}).get(fact))}
    return Score(
        right=truth & published,
        held=held,
        absent=missed - held,
        wrong=published - truth,
        messages=[f"{f.code.severity} {f.code} ({f.place}): {f.message}" for f in findings],
        has_errors=has_errors,
    )


def _is_among(texts: list[str], fact: Fact, remnant: str | None) -> bool:
    return any(prints(text, fact.amount) or (remnant and quotes(text, remnant)) for text in texts)


def _fact(appendix: Appendix, value: Value) -> Fact | None:
    if value.status is not ValueStatus.STATED or value.amount is None:
        return None
    return Fact(
        appendix.kind,
        value.component,
        value.period,
        value.amount,
        value.voltage,
        value.power_group,
        company_key(appendix.kind, value.supplier),
    )
