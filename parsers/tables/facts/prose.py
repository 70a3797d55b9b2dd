"""The labels of a table written in prose, whose descriptions cite other acts and their dates."""

import re

from parsers.layout import ILLEGIBLE, SUB, printed
from parsers.tables.grid.lines import FigureRow, Line
from parsers.tables.labels.meaning import Meaning
from parsers.tables.labels.reading import read_labels
from parsers.words.numbers import find_unit

# In characters. A longer cell is a description.
_LONGEST_LABEL = 129
_SYMBOL_OR_FIGURE = re.compile(rf"{SUB}|\d,\d\d\b(?![.,]\d)")
_MAY_NAME_PERIOD = re.compile(rf"20\d\d|\d\.\d\d\.\d|угоди|п/г|{ILLEGIBLE}", re.IGNORECASE)


def period_heading(line: Line) -> Meaning:
    """What a line says in cells that name a period, and nothing else."""
    meaning = Meaning()
    for cell in line.own:
        if len(cell.marked) <= _LONGEST_LABEL and not _SYMBOL_OR_FIGURE.search(cell.marked):
            said = read_labels(cell.marked)
            if said.is_pure:
                meaning = Meaning(year=said.meaning.year, period=said.meaning.period).under(meaning)
    return meaning


def said_in_prose(row: FigureRow) -> Meaning:
    """A row's own unit and period. In a description only a half-year or a range of days counts."""
    words = " ".join(cell.marked for cell in row.label)
    meaning = Meaning(unit=printed(row.unit.marked) if row.unit else find_unit(words))
    for cell in row.label:
        if _MAY_NAME_PERIOD.search(cell.marked):
            said = read_labels(cell.marked).meaning
            days = said.period and said.period.period
            if len(cell.marked) <= _LONGEST_LABEL:
                meaning = Meaning(year=said.year, period=said.period).under(meaning)
            elif said.period and (said.period.half or (days and days.start and days.end)):
                meaning = Meaning(period=said.period).under(meaning)
    return meaning
