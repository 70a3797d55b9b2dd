"""A period whose first and last day have a cell each, side by side or one over the other.

с 01.01.2024 | по 30.06.2024        01.01.2024 | 01.07.2024
                                    30.06.2024 | 31.12.2024
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from parsers.layout import Cell, Run
from parsers.tables.grid.lines import Line
from parsers.words.dates import DATE, read_date
from parsers.words.text import fold
from schema.periods import DAY

_RANGE = re.compile(
    rf"(?P<since>с\s*)?(?P<first>{DATE})\s*(?P<joint>по|до|-)?\s*(?P<last>{DATE})", re.VERBOSE
)
_PIECE = re.compile(rf"с | по | до | - | (?:(?:с|по|до)\s*)?{DATE}", re.VERBOSE)
# «с | 01.01.2024 | по | 30.06.2024»
_MOST_CELLS = 4
# In characters: «по «30» сентября 2024 года».
_LONGEST_PIECE = 30


def with_ranges_joined(lines: Sequence[Line]) -> list[Line]:
    joined: list[Line] = []
    for line in lines:
        if any(map(_is_piece, line.filled)) and line.in_table:
            line = _joined_across(line)
            if joined and joined[-1].in_table and not line.has_figures:
                joined[-1], line = _joined_down(joined[-1], line)
                if not line.own:
                    continue
        joined.append(line)
    return joined


def _is_piece(cell: Cell) -> bool:
    return len(cell.marked) <= _LONGEST_PIECE and bool(_PIECE.fullmatch(fold(cell.marked)))


def _joined_across(line: Line) -> Line:
    cells, start = list(line.cells), 0
    while start < len(cells):
        filled = [index for index in range(start, len(cells)) if cells[index].marked]
        for last in filled[1:_MOST_CELLS] if cells[start].marked else ():
            pieces = cells[start : last + 1]
            if whole := _as_range([cell for cell in pieces if cell.marked]):
                cells[start : last + 1] = [replace(whole, span=sum(c.span for c in pieces))]
                break
        start += 1
    return replace(line, cells=tuple(cells))


def _joined_down(above: Line, below: Line) -> tuple[Line, Line]:
    """The two cells become one that is merged over both rows."""
    upper, lower = list(above.cells), list(below.cells)
    index_at = {edges: index for index, edges in enumerate(_edges(above))}
    for index, edges in enumerate(_edges(below)):
        over = index_at.get(edges)
        if over is not None and (whole := _as_range([upper[over], lower[index]])):
            upper[over], lower[index] = whole, replace(whole, continued=True)
    return replace(above, cells=tuple(upper)), replace(below, cells=tuple(lower))


def _edges(line: Line) -> list[tuple[int, int]]:
    stops = accumulate(cell.span for cell in line.cells)
    return [(stop - cell.span, stop) for cell, stop in zip(line.cells, stops, strict=True)]


def _as_range(cells: list[Cell]) -> Cell | None:
    """One cell for these, if together they say one period and nothing else."""
    if not all(map(_is_piece, cells)) or any(cell.doubt for cell in cells):
        return None
    match = _RANGE.fullmatch(fold(" ".join(cell.marked for cell in cells)))
    first, last = (read_date(match["first"]), read_date(match["last"])) if match else (None, None)
    if not (match and first and last and first < last):
        return None
    paragraphs = [paragraph for cell in cells for paragraph in cell.paragraphs]
    if not match["joint"]:
        # «01.01.2024 | 01.07.2024» are the first days of two periods.
        if first.day != 1 or (last + DAY).day != 1:
            return None
        dash = replace(paragraphs[-1], runs=(Run("-"),))
        paragraphs.insert(-len(cells[-1].paragraphs), dash)
    return replace(cells[0], paragraphs=tuple(paragraphs))
