"""A bill as a workbook, whose sums are formulas from the hours up to the totals."""

import io
from pathlib import Path
from typing import IO

from schema.messages import Message
from tarifnik.exports.bill_workbook.hours import write_hours
from tarifnik.exports.bill_workbook.lines import write_month_lines, write_range_lines
from tarifnik.exports.bill_workbook.peaks import write_capacity_rates, write_peak_days
from tarifnik.exports.bill_workbook.sheet import BillBook
from tarifnik.exports.bill_workbook.summary import write_summary
from tarifnik.exports.bill_workbook.totals import month_totals, write_months
from tarifnik.pricing.bills.bill import WorkedBill


def write_bill(file: Path | IO[bytes], worked: WorkedBill) -> None:
    """The sheets stand from the totals down to the hours, and are filled the other way."""
    bill, months = worked.bill, worked.months
    book = BillBook(content := io.BytesIO())
    summary, lines = book.sheet(Message("Bill")), book.sheet(Message("Lines"))
    by_month = book.sheet(Message("Months")) if bill.months else None
    monthly_lines = book.sheet(Message("Lines by month")) if bill.months else lines
    hours = write_hours(book.sheet(Message("Hours")), months)
    capacities = write_peak_days(book, hours)
    rates = write_capacity_rates(book, months)
    rows = write_month_lines(monthly_lines, hours, capacities, rates)
    parts = [
        month_totals(part, own, capacities[own.month.first], monthly_lines, rows[own.month.first])
        for part, own in zip(bill.months or [bill], hours, strict=True)
    ]
    if by_month:
        write_range_lines(lines, bill, monthly_lines, rows)
    write_summary(summary, bill, write_months(by_month, bill, parts) if by_month else parts[0])
    book.close()
    # The library would wrap an error of the system in one of its own.
    if isinstance(file, Path):
        file.write_bytes(content.getvalue())
    else:
        file.write(content.getvalue())
