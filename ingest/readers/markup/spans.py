"""Rows whose cells span rows, as HTML and page grids give them, to the layout's rows."""

from collections.abc import Iterable
from dataclasses import replace

from ingest import limits
from parsers.layout import Cell, Row
from schema.messages import Message

_A_ROW = Message("a row")


def expand_rowspans(rows: Iterable[Iterable[tuple[Cell, int]]]) -> tuple[Row, ...]:
    """Each cell comes with its height in rows, and is repeated in those below as `continued`."""
    hanging: dict[int, tuple[Cell, int]] = {}
    expanded, total = [], 0
    for row in rows:
        above, hanging = hanging, {}
        own, column = list(row)[::-1], 0
        cells: list[Cell] = []
        while own or above:
            due = min(above, default=None)
            if due is not None and (due <= column or not own):
                cell, height = above.pop(due)
                cell = replace(cell, continued=True)
            else:
                cell, height = own.pop()
            if height > 1:
                hanging[column] = (cell, height - 1)
            cells.append(cell)
            column += cell.span
        total += len(cells)
        limits.COLUMNS.check(column, _A_ROW)
        limits.CELLS.check(total)
        expanded.append(tuple(cells))
    return tuple(expanded)
