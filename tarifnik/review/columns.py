"""The headings that stand over each figure of a source's tables, whatever they mean."""

import re
from collections.abc import Iterator
from itertools import groupby

from parsers.layout import Cell, Layout, Row, Table, printed
from schema.places import Place

_FIGURE = re.compile(r"[\d\s]+[,.]\d\d[\d\s,.]*")
_DATE = re.compile(r"\d\d\.\d\d\.\d{4}")
# A dash, or a column's number.
_NO_HEADING = re.compile(r"[\W\d]{0,2}")


def column_headings(layout: Layout) -> dict[Place, list[str]]:
    tables = (block for block in layout.blocks if isinstance(block, Table))
    return {place: over for table in tables for place, over in _of_table(table) if over}


def _of_table(table: Table) -> Iterator[tuple[Place, list[str]]]:
    rows = list(map(_by_column, table.rows))
    columns = sorted({n for row in rows for n, cell in enumerate(row) if _is_figure(cell)})
    header: list[list[str]] = []
    for has_figures, run in groupby(rows, lambda row: any(map(_is_figure, row))):
        if has_figures:
            for row in run:
                over = _over_each(header, len(row), columns)
                yield from ((row[n].place, over[n]) for n in over if _is_figure(row[n]))
            continue
        texts = [list(map(_heading, row)) for row in run]
        # A subheading or a row of dashes does not end the header above it.
        if any(len({row[n] for n in columns if n < len(row)} - {""}) > 1 for row in texts):
            header = texts


def _over_each(header: list[list[str]], width: int, columns: list[int]) -> dict[int, list[str]]:
    """The outermost first. In text, a merged heading is followed by empty cells."""
    over: dict[int, list[str]] = {n: [] for n in columns if n < width}
    for row in reversed([row for row in header if _lines_up(row, width)]):
        to_the_left = ""
        for n, below in over.items():
            own = row[n] if n < len(row) else ""
            text = own or (to_the_left if below else "")
            to_the_left = own or to_the_left
            if text and text not in below:
                below.insert(0, text)
    return over


def _lines_up(row: list[str], width: int) -> bool:
    """A short row with no gaps, «I полугодие⇥II полугодие», has lost its merged cells."""
    named = [n for n, text in enumerate(row) if text]
    has_gaps = len(named) > 1 and named[-1] - named[-2] > 1
    return len(row) == width or (len(row) < width and has_gaps)


def _by_column(row: Row) -> list[Cell]:
    return [cell for cell in row for _ in range(cell.span)]


def _is_figure(cell: Cell) -> bool:
    return bool(_FIGURE.fullmatch(cell.marked)) and not _DATE.fullmatch(cell.marked)


def _heading(cell: Cell) -> str:
    text = " ".join(printed(cell.marked).split())
    return "" if _NO_HEADING.fullmatch(text) else text
