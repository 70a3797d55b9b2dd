"""A colour page as a grey one, in which stamps fade and coloured print stays."""

import cv2
import numpy as np

from ingest.readers.paged.pages.model import Pixels

# Colour is looked for in every second pixel. Sizes are in those: 150 to an inch.
_STEP = 2
_WORD_GAP, _TALLEST_PRINT = 7, 48
# In grey levels: the spread between the channels of a tinted black, and of a clear colour.
_TINT, _COLOURED = 35, 70
_BLACK = 110
_HARDLY_ANY = 0.05  # Black pixels, as a share of the coloured ones.
# A dark blue pen is not light in any channel, so a pixel is lightened by its spread.
_FADING = np.clip(3 * (np.arange(256) - _TINT), 0, 255).astype(np.uint8)


def without_colour(pixels: Pixels) -> Pixels:
    """Black print is dark in every channel. A blue or red stamp is light in one, and so fades."""
    if pixels.ndim == 2:
        return pixels
    red, green, blue = cv2.split(pixels)[:3]
    if np.array_equal(red, green) and np.array_equal(red, blue):
        return np.asarray(red, np.uint8)
    lightest = np.asarray(cv2.max(cv2.max(red, green), blue), np.uint8)
    darkest = np.asarray(cv2.min(cv2.min(red, green), blue), np.uint8)
    # Black print has coloured fringes a pixel wide, which the median removes.
    spread = lightest - darkest
    colour = np.asarray(cv2.min(spread, cv2.medianBlur(spread, 5)), np.uint8)
    if colour.max() <= _TINT:
        return lightest
    grey = np.asarray(cv2.add(lightest, cv2.LUT(colour, _FADING)), np.uint8)
    if np.count_nonzero(grey < _BLACK) < _HARDLY_ANY * np.count_nonzero(colour > _COLOURED):
        return darkest  # The whole page is printed in blue, its table's rules too.
    for x, y, width, height in _coloured_print(grey[::_STEP, ::_STEP], colour[::_STEP, ::_STEP]):
        window = np.s_[_STEP * y : _STEP * (y + height), _STEP * x : _STEP * (x + width)]
        grey[window] = darkest[window]
    return grey


def with_colour_dark(pixels: Pixels) -> Pixels:
    """The page at half size, with ink of any colour dark: all that a person sees on it."""
    half = cv2.resize(
        pixels, [(side + 1) // 2 for side in pixels.shape[1::-1]], None, 0, 0, cv2.INTER_AREA
    )
    return np.asarray(half if half.ndim == 2 else np.minimum.reduce(cv2.split(half)[:3]), np.uint8)


def _coloured_print(grey: Pixels, colour: Pixels) -> list[list[int]]:
    """A blue letterhead, a red figure: low words, clear of black print and outside any stamp."""
    coloured = colour > _COLOURED
    words = cv2.dilate(coloured.astype(np.uint8), np.ones((_WORD_GAP, _WORD_GAP), np.uint8))
    boxes = cv2.connectedComponentsWithStats(words)[2][1:, :4].tolist()
    taken = (grey < _BLACK) & (colour < _TINT)
    for x, y, width, height in boxes:
        if min(width, height) > _TALLEST_PRINT:
            taken[y : y + height, x : x + width] = True
    return [[x, y, w, h] for x, y, w, h in boxes if taken[y : y + h, x : x + w].mean() < 0.01]
