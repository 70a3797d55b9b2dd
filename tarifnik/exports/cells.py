"""A workbook's cells, in which a document's text stays text."""

from datetime import date
from decimal import Decimal

from openpyxl.cell import Cell
from openpyxl.styles import Font, PatternFill
from openpyxl.worksheet.worksheet import Worksheet

from tarifnik.exports.text import harmless

_HEADER_FILL = PatternFill("solid", fgColor="E3E9F0")


def put(sheet: Worksheet, row: int, column: int, value: object, *, header: bool = False) -> Cell:
    cell = sheet.cell(row, column)
    assert isinstance(cell, Cell)
    if isinstance(value, Decimal):
        cell.value = value
        cell.number_format = "#,##0." + "0" * max(2, -int(value.as_tuple().exponent))
    elif isinstance(value, date):
        cell.value, cell.number_format = value, "DD.MM.YYYY"
    elif isinstance(value, int):
        cell.value = value
    elif value is not None:
        cell.value = harmless(value)
        # Typed as text, and marked so that editing it does not make it a formula either.
        cell.data_type, cell.quotePrefix = "s", str(value).startswith(tuple("=+-@"))
    if header:
        cell.font, cell.fill = Font("Calibri", 11, bold=True), _HEADER_FILL
    return cell
