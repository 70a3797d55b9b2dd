"""Tables that are pictures in a document of text. Each is recognised as a scanned page is."""

import logging
from collections.abc import Iterator
from dataclasses import replace

from ingest import limits
from ingest.readers.aids import ReaderAids
from ingest.readers.markup.splicing import spliced
from parsers.layout import PICTURE, Layout
from parsers.ledger.census import Census, Passage
from parsers.ledger.pictures import Picture, is_table_sized, pictures_of
from schema.errors import MissingProgramError
from schema.findings import Code, Finding
from schema.messages import Message, listed

_log = logging.getLogger(f"tarifnik.{__name__}")

_NOT_RECOGNISED = Message("A picture that may be a table was not read")


def with_pictured_tables_read(layout: Layout, pdf: bytes | None, aids: ReaderAids) -> Layout:
    """A picture in which no table is found stays, for the ledger to account for."""
    runs = (run for block in layout.blocks for run in getattr(block, "runs", ()))
    if not any(run.embedded and is_table_sized(run.embedded) for run in runs):
        return layout
    passages = Census(layout).passages
    # Pages that were scanned and pasted into an empty file are all that there is of the act.
    all_pasted = all(not each.text.strip(f"{PICTURE} ") for each in passages if not each.left_out)
    pictures = list(_worth_reading(passages, in_pdf=pdf is not None))
    if not pictures:
        return layout
    limits.PAGES.check(len(pictures))
    from ingest.readers.paged.ocr.pasted import read_pictures  # It is slow to import.

    try:
        return spliced(layout, read_pictures(pictures, pdf, aids, even_prose=all_pasted))
    except MissingProgramError as error:
        _log.info("pictures were left unread: %s %s", error, error.details)
        message = listed([_NOT_RECOGNISED, error], ". ")
        finding = Finding(Code.PAGE_UNREAD, message, pictures[0].token.passage.place)
        return replace(layout, findings=(*layout.findings, finding))


def _worth_reading(passages: list[Passage], *, in_pdf: bool) -> Iterator[Picture]:
    """No emblem, seal or signature is, nor what stands in a cell or outside the text."""
    for picture in pictures_of(passages):
        passage = picture.token.passage
        if picture.excuse or passage.cell or passage.left_out:
            continue
        at_hand = _has_its_box(passage, passages) if in_pdf else picture.embedded.bitmap
        if at_hand and is_table_sized(picture.embedded):
            yield picture


def _has_its_box(picture: Passage, passages: list[Passage]) -> bool:
    """No text in its part of the page has been read already, and its page is no scan."""
    if picture.text != PICTURE or not picture.place.box:
        return False
    left, top, right, bottom = picture.place.box
    for other in passages:
        if other is picture or other.left_out or other.place.page != picture.place.page:
            continue
        x0, y0, x1, y1 = other.paragraph.place.box or (0, 0, 0, 0)
        if other.paragraph.ocr or (left < (x0 + x1) / 2 < right and top < (y0 + y1) / 2 < bottom):
            return False
    return True
