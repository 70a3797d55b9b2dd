"""One page with a text layer, to its lines and tables."""

from dataclasses import replace

import pypdfium2 as pdfium

from ingest.readers.pages.grid import Grid, find_grids
from ingest.readers.pages.model import (
    GridCell,
    Page,
    PageTable,
    area,
    around,
    centre,
    holds,
    rounded,
)
from ingest.readers.pdf.glyphs import Ink, Word, read_words
from ingest.readers.pdf.graphics import Graphics, read_graphics
from ingest.readers.pdf.scanned import is_picture
from ingest.readers.pdf.scripts import find_lines, paragraph_of
from ingest.readers.pdf.soundness import is_garbage, mark_unmapped, mend_encoding
from ingest.readers.pdf.unruled import read_unruled
from parsers.layout import PICTURE, Cell, Paragraph, Table
from schema.places import Box, Place


def read_page(document: pdfium.PdfDocument, number: int) -> Page | str:
    """The page, or why its text layer cannot be used."""
    page = document[number - 1]
    words, frame = read_words(page)
    graphics = read_graphics(page, frame)
    place = Place(page=number, turn=(page.get_rotation() - 90 * frame.quarters) % 360)
    scanned = is_picture(page, frame, words, graphics)
    page.close()
    if scanned:
        return "a scan, whose text layer is not trusted" if words else "a scan, with no text layer"
    words = [word for word in words if word.ink is not Ink.NONE]
    mend_encoding(words)
    if words and is_garbage(words):
        return "the text layer decodes to garbage"
    mark_unmapped(words)
    grids = _grids(graphics)
    words = _without_stamps(words, graphics)
    words += _pictures(graphics.pictures, words, grids)
    items: list[tuple[float, Paragraph | PageTable | Table]] = []
    for grid in grids:
        inside = [word for word in words if holds(grid.box, centre(word.box))]
        words = [word for word in words if not holds(grid.box, centre(word.box))]
        items.append((grid.box[1], _table(grid, inside, place)))
    items += read_unruled(find_lines(words), place, document, use_camelot=not grids)
    return Page(number, frame.page[3], tuple(item for _, item in sorted(items, key=lambda i: i[0])))


def _grids(graphics: Graphics) -> list[Grid]:
    for rules in (
        graphics.rules,
        graphics.rules + graphics.coloured,
        graphics.rules + graphics.unseen,
    ):
        # A frame around the page, or a box drawn behind it, is no table.
        if grids := [grid for grid in find_grids(rules) if len(grid.cells) > 1]:
            return sorted(grids, key=lambda grid: area(grid.box))
    return []


def _overlap(one: Box, other: Box) -> bool:
    across = min(one[2], other[2]) - max(one[0], other[0])
    down = min(one[3], other[3]) - max(one[1], other[1])
    return across > 1 and down > 2


def _without_stamps(words: list[Word], graphics: Graphics) -> list[Word]:
    """Links are coloured too, so a stamp must also be framed, or overprint the text."""
    dark = [word for word in words if word.ink is Ink.DARK]
    if len(dark) == len(words) or len(dark) < len(words) / 2:
        return words
    upright = [rule for rule in graphics.coloured if rule[3] - rule[1] > 10]
    frame = around(upright) if len(upright) in (2, 4) else None
    usual = sorted(word.size for word in dark)[len(dark) // 2]
    tinted = [word for word in words if word.ink is not Ink.DARK]
    levels = {
        round(w.baseline) for w in tinted if any(_overlap(w.box, other.box) for other in dark)
    }
    return dark + [
        word
        for word in tinted
        if round(word.baseline) not in levels
        and not (frame and holds(frame, centre(word.box)))
        and word.size < 1.3 * usual
    ]


def _pictures(boxes: list[Box], words: list[Word], grids: list[Grid]) -> list[Word]:
    """Pictures that stand in the text, as formulas do. One over text or rules is a stamp."""
    size = sorted(word.size for word in words)[len(words) // 2] if words else 10
    cells = [cell for grid in grids for cell in grid.cells]
    return [
        Word(PICTURE, box[0], box[2], centre(box)[1] + 0.3 * size, size)
        for box in boxes
        if box[3] - box[1] < 6 * size
        and sum(_overlap(box, cell) for cell in cells) <= 1
        and not any(holds(box, centre(word.box)) for word in words)
    ]


def _table(grid: Grid, words: list[Word], page: Place) -> PageTable:
    points = [(centre(word.box), word) for word in words]
    cells = []
    for box, row, column in grid.numbered():
        own = [word for (x, y), word in points if box[1] <= y < box[3] and box[0] <= x < box[2]]
        if any(word.ink is Ink.DARK for word in own) and not any(
            w.text.isalpha() for w in own if w.ink is Ink.DARK
        ):
            own = [word for word in own if word.ink is Ink.DARK]  # No figure is part link.
        place = replace(page, row=row, cell=column, box=rounded(box))
        lines = (paragraph_of(line.words, line.scripts, page) for line in find_lines(own))
        paragraphs = tuple(replace(p, place=replace(place, box=p.place.box)) for p in lines)
        cells.append(GridCell(box, Cell(paragraphs, place)))
    return PageTable(grid.box, tuple(cells), grid.open_top)
