"""A table that has rules between its columns and none between its rows.

A row is found by its number, or else by its figures. They may stand at its top, at its foot or in
its middle, so a wrapped name can be shared out in several ways. Unless one way remains, the rows
are left as one.
"""

import logging
import re
from bisect import bisect
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, pairwise

from ingest.readers.paged.pages.model import GridCell, PageTable, centre, rounded
from ingest.readers.paged.pages.seams import OPENS_NAME, ROW_NUMBER, is_whole
from parsers.layout import Paragraph

_log = logging.getLogger(f"tarifnik.{__name__}")

_AMOUNT = re.compile(r"\d[\d ]*[,.]\d\d+(?![.\d])")
# In points: lines whose middles are this near are level; and the least padding between two rows.
_LEVEL, _PADDING = 2.5, 1.0
# The heights at which a band of cells is cut into rows.
_Cuts = tuple[float, ...]


def with_rows_parted(table: PageTable) -> PageTable:
    cells: list[GridCell] = []
    tops = {each.box[1] for each in table.cells}
    ordered = sorted(table.cells, key=lambda each: (each.box[1], each.box[3], each.box[0]))
    for (top, bottom), same in groupby(ordered, lambda each: each.box[1::2]):
        band = list(same)
        several = _is_numbered(band) or any(len(_amounts(each)) > 1 for each in band)
        cuts = _cuts(band) if several else ()
        if cuts and not any(top < other < bottom for other in tops):
            _log.info("%s: %d rows have no rules between them", band[0].cell.place, len(cuts) + 1)
            band = [piece for each in band for piece in _pieces(each, cuts)]
        cells += band
    return table if len(cells) == len(table.cells) else replace(table, cells=_renumbered(cells))


def _height(line: Paragraph) -> float:
    return centre(line.place.box)[1] if line.place.box else 0


def _amounts(each: GridCell) -> list[Paragraph]:
    return [line for line in each.cell.paragraphs if _AMOUNT.match(line.marked)]


def _is_numbered(band: list[GridCell]) -> bool:
    """Each line of the first cell is a row's number; and not, as «1.1.⏎1», a part of one."""
    lines = [line.marked for line in band[0].cell.paragraphs]
    if len(lines) < 2 or not all(map(ROW_NUMBER.fullmatch, lines)):
        return False
    numbers = [tuple(map(int, re.findall(r"\d+", line))) for line in lines]
    is_outline = all(after[:-1] == number for number, after in pairwise(numbers))
    return is_outline or any(len(_amounts(each)) > 1 for each in band)


def _cuts(band: list[GridCell]) -> _Cuts:
    first, numbered = band[0].cell.paragraphs, _is_numbered(band)
    anchors = [_height(line) for line in (first if numbered else max(map(_amounts, band), key=len))]
    heights = sorted(_height(line) for each in band for line in each.cell.paragraphs)
    ways = {cuts for cuts in _ways(anchors, heights) if _leaves_texts_whole(band, cuts)}
    if len(ways) > 1:
        ways = {cuts for cuts in ways if _follows_padding(band, cuts)}
    if len(ways) != 1:
        return ()
    (cuts,) = ways
    columns = [[piece.cell.paragraphs for piece in _pieces(each, cuts)] for each in band]
    if any(OPENS_NAME.match(x.marked) for column in columns for own in column for x in own[1:]):
        return ()  # The line over that name may be the end of the last one.
    # Without numbers, only a name in each row tells rows from two periods in one cell.
    named = any(all(own and OPENS_NAME.match(own[0].marked) for own in each) for each in columns)
    return cuts if numbered or named else ()


def _ways(anchors: list[float], heights: list[float]) -> Iterator[_Cuts]:
    """The cuts if each anchor is its row's first line, its last line, or in its middle."""

    def under(height: float) -> float:
        """Halfway between the lines down to this height and the next one."""
        index = min(max(1, bisect(heights, height)), len(heights) - 1)
        return (heights[index - 1] + heights[index]) / 2

    if anchors[0] - heights[0] < _LEVEL:
        yield tuple(under(anchor - _LEVEL) for anchor in anchors[1:])
    if heights[-1] - anchors[-1] < _LEVEL:
        yield tuple(under(anchor + _LEVEL) for anchor in anchors[:-1])
    rest, feet = heights, []
    for anchor in anchors:
        foot = 2 * anchor - rest[0] if rest else 0
        if foot < anchor - _LEVEL or not any(abs(height - foot) < _LEVEL for height in rest):
            return
        rest = rest[bisect(rest, foot + _LEVEL) :]
        feet.append(foot)
    if not rest:
        yield tuple(under(foot + _LEVEL) for foot in feet[:-1])


def _leaves_texts_whole(band: list[GridCell], cuts: _Cuts) -> bool:
    return all(is_whole(piece.cell.marked) for each in band for piece in _pieces(each, cuts))


def _follows_padding(band: list[GridCell], cuts: _Cuts) -> bool:
    """Lines of two rows stand farther apart than any two lines of one cell."""
    within: list[float] = []
    between: list[float] = []
    for each in band:
        for upper, lower in pairwise(map(_height, each.cell.paragraphs)):
            one_row = bisect(cuts, upper) == bisect(cuts, lower)
            (within if one_row else between).append(lower - upper)
    return min(between, default=0) > max(within, default=0) + _PADDING


def _pieces(whole: GridCell, cuts: _Cuts) -> Iterator[GridCell]:
    left, top, right, bottom = whole.box
    for index, (upper, lower) in enumerate(pairwise((top, *cuts, bottom))):
        box = (left, upper, right, lower)
        own = tuple(x for x in whole.cell.paragraphs if bisect(cuts, _height(x)) == index)
        place = replace(whole.cell.place, box=rounded(box))
        yield GridCell(box, replace(whole.cell, paragraphs=own, place=place))


def _renumbered(cells: list[GridCell]) -> tuple[GridCell, ...]:
    tops = sorted({each.box[1] for each in cells})

    def in_its_row(each: GridCell) -> GridCell:
        row, cell = bisect(tops, each.box[1]), each.cell
        lines = tuple(replace(x, place=replace(x.place, row=row)) for x in cell.paragraphs)
        return GridCell(
            each.box, replace(cell, paragraphs=lines, place=replace(cell.place, row=row))
        )

    return tuple(map(in_its_row, cells))
