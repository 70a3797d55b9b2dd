"""A page's words, from pdfium's glyphs, in the coordinates of the upright page."""

import math
import unicodedata
from collections import Counter
from ctypes import byref, c_double, c_uint
from dataclasses import dataclass, field
from enum import Enum, auto

import pypdfium2 as pdfium
from pypdfium2 import raw

from schema.places import Box

# A gap wider than this share of the font size parts two words. A thin space is 0.17 or more.
WORD_GAP = 0.14


class Ink(Enum):
    DARK = auto()
    COLOURED = auto()
    PALE = auto()
    NONE = auto()


def ink_of(red: int, green: int, blue: int, alpha: int) -> Ink:
    darkest, lightest = min(red, green, blue), max(red, green, blue)
    seen = (255 - darkest) * alpha / 255
    if seen < 8:
        return Ink.NONE
    if seen < 130:
        return Ink.PALE
    return Ink.COLOURED if lightest - darkest > 70 else Ink.DARK


@dataclass(slots=True, eq=False)
class Word:
    text: str
    left: float
    right: float
    baseline: float
    size: float
    ink: Ink = Ink.DARK
    spaced: bool = False
    # Where each glyph begins.
    stops: list[float] = field(default_factory=list)
    # The text objects that draw it, and its font if the file does not embed that.
    sources: tuple[bytes, ...] = ()
    named_font: bytes | None = None
    # How it is not part of the document, and why it is unclear whether it is.
    unseen: str | None = None
    doubt: str | None = None
    # A point in its own cell, if it has run out of that.
    anchor: tuple[float, float] | None = None

    def span(self, index: int) -> tuple[float, float]:
        following = index + 1
        return self.stops[index], self.stops[following] if self.stops[following:] else self.right

    @property
    def point(self) -> tuple[float, float]:
        return self.anchor or ((self.left + self.right) / 2, self.baseline - 0.3 * self.size)

    @property
    def box(self) -> Box:
        return (
            self.left,
            self.baseline - 0.8 * self.size,
            self.right,
            self.baseline + 0.2 * self.size,
        )


@dataclass(frozen=True)
class Frame:
    """From PDF space to the upright page, whose origin is its top left corner."""

    bounds: Box
    # Quarter turns, anticlockwise, of the text in PDF space.
    quarters: int

    def point(self, x: float, y: float) -> tuple[float, float]:
        left, bottom, right, top = self.bounds
        match self.quarters:
            case 0:
                return x - left, top - y
            case 1:
                return y - bottom, x - left
            case 2:
                return right - x, y - bottom
            case _:
                return top - y, right - x

    def box(self, x0: float, y0: float, x1: float, y1: float) -> Box:
        (a, b), (c, d) = self.point(x0, y0), self.point(x1, y1)
        return min(a, c), min(b, d), max(a, c), max(b, d)

    @property
    def page(self) -> Box:
        return self.box(*self.bounds)


@dataclass(frozen=True, slots=True)
class _Style:
    size: float
    degrees: float
    ink: Ink
    source: bytes
    named_font: bytes | None


def _style(text: raw.FPDF_TEXTPAGE, index: int, owner: raw.FPDF_PAGEOBJECT) -> _Style:
    matrix, colour = raw.FS_MATRIX(), [c_uint(255) for _ in range(4)]
    raw.FPDFText_GetMatrix(text, index, matrix)
    painted = raw.FPDFText_GetFillColor(text, index, *colour)
    hidden = raw.FPDFTextObj_GetTextRenderMode(owner) == raw.FPDF_TEXTRENDERMODE_INVISIBLE
    ink = ink_of(*(part.value for part in colour)) if painted else Ink.DARK
    # The area that the matrix gives, over its width: a slant does not make a letter taller.
    width = math.hypot(matrix.a, matrix.b) or 1
    size = (
        raw.FPDFText_GetFontSize(text, index) * (matrix.a * matrix.d - matrix.b * matrix.c) / width
    )
    font = raw.FPDFTextObj_GetFont(owner)
    return _Style(
        abs(size),
        math.degrees(math.atan2(matrix.b, matrix.a)),
        Ink.NONE if hidden else ink,
        bytes(owner),
        None if raw.FPDFFont_GetIsEmbedded(font) else bytes(font),
    )


def _characters(text: raw.FPDF_TEXTPAGE) -> list[tuple[int, str, _Style]]:
    styles: dict[bytes, _Style] = {}
    found = []
    unicode, owner_of = raw.FPDFText_GetUnicode, raw.FPDFText_GetTextObject
    for index in range(raw.FPDFText_CountChars(text)):
        code = unicode(text, index)
        if code in (10, 13) or (code == 32 and raw.FPDFText_IsGenerated(text, index)):
            continue
        owner = owner_of(text, index)
        key = bytes(owner)
        if key not in styles:
            styles[key] = _style(text, index, owner)
        if code == 2 and raw.FPDFText_IsHyphen(text, index):
            code = ord("-")
        found.append((index, chr(min(code, 0x10FFFF)), styles[key]))
    return found


def read_words(page: pdfium.PdfPage, frame: Frame | None = None) -> tuple[list[Word], Frame]:
    """The words that run the way most do. A watermark is set at a slant, and is left out."""
    textpage = page.get_textpage()
    text = textpage.raw
    characters = _characters(text)
    ways = Counter(round(style.degrees / 90) % 4 for _, _, style in characters[::5])
    way = ways.most_common(1)[0][0] if ways else page.get_rotation() // 90
    frame = frame or Frame(page.get_bbox(), way)
    words: list[Word] = []
    word, spaced, upright = None, False, 90 * frame.quarters
    rect, x, y = raw.FS_RECTF(), c_double(), c_double()
    into, at_x, at_y = byref(rect), byref(x), byref(y)
    for index, character, style in characters:
        if character.isspace() and character >= " ":
            word, spaced = None, True
            continue
        if 2 < (style.degrees - upright) % 360 < 358 or character == "\u200b":
            continue
        raw.FPDFText_GetLooseCharBox(text, index, into)
        raw.FPDFText_GetCharOrigin(text, index, at_x, at_y)
        left, baseline = frame.point(x.value, y.value)
        right = left + (rect.top - rect.bottom if frame.quarters % 2 else rect.right - rect.left)
        size = style.size
        if (
            word is not None
            and -0.4 * size < left - word.right < WORD_GAP * size
            and abs(baseline - word.baseline) < 0.05 * size
            and word.size == size
            and word.ink is style.ink
        ):
            word.text += character
            word.right = right
            word.stops.append(left)
            if style.source is not word.sources[-1]:
                word.sources += (style.source,)
        elif not (word and word.text[-1] == character and _overprints(word, right, baseline)):
            word = Word(character, left, right, baseline, size, style.ink, spaced, [left])
            word.sources, word.named_font = (style.source,), style.named_font
            words.append(word)
        spaced = False
    textpage.close()
    return words, frame


def _overprints(word: Word, right: float, baseline: float) -> bool:
    return max(abs(right - word.right), abs(baseline - word.baseline)) < 0.12 * word.size


def printed_once(words: list[Word]) -> list[Word]:
    """Bold is sometimes made by printing a word twice, a hair apart."""
    seen: dict[tuple[str, str | None], list[Word]] = {}
    kept = []
    for word in words:
        twins = seen.setdefault((word.text, word.unseen), [])
        if not any(_overprints(twin, word.right, word.baseline) for twin in twins[-200:]):
            twins.append(word)
            kept.append(word)
            if not word.text.isalpha() or max(word.text) > "\u04ff":
                word.text = _plain(word.text)
    return kept


# Word's equations use the Symbol font, whose codes land in the private use area.
_SYMBOL_FONT = {0xF000 + code: code for code in range(0x20, 0x3F)} | {
    0xF0B4: ord("×"),
    0xF0D7: ord("·"),
}


def _plain(text: str) -> str:
    whole = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    italic = (unicodedata.normalize("NFKC", c) if c > "\U0001d3ff" else c for c in whole)
    return "".join(italic).translate(_SYMBOL_FONT)
