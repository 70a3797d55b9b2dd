"""A grid of days by hours, whichever of the two runs across."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from functools import cached_property
from itertools import dropwhile, pairwise, zip_longest

from ingest.inputs.files import faults_at
from ingest.inputs.loads.hourly import figure
from ingest.inputs.loads.model import Interval
from ingest.inputs.loads.tables.flags import flag_in
from ingest.inputs.loads.tables.headers import is_numbering
from ingest.inputs.loads.tables.model import (
    DAY_NUMBER,
    LoadColumn,
    LoadTable,
    StatedTotal,
    Surroundings,
    cell,
    is_key,
    is_total,
    line_of,
    names_a_series,
    no_load_in,
    stray_row,
    total_label,
)
from ingest.inputs.loads.tables.stamps import DAY, read_time, read_when
from ingest.inputs.loads.words import TOTAL, plain, traits_of, words
from ingest.inputs.times import at, day_numbered, days_of, hour_columns
from schema.errors import RefusedError, TarifnikError
from schema.messages import Message

# Each column's first minute and its length.
Hours = dict[int, tuple[int, int]]
_DAYS_TOTAL = words("сутки|суточн*|за день|daily")
_SHORTEST_MONTH = 28


def hours_across(row: list[str]) -> Hours:
    """A day's intervals in order. Labels may be mixed: «2-3 | 4 | 5:00 | 06:00 | 6-7»."""
    if len(row) < 24 or (is_numbering(row) and sum(map(bool, row)) not in (24, 48)):
        return {}
    for step in (15, 30, 60):
        count = DAY // step
        for first in range(min(len(row) - count + 1, 12)):
            labels = row[first : first + count]
            for shift in (0, 1):
                if all(_labels(text, n, step, shift) for n, text in enumerate(labels)):
                    if _is_days_row(row, first, count):
                        return {}
                    return {first + n: (n * step, step) for n in range(count)}
    return hour_columns(row) if sum("-" in text or "–" in text for text in row) >= 24 else {}


def _labels(text: str, position: int, step: int, shift: int) -> bool:
    """`shift` is 1 where a bare label is its interval's end, or counts from one."""
    if not (time := read_time(text)):
        # Excel takes «1-2» for the first of February.
        day = step == 60 and (when := read_when(text)) and when.day
        return bool(day and {day.day, day.month} == {position, position + 1})
    if time.length:
        return (time.minute, time.length) == (position * step, step)
    if time.is_number:
        return time.minute == 60 * (position + shift)
    return (time.minute or 0) % DAY == (position + shift) * step % DAY


def _is_days_row(row: list[str], first: int, count: int) -> bool:
    """The days 1 to 31 begin as the hours do, and a day's load may happen to be 0, 1, 2…"""
    if cell(row, first + count) == str(count + 1):
        return True
    bare = all(text.isdecimal() for text in row[first : first + count])
    return bare and any(map(read_when, row[:first]))


def read_grids(rows: list[list[str]], around: Surroundings) -> Iterator[LoadTable]:
    headers = {index: hours for index, row in enumerate(rows) if (hours := hours_across(row))}
    floor = 0
    for top, end in pairwise([*headers, len(rows)]):
        hours = headers[top]
        filled = [i for i in range(top + 1, end) if _has_figures(rows[i], hours)]
        if not filled:
            continue
        last = max(i for i in range(filled[-1], end) if i == filled[-1] or is_total(rows[i]))
        above = _title_above(rows[floor:top])
        title = [line_of(row) for row in (*above, rows[top][: min(hours)]) if any(row)]
        for section, body in _sections(rows, range(top + 1, last + 1), hours):
            # The first section has the header, and the rows above it.
            table = LoadTable([*title, *section], body)
            if body.start == top + 1:
                table.rows, table.title_rows = range(top, body.stop), len(above)
            try:
                _Grid(
                    table,
                    rows[max(top - 1, 0) : top + 1],
                    {i: rows[i] for i in body},
                    hours,
                    around,
                ).fill()
            except TarifnikError as error:
                table.unread = error.message
            yield table
        floor = last + 1


def _title_above(rows: list[list[str]]) -> list[list[str]]:
    """The last of these rows, back to any list that stands above."""
    timed = [sum(bool(read_when(x)) or figure(x) is not None for x in row) > 1 for row in rows]
    ends = [i + 1 for i in range(2, len(rows)) if all(timed[i - 2 : i + 1])]
    return list(dropwhile(is_total, rows[max(ends) :])) if ends else rows


def _sections(
    rows: list[list[str]], body: range, hours: Hours
) -> Iterator[tuple[list[str], range]]:
    """Under one header, a line such as «Реактивная» may head the days that follow it."""
    start, lines, has_days = body.start, list[str](), False
    for index in body:
        row, line = rows[index], line_of(rows[index])
        if _has_figures(row, hours):
            has_days = True
        elif (
            line and not any(map(read_when, row)) and not is_total(row) and len({*row} - {""}) == 1
        ):
            if not has_days:
                lines.append(line)
            elif names_a_series([line]):
                yield lines, range(start, index)
                start, lines, has_days = index, [line], False
    yield lines, range(start, body.stop)


def _has_figures(row: list[str], hours: Hours) -> bool:
    return 2 * sum(figure(cell(row, index)) is not None for index in hours) > len(hours)


class _Grid:
    def __init__(
        self,
        table: LoadTable,
        header: list[list[str]],
        rows: dict[int, list[str]],
        hours: Hours,
        around: Surroundings,
    ) -> None:
        self.table, self.rows, self.hours, self.around = table, rows, hours, around
        self.has_more_hours = bool(hours_across(header[-1][max(hours) + 1 :]))
        # The row above is a part of the header if it is no mere line of text.
        header = [row for row in header if sum(map(bool, row)) > 1]
        self.beside = {
            index: line_of([cell(row, index) for row in header])
            for index in range(max(map(len, self.rows.values())))
            if index not in hours
        }
        self.summing = [index for index in self.beside if self._sums_days(index)]
        self.labelling = [i for i in self.beside if i < min(hours) and i not in self.summing]

    def _sums_days(self, index: int) -> bool:
        """«Сутки» heads the dates on the left, and the days' totals on the right."""
        name = plain(self.beside[index])
        said = TOTAL.search(name) or (index > max(self.hours) and _DAYS_TOTAL.search(name))
        return bool(said) and not traits_of([name]).other

    def fill(self) -> None:
        if self.has_more_hours:
            raise RefusedError(Message("it has two grids side by side; put one under the other"))
        days = self._days()
        dating = next((i for i in reversed(self.labelling) if self._has_days(i, days)), None)
        keys = [
            index
            for index in self.labelling
            if index != dating
            and is_key([(day, cell(self.rows[i], index)) for i, day in days.items()])
        ]
        columns: dict[tuple[str, ...], LoadColumn] = {}
        key = ("",) * len(keys)
        for index, row in self.rows.items():
            place = self.around.place(index)
            if index in days:
                key = tuple(cell(row, i) or old for i, old in zip(keys, key, strict=True))
                column = columns.setdefault(key, LoadColumn(tuple(filter(None, key))))
                self._add_day(column, days[index], row, place)
            elif any(map(figure, row)) and not is_numbering(row):
                if len(columns) == 1 and (label := total_label(row)) is not None:
                    self._add_totals(columns[key], label, row, place)
                else:
                    self.table.left_out.append(stray_row(place, row))
        self.table.columns = list(columns.values())
        self.table.time_headings = [self.beside[index] for index in self.labelling]
        self.table.left_out += [
            no_load_in(name, index)
            for index, name in self.beside.items()
            if index not in (dating, *keys, *self.summing)
            and any(cell(self.rows[row], index) for row in days)
        ]

    def _has_days(self, index: int, days: dict[int, date]) -> bool:
        row, day = next(iter(days.items()), (None, None))
        text = cell(self.rows[row], index) if row is not None else ""
        when = read_when(text)
        return bool(when and day and (when.day == day or when.minute == 60 * day.day))

    def _add_day(self, column: LoadColumn, day: date, row: list[str], place: Message) -> None:
        flag = flag_in((name, cell(row, index)) for index, name in self.beside.items())
        column.intervals += (
            Interval(at(day, minute=minute), length, cell(row, index), place, flag)
            for index, (minute, length) in self.hours.items()
        )
        column.totals += (
            StatedTotal(place, self.beside[i], cell(row, i), len(column.intervals), of_day=True)
            for i in self.summing
        )

    def _add_totals(self, column: LoadColumn, label: str, row: list[str], place: Message) -> None:
        total = StatedTotal(place, label, "", len(column.intervals))
        figures = [text for text in row if figure(text) is not None]
        if len(figures) == 1:
            column.totals.append(total._replace(text=figures[0]))
            return
        for index, (minute, _) in self.hours.items():
            column.totals.append(total._replace(text=cell(row, index), minute=minute))
        column.totals += (total._replace(text=cell(row, index)) for index in self.summing)

    def _days(self) -> dict[int, date]:
        """The day of each row that has one."""
        days: dict[int, date] = {}
        for index, row in self.rows.items():
            labels = [cell(row, i) for i in self.labelling]
            if is_total(labels) or (is_numbering(row) and not days):
                continue
            dated = [when.day for when in map(read_when, labels) if when and when.day]
            numbers = [int(match[1]) for match in map(DAY_NUMBER.fullmatch, labels) if match]
            if dated:
                days[index] = dated[0]
            elif numbers:
                # A form has 31 rows, whatever the month.
                is_spare = numbers[-1] > len(days_of(self._month))
                if not is_spare or any(figure(cell(row, i)) for i in self.hours):
                    with faults_at(self.around.place(index)):
                        days[index] = day_numbered(self._month, numbers[-1])
            elif (
                index - 1 in days
                and any(labels)
                and not labels[0]
                and _has_figures(row, self.hours)
            ):
                # «Факт» under «01.03.2025 | План», where the date is merged over both.
                days[index] = days[index - 1]
        if not days and (day := self.around.day(self.table.title)):
            # One day, with a row for each meter.
            filled = (i for i, row in self.rows.items() if _has_figures(row, self.hours))
            return {index: day for index in filled if not is_total(self.rows[index])}
        return days

    @cached_property
    def _month(self) -> date:
        return self.around.month(self.table.title)


def read_turned_grids(rows: list[list[str]], around: Surroundings) -> Iterator[LoadTable]:
    """Hours run down and days across."""
    tops = [index for index, row in enumerate(rows) if _has_days_across(row)]
    floor = 0
    for top, end in pairwise([*tops, len(rows)]):
        filled = (i for i in range(top, end) if sum(figure(x) is not None for x in rows[i]) > 2)
        stop = max(filled, default=top) + 1
        above = _title_above(rows[floor:top])
        turned = [list(each) for each in zip_longest(*rows[top:stop], fillvalue="")]

        def place(index: int, top: int = top, titles: int = len(above)) -> Message:
            column = index - titles + 1
            return Message("{row}, column {column}", row=around.place(top), column=column)

        titled = [*([line_of(row)] for row in above), *turned]
        for table in read_grids(titled, replace(around, place=place)):
            floor = stop
            yield replace(table, rows=range(top, stop), title_rows=len(above))


def _has_days_across(row: list[str]) -> bool:
    if len(row) < _SHORTEST_MONTH:
        return False
    numbers = [int(match[1]) for match in map(DAY_NUMBER.fullmatch, row) if match]
    if numbers[:_SHORTEST_MONTH] == list(range(1, _SHORTEST_MONTH + 1)) and len(numbers) <= 31:
        return True
    dates = (
        when.day
        for text in row
        if len(text) > 7 and figure(text) is None and (when := read_when(text))
    )
    return len(set(dates)) >= _SHORTEST_MONTH
