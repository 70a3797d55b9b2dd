"""What a month comes to, and the sheet of a range's months by categories."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from schema.codes import Rate
from schema.messages import Message
from tarifnik.exports.bill_workbook.formulas import Live, half_up, kopecks, vat_of
from tarifnik.exports.bill_workbook.hours import LOAD, MonthHours
from tarifnik.exports.bill_workbook.lines import AMOUNT, LineRow
from tarifnik.exports.bill_workbook.peaks import Capacities
from tarifnik.exports.bill_workbook.sheet import MONEY, BillSheet, SheetColumn, cells_at
from tarifnik.pricing.bills.answer import Bill
from tarifnik.pricing.bills.comparison import month_in_words

VOLUMES = Message("Energy, kWh"), Message("Capacity, kW"), Message("Network capacity, kW")


@dataclass(frozen=True)
class LiveTotals:
    """Formulas that any sheet may hold."""

    # As `VOLUMES` names them.
    volumes: tuple[Live, Live | None, Live | None]
    # By category. A month's VAT is worked out where its total is written.
    totals: dict[int, Live]
    vat: dict[int, Live] = field(default_factory=dict)


def month_totals(
    bill: Bill, hours: MonthHours, capacities: Capacities, lines: BillSheet, rows: list[LineRow]
) -> LiveTotals:
    def kilowatts(rate: Rate) -> Live | None:
        mean = capacities.get(rate)
        return half_up(mean.formula, Fraction(mean.result or 0), 3) if mean else None

    totals = {}
    for each in bill.categories:
        if own := [part.row for part in rows if part.category == each.category]:
            amounts = lines.address(AMOUNT, own[0], own[-1])
            totals[each.category] = kopecks(f"SUM({amounts})", each.total)
    energy = Live(f"SUM({hours.column(LOAD)})", bill.energy_kwh)
    return LiveTotals((energy, kilowatts(Rate.CAPACITY), kilowatts(Rate.MAINTENANCE)), totals)


def write_months(sheet: BillSheet, bill: Bill, parts: Sequence[LiveTotals]) -> LiveTotals:
    numbers = sorted({each.category for month in bill.months for each in month.categories})
    title = Message("Category {number} without VAT, RUB")
    sheet.start_table(
        [
            SheetColumn(Message("Month"), 12),
            *(SheetColumn(Message(title, number=number), 17, MONEY) for number in numbers),
            *(SheetColumn(name, 17) for name in VOLUMES),
        ]
    )
    top, no_total = sheet.next_row, Message("no total")
    for month, part in zip(bill.months, parts, strict=True):
        own = (part.totals.get(number, no_total) for number in numbers)
        last = sheet.add([month_in_words(month.month), *own, *part.volumes], align="right")
    of_energy = len(numbers) + 1
    energy = Live(f"SUM({cells_at(of_energy, top, last)})", bill.energy_kwh)
    totals = _sum_row(sheet, top, numbers, {c.category: c.total for c in bill.categories}, energy)
    energy = Live(sheet.address(of_energy, last + 1), bill.energy_kwh)
    has_vat = bill.months[0].vat_percent is not None
    vat = _write_vat(sheet, bill, numbers, top) if has_vat else {}
    return LiveTotals((energy, None, None), totals, vat)


def _write_vat(sheet: BillSheet, bill: Bill, numbers: list[int], of_totals: int) -> dict[int, Live]:
    """Under the totals, which begin in the row `of_totals`, and in the same columns."""
    sheet.add([])
    titles = (Message("Category {number}: VAT, RUB", number=number) for number in numbers)
    sheet.header([Message("Month"), *titles, Message("VAT, %")])
    top = sheet.next_row
    for row, month in enumerate(bill.months, of_totals):
        assert month.vat_percent is not None
        percent = cells_at(len(numbers) + 1, sheet.next_row)
        totals = {each.category: each.total for each in month.categories}
        taxes = (
            Message("no total")
            if (total := totals.get(number)) is None
            else vat_of(cells_at(column, row), percent, total, month.vat_percent)
            for column, number in enumerate(numbers, 1)
        )
        sheet.add([month_in_words(month.month), *taxes, month.vat_percent], align="right")
    return _sum_row(sheet, top, numbers, {each.category: each.vat for each in bill.categories})


def _sum_row(
    sheet: BillSheet, top: int, numbers: list[int], ours: dict[int, Decimal | None], *more: Live
) -> dict[int, Live]:
    """A category that lacks any month has no sum."""
    row = sheet.next_row
    known = {n: column for column, n in enumerate(numbers, 1) if ours.get(n) is not None}
    sums = {n: kopecks(f"SUM({cells_at(c, top, row - 1)})", ours[n]) for n, c in known.items()}
    cells = (sums.get(number, Message("no total")) for number in numbers)
    sheet.add([Message("Total"), *cells, *more], bold=True, align="right")
    return {n: Live(sheet.address(column, row), ours[n]) for n, column in known.items()}
