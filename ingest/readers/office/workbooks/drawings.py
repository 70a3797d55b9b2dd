"""What lies over a sheet of an XLSX or XLS file, and in its margins. Their libraries skip it."""

import re
import struct
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache

from ingest.readers.containers.archive import opened
from ingest.readers.equations.bitmaps import with_bitmap
from ingest.readers.markup.asides import CHART, FOOTER, HEADER, OBJECT, comment, in_margin, picture
from ingest.readers.markup.covers import Drawn
from ingest.readers.office.drawingml import EMU_IN_POINT, crop_of, is_filled, part_in, size_of
from ingest.readers.office.ooxml import ZippedParts
from ingest.readers.office.workbooks.model import Area, Overlay, Sheet, area_from
from ingest.readers.xml import Element, attributes, count_of, name_of
from parsers.layout import Embedded, LeftOut, Run
from parsers.ledger.pictures import is_table_sized
from schema.messages import Message
from schema.places import Place

# In points, for a picture of which the file gives only the cells that it lies over.
_USUAL_ROW, _USUAL_COLUMN = 15, 48
# «&P» is the page's number, «&12» a size, «&"Arial,Bold"» a font and «&KFF0000» a colour.
_MARGIN_CODE = re.compile(r'&(?:"[^"]*"|K\w{6}|\d{1,2}|[A-Z])')

# The records of an XLS sheet, and the kinds of its objects.
_BEGIN, _END, _DRAWING, _OBJECT, _TEXT, _CONTINUED = 0x809, 0x0A, 0xEC, 0x5D, 0x1B6, 0x3C
_MARGINS = {0x14: HEADER, 0x15: FOOTER}
_LINE, _CHART, _PICTURE, _FILTER, _COMMENT = 0x01, 0x05, 0x08, 0x14, 0x19
_ANCHOR = re.compile(rb"\x10\xf0\x12\0\0\0..(.{16})", re.DOTALL)


def printed_in_margin(code: str, margin: Message) -> Iterator[LeftOut]:
    pictures = [picture(Embedded())] * code.count("&G")
    return in_margin([Run(_MARGIN_CODE.sub(" ", code)), *pictures], margin)


def add_xlsx_drawings(data: bytes, sheets: list[Sheet]) -> None:
    """A sheet that is only a chart is added."""
    with opened(data) as archive:
        parts = ZippedParts(archive, "XLSX")
        main = parts.main("xl/workbook.xml")
        book, targets = parts.xml(main), {r.id: r.target for r in parts.relationships(main)}
        binary = cache(parts.binary)
        by_name = {sheet.name: sheet for sheet in sheets}
        for listed in () if book is None else book.iterfind("{*}sheets/{*}sheet"):
            own = attributes(listed)
            name, source = own.get("name", ""), targets.get(own.get("id", ""), "")
            if (sheet := by_name.get(name)) is None:
                sheets.append(sheet := Sheet(name, own.get("state", "visible") != "visible"))
            for path, drawing in parts.related_by_name(source, "drawing").items():
                links = (link for link in parts.relationships(path) if link.kind == "image")
                files = {link.id: binary(link.target) for link in links}
                sheet.overlays += _overlays(drawing, files)
            for link in parts.relationships(source):
                if link.kind in ("oleObject", "package", "control"):
                    sheet.overlays.append(Overlay(Drawn(embedded=Embedded(part=OBJECT))))
            for comments in parts.related(source, "comments"):
                texts = ("".join(map(str, x.itertext())) for x in comments.iter("{*}comment"))
                sheet.asides += (each for text in texts for each in comment(text, Place()))


def _overlays(drawing: Element, files: Mapping[str, bytes]) -> Iterator[Overlay]:
    for anchor in drawing.iter("{*}twoCellAnchor", "{*}oneCellAnchor", "{*}absoluteAnchor"):
        if next(anchor.iterancestors("{*}Fallback"), None) is not None:
            continue
        extents = (each for each in anchor.iter("{*}ext") if each.get("cx"))
        width, height = size_of(next(extents, None))
        area = _area(anchor, width or 0, height or 0)
        lines = ("".join(t.text or "" for t in p.iter("{*}t")) for p in anchor.iter("{*}p"))
        part = part_in(anchor)
        shows = part or next(anchor.iter("{*}blip", "{*}custGeom"), None) is not None
        embedded = _sized(area, part, width, height) if shows else None
        if embedded and is_table_sized(embedded):
            embedded = with_bitmap(
                replace(embedded, crop=crop_of(anchor)), _files_shown(anchor, files)
            )
        named = anchor.find(".//{*}cNvPr")
        hidden = named is not None and named.get("hidden") in ("1", "true")
        yield Overlay(Drawn(" ".join(lines), embedded, is_filled(anchor)), area, hidden)


def _files_shown(anchor: Element, files: Mapping[str, bytes]) -> list[bytes]:
    """Of a picture that is alone in its anchor."""
    pictures = list(anchor.iter("{*}blip"))
    if len(pictures) != 1 or anchor.find("{*}pic") is None:
        return []
    return [files.get(attributes(pictures[0]).get("embed", ""), b"")]


def _area(anchor: Element, width: float, height: float) -> Area:
    corners = {
        f"{name_of(corner)}.{name_of(each)}": int(text[:12])
        for corner in anchor
        for each in corner
        if (text := (each.text or "").strip()).isdecimal()
    }
    row, column = corners.get("from.row", 0) + 1, corners.get("from.col", 0) + 1
    if "to.row" in corners:  # With no offset, it ends where that cell begins.
        last_row = corners["to.row"] + bool(corners.get("to.rowOff"))
        last_column = corners.get("to.col", 0) + bool(corners.get("to.colOff"))
        return Area(range(row, max(row, last_row) + 1), range(column, max(column, last_column) + 1))
    if (position := anchor.find("{*}pos")) is not None:
        width += count_of(position, "x", 0) / EMU_IN_POINT
        height += count_of(position, "y", 0) / EMU_IN_POINT
    return area_from(row, column, width, height)


def _sized(
    area: Area, part: Message | None, width: float | None = None, height: float | None = None
) -> Embedded:
    usual = len(area.columns) * _USUAL_COLUMN, len(area.rows) * _USUAL_ROW
    return Embedded(width or usual[0], height or usual[1], part)


def add_xls_drawings(stream: bytes, start: int, sheet: Sheet) -> None:
    """An object's record follows the drawing's, which has its anchor, and its text follows it."""
    objects: list[tuple[int, Area, list[str]]] = []
    area, letters_due = Area(range(1, 2), range(1, 2)), 0
    for kind, body in _records(stream, start):
        if kind == _CONTINUED and letters_due > 0 and objects:
            objects[-1][2].append(text := _letters(body))
            letters_due -= len(text)
        elif kind in (_DRAWING, _CONTINUED) and (anchors := _ANCHOR.findall(body)):
            left, _, top, _, right, dx, bottom, dy = struct.unpack("<8H", anchors[-1])
            rows = range(top + 1, max(top + 1, bottom + bool(dy)) + 1)
            area = Area(rows, range(left + 1, max(left + 1, right + bool(dx)) + 1))
        elif kind == _OBJECT:
            objects.append((int.from_bytes(body[4:6], "little"), area, []))
        elif kind == _TEXT:
            letters_due = int.from_bytes(body[10:12], "little")
        elif kind in _MARGINS:
            sheet.asides += printed_in_margin(_letters(body[2:]), _MARGINS[kind])
    for kind, area, texts in objects:
        if kind == _COMMENT:
            sheet.asides += comment("".join(texts), Place())
        elif kind not in (_LINE, _FILTER):
            shows = kind in (_CHART, _PICTURE)
            embedded = _sized(area, CHART if kind == _CHART else None) if shows else None
            sheet.overlays.append(Overlay(Drawn("".join(texts), embedded, filled=True), area))


def _records(stream: bytes, position: int) -> Iterator[tuple[int, bytes]]:
    """One sheet's own. A chart's records stand among them, between a beginning and an end."""
    depth = 0
    while position + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, position)
        position += 4 + length
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[position - length : position]


def _letters(body: bytes) -> str:
    """Its first byte says whether a letter takes two."""
    return body[1:].decode("utf-16-le" if body[:1] == b"\1" else "latin-1", errors="replace")
