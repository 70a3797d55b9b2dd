"""Labels that run up or down a narrow cell."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

from ingest.readers.paged.pages.model import GridCell, Item, PageTable, centre, holds, rounded
from ingest.readers.paged.pages.scripts import find_lines, paragraph_of
from ingest.readers.paged.pages.words import Ink, Word
from ingest.readers.paged.pdf.cells import doubt_of
from ingest.readers.paged.pdf.glyphs import Frame, TurnedText, is_level
from ingest.readers.paged.pdf.marks import follows, phrases
from schema.places import Box

_AMOUNT = re.compile(r"\d,\d\d|\d{3}\.\d\d|\d\.\d{3}(?!\d)")


def with_upright_labels(
    items: list[Item], turned: list[TurnedText], frame: Frame, seen: Callable[[Frame], list[Word]]
) -> tuple[list[Item], list[TurnedText]]:
    """The items with such cells filled, and the turned text that is left.

    `seen` gives the words of the page when it is held another way.
    """
    tables = [item for item in items if isinstance(item, PageTable)]
    empty = [each for table in tables for each in table.cells if not each.cell.paragraphs]
    filled: dict[Box, GridCell] = {}
    for quarters in (1, 3) if turned else ():
        side = Frame(frame.bounds, (frame.quarters + quarters) % 4)
        texts = (glyphs for style, glyphs in turned if is_level(style.degrees, side.quarters))
        starts = [frame.point(*glyphs[0][2:4]) for glyphs in texts]
        if not any(holds(each.box, start) for start in starts for each in empty):
            continue
        words = seen(side)
        filled |= _filled([each for each in empty if each.box not in filled], words, side, frame)
        read = {source for word in words if word.placed for source in word.sources}
        read -= {source for word in words if not word.placed for source in word.sources}
        turned = [(style, glyphs) for style, glyphs in turned if style.source not in read]

    def with_labels(table: PageTable) -> PageTable:
        return replace(table, cells=tuple(filled.get(each.box, each) for each in table.cells))

    return [with_labels(x) if filled and isinstance(x, PageTable) else x for x in items], turned


def _filled(
    cells: list[GridCell], words: list[Word], side: Frame, frame: Frame
) -> dict[Box, GridCell]:
    """A stamp is coloured or runs through several cells. A figure on its side is left unread."""

    def on_page(box: Box) -> Box:
        return frame.box_from(side, box)

    inside: dict[int, list[Word]] = defaultdict(list)
    for phrase in phrases((word for word in words if not word.unseen), follows):
        points = [centre(on_page(word.box)) for word in phrase]
        homes = (n for n, each in enumerate(cells) if all(holds(each.box, p) for p in points))
        if (home := next(homes, None)) is not None and phrase[0].ink is Ink.DARK:
            inside[home] += phrase
    filled = {}
    for index, own in inside.items():
        if any(_AMOUNT.search(word.text) for word in own):
            continue
        box, cell = cells[index].box, cells[index].cell
        lines = (paragraph_of(line.words, line.scripts, cell.place) for line in find_lines(own))
        paragraphs = tuple(
            replace(x, place=replace(x.place, box=x.place.box and rounded(on_page(x.place.box))))
            for x in lines
        )
        filled[box] = GridCell(box, replace(cell, paragraphs=paragraphs, doubt=doubt_of(own)))
    return filled
