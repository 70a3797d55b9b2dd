"""Two pages printed side by side on one sheet."""

from itertools import pairwise

from ingest.readers.paged.pages.grid import RuledTable
from ingest.readers.paged.pages.scripts import WordLine, find_lines
from ingest.readers.paged.pages.words import Word
from ingest.readers.paged.pdf.columns import PageArea
from schema.places import Box

# As shares of the sheet: the blank on each side of the fold, and the rim where a printer writes.
_BLANK, _RIM = 0.01, 0.05
# A page of an act has so many lines of prose, of so many words, at most so many font sizes apart.
_LINES, _WORDS, _GAP = 2, 5, 1.3


def halves(whole: PageArea, sheet: Box, *, expected: bool, is_first: bool) -> list[PageArea]:
    """The sheet's two pages, or the whole if it is one.

    A table's own gap may lie down the middle too. So the fold must be `expected`, from the first
    sheet; and that one must have prose to the left of it, and something to the right.
    """
    _, _, width, height = sheet
    if width <= height or not (expected or is_first):
        return [whole]
    fold, blank = width / 2, _BLANK * width
    boxes = [word.box for word in whole.words if _RIM < word.baseline / height < 1 - _RIM]
    boxes += [grid.box for grid in whole.grids]
    if any(box[0] - blank < fold < box[2] + blank for box in boxes):
        return [whole]

    def is_left(each: Word | RuledTable) -> bool:
        return each.box[0] < fold

    left, right = (
        PageArea(
            [word for word in whole.words if is_left(word) is side],
            [grid for grid in whole.grids if is_left(grid) is side],
        )
        for side in (True, False)
    )
    has_prose = sum(map(_is_prose, find_lines(left.words))) >= _LINES
    return [left, right] if expected or (has_prose and any(right)) else [whole]


def _is_prose(line: WordLine) -> bool:
    words = sorted(line.words, key=lambda word: word.left)
    close = all(after.left - word.right < _GAP * word.size for word, after in pairwise(words))
    return close and len(words) >= _WORDS
