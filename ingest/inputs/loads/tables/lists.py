"""A list of intervals, a row for each: a meter's profile, or a report with a column a meter."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta

from ingest.inputs.loads.hourly import figure, is_blank
from ingest.inputs.loads.model import Interval
from ingest.inputs.loads.tables.blocks import ListBlock, list_blocks
from ingest.inputs.loads.tables.flags import flag_in, marks_of_gaps, other_marks
from ingest.inputs.loads.tables.headers import WHEN, ColumnRole, ListHeader, title_marks_end
from ingest.inputs.loads.tables.lines import ListLine, lines_of
from ingest.inputs.loads.tables.model import (
    LoadColumn,
    LoadTable,
    StatedTotal,
    Surroundings,
    cell,
    is_key,
    line_of,
    no_load_in,
    stray_row,
    total_label,
)
from ingest.inputs.loads.tables.stamps import spans_of
from ingest.inputs.loads.titles import StatedClock
from ingest.inputs.loads.words import is_measured, plain, serial_in
from schema.errors import RefusedError, TarifnikError
from schema.messages import Message
from schema.zones import MOSCOW_FROM_UTC

_FIGURE_IN_LABEL = re.compile(r": ?(\d[\d ]*(?:[.,]\d+)?) ?(?:[кМ]Вт\W*ч)?$")


def read_lists(rows: list[list[str]], around: Surroundings) -> Iterator[LoadTable]:
    for block in list_blocks(rows, around):
        top = block.header.top
        table = LoadTable(block.header.title, range(top, max(block.rows, default=top) + 1))
        table.is_guessed = block.header.is_guessed
        try:
            _fill(table, block, around)
        except TarifnikError as error:
            table.unread = error.message
        yield table


def _fill(table: LoadTable, block: ListBlock, around: Surroundings) -> None:
    lines = list(lines_of(block, around))
    timed = [line for line in lines if line.stamp]
    if not timed:
        return
    header = _with_roles_by_content(block.header, timed)
    table.time_headings = [header.text(index) for index in header.having(*WHEN)]
    table.clock = _clock_of(timed)
    keys = _keys(header, timed)
    table.left_out += [
        no_load_in(header.text(index), index)
        for index in header.having(ColumnRole.ASIDE, ColumnRole.KEY, ColumnRole.METER)
        if index not in keys and (header.text(index) or any(cell(x.cells, index) for x in timed))
    ]
    for key, own in _by_key(lines, keys).items():
        labels = [_label(header, i, text) for i, text in zip(keys, key, strict=True) if text]
        is_timed = any(line.stamp for line in own)
        table.columns += _columns(header, own, labels, around) if is_timed else ()
        table.left_out += [
            stray_row(line.place, line.cells)
            for line in own
            if not line.stamp and (not is_timed or total_label(line.cells) is None)
        ]


def _clock_of(lines: list[ListLine]) -> StatedClock | None:
    zones = {x.stamp.time.zone for x in lines if x.stamp and x.stamp.time.zone is not None}
    if len(zones) > 1:
        raise RefusedError(Message("its times are in several time zones"))
    said = (Message("«{text}»", text=f"UTC{zone:+}") for zone in zones)
    return StatedClock(min(zones) - MOSCOW_FROM_UTC, next(said)) if zones else None


def _with_roles_by_content(header: ListHeader, lines: list[ListLine]) -> ListHeader:
    """A column with no figures is no load, whatever its heading; nor is a count of the rows."""
    # A note beside a few rows may have no heading.
    width = max(len(line.cells) for line in lines)
    roles = dict.fromkeys(range(width), ColumnRole.KEY) | header.roles
    counting = [str(number + 1) for number in range(len(lines))]
    for index in header.having(ColumnRole.FIGURES, ColumnRole.METER):
        texts = [text for line in lines if not is_blank(text := cell(line.cells, index))]
        has_figures = any(figure(text) is not None for text in texts)
        if roles[index] is ColumnRole.METER:
            # «Счётчик» may head the meter's number, which lasts a day at least, or its load.
            if has_figures and len(set(texts)) > max(1, len(lines) // 24):
                roles[index] = ColumnRole.FIGURES
        elif not has_figures and (texts or not header.text(index)):
            roles[index] = ColumnRole.KEY
        elif texts == counting and not is_measured(plain(header.text(index))):
            roles[index] = ColumnRole.ASIDE
    return replace(header, roles=roles)


def _keys(header: ListHeader, lines: list[ListLine]) -> list[int]:
    """The columns that say whose a row is: the meter, the channel, the unit."""
    return [
        index
        for index in header.having(ColumnRole.METER, ColumnRole.KEY)
        if header.roles[index] is ColumnRole.METER
        or is_key([(line.stamp, cell(line.cells, index)) for line in lines])
    ]


def _label(header: ListHeader, index: int, text: str) -> str:
    """A bare number in the column of meters is given a heading that says what it is."""
    if header.roles[index] is not ColumnRole.METER or not text.isdecimal():
        return text
    headed = f"{header.text(index)} {text}"
    return headed if serial_in(plain(headed)) else f"{header.text(index)} № {text}"


def _by_key(lines: list[ListLine], keys: list[int]) -> dict[tuple[str, ...], list[ListLine]]:
    """A meter's name may stand only at its first row. A total that names no meter is of the
    rows above it, if they are one meter's; a total of several is nobody's."""
    groups: dict[tuple[str, ...], list[ListLine]] = defaultdict(list)
    key, above = ("",) * len(keys), set()
    for line in lines:
        own = tuple(cell(line.cells, index) for index in keys)
        if line.stamp:
            key = own = tuple(new or old for new, old in zip(own, key, strict=True))
            above.add(key)
        elif own not in groups and len(above) == 1:
            own = key
        groups[own].append(line)
    return groups


def _columns(
    header: ListHeader, lines: list[ListLine], labels: list[str], around: Surroundings
) -> Iterator[LoadColumn]:
    timed = [line for line in lines if line.stamp]
    spans, how = _spans(header, timed, around)
    told = [how]
    if odd := [x for x in timed if x.stamp and x.stamp.time.day not in (None, x.stamp.day)]:
        told.append(
            Message("{place} has two dates; the date column's is taken", place=odd[0].place)
        )
    valued = header.having(ColumnRole.FIGURES)
    for index in valued:
        column = LoadColumn((*labels, *header.headings[index]), index + 1, told=list(told))
        flags = {i: header.text(i) for i in _flag_columns(header, index)}
        of_gaps = _statuses_of_gaps(header, timed, index)
        for line in lines:
            text, count = cell(line.cells, index), len(column.intervals)
            if line.stamp:
                flag = flag_in(((name, cell(line.cells, i)) for i, name in flags.items()), of_gaps)
                column.intervals.append(Interval(*spans[count], text, line.place, flag))
            elif (label := total_label(line.cells)) is not None:
                text = text or (_only_figure(line.cells) if len(valued) == 1 else "")
                column.totals.append(StatedTotal(line.place, label, text, count))
        column.told += [
            other_marks(name, [cell(line.cells, i) for line in timed])
            for i, name in flags.items()
            if header.roles[i] is ColumnRole.FLAG
        ]
        yield column


def _statuses_of_gaps(
    header: ListHeader, lines: list[ListLine], index: int
) -> set[tuple[str, str]]:
    """Each with its heading, for the column of figures at `index`."""
    found = set()
    for flag in set(_flag_columns(header, index)) & set(header.having(ColumnRole.FLAG)):
        marked = [(cell(line.cells, flag), cell(line.cells, index)) for line in lines]
        found |= {(header.text(flag), mark) for mark in marks_of_gaps(header.text(flag), marked)}
    return found


def _only_figure(row: list[str]) -> str:
    """A total may stand beside its label, or in it: «Итого: 32 364 кВт·ч»."""
    found = [text for text in row if figure(text) is not None]
    found = found or _FIGURE_IN_LABEL.findall(line_of(row))
    return found[0] if len(found) == 1 else ""


def _flag_columns(header: ListHeader, index: int) -> list[int]:
    """Any column of text may flag a row. Where each meter has its own status, it is the nearest."""
    flags, valued = header.having(ColumnRole.FLAG), header.having(ColumnRole.FIGURES)
    if flags and any(flags[0] < other < flags[-1] for other in valued):
        before, after = [i for i in flags if i < index], [i for i in flags if i > index]
        flags = before[-1:] if flags[0] < valued[0] else after[:1]
    return [*flags, *header.having(ColumnRole.KEY)]


def _spans(
    header: ListHeader, lines: list[ListLine], around: Surroundings
) -> tuple[list[tuple[datetime, int]], Message]:
    said = {header.marks_end(index) for index in header.having(*WHEN)} - {None}
    ends = said.pop() if len(said) == 1 else False if said else title_marks_end(header.title)
    # A Меркурий meter's times mark ends, wherever its profile begins.
    headings = plain(" ".join(map(header.text, header.roles)))
    if ends is None and re.search(r"[pр]\+.* период, мин", headings):
        ends = True
    spans, how = spans_of([line.stamp for line in lines if line.stamp], ends, around.origins)
    for index in header.having(ColumnRole.LENGTH)[:1]:
        for number, (line, (start, step)) in enumerate(zip(lines, spans, strict=True)):
            stated = cell(line.cells, index)
            if stated.isdecimal() and (minutes := int(stated[:4])) not in (0, step):
                spans[number] = (start - timedelta(minutes=minutes - step if ends else 0), minutes)
    return spans, how
