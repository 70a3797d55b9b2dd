"""A formula's bitmap, made ready to read: black on white, enlarged, with italics set upright."""

import io
from contextlib import suppress

import cv2
import numpy as np
from PIL import Image, ImageOps

from ingest.readers.paged.ocr.ink import Patch
from ingest.readers.paged.pages.model import Pixels
from ingest.readers.paged.pages.pictures import on_paper

# Italics lean by about a quarter of their height.
_SLANTS = (0, 0.2, 0.25, 0.3)
# Of grey, where 0 is black and 255 is white.
_LEAST_CONTRAST, _INK, FAINT = 80, 170, 200
_MOST_PIXELS, _MOST_INK = 2_000_000, 0.4


def writing_in(bitmap: bytes) -> Pixels | None:
    """Black on white. None for a broken file, a large picture, a blank, or a solid emblem."""
    with suppress(Exception):  # Pillow lets through whatever its parsers raise.
        image = Image.open(io.BytesIO(bitmap), formats=("PNG", "GIF", "JPEG", "BMP"))
        if image.width * image.height <= _MOST_PIXELS:
            grey = on_paper(image).convert("L")
            pixels = np.asarray(ImageOps.expand(ImageOps.autocontrast(grey), 4, 255))
            is_faint = np.ptp(np.asarray(grey)) < _LEAST_CONTRAST
            return None if is_faint or (pixels < FAINT).mean() > _MOST_INK else pixels
    return None


def enlarged(grey: Pixels, factor: float) -> Pixels:
    method = cv2.INTER_LANCZOS4 if factor > 1 else cv2.INTER_AREA
    return np.asarray(cv2.resize(grey, None, fx=factor, fy=factor, interpolation=method), np.uint8)


def inked_below(grey: Pixels, level: int) -> Patch:
    return Patch(grey, (grey < level).view(np.uint8))


def first_cap_height(grey: Pixels) -> float:
    """Of the first large letter, by its left side: Ц has a tail, and a script may touch it."""
    zoom = 3
    patch = inked_below(enlarged(grey, zoom), _INK)
    tallest = max((b.height for b in patch.blobs if b.width > 0.4 * b.height), default=0)
    for blob in patch.blobs:
        if blob.height > 0.55 * tallest and blob.width > 0.4 * blob.height:
            side = patch.mask([blob])[:, blob.left : blob.left + blob.height // 2 + 1]
            return float(side.any(axis=1).sum() / zoom)
    return 0


def sheared(pixels: Pixels, slant: float, paper: int = 255) -> Pixels:
    """With letters that lean by so much set upright."""
    height, width = pixels.shape
    shift = abs(slant) * height
    shear = np.array([[1, slant, shift * (slant < 0)], [0, 1, 0]], float)
    size = width + round(shift), height
    return np.asarray(cv2.warpAffine(pixels, shear, size, borderValue=(paper,)), np.uint8)


def slant_of(grey: Pixels) -> float:
    """Letters are upright when their ink gathers most into columns."""

    def sharpness(slant: float) -> int:
        return int((np.diff((sheared(grey, slant) < _INK).sum(axis=0)) ** 2).sum())

    return max(_SLANTS, key=sharpness)


def leaning(script: Patch | None, slant: float) -> Patch | None:
    """As it was printed. Digits stand upright among italics, and are misread leaning backwards."""
    if not (script and slant):
        return script
    whole = Patch(sheared(script.grey, -slant), sheared(script.ink, -slant, paper=0))
    return whole.only(whole.ink)
