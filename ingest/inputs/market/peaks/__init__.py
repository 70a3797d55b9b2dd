"""The operator's peak hours (часы пиковой нагрузки): one for each working day."""

import re
from datetime import date
from pathlib import Path

from ingest.inputs.files import faults_at, located
from ingest.inputs.market import regions
from ingest.inputs.market.peaks.sheets import (
    HOUR_NUMBER,
    WHOLE_HOUR,
    DayRows,
    PeakColumn,
    blocks_in,
    day_of,
    peak_columns,
)
from ingest.inputs.market.peaks.workdays import check_days, too_few
from ingest.inputs.market.reading import (
    MonthsRead,
    WantedMonths,
    in_sheet,
    months_named,
)
from ingest.inputs.market.titles import clocks_stated
from ingest.inputs.rows import InputTable
from ingest.inputs.times import read_range
from schema.errors import TarifnikError
from schema.messages import Message, counted, listed
from schema.zones import hours_ahead

Peaks = dict[date, int]

_FROM_ZERO = re.compile(
    r"(?i)(?<![\d.:])00? ?(?:[-–—…]|\.\.+|до|по|to) ?23\b|(?:нумерац|счет)\w* \D*0\b"
)
_START, _END = re.compile(r"(?i)начал|start"), re.compile(r"(?i)окончан|кон[ец]|\bend")


def months_in(path: Path, tables: list[InputTable], wanted: WantedMonths) -> MonthsRead[Peaks]:
    """Each day's hour, counted from 0 in Moscow time. The report itself counts from 1."""
    read: MonthsRead[Peaks] = MonthsRead()
    for table in tables:
        blocks = list(blocks_in(table))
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


def _keep_wanted(block: DayRows, wanted: WantedMonths, read: MonthsRead[Peaks]) -> None:
    """Drops the rows of other regions and other months."""
    named = [n for n, heading in enumerate(block.header) if regions.REGION_LABEL.fullmatch(heading)]
    for index, day in list(block.days.items()):
        cell = block.cell(index, PeakColumn(named[0], "")) if named else ""
        block.region = regions.region_cell(cell) or block.region
        if block.region and wanted.region and not block.region.covers(wanted.region):
            read.left_out.append(Message("the rows for {said}", said=block.region))
        elif day.replace(day=1) not in wanted.months:
            read.others.add(day.replace(day=1))
        else:
            continue
        del block.days[index]


def _read_block(block: DayRows, region: str, read: MonthsRead[Peaks]) -> None:
    table, ahead = block.table, hours_ahead(region, min(block.days.values()))
    column, *others = peak_columns(block, region, ahead, read.left_out)
    hours, how = _hours_in(block, column, ahead)
    for other in others:
        if _hours_in(block, other, ahead)[0] != hours:
            cause = Message(
                "both {one} and {other} may be the peak hours; keep one", one=column, other=other
            )
            raise TarifnikError(in_sheet(table, cause))
        read.left_out.append(located(other.message, Message("it repeats {column}", column=column)))
    for (index, day), hour in zip(block.days.items(), hours, strict=True):
        peaks = read.content.setdefault(day.replace(day=1), {})
        if peaks.get(day, hour) != hour:
            cause = Message("{day} has two peak hours", day=day)
            raise TarifnikError(located(table.place(index), cause))
        if day in peaks:
            repeated = Message("it repeats {day}, which is counted once", day=day)
            read.left_out.append(located(table.place(index), repeated))
        peaks[day] = hour
    read.used.append(how)


def _hours_in(block: DayRows, column: PeakColumn, ahead: int) -> tuple[list[int], Message]:
    """Each row's hour in Moscow, and how it was read. A heading counts before a title or a note."""
    others = (row for row in block.table.rows if not day_of(row) and row not in block.header_rows)
    notes = " ".join(cell for row in others for cell in row)
    shift, *more = clocks_stated(column.heading, ahead) or clocks_stated(notes, ahead) or {0}
    if more:
        cause = Message("it names two clocks; say in the hours' heading which they keep")
        raise TarifnikError(in_sheet(block.table, cause))
    from_zero = _FROM_ZERO.search(f"{column.heading} {notes}") or _START.search(column.heading)
    first, hours = 0 if from_zero else 1, []
    for index in block.days:
        with faults_at(block.table.place(index)):
            hours.append(_hour(block.cell(index, column), column.heading, first) - shift)
            if not 0 <= hours[-1] < 24:
                raise TarifnikError(Message("in Moscow time this hour falls on another day"))
    how = [column.message]
    if any(map(HOUR_NUMBER.fullmatch, block.cells(column))):
        how.append(Message("hours counted from {first}", first=first))
    how.append(Message("Moscow time {shift:+}", shift=shift) if shift else Message("Moscow time"))
    return hours, listed(how)


def _hour(text: str, heading: str, first: int) -> int:
    """Counted from 0. The file's own numbers begin with `first`."""
    if (span := read_range(text)) and span[1] == 60:
        return span[0] // 60
    time = WHOLE_HOUR.fullmatch(text)
    if time and not (_START.search(heading) or _END.search(heading)):
        raise TarifnikError(
            Message("{text!r} may begin its hour or end it; write it as 9:00-10:00", text=text)
        )
    number = time or HOUR_NUMBER.fullmatch(text)
    if not number or not 0 <= int(number[1]) - first < 24:
        raise TarifnikError(
            Message("the hour is not one from {first} to {last}", first=first, last=first + 23)
        )
    return int(number[1]) - first
