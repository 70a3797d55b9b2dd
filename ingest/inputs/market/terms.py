"""The terms that the market publishes, from a person's spreadsheet or the operator's own."""

import logging
import re
from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import zip_longest
from pathlib import Path
from typing import NamedTuple

from ingest.inputs import spellings
from ingest.inputs.files import faults_at, located
from ingest.inputs.market.names import UNIT_AT_END, read_amount, term_named, unit_in, zone_named
from ingest.inputs.rows import read_rows, row_place
from ingest.inputs.times import CLOCK, day_in, month_named, read_day, read_month, read_range
from parsers.words.text import excerpt
from schema.components import SPECS, Component
from schema.errors import TarifnikError, UsageError
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")
_AXES = {
    "month": r"month|period|(?:\w+ )?(?:месяц|период)(?: \w+)?",
    "date": r"date(?:time)?|day|день|число|сутки|дата(?: .*)?",
    "year": r"year|год",
    "hour": r"hour|time|(?:номер )?час[аы]?(?: суток)?|время|интервал",
    "zone": r"zone|зон[аы](?: суток)?",
    "component": r"component|term|name|составляющая|компонент|показатель|наименование|параметр",
    "value": r"value|значение|величина",
    "unit": r"units?|ед(?:\.|иниц[аы])? ?(?:изм(?:\.|ерения)?)?",
}
# Enough rows to tell a column by its cells.
_SAMPLE_ROWS = 50
# «Пиковая зона» is a zone, and a longer label that begins so is a sentence.
_LONGEST_ZONE = 30
_OPERATORS_TITLE = re.compile(r"(?i)составляющие предельных уровней")


class Slot(NamedTuple):
    """The part of a month that a value is for. With no field, it is for all of it."""

    zone: str | None = None
    hour: int | None = None
    day: date | None = None


Given = dict[Component, dict[Slot, Decimal]]


@dataclass
class TermsFile:
    given: Given = field(default_factory=dict)
    notes: list[Message] = field(default_factory=list)
    # The operator's file has every category's terms, so one that goes unused is no surprise.
    is_complete: bool = False

    def add(self, term: Component, slot: Slot, amount: Decimal) -> None:
        if self.given.setdefault(term, {}).setdefault(slot, amount) != amount:
            raise UsageError(Message("{term} is given twice, with different values", term=term))


def read_terms(path: Path, days: Collection[date]) -> TermsFile:
    """The values for some days of one month: a column for each term, or a row for each."""
    rows = [(number, row) for number, row in enumerate(read_rows(path, _is_header), 1) if any(row)]
    start = next((i for i, (_, row) in enumerate(rows) if _is_header(row)), None)
    if start is None:
        rows, start = [(0, ["component", "value", "unit"]), *rows], 0
    above, (number, header), body = rows[:start], rows[start], rows[start + 1 :]
    found = TermsFile(is_complete=any(_OPERATORS_TITLE.match(c) for _, row in above for c in row))
    title = " ".join(cell for _, row in above for cell in row)
    with faults_at(located(path, row_place(number))):
        columns = _columns(header, [row for _, row in body], found.notes)
        _require_month(title, days, undated=found.is_complete or not {"month", "date"} & {*columns})
    units = _units(header, columns, "" if found.is_complete else title)
    _log.info("the columns %s are read as %s, with the units %s", header, columns, units)
    heading = ""
    for number, row in above if found.is_complete else ():
        with faults_at(located(path, row_place(number))):
            heading = _add_labelled(found, list(filter(None, row)), heading)
    for number, row in body:
        if row != header and not re.match(r"(?i)итого|всего|total|\*", next(filter(None, row))):
            with faults_at(located(path, row_place(number))):
                _add(found, _by_column(row, columns), units, days)
    if not found.given:
        raise TarifnikError(located(path, Message("it has no values for {day}", day=min(days))))
    found.notes = [located(path, note) for note in found.notes]
    return found


def _column(name: str) -> str:
    plain = UNIT_AT_END.sub("", name).strip().lower()
    axis = next((axis for axis, names in _AXES.items() if re.fullmatch(names, plain)), None)
    return axis or (plain and (term_named(name) or f"other: {name}"))


def _is_header(row: list[str]) -> bool:
    """Titles and notes may stand above it."""
    cells = list(filter(None, row))
    if any(re.match(r"[-−]?\d[\d\s.,]*(?:$|руб|коп|%)", cell) for cell in cells):
        return False
    if len(cells) == 1 and len(UNIT_AT_END.sub("", cells[0]).split()) > 3:
        return False
    return bool(set(map(_column, cells)) & {"value", *Component})


def _columns(header: list[str], body: list[list[str]], notes: list[Message]) -> list[str]:
    """What each column is. Dates are known under any heading; other unknown columns get a note."""
    columns = list(map(_column, header))
    for index, name in enumerate(columns):
        cells = [row[index] for row in body[:_SAMPLE_ROWS] if row[index:] and row[index]]
        if name.startswith("other") and cells:
            if 2 * sum(bool(day_in(cell)) and not cell.isdigit() for cell in cells) > len(cells):
                columns[index] = "date"
            elif 2 * sum(map(_is_month, cells)) > len(cells):
                columns[index] = "month"
            else:
                notes.append(
                    Message(
                        "the column «{name}» is not known, and is not used",
                        name=excerpt(header[index]),
                    )
                )
    if doubled := [i for i, name in enumerate(columns) if name and columns.count(name) > 1]:
        raise UsageError(Message("there are two columns for {name}", name=header[doubled[0]]))
    return columns


def _is_month(text: str) -> bool:
    try:
        return not text.isdigit() and 2000 <= read_month(text).year < 2100
    except UsageError:
        return False


def _require_month(title: str, days: Collection[date], *, undated: bool) -> None:
    month = month_named(title)
    if undated and month and month != min(days).replace(day=1):
        raise UsageError(
            Message(
                "it is for {month:%Y-%m}, and not for {wanted:%Y-%m}", month=month, wanted=min(days)
            )
        )


def _units(header: list[str], columns: list[str], title: str) -> dict[str, str]:
    """Each column's unit. Under "" stands the title's: «Цены на июль, руб/кВт·ч»."""
    return {"": unit_in(title)} | {c: unit_in(h) for c, h in zip(columns, header, strict=True) if c}


def _by_column(row: list[str], columns: list[str]) -> dict[str, str]:
    if any(cell and not name for cell, name in zip_longest(row, columns)):
        raise UsageError(Message("a cell stands under no heading; is a decimal comma unquoted?"))
    return dict(zip(columns, [*row, *[""] * len(columns)], strict=False))


def _add_labelled(found: TermsFile, cells: list[str], heading: str) -> str:
    """One of the operator's rows above its hours. Returns the heading that zones stand under."""
    label, *values = cells
    if not values:
        return label
    zone = zone_named(label) and len(label) < _LONGEST_ZONE
    term = term_named(heading if zone else label)
    monthly = (
        term and "h" not in SPECS[term].index and (term is Component.WHOLESALE_ZONAL) == bool(zone)
    )
    if term and monthly and not re.match("(?i)объ[её]м", label):
        slot = Slot(zone=label.split()[0].lower() if zone else None)
        found.add(term, slot, read_amount(values[0], term, unit_in(label)))
    return heading


def _day_of(cells: dict[str, str], days: Collection[date]) -> date | bool:
    """The day that a row is for; True for the whole month, and False for another time."""
    month, dated = cells.get("month", ""), CLOCK.sub("", cells.get("date", ""))
    if cells.keys() & {"month", "date"} and not (month or dated):
        raise UsageError(Message("the month or date is empty"))
    first = min(days).replace(day=1)
    if cells.get("year", str(first.year)) != str(first.year):
        return False
    if month and "year" in cells:
        month += f"{'.' if month.isdigit() else ' '}{first.year}"
    if month and read_month(month) != first:
        return False
    if month and re.fullmatch(r"[0-9]{1,2}", dated):
        return next((day for day in days if day.day == int(dated)), False)
    return not dated or (read_day(dated) in days and read_day(dated))


def _add(
    found: TermsFile, cells: dict[str, str], units: dict[str, str], days: Collection[date]
) -> None:
    if not (day := _day_of(cells, days)):
        return
    clock = CLOCK.search(cells.get("date", ""))
    hour = cells.get("hour", clock[1] if clock else "")
    zone = cells.get("zone", "").lower() or None
    slot = Slot(zone, _hour(hour) if hour else None, None if day is True else day)
    values = [(Component(n), cell, units[n]) for n, cell in cells.items() if n in SPECS]
    if label := cells.get("component") or cells.get("value"):
        term = term_named(label)
        if term is None:
            raise spellings.unknown(Component, Message("{text!r} is no component", text=label))
        values.append((term, cells.get("value", ""), unit_in(label) or units.get("value", "")))
    for term, cell, unit in values:
        if cell:  # An empty cell is an absent value, never zero.
            general = units[""] if SPECS[term].unit == "RUB/MWh" else ""
            found.add(term, slot, read_amount(cell, term, unit or cells.get("unit") or general))


def _hour(text: str) -> int:
    if (span := read_range(text)) and span[1] == 60:
        return span[0] // 60
    match = re.fullmatch(r"([0-9]{1,2})(?::00){0,2}", text)
    if not match or int(match[1]) > 24:
        raise UsageError(Message("{text!r} is no hour", text=text))
    return int(match[1])
