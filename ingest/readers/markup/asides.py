"""What a file holds beside its flow of text, for the ledger: margins, comments, parts."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from parsers.layout import PICTURE, Embedded, LeftOut, Paragraph, Run
from parsers.ledger.pictures import fits_in_a_margin
from schema.messages import Message
from schema.places import Place

HEADER, FOOTER = Message("it is in a page's header"), Message("it is in a page's footer")
IN_BOX = Message("it is in a text box that floats over the text")
STRAY = Message("it is outside the paragraphs and cells that are read")
CHART = Message("a chart, which is not read")
DIAGRAM = Message("a diagram, which is not read")
DOCUMENT = Message("an embedded document, which is not opened")
WORKBOOK = Message("an embedded workbook, which is not opened")
OBJECT = Message("an embedded object, which is not opened")
_COMMENT = Message("it is in a comment")

# «2 107,18», «0.65113», «496450 руб.»; not a date, a telephone, a postcode or a page's number.
AMOUNT = re.compile(
    r"(?<![\d.,])(?:\d+,\d+|(?!0[1-9]\.)\d+\.\d{2,}|\d+(?=\s?\(?(?:руб|коп)))(?![.,]?\d)"
)
_LENGTH = re.compile(r"\s*(-?\d{0,9}\.?\d{1,20})\s*(pt|px|in|cm|mm|pc|em|)\s*", re.IGNORECASE)
POINTS_IN_PIXEL = 0.75
_POINTS_IN = {
    "pt": 1,
    "px": POINTS_IN_PIXEL,
    "in": 72,
    "cm": 28.35,
    "mm": 2.835,
    "pc": 12,
    "em": 12,
}


def points(length: str | None) -> float | None:
    """«2.5cm», «14pt», or «120» pixels. A share of something else is not known."""
    found = _LENGTH.fullmatch(length or "")
    return float(found[1]) * _POINTS_IN[found[2].lower() or "px"] if found else None


def picture(embedded: Embedded) -> Run:
    return Run(PICTURE, embedded=embedded)


def aside(text: str, reason: Message, place: Place, *, excused: bool = False) -> list[LeftOut]:
    return [LeftOut(Paragraph((Run(text),), place), reason, excused)] if text.strip() else []


def comment(text: str, place: Place) -> list[LeftOut]:
    return aside(text, _COMMENT, place, excused=True)


def in_margin(runs: Iterable[Run], margin: Message, *, is_first: bool = False) -> Iterator[LeftOut]:
    """A header or a footer. Its page numbers, addresses and logos are excused.

    `is_first` says that it is the header of the first page.
    """
    runs = list(runs)
    text = "".join(run.text for run in runs if not run.embedded)
    for each in aside(text, margin, Place(), excused=not AMOUNT.search(text)):
        yield replace(each, heads_first_page=is_first)
    for run in runs:
        if run.embedded:
            excused = fits_in_a_margin(run.embedded, is_header=margin is HEADER)
            yield LeftOut(Paragraph((run,), Place()), margin, excused)
