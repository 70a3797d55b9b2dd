"""Where in a sheet the peak hours stand: its rows of days, and the column of their hours."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import zip_longest
from typing import NamedTuple

from ingest.inputs.files import located
from ingest.inputs.market import regions
from ingest.inputs.market.reading import (
    in_sheet,
)
from ingest.inputs.market.titles import ISSUED, clocks_stated
from ingest.inputs.rows import InputTable
from ingest.inputs.times import day_in, read_range
from parsers.words.text import excerpt
from schema.errors import TarifnikError
from schema.messages import Message

HOUR_NUMBER = re.compile(r"([0-9]{1,2})(?:[.,]0+)?")
WHOLE_HOUR = re.compile(r"([0-9]{1,2})(?::00){1,2}")
_DATES_HEADING = re.compile(r"(?i)дата\b|date\b|(?:рабочий )?день$|day$|число$")
_HOURS_HEADING = re.compile(r"(?i)\bчас|врем|интервал|hour|time")
_NO_PEAK_HEADING = re.compile(
    r"(?i)^(?:№|n|#|п/п|№ ?п/?п)$|планов|недел|^(?:день|число|месяц)$|вт\b"
)


class PeakColumn(NamedTuple):
    number: int
    heading: str

    @property
    def message(self) -> Message:
        if self.heading:
            return Message("the column «{name}»", name=excerpt(self.heading, 60))
        return Message("column {number}", number=self.number + 1)


@dataclass
class DayRows:
    """Dated rows under one header."""

    table: InputTable
    # Several where «Час» stands over «местный» and «московский».
    header_rows: list[list[str]]
    # From the «Субъект РФ» line above them.
    region: regions.RegionsSaid | None
    days: dict[int, date] = field(default_factory=dict)

    @property
    def header(self) -> list[str]:
        return [" ".join(each).strip() for each in zip_longest(*self.header_rows, fillvalue="")]

    def cell(self, index: int, column: PeakColumn) -> str:
        return "".join(self.table.rows[index][column.number : column.number + 1])

    def columns(self) -> list[PeakColumn]:
        """Those that have anything but dates."""
        width = max(len(self.table.rows[index]) for index in self.days)
        every = (PeakColumn(n, "".join(self.header[n : n + 1])) for n in range(width))
        return [c for c in every if any(x and not day_in(x) for x in self.cells(c))]

    def cells(self, column: PeakColumn) -> list[str]:
        return [self.cell(index, column) for index in self.days]


def looks_like_peaks(table: InputTable) -> bool:
    """«Дата | Час» and no more, or an hour for each day. A load has 24 rows or columns a day."""
    first = next((list(filter(None, row)) for row in table.rows if any(row)), [])
    if len(first) == 2 and _DATES_HEADING.match(first[0]) and first[1].lower() in ("час", "hour"):
        return True
    rows = [(day, row) for row in table.rows if (day := day_of(row))]
    hours = sum(len(row) < 24 and any(map(_is_hour, row)) for _, row in rows)
    return 2 * hours > len(rows) and 2 * len({day for day, _ in rows}) > len(rows)


def day_of(row: list[str]) -> date | None:
    return next(filter(None, map(day_in, list(filter(None, row))[:3])), None)


def blocks_in(table: InputTable) -> Iterator[DayRows]:
    block = DayRows(table, [], None)
    for index, row in enumerate(table.rows):
        cells = list(filter(None, row))
        day, region = day_of(row), regions.region_line(row)
        # «Отчетный период | 01.03.2025», and a date alone above the table, are no peak days.
        is_title = not any(map(_is_hour, cells)) and not (
            cells and day_in(cells[0]) and (block.header or block.days)
        )
        if cells and ISSUED.match(cells[0].lower()):
            continue
        if day and not is_title:
            block.days[index] = day
        elif region or (len(cells) > 1 and any(map(_DATES_HEADING.match, cells))):
            yield from [block] if block.days else []
            block = DayRows(table, block.header_rows if region else [row], region or block.region)
        elif cells and not day and _has_lost_its_date(cells):
            cause = Message("{text!r} is no date, or may be read in two ways", text=cells[0])
            raise TarifnikError(located(table.place(index), cause))
        elif block.header and not block.days and not any(map(_is_hour, cells)):
            block.header_rows = [*block.header_rows, row]
    yield from [block] if block.days else []


def _has_lost_its_date(cells: list[str]) -> bool:
    """«03/04/25», or «3 мрата | 9». «1 | 2» under a header numbers its columns."""
    if re.fullmatch(r"\d+[./-]\d+[./-]\d+", cells[0]):
        return True
    numbers_columns = cells == [str(number + 1) for number in range(len(cells))]
    return cells[0][0].isdigit() and any(map(_is_hour, cells)) and not numbers_columns


def peak_columns(
    block: DayRows, region: str, ahead: int, left_out: list[Message]
) -> list[PeakColumn]:
    """Each test narrows the columns, unless none of them passes it."""

    def has_hours(column: PeakColumn) -> bool:
        return 2 * sum(map(_is_hour, block.cells(column))) > len(block.days)

    def counts_no_rows(column: PeakColumn) -> bool:
        numbers = [int(cell) for cell in block.cells(column) if cell.isdecimal()]
        counter = len(numbers) > 2 and numbers == list(range(numbers[0], numbers[0] + len(numbers)))
        return not counter and numbers != [day.day for day in block.days.values()]

    def is_ours(column: PeakColumn) -> bool:
        said = regions.region_in(column.heading)
        return bool(said and said.covers(region))

    no_hours = Message("it has no peak hours")
    not_headed = Message("it is not headed as the peak hours")
    tests: list[tuple[Callable[[PeakColumn], object], Message]] = [
        (lambda column: not _NO_PEAK_HEADING.search(column.heading), not_headed),
        (counts_no_rows, Message("it numbers the rows or the days")),
        (is_ours, Message("it does not name this region")),
        (has_hours, no_hours),
        (lambda column: _HOURS_HEADING.search(column.heading), not_headed),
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
    return columns


def _is_hour(text: str) -> bool:
    number = HOUR_NUMBER.fullmatch(text) or WHOLE_HOUR.fullmatch(text)
    return int(number[1]) <= 24 if number else bool(read_range(text))
