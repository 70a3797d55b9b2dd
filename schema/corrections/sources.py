"""Which printed amount each entered figure is."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from itertools import combinations, permutations

from schema.codes import ENTERED
from schema.findings import Code
from schema.records import Act, Amount, Appendix, Mention, Outline, Value
from schema.validation import validate

# Errors that say that a record's digits are real, and what they stand for is not known.
_MISPLACING = {
    Code.FIGURE_UNPLACED,
    Code.REPEATS_DISAGREE,
    Code.COMPONENT_UNEXPECTED,
    Code.PERIOD_INVALID,
}
_FACETS = ("component", "supplier", "power_group", "consumer_group", "voltage", "period")
# Figures are compared in pairs. The order of a long table is plain from its beginning.
_MOST_COMPARED = 100


@dataclass(frozen=True)
class Spot:
    """An amount of an outline."""

    # Counted through the document.
    order: int
    outline: Outline
    position: int

    def __hash__(self) -> int:
        return self.order

    @property
    def amount(self) -> Amount:
        return self.outline.amounts[self.position]


@dataclass
class Sourced:
    """An entered figure that the document prints."""

    appendix: Appendix
    value: Value
    # It is one of these. They are several if equal figures cannot be told apart.
    spots: list[Spot]


def spots_of(act: Act) -> list[Spot]:
    places = ((each, index) for each in act.outlines for index in range(len(each.amounts)))
    return [Spot(order, *place) for order, place in enumerate(places)]


def shift_of(value: Value, spot: Spot) -> int | None:
    """The power of ten by which the printed figure gives the entered one, if it does."""
    if (printed := spot.amount.figure) is None:
        return None
    return next((s for s in spot.outline.shifts if printed.scaleb(s) == value.amount), None)


def misplaced_records(act: Act) -> set[Mention]:
    """The parser's records that are held because their subject or their days are in doubt."""
    return {
        mention
        for appendix in validate(act).appendices
        for value in appendix.values
        if value.origin not in ENTERED and any(f.code in _MISPLACING for f in value.findings)
        for mention in (value.mention, *value.repeats)
    }


def find_sources(act: Act, misplaced: set[Mention]) -> list[Sourced]:
    """A typed figure is sought only among amounts that no sound record has: one that happens to
    equal its neighbour, as after a court order, takes nothing from the neighbour."""
    values = [(appendix, value) for appendix in act.appendices for value in appendix.values]
    entered = [(a, v) for a, v in values if v.origin in ENTERED and v.amount is not None]
    sound = {v.mention for _, v in values if v.origin not in ENTERED} - misplaced
    spots = spots_of(act)
    by_key = {spot.amount.key: spot for spot in spots}
    pointed = {value.entry for _, value in entered}
    free = [s for s in spots if s.amount.record not in sound and s.amount.key not in pointed]
    found = []
    for appendix, value in entered:
        among = [by_key[value.entry]] if value.entry in by_key else free
        equal = [spot for spot in among if shift_of(value, spot) is not None]
        found += [Sourced(appendix, value, _likeliest(equal, appendix, value))] if equal else []
    _tell_twins_apart(found)
    return found


def _likeliest(spots: list[Spot], appendix: Appendix, value: Value) -> list[Spot]:
    preferences: tuple[Callable[[Spot], bool], ...] = (
        lambda spot: spot.amount.record == value.mention,
        lambda spot: not spot.amount.set_aside,
        lambda spot: spot.outline.label == appendix.label,
        lambda spot: spot.outline.period.overlap(value.period) is not None,
    )
    for fits in preferences:
        spots = list(filter(fits, spots)) or spots
    return spots


def _tell_twins_apart(found: list[Sourced]) -> None:
    """Two half-years often have one figure. Each takes its place by the order in which other
    figures of those half-years are printed, or else by the order of the periods' labels."""
    twins: dict[tuple[Spot, ...], list[Sourced]] = defaultdict(list)
    for each in found:
        twins[tuple(each.spots)].append(each)
    waiting = [
        same for spots, same in twins.items() if 1 < len(spots) == len(same) <= _MOST_COMPARED
    ]
    while waiting:
        order = _Order([each for each in found if len(each.spots) == 1])
        if not (told := [same for same in waiting if order.places(same)]):
            return
        waiting = [same for same in waiting if not any(same is each for each in told)]


class _Order:
    """Which of two meanings is printed first, as the figures whose places are certain show."""

    def __init__(self, certain: list[Sourced]) -> None:
        self._is_first: dict[object, set[bool]] = defaultdict(set)
        for one, other in permutations(certain[:_MOST_COMPARED], 2):
            is_first = one.spots[0].order < other.spots[0].order
            self._is_first[_difference(one.value, other.value)].add(is_first)

    def places(self, twins: list[Sourced]) -> bool:
        """Give each its own spot, if the order of every two of them is known."""
        if any(self._precedes(*pair) is None for pair in combinations(twins, 2)):
            return False
        turns = [
            sum(bool(self._precedes(o, each)) for o in twins if o is not each) for each in twins
        ]
        if len(set(turns)) < len(twins):
            return False
        for each, turn in zip(twins, turns, strict=True):
            each.spots = [each.spots[turn]]
        return True

    def _precedes(self, one: Sourced, other: Sourced) -> bool | None:
        difference = _difference(one.value, other.value)
        if seen := self._is_first.get(difference):
            return next(iter(seen)) if len(seen) == 1 else None
        columns, periods = one.spots[0].outline.columns, (one.value.period, other.value.period)
        if difference == (("period", *periods),) and set(periods) <= set(columns):
            return columns.index(periods[0]) < columns.index(periods[1])
        return None


def _difference(one: Value, other: Value) -> tuple[tuple[str, object, object], ...]:
    facets = ((name, getattr(one, name), getattr(other, name)) for name in _FACETS)
    return tuple(facet for facet in facets if facet[1] != facet[2])
