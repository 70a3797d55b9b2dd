"""A small bitmap of a formula or a symbol. It is read whole and twice alike, or not at all."""

import io
import re
from collections import Counter
from contextlib import suppress
from itertools import pairwise

import cv2
import numpy as np
from PIL import Image, ImageOps

from ingest.readers.paged.ocr.ink import PAD, Blob, Patch, split_lines
from ingest.readers.paged.ocr.symbols import fills, read_term
from ingest.readers.paged.ocr.tasks import ENGLISH, LineRequest, Task, text_of, together
from ingest.readers.paged.ocr.terms import InkedTerm, Piece, split_line
from ingest.readers.paged.pages.model import Pixels
from ingest.readers.paged.pages.pictures import on_paper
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
# Italics lean by about a quarter of their height.
_SLANTS = (0, 0.2, 0.25, 0.3)
_LEAST_CONTRAST, _FAINT = 80, 200
_MOST_PIXELS, _MOST_INK = 2_000_000, 0.4
# All that may stand among the symbols: the loss norm, a note's mark, a unit, a stop.
_PLAIN = re.compile(
    r"(?:НТПЭ)?(?:[,.;]?(?:<(?:\d\d?|\*+)>|\(\d\d?\)|\(?руб\./[МкВт·.ч/мес]+\)?))*[,.;]?"
)

Reading = list[list[Run]]


def recognise_formula(bitmap: bytes) -> Task[list[Run]]:
    """No runs, if any part is in doubt or is no part of a tariff formula."""
    grey = _writing(bitmap)
    if grey is None:
        return []
    cap = _cap_height(grey)
    if cap < _LEAST_CAP or grey.shape[1] > _LONGEST * cap or grey.shape[0] > _TALLEST * cap:
        return []
    if len(np.unique(grey)) == 2:  # With no shades, thin strokes hang together by their corners.
        grey, cap = np.asarray(cv2.GaussianBlur(_enlarged(grey, 2), (0, 0), 0.9)), 2 * cap
    readings: list[Reading] = []
    for height, level in _LOOKS:
        patch = _upright(_enlarged(grey, height / cap), level)
        if _has_fraction(patch, height):
            return []
        pieces = [
            piece
            for line in split_lines(patch, height)
            for piece in ("\n", *split_line(line, height))
        ]
        if not any(map(_may_be_a_symbol, pieces)) or _lacks_a_sign(pieces):
            continue
        readings.append((yield from together(list(map(_piece, pieces[1:])))))
        if agreed := _agreed(readings):
            return agreed
    return []


def _writing(bitmap: bytes) -> Pixels | None:
    """Black on white. None for a broken file, a large picture, a blank, or a solid emblem."""
    with suppress(Exception):  # Pillow lets through whatever its parsers raise.
        image = Image.open(io.BytesIO(bitmap), formats=("PNG", "GIF", "JPEG", "BMP"))
        if image.width * image.height <= _MOST_PIXELS:
            grey = on_paper(image).convert("L")
            pixels = np.asarray(ImageOps.expand(ImageOps.autocontrast(grey), 4, 255))
            is_faint = np.ptp(np.asarray(grey)) < _LEAST_CONTRAST
            return None if is_faint or (pixels < _FAINT).mean() > _MOST_INK else pixels
    return None


def _enlarged(grey: Pixels, factor: float) -> Pixels:
    method = cv2.INTER_LANCZOS4 if factor > 1 else cv2.INTER_AREA
    return np.asarray(cv2.resize(grey, None, fx=factor, fy=factor, interpolation=method), np.uint8)


def _inked(grey: Pixels, level: int) -> Patch:
    return Patch(grey, (grey < level).view(np.uint8))


def _cap_height(grey: Pixels) -> float:
    """Of the first large letter, by its left side: Ц has a tail, and a script may touch it."""
    zoom = 3
    patch = _inked(_enlarged(grey, zoom), 170)
    tallest = max((b.height for b in patch.blobs if b.width > 0.4 * b.height), default=0)
    for blob in patch.blobs:
        if blob.height > 0.55 * tallest and blob.width > 0.4 * blob.height:
            side = patch.mask([blob])[:, blob.left : blob.left + blob.height // 2 + 1]
            return float(side.any(axis=1).sum() / zoom)
    return 0


def _upright(grey: Pixels, level: int) -> Patch:
    """With italics set straight, which is when the ink gathers most into columns."""
    height, width = grey.shape

    def sheared(slant: float) -> Patch:
        shear, size = np.array([[1, slant, 0], [0, 1, 0]], float), (width + height // 3, height)
        return _inked(np.asarray(cv2.warpAffine(grey, shear, size, borderValue=(255,))), level)

    return max(map(sheared, _SLANTS), key=lambda p: (np.diff(p.ink.sum(0, dtype=int)) ** 2).sum())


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


def _piece(piece: Piece) -> Task[list[Run]]:
    if isinstance(piece, str):
        return [Run(piece)]
    if isinstance(piece, InkedTerm):
        runs = yield from read_term(piece, _fits_ink)
        script = piece.sup or piece.sub
        return runs if script and _fits_ink(script, runs[-1].text) else [Run(ILLEGIBLE)]
    for request in (LineRequest(piece.picture), LineRequest(piece.picture, ENGLISH)):
        (words,) = yield [request]
        if (text := text_of(words).replace(" ", "")) and _PLAIN.fullmatch(text):
            return [Run(f" {text} ")]
    return [Run(ILLEGIBLE)]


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
    dark = script.grey[PAD:-PAD, PAD:-PAD] < _FAINT
    spans = np.where(dark.any(0), len(dark) - dark.argmax(0) - dark[::-1].argmax(0), 0)
    columns = "".join("I" if span > 0.42 * height else "-" for span in spans[::-1])
    found = re.match("(-+)(I+)", columns)
    if not found or len(found[1]) < 0.12 * height:
        return None
    if len(found[2]) < 0.45 * height:
        return "+"
    # A plus may have run into the Э. A letter comes to its full height sooner than that.
    beyond = spans[::-1][found.start(2) :][: round(0.35 * height)]
    return "-" if beyond.max() > 0.8 * height else None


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
