"""A text specimen as a workbook, with its figures as numbers under their formats."""

import io
import re
from dataclasses import dataclass, replace
from html import escape

import openpyxl
import xlwt
from openpyxl.styles import Font

from harness.typeset import blocks
from tests.support.containers import opendocument


@dataclass(frozen=True)
class Entry:
    row: int
    column: int
    text: str
    span: int = 1
    struck: bool = False
    # It is a formula that was never computed.
    unsaved: bool = False

    @property
    def decimals(self):
        return len(self.text.partition(",")[2]) if re.fullmatch(r"\d+,\d+", self.text) else 0

    @property
    def value(self):
        """With more digits than the cell shows."""
        return float(self.text.replace(",", ".")) + 1e-9 if self.decimals else self.text

    @property
    def code(self):
        return f"#,##0.{'0' * self.decimals}" if self.decimals else "General"


def entries(text, margin=0):
    rows = [
        row
        for block in blocks(text)
        for row in ([[(block, 1)]] if isinstance(block, str) else block)
    ]
    found = []
    for number, row in enumerate(rows, 1):
        column = margin + 1
        for own, span in row:
            found += [Entry(number, column, own, span)] if own else []
            column += span
    return found


def changed(cells, text, /, **changes):
    return [replace(cell, **changes) if cell.text == text else cell for cell in cells]


def saved(book):
    book.save(file := io.BytesIO())
    return file.getvalue()


# Each writer takes the cells, the hidden rows and columns, and the cells of a hidden sheet.
def to_xlsx(cells, rows=(), columns=(), draft=()):
    book = openpyxl.Workbook()
    book.active.title = "Лист"
    book.create_sheet("Черновик").sheet_state = "hidden"
    for sheet, own in zip(book, (cells, draft), strict=True):
        for each in own:
            cell = sheet.cell(each.row, each.column, "=1+1" if each.unsaved else each.value)
            cell.number_format, cell.font = each.code, Font(strike=each.struck)
            if each.span > 1:
                sheet.merge_cells(
                    None, each.row, each.column, each.row, each.column + each.span - 1
                )
    for row in rows:
        book.active.row_dimensions[row].hidden = True
    for column in columns:
        book.active.column_dimensions[chr(64 + column)].hidden = True
    return saved(book)


def to_xls(cells, rows=(), columns=(), draft=()):
    book = xlwt.Workbook(style_compression=2)
    shown, hidden = book.add_sheet("Лист"), book.add_sheet("Черновик")
    hidden.visibility = 1
    for sheet, own in ((shown, cells), (hidden, draft)):
        for each in own:
            style = xlwt.easyxf(f"font: struck_out {int(each.struck)}", each.code)
            value = xlwt.Formula("1+1") if each.unsaved else each.value
            row, column = each.row - 1, each.column - 1
            sheet.write_merge(row, row, column, column + each.span - 1, value, style)
    for line in (*(shown.row(n - 1) for n in rows), *(shown.col(n - 1) for n in columns)):
        line.hidden = True
    return saved(book)


def _by_row(cells):
    for row in range(1, max((cell.row for cell in cells), default=0) + 1):
        yield row, sorted((cell for cell in cells if cell.row == row), key=lambda c: c.column)


def _ods_cell(each):
    own = f'table:number-columns-spanned="{each.span}" table:style-name="s{int(each.struck)}"'
    if each.unsaved:
        return f'<table:table-cell {own} table:formula="of:=1+1"/>'
    text = escape(each.text)
    if each.decimals:  # As an English locale shows it.
        own += f' office:value-type="float" office:value="{each.value}"'
        text = f"{each.value:,.{each.decimals}f}"
    return f"<table:table-cell {own}><text:p>{text}</text:p></table:table-cell>"


def to_ods(cells, rows=(), columns=(), draft=()):
    def visibility(hidden):
        return 'table:visibility="collapse"' * hidden

    body = ""
    for name, style, own in (("Лист", "shown", cells), ("Черновик", "hidden", draft)):
        body += f'<table:table table:name="{name}" table:style-name="{style}">'
        body += "".join(f"<table:table-column {visibility(n in columns)}/>" for n in range(1, 30))
        for number, row in _by_row(own):
            body, last = body + f"<table:table-row {visibility(number in rows)}>", 0
            for each in row:
                gap, last = each.column - last - 1, each.column
                body += f'<table:table-cell table:number-columns-repeated="{gap}"/>' * bool(gap)
                body += _ods_cell(each)
            body += "</table:table-row>"
        body += '<table:table-row table:number-rows-repeated="1048000">'
        body += '<table:table-cell table:number-columns-repeated="16384"/></table:table-row>'
        body += "</table:table>"
    styles = """<style:style style:name="hidden" style:family="table">
        <style:table-properties table:display="false"/></style:style>
        <style:style style:name="s1" style:family="table-cell">
        <style:text-properties style:text-line-through-style="solid"/></style:style>"""
    return opendocument("spreadsheet", body, styles)


def to_xml(cells, rows=(), columns=(), draft=()):
    def cell(each):
        kind = "Number" if each.decimals else "String"
        data = f'<Data ss:Type="{kind}">{escape(str(each.value))}</Data>'
        own = f'ss:Index="{each.column}" ss:MergeAcross="{each.span - 1}"'
        own += f' ss:StyleID="{each.code}{each.struck}"'
        return f'<Cell {own} ss:Formula="=1+1"/>' if each.unsaved else f"<Cell {own}>{data}</Cell>"

    body = "<Styles>"
    for code, struck in {(each.code, each.struck) for each in (*cells, *draft)}:
        body += f'<Style ss:ID="{code}{struck}"><NumberFormat ss:Format="{code}"/>'
        body += f'<Font ss:StrikeThrough="{int(struck)}"/></Style>'
    body += "</Styles>"
    for name, state, own in (("Лист", "Visible", cells), ("Черновик", "Hidden", draft)):
        body += f'<Worksheet ss:Name="{name}"><Table>'
        body += "".join(f'<Column ss:Index="{n}" ss:Hidden="1"/>' for n in columns)
        for number, row in _by_row(own):
            body += f'<Row ss:Hidden="{int(number in rows)}">{"".join(map(cell, row))}</Row>'
        body += f"</Table><WorksheetOptions><Visible>Sheet{state}</Visible></WorksheetOptions>"
        body += "</Worksheet>"
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    head = '<?xml version="1.0" encoding="windows-1251"?>'
    return f'{head}<Workbook xmlns="{space}" xmlns:ss="{space}">{body}</Workbook>'.encode("cp1251")
