"""Votes among a month's rates: first on the regulated terms, then on each market price.

Where an act gives a term there is no vote on it. A tie is reported, and blames nobody.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from itertools import combinations, product
from statistics import multimode

from ingest.inputs.market.terms import Slot
from schema.codes import Rate
from schema.messages import Message, listed
from tarifnik.pricing.audit.witnesses import Disagreement, Regulated, Witness

# Terms whose differences from each other are settled. None is the grid term of a purchase.
_Settled = frozenset[Regulated | None]
# Each gap between two sets of terms that a block of rates gives, with two rates that give it.
_Ballot = dict[Decimal, tuple[Witness, Witness]]


@dataclass
class TermVote:
    """Settles one kind of term, the grid's or the markup, and takes it off every rate.

    A block is rates that share a market price and differ in this kind of term. It has one vote
    however many hours it has, since a slip in a table's formula is in all of them.
    """

    term_of: Callable[[Witness], Regulated | None]
    blocks: list[list[Witness]]
    # What category 1 shows the markup and the fee to be together.
    markups: Collection[Decimal]

    def settle(self, in_acts: Collection[Regulated]) -> Iterator[Disagreement]:
        self._taken = {witness: Decimal(0) for block in self.blocks for witness in block}
        self._usual_gaps = cache(_usual_gaps)
        terms = dict.fromkeys(map(self.term_of, self._taken))
        known = frozenset(term for term in terms if term is None or term in in_acts)
        # The known terms stay first, so that the others are measured from them.
        sets = [known, *(frozenset([term]) for term in terms if term not in known)]
        while polls := {
            pair: ballots for pair in combinations(sets, 2) if (ballots := self._ballots(*pair))
        }:
            base, joining = max(polls, key=lambda pair: _clearness(polls[pair], pair[0] | pair[1]))
            yield from self._join(joining, polls[base, joining])
            sets = [each | joining if each == base else each for each in sets if each != joining]
        for witness, taken in self._taken.items():
            witness.rest = {slot: amount - taken for slot, amount in witness.rest.items()}

    def _ballots(self, base: _Settled, joining: _Settled) -> dict[int, _Ballot]:
        ballots = {}
        for index, block in enumerate(self.blocks):
            sides = ([w for w in block if self.term_of(w) in side] for side in (joining, base))
            pairs = sorted(product(*sides), key=lambda pair: pair[0].unlikeness(pair[1]))
            # A slip in a whole category cancels out within it.
            pairs = [(a, b) for a, b in pairs if a.key.category == b.key.category] or pairs
            votes = [
                (gap - self._taken[one] + self._taken[other], (one, other))
                for one, other in pairs
                for gap in self._usual_gaps(one, other)
            ]
            if votes:
                plainest = dict(reversed(votes))
                ballots[index] = {gap: plainest[gap] for gap in multimode(g for g, _ in votes)}
        return ballots

    def _join(self, joining: _Settled, ballots: dict[int, _Ballot]) -> Iterator[Disagreement]:
        leaders = self._leaders(list(ballots.values()))
        rival = next(ballot[leaders[0]] for ballot in ballots.values() if leaders[0] in ballot)
        for index, block in enumerate(self.blocks):
            ballot = ballots.get(index, {})
            # In a tie each block keeps its own gap, so that its hours can still be compared.
            gap = next((each for each in leaders if each in ballot), leaders[0])
            if gap != leaders[0]:
                one, other = ballot[gap]
                raw = gap + self._taken[one] - self._taken[other]
                slots = [slot for slot, each in _gaps(one, other).items() if each == raw]
                sides = listed((witness.name for witness in rival), " − ")
                verdict = Message("no majority: the other side is {rates}", rates=sides)
                yield Disagreement(one, other, gap - leaders[0], slots, verdict, is_decided=False)
            for witness in block:
                self._taken[witness] += gap if self.term_of(witness) in joining else 0

    def _leaders(self, ballots: list[_Ballot]) -> list[Decimal]:
        """Of two gaps that are just the markup and fee apart, category 1's wins: it shows them."""
        leaders = multimode(gap for ballot in ballots for gap in ballot)
        if len(leaders) == 2 and abs(leaders[0] - leaders[1]) in self.markups:
            first = {gap for each in ballots for gap in each if each[gap][0].key.category == 1}
            return [gap for gap in leaders if gap in first] or leaders
        return leaders


def _gaps(one: Witness, other: Witness) -> dict[Slot, Decimal]:
    return {slot: one.rest[slot] - other.rest[slot] for slot in one.rest if slot in other.rest}


def _usual_gaps(one: Witness, other: Witness) -> list[Decimal]:
    return multimode(_gaps(one, other).values())


def _clearness(ballots: dict[int, _Ballot], terms: _Settled) -> tuple[bool, bool, bool, int]:
    """The clearest vote goes first, and so lends its rates to the closer ones.

    Of the unanimous, those within one contract go first: a slip often runs through a contract.
    """
    tally = Counter(gap for ballot in ballots.values() for gap in ballot)
    most, second, *_ = *sorted(tally.values(), reverse=True), 0
    return not second, most > second, None not in terms, most - second


def odd_figures(
    witnesses: Sequence[Witness],
    bounds: tuple[Decimal, Decimal] | None,
    markups: Collection[Decimal],
) -> list[Disagreement]:
    """Compares the witnesses of one quantity, slot by slot. The acts may set its `bounds`."""
    found: dict[object, Disagreement] = {}
    for slot in dict.fromkeys(slot for witness in witnesses for slot in witness.rest):
        sides: dict[Decimal, list[Witness]] = {}
        for witness in (each for each in witnesses if slot in each.rest):
            sides.setdefault(witness.rest[slot], []).append(witness)
        for each in _vote(sides, bounds, markups):
            same = each.one, each.excess, each.is_decided
            found.setdefault(same, each).slots.append(slot)
    return list(found.values())


def _vote(
    sides: dict[Decimal, list[Witness]],
    bounds: tuple[Decimal, Decimal] | None,
    markups: Collection[Decimal],
) -> Iterator[Disagreement]:
    allowed = [price for price in sides if not bounds or bounds[0] <= price <= bounds[1]]
    most = max((len(sides[price]) for price in allowed), default=0)
    leaders = [price for price in allowed if len(sides[price]) == most]
    if len(leaders) == 2 and abs(leaders[0] - leaders[1]) in markups:
        leaders = [max(leaders)]
    for price, side in sides.items():
        if price in leaders[:1]:
            continue
        if price not in allowed:
            verdict = Message("disagrees with the acts")
        elif price in leaders:
            verdict = Message("no majority: {odd} against {rest}", odd=len(side), rest=most)
        elif leaders[0] - price in markups:
            verdict = Message("lower by exactly the markup and fee of category 1")
        else:
            verdict = Message("outvoted: {odd} against {rest}", odd=len(side), rest=most)
        for witness in side:
            if bounds and (not leaders or witness.key.rate == Rate.MAINTENANCE):
                other, excess = None, price - bounds[0]
            else:
                other, excess = min(sides[leaders[0]], key=witness.unlikeness), price - leaders[0]
            yield Disagreement(witness, other, excess, [], verdict, price not in leaders)
