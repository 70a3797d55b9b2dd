"""OpenDocument workbooks (ODS). They save each cell's text as it was shown."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from decimal import Decimal
from itertools import product

from ingest import limits
from ingest.readers.equations.bitmaps import with_bitmap
from ingest.readers.markup.asides import comment, points
from ingest.readers.markup.unseen import STRUCK, Piece
from ingest.readers.office.opendocument.drawings import (
    drawn,
    embedded_in,
    files_shown_by,
    shapes_in,
    text_of,
)
from ingest.readers.office.opendocument.package import Package, Properties, how_unseen, lines_of
from ingest.readers.office.opendocument.runs import margins_of, pieces_of
from ingest.readers.office.workbooks.model import (
    LAST_COLUMN,
    LAST_ROW,
    Area,
    CellStyle,
    Overlay,
    Sheet,
    SheetCell,
    area_from,
    cell_of,
    corrupt,
    exact,
    uncomputed,
)
from ingest.readers.office.workbooks.shown import GENERAL, shown
from ingest.readers.xml import Element, attributes, count_of
from parsers.layout import Run
from parsers.ledger.pictures import is_table_sized
from schema.messages import Message
from schema.places import Place

_FIGURE = re.compile(r"\d(?:[\d\s.,']*\d)?")


def read_ods(data: bytes) -> list[Sheet]:
    package = Package(data, "ODS")
    sheets: list[Sheet] = []
    for table in package.body.findall("{*}table"):
        sheets.append(_sheet(package, table, sum(len(sheet.cells) for sheet in sheets)))
    for sheet in sheets[:1]:  # The sheets share their kinds of page.
        sheet.asides += margins_of(package)
    return sheets


def _repeated(element: Element, after: int, of: str) -> range:
    """One element stands for all the like rows or columns that follow, to the sheet's edge."""
    last = after + count_of(element, f"number-{of}-repeated")
    return range(after + 1, min(last, LAST_ROW if of == "rows" else LAST_COLUMN) + 1)


def _sheet(package: Package, table: Element, cells_before: int) -> Sheet:
    hidden = package.properties_of(table, "table").get("display") == "false"
    sheet = Sheet(attributes(table).get("name", ""), hidden)
    sheet.hides_zeros = bool(re.search(rb'"ShowZeroValues"[^>]*>false', package.settings))
    styles: list[str | None] = []
    for element, collapsed in lines_of(table, "table-column"):
        columns = _repeated(element, len(styles), "columns")
        styles += [attributes(element).get("default-cell-style-name")] * len(columns)
        sheet.hidden_columns.update(columns if collapsed else ())
    sheet.overlays += _overlays(package, table, 1, 1)
    for note in table.iter("{*}annotation"):
        sheet.asides += comment(text_of(note), Place())
    rows = range(1)
    for row, collapsed in lines_of(table, "table-row"):
        rows, columns = _repeated(row, rows.stop - 1, "rows"), range(1)
        sheet.hidden_rows.update(rows if collapsed else ())
        of_row = attributes(row).get("default-cell-style-name")
        for element in row:
            columns = _repeated(element, columns.stop - 1, "columns")
            height, width = (count_of(element, f"number-{x}-spanned") for x in ("rows", "columns"))
            if height * width > 1:
                top, left = rows.start, columns.start
                sheet.merged.append(Area(range(top, top + height), range(left, left + width)))
            sheet.overlays += _overlays(package, element, rows.start, columns.start)
            own = attributes(element)
            if not len(element) and not own.keys() & {"value-type", "formula"}:
                continue
            limits.CELLS.check(cells_before + len(sheet.cells) + len(rows) * len(columns))
            for column in columns:
                of_column = styles[column - 1] if column <= len(styles) else None
                style = package.properties("table-cell", own.get("style-name", of_row or of_column))
                try:
                    cell = _cell(package, element, style)
                except ValueError as error:
                    raise corrupt(sheet, rows.start, error) from None
                sheet.cells.update(dict.fromkeys(product(rows, [column]), cell))
    return sheet


def _overlays(package: Package, parent: Element, row: int, column: int) -> Iterator[Overlay]:
    """A shape is placed from its cell's corner, or from the sheet's."""
    for shape in shapes_in(parent):
        own = attributes(shape)
        x, y, width, height = (points(own.get(x)) or 0 for x in ("x", "y", "width", "height"))
        area = area_from(row, column, x + width, y + height)
        if last := re.search(r"\$?(\d{1,7})$", own.get("end-cell-address", "")):
            area = area._replace(rows=range(row, max(row, int(last[1])) + 1))
        embedded = embedded_in(package, shape)
        if embedded and is_table_sized(embedded):
            embedded = with_bitmap(embedded, files_shown_by(package, shape))
        yield Overlay(drawn(package, shape, embedded), area)


def _cell(package: Package, element: Element, properties: Properties) -> SheetCell:
    own = attributes(element)
    ground = properties.get("background-color", "transparent").replace("transparent", "#ffffff")
    style = CellStyle(
        struck=how_unseen(properties) == STRUCK,
        blends=properties.get("color") == ground
        and properties.get("use-window-font-color") != "true",
        bordered=properties.get("border-left", properties.get("border", "none")) != "none",
    )
    lines = [pieces_of(package, line, properties) for line in element.findall("{*}p")]
    pieces = [piece for line in lines for piece in (Piece(Run("\n")), *line)][1:]
    text = "".join(piece.run.text for piece in pieces)
    if "formula" in own and not lines and not own.keys() & {"value", "string-value", "date-value"}:
        return uncomputed(style)
    if "date-value" in own and not re.search(r"[а-я]", text):
        return cell_of(datetime.fromisoformat(own["date-value"]), style)
    if "value" not in own or text.startswith(("#", "Err:")):
        return cell_of(text or own.get("string-value", ""), style, pieces)
    value = exact(own["value"])
    if lines and not _FIGURE.search(text):  # A dash for zero, or nothing at all.
        return cell_of(value, style._replace(number_format=f'"{text}";"{text}"'))
    percent = own.get("value-type") == "percentage"
    declared = package.style("number-style", properties.get("data-style-name", ""))
    code = _fixed(declared) or _as_saved(value.scaleb(2 * percent), text)
    if code is None or _is_scaled(declared):
        doubt = Message("it shows «{text}», and its value is {value}", text=text, value=value)
        return replace(cell_of(text, style), doubt=doubt)
    words = _FIGURE.split(text.replace('"', "").replace("%", "").lstrip("-−"))
    code = f'"{words[0]}"{code}{"%" * percent}"{words[-1] if len(words) > 1 else ""}"'
    return cell_of(value, style._replace(number_format=code))


def _is_scaled(number_style: Element | None) -> bool:
    """2217.22, shown in thousands as 2,21722, has the same digits."""
    return number_style is not None and any("display-factor" in attributes(x) for x in number_style)


def _fixed(found: Element | None) -> str | None:
    """The format of a plain number with a fixed count of decimals."""
    if found is None or len(found) != 1:
        return None
    own = attributes(found[0])
    places = own.get("decimal-places")
    if not places or own.get("min-decimal-places", places) != places:
        return None
    return f"0.{'0' * min(int(places), 20)}"


def _as_saved(value: Decimal, text: str) -> str | None:
    """The format that gives the saved digits: 1,756 is thousands or decimals, by the locale."""
    digits = re.sub(r"\D", "", text).lstrip("0")
    if not text:
        return GENERAL
    for places in range(16):
        code = f"0.{'0' * places}"
        if re.sub(r"\D", "", shown(value, code) or "").lstrip("0") == digits:
            return code
    return GENERAL if text.strip() == repr(float(value)) else None
