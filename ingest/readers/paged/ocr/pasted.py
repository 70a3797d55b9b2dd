"""Pictures that stand in a text: each made a page, recognised, and given places of its own."""

import io
import logging
import math
import re
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace
from functools import partial

import numpy as np
import pypdfium2 as pdfium
from PIL import Image, ImageOps

from ingest import limits
from ingest.readers.aids import ReaderAids
from ingest.readers.markup.splicing import moved
from ingest.readers.paged.ocr import recognise_pages
from ingest.readers.paged.ocr.cleaning import SCALE
from ingest.readers.paged.pages.model import GridCell, Page, PageTable, centre, holds
from ingest.readers.paged.pages.pdf_file import opened
from ingest.readers.paged.pages.pictures import on_paper, render_page, upright, with_square_pixels
from ingest.readers.paged.pages.stitch import stitch
from parsers.layout import Embedded, Layout, Paragraph, with_original
from parsers.ledger.pictures import Picture
from schema.places import Box, Place

_log = logging.getLogger(f"tarifnik.{__name__}")

# In points: the paper put round a picture, and how far a rule on its edge may reach past its box.
_MARGIN, _RIM = 36, 1
# In points. A picture that is shown larger than a sheet of A3 is brought down to that.
_LONGEST_SIDE = 1190
# Pixels to a point, in the picture of a cell that a reviewer is shown.
_SHOWN_SCALE = 1.5


def read_pictures(
    pictures: list[Picture], pdf: bytes | None, aids: ReaderAids, *, even_prose: bool
) -> dict[int, Layout]:
    """What stands for each picture that holds a table, by the `id` of its `Embedded`."""
    numbered = dict(enumerate(pictures, 1))
    for number, picture in numbered.items():
        _log.info("%s: a picture goes to OCR, as its page %d", _place_of(picture), number)
    with ExitStack() as stack:
        sheet = partial(_on_its_page, stack.enter_context(opened(pdf))) if pdf else _on_a_sheet
        # A picture is no act's opening, and says nothing of what the act is about.
        aids = replace(aids, check_opening=lambda opening: None)
        pages = recognise_pages(lambda n: np.asarray(sheet(numbered[n])), list(numbered), aids)
    pages = [page for page in pages if _tables(page) or (even_prose and page.items)]
    _log.info("pictures that are read: %s", [page.number for page in pages])
    if not pdf:
        pages = [_with_originals(page, numbered[page.number]) for page in pages]
    read = {id(numbered[page.number].embedded): Layout(()) for page in pages}
    for series in _series(pages, numbered):
        to = partial(_in_pdf, numbered) if pdf else partial(_in_picture, series)
        read[id(numbered[series[0].number].embedded)] = moved(stitch(series, []), to)
    return read


def _place_of(picture: Picture) -> Place:
    return picture.token.passage.place


def _tables(page: Page) -> list[PageTable]:
    return [item for item in page.items if isinstance(item, PageTable) and len(item.cells) > 1]


def _series(pages: list[Page], numbered: dict[int, Picture]) -> Iterator[list[Page]]:
    """Pictures with nothing between them, over which one table may run on."""
    series: list[Page] = []
    for page in pages:
        if series and not _adjoin(numbered[series[-1].number], numbered[page.number]):
            yield series
            series = []
        series.append(page)
    if series:
        yield series


def _adjoin(one: Picture, other: Picture) -> bool:
    first, second = one.token, other.token
    if first.passage is second.passage:
        return not first.passage.text[first.stop : second.start].strip()
    between = first.passage.text[first.stop :] + second.passage.text[: second.start]
    return second.passage.line == first.passage.line + 1 and not between.strip()


def _on_its_page(document: pdfium.PdfDocument, picture: Picture) -> Image.Image:
    """The page with nothing else on it, so that a cell's box is true of the page."""
    place = _place_of(picture)
    page = upright(render_page(document, place.page or 1, SCALE).to_pil(), place.turn)
    box = _pixels(place.box or (0, 0, 0, 0), _RIM)
    alone = Image.new(page.mode, page.size, "white")
    alone.paste(page.crop(box), box[:2])
    return alone


def _on_a_sheet(picture: Picture) -> Image.Image:
    """A broken file gives a blank sheet."""
    try:
        image = _as_shown(picture.embedded)
    except Exception as error:  # Pillow lets through whatever its parsers raise.
        _log.info("%s: a picture cannot be opened: %s", _place_of(picture), error)
        image = Image.new("L", (1, 1), "white")
    return ImageOps.expand(image, round(_MARGIN * SCALE), "white")


def _as_shown(embedded: Embedded) -> Image.Image:
    """Cropped, and as large as on the page, but in its own proportions."""
    file = Image.open(io.BytesIO(embedded.bitmap), formats=("PNG", "GIF", "JPEG", "BMP", "TIFF"))
    limits.PIXELS.check(file.width * file.height)
    image = with_square_pixels(on_paper(file), file)
    cuts = (round(share * side) for share, side in zip(embedded.crop, image.size * 2, strict=True))
    left, top, right, bottom = cuts
    image = image.crop((left, top, image.width - right, image.height - bottom))
    shown = math.sqrt((embedded.width or 0) * (embedded.height or 0) / math.prod(image.size))
    scale = SCALE * min(shown, _LONGEST_SIDE / max(image.size))
    size = round(image.width * scale), round(image.height * scale)
    return image.resize(size, Image.Resampling.BICUBIC)


def _pixels(box: Box, rim: float = 0) -> tuple[int, int, int, int]:
    left, top = (max(0, round((edge - rim) * SCALE)) for edge in box[:2])
    right, bottom = (round((edge + rim) * SCALE) for edge in box[2:])
    return left, top, right, bottom


def _with_originals(page: Page, picture: Picture) -> Page:
    """The file has no page to show a reviewer, so each figure keeps its own piece of picture."""
    if not (tables := _tables(page)):
        return page
    sheet = upright(_on_a_sheet(picture), tables[0].cells[0].cell.place.turn)

    def with_piece(each: GridCell) -> GridCell:
        if not re.search(r"[\d\ufffd][,.][\d\ufffd]{2}", each.cell.marked):
            return each
        piece = sheet.crop(_pixels(each.box))
        piece.thumbnail((piece.width, max(1, piece.height * _SHOWN_SCALE / SCALE)))
        piece.save(file := io.BytesIO(), "PNG")
        first, *rest = each.cell.paragraphs
        first = replace(first, runs=tuple(with_original(first.runs, file.getvalue())))
        return replace(each, cell=replace(each.cell, paragraphs=(first, *rest)))

    items = (
        replace(item, cells=tuple(map(with_piece, item.cells)))
        if isinstance(item, PageTable)
        else item
        for item in page.items
    )
    return replace(page, items=tuple(items))


def _in_pdf(numbered: dict[int, Picture], place: Place) -> Place:
    own = _place_of(numbered[place.page or 1])
    return replace(place, page=own.page, turn=own.turn + place.turn)


def _in_picture(pages: list[Page], place: Place) -> Place:
    """«picture 1, table 1, row 3, cell 2», or «picture 1, line 2»."""
    items = next((page.items for page in pages if page.number == place.page), ())
    tables = (item for item in items if isinstance(item, PageTable))
    for number, table in enumerate(tables, 1):
        if place.row and place.box and holds(table.box, centre(place.box)):
            return Place(picture=place.page, table=number, row=place.row, cell=place.cell)
    lines = [item.place for item in items if isinstance(item, Paragraph)]
    return Place(picture=place.page, line=lines.index(place) + 1 if place in lines else None)
