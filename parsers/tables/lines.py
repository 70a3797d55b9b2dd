"""A document as one run of lines. Page breaks turn rows into paragraphs, so both are lines."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from parsers.layout import (
    PICTURE,
    SUB,
    Cell,
    Layout,
    Paragraph,
    Row,
    Run,
    paragraphs_of,
)
from parsers.lazy import lazy
from parsers.numbers import UNIT, Mark, looks_like_unit, read_figure
from parsers.text import fold
from schema.places import Place

_FIGURE = r"(?:\d{1,3}(?:\ \d{3}){1,3}|\d{1,12})[,.]\d{1,8}|\d{1,12}|[-х]"
_RUN_ON = re.compile(rf"(?P<unit>{UNIT}\.?)(?P<figures>(?:\ (?:{_FIGURE})){{1,60}})$", re.VERBOSE)
_WORDS = re.compile(
    rf"[^\W\d_].*[^\W\d_]|[{PICTURE}{SUB}]|\d\.\d\d\.\d|^[сc] \d\d[ .,]\d\d", re.DOTALL
)
_RULE = re.compile(r"[-_=:]{2,}")
_SECTION_NUMBER = re.compile(r"\d{1,2}([.,]\d)*[.,]?")


@dataclass(frozen=True)
class FigureRow:
    """A row cut at its unit, which is the one landmark that survives shifted columns."""

    label: Row
    unit: Cell | None
    slots: Row

    @lazy
    def filled(self) -> list[Cell]:
        return [cell for cell in self.slots if cell.marked]


@dataclass(frozen=True)
class Line:
    cells: Row
    in_table: bool = False
    exact: bool = False

    @lazy
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell.marked]

    @property
    def paragraphs(self) -> list[Paragraph]:
        return paragraphs_of(cell for cell in self.cells if not cell.continued)

    @lazy
    def text(self) -> str:
        return " ".join(cell.marked for cell in self.filled)

    @property
    def place(self) -> Place:
        return self.filled[0].place

    @lazy
    def figures(self) -> FigureRow | None:
        cells = self.cells
        if not self.in_table:
            return None
        units = [i for i, cell in enumerate(cells) if cell.marked and looks_like_unit(cell.marked)]
        if units:
            slots = cells[units[-1] + 1 :]
            if len(units) > 1 and not any(slot.marked for slot in slots):
                return None  # Units above the columns.
            return FigureRow(cells[: units[0]], cells[units[-1]], slots)
        words = [index for index, cell in enumerate(cells) if _is_words(cell.marked)]
        numbered = bool(_SECTION_NUMBER.fullmatch(cells[0].marked))
        start = words[-1] + 1 if words else int(numbered)
        slots = cells[start:]
        if all(_is_column_number(slot.marked) for slot in slots if slot.marked):
            return None  # Also «3» and «4» leaking from the row of column numbers.
        return FigureRow(cells[:start], None, slots)


def _is_words(text: str) -> bool:
    """Words, or a date: anything that belongs to a label rather than to a value cell."""
    return len(text) > 30 or bool(_WORDS.search(text))


def _is_column_number(text: str) -> bool:
    return bool(re.fullmatch(r"[1-9]\d?\.?|(\d{1,2}\.){2,}|20\d\d|[^\W\dхx]", text, re.IGNORECASE))


def _is_furniture(line: Line) -> bool:
    """A rule of dashes, or the repeated row of column numbers."""
    texts = [cell.marked for cell in line.filled]
    if all(map(_RULE.fullmatch, texts)):
        return True
    if len(texts) < 3 or any(len(text) > 3 for text in texts):
        return False
    numbers = [int(text) for text in texts if text.isascii() and text.isdigit()]
    return 2 * sum(b == a + 1 for a, b in pairwise(numbers)) >= len(texts) - 1


def lines_of(layout: Layout) -> list[Line]:
    lines: list[Line] = []
    for block in layout.blocks:
        if isinstance(block, Paragraph):
            lines.append(Line((Cell((block,), block.place),)))
        else:
            lines += (Line(row, True, block.exact) for row in block.rows)
    kept = [line for line in lines if line.filled and not _is_furniture(line)]
    return list(_with_rows_restored(kept))


def _with_rows_restored(lines: list[Line]) -> Iterator[Line]:
    """Rows that became one paragraph with spaces for tabs, or one paragraph for each cell."""
    index = 0
    while index < len(lines):
        line = lines[index]
        index += 1
        stop = index + 1
        if not line.in_table and index < len(lines) and _is_lone_unit(lines[index]):
            while stop < len(lines) and _is_lone_figure(lines[stop]):
                stop += 1
        if stop > index + 1:
            yield Line(tuple(each.cells[0] for each in lines[index - 1 : stop]), in_table=True)
            index = stop
        else:
            yield _split_run_on(line)


def _is_lone_unit(line: Line) -> bool:
    return not line.in_table and looks_like_unit(line.text)


def _is_lone_figure(line: Line) -> bool:
    figure = read_figure(line.text) if not line.in_table and len(line.text) < 20 else None
    return isinstance(figure, Decimal) or figure in (Mark.DASH, Mark.CROSS)


def _split_run_on(line: Line) -> Line:
    cell = line.filled[-1]
    last = cell.paragraphs[-1]
    if not last.runs or line.text[-1] not in "0123456789-–—хx":
        return line
    tail = " ".join(last.runs[-1].text.split())
    match = _RUN_ON.search(fold(tail), max(0, len(tail) - 1000))
    if not match:
        return line
    head = (*last.runs[:-1], Run(tail[: match.start()]))
    label = Cell((*cell.paragraphs[:-1], Paragraph(head, last.place, last.ocr)), cell.place)
    texts = [tail[slice(*match.span("unit"))], *re.findall(_FIGURE, match["figures"], re.VERBOSE)]
    doubt = "the figures were recognised outside a ruled cell" if last.ocr else None
    cells = [
        Cell((Paragraph((Run(text),), last.place, last.ocr),), last.place, doubt=doubt)
        for text in texts
    ]
    return Line((*line.filled[:-1], label, *cells), in_table=True)
