"""A header's labels, sorted by axis. An axis with several answers is a tier of columns.

Text loses the header's rows and spans, and keeps the order of each tier: under «I полугодие,
II полугодие» the voltages start again once. So the columns can be told from the tiers alone.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, permutations, product

from parsers.tables.labels.meaning import (
    OTHERS,
    SUBDIVISIONS,
    Axis,
    Meaning,
    Name,
    UnknownWords,
    subdivides,
)
from parsers.tables.labels.periods import spells_out
from parsers.words.dates import PeriodLabel

Columns = tuple[Meaning, ...]


@dataclass(frozen=True)
class Head:
    """A label in a header, over the grid columns from `start` up to `stop` if those are known."""

    axis: Axis
    answer: Hashable
    start: int = 0
    stop: int = 0
    # The unit that is printed with it.
    unit: str | None = None
    # The header's row that it stands in, from 0.
    row: int = 0

    @property
    def meaning(self) -> Meaning:
        return Meaning(unit=self.unit).saying(self.axis, self.answer)


Tiers = dict[Axis, list[Head]]


def by_axis(heads: Sequence[Head]) -> Tiers:
    tiers: Tiers = {}
    voltages = any(h.axis is Axis.VOLTAGE and h.answer is not Name.TOTAL for h in heads)
    for index, head in enumerate(heads):
        beside = heads[index - 1 if index else 1 :][:1]
        # «ставка за содержание | ставка на оплату потерь | итого»
        misfiled = head.answer is Name.TOTAL and not voltages and beside
        tiers.setdefault(beside[0].axis if misfiled else head.axis, []).append(head)
    if Axis.PERIOD in tiers:
        tiers[Axis.PERIOD] = _without_names(tiers[Axis.PERIOD])
    return tiers


def _without_names(heads: list[Head]) -> list[Head]:
    """Drop «I полугодие» where «с 01.01.2024 по 30.06.2024» heads the same column."""
    periods = [(head, head.answer) for head in heads if isinstance(head.answer, PeriodLabel)]
    dates = [(head, label) for head, label in periods if label.dated or label.yearless]
    names = [label for head, label in periods if not (label.dated or label.yearless)]
    if names and all(any(spells_out(each, name) for _, each in dates) for name in names):
        return [head for head, _ in dates]
    return heads


def sole_answer(heads: Sequence[Head]) -> Head | None:
    """The label that is over all the columns, if the axis has only that."""
    inner = [h for h in heads if not any(subdivides(other.answer, h.answer) for other in heads)]
    return inner[0] if len({head.answer for head in inner}) == 1 else None


def columns_by_order(tiers: Tiers, units: Sequence[str]) -> list[Columns]:
    """Every way in which the tiers nest into distinct columns. `units` is a row of its own."""
    found: dict[Columns, None] = {}
    for variant in product(*map(_spellings, tiers.values())):
        nested = {
            columns: None
            for order in permutations(variant)
            for columns in _nest(order)
            if _are_distinct(columns)
        }
        found.update({_with_units(columns, units): None for columns in nested})
    return list(found)


def _with_units(columns: Columns, units: Sequence[str]) -> Columns:
    if len(units) != len(columns):  # The units may stand over each period's rates, or under them.
        rates = [(rate, len(list(same))) for rate, same in groupby(c.rate for c in columns)]
        if len(units) != len(rates):
            return columns
        units = [unit for unit, (_, size) in zip(units, rates, strict=True) for _ in range(size)]
    return tuple(replace(c, unit=unit) for c, unit in zip(columns, units, strict=True))


def _are_distinct(columns: Columns) -> bool:
    ours = [replace(column, unit=None) for column in columns if not column.foreign]
    return len(set(ours)) == len(ours)


def _spellings(heads: list[Head]) -> list[Columns]:
    """A tier as printed, and without repeats: one cell may name households twice."""
    leaves = _leaves(heads)
    once = [head for i, head in enumerate(leaves) if not _repeats_previous(leaves, i)]
    return list(dict.fromkeys(tuple(head.meaning for head in each) for each in (leaves, once)))


def _repeats_previous(heads: list[Head], index: int) -> bool:
    answer = heads[index].answer
    return bool(index) and answer in OTHERS and answer == heads[index - 1].answer


def _leaves(heads: list[Head]) -> list[Head]:
    """Each heading replaced by its share of what stands under it, in whatever row that is.

    «двухставочный, одноставочный, содержание, потери» is «содержание, потери, одноставочный».
    """
    for heading, kinds in SUBDIVISIONS.items():
        children = [head for head in heads if head.answer in kinds]
        parents = [i for i, head in enumerate(heads) if head.answer is heading]
        # «прочие потребители» over three groups, each of which says «прочие потребители» again.
        echoes = {i for i in parents if heads[i + 1 :] and heads[i + 1].answer in kinds}
        if len(echoes) == len(children) < len(parents):
            heads = [head for i, head in enumerate(heads) if i not in echoes]
        count = sum(head.answer is heading for head in heads)
        if count and children and len(children) % count == 0:
            heads = list(_shared_out(heads, heading, children, len(children) // count))
    return heads


def _shared_out(
    heads: list[Head], heading: Hashable, children: list[Head], share: int
) -> Iterator[Head]:
    waiting = iter(children)
    for head in heads:
        if head.answer is heading:
            for _, child in zip(range(share), waiting, strict=False):
                yield replace(child, unit=child.unit or head.unit)
        elif not subdivides(head.answer, heading):
            yield head


def _nest(tiers: Sequence[Columns]) -> Iterator[Columns]:
    """The columns, if each of these tiers stands under the one before it."""
    if len(tiers) < 2:
        yield tiers[0] if tiers else (Meaning(),)
        return
    for outer in _nest(tiers[:-1]):
        yield from _under(outer, tiers[-1])


def _under(outer: Columns, tier: Columns) -> Iterator[Columns]:
    if len(tier) == len(outer):  # «ВН, I полугодие | ВН, II полугодие», or a merged cell repeated.
        paired = tuple(inner.under(column) for inner, column in zip(tier, outer, strict=True))
        if len(set(outer)) < len(outer) and len(set(tier)) < len(tier):
            yield paired
    cycles = _cycles(tier)
    if not _are_alike(cycles):  # A label is lost, or split in two.
        return
    # «Всего» and others' columns need not be divided as ours are.
    for undivided in ((), (Name.TOTAL,), OTHERS):
        whole = [any(answer in undivided for _, answer in each.answers()) for each in outer]
        if whole.count(False) == len(cycles):
            rest = iter(cycles)
            yield tuple(
                inner.under(column)
                for column, alone in zip(outer, whole, strict=True)
                for inner in ([Meaning()] if alone else next(rest))
            )
            return


def _cycles(tier: Columns) -> list[list[Meaning]]:
    """A tier cut where it starts again."""
    cycles: list[list[Meaning]] = [[]]
    for label in tier:
        if any(_same(label, earlier) for earlier in cycles[-1]) and label != cycles[-1][-1]:
            cycles.append([])
        cycles[-1].append(label)
    years = [list(same) for _, same in groupby(tier, _year_named)]
    return years if len(cycles) == 1 and len(years) > 1 else cycles


def _same(one: Meaning, other: Meaning) -> bool:
    return replace(one, unit=None) == replace(other, unit=None)


def _year_named(label: Meaning) -> int | None:
    """Under «2024 год | 2025 год», full dates never start again."""
    period = label.period and label.period.period
    return period.start.year if period and period.start else None


def _are_alike(cycles: list[list[Meaning]]) -> bool:
    first = cycles[0]
    dated = len({_year_named(cycle[0]) for cycle in cycles}) == len(cycles)
    vague = any(
        isinstance(answer, UnknownWords) for label in first for _, answer in label.answers()
    )
    return not vague and (
        dated or all(len(c) == len(first) and all(map(_same, c, first)) for c in cycles)
    )
