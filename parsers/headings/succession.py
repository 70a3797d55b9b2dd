"""Days that an appendix does not print, and that the rest of its act settles."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from schema.periods import DAY, Period
from schema.records import Appendix


def from_day(appendix: Appendix, day: date | None) -> Appendix:
    """Undated figures «на 2019 год», in an act in force from 1 July, begin on that day."""
    whole = appendix.period
    undated = all(value.period == whole for value in appendix.values)
    if not (day and undated and whole.start and whole.start < day <= whole.bounds[1]):
        return appendix
    return _moved(appendix, replace(whole, start=day))


def until_next(appendix: Appendix, others: Sequence[Appendix]) -> Appendix:
    """An appendix «с 1 января» ends on 30 September if another sets its terms «с 1 октября»."""
    terms = {(value.series, value.voltage) for value in appendix.values}
    first, last = appendix.period.bounds
    starts = [
        other.period.bounds[0]
        for other in others
        if any((value.series, value.voltage) in terms for value in other.values)
    ]
    later = [start for start in starts if first < start <= last]
    if not later:
        return appendix
    return _moved(appendix, replace(appendix.period, end=min(later) - DAY))


def _moved(appendix: Appendix, period: Period) -> Appendix:
    values = (
        value.but(period=value.period.overlap(period) or value.period) for value in appendix.values
    )
    return appendix.but(period=period, values=tuple(values))
