"""The days that a table is for, and the periods that it names, whatever its other labels mean."""

from collections.abc import Iterable
from datetime import date

from parsers.headings.scope import Scope
from parsers.tables.grid.lines import Line
from parsers.words.dates import PeriodLabel, find_periods, find_yearless
from parsers.words.text import flowing, fold
from schema.periods import DAY, Period


def days_of(scope: Scope, in_force: date | None) -> Period:
    """«На 2019 год», in an act in force from 1 July, begins on that day."""
    first, last = scope.period.bounds
    if scope.loose and scope.period.start and in_force and first < in_force <= last:
        return Period(in_force, scope.period.end)
    return scope.period


def column_periods(lines: Iterable[Line], whole: Period) -> list[Period]:
    """In the order in which they are first printed. One that only sums up others is left out."""
    texts = (flowing(fold(cell.marked)) for line in lines for cell in line.own)
    named = (_days(label, whole) for text in texts for label in _labels(text))
    # A note may cite any day at all.
    periods = [p for p in dict.fromkeys(named) if p and p.start and p.overlap(whole) is not None]
    starts = sorted(period.bounds[0] for period in periods)
    ended = list(dict.fromkeys(_ended(period, starts, whole) for period in periods))
    return [p for p in ended if not any(other != p and p.contains(other) for other in ended)]


def _labels(folded: str) -> list[PeriodLabel]:
    found = find_periods(folded) or find_yearless(folded)
    return [label for label, _ in found]


def _days(label: PeriodLabel, whole: Period) -> Period | None:
    return whole.half(label.half) if label.half else label.within(whole).period


def _ended(period: Period, starts: list[date], whole: Period) -> Period:
    """A first day alone runs until the next."""
    later = (start - DAY for start in starts if start > period.bounds[0])
    return Period(period.start, period.end or next(later, whole.end))
