"""The order of reading. Tables side by side are read in turn, each with its caption."""

import re
from bisect import bisect
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from ingest.readers.paged.pages.grid import RuledTable
from ingest.readers.paged.pages.model import around, centre
from ingest.readers.paged.pages.scripts import WordLine, find_lines
from ingest.readers.paged.pages.words import Word

# An appendix's label stands at the right, and is the label of all that is under it.
_LABEL = re.compile(r"(?i)приложени|постановлени|приказ|решени|№")
# In font sizes: the least gap between two captions, and the most between a caption's lines.
_GAP, _LEADING = 1.0, 4.0


class PageArea(NamedTuple):
    """A part of the page that is read from top to bottom."""

    words: list[Word]
    grids: list[RuledTable]


def regions(words: list[Word], grids: list[RuledTable]) -> Iterator[PageArea]:
    """`words` are those outside the grids."""
    above: list[RuledTable] = []
    floor = 0.0
    for band in _bands(grids):
        _, top, _, bottom = around([grid.box for grid in band])
        if gutters := _gutters(band):
            between = [word for word in words if floor < word.baseline <= top]
            top = _captions_top(find_lines(between), gutters, top)
            yield PageArea([word for word in words if word.baseline < top], above)
            beside = [word for word in words if top <= word.baseline <= bottom]
            for column in range(len(gutters) + 1):
                yield PageArea(
                    [word for word in beside if bisect(gutters, centre(word.box)[0]) == column],
                    [grid for grid in band if bisect(gutters, centre(grid.box)[0]) == column],
                )
            words, above = [word for word in words if word.baseline > bottom], []
        else:
            above += band
        floor = bottom
    yield PageArea(words, above)


def _bands(grids: list[RuledTable]) -> list[list[RuledTable]]:
    bands: list[list[RuledTable]] = []
    for grid in sorted(grids, key=lambda grid: grid.box[1]):
        if not bands or grid.box[1] >= max(other.box[3] for other in bands[-1]):
            bands.append([])
        bands[-1].append(grid)
    return bands


def _gutters(band: list[RuledTable]) -> list[float]:
    boxes = sorted(grid.box for grid in band)
    gaps = [(max(box[2] for box in boxes[:i]), boxes[i][0]) for i in range(1, len(boxes))]
    return [(left + right) / 2 for left, right in gaps if left < right]


def _captions_top(lines: list[WordLine], gutters: list[float], top: float) -> float:
    """Captions reach up to the first line that belongs to the whole page."""
    for line in reversed(lines):
        words = sorted(line.words, key=lambda word: word.left)
        gaps = [(a.right, b.left) for a, b in pairwise(words) if b.left - a.right > _GAP * a.size]
        passed = [x for x in gutters if words[0].left < x < words[-1].right]
        across = not all(any(left <= x <= right for left, right in gaps) for x in passed)
        label = not passed and any(_LABEL.search(word.text) for word in words)
        if across or label or top - line.baseline > _LEADING * line.size:
            break
        top = min(word.baseline for word in (*line.words, *line.scripts))
    return top
