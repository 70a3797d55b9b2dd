"""Sheets to a layout. A sheet is a page: its letterhead and titles stand in cells too."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby, product

from ingest import limits
from ingest.readers.markup.asides import IN_BOX, aside, picture
from ingest.readers.markup.cells import UnseenAt, as_seen
from ingest.readers.markup.covers import Cover, under_covers
from ingest.readers.markup.unseen import (
    COVERED,
    HIDDEN,
    Unseen,
    as_left_out,
    has_figure,
    shown_runs,
    unseen_runs,
    warnings,
)
from ingest.readers.office.workbooks.model import Area, Overlay, Sheet
from ingest.readers.office.workbooks.tabs import with_period_of_tab
from parsers.layout import PICTURE, Block, Cell, Layout, LeftOut, Paragraph, Row, Run, Table
from schema.messages import Message
from schema.places import Place

_CAPTION = re.compile(r"(?:приложение|таблица)\b", re.IGNORECASE)
# Without borders, more rows of one cell than this between two rows of a table are prose.
_SECTION_ROWS = 2
_FEW = 4
_ON_HIDDEN_SHEET = Message("on a hidden sheet")
_IN_HIDDEN_LINE = Message("in a hidden row or column")


@dataclass(frozen=True)
class _Shown:
    cell: Cell
    columns: range
    bordered: bool


@dataclass(frozen=True)
class _SheetRow:
    """A row of the sheet that shows something."""

    number: int
    cells: list[_Shown]
    after_gap: bool

    @property
    def filled(self) -> list[Cell]:
        return [each.cell for each in self.cells if each.cell.marked]

    @property
    def own(self) -> list[Cell]:
        return [cell for cell in self.filled if not cell.continued]

    @property
    def is_caption(self) -> bool:
        return len(self.own) == 1 and bool(_CAPTION.match(self.own[0].marked))

    @property
    def bordered(self) -> bool:
        return any(each.bordered for each in self.cells)


def layout_of(sheets: Iterable[Sheet]) -> Layout:
    blocks: list[Block] = []
    unseen: list[Unseen] = []
    asides: list[LeftOut] = []
    covers: list[Cover] = []
    for sheet in sheets:
        parts: list[list[_SheetRow]] = [[]]
        for line in _lines(sheet, unseen):
            parts.append([line]) if line.is_caption else parts[-1].append(line)
        own = [
            block
            for part in parts
            for block in with_period_of_tab(list(_blocks(part, sheet.name)), sheet.name)
        ]
        asides += (replace(each, excused=True) if sheet.hidden else each for each in sheet.asides)
        for overlay in sheet.overlays:
            text, embedded = overlay.drawn.text, overlay.drawn.embedded
            place = _corner(sheet, overlay)
            if sheet.hidden or overlay.hidden:
                how = _ON_HIDDEN_SHEET if sheet.hidden else HIDDEN
                unseen.append(Unseen(text + (PICTURE if embedded else ""), how, place))
                continue
            asides += aside(text, IN_BOX, place, excused=not overlay.drawn.has_amount)
            covers.append(Cover(overlay.drawn, place, _under(sheet, overlay)))
            if embedded:
                index = sum(_first_row(block) < (place.row or 0) for block in own)
                own.insert(index, Paragraph((picture(embedded),), place))
        blocks += own
    layout = Layout(tuple(blocks), warnings(unseen), (*as_left_out(unseen), *asides))
    return under_covers(layout, covers)


def _corner(sheet: Sheet, overlay: Overlay) -> Place:
    row, column = (overlay.area.rows.start, overlay.area.columns.start) if overlay.area else (1, 1)
    return Place(sheet=sheet.name, row=row, cell=column)


def _under(sheet: Sheet, overlay: Overlay) -> set[Place]:
    """The place of a merged cell, or of a picture, is its first cell."""
    if (area := overlay.area) is None:
        return set()

    def overlap(one: range, other: range) -> bool:
        return one.start < other.stop and other.start < one.stop

    pictures = (each.area for each in sheet.overlays if each.area and each.drawn.embedded)
    merged = (each for each in (*sheet.merged, *pictures) if all(map(overlap, each, area)))
    positions = [(each.rows.start, each.columns.start) for each in merged]
    positions += (at for at in sheet.cells if at[0] in area.rows and at[1] in area.columns)
    # An empty cell is no blank, with a figure laid over it.
    positions += product(area.rows[:_FEW], area.columns[:_FEW])
    return {Place(sheet=sheet.name, row=row, cell=column) for row, column in positions}


def _first_row(block: Block) -> int:
    return (block.place if isinstance(block, Paragraph) else block.rows[0][0].place).row or 0


def _areas(sheet: Sheet) -> dict[tuple[int, int], Area]:
    limits.CELLS.check(sum(len(area.rows) * len(area.columns) for area in sheet.merged))
    return {position: area for area in sheet.merged for position in product(*area)}


def _lines(sheet: Sheet, unseen: list[Unseen]) -> Iterator[_SheetRow]:
    areas = _areas(sheet)
    left_out: dict[Place, list[Unseen]] = {}
    by_row: dict[int, list[_Shown]] = defaultdict(list)
    for (row, column), source in sorted(sheet.cells.items()):
        if sheet.hides_zeros and source.value == 0:
            continue
        place = Place(sheet=sheet.name, row=row, cell=column)
        area = areas.get((row, column)) or Area(range(row, row + 1), range(column, column + 1))
        # A merged cell shows while any of its rows and any of its columns do.
        rows = [each for each in area.rows if each not in sheet.hidden_rows]
        columns = [each for each in area.columns if each not in sheet.hidden_columns]
        if sheet.hidden or not rows or not columns:
            where = _ON_HIDDEN_SHEET if sheet.hidden else _IN_HIDDEN_LINE
            unseen.append(Unseen(source.text, where, place))
        elif (row, column) != (area.rows.start, area.columns.start):
            unseen.append(Unseen(source.text, COVERED, place))
        else:
            left_out[place] = unseen_runs(source.pieces, place)
            unseen += left_out[place]
            paragraphs = _paragraphs(shown_runs(source.pieces), place)
            cell = Cell(paragraphs, place, doubt=source.doubt)
            for each in rows:
                part = cell if each == rows[0] else replace(cell, continued=True)
                by_row[each].append(
                    _Shown(part, range(columns[0], columns[-1] + 1), source.bordered)
                )
    last = 0
    for number, cells in sorted(by_row.items()):
        gap = any(each not in sheet.hidden_rows for each in range(last + 1, number))
        line = _SheetRow(number, _as_seen(cells, left_out), gap)
        last = number
        if line.own:
            yield line


def _as_seen(cells: list[_Shown], left_out: UnseenAt) -> list[_Shown]:
    cells = sorted(cells, key=lambda each: each.columns.start)
    row = tuple(each.cell for each in cells)
    if not any(left_out[cell.place] for cell in row):
        return cells
    kept = as_seen([row], left_out)
    return [replace(e, cell=cell) for seen in kept for e, cell in zip(cells, seen, strict=True)]


def _paragraphs(runs: Iterable[Run], place: Place) -> tuple[Paragraph, ...]:
    lines: list[list[Run]] = [[]]
    for run in runs:
        first, *others = run.text.split("\n")
        lines[-1].append(run._replace(text=first))
        lines += [[run._replace(text=text)] for text in others]
    return tuple(Paragraph(tuple(line), place) for line in lines)


def _stretches(lines: list[_SheetRow]) -> Iterator[tuple[bool, list[_SheetRow]]]:
    """Lines in order, as tables and as prose. A row of one cell may head a table's section."""
    groups = [(wide, list(own)) for wide, own in groupby(lines, lambda x: len(x.filled) > 1)]
    tabular = [wide and not _is_spread_prose(own) for wide, own in groups]
    marked = []
    for index, (wide, own) in enumerate(groups):
        inside = tabular[index]
        if not wide and 0 < index < len(groups) - 1 and tabular[index - 1] and tabular[index + 1]:
            close = not any(line.after_gap for line in (*own, groups[index + 1][1][0]))
            inside = all(line.bordered for line in own) or (close and len(own) <= _SECTION_ROWS)
        # «Уровень напряжения», alone in the first row of a ruled table.
        opens = index + 1 < len(groups) and tabular[index + 1]
        marked += [(inside or (opens and line.bordered), line) for line in own]
    for inside, pairs in groupby(marked, lambda pair: pair[0]):
        yield inside, [line for _, line in pairs]


def _is_spread_prose(lines: list[_SheetRow]) -> bool:
    """«от 12.12.2022 | № 362-т», «Председатель | И. И. Иванов»: words set apart by cells."""
    if len(lines) > 2 or any(line.bordered for line in lines):
        return False
    cells = [cell for line in lines for cell in line.own]
    text = " ".join(cell.marked for cell in cells)
    if re.search(r"(?:№|\bN) ?\d", text) and re.search(r"\b20\d\d", text):
        return not re.search(r"\d,\d", text)
    narrow = all(len(line.filled) == 2 for line in lines)
    return narrow and not has_figure(text) and not any(cell.doubt for cell in cells)


def _blocks(lines: list[_SheetRow], sheet: str) -> Iterator[Block]:
    stretches = list(_stretches(lines))
    # A column in which no text begins is dropped: a margin, a spacer, the rest of a merged cell.
    # One grid serves all the stretches, since a table may go on after a paragraph.
    rows = [line for tabular, own in stretches if tabular for line in own if len(line.filled) > 1]
    starts = sorted({each.columns.start for row in rows for each in row.cells if each.cell.marked})
    limits.COLUMNS.check(len(starts), Message("sheet «{sheet}»", sheet=sheet))
    limits.CELLS.check(len(starts) * len(rows))
    for tabular, own in stretches:
        if tabular:
            yield Table(tuple(_row(line, starts, sheet) for line in own))
        else:
            yield from (paragraph for line in own for paragraph in _prose(line.own))


def _prose(cells: list[Cell]) -> Iterator[Paragraph]:
    paragraphs = [paragraph for cell in cells for paragraph in cell.paragraphs if paragraph.marked]
    if len(paragraphs) > len(cells):
        yield from paragraphs
    else:
        runs = [run for paragraph in paragraphs for run in (*paragraph.runs, Run(" "))]
        yield Paragraph(tuple(runs), cells[0].place)


def _row(line: _SheetRow, starts: list[int], sheet: str) -> Row:
    cells = [Cell((), Place(sheet=sheet, row=line.number, cell=column)) for column in starts]
    for each in reversed(line.cells):
        first, stop = (bisect_left(starts, x) for x in (each.columns.start, each.columns.stop))
        if stop > first:
            cells[first:stop] = [replace(each.cell, span=stop - first)]
        elif each.cell.marked:  # A section's heading, in a column of its own.
            return (replace(each.cell, span=len(starts)),)
    return tuple(cells)
