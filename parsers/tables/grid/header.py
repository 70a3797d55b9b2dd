"""Headers: which lines make one, and what each of its columns is about."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from parsers.layout import SUB, Cell
from parsers.tables.grid.lines import Line
from parsers.tables.grid.tiers import (
    Columns,
    Head,
    Tiers,
    by_axis,
    columns_by_order,
    sole_answer,
)
from parsers.tables.labels import narrowing
from parsers.tables.labels.meaning import Axis, Meaning, UnknownWords, subdivides
from parsers.tables.labels.reading import LabelledText, read_labels
from parsers.words.numbers import read_unit
from parsers.words.text import excerpt, flowing, fold
from schema.codes import PowerGroup, Unit
from schema.components import SPECS, Component
from schema.messages import Message

# A header's most lines, and the most characters in a cell that heads a column.
_LONGEST_HEADER, _LONGEST_HEAD = 12, 400


@dataclass(frozen=True)
class ValueColumns:
    """The value columns from left to right, and where each starts if the copy shows that."""

    columns: Columns
    starts: tuple[int, ...] = ()
    width: int = 0


@dataclass(frozen=True)
class Header:
    lines: tuple[Line, ...]
    tiers: Tiers
    # What it says of all its columns.
    shared: Meaning
    # A row of units that differ, and its cells of unknown words.
    units: tuple[Head, ...] = ()
    strangers: tuple[Head, ...] = ()
    # It goes on with the table above: repeated on a new page, or only a new row of periods.
    continues: bool = False
    # It begins with a header's first row, and not with a tier in the table's body.
    opens: bool = True
    # Its cells whose words may narrow what the figures under them are for.
    narrowed: tuple[Head, ...] = ()
    # Its cells that are neither labels nor corners, however few their letters: «Д-1».
    unlabelled: tuple[Head, ...] = ()

    @cached_property
    def candidates(self) -> list[ValueColumns]:
        """Every set of columns that fits it."""
        exact = all(line.exact for line in self.lines)
        if self.tiers and (exact or _repeats_merged(self.lines)) and (sole := _by_position(self)):
            return [sole]
        if any(_may_hang_from_stranger(tier, self.unlabelled) for tier in self.tiers.values()):
            return []
        units = [str(head.answer) for head in self.units]
        found = columns_by_order(self.tiers, units)
        # With no positions, such words may be over any column.
        over_all = self.narrowed[0].meaning if self.narrowed else Meaning()
        return [
            ValueColumns(tuple(column.under(over_all) for column in columns))
            for columns in found
            if not any(map(_contradicts_unit, columns))
        ]

    @cached_property
    def lists_companies(self) -> bool:
        return bool(re.search(r"наименовани.{0,40}организаци", fold(flowing(self.lines[0].text))))

    def columns_for(self, width: int) -> ValueColumns | None:
        """The only set of columns; or of several, the only one as wide as the table's rows."""
        fitting = [each for each in self.candidates if len(each.columns) == width]
        found = self.candidates if len(self.candidates) == 1 else fitting
        return found[0] if len(found) == 1 else None


def with_headers(lines: Sequence[Line], axes: Collection[Axis]) -> Iterator[Header | Line]:
    """The lines, with each header as one item. Labels of other axes are not read."""
    header, index = None, 0
    while index < len(lines):
        line = lines[index]
        if not (line.opens or is_tier(line, axes)):
            yield line
            index += 1
            continue
        own = _header_lines(lines, index, axes)
        adjoins = header is not None and index > 0 and lines[index - 1].in_table
        header = _in_force(_read(own, axes), header, adjoins)
        yield header
        index += len(own)


def is_tier(line: Line, axes: Collection[Axis] = tuple(Axis)) -> bool:
    """Whether it labels several columns: «Прочие потребители | I полугодие | II полугодие»."""
    if not line.in_table or line.has_figures or (len(line.own) < 2 and not line.run_on):
        return False
    if line.run_on and len(read_labels(line.text).unknown) > 1:
        return False
    cells = [
        cell for cell in line.own if len(cell.marked) < _LONGEST_HEAD and SUB not in cell.marked
    ]
    heads = [head for cell in cells for head in _heads_of(cell, line, axes)]
    return has_tier([head for head in heads if head.axis is not Axis.UNIT])


def has_tier(heads: Sequence[Head]) -> bool:
    return any(sole_answer(same) is None for same in by_axis(heads).values())


def _header_lines(lines: Sequence[Line], start: int, axes: Collection[Axis]) -> Sequence[Line]:
    """Down to the row of column numbers, or else to the last row that tells columns apart."""
    stop = start + 1
    for index in range(start + 1, min(len(lines), start + _LONGEST_HEADER)):
        line = lines[index]
        if lines[index - 1].ruler or line.opens or line.has_figures or line.number:
            break
        if SUB in line.text or not (line.in_table or read_labels(line.text).is_pure):
            break
        hangs = line.exact and any(cell.continued for cell in line.cells)
        several = len(line.own) > 1 and all(read_labels(cell.marked).phrases for cell in line.own)
        if line.ruler or hangs or is_tier(line, axes) or (several and not _is_section(line)):
            stop = index + 1
    return lines[start:stop]


def _is_section(line: Line) -> bool:
    """«Прочие потребители | I полугодие», unlike a row of units."""
    axes = [each.labels[0].axis for each in line.readings if each.labels]
    return len(set(axes)) == len(axes) and not any(each.is_corner for each in line.readings)


def _read(lines: Sequence[Line], axes: Collection[Axis]) -> Header:
    heads: list[Head] = []
    strangers: list[Head] = []
    narrowed: list[Head] = []
    unlabelled: list[Head] = []
    for row, line in enumerate(_with_tall_cells_marked(lines)):
        position = 0
        for cell in line.cells:
            start, position = position, position + cell.span
            if cell.marked and not cell.continued:
                own = _heads_of(cell, line, axes)
                heads += (replace(head, start=start, stop=position, row=row) for head in own)
                said = read_labels(cell.marked)
                if not (own or said.is_corner):
                    unlabelled.append(Head(Axis.TOPIC, None, start, position, row=row))
                if said.unknown and (line.run_on or not (own or said.is_corner)):
                    strangers.append(
                        Head(Axis.TOPIC, UnknownWords(excerpt(said.text)), start, position)
                    )
                if words := _narrowing_words(said, line, axes):
                    narrowed.append(Head(Axis.TOPIC, words, start, position))
    tiers = by_axis(heads)
    units = tiers.pop(Axis.UNIT, [])
    shared = Meaning(unit=_sole_unit(heads))
    for axis, same in list(tiers.items()):
        if head := sole_answer(same):
            shared = shared.saying(axis, head.answer)
            del tiers[axis]
    narrowed += _beside_one_column(heads, tiers, shared)
    own_units = () if shared.unit else tuple(units)
    return Header(
        tuple(lines),
        tiers,
        shared,
        own_units,
        tuple(strangers),
        narrowed=tuple(narrowed),
        unlabelled=tuple(unlabelled),
    )


def _beside_one_column(heads: Sequence[Head], tiers: Tiers, shared: Meaning) -> Iterator[Head]:
    """«… | СН-II | НН, менее 670 кВт» names the only consumers, and not those of every column."""
    named = [head for head in heads if head.axis is Axis.AUDIENCE]
    voltages = tiers.get(Axis.VOLTAGE)
    if voltages and isinstance(shared.audience, PowerGroup):
        words = UnknownWords(Message("it is for a special group of consumers"))
        yield from (Head(Axis.TOPIC, words, head.start, head.stop) for head in named)


def _narrowing_words(said: LabelledText, line: Line, axes: Collection[Axis]) -> UnknownWords | None:
    if said.is_corner and not line.run_on:
        return None
    stored = said.meaning.company and Axis.AUDIENCE not in axes
    if stored or (said.meaning.foreign and not line.run_on):
        return None
    # Cells that have run together have the words of corners, and of others' columns, among them.
    return narrowing.in_sentence(said) if line.run_on else narrowing.in_label(said)


def _with_tall_cells_marked(lines: Sequence[Line]) -> Iterator[Line]:
    """Markdown repeats a tall cell in each of its rows."""
    yield lines[0]
    for above, line in pairwise(lines):
        if not line.exact and len(line.cells) == len(above.cells) > 1:
            pairs = zip(line.cells, above.cells, strict=True)
            cells = (replace(cell, continued=cell.marked == over.marked) for cell, over in pairs)
            line = replace(line, cells=tuple(cells))
        yield line


def _sole_unit(heads: Sequence[Head]) -> str | None:
    units = [str(h.answer) if h.axis is Axis.UNIT else h.unit for h in heads]
    named = {read_unit(unit): unit for unit in units if unit}
    return next(iter(named.values())) if len(named) == 1 else None


def _heads_of(cell: Cell, line: Line, axes: Collection[Axis]) -> list[Head]:
    said = read_labels(cell.marked)
    if line.run_on:
        return [head for head in heads_in_order(said) if head.axis in axes]
    meaning = said.meaning
    if said.is_corner and not said.is_pure:
        meaning = Meaning(topic=meaning.topic, unit=meaning.unit)
    heads = [
        Head(axis, answer, unit=meaning.unit)
        for axis, answer in meaning.answers()
        if axis in axes and axis is not Axis.UNIT
    ]
    return heads or ([Head(Axis.UNIT, meaning.unit)] if meaning.unit else [])


def heads_in_order(said: LabelledText) -> list[Head]:
    """Of cells that have run together. A unit is the last label's, or one of a row of units."""
    heads: list[Head] = []
    labels = said.labels
    for index, label in enumerate(labels):
        beside = [
            each.axis for each in (*labels[index - 1 : index], *labels[index + 1 : index + 2])
        ]
        if label.axis is Axis.UNIT and index and Axis.UNIT not in beside:
            heads[-1] = replace(heads[-1], unit=str(label.answer))
        elif label.axis:
            heads.append(Head(label.axis, label.answer))
    return heads


def _in_force(new: Header, old: Header | None, adjoins: bool) -> Header:
    """The new header, with what it keeps of the old one if it goes on with the same table."""
    if old is None:
        return new
    first = new.lines[0]
    cornerless = first.run_on and not first.ruler and not read_labels(first.text).corners
    if not first.opens or (cornerless and not old.tiers.keys() <= new.tiers.keys()):
        # A tier in the body replaces that of its axis, and the others stay.
        kept = {axis: tier for axis, tier in old.tiers.items() if not getattr(new.shared, axis)}
        return replace(
            new,
            lines=(*old.lines[:1], *new.lines),
            tiers=kept | new.tiers,
            units=new.units or old.units,
            strangers=old.strangers,
            narrowed=(*old.narrowed, *new.narrowed),
            continues=True,
            opens=False,
        )
    same = all(
        _answers(old.tiers.get(axis, [])) == _answers(tier) for axis, tier in new.tiers.items()
    )
    if same and new.lines[0].text == old.lines[0].text and (new.tiers or not old.tiers):
        return replace(new, tiers=old.tiers | new.tiers, continues=adjoins)
    return new


def _repeats_merged(lines: Sequence[Line]) -> bool:
    """Markdown may repeat a merged cell in each of its rows and columns, and so keep positions."""
    rows = [[cell.marked for cell in line.cells] for line in lines]
    if len(set(map(len, rows))) > 1 or not all(map(all, rows)):
        return False
    return any(a == b for row in (*rows, *zip(*rows, strict=True)) for a, b in pairwise(row))


def _may_hang_from_stranger(tier: Sequence[Head], strangers: Sequence[Head]) -> bool:
    """Under «Две ставки | Одноставочный тариф», the row «содержание | потери» is read last and
    stands first. Only a heading that is known shows which."""
    top = min(head.row for head in tier)
    upper, lower = ([h for h in tier if (h.row == top) is wanted] for wanted in (True, False))
    orphans = [h for h in lower if not any(subdivides(h.answer, up.answer) for up in upper)]
    is_repeated = {head.answer for head in upper} <= {head.answer for head in lower}
    comes_first = any(each.row == top and each.start < upper[-1].start for each in strangers)
    return bool(orphans) and comes_first and not is_repeated


def _contradicts_unit(column: Meaning) -> bool:
    """An energy rate under руб./МВт·мес shows that the rates are not in the order read.

    The reverse shows nothing: some acts print the rate for upkeep under руб./МВт·ч.
    """
    unit = read_unit(column.unit or "")
    monthly = unit is not None and unit.unit is Unit.MW_MONTH
    return monthly and isinstance(column.rate, Component) and SPECS[column.rate].unit is Unit.MWH


def _answers(tier: Sequence[Head]) -> list[object]:
    return [head.answer for head in tier]


def _by_position(header: Header) -> ValueColumns | None:
    """Each column means the cells above it. None if the spans do not add up."""
    heads = [head for tier in header.tiers.values() for head in tier]
    left, right = min(head.start for head in heads), max(head.stop for head in heads)
    strangers = [
        h for h in header.strangers if h.stop > left and (h.start > left or h.stop < right)
    ]
    heads += (*header.units, *strangers, *(h for h in header.narrowed if h.stop > left))
    edges = sorted({edge for head in heads for edge in (head.start, head.stop) if edge >= left})
    columns = []
    for start, _ in pairwise(edges):
        column = Meaning()
        for head in (head for head in heads if head.start <= start < head.stop):
            above = getattr(column, head.axis)
            if above is None or subdivides(head.answer, above) or not column.foreign:
                column = head.meaning.under(column)
        columns.append(column)
    ours = [column for column in columns if not (column.foreign or column.topic)]
    whole = all(getattr(column, axis) for column in ours for axis in header.tiers)
    if not whole or len({replace(column, unit=None) for column in ours}) < len(ours):
        return None
    return ValueColumns(
        tuple(columns), tuple(edges[:-1]), sum(c.span for c in header.lines[-1].cells)
    )
