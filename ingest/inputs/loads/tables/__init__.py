"""The series of a sheet: every list and grid on it, with what their headings say."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ingest.inputs.files import located
from ingest.inputs.loads.hourly import figure, fill_hours
from ingest.inputs.loads.model import LoadFile, Series
from ingest.inputs.loads.tables.grids import read_grids, read_turned_grids
from ingest.inputs.loads.tables.lists import read_lists
from ingest.inputs.loads.tables.model import (
    LoadColumn,
    LoadTable,
    StatedTotal,
    Surroundings,
    line_of,
)
from ingest.inputs.loads.tables.stamps import with_slashes_settled
from ingest.inputs.loads.tables.totals import check_totals
from ingest.inputs.loads.titles import months_reported, statements_in
from ingest.inputs.loads.words import (
    METER,
    READINGS,
    Other,
    Traits,
    name_in,
    plain,
    serial_in,
    traits_of,
)
from ingest.inputs.rows import InputTable
from schema.messages import Message, listed

NO_LOAD = Message("no load was found in it: neither dates with hours, nor days by hours")
# So many figures outside any table are a load that could not be read, and not a summary.
_FIGURES_OF_A_LOAD = 24 * 28


def read_sheet(file: LoadFile, sheet: InputTable, around: Surroundings) -> None:
    """Adds the sheet's series to the file's, and names the rest."""
    rows, tables = list(with_slashes_settled(sheet.rows)), []
    for read in (read_grids, read_turned_grids, read_lists):
        found = [table for table in read(rows, around) if table.columns or table.unread]
        tables += found
        for table in found:
            # What one form has taken, with its title, the next must not see.
            floor = max((t.rows.stop for t in tables if t.rows.stop <= table.rows.start), default=0)
            rows[floor : table.rows.stop] = [[]] * (table.rows.stop - floor)
    tables.sort(key=lambda table: table.rows.start)
    named = [Message("sheet «{sheet}»", sheet=sheet.name)] if sheet.name else []
    for table in tables:
        place = [sheet.place(table.rows.start)] if len(tables) > 1 else named
        number = 1 + max((each.table for each in file.series), default=0)
        for series in _series(table, tables, sheet.name, place):
            series.table, series.hidden = number, sheet.hidden
            file.series.append(series)
        file.left_out += table.left_out
    rest = [
        index for index, row in enumerate(rows) if any(figure(text) is not None for text in row)
    ]
    if tables and not rest:
        return
    where = Message("from {place}", place=sheet.place(rest[0])) if tables else listed(named)
    if (
        sum(figure(text) is not None for index in rest for text in rows[index])
        >= _FIGURES_OF_A_LOAD
    ):
        title = [line_of(row) for row in rows[: rest[0]]]
        traits = Traits(other=traits_of((), sheet.name, title).other)
        file.series.append(
            Series(where, (sheet.name,), traits, hidden=sheet.hidden, unread=NO_LOAD)
        )
    elif where:
        file.left_out.append(located(where, NO_LOAD))


def _series(
    table: LoadTable, all_tables: list[LoadTable], sheet: str, place: list[Message]
) -> Iterator[Series]:
    # The first table's title is also the sheet's.
    first = all_tables[0]
    own_title = table.title if len(all_tables) > 1 else []
    if table.unread:
        other = traits_of((), sheet, table.title).other
        yield Series(listed(place), (sheet, *own_title), Traits(other), unread=table.unread)
        return
    columns = _with_totals_moved(table.columns)
    alike = Counter(column.heading for column in columns)
    described = [traits_of(column.heading, sheet, table.title) for column in columns]
    names = {traits.name for traits in described if not traits.other}
    for column, traits in zip(columns, described, strict=True):
        heading = " / ".join(reversed(column.heading))
        if column.number and (not heading or alike[column.heading] > 1):
            heading = f"{heading} #{column.number}".strip()
        if not traits.unit and table is not first:
            general = traits_of(column.heading, sheet, first.title)
            traits = replace(
                traits,
                unit=general.unit,
                is_power=general.is_power if traits.is_power is None else traits.is_power,
            )
        traits = _with_meter(traits, table.title, sheet, alone=len(names) == 1)
        stated = statements_in([*column.heading, *table.time_headings], [sheet, *table.title])
        clock = table.clock or stated.clock or statements_in((), first.title).clock
        series = Series(
            listed([*place, _called(column, heading)]),
            (heading, *column.heading, sheet, *own_title, traits.serial),
            traits,
            replace(stated, clock=clock),
        )
        if not traits.other or traits.other.may_be_chosen:
            _read_figures(series, column, table)
        yield series


def _called(column: LoadColumn, heading: str) -> Message:
    if column.number:
        return Message("column «{name}»", name=heading)
    return Message("rows «{name}»", name=heading) if heading else Message("days by hours")


def _with_meter(traits: Traits, title: list[str], sheet: str, alone: bool) -> Traits:
    """A title's meter is that of a column only if no other meter stands beside it."""
    lines = [plain(line) for line in title]
    serial = traits.serial or (serial_in("\n".join([plain(sheet), *lines])) if alone else "")
    about = [name_in(plain(sheet)), *(name_in(line) for line in lines if METER.match(line))]
    outer = [name for name in about if alone and METER.search(name)]
    return replace(traits, serial=serial, name=" ".join(filter(None, [*outer, traits.name])))


def _with_totals_moved(columns: list[LoadColumn]) -> list[LoadColumn]:
    """A column «Итого за сутки», filled once a day, holds the totals of the one before it."""
    kept: list[LoadColumn] = []
    for column in columns:
        heading = plain(" ".join(column.heading))
        filled = [(n, each) for n, each in enumerate(column.intervals, 1) if each.text]
        is_sparse = 12 * len(filled) < len(column.intervals)
        if len(kept) == 1 and is_sparse and re.search("итог|всего|сумм|сут|total", heading):
            kept[0].totals += (StatedTotal(x.place, heading, x.text, n) for n, x in filled)
            kept[0].totals.sort(key=lambda total: total.after)
        else:
            kept.append(column)
    return kept


def _read_figures(series: Series, column: LoadColumn, table: LoadTable) -> None:
    unit = fill_hours(series, column.intervals)
    series.told += column.told
    if column.totals:
        table.left_out += check_totals(series, column, unit)
    # «Почасовые показания» is said of energy too, so a title's word needs the figures' proof.
    energies = [series.hours[hour] for hour in sorted(series.hours)]
    grows = all(a <= b for a, b in pairwise(energies)) and len(set(energies)) > 24
    if grows and any(READINGS.search(plain(line)) for line in table.title):
        series.traits = replace(series.traits, other=Other.READINGS)
    reported = months_reported(table.title)
    dated = Counter(hour.date().replace(day=1) for hour in series.span())
    if reported and dated and not any(dated[month] >= min(24, dated.total()) for month in reported):
        series.unread = Message(
            "its title says {stated:%Y-%m}, but its dates are of {dated:%Y-%m}",
            stated=reported[0],
            dated=dated.most_common(1)[0][0],
        )
