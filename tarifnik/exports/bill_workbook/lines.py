"""Each category's lines: a month's from its hours, and a range's from its months."""

from collections.abc import Sequence
from datetime import date
from fractions import Fraction
from typing import NamedTuple

from schema.messages import Message, Named
from tarifnik.exports.bill_workbook.formulas import Live, half_up, kopecks, mean_price
from tarifnik.exports.bill_workbook.hours import ZONE, MonthHours
from tarifnik.exports.bill_workbook.peaks import Capacities, CapacityRates
from tarifnik.exports.bill_workbook.sheet import (
    MONEY,
    VOLUME,
    BillSheet,
    SheetColumn,
    Shown,
    cells_at,
)
from tarifnik.pricing.bills.answer import Bill, BillLine
from tarifnik.pricing.bills.lines import WorkedLine

_COLUMNS = (
    SheetColumn(Message("Category"), 12),
    SheetColumn(Message("Rate"), 34),
    SheetColumn(Message("Zone"), 11),
    SheetColumn(Message("Quantity"), 18, VOLUME),
    SheetColumn(Message("Unit"), 12),
    SheetColumn(Message("Price per MWh or MW"), 18, MONEY),
    SheetColumn(Message("Amount, RUB"), 18, MONEY),
)
_ZONE, _QUANTITY, _PRICE, AMOUNT = 2, 3, 5, 6


class LineRow(NamedTuple):
    category: int
    line: BillLine
    row: int


class _LineFigures(NamedTuple):
    quantity: Live
    price: Live
    amount: Live


def write_month_lines(
    sheet: BillSheet,
    months: Sequence[MonthHours],
    capacities: dict[date, Capacities],
    rates: CapacityRates,
) -> dict[date, list[LineRow]]:
    sheet.start_table([*_COLUMNS, SheetColumn(Message("Month"), 12)] if months[1:] else _COLUMNS)
    rows: dict[date, list[LineRow]] = {}
    for hours in months:
        first = hours.month.first
        rows[first] = []
        named = [Message("{month:%Y-%m}", month=first)] if months[1:] else []
        for category, lines in hours.month.worked.items():
            for each in lines:
                if rate := rates.get((first, category, each.line.rate)):
                    figures = _by_capacity(each, capacities[first][each.line.rate].formula, rate)
                else:
                    figures = _by_hours(each, category, hours, sheet.next_row)
                row = sheet.add([*_cells(category, each.line, figures), *named])
                rows[first].append(LineRow(category, each.line, row))
    return rows


def _by_capacity(each: WorkedLine, kilowatts: str, rate: str) -> _LineFigures:
    assert each.price is not None
    return _LineFigures(
        half_up(kilowatts, each.quantity, 3),
        half_up(rate, each.price),
        half_up(f"{kilowatts}*{rate}/1000", each.amount),
    )


def _by_hours(each: WorkedLine, category: int, hours: MonthHours, row: int) -> _LineFigures:
    line = each.line
    volumes, prices = hours.column(line.rate), hours.column((category, line.rate))
    if line.zone:
        volumes = f"({hours.column(ZONE)}={cells_at(_ZONE, row)})*{volumes}"
    cost = f"SUMPRODUCT({volumes},{prices})"
    return _LineFigures(
        Live(f"SUMPRODUCT({volumes})" if line.zone else f"SUM({volumes})", line.quantity),
        mean_price(cost, cells_at(_QUANTITY, row), each.price),
        half_up(f"{cost}/1000", each.amount),
    )


def write_range_lines(
    sheet: BillSheet, bill: Bill, monthly: BillSheet, rows: dict[date, list[LineRow]]
) -> None:
    sheet.start_table(_COLUMNS)
    for each in bill.categories:
        for line in each.lines:
            parts = [
                part
                for month in rows.values()
                for part in month
                if (part.category, part.line.rate, part.line.zone)
                == (each.category, line.rate, line.zone)
            ]
            figures = _added_up(line, monthly, parts, sheet.next_row)
            sheet.add(_cells(each.category, line, figures))


def _added_up(line: BillLine, monthly: BillSheet, parts: list[LineRow], row: int) -> _LineFigures:
    quantities, prices, amounts = (
        ",".join(monthly.address(column, part.row) for part in parts)
        for column in (_QUANTITY, _PRICE, AMOUNT)
    )
    exact = 1000 * Fraction(line.amount) / Fraction(line.quantity) if line.quantity else None
    price = mean_price(f"1000*{cells_at(AMOUNT, row)}", cells_at(_QUANTITY, row), exact).formula
    if line.price is not None and {part.line.price for part in parts} == {line.price}:
        price = f"IF(MIN({prices})=MAX({prices}),MIN({prices}),{price})"
    return _LineFigures(
        Live(f"SUM({quantities})", line.quantity),
        Live(price, line.price),
        kopecks(f"SUM({amounts})", line.amount),
    )


def _cells(category: int, line: BillLine, figures: _LineFigures) -> list[Shown]:
    rate, zone, unit = Named(line.rate), line.zone and Named(line.zone), Named(line.unit)
    return [category, rate, zone, figures.quantity, unit, figures.price, figures.amount]
