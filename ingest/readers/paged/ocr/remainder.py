"""Writing on a scan that no recognised line or cell accounts for. It is kept as a picture.

It may be small or pale print, a table whose rules hold its letters together, or one in colour.
"""

from collections.abc import Iterator, Sequence

import cv2
import numpy as np

from ingest.readers.paged.ocr.cleaning import SCALE
from ingest.readers.paged.ocr.ink import Patch
from ingest.readers.paged.pages.model import PageTable, Pixels
from parsers.layout import Paragraph
from schema.places import Box

# Print is at least this dark, out of 255. What shows through from the other side is lighter.
_PALEST = 185
# In pixels of the half-sized page: a letter's height, from 4 to 20 points, and its least ink.
_LOWEST, _TALLEST, _LEAST_INK = 4, 30, 8
# Letters this near, down and across, are of one word; words this near are of one writing.
_IN_WORD, _IN_WRITING = (1, 7), (45, 151)
# A word has at least so many letters, and a writing so many words.
_LEAST_LETTERS, _LEAST_WORDS = 4, 2
# A line has been read if it has a character for every so many marks of ink.
_MARKS_TO_A_CHARACTER = 3
_POINT = SCALE / 2
_RIM = 2


def unread_writings(grey: Pixels, items: Sequence[Paragraph | PageTable]) -> Iterator[Box]:
    """`grey` is the upright page at half size, with every colour dark. Boxes are in points."""
    page = Patch(grey, (grey < _PALEST).view(np.uint8))
    sized = (b for b in page.blobs if _LOWEST <= b.height <= _TALLEST and b.area >= _LEAST_INK)
    letters = [blob for blob in sized if blob.width <= 3 * blob.height]
    middles = np.array([(b.left + b.right, b.top + b.bottom) for b in letters]).reshape(-1, 2) // 2
    x, y = (middles / _POINT).T
    unread = np.ones(len(letters), np.bool_)
    for (left, top, right, bottom), text in _read_boxes(items):
        inside = (left - _RIM <= x) & (x <= right + _RIM) & (top - _RIM <= y) & (y <= bottom + _RIM)
        if inside.sum() <= _MARKS_TO_A_CHARACTER * len(text) + _LEAST_LETTERS:
            unread &= ~inside
    left_over = page.mask([blob for blob, wanted in zip(letters, unread, strict=True) if wanted])
    words = np.zeros_like(grey)
    columns, rows = middles[unread].T
    _, boxes = _groups(left_over, _IN_WORD)
    for label, (left, top, width, height) in enumerate(boxes):
        within = (
            (left <= columns) & (columns < left + width) & (top <= rows) & (rows < top + height)
        )
        if label and within.sum() >= _LEAST_LETTERS and height <= _TALLEST and width > 2 * height:
            words[top : top + height, left : left + width] = 1
    labels, boxes = _groups(words, _IN_WRITING)
    for label in range(1, len(boxes)):
        own = words & (labels == label)
        if cv2.connectedComponents(own)[0] > _LEAST_WORDS:
            left, top, width, height = cv2.boundingRect(own)
            yield left / _POINT, top / _POINT, (left + width) / _POINT, (top + height) / _POINT


def _read_boxes(items: Sequence[Paragraph | PageTable]) -> Iterator[tuple[Box, str]]:
    for item in items:
        if isinstance(item, PageTable):
            yield from ((each.box, each.cell.marked) for each in item.cells)
        elif item.place.box:
            yield item.place.box, item.marked


def _groups(ink: Pixels, reach: tuple[int, int]) -> tuple[np.ndarray, list[list[int]]]:
    """Ink that lies within reach is one group. Group 0 is the paper."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(
        cv2.dilate(ink, np.ones(reach, np.uint8))
    )
    return labels, stats[:, :4].tolist()
