"""Multi-row headers, in any nesting of period, voltage and consumer group.

Text loses spans and shifts cells, but it keeps their order. So the rows are matched by order
first: under «I полугодие, II полугодие» the voltages start again once. Positions come second.
"""

import re
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import lru_cache

from parsers.dates import PeriodLabel
from parsers.layout import SUB
from parsers.numbers import find_unit
from parsers.tables.columns import Column, Other, axes_of, period_among_words
from parsers.tables.lines import Line
from parsers.tables.subcaptions import is_subcaption
from parsers.text import squeezed
from schema.codes import PowerGroup


@dataclass(frozen=True)
class _Label:
    meaning: Hashable
    start: int
    stop: int


_CORNER = re.compile(r".?п/п|№|показател[ьи]|единиц[аы]изм|ед\.изм|наименование|тарифныегруппы")


def opens_table(line: Line) -> bool:
    """Whether this is a header's first row: № п/п, Показатель, Единица измерения."""
    if len(line.filled) < 2 or line.figures:
        return False
    cells = [cell.marked for cell in line.filled if not cell.continued]
    return len(cells) > 1 and any(_is_corner(text[:40]) for text in cells)


@lru_cache(maxsize=1024)
def _is_corner(text: str) -> bool:
    return bool(_CORNER.match(squeezed(text)))


class Header:
    """The columns in force. A later row for an axis replaces the earlier: stacked periods."""

    def __init__(self, *, audiences: bool = False) -> None:
        self._audiences = audiences
        self._axes: dict[str, list[_Label]] = {}
        self._in_body: set[str] = set()
        self._at_top = False
        self.unit_text: str | None = None
        # None until a header is seen: a table that has lost it has lost its periods too.
        self.columns: list[Column] | None = None

    def take(self, line: Line) -> bool:
        """Absorb a line if it belongs to a header or names a period. Say whether it did."""
        if line.figures and line.figures.filled:
            self._at_top = False
            return False
        opening = opens_table(line)
        if opening:
            # A header repeated on a new page does not end the period named in the body.
            self._axes = {axis: self._axes[axis] for axis in self._in_body}
            self._at_top = True
        labels = self._labels(line)
        if self._at_top and line.in_table:
            self.unit_text = find_unit(line.text) or self.unit_text
            self._at_top = opening or not line.cells[0].marked or line.cells[0].continued
        for axis, found in labels.items():
            self._set(axis, found)
        if opening or labels:
            self.columns = _combine(self._axes, line.exact)
        return opening or bool(labels)

    def take_section(self, line: Line) -> None:
        """A section's heading may name the period of its rows, unless the columns name theirs."""
        heads = line.in_table or line.text.endswith(":") or is_subcaption(line)
        label = period_among_words(line.text) if heads else None
        if label and len(self._axes.get("period", ())) < 2:
            self._at_top = False
            self._set_period(label, line.exact)

    def lose_period(self) -> None:
        """The rows that follow are of another period than the last, and it cannot be read."""
        if len(self._axes.get("period", ())) == 1:
            self._set_period(PeriodLabel(dated=True), exact=False)

    def _set_period(self, label: PeriodLabel, exact: bool) -> None:
        """One period over all the columns."""
        self._set("period", [_Label(label, 0, 10**6)])
        self.columns = self.columns and _combine(self._axes, exact)

    def _set(self, axis: str, labels: list[_Label]) -> None:
        above = self._axes.get(axis, [])
        if all(isinstance(label.meaning, PowerGroup) for label in labels):
            # The power groups stand in a row of their own, under «прочие потребители».
            parents = [i for i, label in enumerate(above) if label.meaning is Other.BUSINESSES]
            if parents and len(labels) % len(parents) == 0:
                size, rest = len(labels) // len(parents), iter(labels)
                labels = [
                    label
                    for i, parent in enumerate(above)
                    for label in ([next(rest) for _ in range(size)] if i in parents else [parent])
                ]
        self._axes[axis] = labels
        if self._at_top:
            self._in_body.discard(axis)
        else:
            self._in_body.add(axis)

    def _labels(self, line: Line) -> dict[str, list[_Label]]:
        labels: dict[str, list[_Label]] = {}
        starts, position = [], 0
        for cell in line.cells:
            if cell.marked:
                starts.append(position)
            position += cell.span
        for cell, start, following in zip(line.filled, starts, [*starts[1:], 10**6], strict=True):
            if not cell.continued:
                stop = start + cell.span if line.exact else following
                for axis, meaning in self._axes_in(cell.marked, line).items():
                    labels.setdefault(axis, []).append(_Label(meaning, start, stop))
        return labels

    def _axes_in(self, text: str, line: Line) -> Mapping[str, Hashable]:
        axes = axes_of(text, audiences=self._audiences and line.in_table)
        # «Тариф, действующий с 01.10.2026»: other words are allowed only at the table's top.
        top = self._at_top and line.in_table and (opens_table(line) or not line.cells[0].marked)
        if top and not axes and len(text) < 130 and SUB not in text:
            return {"period": named} if (named := period_among_words(text)) else {}
        return axes


def _with(column: Column, axis: str, label: _Label) -> Column:
    return column.along({axis: label.meaning})


def _combine(axes: dict[str, list[_Label]], exact: bool) -> list[Column] | None:
    """The value columns from left to right; None if the rows do not add up to distinct ones."""
    if not axes:
        return [Column()]
    # In text one stray cell moves every position, so they count only where order cannot serve.
    total = any(label.meaning is Other.TOTAL for label in axes.get("voltage", ()))
    for columns in (_by_order(axes), _by_position(axes) if exact or total else None):
        if columns and len(set(columns)) == len(columns):
            return columns
    return None


def _by_order(axes: dict[str, list[_Label]]) -> list[Column] | None:
    (axis, leaves), *outer = sorted(axes.items(), key=lambda item: -len(item[1]))
    columns = [_with(Column(), axis, label) for label in leaves]
    for axis, labels in outer:
        groups = [[column] for column in columns] if len(labels) == len(columns) else [columns]
        if len(groups) != len(labels):
            groups = _cycles(columns)
            if any(group != groups[0] for group in groups):  # A label is lost, or split in two.
                return None
        if len(groups) != len(labels):
            return None
        columns = [
            _with(column, axis, label)
            for group, label in zip(groups, labels, strict=True)
            for column in group
        ]
    return columns


def _cycles(columns: list[Column]) -> list[list[Column]]:
    cycles: list[list[Column]] = [[]]
    for column in columns:
        if column in cycles[-1]:
            cycles.append([])
        cycles[-1].append(column)
    return cycles


def _by_position(axes: dict[str, list[_Label]]) -> list[Column] | None:
    spread = [labels for labels in axes.values() if len(labels) > 1]
    columns = []
    for start in sorted({label.start for labels in spread for label in labels}):
        column, covered = Column(), True
        for axis, labels in axes.items():
            over = [each for each in labels if each.start <= start < each.stop or len(labels) == 1]
            column = _with(column, axis, over[0]) if over else column
            covered = covered and bool(over)
        if not (covered or column.foreign):
            return None
        columns.append(column)
    return columns
