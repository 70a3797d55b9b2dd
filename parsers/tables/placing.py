"""Putting a row's figures under their columns, or saying that it cannot be done for certain."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import groupby

from parsers.dates import DATE
from parsers.layout import Cell, Row, printed
from parsers.numbers import Mark, find_unit, read_figure, read_unit
from parsers.tables.columns import Column, axes_of, period_among_words
from parsers.tables.lines import FigureRow, Line
from parsers.text import FOOTNOTE, excerpt, flowing, fold
from schema.codes import Origin, PowerGroup, ValueStatus, Voltage
from schema.components import SPECS
from schema.findings import Code, Finding
from schema.periods import Period
from schema.records import Value

Placed = list[tuple[Column, Cell]]


@dataclass(frozen=True)
class Grid:
    """What a row is read against."""

    columns: list[Column] | None
    period: Period
    exact: bool
    unit_text: str | None = None


def row_text(row: FigureRow) -> str:
    return excerpt(" | ".join(printed(cell.marked) for cell in row.filled), 120)


def label_text(row: FigureRow) -> str:
    return flowing(fold(" ".join(cell.marked for cell in row.label)))


def row_columns(row: FigureRow, columns: list[Column] | None) -> list[Column] | None:
    """The header's columns with the year or period that the row itself names."""
    for cell in row.label:
        if axes := {a: label for a, label in axes_of(cell.marked).items() if a != "voltage"}:
            columns = columns and [column.along(axes) for column in columns]
        elif columns and len({column.period for column in columns}) == 1:
            named = period_among_words(cell.marked)
            columns = [replace(column, period=named) for column in columns] if named else columns
    return columns


def unplaced_row(row: FigureRow, reason: str) -> Finding:
    """The finding for a row whose subject is unknown. Dashes alone put no money at stake."""
    filled = row.filled
    idle = all(read_figure(cell.marked) in (Mark.DASH, Mark.CROSS) for cell in filled)
    code = Code.DASHES_UNPLACED if idle else Code.ROW_UNPLACED
    return Finding(code, f"{reason}: {row_text(row)}", filled[0].place)


def stray_figures(line: Line) -> list[Finding]:
    """For a line that is no row of figures and has some: a row that fell apart."""
    figures = re.findall(r"\d,\d\d+", re.sub(DATE, "", fold(line.text), flags=re.VERBOSE))
    if len(figures) < 2 and not (figures and len(line.text) < 16):
        return []
    message = f"figures stand outside any row: {excerpt(printed(line.text), 120)}"
    return [Finding(Code.ROW_UNPLACED, message, line.place)]


def read_values(row: FigureRow, subject: Value, grid: Grid) -> Iterator[Value]:
    """One value for each column that is ours. `subject` says what the row is about."""
    subject = _with_unit(subject, row, grid)
    unit = read_unit(subject.unit_text)
    by_voltage = SPECS[subject.component].by_voltage
    placed = grid.columns and _place(row.slots, grid.columns, grid.exact, by_voltage)
    if not placed:
        yield from _unplaced(row, subject, grid)
        return
    for column, cell in placed:
        value = _under(column, subject, grid.period)
        figure = read_figure(cell.marked, 2 + (unit.shift if unit else 0))
        if value is None or (figure is Mark.CROSS and not cell.doubt):
            continue
        # ВН-1 is often left empty, or has only the mark of a footnote that gives a formula.
        if value.voltage is Voltage.HV1 and not FOOTNOTE.sub("", cell.marked).strip():
            continue
        if isinstance(figure, Decimal) and unit:
            figure = unit.convert(figure)
        yield _read(value, cell, figure)


def blank_values(row: FigureRow, subject: Value, grid: Grid) -> list[Value]:
    """For a row that has a unit and leaves every cell empty."""
    subject = _with_unit(subject, row, grid).but(status=ValueStatus.BLANK)
    return _for_each_column(subject.but(place=row.unit.place), grid) if row.unit else []


def _with_unit(subject: Value, row: FigureRow, grid: Grid) -> Value:
    text = printed(row.unit.marked) if row.unit else grid.unit_text or ""
    text = text or find_unit(" ".join(cell.marked for cell in row.label)) or ""
    unit = read_unit(text)
    return subject.but(unit_text=text, unit=unit and unit.unit)


def _for_each_column(subject: Value, grid: Grid) -> list[Value]:
    values = (_under(column, subject, grid.period) for column in grid.columns or [Column()])
    return list({value.key: value for value in values if value}.values())


def _read(value: Value, cell: Cell, figure: Decimal | Mark) -> Value:
    text = printed(cell.marked)
    value = value.but(text=text, place=cell.place, origin=Origin.OCR if cell.ocr else Origin.TEXT)
    if cell.doubt or figure is Mark.ILLEGIBLE:
        message = f"{value.subject}: {cell.doubt or f'«{excerpt(text)}» is no figure'}"
        return value.flagged(Finding(Code.FIGURE_UNREADABLE, message, cell.place))
    if cell.ocr and figure is Mark.BLANK:
        message = f"{value.subject}: the cell looks empty, and a scan may have lost a dash"
        return value.flagged(Finding(Code.FIGURE_UNREADABLE, message, cell.place))
    if isinstance(figure, Decimal):
        return value.but(amount=figure)
    return value.but(status=ValueStatus.DASH if figure is Mark.DASH else ValueStatus.BLANK)


def _under(column: Column, subject: Value, whole: Period) -> Value | None:
    if column.foreign:
        return None
    dates = column.dates(whole)
    period, half = dates or (whole, None)
    value = subject.but(
        period=period,
        half=half,
        voltage=column.voltage if SPECS[subject.component].by_voltage else None,
        power_group=column.audience
        if isinstance(column.audience, PowerGroup)
        else subject.power_group,
    )
    if dates is None:
        message = f"the column above {value.subject} has an impossible date, or one with no year"
        return value.flagged(Finding(Code.FIGURE_UNPLACED, message, subject.place))
    return value


def _unplaced(row: FigureRow, subject: Value, grid: Grid) -> list[Value]:
    """Held records for every column, so that a person can supply each one."""
    filled = row.filled
    room = f"{len(grid.columns)} columns" if grid.columns else "a lost or damaged header"
    message = f"{subject.subject}: {len(filled)} cells under {room}: {row_text(row)}"
    finding = Finding(Code.FIGURE_UNPLACED, message, filled[0].place)
    held = subject.but(text=row_text(row), place=filled[0].place).flagged(finding)
    return _for_each_column(held, grid) or [held]


def _place(slots: Row, columns: list[Column], exact: bool, by_voltage: bool) -> Placed | None:
    filled = [cell for cell in slots if cell.marked]
    if len(filled) == len(columns):  # Stray empty cells do not matter when none is lacking.
        return list(zip(columns, filled, strict=True))
    spread = [cell for cell in slots for _ in range(cell.span)]
    while len(spread) > (len(columns) if exact else 0) and not spread[-1].marked:
        spread.pop()
    if not by_voltage and (merged := _one_for_all_voltages(spread, columns)):
        return merged
    if len(spread) != len(columns):
        return None
    placed = list(zip(columns, spread, strict=True))
    if exact:
        return placed if _merges_are_whole(placed) else None
    # In text an empty cell may be a lost one, and then its neighbours have moved.
    gaps = [column for column, cell in placed if not cell.marked]
    return placed if all(c.foreign or c.voltage is Voltage.HV1 for c in gaps) else None


def _one_for_all_voltages(spread: list[Cell], columns: list[Column]) -> Placed | None:
    """One figure for each period, wherever among that period's voltages it has landed."""
    periods = [replace(column, voltage=None) for column in columns]
    distinct = list(dict.fromkeys(periods))
    landed = [(i, cell) for i, cell in enumerate(spread) if cell.marked]
    landed = [next(same) for _, same in groupby(landed, lambda each: id(each[1]))]
    if len(landed) != len(distinct) or distinct == columns:
        return None
    placed = [(period, cell) for period, (_, cell) in zip(distinct, landed, strict=True)]
    positions = [position for position, _ in landed]
    packed = positions == list(range(len(distinct)))
    for shift in (0, 1):  # An extra empty cell after the unit moves all of them.
        under = [periods[max(0, min(i - shift, len(periods) - 1))] for i in positions]
        if packed or under == distinct:
            return placed
    return None


def _merges_are_whole(placed: Placed) -> bool:
    """A merged figure covers whole periods. One over two voltages of four is a lost rule."""
    for _, same in groupby(placed, lambda each: id(each[1])):
        columns, cells = zip(*same, strict=True)
        idle = read_figure(cells[0].marked) in (Mark.BLANK, Mark.CROSS)
        if len(columns) > 1 and not idle and not all(column.foreign for column in columns):
            periods = {replace(column, voltage=None) for column in columns}
            peers = [c for c, _ in placed if replace(c, voltage=None) in periods]
            if any(
                c not in columns and not c.foreign and c.voltage is not Voltage.HV1 for c in peers
            ):
                return False
    return True
