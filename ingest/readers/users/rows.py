"""The rows of a CSV or XLSX file, as Russian Excel saves it."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from datetime import datetime, time
from decimal import Decimal
from pathlib import Path

from ingest.readers.users.files import read_file, read_text_file
from schema.errors import TarifnikError

_WITH_DECIMALS = re.compile(r"(?!\d\d?\.20\d\d$)-?[\d ]+([,.])(?:\d{1,2}|\d{4,})")


def read_rows(path: Path, is_header: Callable[[list[str]], bool]) -> Iterator[list[str]]:
    """Of a workbook, the one sheet that has a header."""
    data = read_file(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise TarifnikError(f"{path}: it is an old or encrypted Excel file; save it as XLSX or CSV")
    yield from _sheet(path, data, is_header) if data.startswith(b"PK") else _text(path)


def _text(path: Path) -> Iterator[list[str]]:
    text = re.sub(r"\Asep=.\n", "\n", read_text_file(path))
    one_column = not re.search(r"[^\W\d]\"?,|,\s*\"?[^\W\d]", text)
    delimiter = next((each for each in ";\t|" if each in text), ";" if one_column else ",")
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    try:
        rows = [[" ".join(cell.split()) for cell in row] for row in reader]
    except csv.Error as error:
        raise TarifnikError(f"{path}: row {reader.line_num}: {error}") from None
    # The mark that the file's other numbers use for decimals settles 2,500 and 2.500.
    sure = (_WITH_DECIMALS.fullmatch(cell) for row in rows for cell in row)
    decimal = {match[1] for match in sure if match} or {"." if delimiter == "," else ","}
    for number, row in enumerate(rows, 1):
        for cell in row:
            if (match := re.fullmatch(r"-?[1-9]\d{0,2}([,.])\d{3}", cell)) and {
                match[1]
            } != decimal:
                raise TarifnikError(
                    f"{path}: row {number}: {cell} may have thousands or decimals; write it"
                    " without a thousands separator"
                )
        yield row


def _sheet(path: Path, data: bytes, is_header: Callable[[list[str]], bool]) -> Iterator[list[str]]:
    import openpyxl

    from ingest.readers.archive import opened

    try:
        with opened(data):
            book = openpyxl.load_workbook(io.BytesIO(data), data_only=True)
    except Exception as error:  # openpyxl lets through whatever its parsers raise.
        raise TarifnikError(f"{path}: it cannot be read as XLSX: {error}") from None
    sheets = [
        [[_cell_text(cell.value, cell.number_format) for cell in row] for row in sheet.iter_rows()]
        for sheet in book.worksheets
    ]
    headed = [rows for rows in sheets if any(map(is_header, rows))]
    if len(headed) > 1:
        raise TarifnikError(f"{path}: several sheets have values; keep one")
    yield from (headed or sheets)[0]


def _cell_text(value: object, number_format: str) -> str:
    if isinstance(value, datetime):
        return (
            value.isoformat(" ")
            if value.time() != time() or "h" in number_format.lower()
            else str(value.date())
        )
    if isinstance(value, int | float) and not isinstance(value, bool):
        # Excel keeps 15 digits: this is the number that the person typed.
        exact = Decimal(f"{value:.15g}")
        return format(exact.scaleb(2) if "%" in number_format else exact, "f")
    return " ".join(str("" if value is None else value).split())
