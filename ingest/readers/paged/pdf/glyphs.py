"""A page's words, from pdfium's glyphs, in the coordinates of the upright page."""

import math
import unicodedata
from collections import Counter
from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass
from statistics import median_high

import pypdfium2 as pdfium

from ingest.readers.paged.pages.words import WORD_GAP, Ink, Word, ink_of
from ingest.readers.paged.pdf.textpage import Glyph, Style, read_glyphs
from schema.places import Box

# Text that is more degrees than this off the page's lines is not read with them.
_MOST_SLANT = 2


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

    def box_from(self, other: "Frame", box: Box) -> Box:
        """A box of the page that is held another way, on this one."""
        _, _, width, height = other.page
        for _ in range((self.quarters - other.quarters) % 4):
            left, top, right, bottom = box
            box, width, height = (height - bottom, left, height - top, right), height, width
        return box

    @property
    def page(self) -> Box:
        return self.box(*self.bounds)


# A word or a part of one, and where each of its glyphs ends.
_Piece = tuple[Word, list[float]]
TurnedText = tuple[Style, list[Glyph]]


def read_words(
    page: pdfium.PdfPage, frame: Frame | None = None
) -> tuple[list[Word], Frame, list[TurnedText]]:
    """The words that run the way most do, and the text that runs any other way."""
    with closing(page.get_textpage()) as textpage:
        objects = read_glyphs(textpage)
    ways = Counter[int]()
    for style, own in objects:
        ways[round(style.degrees / 90) % 4] += len(own)
    way = ways.most_common(1)[0][0] if ways else page.get_rotation() // 90
    frame = frame or Frame(page.get_bbox(), way)
    pieces: list[_Piece] = []
    turned: list[TurnedText] = []
    for style, own in objects:
        if is_level(style.degrees, frame.quarters):
            pieces += _pieces(own, style, frame)
        else:
            turned.append((style, own))
    return _joined(pieces), frame, turned


def is_level(degrees: float, quarters: int) -> bool:
    """Whether text at this angle is level on a page with so many quarter turns."""
    return abs(math.remainder(degrees - 90 * quarters, 360)) <= _MOST_SLANT


def _pieces(glyphs: list[Glyph], style: Style, frame: Frame) -> list[_Piece]:
    """The glyphs of one text object, parted at its spaces and gaps."""
    pieces: list[_Piece] = []
    word, ink, size = None, ink_of_style(style), style.size
    for char, spaced, x, y, width, height in glyphs:
        left, baseline = frame.point(x, y)
        level = word and not spaced and baseline == word.baseline
        if not (word and level and _is_close(left - word.right, size)):
            word = Word("", left, left, baseline, size, ink, spaced)
            word.sources, word.named_font = (style.source,), style.named_font
            pieces.append((word, []))
        word.text += char
        word.right = left + (height if frame.quarters % 2 else width)
        word.stops.append(left)
        pieces[-1][1].append(word.right)
    return pieces


def ink_of_style(style: Style) -> Ink:
    if style.invisible:
        return Ink.NONE
    return ink_of(*style.colour) if style.colour else Ink.DARK


def _is_close(gap: float, size: float) -> bool:
    """Kerning may draw a letter back over the last, by up to 0.4 of the font size."""
    return -0.4 * size < gap < WORD_GAP * size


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
    return level and alike and _is_close(piece.left - word.right, piece.size)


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


def usual_size(words: list[Word]) -> float:
    return median_high(word.size for word in words) if words else 10


def printed_once(words: list[Word]) -> list[Word]:
    """Bold is sometimes made by printing a word twice, a hair apart."""
    seen: dict[tuple[str, str | None], list[Word]] = {}
    kept = []
    for word in words:
        twins = seen.setdefault((word.text, word.unseen), [])
        if not any(_overprints(twin, word.right, word.baseline) for twin in twins[-_RECENT:]):
            twins.append(word)
            kept.append(word)
            if not word.text.isalpha() or max(word.text) > _LAST_CYRILLIC:
                word.text = _plain(word.text)
    return kept


_RECENT = 200  # A second printing is looked for among so many earlier words of the same text.
_LAST_CYRILLIC, _FIRST_MATHEMATICAL = "\u04ff", "\U0001d400"
# Word's equations use the Symbol font, whose codes land in the private use area.
_SYMBOL_FONT = {0xF000 + code: code for code in range(0x20, 0x3F)} | {
    0xF0B4: ord("×"),
    0xF0D7: ord("·"),
}


def _plain(text: str) -> str:
    """An equation's italic letters and Symbol-font signs, as ordinary characters."""
    whole = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
    italic = (unicodedata.normalize("NFKC", c) if c >= _FIRST_MATHEMATICAL else c for c in whole)
    return "".join(italic).translate(_SYMBOL_FONT)
