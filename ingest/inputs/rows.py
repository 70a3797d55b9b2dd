"""The rows of a person's spreadsheet, as text, whatever it was saved as.

A workbook's number is written with a point, and its date as ISO does.
"""

import csv
import io
import re
from collections.abc import Callable, Iterator
from datetime import datetime, time, timedelta
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from ingest import limits
from ingest.inputs.files import as_text, read_file
from ingest.readers.encoding import decode_text
from ingest.readers.formats import WORKBOOKS, Format, sniff
from schema.errors import RefusedError

_WITH_DECIMALS = re.compile(r"(?!\d\d?\.20\d\d$)-?[\d ]+([,.])(?:\d{1,2}|\d{4,})")
_FULL_WIDTH = {0xFEE0 + code: code for code in range(0x21, 0x7F)}
_UNITS_COMMA = re.compile(r"(?i), (?=руб|коп|тыс|rub|%)")
_THOUSANDS_OR_DECIMALS = re.compile(r"-?[1-9]\d{0,2}([,.])\d{3}")


class InputTable(NamedTuple):
    # The sheet's, if the file has sheets.
    name: str
    rows: list[list[str]]

    def place(self, index: int) -> str:
        return f"sheet «{self.name}», row {index + 1}" if self.name else f"row {index + 1}"


def read_tables(path: Path) -> list[InputTable]:
    data = read_file(path)
    try:
        return tables_in(data)
    except RefusedError as error:
        raise RefusedError(f"{path}: {error}") from None


def read_rows(path: Path, is_header: Callable[[list[str]], bool]) -> list[list[str]]:
    """Of a workbook, the one sheet that has a header."""
    tables = read_tables(path)
    headed = [table for table in tables if any(map(is_header, table.rows))]
    if len(headed) > 1:
        raise RefusedError(f"{path}: several sheets have values; keep one")
    return (headed or tables)[0].rows if tables else []


def tables_in(data: bytes) -> list[InputTable]:
    """Those that a person sees: a hidden sheet is left out."""
    found = sniff(data)
    if found is Format.TEXT:
        return [InputTable("", _text(as_text(data)))]
    if found is Format.HTML:
        return [InputTable("", _settled(_html(data)))]
    if found is Format.XLS:
        return list(_xls(data))
    if found in WORKBOOKS:
        return list(_workbook(data, found))
    raise RefusedError(f"it is no spreadsheet: its format is {found.upper()}")


def _text(text: str) -> list[list[str]]:
    text = re.sub(r"\Asep=.\n", "\n", text).translate(_FULL_WIDTH)
    lines = text.split("\n", 500)[:500]
    delimiter = max(";\t|", key=lambda mark: sum(mark in line for line in lines))
    commas = sum("," in line for line in lines)
    if 3 * sum(delimiter in line for line in lines) < commas or delimiter not in text:
        parts_words = re.search(
            r"[^\W\d]\"?,|,\s*\"?[^\W\d]|\d[.:-]\d+\"?,", _UNITS_COMMA.sub("", text)
        )
        delimiter = "," if parts_words else delimiter
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [[" ".join(cell.split()) for cell in row] for row in reader]
    except csv.Error as error:
        raise RefusedError(f"row {reader.line_num}: {error}") from None
    return _settled(rows, "." if delimiter == "," else ",")


def _settled(rows: list[list[str]], usual: str | None = None) -> list[list[str]]:
    """The mark that the file's other numbers use for decimals settles 2,500 and 2.500."""
    limits.CELLS.check(sum(map(len, rows)))
    if usual is None:
        return rows
    sure = (_WITH_DECIMALS.fullmatch(cell) for row in rows for cell in row)
    decimal = {match[1] for match in sure if match} or {usual}
    for number, row in enumerate(rows, 1):
        for cell in row:
            if (match := _THOUSANDS_OR_DECIMALS.fullmatch(cell)) and {match[1]} != decimal:
                raise RefusedError(
                    f"row {number}: {cell} may have thousands or decimals; write it without a"
                    " thousands separator"
                )
    return rows


def _html(data: bytes) -> list[list[str]]:
    """Every table's rows in turn. Meters write them, always without thousands."""
    from ingest.readers.web.html import parse_html

    return [
        [" ".join(cell.text_content().split()) for cell in row if cell.tag in ("td", "th")]
        for row in parse_html(decode_text(data)).iter("tr")
    ]


def _xls(data: bytes) -> Iterator[InputTable]:
    """By its values alone: the market's files have 50,000 cells, whose looks do not matter."""
    from ingest.readers.office.workbooks.xls import values_in

    for name, rows in values_in(data):
        yield InputTable(name, [list(map(_cell_text, row)) for row in rows])


def _workbook(data: bytes, found: Format) -> Iterator[InputTable]:
    from ingest.readers.office.workbooks import read_sheets

    for sheet in read_sheets(data, found):
        if sheet.hidden or not sheet.cells:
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
        yield InputTable(sheet.name, rows)


def _cell_text(value: object, timed: bool = False) -> str:
    if isinstance(value, float):  # Excel keeps 15 digits: this is the number that was typed.
        text = f"{value:.15g}"
        return format(Decimal(text), "f") if "e" in text else text
    if isinstance(value, datetime):
        # Dragging a time down a column leaves it a moment short of the hour.
        value = (value + timedelta(seconds=30)).replace(second=0, microsecond=0)
        if value.year <= 1904:
            return f"{value:%H:%M}"
        return f"{value:%Y-%m-%d %H:%M}" if timed or value.time() != time() else str(value.date())
    return format(value, "f") if isinstance(value, Decimal) else " ".join(str(value).split())
