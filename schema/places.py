"""Where in its source a piece of text stands."""

import re
from dataclasses import dataclass
from typing import Any

from schema.messages import Message, listed, verbatim

# Left, top, right, bottom, in points from the top left corner of the upright page.
Box = tuple[float, float, float, float]

_PARTS = {
    "part": Message("part {number}"),
    "picture": Message("picture {number}"),
    "page": Message("page {number}"),
    "line": Message("line {number}"),
    "paragraph": Message("paragraph {number}"),
    "table": Message("table {number}"),
    "row": Message("row {number}"),
    "cell": Message("cell {number}"),
}
_IN_SHEET = Message("sheet «{sheet}», cell {cell}")
_NOWHERE = Message("whole document")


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
    # In a file that a Word document shows as its own text, or in a picture that was recognised.
    part: int | None = None
    picture: int | None = None

    def __str__(self) -> str:
        if self.sheet is not None:
            return str(self.message)
        # The English of `message`, which costs too much to build for each stored row.
        parts = [f"{name} {number}" for name in _PARTS if (number := getattr(self, name))]
        return ", ".join(parts) or str(_NOWHERE)

    @property
    def message(self) -> Message:
        if self.sheet is not None and self.row and self.cell:
            return Message(_IN_SHEET, sheet=self.sheet, cell=f"{_letters(self.cell)}{self.row}")
        if self.sheet is not None:
            return Message("sheet «{sheet}»", sheet=self.sheet)
        numbers = ((part, getattr(self, name)) for name, part in _PARTS.items())
        parts = [Message(part, number=number) for part, number in numbers if number]
        return listed(parts) if parts else _NOWHERE


def place_message(source_place: str) -> Message:
    """The views' `source_place`, such as "page 2, row 5", as a message again."""
    if found := re.fullmatch(r"sheet «(?P<sheet>.*)», cell (?P<cell>\w+)", source_place):
        return Message(_IN_SHEET, **found.groupdict())
    numbers = re.findall(rf"({'|'.join(_PARTS)}) (\d+)", source_place)
    message = Place(**dict[str, Any]((name, int(number)) for name, number in numbers)).message
    return message if message == source_place else verbatim(source_place)


def _letters(column: int) -> str:
    """1 is A, and 27 is AA."""
    before, last = divmod(column - 1, 26)
    return (_letters(before) if before else "") + chr(ord("A") + last)
