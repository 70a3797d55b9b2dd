"""A table's columns as series: their figures, with what the words around them say."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ingest.inputs.loads.hourly import fill_hours
from ingest.inputs.loads.model import Series
from ingest.inputs.loads.tables.model import LoadColumn, LoadTable, StatedTotal
from ingest.inputs.loads.tables.totals import check_totals, totals_in_title
from ingest.inputs.loads.titles import months_reported, statements_in
from ingest.inputs.loads.words import METER, Traits, name_in, plain, serial_in, traits_of
from schema.messages import Message, listed

# No load rises through so many different figures with never a fall.
_LONGEST_RISE = 72


def series_of(
    table: LoadTable, tables: list[LoadTable], sheet: str, place: list[Message]
) -> Iterator[Series]:
    """`tables` are all the sheet's: the first one's title and the last one's notes are general."""
    general = [*tables[0].title, *tables[-1].footnotes]
    labels = (sheet, *table.title) if len(tables) > 1 else (sheet,)
    if table.unread:
        other = traits_of((), sheet, table.title).other
        yield Series(listed(place), labels, Traits(other), unread=table.unread)
        return
    columns = _with_totals_moved(table)
    alike = Counter(column.heading for column in columns)
    described = [traits_of(column.heading, sheet, table.title) for column in columns]
    is_one_meter = len({traits.name for traits in described if not traits.other}) == 1
    for column, traits in zip(columns, described, strict=True):
        heading = " / ".join(reversed(column.heading))
        if column.number and (not heading or alike[column.heading] > 1):
            heading = f"{heading} #{column.number}".strip()
        if not traits.unit and (wider := traits_of(column.heading, sheet, general)).unit:
            traits = replace(traits, unit=wider.unit, is_power=wider.is_power)
        # «Значение», with «Значения даны в квар·ч» under the table.
        if not (traits.other or traits.is_measured or traits.unit):
            traits = replace(traits, other=traits_of((), "", tables[-1].footnotes).other)
        if is_one_meter:
            traits = _with_titles_meter(traits, table.title, sheet)
        own = [*column.heading, *table.time_headings]
        stated = statements_in(own, [sheet, *table.title, *table.footnotes])
        clock = table.clock or stated.clock or statements_in((), general).clock
        series = Series(
            listed([*place, _called(column, heading)]),
            (heading, *column.heading, *labels, traits.serial),
            replace(traits, is_doubtful=table.is_guessed and not traits.is_measured),
            replace(stated, clock=clock),
        )
        if not traits.other or traits.other.may_be_chosen:
            _read_figures(series, column, table)
        yield series


def _called(column: LoadColumn, heading: str) -> Message:
    if column.number:
        return Message("column «{name}»", name=heading)
    return Message("rows «{name}»", name=heading) if heading else Message("days by hours")


def _with_titles_meter(traits: Traits, title: list[str], sheet: str) -> Traits:
    lines = [plain(line) for line in title]
    serial = traits.serial or serial_in("\n".join([plain(sheet), *lines]))
    about = [name_in(plain(sheet)), *(name_in(line) for line in lines if METER.match(line))]
    names = [*filter(METER.search, about), traits.name]
    return replace(traits, serial=serial, name=" ".join(filter(None, names)))


def _with_totals_moved(table: LoadTable) -> list[LoadColumn]:
    """A lone column's totals may be in the title, or once a day in a column «Итого за сутки»."""
    kept: list[LoadColumn] = []
    for column in table.columns:
        heading = plain(" ".join(column.heading))
        filled = [(n, each) for n, each in enumerate(column.intervals, 1) if each.text]
        is_sparse = 12 * len(filled) < len(column.intervals)
        if len(kept) == 1 and is_sparse and re.search("итог|всего|сумм|сут|total", heading):
            kept[0].totals += (StatedTotal(x.place, heading, x.text, n) for n, x in filled)
            kept[0].totals.sort(key=lambda total: total.after)
        else:
            kept.append(column)
    if len(kept) == 1:
        kept[0].totals += totals_in_title(table.title, len(kept[0].intervals))
    return kept


def _read_figures(series: Series, column: LoadColumn, table: LoadTable) -> None:
    unit = fill_hours(series, column.intervals)
    series.told += column.told
    if column.totals:
        table.left_out += check_totals(series, column, unit)
    rises = [b - a for a, b in pairwise(series.hours[hour] for hour in sorted(series.hours))]
    if sum(map(bool, rises)) > _LONGEST_RISE and min(rises) >= 0 and len(set(rises)) > 1:
        series.left_out = Message("its figures only grow, as a meter's running readings do")
    reported = months_reported(table.title)
    dated = Counter(hour.date().replace(day=1) for hour in series.span())
    if reported and dated and not any(dated[month] >= min(24, dated.total()) for month in reported):
        series.unread = Message(
            "its title says {stated:%Y-%m}, but its dates are of {dated:%Y-%m}",
            stated=reported[0],
            dated=dated.most_common(1)[0][0],
        )
