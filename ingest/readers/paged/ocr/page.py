"""One scanned page: straightened, cut into cells and lines, and recognised piece by piece."""

import logging
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ingest.readers.paged.ocr.cleaning import SCALE, straighten, straightened_like
from ingest.readers.paged.ocr.figures import is_dash, may_be_figure, read_figure_line
from ingest.readers.paged.ocr.ink import Blob, Patch, cap_height, split_lines
from ingest.readers.paged.ocr.names import cells_with_names, is_poor, read_name_line, without_names
from ingest.readers.paged.ocr.remainder import unread_writings
from ingest.readers.paged.ocr.rules import take_rules
from ingest.readers.paged.ocr.stamps import take_stamps
from ingest.readers.paged.ocr.symbols import read_term
from ingest.readers.paged.ocr.tasks import LineRequest, Task, Words, overheard, text_of, together
from ingest.readers.paged.ocr.terms import InkedTerm, Piece, split_line
from ingest.readers.paged.ocr.words import checked_text
from ingest.readers.paged.pages.grid import RuledTable
from ingest.readers.paged.pages.model import GridCell, Page, PageTable, Pixels, rounded
from ingest.readers.paged.pages.omissions import STAMP, is_stamp_sized, picture_at
from parsers.formulas.vocabulary import names_like
from parsers.layout import ILLEGIBLE, Cell, LeftOut, Paragraph, Run
from schema.messages import Message
from schema.places import Box, Place

_log = logging.getLogger(f"tarifnik.{__name__}")

# What is left of a rubbed-out rule lies within so many pixels of it.
_RIM = 6
# A cell that may be a figure has fewer blobs than this, in lines under so many capitals tall.
_FIGURE_BLOBS, _FIGURE_HEIGHT = 18, 1.7
# A coloured stamp has faded if less than this share of its pixels is darker than this grey.
_HARDLY_ANY, _FADED = 0.02, 200
_UNCHECKED = Message("it could not be checked as a figure")


def recognise_page(
    grey: Pixels, all_ink: Pixels, number: int, glimpse: Callable[[list[Words]], None]
) -> Task[Page]:
    """`all_ink` is the page at half size, with no colour faded. `glimpse` is given each line's
    first reading. `cap`, throughout, is a capital's height.
    """
    page, turn = yield from straighten(grey)
    cap = cap_height(page.ink)
    page, rules, grids = take_rules(page, cap)
    page = take_stamps(page, rules, cap)
    _log.info("page %d: recognising it, turned by %.2f°; tables: %d", number, turn, len(grids))
    if page.is_covered():
        _log.info("page %d: a stamp, a signature or an emblem was rubbed out", number)
    place = Place(page=number, turn=turn)
    lines = _lines_outside(grids, page, cap)
    tasks: list[Task[Paragraph | PageTable]] = [_line(x, cap, place, in_table=False) for x in lines]
    tasks += (_table(grid, page, cap, place) for grid in grids)
    first_readings: list[Words] = []
    items = yield from overheard(together(tasks), first_readings.extend, glimpse)
    writings = list(unread_writings(straightened_like(all_ink, turn), items))
    if is_poor(first_readings):
        _log.info("page %d: the scan is poor, so its companies' names are not believed", number)
        items = list(map(without_names, items))
    tops = [line.top for line in lines] + [grid.box[1] * SCALE for grid in grids]
    stamps = [box for box in writings if _is_stamp(box, page)]
    for box in (box for box in writings if box not in stamps):
        _log.info("page %d: the writing at %s was not recognised", number, rounded(box))
        items.append(picture_at(box, place))
        tops.append(box[1] * SCALE)
    left_out = tuple(LeftOut(picture_at(box, place), STAMP, excused=True) for box in stamps)
    ordered = [item for _, item in sorted(zip(tops, items, strict=True), key=lambda each: each[0])]
    return Page(number, page.ink.shape[0] / SCALE, tuple(ordered), left_out=left_out)


def _is_stamp(box: Box, page: Patch) -> bool:
    """It is small, and was rubbed out with a ring or a signature, or has faded for its colour."""
    patch = page.crop(*_pixels(box))
    faded = np.count_nonzero(patch.grey < _FADED) < _HARDLY_ANY * patch.grey.size
    return is_stamp_sized(box) and bool(faded or patch.is_covered())


def _lines_outside(grids: list[RuledTable], page: Patch, cap: float) -> list[Patch]:
    ink = page.ink.copy()
    for left, top, right, bottom in (_pixels(grid.box) for grid in grids):
        ink[max(0, top - _RIM) : bottom + _RIM, max(0, left - _RIM) : right + _RIM] = 0
    return [line for line in split_lines(page.only(ink), cap) if _is_text(line.blobs, cap)]


def _is_text(blobs: list[Blob], cap: float) -> bool:
    return any(blob.height > 0.5 * cap and blob.area > 2 * cap for blob in blobs)


def _pixels(box: Box) -> tuple[int, int, int, int]:
    left, top, right, bottom = (round(edge * SCALE) for edge in box)
    return left, top, right, bottom


def _paragraph(runs: list[Run], line: Patch, place: Place) -> Paragraph:
    left, top, right, bottom = (edge / SCALE for edge in line.box)
    return Paragraph(tuple(runs), replace(place, box=rounded((left, top, right, bottom))), ocr=True)


def _line(line: Patch, cap: float, place: Place, *, in_table: bool) -> Task[Paragraph]:
    pieces = split_line(line, cap)
    read = yield from together([_piece(each, in_table, alone=len(pieces) == 1) for each in pieces])
    symbols = [runs for each, runs in zip(pieces, read, strict=True) if isinstance(each, InkedTerm)]
    known = any(names_like(runs[-1].text, misspelt=True) for runs in symbols)
    if symbols and not known and " = " not in pieces:  # Only a broken letter looked like a script.
        read = [(yield from _piece(line, in_table, alone=True))]
    return _paragraph([run for runs in read for run in runs], line, place)


def _piece(piece: Piece, in_table: bool, *, alone: bool) -> Task[list[Run]]:
    if isinstance(piece, str):
        return [Run(piece)]
    if isinstance(piece, InkedTerm):
        return (yield from read_term(piece))
    (first,) = yield [LineRequest(piece.picture)]
    text = yield from checked_text(piece, first, in_table=in_table and alone)
    return [Run(f" {text} ")]


def _table(grid: RuledTable, page: Patch, cap: float, place: Place) -> Task[PageTable]:
    tasks = [
        _cell(page, cap, replace(place, row=row, cell=column, box=rounded(box)))
        for box, row, column in grid.numbered()
    ]
    cells = yield from together(tasks)
    named = cells_with_names(list(map(GridCell, grid.cells, cells)))
    names = yield from together([_name_cell(page, cap, cells[index]) for index in named])
    for index, cell in zip(named, names, strict=True):
        cells[index] = cell
    return PageTable(grid.box, tuple(map(GridCell, grid.cells, cells)), grid.open_top)


def _name_cell(page: Patch, cap: float, cell: Cell) -> Task[Cell]:
    """A stamp may have taken whole words of a name, so what is left is marked as incomplete."""
    patch = page.crop(*_pixels(cell.place.box or (0, 0, 0, 0)))
    lines = [line for line in _lines_in(patch, cap) if _is_text(line.blobs, cap)]
    texts = yield from together(list(map(read_name_line, lines)))
    paragraphs = [
        _paragraph([Run(text)], line, cell.place) for text, line in zip(texts, lines, strict=True)
    ]
    if patch.is_covered():
        paragraphs.append(_paragraph([Run(ILLEGIBLE * 4)], patch, cell.place))
    return replace(cell, paragraphs=tuple(paragraphs))


def _lines_in(patch: Patch, cap: float) -> list[Patch]:
    height, width = patch.ink.shape
    across = [b for b in patch.blobs if b.right > _RIM + 1 and b.left < width - _RIM - 1]
    own = [blob for blob in across if blob.bottom > _RIM and blob.top < height - _RIM]
    return split_lines(patch.only(patch.mask(own)), cap)


def _cell(page: Patch, cap: float, place: Place) -> Task[Cell]:
    patch = page.crop(*_pixels(place.box or (0, 0, 0, 0)))
    lines = _lines_in(patch, cap)
    stamped = Message("a stamp or a signature covers it") if patch.is_covered() else None
    if is_dash(lines, cap):
        return Cell((_paragraph([Run("-")], lines[0], place),), place, doubt=stamped)
    if not any(_is_text(line.blobs, cap) for line in lines):
        return Cell((Paragraph((), place, ocr=True),), place, doubt=stamped)
    short = len(lines) <= 2 and sum(len(line.blobs) for line in lines) < _FIGURE_BLOBS
    if short and lines[0].ink.shape[0] < _FIGURE_HEIGHT * cap:
        return (yield from _short_cell(lines, cap, place, stamped))
    paragraphs = yield from together([_line(line, cap, place, in_table=True) for line in lines])
    unchecked = _UNCHECKED if may_be_figure(" ".join(p.marked for p in paragraphs)) else None
    return Cell(tuple(paragraphs), place, doubt=stamped or unchecked)


def _short_cell(
    lines: list[Patch], cap: float, place: Place, stamped: Message | None
) -> Task[Cell]:
    if any(isinstance(piece, InkedTerm) for line in lines for piece in split_line(line, cap)):
        paragraphs = yield from together([_line(line, cap, place, in_table=True) for line in lines])
        return Cell(tuple(paragraphs), place, doubt=_UNCHECKED)
    firsts = yield [LineRequest(line.picture) for line in lines]
    doubts: list[Message | None] = [stamped]
    if may_be_figure(" ".join(map(text_of, firsts))):
        read = yield from together(list(map(read_figure_line, lines, firsts)))
        texts = [text for text, _ in read]
        doubts += [doubt for _, doubt in read]
    else:
        texts = yield from together(list(map(partial(checked_text, in_table=True), lines, firsts)))
        doubts.append(Message("it was not read as a figure"))
    paragraphs = [
        _paragraph([Run(text or ILLEGIBLE)], line, place)
        for text, line in zip(texts, lines, strict=True)
    ]
    return Cell(tuple(paragraphs), place, doubt=next(filter(None, doubts), None))
