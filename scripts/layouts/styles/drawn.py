"""Styles for a fixed-width font: cells wrap inside their columns, with rules or without."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from itertools import accumulate

from scripts.layouts.dice import Dice
from scripts.layouts.table import Cell, Span, Table

_UP, _DOWN, _LEFT, _RIGHT = 1, 2, 4, 8
# The character for each sum of the directions in which a rule leaves a point.
UNICODE = " │││─┘┐┤─└┌├─┴┬┼"
ASCII = " |||-+++-+++-+++"
BROKEN_BARS = " ¦¦¦--¬+-L-+-+T+"
_NO_RULES = " " * 16
# A word with the space after it. A unit may also break after its stroke: «руб./» over «МВт.ч».
_PIECE = re.compile(r"руб\w*\.?/|[^ ]+ *")


def boxed(rules: str, dice: Dice) -> Callable[[Table], str]:
    ruled = dice.has("rules between body rows", 0.8)
    return _Drawing(
        rules,
        label_width=dice.randint(16, 36),
        heading_width=dice.randint(8, 16),
        margin=dice.randint(0, 1),
        ruled_header=True,
        ruled_body=ruled,
        centred=dice.random() < 0.5,
        figures_last=ruled and dice.has("figures on a row's last line", 0.25),
    ).write


def aligned(dice: Dice) -> Callable[[Table], str]:
    spaced = dice.has("blank lines between rows", 0.3)
    return _Drawing(
        _NO_RULES,
        label_width=dice.choice((30, 45, 200)),
        heading_width=dice.randint(14, 26),
        margin=1,
        ruled_header=False,
        ruled_body=spaced,
    ).write


@dataclass(frozen=True)
class _Drawing:
    rules: str
    # Where a label wraps in the body, and where in the header.
    label_width: int
    heading_width: int
    margin: int
    ruled_header: bool
    ruled_body: bool
    centred: bool = False
    figures_last: bool = False

    def write(self, table: Table) -> str:
        # The column of the rule before each column, and after the last.
        xs = list(accumulate((w + 2 * self.margin + 1 for w in self._widths(table)), initial=0))
        texts = {span: _wrapped(span.cell, self._room(span, xs)) for span in table.spans}
        ruled = [self._is_ruled(table, row) for row in range(len(table.slots) + 1)]
        # The first line of text in each row, and where a further row would begin.
        heights = _heights(table, texts)
        ys = list(accumulate((h + r for h, r in zip(heights, ruled[1:], strict=True)), initial=1))
        joints: dict[tuple[int, int], int] = defaultdict(int)
        for span in table.spans:
            _outline(joints, span, xs, ys, ruled)
        canvas = [[" "] * (xs[-1] + 1) for _ in range(ys[-1])]
        for (x, y), directions in joints.items():
            canvas[y][x] = self.rules[directions]
        for span, lines in texts.items():
            is_header = span.row < table.header_rows
            top, left = ys[span.row], xs[span.column] + 1 + self.margin
            if self.figures_last and span.cell.is_figure:
                top += max(0, heights[span.row] - len(lines))
            for y, line in enumerate(lines, top):
                room = self._room(span, xs)
                line = line.center(room) if is_header or self.centred else line.ljust(room)
                canvas[y][left : left + room] = line
        return "\n".join("".join(line).rstrip() for line in canvas).strip("\n")

    def _is_ruled(self, table: Table, row: int) -> bool:
        """Whether a line parts this row from the one above."""
        if row in (0, len(table.slots)):
            return True
        return self.ruled_header if row <= table.header_rows else self.ruled_body

    def _room(self, span: Span, xs: list[int]) -> int:
        return xs[span.column + span.width] - xs[span.column] - 1 - 2 * self.margin

    def _widths(self, table: Table) -> list[int]:
        widths = [1] * table.width
        for span in sorted(table.spans, key=lambda span: span.width):
            text = span.cell.text
            limit = self.heading_width if span.row < table.header_rows else self.label_width
            if text.startswith("руб") and self.rules != _NO_RULES:
                limit = self.heading_width
            longest = max((len(piece.rstrip()) for piece in _pieces(span.cell)), default=0)
            # A long text takes a wider column rather than a dozen lines.
            wanted = max(longest, min(len(text), limit), len(text) // 7)
            columns = range(span.column, span.column + span.width)
            room = sum(widths[c] for c in columns) + (span.width - 1) * (2 * self.margin + 1)
            for extra in range(wanted - room):
                widths[columns[extra % span.width]] += 1
        return widths


def _pieces(cell: Cell) -> list[str]:
    return cell.text.split("\n") if cell.is_figure else _PIECE.findall(cell.text)


def _wrapped(cell: Cell, width: int) -> list[str]:
    if cell.is_figure:
        return _pieces(cell)
    lines = [""]
    for piece in _pieces(cell):
        if len((lines[-1] + piece).rstrip()) > width:
            lines.append("")
        lines[-1] += piece
    return [line.rstrip() for line in lines]


def _heights(table: Table, texts: dict[Span, list[str]]) -> list[int]:
    heights = [1] * len(table.slots)
    for span in sorted(table.spans, key=lambda span: span.height):
        room = sum(heights[span.row : span.row + span.height])
        heights[span.row + span.height - 1] += max(0, len(texts[span]) - room)
    return heights


def _outline(
    joints: dict[tuple[int, int], int], span: Span, xs: list[int], ys: list[int], ruled: list[bool]
) -> None:
    """Add a cell's four sides, but for the rules that the drawing leaves out."""
    below = span.row + span.height
    left, right = xs[span.column], xs[span.column + span.width]
    top, bottom = ys[span.row] - ruled[span.row], ys[below] - 1
    for x in (left, right):
        for y in range(top, bottom + 1):
            joints[x, y] |= _UP * (y > top or not ruled[span.row])
            joints[x, y] |= _DOWN * (y < bottom or not ruled[below])
    for y in [top] * ruled[span.row] + [bottom] * ruled[below]:
        for x in range(left, right + 1):
            joints[x, y] |= _LEFT * (x > left) | _RIGHT * (x < right)
