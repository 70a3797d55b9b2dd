"""The XLSX export, laid out for reading: voltage by period, real numbers, and the sources."""

from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from sqlite3 import Connection
from typing import IO

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from ingest.store.messages import recalled
from schema.codes import RUSSIAN
from schema.components import SPECS
from schema.messages import Message, Named, listed
from tarifnik.answers.gaps import gaps
from tarifnik.answers.rows import Row, appendix_key, caption, grouped, period_text, whose
from tarifnik.answers.tables import voltage_by_period
from tarifnik.exports.cells import put
from tarifnik.language import translated
from tarifnik.language.columns import cell_of, title_of

_COLOURS = {"held": "FDD9D7", "correction": "D6E6FA"}
# A list's column fits the text of its first rows, up to a width in characters.
_MEASURED, _WIDEST = 500, 70
_ACT = ("region", "resolution_number", "resolution_date", "appendix")
_LISTS = {
    Message("Figures"): (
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
    Message("Formulas"): (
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
    Message("Sources"): (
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
    marks = {"dash": "—", "held": translated(Named("held"))}
    return Decimal(row["value_exact"]) if row["value_exact"] else marks.get(row["status"])


def _put_figure(sheet: Worksheet, line: int, column: int, row: Row) -> Cell:
    """A held one is red and a corrected one blue. The list of figures says why."""
    cell = put(sheet, line, column, _figure(row))
    if colour := _COLOURS.get(row["status"]) or _COLOURS.get(row["origin"]):
        cell.fill = PatternFill("solid", fgColor=colour)
    return cell


def _held(connection: Connection, shown: list[Row]) -> list[Row]:
    """The appendix's held figures, in the rows and periods that the export has."""
    first, periods = shown[0], {(row["valid_from"], row["valid_to"]) for row in shown}
    found = (gap for gap in gaps(connection, first["reading"]) if gap["held"])
    blank = {"status": "held", "value_exact": None, "guaranteeing_supplier": None}
    return [
        first | gap | blank | {"companies": gap["supplier"], "unit": SPECS[gap["component"]].unit}
        for gap in found
        if (gap["valid_from"], gap["valid_to"]) in periods
    ]


def _listed(name: str, row: Row) -> object:
    """Programs read the English lists, so there each column keeps its code and its type."""
    if name == "value":
        return row["value_exact"] and Decimal(row["value_exact"])
    value = cell_of(name, row[name])
    return translated(value) if isinstance(value, str) else value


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
    title = listed(filter(None, (caption(first), first["notice"])), " · ")
    put(sheet, top, 1, translated(title)).font = Font("Calibri", 12, bold=True)
    width = len(table.voltages)
    if width == 1:  # A period over a single column needs two lines.
        sheet.row_dimensions[top + 1].height = 30
    for column, name in enumerate(
        (Message("Component"), Message("Applies to"), Message("Unit")), 1
    ):
        put(sheet, top + 1, column, None, header=True)
        put(sheet, top + 2, column, translated(name), header=True)
    for index, period in enumerate(table.periods):
        start = 4 + index * width
        dates = translated(period_text(*period)).replace("..", " – ")
        _across(sheet, put(sheet, top + 1, start, dates, header=True), width)
        for column, voltage in enumerate(table.voltages, start):
            _across(sheet, put(sheet, top + 2, column, RUSSIAN.get(voltage or ""), header=True), 1)
        for line, (_, cells) in enumerate(table.lines, top + 3):
            if merged := cells.get((period, None)):
                _across(sheet, _put_figure(sheet, line, start, merged), width)
            for column, voltage in enumerate(table.voltages, start):
                if voltage and (row := cells.get((period, voltage))):
                    _put_figure(sheet, line, column, row).alignment = Alignment(horizontal="right")
    for line, (row, _) in enumerate(table.lines, top + 3):
        group = row["consumer_group"] and Message("group {number}", number=row["consumer_group"])
        whom = (whose(row), RUSSIAN.get(row["power_group"]), group)
        texts = (Named(row["component"]), listed(filter(None, whom)), Named(row["unit"]))
        for column, text in enumerate(texts, 1):
            put(sheet, line, column, translated(text) or None).alignment = Alignment(wrap_text=True)
    return top + len(table.lines) + 4


def _list(sheet: Worksheet, columns: Sequence[str], rows: list[Row]) -> None:
    for column, name in enumerate(columns, 1):
        put(sheet, 1, column, title_of(name), header=True)
        for line, row in enumerate(rows, 2):
            put(sheet, line, column, _listed(name, row))
        longest = max(
            len(str(text)) for text in (name, *(row[name] or "" for row in rows[:_MEASURED]))
        )
        sheet.column_dimensions[get_column_letter(column)].width = min(longest + 4, _WIDEST)
    sheet.freeze_panes, sheet.auto_filter.ref = "A2", sheet.dimensions


def write_workbook(
    path: Path | IO[bytes],
    connection: Connection,
    values: list[Row],
    individual: list[Row],
    formulas: list[Row],
    appendices: list[Row],
) -> None:
    for row in (*values, *individual, *formulas, *appendices):
        row["notice"] = row["notice"] and recalled(connection, row["notice"])
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title, top = translated(Message("Tariffs")), 1
    for rows in grouped([*values, *individual], appendix_key).values():
        top = _appendix(sheet, top, [*rows, *_held(connection, rows)])
    for column in range(1, sheet.max_column + 1):
        sheet.column_dimensions[get_column_letter(column)].width = {1: 27, 2: 44}.get(column, 16)
    sheet.page_setup.orientation = "landscape"
    for (title, columns), rows in zip(_LISTS.items(), (values, formulas, appendices), strict=True):
        _list(book.create_sheet(translated(title)), columns, rows)
    if individual:
        _list(book.create_sheet(translated(Message("Individual"))), _INDIVIDUAL, individual)
    book.save(path)
