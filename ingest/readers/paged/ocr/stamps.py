"""Ink that is not print: signatures, emblems and dark stamps. It takes the letters it touches."""

import cv2
import numpy as np

from ingest.readers.paged.ocr.ink import Patch
from ingest.readers.paged.pages.model import Pixels

# In capital heights: no letter is this tall, and no dot this small.
_TALLEST, _SMALLEST = 3.0, 0.11
# In pixels, 7 cm. Anything larger is a frame or the sheet's shadow, and the text in it is sound.
_LARGEST_STAMP = 830
# Reaches over a rule from both of its sides.
_BRIDGE = np.ones((11, 11), np.uint8)


def take_stamps(page: Patch, rules: Pixels, cap: float) -> Patch:
    """The page with its print alone, and knowing what is covered. `rules` were rubbed out."""
    least, tallest = (_SMALLEST * cap) ** 2, _TALLEST * cap
    text = page.mask([blob for blob in page.blobs if blob.area > least and blob.height <= tallest])
    covered = np.zeros_like(page.ink)
    for outline in _foreign_outlines(page, rules, cap):
        if max(cv2.boundingRect(outline)[2:]) < _LARGEST_STAMP:
            # A seal's own small letters lie inside its ring.
            cv2.fillConvexPoly(covered, cv2.convexHull(outline), (1,))
        else:
            cv2.polylines(covered, [outline], True, (1,), 3)
    return Patch(page.grey, text, covered=covered)


def _foreign_outlines(page: Patch, rules: Pixels, cap: float) -> list[np.ndarray]:
    """Rubbing out the rules cuts a ring into arcs as low as letters, so they are joined again."""
    clear = page.mask([b for b in page.blobs if not _is_sliver(b.width, b.height, cap)])
    joined = clear | (np.asarray(cv2.dilate(clear, _BRIDGE), np.uint8) & rules)
    outlines, tree = cv2.findContours(joined, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    return [
        outline
        for index, outline in enumerate(outlines)
        if tree[0][index][3] < 0 and cv2.boundingRect(outline)[3] > _TALLEST * cap
    ]


def _is_sliver(width: int, height: int, cap: float) -> bool:
    """A speck, or what is left of a rule."""
    return width * height < 9 or (min(width, height) < 0.2 * cap and max(width, height) > cap)
