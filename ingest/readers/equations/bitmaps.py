"""Formulas that are bitmaps. A reader leaves them in its layout, to be recognised all at once."""

import logging
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ingest import limits
from ingest.readers.aids import ReaderAids
from parsers.layout import (
    PICTURE,
    Block,
    Embedded,
    Layout,
    Paragraph,
    Run,
    paragraphs_of,
    with_original,
)
from parsers.ledger.pictures import TALLEST_FORMULA, THICKEST_RULE, is_table_sized
from schema.errors import MissingProgramError
from schema.findings import Code, Finding
from schema.messages import Message, listed

_log = logging.getLogger(f"tarifnik.{__name__}")

_BITMAP = re.compile(rb"\x89PNG|GIF8|\xff\xd8\xff|BM")
_BITMAP_OR_SCAN = re.compile(_BITMAP.pattern + rb"|II\*\x00|MM\x00\*")
_NOT_RECOGNISED = Message("Pictures that may be formulas or symbols were not read")


def with_bitmap(shown: Embedded, contents: Sequence[bytes]) -> Embedded:
    """With its bitmap, if it has one and has the size of a formula or of a table."""
    if is_table_sized(shown):
        return replace(shown, bitmap=next(filter(_BITMAP_OR_SCAN.match, contents), b""))
    if shown.part or (shown.height and not THICKEST_RULE < shown.height <= TALLEST_FORMULA):
        return shown
    small = (each for each in contents if len(each) <= limits.FORMULA_BYTES.most)
    return replace(shown, bitmap=next(filter(_BITMAP.match, small), b""))


def with_bitmaps_read(layout: Layout, aids: ReaderAids) -> Layout:
    """A bitmap that cannot be read for certain stays a picture, for the ledger to account for."""
    places = {
        run.embedded.bitmap: paragraph.place
        for paragraph in _paragraphs(layout)
        for run in paragraph.runs
        if run.embedded and run.embedded.bitmap and not is_table_sized(run.embedded)
    }
    if not places:
        return layout
    from ingest.readers.paged.ocr import recognise_formulas  # It is slow to import.

    read: dict[bytes, list[Run]] = {}
    findings = layout.findings
    try:
        for bitmap, runs in recognise_formulas(list(places), aids):
            read[bitmap] = runs
            if not runs:
                _log.info("%s: a picture is no formula that can be read", places[bitmap])
    except MissingProgramError as error:
        place = next(place for bitmap, place in places.items() if bitmap not in read)
        findings += (
            Finding(Code.FORMULA_UNREADABLE, listed([_NOT_RECOGNISED, error], ". "), place),
        )
    blocks = tuple(_block_with(read, block) for block in layout.blocks)
    return replace(layout, blocks=blocks, findings=findings)


def _paragraphs(layout: Layout) -> Iterator[Paragraph]:
    for block in layout.blocks:
        if isinstance(block, Paragraph):
            yield block
        else:
            yield from paragraphs_of(cell for row in block.rows for cell in row)


def _block_with(read: Mapping[bytes, list[Run]], block: Block) -> Block:
    if isinstance(block, Paragraph):
        return _paragraph_with(read, block)
    rows = (
        tuple(
            replace(cell, paragraphs=tuple(_paragraph_with(read, p) for p in cell.paragraphs))
            if PICTURE in cell.marked
            else cell
            for cell in row
        )
        for row in block.rows
    )
    return replace(block, rows=tuple(rows))


def _paragraph_with(read: Mapping[bytes, list[Run]], paragraph: Paragraph) -> Paragraph:
    runs: list[Run] = []
    ocr = paragraph.ocr
    for run in paragraph.runs:
        if run.embedded and (formula := read.get(run.embedded.bitmap)):
            runs += (Run(" "), *with_original(formula, run.embedded.bitmap), Run(" "))
            ocr = True
        else:
            runs.append(run)
    return Paragraph(tuple(runs), paragraph.place, ocr)
