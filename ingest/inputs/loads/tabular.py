"""A load in a table: a list of intervals, a meter's profile, or a grid of days by hours."""

import logging
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import pairwise, zip_longest
from typing import NamedTuple

from ingest.inputs import spellings
from ingest.inputs.files import faults_at, located
from ingest.inputs.loads.model import Interval
from ingest.inputs.rows import InputTable
from ingest.inputs.times import (
    CLOCK,
    at,
    day_in,
    days_of,
    hour_columns,
    month_named,
    read_day,
    read_range,
)
from schema.errors import UsageError
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")
_COLUMNS = {
    "length": r"период,? *\(?мин",
    "date": r"дата|день|сутки|date|day|timestamp",
    "time": r"время|час\b|часы|номер часа|интервал|период|time|hour",
    "meter": r"сч[её]тчик$|прибор|точка|meter$",
    "other": r"№|#|n$|номер|[aаpр] ?-|[rq] ?[-+]"
    r"|.*(?:вар|реактив|отдача|примеч|статус|utc|note|флаг)",
}
_ENERGY_HEADING = re.compile(
    r"[aаpр] ?\+|вт|wh?\b|объ[её]м|потреб|расход|энерг|мощн"
    r"|значен|факт|план|load|value"
)
_UNIT = re.compile(r"(?<![а-яa-z])(?P<size>[кkмm]?)(?:вт|w)(?P<hours>\W{0,3}[чh])?")
# Powers of ten from W, kW or MW to kW.
_SHIFTS = {"": -3, "к": 0, "k": 0, "м": 3, "m": 3}
_TOTAL = re.compile(r"(?i)итог|всего|сумм|total")
_ONLY_CLOCK = re.compile(r"(\d\d?)(?::(\d\d)(?::\d\d)?)?(?:[.,]0+)? ?([ap]m)?")
# Hours may run down and days across. Such a table has at most 48 half-hours and a title.
_MOST_ROWS_TO_TURN = 70


@dataclass(frozen=True)
class _Unit:
    shift: int = 0
    # A mean power, which takes the interval's length to become energy.
    is_power: bool = False

    def __str__(self) -> str:
        return f"{10**self.shift} {'kW' if self.is_power else 'kWh'}"

    def energy(self, cell: str, minutes: int) -> Decimal | None:
        if not cell.strip("-–—"):
            return None
        amount = spellings.number(cell).scaleb(self.shift)
        return amount * minutes / 60 if self.is_power else amount


class _Line(NamedTuple):
    place: Message
    day: date
    time: str
    cells: dict[str, str]


def read_table(table: InputTable, month: date, *, plan: bool = False) -> list[Interval]:
    """Empty for a sheet that is no load."""
    if found := list(_grid(table, month)):
        return found
    columns = zip_longest(*table.rows, fillvalue="") if len(table.rows) < _MOST_ROWS_TO_TURN else ()
    turned = InputTable(table.name, [list(column) for column in columns])
    return list(_grid(turned, month)) or list(_list(table, plan))


def _unit(text: str) -> _Unit | None:
    """Of several, that of energy: a title may also give the consumer's power."""
    found = sorted(_UNIT.finditer(text.lower()), key=lambda match: not match["hours"])
    if not found:
        return None
    thousands = 3 if re.search(r"тыс\W*$", text[: found[0].start()].lower()) else 0
    return _Unit(_SHIFTS[found[0]["size"]] + thousands, not found[0]["hours"])


def _titles_unit(title: str) -> _Unit:
    """In «Завод, 250 кВт» the unit is that of the consumer's power, and not the table's."""
    return _unit(re.sub(r"(?i)\d ?[км]вт(?!\W{0,3}ч)", "", title)) or _Unit()


def _grid(table: InputTable, month: date) -> Iterator[Interval]:
    hours: dict[int, tuple[int, int]] = {}
    title, unit = table.name, _Unit()
    for index, row in enumerate(table.rows):
        if header := hour_columns(row):
            hours, unit = header, _titles_unit(title := f"{title} {' '.join(row)}")
            _log.info("%s heads days by hours, in units of %s", table.place(index), unit)
        elif not hours:
            title += " " + " ".join(row)
        elif day := _grids_day(row[: min(hours)], month_named(title) or month):
            place = table.place(index)
            for column, (minute, length) in hours.items():
                with faults_at(place):
                    energy = unit.energy(row[column] if row[column:] else "", length)
                yield Interval(at(day, minute=minute), length, energy, place)
        elif _is_day_too_many(row, hours):
            raise UsageError(
                located(table.place(index), Message("{month:%Y-%m} has no such day", month=month))
            )


def _grids_day(labels: list[str], month: date) -> date | None:
    if dated := next(filter(None, map(day_in, labels)), None):
        return dated
    numbers = [int(cell) for cell in labels if re.fullmatch(r"[0-9]{1,2}", cell)]
    return next((day for day in days_of(month) if [day.day] == numbers[-1:]), None)


def _is_day_too_many(row: list[str], hours: dict[int, tuple[int, int]]) -> bool:
    filled = any(re.search("[1-9]", cell) for i, cell in enumerate(row) if i in hours)
    return filled and any(cell in ("29", "30", "31") for cell in row[: min(hours)])


def _roles(header: list[str], plan: bool) -> dict[str, int]:
    roles: dict[str, int] = {}
    values = []
    for index, name in enumerate(cell.lower() for cell in header):
        role = next((role for role, words in _COLUMNS.items() if re.match(words, name)), None)
        if role and not (role == "time" and _UNIT.search(name)):
            roles.setdefault(role, index)
        elif name:
            values.append(index)
    if "date" not in roles and "time" in roles:
        roles["date"] = roles.pop("time")
    values = [i for i in values if _ENERGY_HEADING.search(header[i].lower())] or values
    values = [i for i in values if ("план" in header[i].lower()) == plan] or values
    if "date" not in roles or not values:
        return {}
    if len(values) > 1 or "показан" in header[values[0]].lower():
        names = ", ".join(f"«{header[index]}»" for index in values)
        raise UsageError(
            Message(
                "one column of energy for each interval is needed, and it has {names}", names=names
            )
        )
    return roles | {"value": values[0]}


def _list(table: InputTable, plan: bool) -> Iterator[Interval]:
    first = next((i for i, row in enumerate(table.rows) if _is_data(row)), None)
    if first is None:
        return
    above = [row for row in table.rows[:first] if any(row) and not "".join(row).isdigit()]
    with faults_at(table.place(max(0, first - 1))):
        header, roles = next(((r, x) for r in above[::-1] if (x := _roles(r, plan))), ([], {}))
        roles = roles or _without_header(table.rows[first])
    name = header[roles["value"]] if header else ""
    unit = _unit(name) or _titles_unit(" ".join(cell for row in above for cell in row))
    columns = {role: header[i] if header else i + 1 for role, i in roles.items()}
    _log.info("%s begins a list: columns %s, in units of %s", table.place(first), columns, unit)
    lines = list(_lines(table, first, roles, header))
    for line, (start, minutes) in zip(lines, _spans(lines), strict=True):
        with faults_at(line.place):
            energy = unit.energy(line.cells["value"], minutes)
        yield Interval(start, minutes, energy, line.place, line.cells.get("meter", ""))


def _is_data(row: list[str]) -> bool:
    cells = list(filter(None, row))
    dated = any(day_in(cell) or re.match(r"\d\d?/\d\d?/\d\d", cell) for cell in cells[:12])
    return dated and any(re.fullmatch(r"[-\d ]+(?:[.,]\d+)?", cell) for cell in cells)


def _without_header(row: list[str]) -> dict[str, int]:
    filled = [index for index, cell in enumerate(row) if cell]
    if len(filled) > 3:
        raise UsageError(
            Message("no heading says which columns are the date, the time and the energy")
        )
    roles = ("date", "time", "value") if len(filled) == 3 else ("date", "value")
    return dict(zip(roles, filled, strict=False))


def _lines(
    table: InputTable, first: int, roles: dict[str, int], header: list[str]
) -> Iterator[_Line]:
    day = None
    for index, row in enumerate(table.rows[first:], first):
        cells = {role: row[i] if row[i:] else "" for role, i in roles.items()}
        if (
            row == header
            or not cells.get("value", "") + cells.get("time", "")
            or any(map(_TOTAL.match, row))
        ):
            continue
        clock = CLOCK.search(cells["date"])
        with faults_at(table.place(index)):
            if header and any(row[len(header) :]):
                raise UsageError(
                    Message("a cell stands under no heading; is a decimal comma unquoted?")
                )
            if not (cells["date"] or cells.get("time")):
                continue  # A total with no label.
            # A date may stand only at its day's first hour.
            day = read_day(CLOCK.sub("", cells["date"])) if cells["date"] or not day else day
        time = cells.get("time") or (clock[1] if clock else "0:00" if "time" not in roles else "")
        yield _Line(table.place(index), day, time.lower(), cells)


def _spans(lines: list[_Line]) -> list[tuple[datetime, int]]:
    """Each line's start and length. A bare time may mark either end, and the file shows which."""
    moments, ranges = [], [read_range(line.time) for line in lines]
    for line, span in zip(lines, ranges, strict=True):
        with faults_at(line.place):
            minute = span[0] if span else _minute(line.time)
        moments.append(at(line.day, minute=minute))
    steps = Counter((b - a) // timedelta(minutes=1) for a, b in pairwise(sorted(set(moments))))
    step = min(60, steps.most_common(1)[0][0]) if steps else 60
    ends = bool(lines) and _marks_ends(lines, moments, step)
    _log.info(
        "the step is %d minutes, and a bare time marks its %s", step, "end" if ends else "start"
    )
    spans = []
    for line, span, moment in zip(lines, ranges, moments, strict=True):
        stated = line.cells.get("length", "")
        length = span[1] if span else int(stated[:4]) if stated.isdecimal() else step
        spans.append((moment - timedelta(minutes=length if ends and not span else 0), length))
    return spans


def _minute(time: str) -> int:
    match = _ONLY_CLOCK.fullmatch(time)
    if not match or int(match[1]) > 24 or int(match[2] or 0) > 59:
        raise UsageError(Message("{time!r} is no time of day", time=time))
    hour = int(match[1]) % 12 + 12 * (match[3] == "pm") if match[3] else int(match[1])
    return 60 * hour + int(match[2] or 0)


def _marks_ends(lines: list[_Line], moments: list[datetime], step: int) -> bool:
    """Times mark ends in a Меркурий meter's file, and in a list that runs to 24 or midnight."""
    if "length" in lines[0].cells or any(re.match(r"24(?!.*-)", line.time) for line in lines):
        return True
    first, last = min(moments), max(moments)
    return 60 * first.hour + first.minute == step and (last.hour, last.minute) == (0, 0)
