"""What an appendix covers. Its own title counts first, then its clause, then the act's title."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from parsers.headings.clauses import Clause
from parsers.headings.parts import Part
from parsers.headings.suppliers import Parties, read_parties
from parsers.words.contracts import read_contract
from parsers.words.dates import ILLEGIBLE_END, PeriodLabel, find_periods
from parsers.words.text import flowing, fold
from schema.codes import Contract
from schema.findings import Code, Finding
from schema.messages import Message
from schema.periods import Period, span_of
from schema.places import Place

# In days. A year's tariffs may take effect in the last quarter of the year before.
_ALMOST_A_YEAR, _MOST_DAYS_EARLY = 360, 100
_YEAR = re.compile(r"\bна\s+[2\ufffd][0\ufffd][\d\ufffd]{2}(?![\d,])")


@dataclass(frozen=True)
class Scope:
    period: Period
    # The period is only named («на 2023 год»), so the columns' own dates may overrun it.
    loose: bool
    # Its title gives only a first day, so a later appendix for the same terms ends it.
    open_ended: bool
    contract: Contract | None
    parties: Parties
    findings: tuple[Finding, ...]
    # The period by the clause or the act's title, which several appendices may share out.
    outer: PeriodLabel | None


def _within(label: PeriodLabel, named: list[Period]) -> PeriodLabel:
    """«на 2024 год, вводимые в действие с 1 июля 2024 года» ends with that year."""
    start = label.period and not label.period.end and label.period.start
    ends = [period.end for period in named if start and period.end and period.end >= start]
    return replace(label, period=Period(start or None, max(ends))) if ends else label


@lru_cache(maxsize=64)  # Each appendix of an act asks about the same title and clause.
def _labels(text: str) -> list[PeriodLabel]:
    return [label for label, _ in find_periods(flowing(fold(text)))]


def _period(text: str) -> PeriodLabel | None:
    labels = _labels(text)
    named = [label.period for label in labels if label.period and not label.dated]
    labels = [_within(label, named) for label in labels if label.dated] or labels
    if not labels:
        return None
    if any(label.dated and not label.period for label in labels):
        return PeriodLabel(dated=True)
    periods = [label.period for label in labels if label.period]
    if not periods:
        return labels[0] if len(labels) == 1 else None
    if all(period.start for period in periods):  # «с 1 января …, с 1 июля по 31 декабря»
        return PeriodLabel(
            Period(min(p.bounds[0] for p in periods), max(periods, key=lambda p: p.bounds[0]).end),
            dated=labels[0].dated,
        )
    return PeriodLabel(span_of(periods), dated=labels[0].dated)


def _reconcile(
    own: PeriodLabel | None, outer: PeriodLabel | None, place: Place
) -> tuple[Period, bool, list[Finding]]:
    if any(label and label.dated and not label.period for label in (own, outer)):
        message = Message("a period has an impossible date")
        return Period(), True, [Finding(Code.PERIOD_INVALID, message, place)]
    frame = (outer and outer.period) or Period()
    if own and own.half:
        return frame.half(own.half) or Period(), True, []
    if not (own and own.period):
        return frame, not (outer and outer.dated), []
    if not (outer and frame):
        return own.period, not own.dated, []
    shared = own.period.overlap(frame)
    ends = Period(own.period.start or frame.start, own.period.end or frame.end)
    if shared is None or (own.dated and outer.dated and not frame.contains(ends)):
        message = Message("the title says {own}, and the act says {act}", own=own.period, act=frame)
        return own.period, False, [Finding(Code.PERIOD_INVALID, message, place)]
    if own.dated:
        return ends, False, []
    # «на 2023 год», set «с 1 декабря 2022 по 31 декабря 2023», begins in December.
    whole_year = (own.period.bounds[1] - own.period.bounds[0]).days > _ALMOST_A_YEAR
    days_early = (shared.bounds[0] - frame.bounds[0]).days
    early = outer.dated and whole_year and 0 < days_early < _MOST_DAYS_EARLY
    return Period(frame.start, shared.end) if early else shared, not outer.dated, []


def _outer_period(around: Sequence[str], validity: str, place: Place) -> PeriodLabel | None:
    """The period by the act's clause or title, with the days that a clause on validity adds."""
    said = list(filter(None, map(_period, around)))
    named = [label.period for label in said if label.period and not label.dated]
    outer, days = (
        _within(x, named) if x else None for x in (next(iter(said), None), _period(validity))
    )
    if not (outer and days) or outer.dated:
        return outer or days
    period, _, findings = _reconcile(outer, days, place)
    return PeriodLabel(None if findings else period, dated=True)


def _gives_only_first_day(title: str) -> bool:
    dated = [label.period for label in _labels(title) if label.dated]
    return bool(dated) and not any(period and period.end for period in dated)


def read_scope(part: Part, clause: Clause | None, act_title: str, validity: str) -> Scope:
    around = (clause.words, clause.whole, act_title) if clause else (act_title,)
    outer = _outer_period(around, validity, part.place)
    period, loose, findings = _reconcile(_period(part.title), outer, part.place)
    if not period and not findings and (yearless := _period(part.title)) and yearless.half:
        message = Message("the title's half-year has no year")
        findings.append(Finding(Code.PERIOD_INVALID, message, part.place))
    unread_year = not period and any(_YEAR.search(fold(text)) for text in (part.title, *around))
    if unread_year or ILLEGIBLE_END.search(flowing(fold(part.title))):
        message = Message("the title's period is illegible")
        findings.append(Finding(Code.PERIOD_INVALID, message, part.place))
    own, other = read_contract(part.title), read_contract(around[0])
    if clause and own and other and own != other:
        message = Message("the title says {own}, and the clause says {other}", own=own, other=other)
        findings.append(Finding(Code.CONTRACT_UNCERTAIN, message, part.place))
    listed = [read_parties(text) for text in (part.title, *around)]
    # The clause may speak for several appendices, so it counts only where the title is silent.
    parties = next((each for each in listed if each.suppliers and not each.partial), None)
    parties = parties or next((each for each in listed if each.suppliers), listed[0])
    if parties.partial:
        message = Message("a supplier's name is illegible")
        findings.append(Finding(Code.SUPPLIER_UNSTATED, message, part.place))
    open_ended = _gives_only_first_day(f"{part.title} {clause.words if clause else ''}")
    return Scope(period, loose, open_ended, own or other, parties, tuple(findings), outer)
