"""The XLSX export, laid out for reading: voltage by period, real numbers, and the sources."""

from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from schema.codes import RUSSIAN
from tarifnik.answers.rows import Row, appendix_key, caption, grouped, period_text, whose
from tarifnik.answers.tables import voltage_by_period
from tarifnik.exports.cells import put

_ACT = ("region", "resolution_number", "resolution_date", "appendix")
_LISTS = {
    "Figures": (
        *_ACT,
        "contract",
        "component",
        "guaranteeing_supplier",
        "power_group",
        "consumer_group",
        "voltage",
        "valid_from",
        "valid_to",
        "status",
        "value",
        "unit",
        "source_text",
        "source_place",
        "origin",
        "correction",
        "notice",
    ),
    "Formulas": (
        *_ACT,
        "contract",
        "price_category",
        "rate",
        "power_group",
        "consumer_group",
        "status",
        "formula",
        "expected_formula",
        "source_place",
        "correction",
        "notice",
    ),
    "Sources": (
        *_ACT,
        "act_kind",
        "contract",
        "valid_from",
        "valid_to",
        "suppliers",
        "regulator",
        "held",
        "source_file",
        "source_sha256",
        "correction",
        "notice",
    ),
}
_INDIVIDUAL = (
    *(*_ACT, "companies", "component", "valid_from", "valid_to", "status", "value", "unit"),
    *("source_text", "source_place", "origin", "correction", "notice"),
)


def _figure(row: Row) -> Decimal | str | None:
    return Decimal(row["value_exact"]) if row["value_exact"] else {"dash": "—"}.get(row["status"])


def _across(sheet: Worksheet, cell: Cell, width: int) -> None:
    cell.alignment = Alignment(horizontal="center", wrap_text=True)
    if width > 1:
        last = cell.column + width - 1
        sheet.merge_cells(
            start_row=cell.row, end_row=cell.row, start_column=cell.column, end_column=last
        )


def _appendix(sheet: Worksheet, top: int, rows: list[Row]) -> int:
    """Lay one appendix out from this row down, and return the next free row."""
    first, table = rows[0], voltage_by_period(rows)
    title = " · ".join(filter(None, (caption(first), first["notice"])))
    put(sheet, top, 1, title).font = Font("Calibri", 12, bold=True)
    width = len(table.voltages)
    if width == 1:  # A period over a single column needs two lines.
        sheet.row_dimensions[top + 1].height = 30
    for column, name in enumerate(("Component", "Applies to", "Unit"), 1):
        put(sheet, top + 1, column, None, header=True)
        put(sheet, top + 2, column, name, header=True)
    for index, period in enumerate(table.periods):
        start = 4 + index * width
        dates = period_text(*period).replace("..", " –\n" if width == 1 else " – ")
        _across(sheet, put(sheet, top + 1, start, dates, header=True), width)
        for column, voltage in enumerate(table.voltages, start):
            _across(sheet, put(sheet, top + 2, column, RUSSIAN.get(voltage or ""), header=True), 1)
        for line, (_, cells) in enumerate(table.lines, top + 3):
            if merged := cells.get((period, None)):
                _across(sheet, put(sheet, line, start, _figure(merged)), width)
            for column, voltage in enumerate(table.voltages, start):
                if voltage and (row := cells.get((period, voltage))):
                    put(sheet, line, column, _figure(row)).alignment = Alignment(horizontal="right")
    for line, (row, _) in enumerate(table.lines, top + 3):
        group = row["consumer_group"] and f"group {row['consumer_group']}"
        whom = (whose(row), RUSSIAN.get(row["power_group"]), group)
        for column, text in enumerate(
            (row["component"], ", ".join(filter(None, whom)), row["unit"]), 1
        ):
            put(sheet, line, column, text or None).alignment = Alignment(wrap_text=True)
    return top + len(table.lines) + 4


def _list(sheet: Worksheet, columns: Sequence[str], rows: list[Row]) -> None:
    for column, name in enumerate(columns, 1):
        put(sheet, 1, column, name, header=True)
        for line, row in enumerate(rows, 2):
            put(
                sheet,
                line,
                column,
                row["value_exact"] and Decimal(row["value_exact"])
                if name == "value"
                else row[name],
            )
        longest = max(len(str(text)) for text in (name, *(row[name] or "" for row in rows[:500])))
        sheet.column_dimensions[get_column_letter(column)].width = min(longest + 4, 70)
    sheet.freeze_panes, sheet.auto_filter.ref = "A2", sheet.dimensions


def write_workbook(
    path: Path, values: list[Row], individual: list[Row], formulas: list[Row], appendices: list[Row]
) -> None:
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, top = "Tariffs", 1
    for rows in grouped([*values, *individual], appendix_key).values():
        top = _appendix(sheet, top, rows)
    for column in range(1, sheet.max_column + 1):
        sheet.column_dimensions[get_column_letter(column)].width = {1: 27, 2: 44}.get(column, 16)
    sheet.page_setup.orientation = "landscape"
    for (title, columns), rows in zip(_LISTS.items(), (values, formulas, appendices), strict=True):
        _list(book.create_sheet(title), columns, rows)
    if individual:
        _list(book.create_sheet("Individual"), _INDIVIDUAL, individual)
    book.save(path)
