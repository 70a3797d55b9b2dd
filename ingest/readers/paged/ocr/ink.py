"""Ink on a page: connected blobs, and the lines that they form."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import cv2
import numpy as np

from ingest.readers.paged.pages.model import Pixels

# Pixels of paper left around ink that is cut out.
PAD = 2


class Blob(NamedTuple):
    left: int
    top: int
    right: int
    bottom: int
    area: int
    label: int

    @property
    def width(self) -> int:
        return self.right - self.left

    @property
    def height(self) -> int:
        return self.bottom - self.top


@dataclass(frozen=True)
class Patch:
    """A piece of the upright page: its shades of grey, and its ink as 1 on 0."""

    grey: Pixels
    ink: Pixels
    left: int = 0
    top: int = 0
    # Of the whole page: where a stamp or a signature lies.
    covered: Pixels | None = None

    @cached_property
    def _labelled(self) -> tuple[np.ndarray, list[Blob]]:
        if not self.ink.size:
            return self.ink, []
        try:  # Short labels take half the memory. Only a very grainy page has too many blobs.
            _, labels, stats, _ = cv2.connectedComponentsWithStats(self.ink, ltype=cv2.CV_16U)
        except cv2.error:
            _, labels, stats, _ = cv2.connectedComponentsWithStats(self.ink)
        blobs = [Blob(x, y, x + w, y + h, a, n) for n, (x, y, w, h, a) in enumerate(stats.tolist())]
        return labels, sorted(blobs[1:])

    @property
    def blobs(self) -> list[Blob]:
        """From left to right."""
        return self._labelled[1]

    @property
    def box(self) -> tuple[int, int, int, int]:
        height, width = self.ink.shape
        return self.left, self.top, self.left + width, self.top + height

    def is_covered(self, left: int = 0, right: int | None = None, reach: int = 0) -> bool:
        """A stamp or a signature lies on this stretch of it, or within reach to either side."""
        start, top, end, bottom = self.box
        end = end if right is None else start + right
        window = np.s_[top:bottom, max(0, start + left - reach) : end + reach]
        return self.covered is not None and bool(self.covered[window].any())

    def mask(self, blobs: list[Blob], top: int = 0, bottom: int | None = None) -> Pixels:
        wanted = np.zeros(len(self.blobs) + 1, np.uint8)
        wanted[[blob.label for blob in blobs]] = 1
        # Most of a page is paper, so only its ink is looked up.
        labels = self._labelled[0][top:bottom]
        inked = np.flatnonzero(self.ink[top:bottom].view(bool))
        mask = np.zeros(labels.shape, np.uint8)
        mask.put(inked, wanted[labels.take(inked)])
        return mask

    def crop(self, left: int, top: int, right: int, bottom: int) -> "Patch":
        left, top = max(0, left), max(0, top)
        window = slice(top, max(top, bottom)), slice(left, max(left, right))
        grey, ink = self.grey[window], self.ink[window]
        return Patch(grey, ink, self.left + left, self.top + top, self.covered)

    def only(self, ink: Pixels) -> "Patch":
        """The same place with just this ink, cropped to it."""
        left, top, width, height = cv2.boundingRect(ink) if ink.size else (0, 0, 0, 0)
        right, bottom = left + width, top + height
        return replace(self, ink=ink).crop(left - PAD, top - PAD, right + PAD, bottom + PAD)

    @cached_property
    def picture(self) -> Pixels:
        """The grey of its own ink, and white elsewhere: no rules, specks or neighbours."""
        near = cv2.dilate(self.ink, np.ones((5, 5), np.uint8))
        return np.where(near, self.grey, 255).astype(np.uint8)


def cap_height(ink: Pixels) -> float:
    """The height of a capital in the body text. Most letters are lower case, two thirds of it."""
    outlines, tree = cv2.findContours(ink, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    sizes = [cv2.boundingRect(each)[2:] for n, each in enumerate(outlines) if tree[0][n][3] < 0]
    heights = [height for width, height in sizes if 10 <= height <= 90 and width < 4 * height]
    if not heights:
        return 30.0
    counts = np.convolve(np.bincount(heights, minlength=140), [1, 1, 1], "same")
    commonest = int(counts.argmax())
    taller = counts[round(1.25 * commonest) : round(1.6 * commonest) + 1]
    # On a page of figures or capitals, nothing stands above the commonest height.
    if taller.max() < 0.04 * counts[commonest]:
        return float(commonest)
    return float(round(1.25 * commonest) + taller.argmax())


def split_lines(patch: Patch, cap: float) -> list[Patch]:
    """Bands of ink. Each blob goes whole to the band that its middle is in."""
    if not patch.blobs:
        return []
    profile = patch.ink.sum(axis=1)
    edges = np.flatnonzero(np.diff(np.pad(profile > 0, 1).astype(np.int8))).tolist()
    inked = zip(edges[::2], edges[1::2], strict=True)
    bands = [band for top, bottom in inked for band in _parted(profile, top, bottom, cap)]
    tall = [band for band in bands if band[1] - band[0] > 0.5 * cap] or bands
    members: list[list[Blob]] = [[] for _ in tall]
    for blob in patch.blobs:
        middle = (blob.top + blob.bottom) / 2
        distances = [max(top - middle, middle - bottom) for top, bottom in tall]
        if min(distances) < 0.5 * cap:  # An accent belongs to its line; a far speck to none.
            members[distances.index(min(distances))].append(blob)
    return [_line(patch, blobs) for blobs in members if blobs]


def _line(patch: Patch, blobs: list[Blob]) -> Patch:
    top, bottom = max(0, min(b.top for b in blobs) - PAD), max(b.bottom for b in blobs) + PAD
    band = patch.crop(0, top, patch.ink.shape[1], bottom)
    return band.only(patch.mask(blobs, top, bottom))


def _parted(profile: np.ndarray, top: int, bottom: int, cap: float) -> list[tuple[int, int]]:
    """Lines that touch are cut where they are thinnest."""
    margin = round(cap)
    if bottom - top < 2.6 * cap:
        return [(top, bottom)]
    cut = top + margin + int(profile[top + margin : bottom - margin].argmin())
    if profile[cut] > 0.25 * profile[top:bottom].max():
        return [(top, bottom)]
    return _parted(profile, top, cut, cap) + _parted(profile, cut, bottom, cap)
