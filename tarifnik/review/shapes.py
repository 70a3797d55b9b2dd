"""An appendix's figures in the rows and columns in which its act prints them.

Places decide only the order. Each heading comes from what the figures under it mean, so a table
whose places are lost or wrong is still labelled truly.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import Any

from schema.components import Component
from tarifnik.answers.rows import Row, grouped, rank

# What tells one figure from another. Where the source does not show, the first is the outermost.
FACETS = ("period", "supplier", "component", "power_group", "consumer_group", "voltage")
_LEVELS = ("voltage", "power_group")
_OF_A_ROW = ("part", "picture", "sheet", "page", "table", "row", "line", "paragraph")
# Facets, each with its value.
Heading = tuple[tuple[str, Any], ...]


@dataclass(frozen=True)
class ShapedRow:
    heading: dict[str, Any]
    cells: list[Row | None]

    @property
    def figures(self) -> list[Row]:
        return [cell for cell in self.cells if cell]

    @property
    def is_dashes(self) -> bool:
        return all(f["typed"] == "-" and f["origin"] != "correction" for f in self.figures)


@dataclass(frozen=True)
class ShapedTable:
    columns: list[Heading]
    rows: list[ShapedRow]

    @property
    def header(self) -> list[list[tuple[dict[str, Any], int]]]:
        """Rows of headings, each with the number of columns that it spans."""
        return [
            [
                (dict(over[-1:]), len(list(same)))
                for over, same in groupby(column[:depth] for column in self.columns)
            ]
            for depth in range(1, len(self.columns[0]) + 1)
        ]


def as_in_source(figures: list[Row]) -> list[ShapedTable]:
    """Terms that do not vary by all that runs across, such as a fee, stand in a table apart."""
    figures = [each | {"period": (each["valid_from"], each["valid_to"])} for each in figures]
    printed = _printed_rows(figures)
    across = [facet for facet in FACETS if any(_changes(row, facet) for row in printed)]
    if not across:  # The table was typed in, or has a figure to a line.
        across = [facet for facet in _LEVELS if any(each[facet] for each in figures)][:1]
    down = [facet for facet in FACETS if facet not in across]
    in_print = [each for row in printed for each in row]
    widest = max(printed, key=len, default=[])
    across.sort(key=lambda facet: _changes(widest, facet) or len(widest))
    if (
        in_print
        and "period" in down
        and _changes(in_print, "period") > _changes(in_print, "component")
    ):
        down = [*down[1:], "period"]
    order = {facet: _values(figures, [*widest, *in_print], facet) for facet in across}
    order |= {facet: _values(figures, in_print, facet) for facet in down}

    def turn(heading: Heading) -> list[int]:
        return [order[facet].index(value) for facet, value in heading]

    def table(own: list[Row], facets: Sequence[str]) -> ShapedTable:
        columns = sorted({_heading(each, facets) for each in own}, key=turn)
        rows = []
        for heading, same in grouped(own, lambda each: _heading(each, down)).items():
            # Two figures for one cell are both shown, each in a row of its own.
            stacks = grouped(same, lambda each: _heading(each, facets))
            for _ in range(max(map(len, stacks.values()))):
                cells = [stacks[c].pop(0) if stacks.get(c) else None for c in columns]
                rows.append(ShapedRow(dict(heading), cells))
        return ShapedTable(columns, rows)

    figures.sort(key=lambda each: turn(_heading(each, down)))
    by_shape = grouped(figures, lambda each: tuple(f for f in across if each[f] is not None))
    return [table(own, facets) for facets, own in by_shape.items()]


def _heading(figure: Row, facets: Sequence[str]) -> Heading:
    return tuple((facet, figure[facet]) for facet in facets)


def _printed_rows(figures: list[Row]) -> list[list[Row]]:
    """From top to bottom, each from left to right. A cell that stacks figures gives its first."""
    rows: dict[tuple[Any, ...], dict[int, Row]] = {}
    for figure in (each for each in figures if each["status"] != "missing"):
        place = json.loads(figure["location"])
        column = json.loads(figure["seat"])[1] if figure["seat"] else place.get("cell")
        if place:
            row = tuple(place.get(name, "" if name == "sheet" else 0) for name in _OF_A_ROW)
            rows.setdefault(row, {}).setdefault(column or 0, figure)
    return [[rows[row][column] for column in sorted(rows[row])] for row in sorted(rows)]


def _changes(figures: list[Row], facet: str) -> int:
    return sum(one[facet] != other[facet] for one, other in pairwise(figures))


def _values(figures: list[Row], in_print: list[Row], facet: str) -> list[Any]:
    """As they are printed. One that is not takes its usual turn, if the others have theirs."""
    usual = sorted({each[facet] for each in figures}, key=lambda value: _usual_turn(facet, value))
    printed = list(dict.fromkeys(each[facet] for each in in_print))
    is_usual = printed == [value for value in usual if value in printed]
    return usual if is_usual else list(dict.fromkeys((*printed, *usual)))


def _usual_turn(facet: str, value: Any) -> Any:
    if facet == "period":
        return [day or "" for day in value]
    if facet == "component":
        return list(Component).index(value)
    return rank(value) if facet in _LEVELS else (value is not None, value)
