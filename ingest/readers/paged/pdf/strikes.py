"""Lines drawn through words. One that strikes text out is no rule of a table."""

from bisect import bisect_left
from itertools import pairwise

import numpy as np

from ingest.readers.markup.unseen import STRUCK, has_figure
from ingest.readers.paged.pages.model import centre, holds
from ingest.readers.paged.pages.words import SMALLER, Word
from ingest.readers.paged.pdf.graphics import Graphics
from ingest.readers.paged.pdf.marks import leave_out, numerals
from ingest.readers.paged.pdf.rendering import Rendering
from schema.messages import Message
from schema.places import Box

# A strike runs between these heights, in font sizes above the baseline.
_LOWEST, _HIGHEST = 0.12, 0.56
# Ends this near, in points, meet.
_NEAR = 1.5
# Levels, out of 255, by which a line differs from its ground: a hairline, and a bold one.
_FAINT, _BOLD = 20, 70
# Shares of a word's width with a drawing in it: a scribble hides it, or a pen's stroke crosses it.
_SCRIBBLED, _STROKED = 0.2, 0.85


def strike_out(words: list[Word], graphics: Graphics, rendering: Rendering) -> None:
    """Mark the words that are struck, and take their lines out of the page's rules."""
    rules = graphics.rules + graphics.coloured
    uprights = [rule for rule in rules if rule[3] > rule[1]]
    by_height = sorted(words, key=lambda word: word.baseline)
    baselines = [word.baseline for word in by_height]
    reach = max((word.size for word in words), default=0)
    framed: set[Word] = set()
    lost: dict[Word, dict[int, float]] = {}
    for line, pieces in _lines(rules):
        left, y, right, _ = line
        band = by_height[bisect_left(baselines, y - reach) : bisect_left(baselines, y + reach)]
        near = [word for word in band if word.left < right - 1 and left + 1 < word.right]
        if not (crossed := _crossed(y, near)):
            continue
        if all(_is_corner(x, y, uprights) for x in (left, right)):
            framed.update(crossed)
        elif _is_strike(line, crossed, uprights):
            graphics.rules = [rule for rule in graphics.rules if rule not in pieces]
            graphics.coloured = [rule for rule in graphics.coloured if rule not in pieces]
            struck = [w for w in crossed if _lined(w, line, rendering, _FAINT) > 0.5]
            for word in struck + [w for w in near if any(_is_script(w, s) for s in struck)]:
                _strike(word, left, right, lost)
    leave_out([word for word in words if not word.unseen], lost, STRUCK)
    for word in words:
        if word not in framed and not word.doubt and has_figure(word.text):
            word.doubt = _doubt(word, graphics, rendering)


def _lines(rules: list[Box]) -> list[tuple[Box, set[Box]]]:
    """Level lines, each with the pieces in which it is drawn."""
    lines: list[tuple[Box, set[Box]]] = []
    level = {rule for rule in rules if rule[2] > rule[0]}
    for rule in sorted(level, key=lambda rule: (round(rule[1], 1), rule[0])):
        last = lines[-1][0] if lines else None
        if last and abs(rule[1] - last[1]) < 0.1 and last[0] <= rule[0] < last[2] + _NEAR:
            lines[-1] = ((last[0], last[1], max(last[2], rule[2]), last[3]), lines[-1][1] | {rule})
        else:
            lines.append((rule, {rule}))
    return lines


def _crossed(y: float, near: list[Word]) -> list[Word]:
    """The words that a line at this height runs through. An underline strikes no subscript."""
    over = [word.size for word in near if -0.3 < (word.baseline - y) / word.size <= _LOWEST]
    least = SMALLER * max(over, default=0)
    return [w for w in near if _LOWEST < (w.baseline - y) / w.size < _HIGHEST and w.size >= least]


def _is_corner(x: float, y: float, uprights: list[Box]) -> bool:
    return any(
        abs(rule[0] - x) < _NEAR and min(abs(rule[1] - y), abs(rule[3] - y)) < _NEAR
        for rule in uprights
    )


def _is_strike(line: Box, crossed: list[Word], uprights: list[Box]) -> bool:
    """A strike crosses text in most cells that it passes. A table's rule crosses it in few."""
    left, y, right, _ = line
    walls = {round(r[0]) for r in uprights if r[1] < y < r[3] and left + 4 < r[0] < right - 4}
    if not walls:
        return sum(word.right - word.left for word in crossed) > 0.2 * (right - left)
    cells = list(pairwise([left, *sorted(walls), right]))
    met = sum(any(a <= centre(word.box)[0] < b for word in crossed) for a, b in cells)
    return 2 * met > len(cells)


def _is_script(word: Word, base: Word) -> bool:
    level = abs(word.baseline - base.baseline) < 0.6 * base.size
    adjoins = abs(word.left - base.right) < 0.3 * base.size
    return level and adjoins and word.size < SMALLER * base.size


def _strike(word: Word, left: float, right: float, lost: dict[Word, dict[int, float]]) -> None:
    if indices := numerals(word):
        under = {i: 1.0 for i in indices if left <= sum(word.span(i)) / 2 <= right}
        lost.setdefault(word, {}).update(under)
    elif min(right, word.right) - max(left, word.left) > 0.6 * (word.right - word.left):
        word.unseen = word.unseen or STRUCK


def _lined(word: Word, within: Box, rendering: Rendering, contrast: int) -> float:
    """The share of the word's width in which something that is no text is drawn across it."""
    left, right = max(within[0], word.left), min(within[2], word.right)
    top, bottom = word.baseline - 0.64 * word.size, word.baseline - 0.08 * word.size
    ground = rendering.ground[rendering.window((left, top, right, bottom))]
    return float((np.ptp(ground, axis=0).max(axis=1) > contrast).mean()) if ground.size else 0


def _doubt(word: Word, graphics: Graphics, rendering: Rendering) -> Message | None:
    """A pen's stroke, a bar, a picture or a cross over its table may also cancel a figure."""
    lined = _lined(word, word.box, rendering, _BOLD)
    if word.unseen:
        covered = word.unseen != STRUCK and lined > _SCRIBBLED
        return Message("a drawing covers the figure") if covered else None
    crossed = any(holds(box, centre(word.box)) for box in graphics.slants)
    return Message("a line is drawn across the figure") if crossed or lined > _STROKED else None
