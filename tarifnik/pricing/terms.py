"""The terms that the market publishes, from the rows of a spreadsheet."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from pathlib import Path

from ingest.readers.users.rows import read_rows
from schema.components import Component
from schema.errors import TarifnikError, UsageError
from tarifnik import spellings

_HEADINGS = {
    "month": ("month", "месяц", "период", "period"),
    "date": ("date", "дата", "day", "день"),
    "hour": ("hour", "час", "часы", "время"),
    "zone": ("zone", "зона", "зона суток"),
    "component": ("component", "term", "составляющая", "компонент"),
    "value": ("value", "значение"),
}
_CLOCK = r"[ T]([0-9]{1,2}:[0-9:]+)$"
_MONTHS = (
    *(("янв", "jan"), ("фев", "feb"), ("мар", "mar"), ("апр", "apr"), ("ма", "may")),
    *(("июн", "jun"), ("июл", "jul"), ("авг", "aug"), ("сен", "sep"), ("окт", "oct")),
    *(("ноя", "nov"), ("дек", "dec")),
)


@dataclass(frozen=True)
class Slot:
    """The part of the day that a value is for. With neither field, it is for the whole day."""

    zone: str | None = None
    hour: int | None = None


Given = dict[Component, dict[Slot, Decimal]]


def read_terms(path: Path, day: date) -> Given:
    """The values for one day: a column for each term, or a `component` and a `value` column."""
    rows = [(number, row) for number, row in enumerate(read_rows(path, _is_header), 1) if any(row)]
    start = next((i for i, (_, row) in enumerate(rows) if _is_header(row)), None)
    if start is None:
        rows, start = [(0, ["component", "value"]), *rows], 0
    number, header = rows[start]
    given: Given = {}
    try:
        columns = [_column(name) for name in header]
        if doubled := [name for name in columns if name and columns.count(name) > 1]:
            raise UsageError(f"there are two columns for {doubled[0]}")
        for number, row in rows[start + 1 :]:  # noqa: B007 - the message below names the row
            if any(
                cell
                for cell, name in zip(row, [*columns, *[""] * len(row)], strict=False)
                if not name
            ):
                raise UsageError("a cell stands under no heading; is a decimal comma unquoted?")
            if row != header and not re.match(r"(?i)итого|всего|total", row[0]):
                _add(given, dict(zip(columns, row, strict=False)), day)
    except UsageError as error:
        raise TarifnikError(f"{path}: row {number}: {error}") from None
    if not given:
        raise TarifnikError(f"{path}: it has no values for {day}")
    return given


def _column(name: str) -> str:
    """A column that is no term, such as remarks, is passed over: an absent term is named later."""
    plain = re.sub(r"\s*[,(]\s*(?:руб|rub|%).*", "", name.strip().lower())
    axis = next((axis for axis, names in _HEADINGS.items() if plain in names), None)
    try:
        return axis or (plain and spellings.component(plain))
    except UsageError:
        return f"other: {plain}"


def _is_header(row: list[str]) -> bool:
    """Titles and notes may stand above it."""
    figures = any(re.fullmatch(r"[-\d\s.,]+", name) for name in row)
    return not figures and bool(set(map(_column, row)) & {"value", *Component})


def _day(text: str) -> date:
    if re.fullmatch(r"[45][0-9]{4}", text):  # Excel's own count of days, when a format is lost.
        return date(1899, 12, 30) + timedelta(days=int(text))
    for spelling in ("%Y/%m/%d", "%d %b %Y", "%d-%b-%y"):
        with suppress(ValueError):
            return datetime.strptime(text, spelling).date()
    return spellings.day(text)


def _is_for(cells: dict[str, str], day: date) -> bool:
    month, dated = cells.get("month"), re.sub(_CLOCK, "", cells.get("date", ""))
    if cells.keys() & {"month", "date"} and not (month or dated):
        raise UsageError("the month or date is empty")
    if month and _month(month) != (day.year, day.month):
        return False
    if month and re.fullmatch(r"[0-9]{1,2}", dated):
        return int(dated) == day.day
    return not dated or _day(dated) == day


def _add(given: Given, cells: dict[str, str], day: date) -> None:
    if not _is_for(cells, day):
        return
    clock = re.search(_CLOCK, cells.get("date", ""))
    hour = cells.get("hour", clock[1] if clock else "")
    slot = Slot(cells.get("zone", "").lower() or None, _hour(hour) if hour else None)
    values = {Component(name): cell for name, cell in cells.items() if name in set(Component)}
    if cells.get("component") or cells.get("value"):
        values[spellings.component(cells.get("component", ""))] = cells.get("value", "")
    for component, cell in values.items():
        if cell:  # An empty cell is an absent value, never zero.
            amount = spellings.number(
                cell.removesuffix("%") if component is Component.FEDERAL_LOSS_NORM else cell
            )
            if given.setdefault(component, {}).setdefault(slot, amount) != amount:
                raise UsageError(f"{component} is given twice, with different values")


def _hour(text: str) -> int:
    match = re.fullmatch(r"([0-9]{1,2})(?::00){0,2}(?:\s*-\s*[0-9]{1,2}(?::00)?)?", text)
    if not match or int(match[1]) > 24:
        raise UsageError(f"{text!r} is no hour")
    return int(match[1])


def _month(text: str) -> tuple[int, int]:
    """2024-07, 07.2024, июль 2024, Excel's июл.24, or any day of the month."""
    plain = text.lower()
    if match := re.fullmatch(r"([^\W\d]+)\W*(\d{4}|\d\d)(?:\s*г\w*\.?)?", plain):
        for number, stems in enumerate(_MONTHS, 1):
            if match[1].startswith(stems):
                return int(match[2]) % 2000 + 2000, number
    if match := re.fullmatch(r"(\d{4})[-./](\d\d?)|(\d\d?)[-./](\d{4})", plain):
        return int(match[1] or match[4]), int(match[2] or match[3])
    day = _day(re.sub(_CLOCK, "", text))
    return day.year, day.month
