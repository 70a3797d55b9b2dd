"""Excel's binary workbooks (XLS), through xlrd."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import xlrd

from ingest import limits
from ingest.readers.formats import ENCRYPTED
from ingest.readers.markup.unseen import Piece
from ingest.readers.office.workbooks.drawings import add_xls_drawings
from ingest.readers.office.workbooks.model import (
    Area,
    CellStyle,
    Sheet,
    Value,
    cell_of,
    exact,
    uncomputed,
)
from ingest.readers.office.workbooks.shown import GENERAL, is_date, moment
from parsers.layout import Script
from schema.errors import RefusedError
from schema.messages import Message

_SCRIPTS = {1: Script.SUPERSCRIPT, 2: Script.SUBSCRIPT}
# Reading styles takes four times as long, and only people's own small files have per cents.
_SMALL_BYTES = 200_000
_EXCEL_97 = 80
_WHITE, _SOLID = (255, 255, 255), 1
# Python's dates end with the year 9999.
_LAST_DAY = 2_900_000


@contextmanager
def _workbook(data: bytes, with_styles: bool = True) -> Iterator[tuple[Any, list[Any]]]:
    try:
        book = _open(data, with_styles)
        if not book.codepage:  # Old programs name none, and write in Windows' own.
            book = _open(data, with_styles, "cp1251")
        sheets, total = [], 0
        for index in range(book.nsheets):
            sheets.append(source := book.sheet_by_index(index))
            limits.CELLS.check(total := total + sum(map(source.row_len, range(source.nrows))))
        yield book, sheets
    except (RefusedError, MemoryError):
        raise
    except Exception as error:  # xlrd lets through whatever its parsing raises.
        if "encrypted" in str(error):
            raise RefusedError(ENCRYPTED) from None
        message = Message("the XLS file is cut or corrupt")
        raise RefusedError(message).with_details(repr(error)) from None


def read_xls(data: bytes) -> list[Sheet]:
    with _workbook(data) as (book, sheets):
        styles = [_style(book, record) for record in book.xf_list]
        return [_sheet(book, source, styles) for source in sheets]


def values_in(data: bytes) -> list[tuple[str, bool, list[list[object]]]]:
    """Each sheet's name, whether it is hidden, and its rows. A per cent is as it is shown."""
    with _workbook(data, with_styles=len(data) < _SMALL_BYTES) as (book, sheets):
        return [
            (s.name, bool(s.visibility), [_values(book, s, row) for row in range(s.nrows)])
            for s in sheets
        ]


def _values(book: Any, sheet: Any, row: int) -> list[object]:
    values: list[Any] = sheet.row_values(row)
    for column, kind in enumerate(sheet.row_types(row)):
        if kind == xlrd.XL_CELL_DATE and 0 <= values[column] < _LAST_DAY:
            values[column] = xlrd.xldate_as_datetime(values[column], book.datemode)
        elif kind in (xlrd.XL_CELL_ERROR, xlrd.XL_CELL_BOOLEAN):
            values[column] = "#"
        elif kind == xlrd.XL_CELL_NUMBER and book.formatting_info:
            record = book.xf_list[sheet.cell_xf_index(row, column)]
            values[column] *= 100 if "%" in _style(book, record).number_format else 1
    return values


def _open(data: bytes, with_styles: bool, encoding: str | None = None) -> Any:
    return xlrd.open_workbook(
        file_contents=data,
        logfile=io.StringIO(),
        encoding_override=encoding,
        formatting_info=with_styles,
        on_demand=True,
        ragged_rows=True,
    )


def _font_style(font: Any) -> CellStyle:
    script = _SCRIPTS.get(font.escapement, Script.PLAIN)
    return CellStyle(struck=bool(font.struck_out), script=script)


def _style(book: Any, record: Any) -> CellStyle:
    font, fill = book.font_list[record.font_index], record.background
    ink = book.colour_map.get(font.colour_index)
    grounds = {0: _WHITE, _SOLID: book.colour_map.get(fill.pattern_colour_index)}
    code = book.format_map.get(record.format_key)
    return _font_style(font)._replace(
        number_format=(code and code.format_str) or GENERAL,
        blends=ink is not None and ink == grounds.get(fill.fill_pattern),
        bordered=bool(record.border.left_line_style or record.border.right_line_style),
    )


def _sheet(book: Any, source: Any, styles: list[CellStyle]) -> Sheet:
    sheet = Sheet(source.name, bool(source.visibility))
    if book.biff_version >= _EXCEL_97:
        add_xls_drawings(book.mem, book._sh_abs_posn[source.number], sheet)
    sheet.hides_zeros = not source.show_zero_values
    sheet.merged = [
        Area(range(top + 1, bottom + 1), range(left + 1, right + 1))
        for top, bottom, left, right in source.merged_cells
    ]
    sheet.hidden_rows = {n + 1 for n, r in source.rowinfo_map.items() if r.hidden or not r.height}
    sheet.hidden_columns = {n + 1 for n, c in source.colinfo_map.items() if c.hidden or not c.width}
    for row in range(source.nrows):
        for column, cell in enumerate(source.row(row)):
            if cell.ctype in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            style = styles[cell.xf_index] if 0 <= cell.xf_index < len(styles) else CellStyle()
            fonts = source.rich_text_runlist_map.get((row, column))
            pieces = _pieces(book, cell.value, fonts, style) if fonts else ()
            # A program that computes nothing saves an empty text as a formula's value.
            sheet.cells[row + 1, column + 1] = (
                uncomputed(style, "")
                if cell.value == ""
                else cell_of(_value(book, cell, style), style, pieces)
            )
    return sheet


def _value(book: Any, cell: Any, style: CellStyle) -> Value:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return str(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return str(bool(cell.value))
    if cell.ctype == xlrd.XL_CELL_TEXT:
        return str(cell.value)
    if is_date(style.number_format) and 0 <= cell.value < _LAST_DAY:
        return moment(cell.value, bool(book.datemode))
    return exact(cell.value)


def _pieces(
    book: Any, text: str, fonts: list[tuple[int, int]], style: CellStyle
) -> Iterator[Piece]:
    position = 0
    for start, font in fonts:
        yield style.piece(text[position:start])
        position, style = start, _font_style(book.font_list[font])
    yield style.piece(text[position:])
