"""The abstract table, which knows nothing of tariffs or of how it will be written."""

from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True, eq=False)
class Cell:
    text: str = ""
    # A figure wraps only at a line break of its own, though its thousands may be spaced.
    is_figure: bool = False


@dataclass(frozen=True)
class Span:
    cell: Cell
    row: int
    column: int
    height: int
    width: int


@dataclass(frozen=True)
class Table:
    """A full rectangle. A merged cell is the same object in each of the slots that it covers."""

    slots: list[list[Cell]]
    header_rows: int

    @property
    def width(self) -> int:
        return len(self.slots[0])

    @cached_property
    def spans(self) -> list[Span]:
        """Each cell once, in reading order."""
        covered: dict[Cell, list[tuple[int, int]]] = {}
        for row, cells in enumerate(self.slots):
            for column, cell in enumerate(cells):
                covered.setdefault(cell, []).append((row, column))
        spans = []
        for cell, slots in covered.items():
            (top, left), (bottom, right) = slots[0], slots[-1]
            spans.append(Span(cell, top, left, bottom - top + 1, right - left + 1))
        return spans

    @cached_property
    def rows(self) -> list[list[Span]]:
        """The cells that begin in each row."""
        rows: list[list[Span]] = [[] for _ in self.slots]
        for span in self.spans:
            rows[span.row].append(span)
        return rows


# A document is paragraphs and tables.
Block = str | Table
# A paragraph that is a picture, as a text copy writes it.
PICTURE = "![](table.png)"
