"""A document as one run of lines. Page breaks turn rows into paragraphs, so both are lines."""

import re
from dataclasses import dataclass
from functools import cached_property

from parsers.layout import PICTURE, SUB, Cell, Paragraph, Row, Run, paragraphs_of
from parsers.tables.labels.reading import LabelledText, read_labels
from parsers.words.numbers import looks_like_unit
from parsers.words.text import FOOTNOTE
from schema.messages import Message
from schema.places import Place

_WORDS = re.compile(
    rf"""[^\W\d_].*[^\W\d_] | [{PICTURE}{SUB}]
    | \d\.\d\d\.\d | ^[сc]\ \d\d[ .,]\d\d | ^20\d\d\ ?г    # a date or a year
    | ^г\.$                                             # the end of a date, on the next page
    | (?:^|\s)[А-ЯA-Z]-\d\d?$                          # a code: «Б-1»
    | \ufffd\ ?[«"]\ufffd                               # a name with no legible letter""",
    re.DOTALL | re.VERBOSE,
)
ROW_NUMBER = re.compile(r"[\d\ufffd]{1,2}(?:[.,][\d\ufffd]|\.[\d\ufffd]{2}(?=\.))*[.,)]?")
# Where spaces part the cells, a year keeps its row's number: «1 2014».
_YEAR = re.compile(r"(?:\d{1,2}[.)]?\s)?20[0-4]\d")
_COLUMN_NUMBER = re.compile(r"(?:[1-9]|1\d)\.?|[1-9]\d\.|(\d{1,2}\.){2,}|20[0-3]\d|[^\W\dхx]", re.I)
# In characters. A period such as «1 полугодие 2024 года» opens with a digit, and numbers no row.
_LONGEST_FIGURE, _LONGEST_PERIOD = 30, 40


@dataclass(frozen=True)
class FigureRow:
    """A row cut at its unit, which is the one landmark that survives shifted columns."""

    label: Row
    unit: Cell | None
    slots: Row

    @cached_property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.slots if cell.marked]


@dataclass
class Line:
    cells: Row
    in_table: bool = False
    # Its cells' spans are known.
    exact: bool = False
    # It is the first row of a header.
    opens: bool = False
    # How many columns are numbered in the row «1 2 3 4» under it; 0 if there is no such row.
    ruler: int = 0
    # Its words were several cells, and nothing shows where each ended.
    run_on: bool = False
    # It was put together from text that shows no cells, so its label may be several.
    cells_lost: bool = False
    # The words on the line above or below it, if they may be part of its company's name.
    adrift: str = ""
    # Other ways to part its figures, where a space may also part thousands: «5 030 1 028».
    other_slots: tuple[Row, ...] = ()

    def __post_init__(self) -> None:
        self.filled = [cell for cell in self.cells if cell.marked]
        # Its filled cells, less those that are merged with the row above.
        self.own = [cell for cell in self.filled if not cell.continued]
        self.paragraphs = paragraphs_of(self.own)
        self.text = " ".join([cell.marked for cell in self.filled])

    @property
    def is_flat(self) -> bool:
        """A paragraph, or a line of text that shows no cells."""
        return len(self.filled) == 1 and not self.exact

    @property
    def is_picture(self) -> bool:
        return self.text == PICTURE

    @property
    def place(self) -> Place:
        return self.filled[0].place

    @cached_property
    def number(self) -> tuple[str, ...]:
        """Its number in the table: ("1", "2") for 1.2."""
        first = self.filled[0]
        match = ROW_NUMBER.match(first.marked)
        if not match or first.continued or first.marked[match.end() :][:1].strip():
            return ()
        if self.figures and first in self.figures.slots:
            return ()
        named = read_labels(first.marked[:_LONGEST_PERIOD]).labels
        return () if named and named[0].start == 0 else tuple(re.findall(r"[^.,)]+", match[0]))

    @cached_property
    def readings(self) -> list[LabelledText]:
        """What the words mean in each cell that holds no figure."""
        row = self.figures
        cells = (*row.label, *filter(None, [row.unit])) if row else self.cells
        return [read_labels(cell.marked) for cell in cells if cell.marked]

    @property
    def has_figures(self) -> bool:
        return bool(self.figures and self.figures.filled)

    @cached_property
    def figures(self) -> FigureRow | None:
        if not self.in_table or self.opens:
            return None
        units = [i for i, cell in enumerate(self.cells) if looks_like_unit(cell.marked)]
        return _cut_at_unit(self.cells, units) if units else _cut_after_words(self.cells)


def cell_of(text: str, source: Paragraph, doubt: Message | None = None) -> Cell:
    """A cell for a piece of a paragraph."""
    return Cell((Paragraph((Run(text),), source.place, source.ocr),), source.place, doubt=doubt)


def raw_text(paragraph: Paragraph) -> str:
    """With the spaces that keep its columns in line."""
    return "".join(run.text for run in paragraph.runs).replace("\xa0", " ")


def _cut_at_unit(cells: Row, units: list[int]) -> FigureRow | None:
    label, unit, slots = cells[: units[0]], cells[units[-1]], cells[units[-1] + 1 :]
    if not any(slot.marked for slot in slots):
        if len(units) > 1:
            return None  # Units above the columns.
        before = _cut_after_words(label) if label else None
        if before and re.search(r"\d,\d\d", "".join(cell.marked for cell in before.slots)):
            return FigureRow(before.label, unit, before.slots)  # The unit's column is the last.
    # «ставка за содержание | руб./МВт·мес | I полугодие | 1,00»
    named = [i for i, slot in enumerate(slots) if slot.marked and _is_label(slot.marked)]
    start = named[-1] + 1 if named else 0
    if any(slot.marked and i not in named for i, slot in enumerate(slots[:start])):
        start = 0
    return FigureRow((*label, *slots[:start]), unit, slots[start:])


def _cut_after_words(cells: Row) -> FigureRow | None:
    words = [index for index, cell in enumerate(cells) if _is_words(cell.marked)]
    figures = [
        i for i, cell in enumerate(cells) if i and re.fullmatch(r"[\d ]+,\d\d+", cell.marked)
    ]
    if len(figures) > 1:  # Words among the figures are a damaged figure, or a remark.
        words = [index for index in words if index < figures[0]]
    start = words[-1] + 1 if words else int(bool(ROW_NUMBER.fullmatch(cells[0].marked)))
    filled = [index for index in range(start, len(cells)) if cells[index].marked]
    if filled[1:] and is_year(cells[filled[0]].marked):
        start = filled[0] + 1
    slots = cells[start:]
    if all(_COLUMN_NUMBER.fullmatch(slot.marked) for slot in slots if slot.marked):
        return None  # Also «3» and «4» leaking from the row of column numbers.
    return FigureRow(cells[:start], None, slots)


def is_year(text: str) -> bool:
    """With or without a note's mark: «2022 <*>»."""
    return bool(_YEAR.fullmatch(FOOTNOTE.sub("", text).strip(" ,()[]\n")))


def _is_label(text: str) -> bool:
    return (_is_words(text) or is_year(text)) and read_labels(text).is_pure


def _is_words(text: str) -> bool:
    """Words, or a date: anything that belongs to a label rather than to a value cell."""
    return len(text) > _LONGEST_FIGURE or bool(_WORDS.search(text))
