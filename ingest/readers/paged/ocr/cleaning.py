"""A page's picture made upright, straight and clean."""

import re
from functools import partial

import cv2
import numpy as np

from ingest.readers.paged.ocr.ink import Blob, Patch
from ingest.readers.paged.ocr.tasks import LineRequest, Task, Words
from ingest.readers.paged.pages.model import Pixels

# Pixels to a point: 300 dpi.
SCALE = 300 / 72
_MOST_SKEW = 8  # Degrees.
# The sizes of a letter, or of several that touch, in pixels of the half-sized page.
_THINNEST, _THICKEST, _LONGEST = 5, 30, 120
# This many more letters read with confidence one way up settle which way is up.
_DECISIVE = 10
# In grey levels: print lighter than this is faint, and paper lighter than this has no grain.
_FAINT, _CLEAN_PAPER = 100, 249
_DARKER = (255 * np.linspace(0, 1, 256) ** 2.4).astype(np.uint8)


def _evened(pixels: Pixels) -> Pixels:
    pixels = np.asarray(cv2.GaussianBlur(pixels, (0, 0), 0.8), np.uint8)
    return _darkened(_on_white(pixels))


def _on_white(pixels: Pixels) -> Pixels:
    """Divided by the paper's own shade, which varies over a page."""
    shrink = 1 / 8 if min(pixels.shape) > 8 else 1
    small = cv2.resize(pixels, None, fx=shrink, fy=shrink, interpolation=cv2.INTER_AREA)
    paper = cv2.blur(cv2.dilate(small, np.ones((9, 9), np.uint8)), (9, 9))
    paper = cv2.resize(cv2.max(paper, np.full_like(paper, 100)), pixels.shape[::-1])
    return np.asarray(cv2.divide(pixels, paper, scale=255), np.uint8)


def _darkened(grey: Pixels) -> Pixels:
    """Faint print loses its thin strokes: «т» reads as «1». On grainy paper it is left so."""
    if _core(grey) > _FAINT and np.percentile(grey[::3, ::3], 25) > _CLEAN_PAPER:
        return np.asarray(cv2.LUT(grey, _DARKER), np.uint8)
    return grey


def _core(grey: Pixels) -> float:
    """The shade of the middle of a stroke."""
    sample = grey[::3, ::3]
    dark = sample[sample < 170]
    return float(np.percentile(dark, 15)) if dark.size else 0.0


def inked(grey: Pixels) -> Patch:
    """Ink is what is darker than a little over halfway from the strokes' cores to the paper."""
    core = _core(grey)
    return Patch(grey, (grey <= int(core + 0.58 * (250 - core))).view(np.uint8))


def _sharpness(points: np.ndarray, degrees: float) -> float:
    """How well the letters fall into rows at an angle."""
    across = points @ (-np.sin(np.radians(degrees)), np.cos(np.radians(degrees)))
    counts = np.convolve(np.bincount((across - across.min()).astype(int)), [1, 2, 1])
    return float((np.diff(counts, 1) ** 2).sum() + (counts**2).sum() / 10)


def _slant(blobs: list[Blob]) -> float:
    """The direction of the lines, in degrees: near 0, or near 90 on a page that lies sideways."""
    if len(blobs) < 20:
        return 0.0
    points = np.array([((b.left + b.right) / 2, (b.top + b.bottom) / 2) for b in blobs])
    sample = points[:: max(1, len(points) // 150)]
    steps = np.abs(sample[:, None] - points[None])
    nearest = steps[np.arange(len(sample)), np.argpartition(steps.sum(axis=2), 1, axis=1)[:, 1]]
    # A letter's nearest neighbour is the next letter of its line.
    best = 90.0 * float((nearest[:, 1] > nearest[:, 0]).mean() > 0.5)
    for reach, step in ((_MOST_SKEW, 0.25), (0.3, 0.03)):
        best = max(np.arange(best - reach, best + reach, step), key=partial(_sharpness, points))
    return round(float(best), 2)


def _turned(grey: Pixels, degrees: float) -> Pixels:
    quarters = round(degrees / 90)
    grey = np.ascontiguousarray(np.rot90(grey, quarters))
    height, width = grey.shape
    matrix = cv2.getRotationMatrix2D((width / 2, height / 2), degrees - 90 * quarters, 1)
    return np.asarray(cv2.warpAffine(grey, matrix, (width, height), borderValue=(255,)), np.uint8)


def _letters(grey: Pixels) -> tuple[Patch, list[Blob]]:
    """The page at half size, which is enough to find its lines, and the letters on it."""
    half = inked(np.ascontiguousarray(grey[::2, ::2]))
    sized = (b for b in half.blobs if _THINNEST <= min(b.width, b.height) <= _THICKEST)
    return half, [b for b in sized if b.area > 10 and max(b.width, b.height) < _LONGEST]


def straighten(picture: Pixels) -> Task[tuple[Patch, float]]:
    """The upright page, and the angle by which it was turned."""
    grey = _evened(picture)
    turn = _slant(_letters(grey)[1])
    grey = _turned(grey, turn)
    # Which way is up, only reading can tell: a few lines are tried both ways.
    samples, upright, inverted = _samples(grey), 0.0, 0.0
    while samples and abs(upright - inverted) < _DECISIVE:
        tried, samples = samples[:2], samples[2:]
        turned = (np.rot90(each, quarters).copy() for quarters in (0, 2) for each in tried)
        replies = yield list(map(LineRequest, turned))
        upright += sum(map(_legible_letters, replies[: len(tried)]))
        inverted += sum(map(_legible_letters, replies[len(tried) :]))
    if inverted > upright + 1:
        return inked(np.rot90(grey, 2).copy()), turn + 180
    return inked(grey), turn


def straightened_like(picture: Pixels, turn: float) -> Pixels:
    """Another picture of a page, turned as `straighten` has turned that page."""
    return _turned(_on_white(picture), turn)


def _samples(grey: Pixels) -> list[Pixels]:
    """Stretches of running text: the longest rows of letters that stand close together."""
    half, letters = _letters(grey)
    size = round(float(np.median([blob.height for blob in letters] or [10])))
    joined = cv2.dilate(half.mask(letters), np.ones((1, 2 * size + 1), np.uint8))
    outlines = cv2.findContours(joined, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    rows = sorted(map(cv2.boundingRect, outlines), key=lambda box: (box[3] > 2.6 * size, -box[2]))
    return [
        grey[max(0, 2 * y - 4) : 2 * (y + height) + 4, 2 * x : 2 * x + min(2 * width, 450)]
        for x, y, width, height in rows[:16]
    ]


def _legible_letters(words: Words) -> float:
    """Figures read well upside down too, so only words count."""
    russian = (word for word in words if re.search("[а-яА-Я]{3}", word.text))
    return sum(len(word.text) * (word.confidence / 100) ** 4 for word in russian)
