"""One page as a reader leaves it, before tables are joined across pages."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ingest.readers.markup.unseen import Unseen
from parsers.layout import Cell, LeftOut, Paragraph, Table
from schema.places import Box

Pixels = NDArray[np.uint8]


@dataclass(frozen=True)
class GridCell:
    box: Box
    cell: Cell


@dataclass(frozen=True)
class PageTable:
    box: Box
    cells: tuple[GridCell, ...]
    # Drawn without a rule along its top: its first row is the rest of a cut one.
    open_top: bool = False


Item = Paragraph | PageTable | Table


@dataclass(frozen=True)
class Page:
    number: int
    height: float
    items: tuple[Item, ...]
    unseen: tuple[Unseen, ...] = ()
    # All else that the page has and its items do not.
    left_out: tuple[LeftOut, ...] = ()
    # On a sheet of two pages: how many of the items are on the left one.
    fold: int | None = None

    def leaves(self) -> list["Page"]:
        """The pages as they were before they were printed on this sheet."""
        if self.fold is None:
            return [self]
        halves = self.items[: self.fold], self.items[self.fold :]
        return [Page(self.number, self.height, items) for items in halves]


def centre(box: Box) -> tuple[float, float]:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def area(box: Box) -> float:
    return (box[2] - box[0]) * (box[3] - box[1])


def holds(box: Box, point: tuple[float, float]) -> bool:
    return box[0] <= point[0] <= box[2] and box[1] <= point[1] <= box[3]


def overlap(one: Box, other: Box) -> bool:
    """By more than the point or two that neighbouring words and lines may share."""
    across = min(one[2], other[2]) - max(one[0], other[0])
    down = min(one[3], other[3]) - max(one[1], other[1])
    return across > 1 and down > 2


def around(boxes: list[Box]) -> Box:
    lefts, tops, rights, bottoms = zip(*boxes, strict=True)
    return min(lefts), min(tops), max(rights), max(bottoms)


def rounded(box: Box) -> Box:
    return round(box[0], 1), round(box[1], 1), round(box[2], 1), round(box[3], 1)
