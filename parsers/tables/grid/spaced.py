"""A row whose cells are parted by spaces, as its thousands are: «тариф руб./МВт·ч х 1 294,25»."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import islice

from parsers.layout import Cell, Paragraph, Row, Run
from parsers.numbers import ANY_UNIT
from parsers.tables.grid.lines import ROW_NUMBER, cell_of
from parsers.tables.labels.meaning import Axis
from parsers.tables.labels.reading import read_labels
from parsers.text import FOOTNOTE, fold

_TOKEN = re.compile(r"\d{1,8}(?:[,.]\d{1,8})?|[-х×]{1,3}")
_UNIT = re.compile(rf"\(?(?:{ANY_UNIT})\)?\ ?$", re.VERBOSE)
_MAY_END_IN_DIGITS = (Axis.VOLTAGE, Axis.PERIOD, Axis.YEAR)
_MOST_TOKENS, _MOST_READINGS = 120, 2000


@dataclass(frozen=True)
class Pieces:
    """A line of a table. Any piece may be absent."""

    words: Paragraph | None
    unit: Cell | None
    figures: Row
    # Other ways to part the same figures.
    other_figures: tuple[Row, ...] = ()


@lru_cache(maxsize=128)  # A line is split to find where its table ends, and again to read it.
def split_line(line: Paragraph, *, dash_is_figure: bool = False) -> Pieces:
    tail = " ".join(line.runs[-1].text.split()) if line.runs else ""
    start, tokens = _figure_tokens(tail, alone=len(line.marked) == len(tail))
    if dash_is_figure and not tokens and tail.endswith((" -", " –", " —")):
        start, tokens = len(tail) - 1, [tail[-1]]
    unit = _UNIT.search(fold(tail[:start]), max(0, start - 45))
    head = (*line.runs[:-1], Run(tail[: unit.start() if unit else start]))
    if not tokens and not (unit and unit.start() == 0):
        return Pieces(line, None, ())
    words = replace(line, runs=head)
    doubt = "the figures were recognised outside a ruled cell" if line.ocr else None
    cell = cache(lambda text: cell_of(text, line, doubt))  # The readings share most figures.
    first, *others = (tuple(map(cell, each)) for each in islice(_readings(tokens), _MOST_READINGS))
    unit_cell = unit and cell_of(tail[unit.start() : start].strip(), line)
    whole = not words.marked and not unit and len(first) == 1  # A cell to a line: «1 612 119».
    return Pieces(words if words.marked else None, unit_cell, first, () if whole else tuple(others))


def _figure_tokens(text: str, alone: bool) -> tuple[int, list[str]]:
    """Where the figures at a text's end begin, and their pieces."""
    plain = FOOTNOTE.sub(lambda mark: " " * len(mark[0]), text) if "*" not in text[:1] else text
    words = list(re.finditer(r"\S+", plain))[-_MOST_TOKENS:]
    count = next(
        (n for n, word in enumerate(reversed(words)) if not _TOKEN.fullmatch(fold(word[0]))),
        len(words),
    )
    found = words[len(words) - count :]
    if found and count < len(words):
        found = found[_owned_by_label(plain, found) :]
    elif found[1:] and alone and _is_row_number(found[0][0], found[1][0]):
        found = found[1:]
    if found[1:] and re.fullmatch(r"20[0-4]\d", found[0][0]):
        dates = re.search(r"\d[,.]\d|угоди[ея] 20", text)  # «1 полугодие 2017 - -»
        found = found[1:] if dates else found
    tokens = [word[0] for word in found]
    if tokens and _are_figures(tokens, text[: found[0].start()]):
        return found[0].start(), tokens
    return len(text), []


def _are_figures(tokens: list[str], before: str) -> bool:
    """A short whole number may be part of the label, unless a unit or a label ends before it."""
    priced = any(re.search("[,.]", token) or token == "0" for token in tokens)
    marks = sum(not token[0].isdigit() for token in tokens)
    if not before or priced or marks > 1 or len("".join(tokens)) > 4:
        return True
    if unit := _UNIT.search(fold(before), max(0, len(before) - 45)):
        return not (marks and unit[0].strip().endswith("вт"))  # «руб./МВт х⏎мес.»
    return bool(re.fullmatch(r"(?!20[0-4]\d)\d{2,4}", tokens[0])) and _ends_with_label(
        before, set(Axis)
    )


def _owned_by_label(text: str, found: list[re.Match[str]]) -> int:
    """How many of these numbers end the label: «СН 1 975 307,12», «МУП № 2 0,15»."""
    start = max(0, found[0].start() - 30)
    if re.search(r"(?:№|\bN|ИНН|[Тт]аблица|[Пп]риложение) ?$", text[start : found[0].start()]):
        return 1
    if _ends_with_label(text[start : found[0].start()]):  # «СН-I 1 893,28», «ВН 1 234,56»
        return 0
    return int(_ends_with_label(text[start : found[0].end()]))


def _ends_with_label(text: str, axes: Container[Axis | None] = _MAY_END_IN_DIGITS) -> bool:
    reading = read_labels(text)
    return any(label.axis in axes and label.stop == len(reading.text) for label in reading.labels)


def _is_row_number(first: str, second: str) -> bool:
    return bool(ROW_NUMBER.fullmatch(first)) and "," not in first and not _joins([first], second)


def _joins(figure: list[str], token: str) -> bool:
    """Whether this may be the figure's next three digits."""
    opens = re.fullmatch(r"[1-9]\d{0,2}", figure[0]) and figure[-1].isdigit() and len(figure) < 3
    return bool(opens and re.fullmatch(r"\d{3}(?:[,.]\d+)?", token))


def _readings(tokens: list[str]) -> Iterator[list[str]]:
    """Each way to make figures of these, beginning with the one that joins all it can."""
    if not tokens:
        yield []
        return
    longest = 1
    while longest < len(tokens) and _joins(tokens[:longest], tokens[longest]):
        longest += 1
    for size in range(longest, 0, -1):
        if size == longest or not tokens[size].startswith("0"):  # No figure reads «030».
            for rest in _readings(tokens[size:]):
                yield [" ".join(tokens[:size]), *rest]
