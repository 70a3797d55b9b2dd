"""Styles that write cells one after another, so that position on the line says nothing."""

import textwrap
from collections.abc import Callable

from scripts.layouts.dice import Dice
from scripts.layouts.table import Cell, Table

Writer = Callable[[Table], str]


def tabs(dice: Dice) -> Writer:
    rows = _slots if dice.trait("tabs", {"in place": 3, "dropped": 1}) == "in place" else _cells
    return lambda table: "\n".join("\t".join(row) for row in rows(table))


def bars(dice: Dice) -> Writer:
    end = " |" if dice.has("bar ends the row", 0.6) else ""
    return lambda table: "\n".join(" | ".join(row) + end for row in _cells(table))


def padded_bars(_: Dice) -> Writer:
    """The bars of the covered slots gather at the row's end: «ВН | СН-I | СН-II | НН | |||»."""

    def line(row: list[str], width: int) -> str:
        cells = "".join(f"{text} | " if text else "| " for text in row)
        return (cells + "|" * (width - len(row))).rstrip()

    return lambda table: "\n".join(line(row, table.width) for row in _cells(table))


def markdown(dice: Dice) -> Writer:
    """It has no spans, so a converter leaves the covered slots empty or repeats the header's."""
    repeats = dice.trait("markdown spans", {"empty": 3, "repeated": 1}) == "repeated"

    def write(table: Table) -> str:
        rows = _slots(table)
        for index in range(table.header_rows if repeats else 0):
            rows[index] = [cell.text for cell in table.slots[index]]
        rows.insert(1, ["---"] * table.width)
        return "\n".join(f"| {' | '.join(row)} |" for row in rows)

    return write


def single_spaces(_: Dice) -> Writer:
    return lambda table: "\n".join(" ".join(filter(None, row)) for row in _cells(table))


def lines(dice: Dice) -> Writer:
    wrap = _wrapper(dice)
    return lambda table: "\n".join(wrap(text) for row in _cells(table) for text in row if text)


def lines_with_bars(dice: Dice) -> Writer:
    wrap = _wrapper(dice)
    gap = "\n" if dice.has("bar on its own line", 0.2) else " "
    is_padded = dice.has("filler bars", 0.7)

    def write(table: Table) -> str:
        written = []
        for row in _cells(table):
            written += [f"{wrap(text)}{gap}|".lstrip() for text in row]
            if is_padded and len(row) < table.width:
                written.append("|" * (table.width - len(row)))
        return "\n".join(written)

    return write


def paragraphs(dice: Dice) -> Writer:
    empty = "\N{NO-BREAK SPACE}" if dice.random() < 0.5 else ""

    def write(table: Table) -> str:
        return "\n\n".join(filter(None, (text or empty for row in _cells(table) for text in row)))

    return write


def _cells(table: Table) -> list[list[str]]:
    """Each row's own cells, with no trace of the slots that a merged cell covers."""
    return [[_in_one_line(span.cell) for span in row] for row in table.rows]


def _slots(table: Table) -> list[list[str]]:
    """A merged cell's text in its first slot, and the others empty."""
    rows = [[""] * table.width for _ in table.slots]
    for span in table.spans:
        rows[span.row][span.column] = _in_one_line(span.cell)
    return rows


def _in_one_line(cell: Cell) -> str:
    """A converter puts a space for the break in a wrapped figure."""
    return cell.text.replace("\n", " ")


def _wrapper(dice: Dice) -> Callable[[str], str]:
    if not dice.has("long cells wrapped", 0.6):
        return str
    width = dice.randint(28, 60)
    return lambda text: textwrap.fill(text, width, break_on_hyphens=False, break_long_words=False)
