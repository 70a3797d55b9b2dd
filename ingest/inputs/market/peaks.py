"""The operator's peak hours (часы пиковой нагрузки): one for each working day."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import NamedTuple

from ingest.inputs.files import faults_at, located
from ingest.inputs.market import regions
from ingest.inputs.market.reading import (
    MonthsRead,
    WantedMonths,
    in_sheet,
    months_named,
    rows_named,
)
from ingest.inputs.market.titles import ISSUED, clocks_stated
from ingest.inputs.market.workdays import check_days, too_few
from ingest.inputs.rows import InputTable
from ingest.inputs.times import day_in, read_range
from parsers.words.text import excerpt
from schema.errors import TarifnikError
from schema.messages import Message, counted, listed
from schema.zones import hours_ahead

Peaks = dict[date, int]

_NUMBER = re.compile(r"([0-9]{1,2})(?:[.,]0+)?")
_TIME = re.compile(r"([0-9]{1,2})(?::00){1,2}")
_DATES_HEADING = re.compile(r"(?i)дата\b|date\b|(?:рабочий )?день$|day$|число$")
_HOURS_HEADING = re.compile(r"(?i)\bчас|врем|интервал|hour|time")
_NO_PEAK_HEADING = re.compile(
    r"(?i)^(?:№|n|#|п/п|№ ?п/?п)$|планов|недел|^(?:день|число|месяц)$|вт\b"
)
_FROM_ZERO = re.compile(
    r"(?i)(?<![\d.:])00? ?(?:[-–—…]|\.\.+|до|по|to) ?23\b|(?:нумерац|счет)\w* \D*0\b"
)
_START, _END = re.compile(r"(?i)начал|start"), re.compile(r"(?i)окончан|кон[ец]|\bend")


class _PeakColumn(NamedTuple):
    number: int
    heading: str

    @property
    def message(self) -> Message:
        if self.heading:
            return Message("the column «{name}»", name=excerpt(self.heading, 60))
        return Message("column {number}", number=self.number + 1)


@dataclass
class _DayRows:
    """Dated rows under one header."""

    table: InputTable
    header: list[str]
    # From the «Субъект РФ» line above them.
    region: regions.RegionsSaid | None
    days: dict[int, date] = field(default_factory=dict)

    def cell(self, index: int, column: _PeakColumn) -> str:
        return "".join(self.table.rows[index][column.number : column.number + 1])

    def columns(self) -> list[_PeakColumn]:
        """Those that have anything but dates."""
        width = max(len(self.table.rows[index]) for index in self.days)
        every = (_PeakColumn(n, "".join(self.header[n : n + 1])) for n in range(width))
        return [c for c in every if any(x and not day_in(x) for x in self.cells(c))]

    def cells(self, column: _PeakColumn) -> list[str]:
        return [self.cell(index, column) for index in self.days]


def has_an_hour_a_day(table: InputTable) -> bool:
    """A load has 24 rows or 24 columns for each day."""
    rows = [(day, row) for row in table.rows if (day := _day_of(row))]
    hours = sum(len(row) < 24 and any(map(_is_hour, row)) for _, row in rows)
    return 2 * hours > len(rows) and 2 * len({day for day, _ in rows}) > len(rows)


def months_in(path: Path, tables: list[InputTable], wanted: WantedMonths) -> MonthsRead[Peaks]:
    """Each day's hour, counted from 0 in Moscow time. The report itself counts from 1."""
    read: MonthsRead[Peaks] = MonthsRead()
    for table in tables:
        blocks = list(_blocks(table))
        if not blocks and any(map(any, table.rows)):
            read.left_out.append(in_sheet(table, Message("it has no dates")))
        for block in blocks:
            _keep_wanted(block, wanted, read)
            if block.days:
                _read_block(block, wanted.region or "", read)
    if not (read.content or read.others):
        raise TarifnikError(too_few(0, wanted.months[0]))
    counts = [
        listed([_days_counted(len(peaks), month), *check_days(peaks, month)], "; ")
        for month, peaks in sorted(read.content.items())
    ]
    read.used = [*counts, *dict.fromkeys(read.used)]
    read.left_out = list(dict.fromkeys(read.left_out))
    others = Message("its days are in {months}", months=months_named(read.others))
    read.lack = listed([too_few(0, wanted.months[0]), others], "; ")
    return read


def difference(one: Peaks, other: Peaks) -> Message | None:
    days = sorted(day for day in one.keys() | other.keys() if one.get(day) != other.get(day))
    return Message("the peak hour of {day}", day=days[0]) if days else None


def _days_counted(count: int, month: date) -> Message:
    return counted(
        "{month:%Y-%m}: {count} peak day", "{month:%Y-%m}: {count} peak days", count, month=month
    )


def _day_of(row: list[str]) -> date | None:
    return next(filter(None, map(day_in, list(filter(None, row))[:3])), None)


def _blocks(table: InputTable) -> Iterator[_DayRows]:
    block = _DayRows(table, [], None)
    for index, row in enumerate(table.rows):
        cells = list(filter(None, row))
        day, region = _day_of(row), regions.region_line(row)
        # «Отчетный период | 01.03.2025» and a date alone above the table are titles.
        is_title = not (block.header or block.days or any(map(_is_hour, cells)))
        if cells and ISSUED.match(cells[0].lower()):
            continue
        if day and not is_title and not (cells[0].endswith(":")):
            block.days[index] = day
        elif region or (len(cells) > 1 and any(map(_DATES_HEADING.match, cells))):
            yield from [block] if block.days else []
            block = _DayRows(table, block.header if region else row, region or block.region)
        elif cells and not day and re.fullmatch(r"\d+[./-]\d+[./-]\d+", cells[0]):
            cause = Message("{text!r} is no date, or may be read in two ways", text=cells[0])
            raise TarifnikError(located(table.place(index), cause))
        elif block.header and not block.days and not any(map(_is_hour, cells)):
            # A header of two rows: «Час» over «местный» and «московский».
            below = [*row, *[""] * len(block.header)]
            above = [*block.header, *[""] * (len(row) - len(block.header))]
            block.header = [f"{a} {b}".strip() for a, b in zip(above, below, strict=False)]
    yield from [block] if block.days else []


def _keep_wanted(block: _DayRows, wanted: WantedMonths, read: MonthsRead[Peaks]) -> None:
    """Drops the rows of other regions and other months."""
    named = [n for n, heading in enumerate(block.header) if regions.REGION_LABEL.fullmatch(heading)]
    for index, day in list(block.days.items()):
        cell = block.cell(index, _PeakColumn(named[0], "")) if named else ""
        block.region = regions.region_cell(cell) or block.region
        if block.region and wanted.region and not block.region.covers(wanted.region):
            read.left_out.append(Message("the rows for {said}", said=block.region))
        elif day.replace(day=1) not in wanted.months:
            read.others.add(day.replace(day=1))
        else:
            continue
        del block.days[index]


def _read_block(block: _DayRows, region: str, read: MonthsRead[Peaks]) -> None:
    table, ahead = block.table, hours_ahead(region, min(block.days.values()))
    column = _hours_column(block, region, ahead, read.left_out)
    notes = " ".join(
        " ".join(row) for row in table.rows if row != block.header and not _day_of(row)
    )
    clocks = clocks_stated(column.heading, ahead) or clocks_stated(notes, ahead) or {0}
    if len(clocks) > 1:
        raise TarifnikError(
            in_sheet(
                table, Message("it names two clocks; say in the hours' heading which they keep")
            )
        )
    (shift,) = clocks
    from_zero = _FROM_ZERO.search(f"{column.heading} {notes}") or _START.search(column.heading)
    first = 0 if from_zero else 1
    for index, day in block.days.items():
        peaks = read.content.setdefault(day.replace(day=1), {})
        with faults_at(table.place(index)):
            hour = _hour(block.cell(index, column), column.heading, first) - shift
            if not 0 <= hour < 24:
                raise TarifnikError(Message("in Moscow time this hour falls on another day"))
            if peaks.get(day, hour) != hour:
                raise TarifnikError(Message("{day} has two peak hours", day=day))
        if day in peaks:
            repeated = Message("it repeats {day}, which is counted once", day=day)
            read.left_out.append(in_sheet(table, located(rows_named([index]), repeated)))
        peaks[day] = hour
    read.used.append(_how_read(block, column, first, shift))


def _how_read(block: _DayRows, column: _PeakColumn, first: int, shift: int) -> Message:
    parts = [column.message]
    if any(map(_NUMBER.fullmatch, block.cells(column))):
        parts.append(Message("hours counted from {first}", first=first))
    parts.append(Message("Moscow time {shift:+}", shift=shift) if shift else Message("Moscow time"))
    return listed(parts)


def _hours_column(block: _DayRows, region: str, ahead: int, left_out: list[Message]) -> _PeakColumn:
    """Each test narrows the columns, unless none of them passes it."""

    def has_hours(column: _PeakColumn) -> bool:
        return 2 * sum(map(_is_hour, block.cells(column))) > len(block.days)

    def counts_no_rows(column: _PeakColumn) -> bool:
        numbers = [int(cell) for cell in block.cells(column) if cell.isdecimal()]
        counter = len(numbers) > 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
        return not counter and numbers != [day.day for day in block.days.values()]

    def is_ours(column: _PeakColumn) -> bool:
        said = regions.region_in(column.heading)
        return bool(said and said.covers(region))

    no_hours = Message("it has no peak hours")
    tests: list[tuple[Callable[[_PeakColumn], object], Message]] = [
        (lambda column: not _NO_PEAK_HEADING.search(column.heading), no_hours),
        (counts_no_rows, no_hours),
        (is_ours, Message("it does not name this region")),
        (has_hours, no_hours),
        (lambda column: _HOURS_HEADING.search(column.heading), no_hours),
        (
            lambda column: clocks_stated(column.heading, ahead) == {0},
            Message("the hours in Moscow time are used"),
        ),
    ]
    columns = block.columns()
    for test, reason in tests:
        passed = list(filter(test, columns)) or columns
        left_out += (located(each.message, reason) for each in columns if each not in passed)
        columns = passed
    if not columns or _NO_PEAK_HEADING.search(columns[0].heading) or not counts_no_rows(columns[0]):
        raise TarifnikError(in_sheet(block.table, Message("no column of peak hours was found")))
    for other in columns[1:]:
        if block.cells(other) != block.cells(columns[0]):
            cause = Message(
                "both {one} and {other} may be the peak hours; keep one",
                one=columns[0],
                other=other,
            )
            raise TarifnikError(in_sheet(block.table, cause))
        left_out.append(located(other.message, Message("it repeats {column}", column=columns[0])))
    return columns[0]


def _is_hour(text: str) -> bool:
    number = _NUMBER.fullmatch(text) or _TIME.fullmatch(text)
    return int(number[1]) <= 24 if number else bool(read_range(text))


def _hour(text: str, heading: str, first: int) -> int:
    """Counted from 0. The file's own numbers begin with `first`."""
    if (span := read_range(text)) and span[1] == 60:
        return span[0] // 60
    time = _TIME.fullmatch(text)
    if time and not (_START.search(heading) or _END.search(heading)):
        raise TarifnikError(
            Message("{text!r} may begin its hour or end it; write it as 9:00-10:00", text=text)
        )
    number = time or _NUMBER.fullmatch(text)
    if not number or not 0 <= int(number[1]) - first < 24:
        raise TarifnikError(
            Message("the hour is not one from {first} to {last}", first=first, last=first + 23)
        )
    return int(number[1]) - first
