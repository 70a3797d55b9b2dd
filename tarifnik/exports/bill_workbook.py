"""A bill as a workbook: the categories side by side, and every line."""

from collections.abc import Sequence
from pathlib import Path
from typing import IO

from openpyxl import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from schema.messages import Message, Named, listed
from tarifnik.exports.cells import put
from tarifnik.language import for_a_workbook, translated
from tarifnik.pricing.bills.bill import WorkedBill
from tarifnik.pricing.bills.comparison import month_in_words
from tarifnik.pricing.bills.usage import need_in_words


def write_bill(file: Path | IO[bytes], worked: WorkedBill) -> None:
    bill = worked.bill

    def table(
        sheet: Worksheet, top: int, rows: Sequence[Sequence[object]], header: bool = True
    ) -> int:
        for line, row in enumerate(rows, top):
            for column, value in enumerate(row, 1):
                shown = for_a_workbook(value) if isinstance(value, str) else value
                cell = put(sheet, line, column, shown, header=header and line == top)
                sheet.column_dimensions[cell.column_letter].width = 30 if column == 1 else 22
        return top + len(rows) + 1

    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = translated(Message("Bill"))
    facts = [
        (Message("Month"), month_in_words(bill.month)),
        (Message("Region"), Named(bill.region)),
        (Message("Energy, kWh"), bill.energy_kwh),
        (Message("Capacity, kW"), bill.capacity_kw),
        (Message("Network capacity, kW"), bill.network_capacity_kw),
        (Message("Cheapest category"), bill.cheapest),
        (Message("Saving against the next, RUB"), bill.saving),
    ]
    totals = [
        (c.category, c.total, c.extra, listed(map(need_in_words, c.needs), "; ") or None)
        for c in bill.categories
    ]
    top = table(sheet, 1, facts, header=False)
    top = table(
        sheet,
        top,
        [
            (
                Message("Category"),
                Message("Total without VAT, RUB"),
                Message("Above the cheapest"),
                Message("Needs"),
            ),
            *totals,
        ],
    )
    top = table(sheet, top, [(Message("Sources"),), *zip(bill.sources)])
    table(sheet, top, [(Message("Notes"),), *zip(bill.notes)])
    lines = [
        (
            each.category,
            Named(line.rate),
            line.zone and Named(line.zone),
            line.quantity,
            Named(line.unit),
            line.price,
            line.amount,
        )
        for each in bill.categories
        for line in each.lines
    ]
    names = (
        Message("Category"),
        Message("Rate"),
        Message("Zone"),
        Message("Quantity"),
        Message("Unit"),
        Message("Price per MWh or MW"),
        Message("Amount, RUB"),
    )
    table(book.create_sheet(translated(Message("Lines"))), 1, [names, *lines])
    book.save(file)
