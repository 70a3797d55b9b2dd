"""The rules of a scanned table: found, and then rubbed out so that they are not read as text."""

import cv2
import numpy as np

from ingest.readers.ocr.cleaning import SCALE
from ingest.readers.ocr.ink import Patch
from ingest.readers.ocr.tesseract import Pixels
from ingest.readers.pages.grid import Grid, find_grids
from schema.places import Box

# A hairline is fainter than text, and a poor scan breaks it.
_FAINT = 215
_GAP = 9
_EDGE = 0.015


def _box(width: float, height: float) -> Pixels:
    return np.ones((round(height) | 1, round(width) | 1), np.uint8)


def _long_runs(ink: Pixels, length: float, cap: float) -> tuple[Pixels, list[Box]]:
    """Horizontal rules, as a mask and as lines. Blurred text is long too, but it is thick."""
    wide = cv2.dilate(ink, _box(1, 3))
    solid = cv2.morphologyEx(wide, cv2.MORPH_OPEN, _box(cap / 2, 1))
    runs = cv2.morphologyEx(
        cv2.morphologyEx(solid, cv2.MORPH_CLOSE, _box(_GAP, 1)), cv2.MORPH_OPEN, _box(length, 1)
    )
    outlines = cv2.findContours(runs, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    mask, lines = np.zeros_like(ink), []
    for outline in outlines:
        x, y, width, height = cv2.boundingRect(outline)
        if cv2.contourArea(outline) / width < 0.42 * cap:
            cv2.drawContours(mask, [outline], -1, (1,), cv2.FILLED)
            lines.append((float(x), y + height / 2, float(x + width), y + height / 2))
    return mask, lines


def _meets(upright: Box, across: Box, reach: float) -> bool:
    return (
        across[0] - reach <= upright[0] <= across[2] + reach
        and upright[1] - reach <= across[1] <= upright[3] + reach
    )


def take_rules(page: Patch, cap: float) -> tuple[Patch, list[Grid]]:
    """The page without its rules, and its tables, in points."""
    faint = (page.grey < _FAINT).astype(np.uint8)
    across_mask, across = _long_runs(page.ink, 3 * cap, cap)
    faint_mask, faint_across = _long_runs(faint, 8 * cap, cap)
    down_mask, turned = _long_runs(np.ascontiguousarray(faint.T), 1.5 * cap, cap)
    down: list[Box] = [(x, top, x, bottom) for top, x, bottom, _ in turned]
    across += faint_across
    # A bracket or a tall letter is a short upright too. A rule is long, or joins two others.
    reach = 0.3 * cap
    down = [r for r in down if r[3] - r[1] > 4 * cap or _joins(r, across, reach)]
    across = [
        r
        for r in across
        if sum(_meets(each, r, reach) for each in down) > 1 or r[2] - r[0] > 25 * cap
    ]
    mask = np.zeros_like(page.ink)
    for rules, source in ((across, across_mask | (faint_mask & page.ink)), (down, down_mask.T)):
        for left, top, right, bottom in rules:
            window = np.s_[
                max(0, round(top - reach)) : round(bottom + reach),
                max(0, round(left - reach)) : round(right + reach),
            ]
            mask[window] |= source[window]
    # The sheet's own edges cast shadows.
    height, width = page.ink.shape
    across = [rule for rule in across if _EDGE * height < rule[1] < (1 - _EDGE) * height]
    down = [rule for rule in down if _EDGE * width < rule[0] < (1 - _EDGE) * width]
    rules = [(a / SCALE, b / SCALE, c / SCALE, d / SCALE) for a, b, c, d in across + down]
    grids = [grid for grid in find_grids(rules, 2.5) if len(grid.cells) > 1]
    return Patch(np.where(mask, 255, page.grey).astype(np.uint8), page.ink & (1 - mask)), grids


def _joins(upright: Box, across: list[Box], reach: float) -> bool:
    ends = ((upright[0], y, upright[0], y) for y in (upright[1], upright[3]))
    return all(any(_meets(end, rule, reach) for rule in across) for end in ends)
