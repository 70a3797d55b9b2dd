"""A final-price table's rows of figures, each with the columns that it stands under."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from parsers.layout import SUB, Cell, printed
from parsers.tables.facts.values import described, is_of_usual_size, unmatched, with_figure
from parsers.tables.grid.header import Header, ValueColumns, with_headers
from parsers.tables.grid.lines import FigureRow, Line
from parsers.tables.grid.placing import place
from parsers.tables.labels.meaning import Axis, Meaning
from parsers.tables.labels.reading import read_labels
from parsers.words.numbers import find_unit
from schema.codes import ValueStatus
from schema.components import SPECS
from schema.periods import Period
from schema.records import Seat, Value

# The rest of a row's subject is told by its symbol and its description.
_AXES = (Axis.YEAR, Axis.PERIOD, Axis.VOLTAGE, Axis.UNIT)
_SYMBOL_OR_FIGURE = re.compile(rf"{SUB}|\d,\d\d\b(?![.,]\d)")
_MAY_NAME_PERIOD = re.compile(r"20\d\d|\d\.\d\d\.\d|угоди|п/г|\ufffd", re.IGNORECASE)


@dataclass(frozen=True)
class PriceRow:
    line: Line
    figures: FigureRow
    # None under a header that is lost or damaged: a table that has lost it has lost its periods.
    grid: ValueColumns | None
    # What holds for all its columns.
    meaning: Meaning
    whole: Period

    def values(self, subject: Value) -> list[Value]:
        """One for each column that is ours. `subject` says what the row is about."""

        def fits(column: Meaning, cell: Cell) -> bool:
            return is_of_usual_size(subject.component, column.under(self.meaning), cell)

        by_voltage = SPECS[subject.component].by_voltage
        placed = self.grid and place(self.line, self.grid, fits, by_voltage=by_voltage)
        if not placed:
            columns = self.grid and len(self.grid.columns)
            return unmatched(self.figures, self._for_each_column(subject), columns or None)
        number = ".".join(self.line.number)
        read = (
            with_figure(self._under(column, subject, Seat(number, slot, len(placed))), cell)
            for slot, (column, cell) in enumerate(placed)
            if not column.foreign
        )
        return list(filter(None, read))

    def blank_values(self, subject: Value) -> list[Value]:
        """For a row that has a unit and leaves every cell empty."""
        if not (self.figures.unit and self.grid):
            return []
        blank = subject.but(status=ValueStatus.BLANK, place=self.figures.unit.place)
        return list({value.key: value for value in self._for_each_column(blank)}.values())

    def _for_each_column(self, subject: Value) -> list[Value]:
        columns = self.grid.columns if self.grid else (Meaning(),)
        return [self._under(column, subject) for column in columns if not column.foreign]

    def _under(self, column: Meaning, subject: Value, seat: Seat | None = None) -> Value:
        unitless = replace(column, unit=None) if column.unit else column
        return described(subject, unitless.under(self.meaning), self.whole, seat)


def rows_and_text(lines: list[Line], whole: Period) -> Iterator[Header | PriceRow | Line]:
    grid: ValueColumns | None = None
    said_above, said_in_body = Meaning(), Meaning()
    for item in with_headers(lines, _AXES):
        if isinstance(item, Header):
            grid = item.grids[0] if len(item.grids) == 1 else None
            said_above = item.shared.under(said_above) if item.continues else item.shared
            # A header repeated on a new page does not end the period named in the body.
            said_in_body = Meaning() if item.shared.period else said_in_body
            yield item
        elif not item.has_figures and (period := _period_of(item)):
            said_in_body = period.under(said_in_body)
        elif item.figures:
            above = said_in_body.under(said_above)
            yield PriceRow(item, item.figures, grid, _own(item.figures).under(above), whole)
        else:
            yield item


def _period_of(line: Line) -> Meaning:
    """What a line says in cells that name a period, and nothing else."""
    meaning = Meaning()
    for cell in line.own:
        if len(cell.marked) < 130 and not _SYMBOL_OR_FIGURE.search(cell.marked):
            reading = read_labels(cell.marked)
            if reading.is_pure:
                meaning = _when(reading.meaning).under(meaning)
    return meaning


def _own(row: FigureRow) -> Meaning:
    words = " ".join(cell.marked for cell in row.label)
    meaning = Meaning(unit=printed(row.unit.marked) if row.unit else find_unit(words))
    for cell in row.label:
        named = read_labels(cell.marked).meaning if _MAY_NAME_PERIOD.search(cell.marked) else None
        days = named and named.period and named.period.period
        # A long description cites other days too, so there only a half-year or a range counts.
        if named and len(cell.marked) < 130:
            meaning = _when(named).under(meaning)
        elif named and named.period and (named.period.half or (days and days.start and days.end)):
            meaning = replace(meaning, period=named.period)
    return meaning


def _when(meaning: Meaning) -> Meaning:
    return Meaning(year=meaning.year, period=meaning.period)
