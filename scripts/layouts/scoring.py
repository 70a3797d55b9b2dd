"""Reading an invented act with the product, and setting the reading against the truth."""

import math
import random
import traceback
from collections.abc import Set
from dataclasses import dataclass, field

from harness.carriers import CARRIERS
from ingest.readers import read
from ingest.readers.aids import ReaderAids
from parsers.act import parse_act
from parsers.layout import Layout
from schema.codes import ValueStatus
from schema.errors import NotOursError, RefusedError
from schema.findings import Holds
from schema.records import Act, Appendix, Value
from schema.validation import all_findings, validate
from scripts.layouts.acts import Invented, invent
from scripts.layouts.facts import Fact, company_key
from scripts.layouts.places import PrintedRows, prints
from scripts.layouts.styles import STYLES

VERDICTS = ("right", "held", "absent", "wrong")


@dataclass(frozen=True)
class Score:
    """Each true figure is right, held or absent. A wrong one is published and not true."""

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
        layout = read(data, ReaderAids(1))
        act = validate(parse_act(layout))
    except NotOursError as error:  # Dismissed as another's act: nobody will look at it again.
        return Score(absent=truth, messages=[f"passed over: {error}"])
    except RefusedError as error:
        return Score(held=truth, messages=[f"refused: {error}"], has_errors=True)
    except Exception:  # One crash must not hide the rest of the campaign.
        return Score(absent=truth, messages=[traceback.format_exc()], crashed=True)
    return score(act, truth, layout)


def score(act: Act, truth: Set[Fact], layout: Layout) -> Score:
    published = {
        fact
        for appendix in act.appendices
        for value in appendix.values
        if not value.held and (fact := _fact(appendix, value))
    }
    missed = truth - published
    rows = PrintedRows(layout)
    held = {fact for fact in missed if _is_held(fact, act, rows)}
    findings = [finding for appendix in act.appendices for finding in all_findings(appendix)]
    return Score(
        right=truth & published,
        held=held,
        absent=missed - held,
        wrong=published - truth,
        messages=[f"{f.code.severity} {f.code} ({f.place}): {f.message}" for f in findings],
        has_errors=any(finding.is_error for finding in findings),
    )


def _is_held(fact: Fact, act: Act, rows: PrintedRows) -> bool:
    """A held record is that figure's, or an error is about its own row or its whole appendix."""
    own_rows = rows.printing(fact.amount)
    starts = [rows.at(appendix.place) or 0 for appendix in act.appendices]
    for appendix, start in zip(act.appendices, starts, strict=True):
        withheld = filter(None, (_fact(appendix, v) for v in appendix.values if v.held))
        if any(each.amount == fact.amount or _subject(each) == _subject(fact) for each in withheld):
            return True
        errors = [finding for finding in all_findings(appendix) if finding.is_error]
        # A row that is printed a cell to a line has the place of its first, and is quoted whole.
        if any(rows.at(e.place) in own_rows or prints(e.message, fact.amount) for e in errors):
            return True
        end = min((other for other in starts if other > start), default=math.inf)
        is_inside = any(start <= row < end for row in own_rows)
        if is_inside and any(error.code.holds is Holds.APPENDIX for error in errors):
            return True
    return False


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


def _subject(fact: Fact) -> tuple[object, ...]:
    return fact.kind, fact.component, fact.period, fact.voltage, fact.power_group, fact.company
