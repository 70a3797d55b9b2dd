"""A page's glyphs, taken from pdfium a property at a time, with no Python between the calls."""

import math
from collections.abc import Callable
from ctypes import PYFUNCTYPE, addressof, c_double, c_int, c_size_t, c_uint, c_void_p, cast
from itertools import count, repeat
from typing import Any, NamedTuple

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray
from pypdfium2 import raw

Indices = NDArray[np.intp]
Numbers = NDArray[np.float64]

_LINE_ENDS, _SOFT_HYPHEN = (10, 13), 2


def address_of(handle: Any) -> int:
    """What tells one of pdfium's objects from another. 0 for none."""
    return addressof(handle.contents) if handle else 0


def _of_glyph(function: Any, result: Any, outputs: int = 0) -> Callable[..., Any]:
    """The function, taking plain addresses. The bindings' pointers cost more than the call."""
    prototype = PYFUNCTYPE(result, c_void_p, c_int, *[c_void_p] * outputs)
    return prototype(cast(function, c_void_p).value or 0)


_code = _of_glyph(raw.FPDFText_GetUnicode, c_uint)
_is_generated = _of_glyph(raw.FPDFText_IsGenerated, c_int)
_is_hyphen = _of_glyph(raw.FPDFText_IsHyphen, c_int)
_owner = _of_glyph(raw.FPDFText_GetTextObject, c_size_t)
_box = _of_glyph(raw.FPDFText_GetLooseCharBox, c_int, outputs=1)
_origin = _of_glyph(raw.FPDFText_GetCharOrigin, c_int, outputs=2)


class Style(NamedTuple):
    """What all the glyphs of one text object share."""

    size: float
    degrees: float
    # Red, green, blue and alpha. None where the file gives no plain colour.
    colour: tuple[int, int, int, int] | None
    invisible: bool
    source: int
    # Its font, if the file does not embed that.
    named_font: int | None


class Glyphs:
    """Those that the file has, without the spaces and line ends that pdfium adds."""

    def __init__(self, textpage: pdfium.PdfTextPage) -> None:
        self._page = textpage.raw
        self._address = address_of(textpage.raw)
        every = np.arange(max(0, raw.FPDFText_CountChars(self._page)))
        codes = self._each(_code, every)
        spaces, hyphens = every[codes == ord(" ")], every[codes == _SOFT_HYPHEN]
        own = ~np.isin(codes, _LINE_ENDS)
        own[spaces] = self._each(_is_generated, spaces) == 0
        codes[hyphens[self._each(_is_hyphen, hyphens) != 0]] = ord("-")
        self._indices = every[own]
        self.codes = np.minimum(codes[own], 0x10FFFF)
        owners = self._each(_owner, self._indices)
        _, firsts, self.style_of = np.unique(owners, return_index=True, return_inverse=True)
        self.styles = [self._style(index) for index in self._indices[firsts].tolist()]

    def _each(self, function: Callable[..., int], indices: Indices) -> NDArray[np.uint64]:
        return np.fromiter(map(function, repeat(self._address), indices.tolist()), np.uint64)

    def _style(self, index: int) -> Style:
        owner = raw.FPDFText_GetTextObject(self._page, index)
        matrix, colour = raw.FS_MATRIX(), (c_uint(255), c_uint(255), c_uint(255), c_uint(255))
        raw.FPDFText_GetMatrix(self._page, index, matrix)
        painted = raw.FPDFText_GetFillColor(self._page, index, *colour)
        red, green, blue, alpha = colour
        # The area that the matrix gives, over its width: a slant does not make a letter taller.
        area, width = matrix.a * matrix.d - matrix.b * matrix.c, math.hypot(matrix.a, matrix.b)
        font = raw.FPDFTextObj_GetFont(owner)
        return Style(
            size=abs(raw.FPDFText_GetFontSize(self._page, index) * area / (width or 1)),
            degrees=math.degrees(math.atan2(matrix.b, matrix.a)),
            colour=(red.value, green.value, blue.value, alpha.value) if painted else None,
            invisible=raw.FPDFTextObj_GetTextRenderMode(owner) == raw.FPDF_TEXTRENDERMODE_INVISIBLE,
            source=address_of(owner),
            named_font=None if raw.FPDFFont_GetIsEmbedded(font) else address_of(font),
        )

    def origins(self, chosen: Indices) -> tuple[Numbers, Numbers]:
        """In PDF space."""
        x, y = np.zeros(len(chosen), c_double), np.zeros(len(chosen), c_double)
        self._fill(_origin, chosen, x, y)
        return x, y

    def sizes(self, chosen: Indices) -> tuple[Numbers, Numbers]:
        """The widths and heights of their boxes, in PDF space."""
        boxes = np.zeros((len(chosen), 4), np.float32)
        self._fill(_box, chosen, boxes)
        left, top, right, bottom = boxes.astype(np.float64).T
        return right - left, top - bottom

    def _fill(self, function: Callable[..., int], chosen: Indices, *arrays: NDArray[Any]) -> None:
        """pdfium writes each glyph's answer straight into its row of each array."""
        rows = (count(array.ctypes.data, array.strides[0]) for array in arrays)
        list(map(function, repeat(self._address), self._indices[chosen].tolist(), *rows))
