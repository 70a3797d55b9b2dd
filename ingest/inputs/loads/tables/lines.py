"""A list's rows, each with its day and time, however many columns give them."""

import re
from collections.abc import Iterator
from datetime import date, timedelta
from typing import NamedTuple

from ingest.inputs.files import located
from ingest.inputs.loads.hourly import figure
from ingest.inputs.loads.tables.blocks import ListBlock
from ingest.inputs.loads.tables.headers import WHEN, ColumnRole
from ingest.inputs.loads.tables.model import DAY_NUMBER, Surroundings, cell, is_total
from ingest.inputs.loads.tables.stamps import DAY, Stamp, When, read_when
from ingest.inputs.loads.titles import months_named
from ingest.inputs.times import day_numbered, read_day, read_month
from schema.errors import RefusedError, TarifnikError
from schema.messages import Message

# Enough rows to see whether a column has times.
_SAMPLE_ROWS = 48
_ONE_DAY = timedelta(days=1)


class ListLine(NamedTuple):
    place: Message
    cells: list[str]
    # None for a row that has figures and no time.
    stamp: Stamp | None


def lines_of(block: ListBlock, around: Surroundings) -> Iterator[ListLine]:
    """Rows with neither a time nor a figure are passed over, but for their date."""
    calendar, width = _Calendar(block, around), len(block.header.roles)
    for index, row in block.rows.items():
        place, sums = around.place(index), is_total(row)
        try:
            stamp = None if sums else calendar.stamp(row)
        except TarifnikError as error:
            raise RefusedError(located(place, error)) from None
        if stamp and any(text and figure(text) is not None for text in row[width:]):
            cause = Message("a cell stands under no heading; is a decimal comma unquoted?")
            raise RefusedError(located(place, cause))
        if stamp or sums or calendar.has_figures(row):
            yield ListLine(place, row, stamp)


class _Calendar:
    """Reads each row's time. A date may stand only at its day's first hour."""

    def __init__(self, block: ListBlock, around: Surroundings) -> None:
        self.header, self.around = block.header, around
        timed = [*self.header.having(ColumnRole.DAY), *self.header.having(ColumnRole.TIME)]
        self.ends = [index for index in timed if self.header.marks_end(index)]
        self.starts = [index for index in timed if index not in self.ends]
        self.valued = self.header.having(ColumnRole.FIGURES)
        self.of_month = self.header.having(ColumnRole.MONTH)[:1]
        self.of_year = self.header.having(ColumnRole.YEAR)[:1]
        sample = list(block.rows.values())[:_SAMPLE_ROWS]
        # In these a bare date is midnight, as a workbook saves it.
        self.clocked = {
            index
            for index in self.header.having(*WHEN)
            if any(
                (when := read_when(cell(row, index))) and when.day and when.minute for row in sample
            )
        }
        self.day: date | None = None
        self.month: date | None = None

    def has_figures(self, row: list[str]) -> bool:
        return any(figure(cell(row, index)) is not None for index in self.valued)

    def stamp(self, row: list[str]) -> Stamp | None:
        (day, start), (last_day, end) = self._when(row, self.starts), self._when(row, self.ends)
        # An interval that begins at 23:00 and ends on a date is of the day before.
        if last_day and start.minute and end.minute == 0:
            last_day -= _ONE_DAY
        self.day = day or last_day or self.day
        time = end if start.minute is None else start
        if time.minute is None:
            return None
        if start.minute is not None and end.minute is not None:
            length = (end.minute + (end.minute % 15 == 14) - start.minute) % DAY
            time = start._replace(length=length if 0 < length <= 60 else None)
        self.day = self.day or self.around.day(self.header.title)
        if not self.day:
            raise RefusedError(Message("it has no date"))
        # The row's date is the one to trust, but its last interval may end on the next.
        if time.day == self.day + _ONE_DAY and not (time.minute or time.length):
            time = When(minute=DAY, zone=time.zone)
        return Stamp(self.day, time)

    def _when(self, row: list[str], columns: list[int]) -> tuple[date | None, When]:
        """The first date in these columns, and the most exact time."""
        found = [when for index in columns if (when := self._in_cell(row, index))]
        times = [when for when in found if when.minute is not None]
        time = min(times, key=lambda each: (not each.length, each.is_number), default=When())
        return next((when.day for when in found if when.day), None), time

    def _in_cell(self, row: list[str], index: int) -> When | None:
        text, is_day = cell(row, index), self.header.roles[index] is ColumnRole.DAY
        if is_day and (bare := DAY_NUMBER.fullmatch(text)):
            return When(day_numbered(self._month(row), int(bare[1])))
        if is_day and (short := re.fullmatch(r"(\d\d)\.(0[1-9]|1[0-2])", text)):
            return When(day_numbered(self._month(row).replace(month=int(short[2])), int(short[1])))
        if when := read_when(text):
            is_midnight = when.minute is None and index in self.clocked
            return when._replace(minute=0) if is_midnight else when
        if text[:1].isdecimal() and self.has_figures(row):
            if is_day:
                read_day(text)  # It may know a truer cause, such as day/month or month/day.
                raise RefusedError(
                    Message("{given!r} is no date; write 2024-07-01 or 01.07.2024", given=text)
                )
            raise RefusedError(Message("{time!r} is no time of day", time=text))
        return None

    def _month(self, row: list[str]) -> date:
        month, year = ("".join(cell(row, i) for i in x) for x in (self.of_month, self.of_year))
        asked = self.around.months
        if month.isdecimal() and len(month) <= 2:
            likely = [each for each in asked if each.month == int(month)] or asked
            self.month = read_month(f"{month}.{year or likely[0].year}")
        elif month:
            self.month = [*months_named(f"{month} {year}", asked), None][0] or read_month(month)
        self.month = self.month or self.around.month(self.header.title)
        return self.month
