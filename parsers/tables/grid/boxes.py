"""Tables drawn with characters, whose cells wrap inside their columns.

┌─────┬─────────┐    +-----+---------+    ------T---------¬
│ 1.1 │  руб./  │    | 1.1 |  руб./  |    ¦ 1.1 ¦  руб./  ¦
│     │  МВт.ч  │    |     |  МВт.ч  |    ¦     ¦  МВт.ч  ¦
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from parsers.layout import Cell, Paragraph, Row, Run, Table
from parsers.tables.grid.lines import ROW_NUMBER, raw_text
from parsers.tables.grid.wrapping import cell_goes_on

_BARS = "|│¦║!"
_JOINTS = "+┼├┤┬┴┌┐└┘╔╗╚╝╠╣╦╩╬╟╢╤╧╪╫╞╡TТL¬"
_RULE = re.compile(
    rf"[{_JOINTS}{_BARS}]?(?:(?:[-=]{{2,}}+|[─═]++|(?<=[+TТL])-(?=[+TТ¬]))[{_JOINTS}{_BARS}]?)++"
)
# A shorter run of dashes is an empty cell, or the line above a footnote.
_NARROWEST_BOX = 8
_BAR = re.compile(f"[{_BARS}]")
_FIGURE = re.compile(r"\d[\d ]*(?:[,.]\d+)?|[-–—xхXХ]")


def box_length(lines: Sequence[str], start: int) -> int:
    """How many lines the box takes that opens here, if one does. Markdown has no top rule."""
    top = lines[start].strip()
    if len(top) < _NARROWEST_BOX or not _RULE.fullmatch(top) or top[0] in _BARS:
        return 0
    drawn: list[int] = []
    for index in range(start + 1, len(lines)):
        text = lines[index].strip()
        if (text and not (text[0] in _BARS or _RULE.match(text))) or "\t" in text:
            break
        if text.startswith(("┌", "╔")) or (not text and drawn and index > drawn[-1] + 1):
            break
        if text:
            drawn.append(index)
    ruled = any(_RULE.search(lines[index]) for index in drawn) or "─" in top
    barred = any(lines[index].lstrip()[0] in _BARS for index in drawn)
    return drawn[-1] + 1 - start if ruled and barred else 0


@dataclass
class _Box:
    """A cell as it is being read: its edges, its first and last row, and its lines."""

    left: int
    right: int
    top: int
    bottom: int
    lines: list[Paragraph] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "\n".join(line.marked for line in self.lines if line.marked)


def read_box(paragraphs: Sequence[Paragraph]) -> Table:
    lines = [(raw_text(each).rstrip(), each) for each in paragraphs if each.marked]
    worded = [text for text, _ in lines if not _RULE.fullmatch(text.strip())]
    aligned = len({len(text) for text in worded[:-1]}) < 2 and not _has_shifted_bars(worded)
    boxes: list[_Box] = []
    unclosed: dict[tuple[int, int], _Box] = {}
    row, under_rule = 0, False
    for text, source in lines:
        pieces = _pieces(text) if aligned else _pieces_in_order(text)
        if _RULE.search(text):
            unclosed = {edges: box for edges, box in unclosed.items() if edges in pieces}
            row += 1
        elif unclosed and not under_rule and _starts_row(pieces, unclosed):
            unclosed = {
                edges: box
                for edges, box in unclosed.items()
                if pieces.get(edges, "").strip() and cell_goes_on(box.text, pieces[edges].strip())
            }
            row += 1
        under_rule = bool(_RULE.search(text))
        for edges, piece in pieces.items():
            if edges not in unclosed:
                unclosed[edges] = _Box(*edges, row, row)
                boxes.append(unclosed[edges])
            unclosed[edges].bottom = row
            unclosed[edges].lines.append(Paragraph((Run(piece),), source.place, source.ocr))
    return Table(tuple(_rows(boxes)), exact=aligned)


def _has_shifted_bars(lines: list[str]) -> bool:
    """Bars a character apart are one edge, in a copy whose spaces have changed."""
    edges = sorted({edge for text in lines for edges in _pieces(text) for edge in edges})
    return any(right - left == 1 for left, right in pairwise(edges))


def _pieces(text: str) -> dict[tuple[int, int], str]:
    """The text between each two edges. What lies on a rule is no cell's."""
    rules = [(match.start(), match.end() - 1) for match in _RULE.finditer(text)]
    bars = {match.start() for match in _BAR.finditer(text)}
    edges = sorted(bars.union(*rules))
    return {
        (left, right): text[left + 1 : right]
        for left, right in pairwise(edges)
        if not any(start <= left < stop for start, stop in rules)
    }


def _pieces_in_order(text: str) -> dict[tuple[int, int], str]:
    """Without positions, a line goes on with the one above if it has as many cells."""
    return {(n, n + 1): piece for n, piece in enumerate(_pieces(text).values())}


def _starts_row(pieces: dict[tuple[int, int], str], unclosed: dict[tuple[int, int], _Box]) -> bool:
    """Whether a line begins a new row with no rule above it. Many tables rule only the header."""
    if pieces.keys() != unclosed.keys():
        return True
    cells = [(piece.strip(), unclosed[edges].text) for edges, piece in pieces.items()]
    if ROW_NUMBER.fullmatch(cells[0][0]) and cells[0][1]:
        return True
    if any(_FIGURE.fullmatch(new) and _FIGURE.fullmatch(old) for new, old in cells[1:]):
        return True
    complete = any(_FIGURE.fullmatch(old) for _, old in cells[1:])
    label = next((new for new, _ in cells[:2] if new), "")
    return complete and bool(
        ROW_NUMBER.fullmatch(label) or re.match("- [Сс]тавка|[А-Я][а-я]+очный", label)
    )


def _rows(boxes: list[_Box]) -> Iterator[Row]:
    edges = sorted({edge for box in boxes for edge in (box.left, box.right)})
    column = {edge: index for index, edge in enumerate(edges)}
    rows: dict[int, list[_Box]] = {}
    for box in boxes:
        for row in range(box.top, box.bottom + 1):
            rows.setdefault(row, []).append(box)
    for row, crossing in sorted(rows.items()):
        yield tuple(
            Cell(
                tuple(line for line in box.lines if line.marked),
                next((line for line in box.lines if line.marked), box.lines[0]).place,
                span=column[box.right] - column[box.left],
                continued=row > box.top,
            )
            for box in sorted(crossing, key=lambda box: box.left)
        )
