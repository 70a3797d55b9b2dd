"""Words to the cells of a ruled table."""

import re
from dataclasses import replace
from itertools import combinations

import numpy as np

from ingest.readers.markup.unseen import STRUCK
from ingest.readers.paged.pages.grid import RuledTable
from ingest.readers.paged.pages.model import GridCell, PageTable, centre, overlap, rounded
from ingest.readers.paged.pages.scripts import find_lines, paragraph_of
from ingest.readers.paged.pages.words import SMALLER, Ink, Word
from ingest.readers.paged.pdf.marks import follows, numerals, phrases
from parsers.layout import Cell
from schema.messages import Message
from schema.places import Box, Place

_PART_OF_FIGURE = re.compile(r"[\d,.\ufffd]+")
_AMOUNT = re.compile(r"\d,\d|^[\d.]{4,}$")


def keep_labels_whole(words: list[Word], grids: list[RuledTable]) -> None:
    """A label too long for its cell runs over the next ones, or is clipped. It is still one."""
    cells = [cell for grid in grids for cell in grid.cells]
    rows: dict[float, list[Box]] = {}
    for label in _labels(words):
        left, right, y = label[0].left, label[-1].right, centre(label[0].box)[1]
        if y not in rows:
            rows[y] = [cell for cell in cells if cell[1] <= y < cell[3]]
        met = [cell for cell in rows[y] if cell[0] < right - 1 and left + 1 < cell[2]]
        walls = [x for cell in met for x in (cell[0], cell[2]) if left + 1 < x < right - 1]
        if not walls or not _overflows(label, walls, words):
            continue
        clipped = any(word.unseen for word in label)
        shown = [word for word in label if not word.unseen] or label
        start, end = shown[0].left, shown[-1].right
        home = max(met, key=lambda cell: min(end, cell[2]) - max(start, cell[0]))
        for word in label:
            word.anchor = ((home[0] + home[2]) / 2, y)
            outside = word.right > home[2] or word.left < home[0]
            if clipped and shown is not label and outside and word.unseen != STRUCK:
                word.unseen = None


def _labels(words: list[Word]) -> list[list[Word]]:
    """Words that are set as one piece of text, with no amount among them."""
    pieces = phrases(
        (w for w in words if w.text.isalpha() or not _AMOUNT.search(w.text)), _set_with
    )
    return [piece for piece in pieces if any(w.text.isalpha() and len(w.text) > 2 for w in piece)]


def _set_with(word: Word, before: Word) -> bool:
    return follows(word, before) and (word.spaced or word.sources[:1] == before.sources[-1:])


def _overflows(label: list[Word], walls: list[float], words: list[Word]) -> bool:
    """Whether one label runs over a cell's side. Two cells' texts may merely stand close to it."""
    cut = any(word.left + 1.5 < x < word.right - 1.5 for word in label for x in walls)
    box = (label[0].left, label[0].box[1], label[-1].right, label[0].box[3])
    overprints = (overlap(box, word.box) and word not in label for word in words)
    return cut or any(word.unseen for word in label) or any(overprints)


def table_of(grid: RuledTable, words: list[Word], page: Place) -> PageTable:
    x, y = np.array([word.point for word in words]).reshape(-1, 2).T
    cells = []
    for box, row, column in grid.numbered():
        inside = (box[1] <= y) & (y < box[3]) & (box[0] <= x) & (x < box[2])
        within = [words[index] for index in np.flatnonzero(inside).tolist()]
        own = _without_links([word for word in within if not word.unseen])
        place = replace(page, row=row, cell=column, box=rounded(box))
        paragraphs = tuple(paragraph_of(x.words, x.scripts, place) for x in find_lines(own))
        cells.append(GridCell(box, Cell(paragraphs, place, doubt=doubt_of(own or within))))
    return PageTable(grid.box, tuple(cells), grid.open_top)


def _without_links(words: list[Word]) -> list[Word]:
    """Beside a black figure, a coloured «<1>» is a link. Coloured digits are figures."""
    dark = [word for word in words if word.ink is Ink.DARK]
    if not dark or len(dark) == len(words) or any(word.text.isalpha() for word in dark):
        return words
    size = max(word.size for word in dark)
    brackets = [word for word in words if word.text in ("<", "[")]

    def is_figure(word: Word) -> bool:
        is_mark = word.size <= SMALLER * size or any(follows(word, each) for each in brackets)
        digits = _PART_OF_FIGURE.fullmatch(word.text) and not is_mark
        return bool(digits or _AMOUNT.search(word.text))

    return [word for word in words if word.ink is Ink.DARK or is_figure(word)]


def doubt_of(words: list[Word]) -> Message | None:
    figures = [word for word in words if not word.unseen and _PART_OF_FIGURE.fullmatch(word.text)]
    if any(_is_overprinted(one, other) for one, other in combinations(figures[:50], 2)):
        return Message("two figures are printed over each other")
    return next((word.doubt for word in words if word.doubt), None)


def _is_overprinted(one: Word, other: Word) -> bool:
    level = abs(one.baseline - other.baseline) < 0.5 * min(one.size, other.size)
    return level and overlap(one.box, other.box) and bool(numerals(one) and numerals(other))
