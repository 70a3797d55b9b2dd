"""What a PDF has and no paragraph does. A word is here unless it was put in a paragraph."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby

import pypdfium2 as pdfium

from ingest.readers.markup.unseen import HIDDEN
from ingest.readers.paged.pages.model import around, centre, holds, rounded
from ingest.readers.paged.pages.omissions import passed_over
from ingest.readers.paged.pages.scripts import paragraph_of
from ingest.readers.paged.pages.words import Ink, Word
from ingest.readers.paged.pdf.glyphs import Frame, TurnedText, ink_of_style, is_level
from ingest.readers.paged.pdf.marks import follows, phrases
from parsers.layout import PICTURE, Embedded, LeftOut, Paragraph, Run
from schema.messages import Message
from schema.places import Place

_UNPLACED = Message("text that was read into no line or cell")
_TURNED = Message("text that runs another way than the rest of its page")
# Signatures, certificates, and the settings that Distiller attaches.
_NO_DOCUMENT = (".sig", ".sgn", ".p7s", ".cer", ".crt", ".joboptions")


def unplaced(words: list[Word], page: Place) -> Iterator[LeftOut]:
    for phrase in phrases((word for word in words if not word.placed), follows):
        paragraph, reason = paragraph_of(phrase, [], page), phrase[0].set_aside or _UNPLACED
        if PICTURE in paragraph.marked:
            yield LeftOut(paragraph, reason, excused=False)
        else:
            yield passed_over(paragraph, reason)


def turned_lines(texts: list[TurnedText], frame: Frame, page: Place) -> Iterator[LeftOut]:
    """A file may set each glyph apart, so neighbours of one direction and ink are joined."""
    ways = groupby(texts, lambda each: (round(each[0].degrees), ink_of_style(each[0])))
    for (degrees, ink), same in ways:
        text, boxes, end = "", [], None
        for style, glyphs in same:
            for char, spaced, x, y, width, height in glyphs:
                reach = width if is_level(degrees, 0) or is_level(degrees, 2) else height
                apart = end is not None and math.dist(end[0], (x, y)) > end[1]
                text += " " * (spaced or apart) + char
                boxes.append(frame.box(x, y, x, y))
                end = (x, y), reach + style.size / 2
        box = rounded(around(boxes))
        paragraph = Paragraph((Run(text),), replace(page, box=box))
        slanting = not any(is_level(degrees, quarters) for quarters in range(4))
        if ink is Ink.NONE or not any(holds(frame.page, centre(each)) for each in boxes):
            yield LeftOut(paragraph, HIDDEN, excused=True)
        elif slanting and ink is not Ink.DARK:
            yield LeftOut(paragraph, Message("a watermark"), excused=True)
        else:
            yield passed_over(paragraph, _TURNED)


def attachments(document: pdfium.PdfDocument) -> Iterator[LeftOut]:
    """A portfolio's members are attachments too."""
    for index in range(document.count_attachments()):
        yield attached(document.get_attachment(index).get_name(), Place(page=1))


def attached(name: str, place: Place) -> LeftOut:
    part = Message("the attached file «{name}», which is not opened", name=name)
    paragraph = Paragraph((Run(PICTURE, embedded=Embedded(part=part)),), place)
    return LeftOut(paragraph, part, excused=name.lower().endswith(_NO_DOCUMENT))
