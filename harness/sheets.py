"""Rows of cells saved as CSV, HTML, XLSX, XLS or ODS, with real dates and merged headings.

XLSX and ODS are written as XML, which is ten times as quick as a library.
"""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from html import escape
from typing import NamedTuple

import xlwt
from openpyxl.utils import get_column_letter

from harness.office import RELATIONSHIP, zipped

_OOXML = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_OOXML}/spreadsheetml/2006/main"'
_EXCEL = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_OPEN = "urn:oasis:names:tc:opendocument:xmlns"
_EPOCH, _DAY = datetime(1899, 12, 30), timedelta(days=1)
# Each kind's number format: Excel's own id for it, and its pattern.
_FORMATS = {date: (14, "DD.MM.YYYY"), time: (20, "hh:mm"), datetime: (22, "DD.MM.YYYY hh:mm")}
_STYLES = {kind: index for index, kind in enumerate(_FORMATS, 1)}


class Sheet(NamedTuple):
    name: str
    rows: list[list]


@dataclass(frozen=True)
class Merged:
    """A heading over several cells. Each of the others stands in its row as None."""

    text: str
    across: int = 1
    down: int = 1

    def __str__(self) -> str:
        return self.text


def to_csv(sheet: Sheet, delimiter: str, is_padded: bool = False) -> str:
    """A spreadsheet pads every row to the widest; a meter's program does not."""
    width, text = max(map(len, sheet.rows)) * is_padded, io.StringIO()
    rows = (row + [None] * (width - len(row)) for row in sheet.rows)
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def to_html(sheet: Sheet, encoding: str) -> str:
    """The lines above the table are paragraphs."""
    covered, first = _covered(sheet), next(r for r, row in enumerate(sheet.rows) if len(row) > 1)

    def cell(value) -> str:
        spans = f" colspan={value.across} rowspan={value.down}" if type(value) is Merged else ""
        return f"<td{spans}>{'' if value is None else escape(str(value))}</td>"

    titles = "".join(f"<p>{escape(row[0])}</p>" for row in sheet.rows[:first] if row)
    rows = "\n".join(
        f"<tr>{''.join(cell(x) for c, x in enumerate(row) if (r, c) not in covered)}</tr>"
        for r, row in enumerate(sheet.rows[first:], first)
    )
    head = f'<head><meta charset="{encoding.replace("cp", "windows-")}"></head>'
    return f"<html>{head}<body>{titles}<table>{rows}</table></body></html>"


def to_xls(sheets: list[Sheet]) -> bytes:
    book, file = xlwt.Workbook(), io.BytesIO()
    styles = {kind: xlwt.easyxf(num_format_str=pattern) for kind, (_, pattern) in _FORMATS.items()}
    for sheet in sheets:
        page = book.add_sheet(sheet.name)
        for r, c, value in _cells(sheet):
            if type(value) is Merged:
                page.write_merge(r, r + value.down - 1, c, c + value.across - 1, value.text)
            else:
                page.write(r, c, value, styles.get(type(value), xlwt.Style.default_style))
    book.save(file)
    return file.getvalue()


def to_xlsx(sheets: list[Sheet]) -> bytes:
    pages = {f"worksheets/sheet{n}.xml": _xlsx_sheet(sheet) for n, sheet in enumerate(sheets, 1)}
    kinds = dict.fromkeys(pages, "worksheet") | {"styles.xml": "styles"}
    names = "".join(
        f'<sheet name="{escape(sheet.name)}" sheetId="{n}" r:id="rId{n}"/>'
        for n, sheet in enumerate(sheets, 1)
    )
    formats = "".join(f'<xf numFmtId="{n}" applyNumberFormat="1"/>' for n, _ in _FORMATS.values())
    types = "".join(
        f'<Override PartName="/xl/{part}" ContentType="{_EXCEL}.{kind}+xml"/>'
        for part, kind in (kinds | {"workbook.xml": "sheet.main"}).items()
    )
    parts = {
        "[Content_Types].xml": f'<Types xmlns="{_OOXML}/package/2006/content-types">'
        '<Default Extension="rels" '
        f'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{types}</Types>',
        "_rels/.rels": _links({"xl/workbook.xml": "officeDocument"}),
        "xl/_rels/workbook.xml.rels": _links(kinds),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{RELATIONSHIP}">'
        f"<sheets>{names}</sheets></workbook>",
        "xl/styles.xml": f"<styleSheet {_MAIN}><fonts><font/></fonts>"
        "<fills><fill><patternFill/></fill></fills><borders><border/></borders>"
        f"<cellStyleXfs><xf/></cellStyleXfs><cellXfs><xf/>{formats}</cellXfs>"
        '<cellStyles><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
    } | {f"xl/{part}": xml for part, xml in pages.items()}
    return zipped({name: xml.encode() for name, xml in parts.items()})


def to_ods(sheets: list[Sheet]) -> bytes:
    tables = ""
    for sheet in sheets:
        covered = _covered(sheet)
        rows = (
            "".join(
                "<table:covered-table-cell/>" if (r, c) in covered else _ods_cell(value)
                for c, value in enumerate(row or [None])
            )
            for r, row in enumerate(sheet.rows)
        )
        body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
        tables += f'<table:table table:name="{escape(sheet.name)}">{body}</table:table>'
    spaces = " ".join(f'xmlns:{name}="{_OPEN}:{name}:1.0"' for name in ("office", "table", "text"))
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    parts = {
        "mimetype": kind,
        "META-INF/manifest.xml": f'<m:manifest xmlns:m="{_OPEN}:manifest:1.0">'
        f'<m:file-entry m:full-path="/" m:media-type="{kind}"/>'
        '<m:file-entry m:full-path="content.xml" m:media-type="text/xml"/></m:manifest>',
        "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
        f"{tables}</office:spreadsheet></office:body></office:document-content>",
    }
    return zipped({name: xml.encode() for name, xml in parts.items()})


def _cells(sheet: Sheet) -> Iterator[tuple[int, int, object]]:
    for r, row in enumerate(sheet.rows):
        yield from ((r, c, value) for c, value in enumerate(row) if value not in (None, ""))


def _merges(sheet: Sheet) -> list[tuple[int, int, Merged]]:
    rows = enumerate(sheet.rows)
    return [(r, c, x) for r, row in rows for c, x in enumerate(row) if type(x) is Merged]


def _covered(sheet: Sheet) -> set[tuple[int, int]]:
    return {
        (r + down, c + across)
        for r, c, merged in _merges(sheet)
        for down in range(merged.down)
        for across in range(merged.across)
        if down or across
    }


def _links(kinds: dict[str, str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{n}" Type="{RELATIONSHIP}/{kind}" Target="{part}"/>'
        for n, (part, kind) in enumerate(kinds.items(), 1)
    )
    return f'<Relationships xmlns="{_OOXML}/package/2006/relationships">{links}</Relationships>'


def _address(r: int, c: int) -> str:
    return f"{get_column_letter(c + 1)}{r + 1}"


def _xlsx_sheet(sheet: Sheet) -> str:
    rows = "".join(
        f'<row r="{r + 1}">'
        + "".join(_xlsx_cell(_address(r, c), x) for c, x in enumerate(row) if x is not None)
        + "</row>"
        for r, row in enumerate(sheet.rows)
    )
    merges = "".join(
        f'<mergeCell ref="{_address(r, c)}:{_address(r + x.down - 1, c + x.across - 1)}"/>'
        for r, c, x in _merges(sheet)
        if x.down * x.across > 1
    )
    merges = merges and f"<mergeCells>{merges}</mergeCells>"
    size = f'<dimension ref="A1:{_address(len(sheet.rows) - 1, max(map(len, sheet.rows)) - 1)}"/>'
    return f"<worksheet {_MAIN}>{size}<sheetData>{rows}</sheetData>{merges}</worksheet>"


def _xlsx_cell(address: str, value) -> str:
    kind = type(value)
    if kind in (str, Merged):
        return f'<c r="{address}" t="inlineStr"><is><t>{escape(str(value))}</t></is></c>'
    if kind not in _FORMATS:
        return f'<c r="{address}"><v>{value}</v></c>'
    if kind is not datetime:
        value = datetime.combine(*((value, time()) if kind is date else (_EPOCH, value)))
    return f'<c r="{address}" s="{_STYLES[kind]}"><v>{(value - _EPOCH) / _DAY}</v></c>'


def _ods_cell(value) -> str:
    if value is None:
        return "<table:table-cell/>"
    if isinstance(value, date):
        typed = f'"date" office:date-value="{value.isoformat()}"'
    elif isinstance(value, time):
        typed = f'"time" office:time-value="PT{value:%HH%MM%SS}"'
    elif isinstance(value, Merged):
        typed = f'"string" table:number-columns-spanned="{value.across}"'
        typed += f' table:number-rows-spanned="{value.down}"'
    else:
        typed = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    text = f"<text:p>{escape(str(value))}</text:p>"
    return f"<table:table-cell office:value-type={typed}>{text}</table:table-cell>"
