"""A figure in a cell. It is believed only when two models and the shapes of its ink all agree."""

import re
from collections import Counter

import cv2
import numpy as np

from ingest.readers.paged.ocr.ink import PAD, Blob, Patch
from ingest.readers.paged.ocr.tasks import ENGLISH, RUSSIAN, LineRequest, Task, Words, text_of
from parsers.layout import ILLEGIBLE
from schema.messages import Message, listed

_LEAST_CONFIDENCE = 80
_LONGEST = 22  # Characters.
# In heights of a digit: the shortest digit, the tallest, and the width of one.
_SHORTEST, _TALLEST, _WIDTH = 0.7, 1.45, 0.74
# The loops of each digit that has any.
_HOLES = {"0": 1, "4": 1, "6": 1, "8": 2, "9": 1}
_NOT_ITS_INK = Message(
    "the scan reads {text}, and its ink does not have those digits and that comma"
)


def is_dash(lines: list[Patch], cap: float) -> bool:
    """By shape alone: a recogniser reads a dash as a digit, or as nothing."""
    blobs = [blob for line in lines for blob in line.blobs]
    return (
        len(blobs) == 1
        and blobs[0].width >= max(1.5 * blobs[0].height, 0.25 * cap)
        and blobs[0].height < 0.27 * cap
        and blobs[0].width < 2 * cap
    )


def may_be_figure(text: str) -> bool:
    """Not words, and not a date or a section's number."""
    letters, digits = (len(re.findall(kind, text)) for kind in (r"[^\W\d]", r"\d"))
    dotted = re.search(r"\d[.,] ?\d\d?[.,]|^\d\d?[.,]$", text)
    mostly_digits = len(text) < _LONGEST and letters <= max(1, digits // 2)
    return (mostly_digits and not dotted) or text.lower() == "хх"


def read_figure_line(line: Patch, first: Words) -> Task[tuple[str, Message | None]]:
    """The text, and why it is not to be trusted."""
    bitonal = np.asarray(cv2.GaussianBlur(255 - 255 * line.ink, (0, 0), 0.7), np.uint8)
    # The Russian and English models were trained apart, so they seldom make the same mistake.
    others = yield [
        LineRequest(line.picture, ENGLISH),
        LineRequest(bitonal, ENGLISH, 1.2, 0.9),
        LineRequest(bitonal, RUSSIAN, 0.9, 1.25),
    ]
    readings = [first, *others]
    texts = [_tidy(text_of(words)) for words in readings]
    if texts.count("х") > 1 and not any(re.search(r"\d", text) for text in texts):
        return "х", None
    numbers = [text for text in texts if re.fullmatch(r"\d+(,\d+)?", text)]
    text, votes = Counter(numbers).most_common(1)[0] if numbers else (texts[0] or ILLEGIBLE, 0)
    agreeing = (words for words, own in zip(readings, texts, strict=True) if own == text and words)
    confidence = max((min(word.confidence for word in words) for words in agreeing), default=0)
    shapes = _shapes(line)
    # A reading that the ink itself refutes, such as 9 for a 5 that has no loop, is no rival.
    rivals = {each for each in numbers if each.replace(",", "") != text.replace(",", "")}
    if _fits(shapes, text, strictly=True):
        rivals = {each for each in rivals if _fits(shapes, each, strictly=True)}
    if votes < (3 if len(text) > 1 else 2) or rivals:
        versions = listed((each or Message("nothing") for each in texts), " / ")
        return text, Message("the readings of the scan differ: {readings}", readings=versions)
    if not _fits(shapes, text, strictly=False):
        return text, Message(_NOT_ITS_INK, text=text)
    if confidence < _LEAST_CONFIDENCE:
        return text, Message("the scan reads {text}, and is too poor to be sure", text=text)
    return text, None


def _tidy(text: str) -> str:
    compact = "".join(text.split()).replace(".", ",").lower().replace("x", "х")
    return "0" if compact in ("o", "о") else "х" if compact in ("хх", "×") else compact


def _glyphs(blobs: list[Blob]) -> list[list[Blob]]:
    """Blobs that stand one above another are pieces of one broken digit."""
    glyphs: list[list[Blob]] = []
    for blob in blobs:
        shared = max(each.right for each in glyphs[-1]) - blob.left if glyphs else 0
        if glyphs and shared > 0.5 * min(blob.width, max(each.width for each in glyphs[-1])):
            glyphs[-1].append(blob)
        else:
            glyphs.append([blob])
    return glyphs


def _shapes(line: Patch) -> str | None:
    """The figure as its ink shows it, with no model: «,» for a comma, and for each digit the
    number of its loops, or «?» where digits touch. None if there is anything else in it."""
    glyphs = [line.only(line.mask(glyph)) for glyph in _glyphs(line.blobs)]
    heights = [glyph.ink.shape[0] - 2 * PAD for glyph in glyphs]
    height = float(np.median([each for each in heights if each > 0.6 * max(heights)]))
    digits = (g for g, own in zip(glyphs, heights, strict=True) if own > _SHORTEST * height)
    baseline = np.median([digit.box[3] for digit in digits])
    shapes = ""
    for glyph, own in zip(glyphs, heights, strict=True):
        if own > _TALLEST * height:
            return None
        if own > _SHORTEST * height:
            count = max(1, round((glyph.ink.shape[1] - 2 * PAD) / (_WIDTH * height) + 0.05))
            shapes += "?" * count if count > 1 else str(min(_holes(glyph), 9))
        elif glyph.box[3] > baseline - 0.15 * height:
            shapes += ","
        elif glyph.ink.sum() > 0.025 * height**2:  # A minus, a footnote mark, a blot.
            return None
    return shapes


def _fits(shapes: str | None, text: str, *, strictly: bool) -> bool:
    """A thin stroke may break a loop open, so only the strict test wants every loop."""
    if shapes is None or len(shapes) != len(text):
        return False
    for shape, char in zip(shapes, text, strict=True):
        if "," in (shape, char):
            if shape != char:
                return False
        elif shape != "?":
            missing = _HOLES.get(char, 0) - int(shape)
            if missing < 0 or (strictly and missing):
                return False
    return True


def _holes(shape: Patch) -> int:
    contours, tree = cv2.findContours(shape.ink, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    return sum(
        links[3] >= 0 and cv2.contourArea(c) > 12
        for c, links in zip(contours, tree[0], strict=True)
    )
