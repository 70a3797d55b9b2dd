"""A page's glyphs, as pdfium reports them."""

import math
import sys
from ctypes import addressof, c_double, c_uint
from typing import Any, NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

# pdfium adds line ends of its own, and gives this code to a hyphen that ends a line.
_IGNORED, _LAST_HYPHEN = "\r\n\u200b", "\x02"
_SPACES = {*" \x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000", *map(chr, range(0x2000, 0x200B))}


class Style(NamedTuple):
    """What all the glyphs of one text object share."""

    size: float
    degrees: float
    # Red, green, blue and alpha. None where the file gives no plain colour.
    colour: tuple[int, int, int, int] | None
    invisible: bool
    # The address of the text object, and of its font if the file does not embed that.
    source: int
    named_font: int | None


# A character, whether a space stands before it, and in PDF space its x, y, width and height.
Glyph = tuple[str, bool, float, float, float, float]


def address_of(handle: Any) -> int:
    """What tells one of pdfium's objects from another. 0 for none."""
    return addressof(handle.contents) if handle else 0


def read_glyphs(textpage: pdfium.PdfTextPage) -> list[tuple[Style, list[Glyph]]]:
    """Each text object's glyphs, but for spaces, in the file's order."""
    page, x, y, box = textpage.raw, c_double(), c_double(), raw.FS_RECTF()
    objects: list[tuple[Style, list[Glyph]]] = []
    source, spaced = None, False
    for index in range(raw.FPDFText_CountChars(page)):
        char = chr(min(raw.FPDFText_GetUnicode(page, index), sys.maxunicode))
        if char in _SPACES:
            spaced = spaced or not raw.FPDFText_IsGenerated(page, index)
        elif char not in _IGNORED:
            if char == _LAST_HYPHEN and raw.FPDFText_IsHyphen(page, index):
                char = "-"
            owner = raw.FPDFText_GetTextObject(page, index)
            if source != address_of(owner):
                source = address_of(owner)
                objects.append((_style(page, index, owner), []))
            raw.FPDFText_GetCharOrigin(page, index, x, y)
            raw.FPDFText_GetLooseCharBox(page, index, box)
            width, height = box.right - box.left, box.top - box.bottom
            objects[-1][1].append((char, spaced, x.value, y.value, width, height))
            spaced = False
    return objects


def _style(page: raw.FPDF_TEXTPAGE, index: int, owner: raw.FPDF_PAGEOBJECT) -> Style:
    matrix, colour = raw.FS_MATRIX(), (c_uint(255), c_uint(255), c_uint(255), c_uint(255))
    raw.FPDFText_GetMatrix(page, index, matrix)
    painted = raw.FPDFText_GetFillColor(page, index, *colour)
    red, green, blue, alpha = colour
    # The area that the matrix gives, over its width: a slant does not make a letter taller.
    area, width = matrix.a * matrix.d - matrix.b * matrix.c, math.hypot(matrix.a, matrix.b)
    font = raw.FPDFTextObj_GetFont(owner)
    return Style(
        size=abs(raw.FPDFText_GetFontSize(page, index) * area / (width or 1)),
        degrees=math.degrees(math.atan2(matrix.b, matrix.a)),
        colour=(red.value, green.value, blue.value, alpha.value) if painted else None,
        invisible=raw.FPDFTextObj_GetTextRenderMode(owner) == raw.FPDF_TEXTRENDERMODE_INVISIBLE,
        source=address_of(owner),
        named_font=None if raw.FPDFFont_GetIsEmbedded(font) else address_of(font),
    )
