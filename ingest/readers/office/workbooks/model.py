"""A sheet of cells, the same for every format. Rows and columns count from 1."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from ingest.readers.markup.covers import LOWEST_LINE, Drawn
from ingest.readers.markup.unseen import HIDDEN, STRUCK, Piece
from ingest.readers.office.workbooks.shown import GENERAL, shown
from parsers.layout import ILLEGIBLE, LeftOut, Run, Script
from schema.errors import RefusedError
from schema.messages import Message

LAST_ROW, LAST_COLUMN = 1_048_576, 16_384
# In points. A column that shows a figure is no narrower.
_NARROWEST_COLUMN = 24
Value = str | Decimal | datetime


class CellStyle(NamedTuple):
    number_format: str = GENERAL
    struck: bool = False
    script: Script = Script.PLAIN
    # Its text has the colour of its background.
    blends: bool = False
    bordered: bool = False

    def piece(self, text: str) -> Piece:
        return Piece(Run(text, self.script), STRUCK if self.struck else None)


@dataclass(frozen=True)
class SheetCell:
    # As it is saved, before its number format.
    value: Value | None
    pieces: tuple[Piece, ...]
    bordered: bool = False
    # Why what it shows is not known.
    doubt: Message | None = None

    @property
    def text(self) -> str:
        return "".join(piece.run.text for piece in self.pieces)


class Area(NamedTuple):
    rows: range
    columns: range


def area_from(row: int, column: int, width: float, height: float) -> Area:
    """All the cells that a thing of this size, in points, may lie over."""
    rows, columns = int(height / LOWEST_LINE) + 1, int(width / _NARROWEST_COLUMN) + 1
    return Area(range(row, row + rows), range(column, column + columns))


class Overlay(NamedTuple):
    """A thing that floats over a sheet."""

    drawn: Drawn
    # None if it is not known.
    area: Area | None = None
    hidden: bool = False


@dataclass
class Sheet:
    name: str
    hidden: bool = False
    # By row and column. Empty cells are absent.
    cells: dict[tuple[int, int], SheetCell] = field(default_factory=dict)
    merged: list[Area] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    # The sheet is set to show a zero as an empty cell.
    hides_zeros: bool = False
    overlays: list[Overlay] = field(default_factory=list)
    # Its comments, and the headers and footers of its pages.
    asides: list[LeftOut] = field(default_factory=list)


def exact(number: float | str) -> Decimal:
    """Excel keeps 15 digits, so these are the number without a float's noise."""
    return Decimal(f"{float(number):.15g}")


def cell_of(value: Value, style: CellStyle, pieces: Iterable[Piece] = ()) -> SheetCell:
    """`pieces` are for a text whose parts have their own fonts."""
    text = shown(value, style.number_format)
    if text is None:
        doubt = Message("its number format, {code}, is not understood", code=style.number_format)
        return SheetCell(value, (style.piece(ILLEGIBLE),), style.bordered, doubt)
    if not text.strip() or style.blends:
        own: tuple[Piece, ...] = (Piece(Run(text.strip() or str(value)), HIDDEN),)
    else:
        own = tuple(pieces) or (style.piece(text),)
    return SheetCell(value, own, style.bordered)


def uncomputed(style: CellStyle, text: str = ILLEGIBLE) -> SheetCell:
    doubt = Message("the cell is a formula with no saved value; open the workbook and save it")
    return SheetCell(None, (style.piece(text),), style.bordered, doubt)


def corrupt(sheet: Sheet, row: int, error: ValueError) -> RefusedError:
    message = Message(
        "sheet «{sheet}», row {row}: the workbook is corrupt: {cause}",
        sheet=sheet.name,
        row=row,
        cause=str(error),
    )
    return RefusedError(message)
