"""A supplier's price levels against the acts, term by term, and against themselves.

Two of its rates share their market terms, so their difference is made of regulated terms alone.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache
from sqlite3 import Connection
from statistics import multimode

from ingest.inputs.market.levels import AVERAGE, Levels
from ingest.inputs.market.terms import Slot
from ingest.inputs.times import days_of
from parsers.words.text import letters
from schema.codes import Contract, Rate
from schema.components import Component
from schema.errors import UsageError
from schema.messages import Message, Named, listed
from tarifnik.answers.rows import Row
from tarifnik.pricing import federal
from tarifnik.pricing.audit.consensus import TermVote, odd_figures
from tarifnik.pricing.audit.witnesses import Disagreement, Regulated, Witness
from tarifnik.pricing.tariffs import slot_name

# The fee for the market's services, in RUB/MWh, has never been outside this.
_FEE = (Decimal(0), Decimal(20))


@dataclass
class Difference:
    month: str
    # What is compared: with the acts if `against` names one, and else with the file itself.
    term: Message
    rates: Message
    expected: Decimal
    found: Decimal
    difference: Decimal
    # How many hours, zones or single figures differ by just this much, and the first of them.
    count: int
    first: Message | None
    place: Message
    against: Message | None
    # The rate that disagrees with the rest, or None if the file cannot tell which does; and why.
    blamed: Message | None
    verdict: Message


@dataclass
class Audit:
    compared_with_acts: int = 0
    compared_with_itself: int = 0
    differences: list[Difference] = field(default_factory=list)
    not_compared: list[Message] = field(default_factory=list)

    @property
    def agrees(self) -> bool:
        return bool(self.compared_with_acts) and not self.differences


def audit(
    connection: Connection | None,
    levels: Levels,
    region: str,
    supplier: str | None,
    fee: Decimal | None,
) -> Audit:
    """With no database, the file is compared with itself alone."""

    @cache
    def figures(day: date) -> list[Row]:
        if connection is None:
            return []
        acts = federal.regulated_acts(connection, region, day)
        names = {name for act in acts for name in (act["suppliers"] or "").split("; ")}
        titled = [
            n for n in names if n and letters(n.partition("«")[2] or n) in letters(levels.title)
        ]
        try:
            return federal.regulated_figures(
                connection, acts, day, supplier or next(iter(titled), None)
            )
        except UsageError:
            grid = [act for act in acts if act["act_kind"] == "transmission"]
            return federal.regulated_figures(connection, grid, day, None)

    result = Audit()
    witnesses = [
        Witness(key, printed)
        for key, printed in levels.rates.items()
        if key.contract is not Contract.SUPPLY_FEDERAL_GRID
    ]
    for own in _grouped(witnesses, lambda witness: witness.key.month):
        month = _MonthAudit(own[0].key.month, own, levels, fee, result)
        month.take_off_acts(figures)
        month.compare()
    result.not_compared = list(dict.fromkeys(result.not_compared))
    return result


def _grouped(
    witnesses: Iterable[Witness], by: Callable[[Witness], Hashable]
) -> list[list[Witness]]:
    groups: dict[Hashable, list[Witness]] = {}
    for witness in witnesses:
        groups.setdefault(by(witness), []).append(witness)
    return list(groups.values())


def _figure(figures: list[Row], term: Regulated) -> Row | None:
    component, whose = term
    own = (f for f in figures if f["component"] == component and not f["held"])
    found = next((f for f in own if (f["voltage"] or f["power_group"]) in (None, whose)), None)
    return found if found and found["status"] != "blank" else None


def _text(terms: dict[Regulated, int]) -> Message:
    words = [w for term, sign in terms.items() for w in ("+" if sign > 0 else "-", *term) if w]
    return listed(words[1:] if words[0] == "+" else words, " ")


@dataclass
class _MonthAudit:
    month: date
    witnesses: list[Witness]
    levels: Levels
    fee: Decimal | None
    result: Audit
    # Each term that the acts give, with its figure for each day.
    in_acts: dict[Regulated, dict[date, Row]] = field(default_factory=dict)

    def take_off_acts(self, figures: Callable[[date], list[Row]]) -> None:
        days = days_of(self.month)
        for term in dict.fromkeys(term for each in self.witnesses for term in each.terms):
            found = {day: figure for day in days if (figure := _figure(figures(day), term))}
            if len(found) < len(days):
                lack = Message("{term}: no published act has it for all of {month:%Y-%m}")
                self.result.not_compared.append(Message(lack, term=term[0], month=self.month))
                continue
            self.in_acts[term] = found
            for witness in (each for each in self.witnesses if term in each.terms):
                for slot in witness.rest:
                    witness.rest[slot] -= Decimal(found[slot.day or self.month]["value_exact"] or 0)

    def compare(self) -> None:
        energy = [each for each in self.witnesses if each.key.rate == Rate.ENERGY]
        markups = self._markups_with_fee()
        by_grid = _grouped(energy, lambda w: (w.quantity, w.key.power_group))
        by_markup = _grouped(energy, lambda w: (w.quantity, w.key.contract, w.key.voltage))
        votes = (
            TermVote(lambda witness: witness.grid, by_grid, markups),
            TermVote(lambda witness: witness.markup, by_markup, markups),
        )
        found = [tie for vote in votes for tie in vote.settle(self.in_acts)]
        for alike in _grouped(self.witnesses, lambda witness: witness.quantity):
            bounds = self._bounds(alike)
            found += odd_figures(alike, bounds, markups if alike[0] in energy else ())
            self._count(alike, is_bounded=bool(bounds))
        self._doubt_acts(found)
        self.result.differences += map(self._difference, found)
        if not self._averages:
            lack = Message("the markup itself: the file has no wholesale price")
            self.result.not_compared.append(lack)

    def _doubt_acts(self, found: list[Disagreement]) -> None:
        """Where all the rates with a term are off alike, the act may be what was misread."""
        for term in self.in_acts:
            own = [each for each in found if term in each.one.terms]
            having = [witness for witness in self.witnesses if term in witness.terms]
            are_all_off = sum(len(each.slots) for each in own) == sum(len(w.rest) for w in having)
            if are_all_off and len({each.excess for each in own}) == 1:
                for each in own:
                    each.verdict = Message("every rate with this term disagrees with the act")

    @property
    def _averages(self) -> list[Decimal]:
        """Category 1's printed wholesale price, or each of them if its copies are in a tie."""
        return multimode(w.printed[Slot()] for w in self.witnesses if w.key.rate == AVERAGE)

    def _markups_with_fee(self) -> set[Decimal]:
        """What category 1's purchase prices add to its wholesale price."""
        first = (w for w in self.witnesses if w.key.category == 1 and w.markup and not w.grid)
        added = (w.printed[Slot()] - average for w in first for average in self._averages)
        return {amount for amount in added if amount > 0}

    def _are_in_acts(self, terms: Iterable[Regulated]) -> bool:
        return bool(needed := set(terms)) and needed <= self.in_acts.keys()

    def _bounds(self, alike: list[Witness]) -> tuple[Decimal, Decimal] | None:
        """The acts leave nothing of maintenance, and of category 1 its wholesale price and fee."""
        key = alike[0].key
        if not any(self._are_in_acts(witness.terms) for witness in alike):
            return None
        if key.rate == Rate.MAINTENANCE:
            return Decimal(0), Decimal(0)
        if key.category != 1 or not self._averages:
            return None
        if self.fee is None:
            lack = Message("the markup to the kopeck: give the month's --fee")
            self.result.not_compared.append(lack)
        least, most = _FEE if self.fee is None else (self.fee, self.fee)
        return min(self._averages) + least, max(self._averages) + most

    def _count(self, alike: list[Witness], *, is_bounded: bool) -> None:
        copies = Counter(slot for witness in alike for slot in witness.printed)
        for witness in alike:
            shared = sum(copies[slot] > 1 for slot in witness.printed)
            if is_bounded and self._are_in_acts(witness.terms):
                self.result.compared_with_acts += len(witness.printed)
            elif any(self._are_in_acts(witness.terms_less(other)) for other in alike):
                self.result.compared_with_acts += shared
            else:
                self.result.compared_with_itself += shared
            if len(witness.printed) < len(copies):
                lack = Message("some hours of {rate}: one of two tables lacks them")
                self.result.not_compared.append(Message(lack, rate=witness.name))

    def _difference(self, found: Disagreement) -> Difference:
        """Shown as one rate less another, and supply less purchase whichever of them is odd."""
        one, other, excess, slot = found.one, found.other, found.excess, found.slots[0]
        if other and other.grid and not one.grid:
            one, other, excess = other, one, -excess
        terms = one.terms_less(other)
        day = slot.day or self.month
        sources = [self.in_acts[t][day]["source"] for t in terms if self._are_in_acts(terms)]
        rates = [witness.name for witness in (one, other) if witness]
        amount = one.printed[slot] - (other.printed[slot] if other else 0)
        if one.markup and not other:
            terms[Component.INFRASTRUCTURE_FEE, None] = 1
            rates.append(listed([Named(AVERAGE)]))
            amount -= min(self._averages)
        suspects = [found.one] if found.is_decided else filter(None, (one, other))
        return Difference(
            month=f"{self.month:%Y-%m}",
            term=_text(terms) if terms else listed([Named(one.key.rate)]),
            rates=listed(rates, " − "),
            expected=amount - excess,
            found=amount,
            difference=excess,
            count=len(found.slots),
            first=slot_name(slot) or None,
            place=listed((self.levels.places[witness.key] for witness in suspects), "; "),
            against=listed(dict.fromkeys(sources), "; ") or None,
            blamed=found.one.name if found.is_decided else None,
            verdict=found.verdict,
        )
