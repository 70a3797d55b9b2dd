"""Putting a row's figures under their columns, where that can be done in one way only."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from itertools import combinations, groupby

from parsers.layout import Cell, Row
from parsers.tables.grid.header import ValueColumns
from parsers.tables.grid.lines import Line
from parsers.tables.labels.meaning import Meaning, Name
from parsers.words.numbers import Mark, read_figure
from schema.codes import Voltage

Placed = list[tuple[Meaning, Cell]]
# Whether a cell looks like a figure of that column, by its size.
Fits = Callable[[Meaning, Cell], bool]
_SELDOM_FILLED = (Name.TOTAL, Voltage.HV1)


def place(line: Line, heads: ValueColumns, fits: Fits, *, by_voltage: bool = True) -> Placed | None:
    """Each column with its cell. A term that is not `by_voltage` has one for each period."""
    slots, columns = line.figures.slots if line.figures else (), heads.columns
    placed = _by_position(line, slots, heads) if by_voltage else None
    placed = placed or _by_order(slots, columns, line.exact, by_voltage)
    if line.exact or (placed and (not line.other_slots or all(fits(*pair) for pair in placed))):
        return placed
    others = [_by_order(other, columns, False, by_voltage) for other in line.other_slots]
    fitting = [each for each in others if each and all(fits(*pair) for pair in each)]
    fitting = list(filter(_adds_up, fitting)) or fitting
    if len(fitting) == 1:
        return fitting[0]
    return None if any(others) else placed


def _adds_up(placed: Placed) -> bool:
    """Whether the last figure is the others' total, which shows «214 103 317» to be three."""
    *parts, last = (read_figure(cell.marked) for _, cell in placed)
    total = sum(each for each in parts if isinstance(each, Decimal))
    return placed[-1][0].voltage is Name.TOTAL and last == total


def _by_position(line: Line, slots: Row, heads: ValueColumns) -> Placed | None:
    spread = [cell for cell in line.cells for _ in range(cell.span)]
    if not (line.exact and heads.starts and len(spread) == heads.width > heads.starts[-1]):
        return None
    placed = [(c, spread[start]) for c, start in zip(heads.columns, heads.starts, strict=True)]
    under = {id(cell) for _, cell in placed if cell.marked}
    every = under == {id(cell) for cell in slots if cell.marked}
    return placed if every and _merges_are_whole(placed) else None


def _by_order(
    slots: Row, columns: Sequence[Meaning], exact: bool, by_voltage: bool
) -> Placed | None:
    filled = [cell for cell in slots if cell.marked]
    if len(filled) == len(columns):  # Stray empty cells do not matter when none is lacking.
        return list(zip(columns, filled, strict=True))
    spread = [cell for cell in slots for _ in range(cell.span)]
    # In text, empty cells at the end count only under others' columns: households' one figure.
    width = len(columns) if exact or (columns[-1].foreign and len(spread) >= len(columns)) else 0
    while len(spread) > width and not spread[-1].marked:
        spread.pop()
    if not by_voltage and (merged := _one_for_all_voltages(spread, columns)):
        return merged
    if len(spread) != len(columns):
        return (
            None if exact or len(spread) > len(filled) else _without_empty_columns(filled, columns)
        )
    placed = list(zip(columns, spread, strict=True))
    if exact:
        return placed if _merges_are_whole(placed) else None
    # In text an empty cell may be a lost one, and then its neighbours have moved.
    gaps = [column for column, cell in placed if not cell.marked]
    return placed if all(c.foreign or c.voltage is Voltage.HV1 for c in gaps) else None


def _without_empty_columns(cells: list[Cell], columns: Sequence[Meaning]) -> Placed | None:
    """Text drops the empty cells under «Всего» and «ВН-1». If it keeps one, that has an «х»."""
    for count in (1, 2):
        for empty in combinations(_SELDOM_FILLED, count):
            kept = [column for column in columns if column.voltage not in empty]
            if len(kept) == len(cells):
                placed = list(zip(kept, cells, strict=True))
                if all(_is_as_usual(column, cell) for column, cell in placed):
                    return placed
    return None


def _is_as_usual(column: Meaning, cell: Cell) -> bool:
    figure = read_figure(cell.marked)
    if column.voltage in _SELDOM_FILLED:
        return figure is Mark.CROSS
    return isinstance(figure, Decimal)


def _one_for_all_voltages(spread: list[Cell], columns: Sequence[Meaning]) -> Placed | None:
    """One figure for each period, wherever among that period's voltages it has landed."""
    periods = list(map(_for_any_voltage, columns))
    distinct = list(dict.fromkeys(periods))
    landed = [(i, cell) for i, cell in enumerate(spread) if cell.marked]
    landed = [next(same) for _, same in groupby(landed, lambda each: id(each[1]))]
    if len(landed) != len(distinct) or distinct == list(columns):
        return None
    placed = [(period, cell) for period, (_, cell) in zip(distinct, landed, strict=True)]
    positions = [position for position, _ in landed]
    packed = positions == list(range(len(distinct)))
    for shift in (0, 1):  # An extra empty cell after the unit moves all of them.
        under = [periods[max(0, min(i - shift, len(periods) - 1))] for i in positions]
        if packed or under == distinct:
            return placed
    return None


@lru_cache(maxsize=256)
def _for_any_voltage(column: Meaning) -> Meaning:
    return replace(column, voltage=None)


def _merges_are_whole(placed: Placed) -> bool:
    """A merged cell covers whole periods. Over two voltages of four, it has only lost a border."""
    for _, same in groupby(placed, lambda each: id(each[1])):
        columns, cells = zip(*same, strict=True)
        idle = read_figure(cells[0].marked) in (Mark.BLANK, Mark.CROSS)
        if len(columns) > 1 and not idle and not all(column.foreign for column in columns):
            periods = set(map(_for_any_voltage, columns))
            peers = [c for c, _ in placed if _for_any_voltage(c) in periods]
            if len({column.rate for column in columns}) > 1 or any(
                c not in columns and not c.foreign and c.voltage is not Voltage.HV1 for c in peers
            ):
                return False
    return True
