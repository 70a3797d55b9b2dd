"""Columns kept in line by runs of spaces, with cells that wrap inside them.

1.1   - ставка за      руб./      496450,23
      содержание сетей МВт.мес.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from parsers.layout import Cell, Paragraph, Run
from parsers.tables.grid.digits import are_one_figure, is_piece, is_whole_figure
from parsers.tables.grid.lines import ROW_NUMBER, Line, raw_text
from parsers.tables.grid.spaced import WRAP, split_line
from parsers.tables.grid.wrapping import cell_goes_on
from parsers.tables.labels.meaning import Axis
from parsers.tables.labels.reading import read_labels
from parsers.words.numbers import looks_like_unit

_FRAGMENT = re.compile(r"\S+(?: \S+)*")
# In lines.
_TALLEST_FIGURE = 3


@dataclass
class _Fragment:
    start: int
    stop: int
    text: str

    def meets(self, other: "_Fragment") -> bool:
        return self.start < other.stop and other.start < self.stop

    def extend(self, below: "_Fragment") -> None:
        self.start, self.stop = min(self.start, below.start), max(self.stop, below.stop)
        self.text += "\n" + below.text


def is_aligned(lines: Sequence[Line]) -> bool:
    return sum(len(_fragments(line)) > 1 for line in lines) > 1 and not any(
        len(line.filled) > 1 or "\n" in line.text for line in lines
    )


def header_by_columns(lines: Sequence[Line]) -> Paragraph:
    """The header's text with each cell whole, and the cells from left to right."""
    chains: list[_Fragment] = []
    above: list[_Fragment] = []
    for line in lines:
        fragments, current = _fragments(line), []
        for fragment in fragments:
            over = [chain for chain in above if chain.meets(fragment)]
            if len(over) == 1 and sum(over[0].meets(each) for each in fragments) == 1:
                over[0].text += "\n" + fragment.text
                over[0].start, over[0].stop = fragment.start, fragment.stop
                current.append(over[0])
            else:
                chains.append(fragment)
                current.append(fragment)
        above = current + [chain for chain in above if not any(map(chain.meets, fragments))]
    chains.sort(key=lambda chain: chain.start + chain.stop)
    return replace(lines[0].paragraphs[0], runs=(Run(" | ".join(c.text for c in chains)),))


def unwrapped(lines: Sequence[Line]) -> Iterator[Line]:
    """A line for each row. A tall cell may go on beside the figures of the rows under its own."""
    rows: list[tuple[Line, list[_Fragment]]] = []
    above: list[_Fragment] = []
    for line, fragments in _with_figures_joined(lines):
        wraps = bool(rows) and _is_wrapped(rows[-1][1], fragments, line)
        own, touched = [], []
        for fragment in fragments:
            cells = [*above, *rows[-1][1]] if wraps else above
            over = next((cell for cell in cells if cell.meets(fragment)), None)
            if over and (wraps or cell_goes_on(over.text, fragment.text)):
                over.extend(fragment)
                touched.append(over)
            else:
                own.append(fragment)
        if own:
            rows.append((line, own))
        above = touched + own
    return (_joined(fragments, line) for line, fragments in rows)


def goes_on_below(line: Line, below: Line) -> bool:
    """Whether one of a line's cells goes on in the next."""
    pairs = product(_fragments(line), _fragments(below))
    return any(one.meets(other) and cell_goes_on(one.text, other.text) for one, other in pairs)


def _fragments(line: Line) -> list[_Fragment]:
    text = " ".join(map(raw_text, line.paragraphs))
    return [_Fragment(*match.span(), match[0]) for match in _FRAGMENT.finditer(text)]


def _with_figures_joined(lines: Sequence[Line]) -> Iterator[tuple[Line, list[_Fragment]]]:
    """Each line with its cells. Lines that share a row's wrapped figures become one."""
    parted = list(map(_fragments, lines))
    numbers = [cell for cells in parted for cell in cells if is_piece(cell.text)]
    index = 0
    while index < len(lines):
        row, height = parted[index], 1
        for stop in range(index + 2, min(index + _TALLEST_FIGURE, len(lines)) + 1):
            if not _adjoin(lines[stop - 2], lines[stop - 1]):
                break
            if joined := _as_one_row(parted[index:stop], numbers):
                row, height = joined, stop - index
        yield (_joined(row, lines[index]) if height > 1 else lines[index]), row
        index += height


def _adjoin(line: Line, below: Line) -> bool:
    return line.place.line is not None and below.place.line == line.place.line + 1


def _as_one_row(lines: list[list[_Fragment]], numbers: list[_Fragment]) -> list[_Fragment] | None:
    """The row's cells, if every number under the first line ends a figure that begins in it."""
    if not all(is_piece(cells[-1].text) for cells in lines[1:]):
        return None
    if len(lines[1]) == 1:  # A number that is alone in its line may be the page's.
        return None
    row = [replace(cell) for cell in lines[0]]
    is_numbered = bool(ROW_NUMBER.fullmatch(row[0].text))
    for cells in lines[1:]:
        for cell in cells:
            over = [each for each in row if each.meets(cell)]
            if len(over) == 1 and sum(map(over[0].meets, cells)) == 1:
                if not _may_go_on(over[0].text, cell.text):
                    return None
                over[0].extend(cell)
            elif not over and _may_stand_low(cell.text, is_numbered):
                row.append(replace(cell))
            else:
                return None
    for cell in row:
        pieces = cell.text.split("\n")
        if any(map(is_piece, pieces[1:])):
            widest = max(len(each.text) for each in numbers if each.meets(cell))
            if not are_one_figure(pieces, widest):
                return None
            cell.text = WRAP.join(cell.text.split())
    return sorted(row, key=lambda cell: cell.start)


def _may_go_on(above: str, below: str) -> bool:
    names_nothing = below[0].islower() and not read_labels(below).labels
    return is_piece(below) or names_nothing or cell_goes_on(above, below)


def _may_stand_low(text: str, is_numbered: bool) -> bool:
    """Whether a cell may begin under its row's first line, as in a row aligned at the bottom."""
    if is_piece(text) or ROW_NUMBER.fullmatch(text):
        return is_whole_figure(text)
    return is_numbered or looks_like_unit(text) or not read_labels(text).labels


def _is_wrapped(row: list[_Fragment], fragments: list[_Fragment], line: Line) -> bool:
    """Whether the whole line is the rest of that row."""
    if split_line(line.paragraphs[0]).figures or not all(any(map(f.meets, row)) for f in fragments):
        return False
    first = fragments[0]
    over = next(each for each in row if each.meets(first))
    if ROW_NUMBER.fullmatch(first.text) or ROW_NUMBER.fullmatch(over.text):
        return False
    if first.text[0].islower() or first.text[0] in '("«' or "/" in over.text[-1]:
        return True
    # A name goes on with a capital, inside its column.
    named = read_labels(over.text).along(Axis.COMPANY) and len(row) > 2
    return bool(named) and all(each.axis is Axis.COMPANY for each in read_labels(first.text).labels)


def _joined(row: list[_Fragment], first: Line) -> Line:
    text = " ".join(re.sub(r"(?<=[а-я])-\n(?=[а-я])", "", fragment.text) for fragment in row)
    return Line((Cell((replace(first.paragraphs[0], runs=(Run(text),)),), first.place),))
