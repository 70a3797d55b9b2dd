"""The series of a sheet: every list and grid on it. What is neither is named."""

import re

from ingest.inputs.files import located
from ingest.inputs.loads.hourly import figure
from ingest.inputs.loads.model import LoadFile, Series
from ingest.inputs.loads.tables.grids import read_grids, read_turned_grids
from ingest.inputs.loads.tables.lists import read_lists
from ingest.inputs.loads.tables.model import LoadTable, Surroundings, line_of
from ingest.inputs.loads.tables.series import series_of
from ingest.inputs.loads.tables.stamps import with_slashes_settled
from ingest.inputs.loads.words import Traits, traits_of
from ingest.inputs.rows import InputTable
from schema.messages import Message, listed

NO_LOAD = Message("no load was found in it: neither dates with hours, nor days by hours")
# Outside the tables, fewer figures than a day's are a title's, and a month's are a load's.
_FIGURES_OF_A_DAY, FIGURES_OF_A_MONTH = 24, 24 * 28
_FOOTNOTE = re.compile(r"(?i)\*|примечани|note|время|значения|данные|единиц")


def read_sheet(file: LoadFile, sheet: InputTable, around: Surroundings) -> None:
    """Adds the sheet's series to the file's, and names the rest."""
    rest, tables = list(with_slashes_settled(sheet.rows)), []
    for read in (read_grids, read_turned_grids, read_lists):
        found = [table for table in read(rest, around) if table.columns or table.unread]
        tables += found
        # What one form has taken, the next must not see.
        for table in found:
            for index in range(table.rows.start - table.title_rows, table.rows.stop):
                rest[index] = []
    tables.sort(key=lambda table: table.rows.start)
    for last in tables[-1:]:
        lines = (line_of(row) for row in sheet.rows[last.rows.start :] if sum(map(bool, row)) == 1)
        last.footnotes = list(filter(_FOOTNOTE.match, lines))
    named = [Message("sheet «{sheet}»", sheet=sheet.name)] if sheet.name else []
    for table in tables:
        place = [sheet.place(table.rows.start)] if len(tables) > 1 else named
        number = file.series[-1].table + 1 if file.series else 0
        for series in series_of(table, tables, sheet.name, place):
            series.table, series.hidden = number, sheet.hidden
            file.series.append(series)
        file.left_out += table.left_out
    _name_the_rest(file, sheet._replace(rows=rest), tables, listed(named))


def _name_the_rest(
    file: LoadFile, rest: InputTable, tables: list[LoadTable], whole: Message
) -> None:
    counts = {i: sum(figure(text) is not None for text in row) for i, row in enumerate(rest.rows)}
    figures = sum(counts.values())
    start = tables[-1].rows.stop if tables and figures < _FIGURES_OF_A_DAY else 0
    first = next((index for index, count in counts.items() if count and index >= start), None)
    if tables and first is None:
        return
    where = Message("from {place}", place=rest.place(first or 0)) if tables else whole
    if figures >= FIGURES_OF_A_MONTH:
        title = [line_of(row) for row in rest.rows[:first]]
        traits = Traits(traits_of((), rest.name, title).other)
        file.series.append(Series(where, (rest.name,), traits, hidden=rest.hidden, unread=NO_LOAD))
    elif where:
        file.left_out.append(located(where, NO_LOAD))
