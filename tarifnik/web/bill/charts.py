"""A bill's charts: a month's hours, a range's days, and each category's cost by month."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from ingest.inputs.times import at
from tarifnik.pricing.bills.answer import Bill, CategoryBill
from tarifnik.pricing.bills.lines import Month
from tarifnik.web.charts import Chart

# The share of a month's width that its bars fill.
_FILLED = 0.76
_MOST_LABELS = 12


class LoadLine(NamedTuple):
    chart: Chart
    points: str
    # Along the axis of time, each with its place.
    labels: Sequence[tuple[float, str]]
    peaks: Sequence[tuple[int, datetime, Decimal]] = ()


class CostBar(NamedTuple):
    month: str
    category: CategoryBill
    x: float
    width: float


class CostChart(NamedTuple):
    chart: Chart
    categories: list[int]
    bars: list[CostBar]
    labels: list[tuple[float, str]]


def _points(chart: Chart, values: Mapping[int, Decimal]) -> str:
    return " ".join(f"{chart.x(x)},{chart.y(float(y))}" for x, y in values.items())


def hourly(month: Month) -> LoadLine:
    hours = month.load.hours
    chart = Chart(0, len(hours), float(max(hours.values())))
    order = {hour: index for index, hour in enumerate(hours)}
    marked = (at(*peak) for peak in (month.peaks or {}).items())
    return LoadLine(
        chart,
        _points(chart, dict(enumerate(hours.values()))),
        labels=[(index, str(hour.day)) for hour, index in order.items() if hour.hour == 12],
        peaks=[(order[hour], hour, hours[hour]) for hour in marked if hour in hours],
    )


def daily_highs(months: Sequence[Month]) -> LoadLine:
    """A point a day: a year's 8,760 hours would be ten to a pixel."""
    highs: dict[int, Decimal] = defaultdict(Decimal)
    for load in (month.load for month in months):
        for hour, used in load.hours.items():
            day = (hour + load.ahead).toordinal()
            highs[day] = max(highs[day], used)
    chart = Chart(min(highs), max(highs), float(max(highs.values())))
    return LoadLine(chart, _points(chart, highs), chart.dates)


def costs(bill: Bill) -> CostChart | None:
    """Each category keeps its place in every month, so one with no total leaves a gap."""
    priced = [
        (index, month.month, each)
        for index, month in enumerate(bill.months)
        for each in month.categories
        if each.total is not None
    ]
    if not priced:
        return None
    chart = Chart(0, len(bill.months), max(float(each.total or 0) for *_, each in priced))
    numbers = sorted({each.category for *_, each in priced})
    share = _FILLED / len(numbers)
    width = round(chart.x(share) - chart.x(0), 1)
    starts = {n: (1 - _FILLED) / 2 + share * place for place, n in enumerate(numbers)}
    bars = [CostBar(month, c, chart.x(i + starts[c.category]), width) for i, month, c in priced]
    labels = [(index + 0.5, month.month) for index, month in enumerate(bill.months)]
    return CostChart(chart, numbers, bars, labels[:: 1 + (len(labels) - 1) // _MOST_LABELS])
