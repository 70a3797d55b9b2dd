"""A small bitmap of a formula or a symbol. It is read whole and twice alike, or not at all."""

import re
from collections import Counter
from itertools import pairwise

import cv2
import numpy as np

from ingest.readers.paged.ocr.bitmap import (
    FAINT,
    enlarged,
    first_cap_height,
    inked_below,
    leaning,
    sheared,
    slant_of,
    writing_in,
)
from ingest.readers.paged.ocr.ink import PAD, Blob, Patch, split_lines
from ingest.readers.paged.ocr.symbols import fills, read_term
from ingest.readers.paged.ocr.tasks import ENGLISH, LineRequest, Task, text_of, together
from ingest.readers.paged.ocr.terms import InkedTerm, Piece, split_line
from parsers.formulas.tokens import Symbol
from parsers.formulas.vocabulary import read_symbol
from parsers.layout import ILLEGIBLE, Run, Script
from schema.components import Component

# A capital's height in pixels, and the grey below which is ink, for each look at the picture.
_LOOKS = ((32, 160), (38, 180), (28, 140), (44, 195))
# In pixels. Under a lower capital, the scripts' letters cannot be told apart.
_LEAST_CAP = 9
# In capitals' heights. The forms' longest formula is half as long.
_LONGEST, _TALLEST = 150, 7
# All that may stand among the symbols: the loss norm, a note's mark, a unit, a stop.
_PLAIN = re.compile(
    r"(?:НТПЭ)?(?:[,.;]?(?:<(?:\d\d?|\*+)>|\(\d\d?\)|\(?руб\./[МкВт·.ч/мес]+\)?))*[,.;]?"
)

Reading = list[list[Run]]


def recognise_formula(bitmap: bytes) -> Task[list[Run]]:
    """No runs, if any part is in doubt or is no part of a tariff formula."""
    grey = writing_in(bitmap)
    if grey is None:
        return []
    cap = first_cap_height(grey)
    if cap < _LEAST_CAP or grey.shape[1] > _LONGEST * cap or grey.shape[0] > _TALLEST * cap:
        return []
    if len(np.unique(grey)) == 2:  # With no shades, thin strokes hang together by their corners.
        grey, cap = np.asarray(cv2.GaussianBlur(enlarged(grey, 2), (0, 0), 0.9)), 2 * cap
    readings: list[Reading] = []
    slant = slant_of(enlarged(grey, _LOOKS[0][0] / cap))
    for height, level in _LOOKS:
        patch = inked_below(sheared(enlarged(grey, height / cap), slant), level)
        if _has_fraction(patch, height):
            return []
        pieces = [
            piece
            for line in split_lines(patch, height)
            for piece in ("\n", *split_line(line, height))
        ]
        if not any(map(_may_be_a_symbol, pieces)) or _lacks_a_sign(pieces):
            continue
        readings.append((yield from together([_piece(each, slant) for each in pieces[1:]])))
        if agreed := _agreed(readings):
            return agreed
    return []


def _has_fraction(patch: Patch, cap: float) -> bool:
    """A stroke is longer than any minus, or has writing both over and under it."""

    def is_stroke(blob: Blob) -> bool:
        return blob.width > 4 * blob.height and blob.width > 0.5 * cap

    letters = [blob for blob in patch.blobs if blob.height > 0.4 * cap]
    for stroke in filter(is_stroke, patch.blobs):
        near = [b for b in letters if stroke.left < (b.left + b.right) / 2 < stroke.right]
        over = any(0 <= stroke.top - blob.bottom < 0.7 * cap for blob in near)
        under = any(0 <= blob.top - stroke.bottom < 0.7 * cap for blob in near)
        if (over and under) or (stroke.width > 1.6 * cap and stroke.height < 0.3 * cap):
            return True
    return False


def _may_be_a_symbol(piece: Piece) -> bool:
    """It has scripts, or the shape of НТПЭ."""
    if isinstance(piece, Patch):
        return 2 < piece.ink.shape[1] / piece.ink.shape[0] < 5 and len(piece.blobs) > 2
    return isinstance(piece, InkedTerm)


def _lacks_a_sign(pieces: list[Piece]) -> bool:
    """Two symbols stand side by side, so the sign between them was taken for a script."""
    marks = (piece for piece in pieces if piece not in (" | ", " ( ", " ) "))
    return any(isinstance(a, InkedTerm) and isinstance(b, InkedTerm) for a, b in pairwise(marks))


def _piece(piece: Piece, slant: float) -> Task[list[Run]]:
    if isinstance(piece, str):
        return [Run(piece)]
    if isinstance(piece, InkedTerm):
        term = InkedTerm(piece.base, leaning(piece.sup, slant), leaning(piece.sub, slant))
        runs = yield from read_term(term, _fits_ink)
        script = term.sup or term.sub
        return runs if script and _fits_ink(script, runs[-1].text) else [Run(ILLEGIBLE)]
    if _is_equals_sign(piece):
        return [Run(" = ")]
    for request in (LineRequest(piece.picture), LineRequest(piece.picture, ENGLISH)):
        (words,) = yield [request]
        if (text := text_of(words).replace(" ", "")) and _PLAIN.fullmatch(text):
            return [Run(f" {text} ")]
    return [Run(ILLEGIBLE)]


def _is_equals_sign(patch: Patch) -> bool:
    if len(patch.blobs) != 2 or any(blob.width < 4 * blob.height for blob in patch.blobs):
        return False
    first, second = patch.blobs
    return second.left - first.left < first.width / 4


def _fits_ink(script: Patch, name: str) -> bool:
    """In small type Tesseract takes СВРЦЭ+ for СВРЦЭ-, and СЕТ,П for СЕТ."""
    height = float(np.percentile([blob.height for blob in script.blobs], 75))
    if name.endswith(("+", "-")):
        return _last_sign(script, height) == name[-1]
    letters = sum(blob.height > 0.7 * height and blob.width > 0.5 * height for blob in script.blobs)
    wide = len(re.findall(r"(?i)м|[,.] ", name))
    return letters <= len(re.findall(r"\w", name)) and fills(script, name, spare=0.3 * wide)


def _last_sign(script: Patch, height: float) -> str | None:
    """Back from the end, a level stroke leads to a plus's thin stem, or else to a letter."""
    # The stem may be too faint to count as ink.
    dark = script.grey[PAD:-PAD, PAD:-PAD] < FAINT
    spans = np.where(dark.any(0), len(dark) - dark.argmax(0) - dark[::-1].argmax(0), 0)
    columns = "".join("I" if span > 0.42 * height else "-" for span in spans[::-1])
    found = re.match("(-+)(I+)", columns)
    if not found or len(found[1]) < 0.12 * height:
        return None
    if len(found[2]) < 0.45 * height:
        return "+"
    return "-" if _is_minus(spans[::-1][: len(found[1])], height) else None


def _is_minus(spans: np.ndarray, height: float) -> bool:
    """A blurred plus is a stroke with a swelling, or a long one that runs into its letter."""
    if spans.all():
        return len(spans) < 0.45 * height
    stroke = spans[: int(spans.argmin())]
    return bool(stroke.size and stroke.max() - np.median(stroke) < 0.12 * height)


def _meaning(runs: list[Run]) -> object:
    """What two readings of a piece must share. None, if it means nothing for certain."""
    texts = {run.script: run.text for run in runs}
    base = texts.pop(Script.PLAIN)
    if not texts:
        return None if base == ILLEGIBLE else base
    index = texts.get(Script.SUBSCRIPT, "")
    match = read_symbol(Symbol(base, texts.get(Script.SUPERSCRIPT, ""), index))
    if Component.WHOLESALE_AVERAGE in match.meanings and not re.search(r"(?i)(?:^|m[,.]?)$", index):
        return None  # What is no m may be a misread z.
    if len(match.meanings) != 1 or not match.power_certain or ILLEGIBLE in "".join(texts.values()):
        return None
    return match.meanings, match.power_groups, match.consumer_group, match.zonal


def _agreed(readings: list[Reading]) -> list[Run]:
    """Each piece has one meaning, in two or more of the readings that cut the picture alike."""
    length = Counter(map(len, readings)).most_common(1)[0][0]
    agreed: list[Run] = []
    for versions in zip(*(each for each in readings if len(each) == length), strict=True):
        legible = [runs for runs in versions if _meaning(runs)]
        # A misread consumer group still makes a valid formula.
        has_group = any(run.text.isdigit() for runs in legible for run in runs)
        if len(legible) < (3 if has_group else 2) or len(set(map(_meaning, legible))) > 1:
            return []
        agreed += legible[0]
    has_symbol = any(run.script is not Script.PLAIN or "НТПЭ" in run.text for run in agreed)
    return agreed if has_symbol else []
