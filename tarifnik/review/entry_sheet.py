"""The spreadsheet that a person fills in and loads back."""

import re
from collections.abc import Iterable
from datetime import date
from itertools import zip_longest
from pathlib import Path

from openpyxl import Workbook

from ingest.inputs import spellings
from ingest.inputs.rows import read_rows
from parsers.regions.names import NAMES
from schema.codes import RUSSIAN, ActKind, Contract
from schema.components import Component
from schema.errors import TarifnikError
from schema.messages import Message
from tarifnik.exports.cells import put
from tarifnik.language import language, translated
from tarifnik.language.names import day_text, names
from tarifnik.review.entering import COLUMNS, HEADING, EntryForm

# Each name, and what stands beside it in the sheet. Either is understood.
_RUSSIAN = {
    "document": "файл",
    "region": "регион",
    "number": "номер",
    "date": "дата",
    "kind": "вид акта",
    "contract": "договор",
    "suppliers": "поставщики",
    "appendix": "приложение",
    "component": "составляющая",
    "supplier": "организация",
    "voltage": "напряжение",
    "power_group": "подгруппа",
    "consumer_group": "группа",
    "valid_from": "с",
    "valid_to": "по",
    "value": "значение",
    "unit": "единица",
    "as_read": "как прочитано",
}
# The codes that a Russian sheet gives by their names.
_CODES: dict[str, Iterable[str]] = {
    "region": NAMES,
    "kind": ActKind,
    "contract": Contract,
    "component": Component,
}
_WIDTHS = {"appendix": 24, "component": 28, "supplier": 30, "power_group": 24, "as_read": 40}


def write_sheet(path: Path, form: EntryForm) -> None:
    book = Workbook()
    sheet = book.worksheets[0]
    sheet.title = translated(Message("Figures"))
    heading = {"document": form.document} | form.heading
    for line, (name, text) in enumerate(heading.items(), 1):
        put(sheet, line, 1, _label(name), header=True)
        # As text, or Excel would turn the number 4/2 into a date.
        put(sheet, line, 2, _named(name, text) or None).number_format = "@"
    top = len(heading) + 2
    for column, name in enumerate(COLUMNS, 1):
        cell = put(sheet, top, column, _label(name), header=True)
        sheet.column_dimensions[cell.column_letter].width = _WIDTHS.get(name, 20)
        for line, row in enumerate(form.rows, top + 1):
            put(sheet, line, column, _shown(name, row[name])).number_format = "@"
    sheet.freeze_panes = f"A{top + 1}"
    book.save(path)


def _label(name: str) -> str:
    return _RUSSIAN[name].capitalize() if language.get() == "ru" else f"{name} ({_RUSSIAN[name]})"


def _named(name: str, text: str) -> str:
    if language.get() != "ru" or not text:
        return text
    if name == "date":
        return day_text(text, "ru")
    return "; ".join(names("ru")[code] for code in text.split()) if name in _CODES else text


def _coded(name: str, text: str) -> str:
    """What is none of our Russian names is left for the usual spellings."""
    codes = {names("ru")[code].lower(): str(code) for code in _CODES.get(name, ())}
    return ";".join(codes.get(part.strip().lower(), part) for part in text.split(";"))


def _shown(name: str, value: object) -> str | None:
    if not value:
        return None
    if name in ("valid_from", "valid_to"):
        return f"{date.fromisoformat(str(value)):%d.%m.%Y}"
    text = _named(name, str(value))
    return spellings.printed_unit(text) if name == "unit" else RUSSIAN.get(text, text)


def _name(label: str) -> str | None:
    plain = re.sub(r"\s*\(.*", "", label.strip().lower())
    return next((name for name, russian in _RUSSIAN.items() if plain in (name, russian)), None)


def _is_header(row: list[str]) -> bool:
    return {"component", "value"} <= set(map(_name, row))


def read_sheet(path: Path) -> EntryForm:
    heading: dict[str, str] = {}
    columns: list[str | None] = []
    rows = []
    for number, row in enumerate(read_rows(path, _is_header), 1):
        cells = list(filter(None, row))
        if _is_header(row):
            columns = list(map(_name, row))
        elif columns and cells:
            place = Message("row {number}", number=number)
            named = list(zip_longest(columns, row, fillvalue=""))
            if any(cell and not name for name, cell in named):
                fault = Message("{path}: {place}: a cell stands under no known heading")
                raise TarifnikError(Message(fault, path=str(path), place=place))
            rows.append({n: _coded(n, cell) for n, cell in named if n} | {"place": place})
        elif cells[1:] and (name := str(_name(cells[0]))) in ("document", *HEADING):
            heading[name] = _coded(name, cells[1])
    if not columns or "document" not in heading:
        raise TarifnikError(
            Message("{path}: it is no sheet that `enter --template` wrote", path=str(path))
        )
    return EntryForm(heading.pop("document").lower(), heading, rows)
