"""The rows of a person's spreadsheet, as text, whatever it was saved as.

A workbook's number is written with a point, and its date as ISO does. Each format's reader is
imported when it is needed: together they would add a tenth of a second to every `price`.
"""

import csv
import io
import logging
import re
from collections.abc import Callable, Iterator
from datetime import datetime, time, timedelta
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path
from typing import Any, NamedTuple

from ingest import limits
from ingest.inputs.files import as_text, faults_at, located, read_file
from ingest.readers.encoding import decode_text
from ingest.readers.formats import WORKBOOKS, Format, sniff
from schema.errors import RefusedError
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")
# «2,5» and «2,5000», and also «0,089» and «1250,500», where no thousands can be meant.
_WITH_DECIMALS = re.compile(
    r"(?!\d\d?\.20\d\d$)-?(?:[\d ]+(?=[,.](?:\d{1,2}|\d{4,})$)|0\d*|\d[\d ]{3,})([,.])\d+"
)
# «１２，５», as some input methods type it.
_FULL_WIDTH = {0xFEE0 + code: code for code in range(0x21, 0x7F)}
_UNITS_COMMA = re.compile(r"(?i), (?=руб|коп|тыс|rub|%)")
_THOUSANDS_OR_DECIMALS = re.compile(r"-?[1-9]\d{0,2}([,.])\d{3}")
# Enough lines to tell what parts the cells.
_SAMPLE_LINES = 500
_LONG_COLUMN = 24
_WIDEST_SPAN = 100
_HTML_LINES = ("h1", "h2", "h3", "h4", "p", "div")


class InputTable(NamedTuple):
    # The sheet's, if the file has sheets.
    name: str
    rows: list[list[str]]
    hidden: bool = False

    def place(self, index: int) -> Message:
        row = row_place(index + 1)
        return Message("sheet «{sheet}», {row}", sheet=self.name, row=row) if self.name else row


def row_place(number: int) -> Message:
    return Message("row {row}", row=number)


def read_tables(path: Path) -> list[InputTable]:
    data = read_file(path)
    with faults_at(path):
        return tables_in(data)


def read_rows(path: Path, is_header: Callable[[list[str]], bool]) -> list[list[str]]:
    """Of a workbook, the one sheet that has a header."""
    tables = read_tables(path)
    headed = [table for table in tables if any(map(is_header, table.rows))]
    if len(headed) > 1:
        raise RefusedError(located(path, Message("several sheets have values; keep one")))
    _log.info("sheets with a header: %s", [table.name for table in headed])
    return (headed or tables)[0].rows if tables else []


def tables_in(data: bytes) -> list[InputTable]:
    """A table for each sheet that a person sees."""
    sheets = sheets_in(data)
    _log.info("hidden sheets are skipped: %s", [sheet.name for sheet in sheets if sheet.hidden])
    return [sheet for sheet in sheets if not sheet.hidden]


def sheets_in(data: bytes) -> list[InputTable]:
    found = sniff(data)
    _log.info("its format is %s", found)
    if found is Format.TEXT:
        return [InputTable("", _text(as_text(data)))]
    if found is Format.HTML:
        return [InputTable("", _html(data))]
    if found is Format.XLS:
        from ingest.readers.office.workbooks.xls import values_in

        # By its values alone: the market's files have 50,000 cells, whose looks do not matter.
        return [
            InputTable(name, [list(map(_cell_text, row)) for row in rows], hidden)
            for name, hidden, rows in values_in(data)
        ]
    if found in WORKBOOKS:
        return list(_workbook(data, found))
    raise RefusedError(
        Message("it is no spreadsheet: its format is {format}", format=found.upper())
    )


def _text(text: str) -> list[list[str]]:
    text = re.sub(r"\Asep=.\n", "\n", text).translate(_FULL_WIDTH)
    lines = text.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES]
    delimiter = max(";\t|", key=lambda mark: sum(mark in line for line in lines))
    commas = sum("," in line for line in lines)
    # Commas may be decimal, so they part cells only if the other marks are in few of the lines.
    if 3 * sum(delimiter in line for line in lines) < commas or delimiter not in text:
        comma_parts_cells = re.search(
            r"[^\W\d]\"?,|,\s*\"?[^\W\d]|\d[.:-]\d+\"?,", _UNITS_COMMA.sub("", text)
        )
        delimiter = "," if comma_parts_cells else delimiter
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [[" ".join(cell.split()) for cell in row] for row in reader]
    except csv.Error as error:
        raise RefusedError(located(row_place(reader.line_num), str(error))) from None
    _log.info("its cells are parted by %r", delimiter)
    limits.CELLS.check(sum(map(len, rows)))
    _require_clear_decimals(rows, "." if delimiter == "," else ",")
    return rows


def _require_clear_decimals(rows: list[list[str]], usual: str) -> None:
    """2,500 and 2.500 are read only if the file's other numbers have that mark for decimals."""
    sure = (_WITH_DECIMALS.fullmatch(cell) for row in rows for cell in row)
    decimal = {match[1] for match in sure if match} or _likely_marks(rows, usual)
    for number, row in enumerate(rows, 1):
        for cell in row:
            if (match := _THOUSANDS_OR_DECIMALS.fullmatch(cell)) and {match[1]} != decimal:
                cause = Message(
                    "{cell} may have thousands or decimals; write it without a thousands separator",
                    cell=cell,
                )
                raise RefusedError(located(row_place(number), cause))


def _likely_marks(rows: list[list[str]], usual: str) -> set[str]:
    """The decimal mark where no one figure shows it, by the file's long columns."""
    for column in zip_longest(*rows, fillvalue=""):
        marked = [cell for cell in column if _THOUSANDS_OR_DECIMALS.fullmatch(cell)]
        whole = [cell for cell in column if cell.isdecimal()]
        if not marked or len(marked) + len(whole) < _LONG_COLUMN:
            continue
        # All like 21.125: neither Russian nor English parts thousands by a point.
        if not whole and all("." in cell for cell in marked):
            return {"."}
        # 1,015 among 915 and 987.
        if any(len(cell) == len("987") for cell in whole):
            return set()
    return {usual}


def _html(data: bytes) -> list[list[str]]:
    """Every table's rows in turn, and the lines of text between them."""
    from ingest.readers.web.html import parse_html

    rows: list[list[str]] = []
    # For each column, the last row that a merged cell above covers.
    covered: dict[int, int] = {}
    cells = 0
    for element in parse_html(decode_text(data)).iter("tr", "caption", *_HTML_LINES):
        if element.tag == "tr":
            rows.append(_html_row(element, len(rows), covered))
            limits.CELLS.check(cells := cells + len(rows[-1]))
        elif not element.xpath("ancestor::tr | .//table | .//p | .//div"):
            rows.append([_html_text(element)])
    marked = (_THOUSANDS_OR_DECIMALS.fullmatch(cell) for row in rows for cell in row)
    _require_clear_decimals(rows, next((match[1] for match in marked if match), ","))
    return rows


def _html_row(element: Any, number: int, covered: dict[int, int]) -> list[str]:
    """A merged cell is its text and blanks, as in a workbook."""
    row: list[str] = []
    for cell in element.iterchildren("td", "th"):
        while covered.get(len(row), -1) >= number:
            row.append("")
        spans = (cell.get(name, "").strip()[:4] for name in ("colspan", "rowspan"))
        across, down = (max(int(span), 1) if span.isdecimal() else 1 for span in spans)
        for offset in range(min(across, _WIDEST_SPAN)):
            covered[len(row)] = number + down - 1
            row.append("" if offset else _html_text(cell))
    return row


def _html_text(element: Any) -> str:
    for line_break in element.iter("br"):
        line_break.tail = " " + (line_break.tail or "")
    return " ".join(element.text_content().split())


def _workbook(data: bytes, found: Format) -> Iterator[InputTable]:
    from ingest.readers.office.workbooks import read_sheets

    for sheet in read_sheets(data, found):
        if not sheet.cells:
            _log.info("sheet %r is skipped: it is empty", sheet.name)
            continue
        height, width = (max(position) for position in zip(*sheet.cells, strict=True))
        limits.CELLS.check(height * width)
        rows = [[""] * width for _ in range(height)]
        for (row, column), cell in sheet.cells.items():
            value = cell.value
            if isinstance(value, Decimal) and cell.text.endswith("%"):
                value = value.scaleb(2)
            timed = isinstance(value, datetime) and ":" in cell.text
            rows[row - 1][column - 1] = _cell_text(cell.text if value is None else value, timed)
        yield InputTable(sheet.name, rows, sheet.hidden)


def _cell_text(value: object, timed: bool = False) -> str:
    if isinstance(value, float):  # Excel keeps 15 digits: this is the number that was typed.
        text = f"{value:.15g}"
        return format(Decimal(text), "f") if "e" in text else text
    if isinstance(value, datetime):
        # Dragging a time down a column leaves it a moment short of the hour.
        value = (value + timedelta(seconds=30)).replace(second=0, microsecond=0)
        if value.year <= 1904:  # A time with no date falls on Excel's first day.
            return f"{value:%H:%M}"
        return f"{value:%Y-%m-%d %H:%M}" if timed or value.time() != time() else str(value.date())
    return format(value, "f") if isinstance(value, Decimal) else " ".join(str(value).split())
