"""A table's own totals, against the figures that were read."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import product
from math import isqrt

from ingest.inputs.files import located
from ingest.inputs.loads.hourly import figure, half_of_last_digit
from ingest.inputs.loads.model import Interval, Series
from ingest.inputs.loads.tables.model import LoadColumn, StatedTotal
from ingest.inputs.loads.words import LoadUnit, name_in, plain, traits_of, unit_in
from schema.messages import Message

# A total with other words in its label may be of something else: «Итого по ночной зоне».
_PLAIN_LABEL = re.compile(
    r"(?:(?:\d+|сутки|день|дня|месяц\w*|расчетн\w+|формула|for|the|day|month|daily|grand) ?)*"
)
_IN_TITLE = re.compile(
    r"(?i)(?P<label>(?:итого|всего|total)\D*?):? (?P<figure>\d[\d ]*(?:[.,]\d+)?)"
    r"(?P<unit>(?: ?[км]вт\W*ч)?)"
)
# Spreadsheets add floats.
_NOISE = Decimal("1e-9")


class _Run:
    """Intervals that a total may be the sum of."""

    def __init__(self, intervals: list[Interval]) -> None:
        self.intervals = intervals

    @cached_property
    def sum(self) -> Decimal:
        return sum((figure(each.text) or Decimal(0) for each in self.intervals), Decimal(0))

    def at(self, minute: int) -> "_Run":
        return _Run([x for x in self.intervals if 60 * x.start.hour + x.start.minute == minute])


def _runs(column: LoadColumn) -> Iterator[tuple[StatedTotal, list[_Run]]]:
    """A total may sum its day, its month, the rows since the last total, or the whole table."""
    intervals = column.intervals
    whole = _Run(intervals)
    days: dict[date, _Run] = defaultdict(lambda: _Run([]))
    months: dict[date, _Run] = defaultdict(lambda: _Run([]))
    for each in intervals:
        days[each.start.date()].intervals.append(each)
        months[each.start.date().replace(day=1)].intervals.append(each)
    since = last = 0
    for total in column.totals:
        since, last = (last, total.after) if total.after != last else (since, last)
        before = intervals[max(total.after - 1, 0)].start.date()
        after = intervals[min(total.after, len(intervals) - 1)].start.date()
        runs = [days[before]]
        if not total.of_day:
            runs += [_Run(intervals[since:last]), months[before.replace(day=1)], days[after], whole]
        if total.minute is not None:
            runs = [run.at(total.minute) for run in runs]
        yield total, [run for run in runs if run.intervals]


def totals_in_title(title: list[str], after: int) -> list[StatedTotal]:
    """«Всего за месяц: 32 364 кВт·ч»."""
    found = filter(None, map(_IN_TITLE.fullmatch, title))
    return [
        StatedTotal(Message("«{text}»", text=m[0]), f"{m['label']} {m['unit']}", m["figure"], after)
        for m in found
    ]


def check_totals(series: Series, column: LoadColumn, unit: LoadUnit) -> Iterator[Message]:
    """A total that disagrees faults the hours that it sums. Yields those that are left out."""
    rounding = half_of_last_digit([x for each in column.intervals if (x := figure(each.text))])
    # For each total that agrees, what its own last digit does not explain.
    gaps = []
    for total, runs in _runs(column):
        stated = figure(total.text)
        if stated is None or not runs:
            continue
        run, factor = min(
            product(runs, _factors(series, total, unit, runs[0].intervals[0].minutes)),
            key=lambda pair: abs(pair[0].sum * pair[1] - stated),
        )
        gap, own = abs(run.sum * factor - stated), half_of_last_digit([stated]) + _NOISE * stated
        if gap <= own + _roundings_in(len(run.intervals)) * rounding * factor:
            gaps.append(gap if gap > own else Decimal(0))
        elif _is_plain(total.label):
            _doubt(series, run, total, run.sum * factor)
        else:
            yield Message(
                "{place}: {stated} is no sum of the intervals", place=total.place, stated=total.text
            )
    if any(gaps):
        series.told.append(
            Message(
                "its totals agree to within {gap}, which rounding may explain",
                gap=f"{max(gaps).normalize():f}",
            )
        )
    elif gaps:
        series.told.append(Message("its totals agree"))


def _roundings_in(count: int) -> int:
    """How many of a sum's roundings may all go one way. Allowing all 1,440 of a month would hide
    an hour that is ten times too large; this is seven standard deviations."""
    return min(count, 4 * isqrt(count))


def _factors(series: Series, total: StatedTotal, unit: LoadUnit, minutes: int) -> list[Decimal]:
    """Powers may be added as they are or as energy, and a total may have a unit of its own, or the
    transformers' ratio."""
    shift = unit.shift - (unit_in(plain(total.label)) or unit).shift
    shares = [Decimal(1), Decimal(minutes) / 60] if unit.is_power else [Decimal(1)]
    ratios = [1, *(series.stated.ratio.readings if series.stated.ratio else ())]
    return [(share * ratio).scaleb(shift) for share, ratio in product(shares, ratios)]


def _is_plain(label: str) -> bool:
    said = bool(label) and not traits_of([label]).other
    return said and bool(_PLAIN_LABEL.fullmatch(name_in(plain(label))))


def _doubt(series: Series, run: _Run, total: StatedTotal, found: Decimal) -> None:
    hours = {each.start.replace(minute=0) for each in run.intervals}
    cause = Message(
        "its total is {stated}, but the figures add up to {found}",
        stated=total.text,
        found=f"{found.normalize():f}",
    )
    # An hour that is missing or cannot be read keeps that cause, which is the truer one.
    for hour in hours & series.hours.keys():
        series.faults.setdefault(hour, located(total.place, cause))
