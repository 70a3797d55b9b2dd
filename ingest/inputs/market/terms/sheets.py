"""One sheet of the market's terms: a column for each term, or a row for each."""

import logging
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from itertools import takewhile, zip_longest
from typing import NamedTuple

from ingest.inputs import spellings
from ingest.inputs.files import faults_at, located
from ingest.inputs.market import regions
from ingest.inputs.market.names import term_named, unit_in, zone_named
from ingest.inputs.market.ranges import amount_in_range, decimal_mark
from ingest.inputs.market.reading import MonthsRead, WantedMonths, in_sheet, rows_named
from ingest.inputs.market.terms.columns import OTHER, columns_of, is_header
from ingest.inputs.market.titles import (
    month_titled,
    require_moscow_time,
    require_no_other_time,
    require_no_vat,
)
from ingest.inputs.rows import InputTable
from ingest.inputs.times import CLOCK, days_of, read_day, read_month, read_range
from parsers.words.text import excerpt
from schema.components import SPECS, Component
from schema.errors import UsageError
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")
# «Пиковая зона» is a zone, and a longer label that begins so is a sentence.
_LONGEST_ZONE = 30
OPERATORS_TITLE = re.compile(r"(?i)составляющие предельных уровней")
_TOTAL_OR_NOTE = re.compile(r"(?i)итого|всего|total|\*")
_UNDATED = Message("it names no month, so that was not checked")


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


class TermsSheet:
    """It tells `read` of its other months, and of what it leaves out."""

    def __init__(
        self, table: InputTable, name: str, wanted: WantedMonths, read: MonthsRead[TermsFile]
    ) -> None:
        self.table, self.wanted, self.read = table, wanted, read
        rows = [(index, row) for index, row in enumerate(table.rows) if any(row)]
        start = next((i for i, (_, row) in enumerate(rows) if is_header(row)), None)
        if start is None:
            start = len(list(takewhile(_is_title, (row for _, row in rows))))
            rows.insert(start, (0, ["component", "value", "unit"]))
        self.above, (index, self.header), self.body = rows[:start], rows[start], rows[start + 1 :]
        self.is_complete = any(OPERATORS_TITLE.match(c) for _, row in self.above for c in row)
        self.title = " ".join(cell for _, row in self.above for cell in row if cell)
        self.titled = month_titled(self.title) or month_titled(name.replace("_", " "))
        self.marks = {decimal_mark(cell) for _, row in rows for cell in row}
        with faults_at(table.place(index)):
            self.columns = columns_of(self.header, [row for _, row in self.body])
        # Each column's unit. Under "" stands the title's: «Цены на июль, руб/кВт·ч».
        self.units = {c: unit_in(h) for c, h in zip(self.columns, self.header, strict=True)}
        self.units[""] = "" if self.is_complete else unit_in(self.title)
        _log.info("the columns %s are %s, with the units %s", self.header, self.columns, self.units)

    def terms(self, only_day: date | None) -> dict[date, TermsFile]:
        """For the wanted months that the sheet has."""
        is_dated = {"month", "date"} & {*self.columns} and not self.is_complete
        if not is_dated and self.titled and self.titled not in self.wanted.months:
            self.read.others.add(self.titled)
            self.read.lack = Message(
                "it is for {month:%Y-%m}, and not for {wanted:%Y-%m}",
                month=self.titled,
                wanted=self.wanted.months[0],
            )
            return {}
        found = {month: TermsFile(is_complete=self.is_complete) for month in self.wanted.months}
        if self.is_complete:
            self._read_above(found[self._only_month()])
        for index, cells in self._rows():
            with faults_at(self.table.place(index)):
                month, day = self._time_of(cells)
                if month not in found:
                    self.read.others.add(month)
                elif not (day and only_day) or day == only_day:
                    self._add_row(found[month], cells, day)
        found = {month: each for month, each in found.items() if each.given}
        unknown = list(self._unknown_columns())
        for month, each in found.items():
            self._check_remarks(each, month)
            each.notes += unknown
            self.read.left_out += unknown
        return found

    def _only_month(self) -> date:
        """The month of a value that has none in its own row."""
        if self.titled:
            return self.titled
        if self.wanted.months[1:]:
            raise UsageError(
                Message("it names no month, so it cannot serve a range; add a column «month»")
            )
        require_no_other_time(self.title, self.wanted.months[0])
        if _UNDATED not in self.read.used:
            self.read.used.append(_UNDATED)
        return self.wanted.months[0]

    def _rows(self) -> Iterator[tuple[int, dict[str, str]]]:
        """Each row of this region's values, by its columns."""
        skipped, region = [], None
        for index, row in self.body:
            if _TOTAL_OR_NOTE.match(next(filter(None, row))):
                skipped.append(index)
            elif row != self.header:
                with faults_at(self.table.place(index)):
                    cells = _by_column(row, self.columns)
                region = regions.region_cell(cells.get("region", "")) or region
                if region and self.wanted.region and not region.covers(self.wanted.region):
                    self.read.left_out.append(Message("the rows for {said}", said=region))
                else:
                    yield index, cells
        self._leave_out(skipped, Message("a total or a note"))

    def _leave_out(self, rows: list[int], reason: Message) -> None:
        if rows:
            self.read.left_out.append(in_sheet(self.table, located(rows_named(rows), reason)))

    def _unknown_columns(self) -> Iterator[Message]:
        for index, name in enumerate(self.columns):
            if name.startswith(OTHER) and any(any(r[index : index + 1]) for _, r in self.body):
                yield Message(
                    "the column «{name}» is not known, and is not used",
                    name=excerpt(self.header[index]),
                )

    def _check_remarks(self, found: TermsFile, month: date) -> None:
        """What the title, the header and the notes under the table say of VAT and the clock."""
        notes = (row for _, row in self.body if next(filter(None, row)).startswith("*"))
        remarks = " ".join([self.title, *self.header, *(cell for row in notes for cell in row)])
        require_no_vat(remarks)
        if any(slot.hour is not None for each in found.given.values() for slot in each):
            require_moscow_time(remarks, self.wanted.region, month)

    def _read_above(self, found: TermsFile) -> None:
        """The operator's labelled rows above its hours. Zones stand under a heading."""
        heading, unused = "", []
        for index, row in self.above:
            label, *values = filter(None, row)
            heading = heading if values else label
            zone = zone_named(label) and len(label) < _LONGEST_ZONE
            term = term_named(heading if zone else label) if values else None
            if (
                term
                and "h" not in SPECS[term].index
                and (term is Component.WHOLESALE_ZONAL) == bool(zone)
                and not re.match("(?i)объ[её]м", label)
            ):
                slot = Slot(zone=label.split()[0].lower() if zone else None)
                with faults_at(self.table.place(index)):
                    self._add(found, term, slot, values[0], unit_in(label))
            elif values and re.fullmatch(r"[-\d ,.]+", values[0]):
                unused.append(index)
        self._leave_out(unused, Message("the figures there are no terms of a rate"))

    def _time_of(self, cells: dict[str, str]) -> tuple[date, date | None]:
        """The month that a row is for, and its day if it has one."""
        month, dated = cells.get("month", ""), CLOCK.sub("", cells.get("date", ""))
        if cells.keys() & {"month", "date"} and not (month or dated):
            raise UsageError(Message("the month or date is empty"))
        year = re.match(r"20\d\d\b", cells.get("year", ""))
        if "year" in cells and not year:
            raise UsageError(Message("{text!r} is no year", text=cells["year"]))
        if month and year:
            month += f"{'.' if month.isdigit() else ' '}{year[0]}"
        first = read_month(month) if month else None
        number, named = re.fullmatch(r"([0-9]{1,2})(?:[.,]0+)?", dated), first or self.titled
        if number and named and 0 < int(number[1]) <= len(days_of(named)):
            return named, named.replace(day=int(number[1]))
        if dated:
            day = read_day(dated)
            if first and first != day.replace(day=1):
                raise UsageError(Message("{day} is not in {month:%Y-%m}", day=day, month=first))
            return day.replace(day=1), day
        first = first or self._only_month()
        return first.replace(year=int(year[0])) if year else first, None

    def _add_row(self, found: TermsFile, cells: dict[str, str], day: date | None) -> None:
        clock = CLOCK.search(cells.get("date", ""))
        hour = cells.get("hour", clock[1] if clock else "")
        slot = Slot(cells.get("zone", "").lower() or None, _hour(hour) if hour else None, day)
        values = [(Component(n), cell, self.units[n]) for n, cell in cells.items() if n in SPECS]
        if label := cells.get("component") or cells.get("value"):
            term = term_named(label)
            if term is None:
                raise spellings.unknown(Component, Message("{text!r} is no component", text=label))
            unit = unit_in(label) or self.units.get("value", "")
            values.append((term, cells.get("value", ""), unit))
        for term, cell, unit in values:
            if cell:  # An empty cell is an absent value, never zero.
                general = self.units[""] if SPECS[term].unit == "RUB/MWh" else ""
                self._add(found, term, slot, cell, unit or cells.get("unit") or general)

    def _add(self, found: TermsFile, term: Component, slot: Slot, cell: str, unit: str) -> None:
        amount, note = amount_in_range(cell, term, unit, self.marks)
        # A term's first such note stands for its other hours.
        if note and not any(each.arguments.get("term") == term for each in found.notes):
            found.notes.append(note)
        found.add(term, slot, amount)


def _is_title(row: list[str]) -> bool:
    """«Месяц | 03.2025», above rows of terms that have no header."""
    names = regions.region_line(row) or month_titled(" ".join(row))
    return bool(names) and not any(map(term_named, filter(None, row)))


def _by_column(row: list[str], columns: list[str]) -> dict[str, str]:
    if any(cell and not name for cell, name in zip_longest(row, columns)):
        raise UsageError(Message("a cell stands under no heading; is a decimal comma unquoted?"))
    return dict(zip(columns, [*row, *[""] * len(columns)], strict=False))


def _hour(text: str) -> int:
    if (span := read_range(text)) and span[1] == 60:
        return span[0] // 60
    match = re.fullmatch(r"([0-9]{1,2})(?:(?::00){1,2}|[.,]0+)?", text)
    if not match or int(match[1]) > 24:
        raise UsageError(Message("{text!r} is no hour", text=text))
    return int(match[1])
