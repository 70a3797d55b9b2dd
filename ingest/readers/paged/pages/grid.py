"""From rules to the cells of tables. pdfplumber's table finder does it, fed with our rules."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pdfplumber import table as finder

from ingest import limits
from ingest.readers.paged.pages.model import around, holds
from schema.messages import Message
from schema.places import Box

# Rules this near, in points, are one rule or do meet.
TOLERANCE = 3.0
# So many rules that end at one height, inside a cell, mark the edge of a row.
_FEWEST_BROKEN = 2
Edge = dict[str, Any]


@dataclass(frozen=True)
class RuledTable:
    box: Box
    cells: list[Box]
    open_top: bool

    def numbered(self) -> Iterator[tuple[Box, int, int]]:
        """Each cell with its row, and its place in that row."""
        rows = {top: row for row, top in enumerate(sorted({box[1] for box in self.cells}), 1)}
        for box in self.cells:
            beside = (other for other in self.cells if other[1] <= box[1] < other[3])
            yield box, rows[box[1]], sum(other[0] <= box[0] for other in beside)


def find_grids(rules: list[Box], tolerance: float = TOLERANCE) -> list[RuledTable]:
    """A rule is a box with no width or no height."""
    edges = _merged([_edge(rule) for rule in rules], tolerance)
    limits.RULES.check(len(edges), Message("a page"))
    grids = []
    for group in _connected(edges, tolerance):
        across = [edge for edge in group if edge["orientation"] == "h"]
        if not across or len(across) == len(group):
            continue
        left, top, right, bottom = around([_box(edge) for edge in group])
        # A table may lack its outer edge, and one cut by a page break lacks a top or a bottom.
        sides = [(left, top, right, top), (left, bottom, right, bottom)]
        sides += [(left, top, left, bottom), (right, top, right, bottom)]
        closed = _merged(group + [_edge(side) for side in sides], tolerance)
        crossings = finder.edges_to_intersections(closed, tolerance, tolerance)
        open_top = min(edge["top"] for edge in across) > top + tolerance
        for cells in finder.cells_to_tables(finder.intersections_to_cells(crossings)):
            grids.append(RuledTable(around(cells), cells, open_top))
    # A frame around a whole page, with a table inside it, is no table itself.
    return [grid for grid in grids if not any(_encloses(grid, other) for other in grids)]


def implied_rules(grid: RuledTable, rules: list[Box]) -> list[Box]:
    """With no rules between rows, the columns' rules break off at a row of merged cells."""
    sides = {cell[0] for cell in grid.cells}
    implied = []
    for left, top, right, bottom in grid.cells:
        within = [x for x in sides if left + TOLERANCE < x < right - TOLERANCE]
        if len(within) < _FEWEST_BROKEN:
            continue
        level = (r for r in rules if r[0] == r[2] and r[1] < bottom and top < r[3])
        own = [_edge(r) for r in level if any(abs(r[0] - x) < TOLERANCE for x in within)]
        ends = Counter(edge[end] for edge in _merged(own, TOLERANCE) for end in ("top", "bottom"))
        implied += [
            (grid.box[0], y, grid.box[2], y)
            for y, count in ends.items()
            if count >= _FEWEST_BROKEN and top + TOLERANCE < y < bottom - TOLERANCE
        ]
    return implied


def _encloses(grid: RuledTable, other: RuledTable) -> bool:
    corners = (other.box[:2], other.box[2:])
    in_one_cell = any(all(holds(cell, point) for point in corners) for cell in grid.cells)
    return len(other.cells) > 3 and other is not grid and in_one_cell


def _edge(rule: Box) -> Edge:
    left, top, right, bottom = rule
    return {
        "x0": left,
        "x1": right,
        "top": top,
        "bottom": bottom,
        "doctop": top,
        "width": right - left,
        "height": bottom - top,
        "orientation": "h" if right - left >= bottom - top else "v",
    }


def _box(edge: Edge) -> Box:
    return edge["x0"], edge["top"], edge["x1"], edge["bottom"]


def _merged(edges: list[Edge], tolerance: float) -> list[Edge]:
    merged = finder.merge_edges(edges, tolerance, tolerance, tolerance, tolerance)
    return [edge for edge in merged if max(edge["width"], edge["height"]) > 2 * tolerance]


def _connected(edges: list[Edge], tolerance: float) -> list[list[Edge]]:
    groups: list[list[Edge]] = []
    for edge in edges:
        touched = [g for g in groups if any(_meet(edge, other, tolerance) for other in g)]
        groups = [group for group in groups if not any(group is each for each in touched)]
        groups.append([edge, *(other for group in touched for other in group)])
    return groups


def _meet(one: Edge, other: Edge, tolerance: float) -> bool:
    return bool(
        one["x0"] - tolerance <= other["x1"]
        and other["x0"] - tolerance <= one["x1"]
        and one["top"] - tolerance <= other["bottom"]
        and other["top"] - tolerance <= one["bottom"]
    )
