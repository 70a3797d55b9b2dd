"""A word that is drawn at a place, on a PDF's page or in a metafile."""

from dataclasses import dataclass, field
from enum import Enum, auto

from parsers.layout import Embedded
from schema.messages import Message
from schema.places import Box

# A gap wider than this share of the font size parts two words. A thin space is 0.17 or more.
WORD_GAP = 0.14
# In font sizes: how far a word's box reaches above and below its baseline, and where its middle is.
ASCENT, DESCENT, MIDDLE = 0.8, 0.2, 0.3
# Text under this share of its line's size may be a script or a footnote mark.
SMALLER = 0.88
# Out of 255: ink this near to white is not seen, or is pale; channels this far apart are a colour.
_UNSEEN_INK, _PALE_INK, _COLOUR_SPREAD = 8, 130, 70


class Ink(Enum):
    DARK = auto()
    COLOURED = auto()
    PALE = auto()
    NONE = auto()


def ink_of(red: int, green: int, blue: int, alpha: int) -> Ink:
    darkest, lightest = min(red, green, blue), max(red, green, blue)
    seen = (255 - darkest) * alpha / 255
    if seen < _UNSEEN_INK:
        return Ink.NONE
    if seen < _PALE_INK:
        return Ink.PALE
    return Ink.COLOURED if lightest - darkest > _COLOUR_SPREAD else Ink.DARK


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
    embedded: Embedded | None = None
    # Whether it is in a paragraph; and if it is kept out of them though it is seen, why.
    placed: bool = False
    set_aside: Message | None = None
    # The word of which it is a copy, moved to another line.
    original: "Word | None" = None

    def span(self, index: int) -> tuple[float, float]:
        """The left and right of one glyph."""
        return self.stops[index], [*self.stops, self.right][index + 1]

    @property
    def point(self) -> tuple[float, float]:
        return self.anchor or ((self.left + self.right) / 2, self.baseline - MIDDLE * self.size)

    @property
    def box(self) -> Box:
        top = self.baseline - ASCENT * self.size
        return self.left, top, self.right, self.baseline + DESCENT * self.size
