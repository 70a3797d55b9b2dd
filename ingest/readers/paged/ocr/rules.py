"""The rules of a scanned table: found, and then rubbed out so that they are not read as text."""

import cv2
import numpy as np

from ingest.readers.paged.ocr.cleaning import SCALE
from ingest.readers.paged.ocr.ink import Patch
from ingest.readers.paged.pages.grid import RuledTable, find_grids
from ingest.readers.paged.pages.model import Pixels
from schema.places import Box

# A hairline may be as light as this grey, and a poor scan leaves gaps of so many pixels in it.
_FAINT, _GAP = 215, 9
# Within this share of the page from its side, a line is the shadow of the sheet's edge.
_EDGE = 0.015
# In pixels: a frame of 3 points, with its blur.
_HEAVIEST = 18


def _box(width: float, height: float) -> Pixels:
    return np.ones((round(height) | 1, round(width) | 1), np.uint8)


def _long_runs(ink: Pixels, length: float, cap: float) -> dict[Box, np.ndarray]:
    """Horizontal rules, as lines with their outlines. Blurred text is long too, but it is thick."""
    wide = cv2.dilate(ink, _box(1, 3))
    solid = cv2.morphologyEx(wide, cv2.MORPH_OPEN, _box(cap / 2, 1))
    runs = _at_least(np.asarray(cv2.morphologyEx(solid, cv2.MORPH_CLOSE, _box(_GAP, 1))), length)
    outlines = cv2.findContours(runs, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    rules = {}
    for outline in outlines:
        x, y, width, height = cv2.boundingRect(outline)
        thickness = cv2.contourArea(outline) / width
        heavy = thickness < _HEAVIEST and width > 5 * cap
        if thickness < 0.42 * cap or (heavy and _is_solid(ink[y : y + height, x : x + width])):
            rules[float(x), y + height / 2, float(x + width), y + height / 2] = outline
    return rules


def _at_least(ink: Pixels, length: float) -> Pixels:
    """Only the runs of ink that are so long. Few rows have one, so only those are worked on."""
    box = _box(length, 1)
    # A run at the picture's edge counts from half the length.
    rows = np.flatnonzero(cv2.reduce(ink, 1, cv2.REDUCE_SUM, dtype=cv2.CV_32S) > box.size // 2)
    runs = np.zeros_like(ink)
    if len(rows):
        cores = cv2.erode(ink[rows], box)
        if (found := cores.any(axis=1)).any():
            runs[rows[found]] = cv2.dilate(cores[found], box)
    return runs


def _is_solid(strip: Pixels) -> bool:
    """A heavy frame is as thick as small print, but has no gaps between letters."""
    return bool(np.percentile(strip.sum(axis=0), 5) > 0.7 * np.median(strip.sum(axis=0)))


def _drawn(outlines: dict[Box, np.ndarray], kept: list[Box], like: Pixels) -> Pixels:
    """Each rule where it really runs: a sheet feeder leaves them slanting and bent."""
    mask = np.zeros_like(like)
    for rule in outlines.keys() & kept:
        cv2.drawContours(mask, [outlines[rule]], -1, (1,), cv2.FILLED)
    return mask


def _meets(upright: Box, across: Box, reach: float) -> bool:
    within = across[0] - reach <= upright[0] <= across[2] + reach
    return within and upright[1] - reach <= across[1] <= upright[3] + reach


def take_rules(page: Patch, cap: float) -> tuple[Patch, Pixels, list[RuledTable]]:
    """The page without its rules, where they were, and its tables, in points."""
    faint = (page.grey < _FAINT).view(np.uint8)
    dark_across = _long_runs(page.ink, 3 * cap, cap)
    faint_across = _long_runs(faint, 8 * cap, cap)
    turned = _long_runs(np.asarray(cv2.transpose(faint), np.uint8), 1.5 * cap, cap)
    uprights: dict[Box, np.ndarray] = {
        (x, top, x, bottom): np.ascontiguousarray(outline[..., ::-1])
        for (top, x, bottom, _), outline in turned.items()
    }
    across = [*dark_across, *faint_across]
    # A bracket or a tall letter is a short upright too. A rule is long, or joins two others.
    reach = 0.3 * cap
    down = [r for r in uprights if r[3] - r[1] > 4 * cap or _joins(r, across, reach)]
    crossings = {rule: sum(_meets(each, rule, reach) for each in down) for rule in across}
    across = [rule for rule in across if crossings[rule] > 1 or rule[2] - rule[0] > 25 * cap]
    mask = _drawn(dark_across, across, faint) | _drawn(uprights, down, faint)
    mask |= _drawn(faint_across, across, faint) & page.ink
    height, width = page.ink.shape
    across = [rule for rule in across if _EDGE * height < rule[1] < (1 - _EDGE) * height]
    down = [rule for rule in down if _EDGE * width < rule[0] < (1 - _EDGE) * width]
    rules = [(a / SCALE, b / SCALE, c / SCALE, d / SCALE) for a, b, c, d in across + down]
    grids = [grid for grid in find_grids(rules, 2.5) if len(grid.cells) > 1]
    return Patch(page.grey | 255 * mask, page.ink & (1 - mask)), mask, grids


def _joins(upright: Box, across: list[Box], reach: float) -> bool:
    ends = ((upright[0], y, upright[0], y) for y in (upright[1], upright[3]))
    return all(any(_meets(end, rule, reach) for rule in across) for end in ends)
