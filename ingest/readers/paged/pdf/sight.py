"""Which words a person sees. A glyph is seen if the rendered page would differ without it."""

from collections import defaultdict

import numpy as np
import pypdfium2 as pdfium

from ingest.readers.markup.unseen import HIDDEN
from ingest.readers.paged.pages.model import centre, holds
from ingest.readers.paged.pages.words import Ink, Word
from ingest.readers.paged.pdf.glyphs import Frame, read_words, usual_size
from ingest.readers.paged.pdf.graphics import Handle, TextObject
from ingest.readers.paged.pdf.marks import leave_out, numerals
from ingest.readers.paged.pdf.rendering import Mask, Rendering, without
from ingest.readers.paged.pdf.textpage import address_of
from schema.messages import Message

# Text objects that overlap by more than so many points are drawn in separate layers, up to so many.
_OVERLAP, _MOST_LAYERS = 1.0, 8
# Where glyphs have ink, in font sizes below the baseline.
_LETTER, _SIGN, _COMMA = (-0.55, -0.05), (-0.8, 0.25), (-0.12, 0.15)
_DIGIT_HALVES = ((-0.66, -0.38), (-0.25, 0.0))
_SPECK = 1.5  # In points: no one can read smaller text.
_BATCH = 128  # Objects compared at once. All pairs at once would take too much memory.


def look(
    page: pdfium.PdfPage, frame: Frame, words: list[Word], texts: list[TextObject]
) -> tuple[list[Word], Rendering]:
    """The page's words, with those marked that it does not show."""
    layers, items = _layers(texts), [each.item for each in texts]
    rendering = Rendering(page, frame, items)
    ink_of: dict[int, Mask] = {}
    for layer in layers:
        with without(item for other in layers if other is not layer for item in other):
            ink_of |= dict.fromkeys(map(address_of, layer), rendering.ink())
    usual = usual_size(words)
    if all(_is_whole(word, ink_of, rendering) and not _is_speck(word, usual) for word in words):
        return words, rendering
    # Some word lacks ink. So draw in colour, since grey misses red on green, and read each layer
    # apart: of «91,05» printed over «91,02», pdfium drops the repeated glyphs and leaves «5».
    rendering, words = Rendering(page, frame, items, grey=False), []
    for layer in layers:
        with without(item for other in layers if other is not layer for item in other):
            own, _, _ = read_words(page, frame)
            _mark(own, rendering.ink(), rendering, usual)
        words += own
    _spare_missing_fonts(words)
    for word in words:
        if word.unseen and not holds(frame.page, centre(word.box)):
            word.unseen = Message("outside the page")
    return words, rendering


def _layers(texts: list[TextObject]) -> list[list[Handle]]:
    """Sets of objects that do not overlap, so that covered text is not seen by its patch's ink."""
    boxes = np.array([each.box for each in texts]).reshape(-1, 4)
    left, low, right, high = boxes.T
    touching: dict[int, list[int]] = defaultdict(list)
    order = np.argsort(low)
    for start in range(0, len(order), _BATCH):
        rows = order[start : start + _BATCH, None]
        near = order[start : np.searchsorted(low[order], high[rows].max())]
        across = np.minimum(right[rows], right[near]) - np.maximum(left[rows], left[near])
        down = np.minimum(high[rows], high[near]) - np.maximum(low[rows], low[near])
        ones, others = np.nonzero((np.minimum(across, down) > _OVERLAP) & (rows != near))
        for one, other in zip(rows[ones, 0].tolist(), near[others].tolist(), strict=True):
            touching[one].append(other)
            touching[other].append(one)
    # The largest choose last, so that a watermark leaves the text under it in one layer.
    layer_of: dict[int, int] = {}
    areas = (right - left) * (high - low)
    for index in sorted(touching, key=lambda index: (round(areas[index]), index)):
        free = set(range(_MOST_LAYERS)) - {layer_of.get(other) for other in touching[index]}
        layer_of[index] = min(free, default=_MOST_LAYERS)
    layers: list[list[Handle]] = [[] for _ in range(max(layer_of.values(), default=0) + 1)]
    for index, each in enumerate(texts):
        layers[layer_of.get(index, 0)].append(each.item)
    return layers


def _is_speck(word: Word, usual: float) -> bool:
    return word.size < min(_SPECK, usual / 3)


def _is_whole(word: Word, ink_of: dict[int, Mask], rendering: Rendering) -> bool:
    inks = [ink_of[source] for source in word.sources if source in ink_of]
    if not numerals(word):
        return any(_has_ink(word, ink, rendering) for ink in inks)
    # A figure whose glyphs lie in several layers needs the closer look.
    alone = bool(inks) and all(ink is inks[0] for ink in inks)
    return alone and not any(_lost(word, inks[0], rendering).values())


def _mark(words: list[Word], ink: Mask, rendering: Rendering, usual: float) -> None:
    lost = {}
    for word in words:
        if _is_speck(word, usual):
            word.unseen = HIDDEN
        elif numerals(word):
            lost[word] = _lost(word, ink, rendering)
        elif not _has_ink(word, ink, rendering):
            word.unseen = HIDDEN
    leave_out(words, lost, HIDDEN)


def _has_ink(word: Word, ink: Mask, rendering: Rendering) -> bool:
    top, bottom = _LETTER if word.text[0].isalpha() and len(word.text) > 1 else _SIGN
    inset = min(0.15 * word.size, (word.right - word.left) / 5)
    y, size = word.baseline, word.size
    box = (word.left + inset, y + top * size, word.right - inset, y + bottom * size)
    return bool(np.count_nonzero(ink[rendering.window(box)]))


def _lost(word: Word, ink: Mask, rendering: Rendering) -> dict[int, float]:
    """The share of each numeral that has no ink. A digit is looked at above and below."""
    lost = {}
    for index in numerals(word):
        left, right = word.span(index)
        inset = (right - left) / 6
        bands = _DIGIT_HALVES if word.text[index].isdigit() else (_COMMA,)
        y, size = word.baseline, word.size
        boxes = [(left + inset, y + a * size, right - inset, y + b * size) for a, b in bands]
        lost[index] = sum(not ink[rendering.window(box)].any() for box in boxes) / len(boxes)
    return lost


def _spare_missing_fonts(words: list[Word]) -> None:
    """Text is not hidden just because this machine lacks a font that the file does not embed."""
    foreign = [w for w in words if w.named_font and not w.text.isascii() and not numerals(w)]
    drawn = {word.named_font for word in foreign if not word.unseen and word.text.isalpha()}
    for word in foreign:
        if word.named_font not in drawn and word.ink is not Ink.NONE:
            word.unseen = None
