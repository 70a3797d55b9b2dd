"""A bill as a workbook: the categories side by side, and every line."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import IO

from openpyxl import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from tarifnik.exports.cells import put
from tarifnik.pricing.bill import Bill


def write_bill(file: Path | IO[bytes], bill: Bill, words: Callable[[str], str] = str) -> None:
    """`words` puts its text in the reader's language."""

    def table(
        sheet: Worksheet, top: int, rows: Sequence[Sequence[object]], header: bool = True
    ) -> int:
        for line, row in enumerate(rows, top):
            for column, value in enumerate(row, 1):
                shown = words(value) if isinstance(value, str) else value
                cell = put(sheet, line, column, shown, header=header and line == top)
                sheet.column_dimensions[cell.column_letter].width = 30 if column == 1 else 22
        return top + len(rows) + 1

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = words("Bill")
    facts = [
        ("Month", bill.month),
        ("Region", bill.region),
        ("Energy, kWh", bill.energy_kwh),
        ("Capacity, kW", bill.capacity_kw),
        ("Network capacity, kW", bill.network_capacity_kw),
        ("Cheapest category", bill.cheapest),
        ("Saving against the next, RUB", bill.saving),
    ]
    totals = [(c.category, c.total, c.extra, "; ".join(c.needs) or None) for c in bill.categories]
    top = table(sheet, 1, facts, header=False)
    top = table(
        sheet, top, [("Category", "Total without VAT, RUB", "Above the cheapest", "Needs"), *totals]
    )
    top = table(sheet, top, [("Sources",), *zip(bill.sources)])
    table(sheet, top, [("Notes",), *zip(bill.notes)])
    lines = [
        (each.category, line.rate, line.zone, line.quantity, line.unit, line.price, line.amount)
        for each in bill.categories
        for line in each.lines
    ]
    names = ("Category", "Rate", "Zone", "Quantity", "Unit", "Price per MWh or MW", "Amount, RUB")
    table(book.create_sheet(words("Lines")), 1, [names, *lines])
    book.save(file)
