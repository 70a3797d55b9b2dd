"""The header of a terms file: what each of its columns is."""

import re

from ingest.inputs.market.names import UNIT_AT_END, term_named
from ingest.inputs.market.regions import REGION_LABEL
from ingest.inputs.market.titles import ISSUED
from ingest.inputs.times import day_in, read_month
from schema.components import Component
from schema.errors import UsageError
from schema.messages import Message

_AXES = {
    "month": r"month|period|(?:\w+ )?(?:месяц|период)(?: \w+)?",
    "date": r"date(?:time)?|day|день|число|сутки|дата(?: .*)?",
    "year": r"year|год",
    "hour": r"(?:hour|time|(?:номер )?час[аы]?(?: суток)?|время|интервал)(?:,? мск| ?\(.*\))?",
    "zone": r"zone|зон[аы](?: суток)?",
    "component": r"component|term|name|составляющая|компонент|показатель|наименование|параметр",
    "value": r"value|значение|величина",
    "unit": r"units?|ед(?:\.|иниц[аы])? ?(?:изм(?:\.|ерения)?)?",
}
# Enough rows to tell a column by its cells.
_SAMPLE_ROWS = 50
# How the name of a column that is not used begins.
OTHER = "other"


def _column(name: str) -> str:
    plain = UNIT_AT_END.sub("", name).strip().lower()
    if REGION_LABEL.fullmatch(plain):
        return "region"
    if ISSUED.match(plain):
        return f"{OTHER}: {name}"
    axis = next((axis for axis, names in _AXES.items() if re.fullmatch(names, plain)), None)
    return axis or (plain and (term_named(name) or f"{OTHER}: {name}"))


def is_header(row: list[str]) -> bool:
    """Titles and notes may stand above it."""
    cells = list(filter(None, row))
    if any(re.match(r"[-−]?\d[\d\s.,]*(?:$|руб|коп|%)", cell) for cell in cells):
        return False
    if len(cells) == 1 and len(UNIT_AT_END.sub("", cells[0]).split()) > 3:
        return False
    return bool(set(map(_column, cells)) & {"value", *Component})


def columns_of(header: list[str], body: list[list[str]]) -> list[str]:
    """Dates are known under any heading but that of the day when the file was issued."""
    columns = list(map(_column, header))
    for index, name in enumerate(columns):
        cells = [row[index] for row in body[:_SAMPLE_ROWS] if row[index:] and row[index]]
        if name.startswith(OTHER) and not ISSUED.match(header[index].lower()):
            if 2 * sum(bool(day_in(cell)) and not cell.isdigit() for cell in cells) > len(cells):
                columns[index] = "date"
            elif 2 * sum(map(_is_month, cells)) > len(cells):
                columns[index] = "month"
    if doubled := [i for i, name in enumerate(columns) if name and columns.count(name) > 1]:
        raise UsageError(Message("there are two columns for {name}", name=header[doubled[0]]))
    return columns


def _is_month(text: str) -> bool:
    try:
        return not text.isdigit() and 2000 <= read_month(text).year < 2100
    except UsageError:
        return False
