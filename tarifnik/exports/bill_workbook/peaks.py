"""What is paid for by the kilowatt: the peak days with the two capacities, and their rates."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date
from fractions import Fraction
from itertools import groupby

from ingest.inputs.times import at
from schema.codes import Rate
from schema.messages import Message, Named
from tarifnik.exports.bill_workbook.formulas import Live
from tarifnik.exports.bill_workbook.hours import MonthHours
from tarifnik.exports.bill_workbook.sheet import MONEY, BillBook, BillSheet, SheetColumn, cells_at
from tarifnik.pricing.bills import usage
from tarifnik.pricing.bills.lines import Month
from tarifnik.pricing.tariffs import LackError

# A month's unrounded capacities, as other sheets name them, by the rate that is paid on each.
Capacities = dict[str, Live]
# A formula for each rate per MW, by month, category and rate.
CapacityRates = dict[tuple[date, int, str], str]
_DAYS = (
    SheetColumn(Message("Working day"), 22),
    SheetColumn(Message("The operator's peak hour, 1 to 24"), 18),
    SheetColumn(Message("Hour's start, Moscow time"), 18),
    SheetColumn(Message("Load in that hour, kW"), 18, "#,##0.000###"),
    SheetColumn(Message("Planned peak hours"), 26),
    SheetColumn(Message("Highest load in those hours, kW"), 18, "#,##0.000###"),
)
_IN_PEAK_HOUR, _IN_PLANNED_HOURS = 3, 5
_RATES = (
    SheetColumn(Message("Category"), 12),
    SheetColumn(Message("Rate"), 22),
    SheetColumn(Message("First day")),
    SheetColumn(Message("Days in force")),
    SheetColumn(Message("Price per MW, RUB"), 18, MONEY),
)
_DAYS_IN_FORCE, _PRICE = 3, 4


def write_peak_days(book: BillBook, months: Sequence[MonthHours]) -> dict[date, Capacities]:
    found: dict[date, Capacities] = {hours.month.first: {} for hours in months}
    if with_peaks := [hours for hours in months if hours.month.peaks]:
        sheet = book.sheet(Message("Peak days"))
        sheet.start_table(_DAYS)
        found |= {hours.month.first: _peak_days(sheet, hours) for hours in with_peaks}
    return found


def _peak_days(sheet: BillSheet, hours: MonthHours) -> Capacities:
    month, top = hours.month, sheet.next_row
    spans = _spans(month.planned_hours)
    planned = ", ".join(f"{a + 1}-{b + 1}" if a < b else str(a + 1) for a, b in spans) or None
    for day, hour in sorted((month.peaks or {}).items()):
        in_peak, highest = _highest(hours, day, [hour]), _highest(hours, day, month.planned_hours)
        sheet.add([day, hour + 1, at(day, hour), in_peak, planned, highest], align="right")

    def mean(column: int, kilowatts: Callable[[], Fraction]) -> Live | None:
        with suppress(LackError):
            return Live(f"AVERAGE({cells_at(column, top, sheet.next_row - 1)})", kilowatts())
        return None

    load, peaks = month.load, month.peaks
    bought = mean(_IN_PEAK_HOUR, lambda: usage.capacity(load, peaks))
    network = mean(
        _IN_PLANNED_HOURS, lambda: usage.network_capacity(load, peaks, month.planned_hours)
    )
    title = Message("Mean for {month:%Y-%m}", month=month.first)
    names = Message("Capacity, kW"), Message("Network capacity, kW")
    row = sheet.add([title, None, names[0], bought, names[1], network], bold=True, align="right")
    means = (Rate.CAPACITY, _IN_PEAK_HOUR, bought), (Rate.MAINTENANCE, _IN_PLANNED_HOURS, network)
    return {rate: Live(sheet.address(column, row), x.result) for rate, column, x in means if x}


def _spans(hours: Sequence[int]) -> list[tuple[int, int]]:
    """7, 8, 9 and 19 are 7 to 9 and 19 to 19."""
    firsts = (hour for hour in hours if hour - 1 not in hours)
    lasts = (hour for hour in hours if hour + 1 not in hours)
    return list(zip(firsts, lasts, strict=True))


def _highest(hours: MonthHours, day: date, among: Sequence[int]) -> Live | None:
    moments = [at(day, hour) for hour in among]
    if not moments or any(moment not in hours.rows for moment in moments):
        return None
    cells = ",".join(hours.load(at(day, first), at(day, last)) for first, last in _spans(among))
    return Live(f"MAX({cells})" if moments[1:] else cells, max(hours.month.load.at(moments)))


def write_capacity_rates(book: BillBook, months: Sequence[Month]) -> CapacityRates:
    """A rate that changes within the month has a row for each price, and is weighted by days."""
    rates = {
        (month.first, category, each.line.rate): each.prices
        for month in months
        for category, lines in month.worked.items()
        for each in lines
        if each.line.unit == "kW"
    }
    if not rates:
        return {}
    sheet = book.sheet(Message("Capacity rates"))
    sheet.start_table(_RATES)
    formulas = {}
    for (first, category, rate), prices in rates.items():
        top = sheet.next_row
        for price, run in groupby(prices, prices.__getitem__):
            start, *rest = run
            last = sheet.add([category, Named(rate), start.date(), 1 + len(rest), price])
        days, amounts = (sheet.address(column, top, last) for column in (_DAYS_IN_FORCE, _PRICE))
        weighted = f"SUMPRODUCT({days},{amounts})/SUM({days})"
        formulas[first, category, rate] = amounts if top == last else weighted
    return formulas
