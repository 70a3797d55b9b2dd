"""A table too wide for its page: the last columns are printed on a later one, with no labels."""

import logging
import re
from dataclasses import replace

from ingest.readers.paged.pages.model import GridCell, Item, PageTable
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")

# A row's number, such as «1.10», is not one.
_AMOUNT = re.compile(r"\d[\d ]*,\d\d|\d{3}\.\d\d|\d\.\d{3}")
# In points: rules this near are the same rule.
_SAME_RULE = 2.0
_HOMELESS = Message("its rows have no labels, and may go on from any of several earlier pages")
# A page's index, and an item's on that page.
_Position = tuple[int, int]


def with_columns_joined(pages: list[list[Item]]) -> list[list[Item]]:
    """Columns that open a page go to the one earlier table that has rows of just their heights."""
    kept: list[list[Item]] = []
    tables: dict[_Position, PageTable] = {}
    # The page from which each table last took columns.
    widened: dict[_Position, int] = {}
    for page, items in enumerate(pages):
        own: list[Item] = []
        for item in items:
            if own or not isinstance(item, PageTable) or not _has_no_labels(item):
                own.append(item)
                continue
            alike = [at for at, table in tables.items() if _has_same_rows(table, item)]
            homes = [at for at in alike if widened.get(at, page - 1) == page - 1]
            if len(homes) != 1:
                own.append(_doubted(item) if homes else item)
                continue
            (at,) = homes
            _log.info("%s: the columns of an earlier table go on", item.cells[0].cell.place)
            kept[at[0]][at[1]] = tables[at] = _side_by_side(tables[at], item)
            widened[at] = page
        kept.append(own)
        for index, item in enumerate(own):
            if isinstance(item, PageTable) and not _has_no_labels(item):
                tables[page, index] = item
    return kept


def _doubted(table: PageTable) -> PageTable:
    cells = (GridCell(each.box, replace(each.cell, doubt=_HOMELESS)) for each in table.cells)
    return replace(table, cells=tuple(cells))


def _has_no_labels(table: PageTable) -> bool:
    """Amounts stand in its very first column."""
    first = (each.cell for each in table.cells if each.box[0] == table.box[0])
    return any(_AMOUNT.match(cell.marked) for cell in first)


def _rules(table: PageTable) -> list[float]:
    return sorted({y for each in table.cells for y in each.box[1::2]})


def _has_same_rows(table: PageTable, more: PageTable) -> bool:
    """Their headers are of one height, but may have different tiers."""
    body = min(each.box[1] for each in more.cells if _AMOUNT.match(each.cell.marked)) - more.box[1]
    ours, theirs = (
        [y - each.box[1] for y in _rules(each) if y - each.box[1] > body - _SAME_RULE]
        for each in (table, more)
    )
    if len(ours) != len(theirs):
        return False
    return all(abs(a - b) < _SAME_RULE for a, b in zip(ours, theirs, strict=True))


def _side_by_side(table: PageTable, more: PageTable) -> PageTable:
    """Only the grid moves: each cell keeps its place on its own page."""
    left, top, right, bottom = table.box
    shift, lift, rules = right - more.box[0], more.box[1] - top, _rules(table)
    level = {
        y: next((rule for rule in rules if abs(y - lift - rule) < _SAME_RULE), y - lift)
        for y in _rules(more)
    }

    def moved(each: GridCell) -> GridCell:
        x0, y0, x1, y1 = each.box
        return GridCell((x0 + shift, level[y0], x1 + shift, level[y1]), each.cell)

    cells = (*table.cells, *map(moved, more.cells))
    return replace(table, box=(left, top, more.box[2] + shift, bottom), cells=cells)
