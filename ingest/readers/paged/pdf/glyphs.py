"""A page's words, from pdfium's glyphs, in the coordinates of the upright page."""

import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from enum import Enum, auto
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray

from ingest.readers.paged.pdf.textpage import Glyphs, Numbers, Style
from schema.messages import Message
from schema.places import Box

# A gap wider than this share of the font size parts two words. A thin space is 0.17 or more.
WORD_GAP = 0.14
_SPACES = [*map(ord, " \x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000"), *range(0x2000, 0x200B)]
_NO_WIDTH = 0x200B

# One measure, or each glyph's.
Along = TypeVar("Along", float, Numbers)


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
    sources: tuple[int, ...] = ()
    named_font: int | None = None
    # Why it is no part of the document: "hidden", "struck out".
    unseen: Message | None = None
    # Why it cannot be trusted, though it is seen.
    doubt: Message | None = None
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

    def point(self, x: Along, y: Along) -> tuple[Along, Along]:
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


# A word or a part of one, and where each of its glyphs ends.
_Piece = tuple[Word, list[float]]


def read_words(page: pdfium.PdfPage, frame: Frame | None = None) -> tuple[list[Word], Frame]:
    """The words that run the way most do. A watermark is set at a slant, and is left out."""
    with closing(page.get_textpage()) as textpage:
        glyphs = Glyphs(textpage)
        degrees = np.array([style.degrees for style in glyphs.styles])[glyphs.style_of]
        ways = Counter((np.round(degrees[::5] / 90) % 4).tolist())
        way = int(ways.most_common(1)[0][0]) if ways else page.get_rotation() // 90
        frame = frame or Frame(page.get_bbox(), way)
        slant = (degrees - 90 * frame.quarters) % 360
        return _joined(_pieces(glyphs, frame, slanted=(slant > 2) & (slant < 358))), frame


def _pieces(glyphs: Glyphs, frame: Frame, slanted: NDArray[np.bool_]) -> Iterator[_Piece]:
    """Glyphs of one text object that follow each other closely: a word, or a part of one."""
    blank = np.isin(glyphs.codes, _SPACES)
    drawn = np.flatnonzero(~(blank | slanted | (glyphs.codes == _NO_WIDTH)))
    spaced = np.diff(np.cumsum(blank)[drawn], prepend=0) > 0
    left, baseline = frame.point(*glyphs.origins(drawn))
    right = left + glyphs.sizes(drawn)[frame.quarters % 2]
    style_of = glyphs.style_of[drawn]
    size = np.array([style.size for style in glyphs.styles])[style_of]
    same_line = (style_of[1:] == style_of[:-1]) & (baseline[1:] == baseline[:-1])
    follows = same_line & ~spaced[1:] & _is_close(left[1:] - right[:-1], size[1:])
    starts = [0, *(np.flatnonzero(~follows) + 1).tolist()] if len(drawn) else []
    text, lefts = "".join(map(chr, glyphs.codes[drawn].tolist())), left.tolist()
    rights, baselines, spaces = right.tolist(), baseline.tolist(), spaced.tolist()
    styles = [(style, _ink(style), (style.source,)) for style in glyphs.styles]
    for start, stop in pairwise([*starts, len(drawn)]):
        style, ink, sources = styles[style_of[start]]
        word = Word(text[start:stop], lefts[start], rights[stop - 1], baselines[start], style.size)
        word.ink, word.spaced, word.stops = ink, spaces[start], lefts[start:stop]
        word.sources, word.named_font = sources, style.named_font
        yield word, rights[start:stop]


def _ink(style: Style) -> Ink:
    if style.invisible:
        return Ink.NONE
    return ink_of(*style.colour) if style.colour else Ink.DARK


def _is_close(gap: Along, size: Along) -> Any:
    return (-0.4 * size < gap) & (gap < WORD_GAP * size)


def _joined(pieces: Iterable[_Piece]) -> list[Word]:
    words: list[Word] = []
    for piece, rights in pieces:
        word = words[-1] if words and not piece.spaced else None
        if word and not _drop_overprinted(piece, rights, word):
            continue
        if word and _goes_on(word, piece):
            word.text += piece.text
            word.right = piece.right
            word.stops += piece.stops
            word.sources += piece.sources if piece.sources != word.sources[-1:] else ()
        else:
            words.append(piece)
    return words


def _goes_on(word: Word, piece: Word) -> bool:
    level = abs(piece.baseline - word.baseline) < 0.05 * piece.size
    alike = word.size == piece.size and word.ink is piece.ink
    return level and alike and bool(_is_close(piece.left - word.right, piece.size))


def _drop_overprinted(piece: Word, rights: list[float], word: Word) -> str:
    """Takes from a piece's start the word's last letter, printed again. Returns what is left."""
    for right in rights:
        again = piece.text[0] == word.text[-1] and _overprints(word, right, piece.baseline)
        if not again or _goes_on(word, piece):
            break
        piece.text, piece.stops = piece.text[1:], piece.stops[1:]
        piece.left = piece.stops[0] if piece.stops else right
    return piece.text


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
