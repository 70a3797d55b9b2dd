"""Lines in a fixed pitch, given back the spaces that keep their columns in line.

Legal databases print old tables so, drawn with characters or merely aligned. With their spaces
restored, they are read as the same table in a text file is.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from statistics import median_high
from string import digits

from ingest.readers.paged.pages.scripts import WordLine, paragraph_of
from ingest.readers.paged.pages.words import Word
from parsers.layout import Paragraph, Run
from schema.places import Place

# How far a glyph may stand from its column, in widths of a glyph.
_SLACK = 0.1
# The share of lines that may be off the grid: a footer, a signature.
_MOST_OFF = 0.1
# Lines further apart than this, in font sizes, have a blank one between them.
BLANK_LINE = 1.8


def typewritten(lines: list[WordLine], page: Place) -> dict[int, Paragraph]:
    """Those of the lines that are in a fixed pitch, by their index."""
    pitch = _pitch(lines)
    even = {i: x for i, x in enumerate(lines) if pitch and _is_even(x, pitch) and not x.scripts}
    if not (pitch and even):
        return {}
    # Cells that a word processor has placed, in such a font, keep to no columns.
    if sum(_is_off_the_grid(line, pitch) for line in even.values()) > _MOST_OFF * len(even):
        return {}
    origin = _origin(list(even.values()), pitch)
    numbers = list(_numbers(lines))
    return {
        index: replace(
            paragraph_of(line.words, [], replace(page, line=numbers[index])),
            runs=(Run(_spaced(line.words, origin, pitch)),),
        )
        for index, line in even.items()
    }


def _pitch(lines: list[WordLine]) -> float | None:
    """Digits are of one width in any font, so only long words and drawn rules show a pitch."""
    pitches = []
    for word in (word for line in lines for word in line.words):
        if len(word.stops) > 6 and len(set(word.text[:-1]) - set(digits)) > 1:
            steps = [b - a for a, b in pairwise(word.stops)]
            if max(steps) - min(steps) < 0.001 * min(steps):
                pitches.append((word.stops[-1] - word.stops[0]) / len(steps))
    return median_high(pitches) if pitches else None


def _is_even(line: WordLine, pitch: float) -> bool:
    widths = ((word.stops[-1] - word.left) / pitch if word.stops else -1 for word in line.words)
    steps = (len(word.text) - 1 for word in line.words)
    return all(abs(width - count) < _SLACK for width, count in zip(widths, steps, strict=True))


def _is_off_the_grid(line: WordLine, pitch: float) -> bool:
    columns = ((word.left - line.words[0].left) / pitch for word in line.words)
    return any(abs(column - round(column)) > _SLACK for column in columns)


def _origin(lines: list[WordLine], pitch: float) -> float:
    """Where column 0 is. A centred title may stand between columns, so the fullest line says."""
    fullest = max(lines, key=lambda line: sum(len(word.text) for word in line.words))
    leftmost = min(word.left for line in lines for word in line.words)
    start = fullest.words[0].left
    return start - pitch * round((start - leftmost) / pitch)


def _numbers(lines: list[WordLine]) -> Iterator[int]:
    number = 1
    yield number
    for above, line in pairwise(lines):
        number += 1 + (line.baseline - above.baseline > BLANK_LINE * line.size)
        yield number


def _spaced(words: list[Word], origin: float, pitch: float) -> str:
    text = ""
    for word in sorted(words, key=lambda word: word.left):
        text = text.ljust(round((word.left - origin) / pitch)) + word.text
    return text
