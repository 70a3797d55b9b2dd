"""Where in its source a piece of text stands."""

from dataclasses import dataclass

# Left, top, right, bottom, in points from the top left corner of the upright page.
Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Place:
    """Each format fills in what it has. Everything counts from 1."""

    page: int | None = None
    line: int | None = None
    paragraph: int | None = None
    table: int | None = None
    row: int | None = None
    cell: int | None = None
    box: Box | None = None
    # Degrees, anticlockwise, by which the page was turned to stand upright.
    turn: float = 0.0
    # In a workbook, where `row` and `cell` are the sheet's own row and column.
    sheet: str | None = None

    def __str__(self) -> str:
        if self.sheet is not None and self.row and self.cell:
            return f"sheet «{self.sheet}», cell {_letters(self.cell)}{self.row}"
        names = ("page", "line", "paragraph", "table", "row", "cell")
        parts = [f"{name} {number}" for name in names if (number := getattr(self, name))]
        return ", ".join(parts) or "whole document"


def _letters(column: int) -> str:
    """1 is A, and 27 is AA."""
    before, last = divmod(column - 1, 26)
    return (_letters(before) if before else "") + chr(ord("A") + last)
