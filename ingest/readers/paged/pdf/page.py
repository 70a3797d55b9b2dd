"""One page with a text layer, to its lines and tables."""

import logging
import re
from dataclasses import replace
from functools import partial
from itertools import chain

import pypdfium2 as pdfium

from ingest.readers.markup.unseen import HIDDEN, Unseen
from ingest.readers.paged.pages.grid import RuledTable, find_grids, implied_rules
from ingest.readers.paged.pages.model import (
    Item,
    Page,
    PageTable,
    area,
    around,
    centre,
    holds,
    overlap,
    rounded,
)
from ingest.readers.paged.pages.omissions import picture_at
from ingest.readers.paged.pages.scripts import find_lines, paragraph_of
from ingest.readers.paged.pages.words import Ink, Word
from ingest.readers.paged.pdf.annotations import (
    TypedNote,
    doubt_layered,
    draw_annotations,
    pinned_files,
)
from ingest.readers.paged.pdf.cells import keep_labels_whole, table_of
from ingest.readers.paged.pdf.columns import PageArea, regions
from ingest.readers.paged.pdf.glyphs import Frame, printed_once, read_words
from ingest.readers.paged.pdf.graphics import Graphics, read_graphics
from ingest.readers.paged.pdf.illustrations import find_pictures, stands_apart
from ingest.readers.paged.pdf.leftovers import attached, turned_lines, unplaced
from ingest.readers.paged.pdf.marks import follows, phrases
from ingest.readers.paged.pdf.rendering import Rendering
from ingest.readers.paged.pdf.scanned import is_picture
from ingest.readers.paged.pdf.sheets import halves
from ingest.readers.paged.pdf.sight import look
from ingest.readers.paged.pdf.soundness import is_garbage, mark_unmapped, mend_encoding
from ingest.readers.paged.pdf.stamps import without_stamps
from ingest.readers.paged.pdf.strikes import strike_out
from ingest.readers.paged.pdf.unruled import read_unruled
from ingest.readers.paged.pdf.upright import with_upright_labels
from parsers.layout import LeftOut
from schema.messages import Message
from schema.places import Place

_log = logging.getLogger(f"tarifnik.{__name__}")

_UNTRUSTED = Message("a scan, whose text layer is not trusted")
_OVERLAY = Message("a stamp, a watermark or a background")


def read_page(page: pdfium.PdfPage, number: int, *, two_up: bool = False) -> Page | Message:
    """The page, or why its text layer cannot be used. `two_up`: the first sheet held two pages."""
    notes = draw_annotations(page, number)
    words, frame, turned = read_words(page)
    graphics = read_graphics(page, frame)
    if is_picture(page, frame, words, graphics):
        return _UNTRUSTED if words else Message("a scan, with no text layer")
    words, rendering = _as_seen(page, frame, words, notes, graphics)
    place = Place(page=number, turn=(page.get_rotation() - 90 * frame.quarters) % 360)
    grids = _grids(graphics)
    if mend_encoding(words):
        _log.info("page %d: its fonts give cp1251 codes, which were read as Cyrillic", number)
    keep_labels_whole(words, grids)
    unseen = [word for word in words if word.unseen]
    words = [word for word in words if not word.unseen]
    if words and is_garbage(words):
        return Message("the text layer decodes to garbage")
    _log.info("page %d: its text layer is sound and is read, turned by %d°", number, place.turn)
    mark_unmapped(words)
    seen = _without_filled_blanks(words)
    words = without_stamps(seen, graphics, number)
    cells = [cell for grid in grids for cell in grid.cells]
    pictures, overlays = find_pictures(graphics, rendering, words, cells)
    whole = PageArea([*words, *pictures], grids)
    leaves = halves(whole, frame.page, expected=two_up, is_first=number == 1)
    first, *second = (_items(each.words, unseen, each.grids, place, page.pdf) for each in leaves)
    if second:
        _log.info("page %d: it holds two pages, which are read in turn", number)
    items, turned = with_upright_labels(
        [*first, *chain(*second)], turned, frame, partial(_words_held, page)
    )
    left_out = (
        *unplaced([*seen, *pictures], place),
        *turned_lines(turned, frame, place),
        *(LeftOut(picture_at(box, place), _OVERLAY, excused=True) for box in overlays),
        *(attached(name, place) for name in pinned_files(page)),
    )
    tables = [item for item in items if isinstance(item, PageTable)]
    fold = len(first) if second else None
    return Page(number, frame.page[3], tuple(items), _pieces(unseen, tables, place), left_out, fold)


def _items(
    words: list[Word],
    unseen: list[Word],
    grids: list[RuledTable],
    place: Place,
    document: pdfium.PdfDocument,
) -> list[Item]:
    """The tables, lines and tall pictures, in the order of reading."""
    tables = {}
    for grid in grids:
        inside = [word for word in (*words, *unseen) if holds(grid.box, word.point)]
        words = [word for word in words if not holds(grid.box, word.point)]
        tables[id(grid)] = table_of(grid, inside, place)
    items: list[Item] = []
    for region in regions(words, grids):
        lines = find_lines([word for word in region.words if not stands_apart(word)])
        tall = filter(stands_apart, region.words)
        found: list[tuple[float, Item]] = [
            *((grid.box[1], tables[id(grid)]) for grid in region.grids),
            *((centre(word.box)[1], paragraph_of([word], [], place)) for word in tall),
            *read_unruled(lines, place, document, use_camelot=not grids),
        ]
        items += [item for _, item in sorted(found, key=lambda each: each[0])]
    return items


def _as_seen(
    page: pdfium.PdfPage,
    frame: Frame,
    words: list[Word],
    notes: list[TypedNote],
    graphics: Graphics,
) -> tuple[list[Word], Rendering]:
    """The words and the notes typed on the page, with the hidden and struck ones marked."""
    words, rendering = look(page, frame, words, graphics.texts)
    typed = (word for note in notes for word in note.words(frame))
    words += [word for word in typed if holds(frame.page, word.point)]
    strike_out(words, graphics, rendering)
    doubt_layered(page, frame, words)
    for word in words:
        if word.ink is Ink.NONE:
            word.ink = Ink.DARK  # If it is seen, it is white on a dark fill, or in outline.
    return printed_once(words), rendering


def _words_held(page: pdfium.PdfPage, frame: Frame) -> list[Word]:
    """The words that are level when the page is held this way."""
    words, _ = _as_seen(page, frame, read_words(page, frame)[0], [], read_graphics(page, frame))
    mend_encoding(words)
    mark_unmapped(words)
    return words


def _without_filled_blanks(words: list[Word]) -> list[Word]:
    """A date or a number is typed over the blank that was left for it: «от ________ № ____»."""
    for blank in [word for word in words if "__" in word.text]:
        if any(word is not blank and overlap(word.box, blank.box) for word in words):
            words = [word for word in words if word is not blank] + _around_blanks(blank)
    return words


def _around_blanks(word: Word) -> list[Word]:
    if len(word.stops) != len(word.text):
        return [word]
    return [
        replace(word, text=m[0], left=word.span(m.start())[0], right=word.span(m.end() - 1)[1])
        for m in re.finditer("[^_]+", word.text)
    ]


def _pieces(unseen: list[Word], tables: list[PageTable], page: Place) -> tuple[Unseen, ...]:
    """What was left out, phrase by phrase, each with its cell if it has one."""
    pieces = []
    for phrase in phrases(unseen, lambda a, b: a.unseen == b.unseen and follows(a, b)):
        box = rounded(around([word.box for word in phrase]))
        cells = (c.cell.place for t in tables for c in t.cells if holds(c.box, centre(box)))
        text = "".join(" " * word.spaced + word.text for word in phrase).strip()
        pieces.append(Unseen(text, phrase[0].unseen or HIDDEN, replace(next(cells, page), box=box)))
    return tuple(pieces)


def _grids(graphics: Graphics) -> list[RuledTable]:
    """The page's tables. Coloured rules and shaded boxes count only where black rules make none."""
    for more in ([], graphics.coloured, graphics.unseen):
        # A frame around the page, or a box drawn behind it, is no table.
        rules = graphics.rules + more
        grids = find_grids(rules)
        if implied := [rule for grid in grids for rule in implied_rules(grid, rules)]:
            grids = find_grids(rules + implied)
        if grids := [grid for grid in grids if len(grid.cells) > 1]:
            return sorted(grids, key=lambda grid: area(grid.box))
    return []
