"""Excel 2003's XML Spreadsheet, which sites and accounting programs serve as .xls."""

import re
from collections.abc import Iterator
from datetime import datetime

from ingest import limits
from ingest.readers.encoding import decode_text
from ingest.readers.markup.asides import FOOTER, HEADER, comment
from ingest.readers.markup.unseen import Piece
from ingest.readers.office.workbooks.drawings import printed_in_margin
from ingest.readers.office.workbooks.model import (
    LAST_ROW,
    Area,
    CellStyle,
    Sheet,
    SheetCell,
    cell_of,
    corrupt,
    exact,
    uncomputed,
)
from ingest.readers.office.workbooks.shown import GENERAL
from ingest.readers.xml import Element, attributes, count_of, name_of, parse_xml
from parsers.layout import Script
from schema.places import Place

_NAMED_FORMATS = {
    **dict.fromkeys(("Fixed", "Standard", "Currency", "Euro Currency"), "0.00"),
    **dict.fromkeys(("General Date", "Short Date", "Medium Date", "Long Date"), "dd.mm.yyyy"),
    "General Number": GENERAL,
    "Percent": "0.00%",
    "Scientific": "0.00E+00",
}
_SCRIPTS = {
    **dict.fromkeys(("Subscript", "Sub"), Script.SUBSCRIPT),
    **dict.fromkeys(("Superscript", "Sup"), Script.SUPERSCRIPT),
}


def read_xml_spreadsheet(data: bytes) -> list[Sheet]:
    text = re.sub(r"^\s*<\?xml\s[^>]*>", "", decode_text(data))
    root = parse_xml(text.encode(), "XML Spreadsheet")
    limits.CELLS.check(sum(1 for _ in root.iter("{*}Cell")))
    styles = _styles(root)
    return [_sheet(element, styles) for element in root.findall("{*}Worksheet")]


def _styles(root: Element) -> dict[str, CellStyle]:
    by_id: dict[str, dict[str, str]] = {}
    for style in root.iterfind("{*}Styles/{*}Style"):
        own = attributes(style)
        by_id[own.get("ID", "")] = by_id.get(own.get("Parent", "Default"), {}) | {
            f"{name_of(part)}.{key}": value
            for part in style.iter()
            for key, value in attributes(part).items()
        }
    return {name: _style(settings) for name, settings in by_id.items()}


def _style(settings: dict[str, str]) -> CellStyle:
    code = settings.get("NumberFormat.Format", GENERAL)
    return CellStyle(
        _NAMED_FORMATS.get(code, code),
        settings.get("Font.StrikeThrough") == "1",
        _SCRIPTS.get(settings.get("Font.VerticalAlign", ""), Script.PLAIN),
        blends=settings.get("Font.Color", "").upper()
        == settings.get("Interior.Color", "#FFFFFF").upper(),
        bordered="Border.LineStyle" in settings,
    )


def _numbered(parent: Element, path: str, more: str) -> Iterator[tuple[range, Element]]:
    """Each follows the one before unless it has an index, and may stand for several."""
    taken = range(1)
    for element in parent.iterfind(path):
        first = count_of(element, "Index", taken.stop)
        taken = range(first, min(first + count_of(element, more, 0), LAST_ROW) + 1)
        yield taken, element


def _is_hidden(line: Element) -> bool:
    own = attributes(line)
    return own.get("Hidden") == "1" or own.get("Height", own.get("Width")) == "0"


def _sheet(source: Element, styles: dict[str, CellStyle]) -> Sheet:
    state = source.findtext("{*}WorksheetOptions/{*}Visible") or ""
    sheet = Sheet(attributes(source).get("Name", ""), "Hidden" in state)
    sheet.hides_zeros = source.find("{*}WorksheetOptions/{*}DoNotDisplayZeros") is not None
    for name, margin in (("Header", HEADER), ("Footer", FOOTER)):
        for element in source.iterfind(f"{{*}}WorksheetOptions/{{*}}PageSetup/{{*}}{name}"):
            sheet.asides += printed_in_margin(attributes(element).get("Data", ""), margin)
    for element in source.iter("{*}Comment"):
        sheet.asides += comment("".join(map(str, element.itertext())), Place())
    of_columns: dict[int, str | None] = {}
    for columns, element in _numbered(source, "{*}Table/{*}Column", "Span"):
        of_columns |= dict.fromkeys(columns, attributes(element).get("StyleID"))
        sheet.hidden_columns.update(columns if _is_hidden(element) else ())
    for rows, row in _numbered(source, "{*}Table/{*}Row", "Span"):
        sheet.hidden_rows.update(rows if _is_hidden(row) else ())
        for columns, element in _numbered(row, "{*}Cell", "MergeAcross"):
            down = range(rows.start, rows.start + count_of(element, "MergeDown", 0) + 1)
            if len(down) * len(columns) > 1:
                sheet.merged.append(Area(down, columns))
            style_id = (attributes(row) | attributes(element)).get("StyleID")
            style = styles.get(style_id or of_columns.get(columns.start) or "Default", CellStyle())
            try:
                if cell := _cell(element, style):
                    sheet.cells[rows.start, columns.start] = cell
            except ValueError as error:
                raise corrupt(sheet, rows.start, error) from None
    return sheet


def _cell(element: Element, style: CellStyle) -> SheetCell | None:
    data = element.find("{*}Data")
    text = "" if data is None else "".join(map(str, data.itertext()))
    kind = None if data is None else attributes(data).get("Type")
    if data is None or not text:
        return uncomputed(style) if "Formula" in attributes(element) and kind != "String" else None
    match kind:
        case "Number":
            return cell_of(exact(text), style)
        case "DateTime":
            return cell_of(datetime.fromisoformat(text), style)
        case "Boolean":
            return cell_of(str(text == "1"), style)
    return cell_of(text, style, _pieces(data, style))


def _pieces(element: Element, style: CellStyle) -> Iterator[Piece]:
    name = name_of(element)
    style = style._replace(
        struck=style.struck or name == "S", script=_SCRIPTS.get(name, style.script)
    )
    yield style.piece(element.text or "")
    for child in element:
        yield from _pieces(child, style)
        yield style.piece(child.tail or "")
