"""A row whose cells are parted by spaces, as its thousands are: «тариф руб./МВт·ч х 1 294,25»."""

import re
from collections.abc import Container, Iterator
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import islice

from parsers.layout import END, SUP, Cell, Paragraph, Row, Run, Script, marked_text
from parsers.tables.grid.lines import ROW_NUMBER, cell_of
from parsers.tables.labels.meaning import Axis
from parsers.tables.labels.reading import read_labels
from parsers.words.numbers import ANY_UNIT
from parsers.words.text import FOOTNOTE, fold
from schema.messages import Message

# It stands between the pieces of a figure that is known to have wrapped: «1140050,4⏎1».
WRAP = "⏎"

_TOKEN = re.compile(r"[\d\ufffd]{1,8}(?:[,.][\d\ufffd]{1,8})?|[-х×]{1,3}")
# «З 341,12», «l 893,28»: the thousands of a figure, misread as a word.
_MISREAD_THOUSANDS = re.compile(r"(?<!\S)[\dЗзОоOoбБlI!]{1,3} $")
_UNIT = re.compile(rf"\(?(?:{ANY_UNIT})\)?\ ?$", re.VERBOSE)
_RAISED = re.compile(f"{SUP}[^{END}]*{END}")
# A table's last row may end the sentence or the quotation that has it: «0,15855 0,16706».»
_CLOSED_ROW = re.compile(r"(?P<row>.*\d[,.]\d\d+ [\d ]+[,.]\d\d+)(?:[»\"][.;]?|[.;])")
_MAY_END_IN_DIGITS = (Axis.VOLTAGE, Axis.PERIOD, Axis.YEAR)
# A hostile line of digits could be parted in countless ways.
_MOST_TOKENS, _MOST_SPLITS = 120, 2000
# In characters: how far before the figures a unit, or a label that ends in digits, may begin.
_UNIT_REACH, _LABEL_REACH = 45, 30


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
    before, tail = _plain_end(line)
    if tail.endswith((".", ";", "»", '"')) and (closed := _CLOSED_ROW.fullmatch(tail)):
        tail = closed["row"]
    start, tokens = _figure_tokens(tail, alone=not before)
    if dash_is_figure and not tokens and tail.endswith((" -", " –", " —")):
        start, tokens = len(tail) - 1, [tail[-1]]
    unit = _UNIT.search(fold(tail[:start]), max(0, start - _UNIT_REACH))
    head = (*before, Run(tail[: unit.start() if unit else start]))
    if not tokens and not (unit and unit.start() == 0):
        return Pieces(line, None, ())
    words = replace(line, runs=head)
    doubt = Message("the figures were recognised outside a ruled cell") if line.ocr else None
    if tokens and _may_have_lost_thousands(tail[:start], tokens[0]):
        doubt = Message("the letters before the figure may be its first digits")
    # The splits share most figures.
    cell = cache(lambda text: cell_of(text.replace(WRAP, "\n"), line, doubt))
    first, *others = (tuple(map(cell, each)) for each in islice(_splits(tokens), _MOST_SPLITS))
    unit_cell = unit and cell_of(tail[unit.start() : start].strip(), line)
    whole = not words.marked and not unit and len(first) == 1  # A cell to a line: «1 612 119».
    return Pieces(words if words.marked else None, unit_cell, first, () if whole else tuple(others))


def _plain_end(line: Paragraph) -> tuple[tuple[Run, ...], str]:
    """The runs up to the last symbol, and all the text after it. A file may cut that anywhere: a
    PDF has a run for each word of «4 162,69». A raised footnote mark is no symbol, nor a figure."""
    scripts = [i for i, run in enumerate(line.runs) if run.script is not Script.PLAIN]
    symbols = [i for i in scripts if FOOTNOTE.sub("", marked_text((line.runs[i],)))]
    cut = symbols[-1] + 1 if symbols else 0
    return line.runs[:cut], " ".join(_RAISED.sub(" ", marked_text(line.runs[cut:])).split())


def _figure_tokens(text: str, alone: bool) -> tuple[int, list[str]]:
    """Where the figures at a text's end begin, and their pieces."""
    plain = FOOTNOTE.sub(lambda mark: " " * len(mark[0]), text) if "*" not in text[:1] else text
    words = list(re.finditer(r"\S+", plain))[-_MOST_TOKENS:]
    count = next((n for n, word in enumerate(words[::-1]) if not _is_token(word[0])), len(words))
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


def _is_token(word: str) -> bool:
    return bool(_TOKEN.fullmatch(fold(word.replace(WRAP, ""))))


def _may_have_lost_thousands(before: str, first: str) -> bool:
    stray = _MISREAD_THOUSANDS.search(before)
    if not stray or stray[0].strip().isdigit() or not re.fullmatch(r"\d{3}(?:[,.]\d+)?", first):
        return False
    return not _ends_with_label(before[-_LABEL_REACH:])  # «СН I 893,28»


def _are_figures(tokens: list[str], before: str) -> bool:
    """A short whole number may be part of the label, unless a unit or a label ends before it."""
    priced = any(re.search("[,.]", token) or token == "0" for token in tokens)
    marks = sum(not token[0].isdigit() for token in tokens)
    if not before or priced or marks > 1 or len("".join(tokens)) > len("2024"):
        return True
    if unit := _UNIT.search(fold(before), max(0, len(before) - _UNIT_REACH)):
        return not (marks and unit[0].strip().endswith("вт"))  # «руб./МВт х⏎мес.»
    is_no_year = re.fullmatch(r"(?!20[0-4]\d)\d{2,4}", tokens[0])
    return bool(is_no_year) and _ends_with_label(before, set(Axis))


def _owned_by_label(text: str, found: list[re.Match[str]]) -> int:
    """How many of these numbers end the label: «СН 1 975 307,12», «МУП № 2 0,15»."""
    start = max(0, found[0].start() - _LABEL_REACH)
    if re.search(r"(?:№|\bN|ИНН|[Тт]аблица|[Пп]риложение) ?$", text[start : found[0].start()]):
        return 1
    if _ends_with_label(text[start : found[0].start()]):  # «СН-I 1 893,28», «ВН 1 234,56»
        return 0
    return int(_ends_with_label(text[start : found[0].end()]))


def _ends_with_label(text: str, axes: Container[Axis | None] = _MAY_END_IN_DIGITS) -> bool:
    words = read_labels(text)
    return any(label.axis in axes and label.stop == len(words.text) for label in words.labels)


def _is_row_number(first: str, second: str) -> bool:
    return bool(ROW_NUMBER.fullmatch(first)) and "," not in first and not _joins([first], second)


def _joins(figure: list[str], token: str) -> bool:
    """Whether this may be the figure's next three digits."""
    opens = re.fullmatch(r"[1-9\ufffd][\d\ufffd]{0,2}", figure[0]) and len(figure) < 3
    whole = not re.search("[,.]", figure[-1])
    return bool(opens and whole and re.fullmatch(r"[\d\ufffd]{3}(?:[,.][\d\ufffd]+)?", token))


def _splits(tokens: list[str]) -> Iterator[list[str]]:
    """Each way to make figures of these, beginning with the one that joins all it can."""
    if not tokens:
        yield []
        return
    longest = 1
    while longest < len(tokens) and _joins(tokens[:longest], tokens[longest]):
        longest += 1
    for size in range(longest, 0, -1):
        if size == longest or not tokens[size].startswith("0"):  # No figure reads «030».
            for rest in _splits(tokens[size:]):
                yield [" ".join(tokens[:size]), *rest]
