"""What a page has and its items do not, in the form in which the ledger takes it."""

import re
from dataclasses import replace

from ingest.readers.markup.unseen import has_figure
from ingest.readers.paged.pages.model import Item, rounded
from parsers.layout import PICTURE, Embedded, LeftOut, Paragraph, Run
from schema.messages import Message
from schema.places import Box, Place

STAMP = Message("a stamp or a watermark")
# What a registry writes in its stamp: «вх. 4471 от 12.01».
_REGISTERED = re.compile(r"(?i)\b(?:вх|исх)\.? ?№? ?\d+ от \d\d\.\d\d(?![\d,])")
# In points. A seal is 4 cm across, and the stamp of an electronic signature about 9 by 4 cm.
_TALLEST_STAMP, _WIDEST_STAMP = 170, 280


def passed_over(paragraph: Paragraph, reason: Message) -> LeftOut:
    """Text that a person sees. It is excused only if nothing in it has the shape of a figure."""
    return LeftOut(paragraph, reason, excused=not has_figure(_REGISTERED.sub("", paragraph.marked)))


def size_of(box: Box) -> Embedded:
    return Embedded(round(box[2] - box[0], 1), round(box[3] - box[1], 1))


def picture_at(box: Box, page: Place) -> Paragraph:
    return Paragraph((Run(PICTURE, embedded=size_of(box)),), replace(page, box=rounded(box)))


def is_lone_picture(item: Item) -> bool:
    return isinstance(item, Paragraph) and item.marked == PICTURE


def is_stamp_sized(box: Box) -> bool:
    return box[2] - box[0] <= _WIDEST_STAMP and box[3] - box[1] <= _TALLEST_STAMP
