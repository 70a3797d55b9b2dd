"""XLSX, through openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from typing import Any

import openpyxl
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.utils import range_boundaries

from ingest import limits
from ingest.readers.containers.archive import opened, part_of
from ingest.readers.markup.asides import FOOTER, HEADER
from ingest.readers.markup.unseen import Piece
from ingest.readers.office.workbooks.drawings import add_xlsx_drawings, printed_in_margin
from ingest.readers.office.workbooks.model import (
    LAST_COLUMN,
    Area,
    CellStyle,
    Sheet,
    Value,
    cell_of,
    exact,
    uncomputed,
)
from parsers.layout import Script
from schema.errors import RefusedError
from schema.messages import Message

_SCRIPTS = {"subscript": Script.SUBSCRIPT, "superscript": Script.SUPERSCRIPT}
_WHITE = "FFFFFF"
_WHITES = {("theme", 0), ("indexed", 1), ("indexed", 9)}
_STRICT = b"purl.oclc.org/ooxml/spreadsheetml/main"
_CELL = re.compile(rb"<(?:\w+:)?c[ >]")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
# openpyxl makes a cell for every place in such a range.
_RANGE = re.compile(rb"""<(?:\w+:)?(?:mergeCell|hyperlink)\s[^>]*?ref=["']([$\w]+:[$\w]+)""")


def read_xlsx(data: bytes) -> list[Sheet]:
    try:
        xml = _checked_xml(data)
        if _STRICT in xml:
            raise RefusedError(
                Message("it is a Strict Open XML workbook; save it as an ordinary XLSX")
            )
        data = _with_usual_names(data)
        book = _load(data, data_only=True, rich_text=True)
        written = _load(data) if _FORMULA.search(xml) else book
        # A program that computes nothing saves zeros, and asks Excel to compute on opening.
        stale = bool(re.search(rb"""fullCalcOnLoad=["'](?:1|true)""", xml))
        sheets = [_sheet(sheet, written[sheet.title], stale) for sheet in book.worksheets]
        add_xlsx_drawings(data, sheets)
        return sheets
    except (RefusedError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever its parsers raise.
        cause = str(error.__cause__ or error).partition("\n")[0]
        raise RefusedError(Message("the XLSX file is corrupt: {cause}", cause=cause)) from None


def _checked_xml(data: bytes) -> bytes:
    with opened(data) as archive:
        parts = [entry for entry in archive.infolist() if entry.filename.lower().endswith(".xml")]
        limits.XML_BYTES.check(sum(entry.file_size for entry in parts))
        xml = b"".join(map(archive.read, parts))
    cells = len(_CELL.findall(xml))
    for found in _RANGE.findall(xml):
        left, top, right, bottom = range_boundaries(found.decode())
        cells += ((right or 0) - (left or 0) + 1) * ((bottom or 0) - (top or 0) + 1) - 1
    limits.CELLS.check(cells)
    return xml


def _with_usual_names(data: bytes) -> bytes:
    """1C declares xl/sharedStrings.xml and writes xl/SharedStrings.xml. Excel ignores the case."""
    with opened(data) as archive:
        declared = re.findall(rb'PartName="/([^"]+)"', part_of(archive, "[Content_Types].xml"))
        names = {name.lower(): name for name in map(bytes.decode, declared)}
        if set(names.values()) <= set(archive.namelist()):
            return data
        with zipfile.ZipFile(file := io.BytesIO(), "w") as renamed:
            for name in archive.namelist():
                renamed.writestr(names.get(name.lower(), name), archive.read(name))
    return file.getvalue()


def _load(data: bytes, **options: bool) -> Any:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return openpyxl.load_workbook(io.BytesIO(data), keep_links=False, **options)


def _sheet(source: Any, written: Any, stale: bool) -> Sheet:
    sheet = Sheet(source.title, source.sheet_state != "visible")
    sheet.hides_zeros = any(view.showZeros is False for view in source.views.sheetView)
    sheet.merged = [
        Area(range(each.min_row, each.max_row + 1), range(each.min_col, each.max_col + 1))
        for each in source.merged_cells.ranges
    ]
    sheet.hidden_rows = {n for n, r in source.row_dimensions.items() if r.hidden or r.ht == 0}
    for columns in source.column_dimensions.values():
        if columns.hidden or columns.width == 0:
            columns.reindex()
            sheet.hidden_columns.update(range(columns.min, min(columns.max, LAST_COLUMN) + 1))
    for pages in ("odd", "even", "first"):
        for name, margin in (("Header", HEADER), ("Footer", FOOTER)):
            sheet.asides += printed_in_margin(_margin(source, pages + name), margin)
    # Walking the rows would fill in every gap up to a stray cell in the far corner.
    for position, cell in source._cells.items():
        formula = written.cell(*position).data_type == "f"
        unsaved = cell.value is None and cell.data_type not in ("s", "str")
        if formula and (unsaved or (stale and cell.value == 0)):
            sheet.cells[position] = uncomputed(_style(cell))
        elif cell.value is not None:
            style = _style(cell)
            sheet.cells[position] = cell_of(_value(cell.value), style, _pieces(cell.value, style))
    return sheet


def _margin(source: Any, name: str) -> str:
    item = getattr(source.HeaderFooter, name)
    return " ".join(side.text or "" for side in (item.left, item.center, item.right))


def _value(value: object) -> Value:
    match value:
        case datetime():
            return value
        case date():
            return datetime.combine(value, time())
        case bool() | time() | timedelta():
            return str(value)
        case int() | float():
            return exact(value)
    return str(value).replace("_x000D_", "")


def _style(cell: Any) -> CellStyle:
    font, fill, border = cell.font, cell.fill, cell.border
    pattern = getattr(fill, "patternType", "gradient")
    ground = _colour(fill.fgColor) if pattern == "solid" else pattern or _WHITE
    return CellStyle(
        cell.number_format,
        bool(font.strike),
        _SCRIPTS.get(font.vertAlign, Script.PLAIN),
        blends=font.color is not None and _colour(font.color) == ground,
        bordered=any(side is not None and side.style for side in (border.left, border.right)),
    )


def _colour(colour: Any) -> object:
    if colour.tint:
        return colour.type, colour.value, colour.tint
    if colour.type == "rgb":
        return colour.value[-6:].upper()
    return _WHITE if (colour.type, colour.value) in _WHITES else (colour.type, colour.value)


def _pieces(value: object, style: CellStyle) -> Iterator[Piece]:
    for part in value if isinstance(value, CellRichText) else ():
        own = style
        if isinstance(part, TextBlock):
            script = _SCRIPTS.get(part.font.vertAlign or "", Script.PLAIN)
            own = CellStyle(struck=bool(part.font.strike), script=script)
        yield own.piece(str(part).replace("_x000D_", ""))
