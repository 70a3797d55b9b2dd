"""A row that is several: one cell lists the periods, and each other has a figure for each.

АО «Сбыт» | I полугодие  | 0,79304 | 0,30665
          | II полугодие | 0,84106 | 0,32494
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from parsers.layout import SUB, SUP, Cell, Run
from parsers.tables.grid.lines import Line
from parsers.tables.labels.meaning import ILLEGIBLE_PERIOD, Axis
from parsers.tables.labels.reading import read_labels
from parsers.words.numbers import Mark, read_figure
from parsers.words.text import FOOTNOTE

# With its decimals, since a whole number may be a piece of a wrapped figure: «11206⏎78,09».
_FIGURE = r"\d{1,3}(?: \d{3})+[,.]\d+|\d+[,.]\d+|[-–—](?=\n|$)|[хХxX]"
_STACK = re.compile(rf"(?:{_FIGURE})(?:\s(?:{_FIGURE}))+")
_BETWEEN_PERIODS = " ,;/("


def with_stacks_parted(lines: Sequence[Line]) -> Iterator[Line]:
    """The periods may also be listed above: in the header, a section's row or an earlier row."""
    if not any(_STACK.fullmatch(cell.marked) for line in lines for cell in line.filled[1:]):
        yield from lines
        return
    periods: list[str] = []
    has_parted = False
    for line in lines:
        dated = [cell for cell in line.filled if read_labels(cell.marked).along(Axis.PERIOD)]
        if dated or line.opens or not line.in_table:
            periods, has_parted = _listed_periods(dated), False
        if not (periods and line.has_figures):
            yield line
        elif rows := _parted(line, periods, dated):
            has_parted = True
            yield from rows
        elif has_parted:  # It must not pass for being of the last period alone.
            yield _with_period(line, " ".join(periods), dated)
        else:
            yield line


def _listed_periods(dated: list[Cell]) -> list[str]:
    """The periods that each of these cells ends with, if there are several."""
    lists = {tuple(_cut_at_periods(cell)[1:]) for cell in dated}
    periods = list(lists.pop()) if len(lists) == 1 else []
    return periods if len(periods) > 1 else []


def _cut_at_periods(cell: Cell) -> list[str]:
    """The words before the first period, and then each period. Empty if other words follow one."""
    if FOOTNOTE.search(cell.marked) or SUB in cell.marked or SUP in cell.marked:
        return []  # A note's mark would lose the period that it belongs to.
    said = read_labels(cell.marked)
    starts: list[int] = []
    for label in said.along(Axis.PERIOD):
        # «I полугодие (с 01.01.2024 по 30.06.2024)» is one period.
        if not (starts and _is_one_period(said.text[starts[-1] : label.stop])):
            starts.append(label.start)
    texts = [said.text[a:b] for a, b in zip([0, *starts], [*starts, None], strict=True)]
    texts = [text.strip(_BETWEEN_PERIODS) for text in texts]
    return texts if all(map(_is_one_period, texts[1:])) else []


def _is_one_period(text: str) -> bool:
    said = read_labels(text)
    only_period = not said.other_words and said.labels == said.along(Axis.PERIOD)
    return only_period and said.meaning.period not in (None, ILLEGIBLE_PERIOD)


def _parted(line: Line, periods: list[str], dated: list[Cell]) -> list[Line]:
    """A row for each period; none, unless every cell has a figure for each."""
    slots = line.figures.filled if line.figures else []
    stacks = {cell: _figures_in(cell) for cell in slots if not _is_crossed(cell)}
    if not stacks or any(len(stack) != len(periods) for stack in stacks.values()):
        return []
    rows = []
    for index, period in enumerate(periods):
        cells = (_retyped(c, stacks[c][index]) if c in stacks else c for c in line.cells)
        rows.append(_with_period(replace(line, cells=tuple(cells)), period, dated))
    return rows


def _is_crossed(cell: Cell) -> bool:
    return read_figure(cell.marked) is Mark.CROSS


def _figures_in(cell: Cell) -> list[str]:
    return re.findall(_FIGURE, cell.marked) if _STACK.fullmatch(cell.marked) else []


def _with_period(line: Line, period: str, dated: list[Cell]) -> Line:
    """In place of the list, or else after the row's last label."""
    labels = [cell for cell in (line.figures.label if line.figures else ()) if cell.marked]
    texts = {cell: _cut_at_periods(cell)[0] for cell in dated}
    texts = texts or {cell: cell.marked for cell in labels[-1:]}
    cells = (_retyped(c, f"{texts[c]} {period}") if c in texts else c for c in line.cells)
    return replace(line, cells=tuple(cells))


def _retyped(cell: Cell, text: str) -> Cell:
    return replace(cell, paragraphs=(replace(cell.paragraphs[0], runs=(Run(text),)),))
