"""What a text page shows that is no text: pictures, and letters that are drawn as outlines.

Each becomes a PICTURE word at its place, or is left out as a stamp or a background.
"""

from collections.abc import Iterator

import numpy as np

from ingest.readers.paged.pages.model import centre, holds, overlap
from ingest.readers.paged.pages.omissions import is_stamp_sized, size_of
from ingest.readers.paged.pages.words import ASCENT, MIDDLE, Ink, Word
from ingest.readers.paged.pdf.glyphs import usual_size
from ingest.readers.paged.pdf.graphics import Graphics
from ingest.readers.paged.pdf.rendering import Mask, Rendering
from ingest.readers.paged.pdf.scanned import strokes_of
from parsers.layout import PICTURE
from parsers.ledger.pictures import is_table_sized
from schema.places import Box

# In font sizes. A taller picture is an illustration or a seal, and stands in no line of text.
_TALLEST_FORMULA = 6
# Out of 255: a picture with nothing darker than this shows nothing.
_WHITE = 245
# In points: how far a rule's ink reaches from its middle, and the gap that parts two writings.
_RULE_REACH, _GAP = 2, 24
# A row of pixels crosses at least so many strokes of a writing, and fewer of a frame or a bracket.
_LEAST_STROKES = 6


def find_pictures(
    graphics: Graphics, rendering: Rendering, words: list[Word], cells: list[Box]
) -> tuple[list[Word], list[Box]]:
    """The pictures that may be part of the act, and those that lie under or over its text."""
    if not (graphics.pictures or graphics.drawings):
        return [], []
    printed = [centre(word.box) for word in words if word.ink is Ink.DARK]

    def has_text(box: Box) -> bool:
        return any(holds(box, point) for point in printed)

    own, overlays, searched = [], [], list(graphics.drawings)
    for box in graphics.pictures:
        blank = rendering.ground[rendering.window(box)].min(initial=255) > _WHITE
        if blank or (has_text(box) and is_stamp_sized(box)):
            overlays.append(box)
        elif has_text(box) or sum(overlap(box, cell) for cell in cells) > 1:
            # A background is excused, but whatever is written on it is not.
            overlays.append(box)
            searched.append(box)
        else:
            own.append(box)
    if searched:
        stamps = [box for box in overlays if box not in searched]
        strokes = _strokes_in(searched, [*own, *stamps], graphics, rendering)
        own += (cell for cell in cells if _is_written(cell, strokes, rendering, has_text(cell)))
        for cell in cells:
            strokes[rendering.window(cell)] = False
        for box in _writings(strokes, rendering.scale):
            (overlays if has_text(box) and is_stamp_sized(box) else own).append(box)
    size = usual_size(words)
    return [_word(box, size) for box in own], overlays


def stands_apart(word: Word) -> bool:
    """It is a picture too tall for a line, whose height is its size."""
    return bool(word.embedded and word.embedded.height == word.size)


def _word(box: Box, size: float) -> Word:
    embedded = size_of(box)
    height = embedded.height or 0
    if height >= _TALLEST_FORMULA * size or is_table_sized(embedded):
        return Word(PICTURE, box[0], box[2], box[1] + ASCENT * height, height, embedded=embedded)
    return Word(PICTURE, box[0], box[2], centre(box)[1] + MIDDLE * size, size, embedded=embedded)


def _strokes_in(
    boxes: list[Box], known: list[Box], graphics: Graphics, rendering: Rendering
) -> Mask:
    """The strokes in these boxes, but for those of rules and of pictures already known."""
    inside = np.zeros(rendering.ground.shape[:2], np.bool_)
    for box in boxes:
        inside[rendering.window(box)] = True
    for box in known:
        inside[rendering.window(box)] = False
    for left, top, right, bottom in (*graphics.rules, *graphics.coloured):
        if bottom - top > _GAP / 2:  # A shorter one may be the stem of an outlined letter.
            inside[rendering.window((left - _RULE_REACH, top, right + _RULE_REACH, bottom))] = False
    return inside & strokes_of(rendering) if inside.any() else inside


def _most_crossed(strokes: Mask) -> int:
    return int((strokes[:, 1:] & ~strokes[:, :-1]).sum(axis=1).max(initial=0))


def _is_written(cell: Box, strokes: Mask, rendering: Rendering, has_text: bool) -> bool:
    """In a cell with no text, even one drawn digit must not pass for a blank."""
    left, top, right, bottom = cell
    inner = (left + _RULE_REACH, top + _RULE_REACH, right - _RULE_REACH, bottom - _RULE_REACH)
    return _most_crossed(strokes[rendering.window(inner)]) >= (_LEAST_STROKES if has_text else 1)


def _writings(strokes: Mask, scale: float) -> Iterator[Box]:
    rows = np.flatnonzero(strokes.any(axis=1))
    for band in np.split(rows, np.flatnonzero(np.diff(rows) > _GAP * scale) + 1):
        if band.size and _most_crossed(strokes[band]) >= _LEAST_STROKES:
            columns = np.flatnonzero(strokes[band].any(axis=0))
            edges = (columns[0], band[0], columns[-1] + 1, band[-1] + 1)
            left, top, right, bottom = (int(edge) / scale for edge in edges)
            yield left, top, right, bottom
