"""A supplier's price levels against the acts, term by term, and against themselves.

Two of its rates share their market terms, so their difference is made of regulated terms alone.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from functools import cache
from sqlite3 import Connection

from ingest.inputs.market.levels import AVERAGE, Key, Levels
from ingest.inputs.market.terms import Slot
from parsers.words.text import letters
from schema.codes import Contract, Rate
from schema.components import Component
from schema.errors import UsageError
from schema.families import CATEGORIES
from schema.messages import Message, Named, listed
from tarifnik.answers.rows import Row
from tarifnik.pricing import federal
from tarifnik.pricing.tariffs import slot_name

# The fee for the market's services, in RUB/MWh, has never been outside this.
_FEE = (Decimal(0), Decimal(20))
_Term = tuple[Component, str | None]
# The regulated terms of a difference, each with its sign.
_Terms = dict[_Term, int]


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
    connection: Connection, levels: Levels, region: str, supplier: str | None, fee: Decimal | None
) -> Audit:
    @cache
    def figures(day: date) -> list[Row]:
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

    auditor = _Auditor(levels, figures)
    for one, other in _pairs(levels):
        auditor.compare(one, other)
    for key in levels.rates:
        if key.rate == Rate.MAINTENANCE and key.contract is Contract.SUPPLY:
            auditor.compare(key, None)
        elif key.rate == AVERAGE:
            auditor.compare_markup(key, fee)
    if not any(key.rate == AVERAGE for key in levels.rates):
        auditor.result.not_compared.append(
            Message("the markup itself: the file has no wholesale price")
        )
    auditor.result.not_compared = list(dict.fromkeys(auditor.result.not_compared))
    return auditor.result


def _pairs(levels: Levels) -> Iterator[tuple[Key, Key]]:
    """Rates that share a market term and differ in one thing, each paired with the first such."""
    keys = [k for k in levels.rates if k.contract is not Contract.SUPPLY_FEDERAL_GRID]
    for axis in ("contract", "voltage", "category", "power_group"):
        alike: dict[object, list[Key]] = {}
        for key in (k for k in keys if k.rate not in (Rate.MAINTENANCE, AVERAGE)):
            market = CATEGORIES[key.category][0] if key.rate == Rate.ENERGY else None
            rest = [value for name, value in key._asdict().items() if name != axis]
            alike.setdefault((market, *rest), []).append(key)
        for first, *others in alike.values():
            yield from (
                (first, other) for other in others if not _says_nothing_new(levels, first, axis)
            )


def _says_nothing_new(levels: Levels, key: Key, axis: str) -> bool:
    """A supply rate is compared with its purchase rate, if it has one, and then with no other."""
    twin = key._replace(contract=Contract.PURCHASE)
    return axis != "contract" and key.contract is Contract.SUPPLY and twin in levels.rates


def _regulated(key: Key) -> _Terms:
    if key.rate == Rate.MAINTENANCE:
        return {(Component.GRID_MAINTENANCE, key.voltage): 1}
    if key.rate != Rate.ENERGY:
        return {}
    terms: _Terms = {(Component.GUARANTEEING_MARKUP, key.power_group): 1}
    if key.contract is Contract.SUPPLY:
        terms = {(CATEGORIES[key.category][1], key.voltage): 1, **terms}
    return terms


def _less(one: _Terms, other: _Terms) -> _Terms:
    signs = {term: one.get(term, 0) - other.get(term, 0) for term in one | other}
    return {term: sign for term, sign in signs.items() if sign}


def _named(key: Key) -> Message:
    category = Message("category {category}", category=key.category)
    parts = (category, Named(key.rate), key.contract, key.power_group, key.voltage)
    return listed(filter(None, parts), " ")


def _text(terms: _Terms) -> Message:
    words = [w for term, sign in terms.items() for w in ("+" if sign > 0 else "-", *term) if w]
    return listed(words[1:] if words[0] == "+" else words, " ")


@dataclass
class _Auditor:
    levels: Levels
    figures: Callable[[date], list[Row]]
    result: Audit = field(default_factory=Audit)
    # With no act, what the file itself first gave for each difference.
    implied: dict[object, Decimal] = field(default_factory=dict)

    def _in_acts(self, terms: _Terms, day: date) -> tuple[Decimal, Message] | None:
        total, sources = Decimal(0), []
        for (component, whose), sign in terms.items():
            own = (f for f in self.figures(day) if f["component"] == component and not f["held"])
            figure = next(
                (f for f in own if (f["voltage"] or f["power_group"]) in (None, whose)), None
            )
            if figure is None or figure["status"] == "blank":
                self.result.not_compared.append(
                    Message(
                        "{term}: no published act has it for {month:%Y-%m}",
                        term=component,
                        month=day,
                    )
                )
                return None
            total += sign * Decimal(figure["value_exact"] or 0)
            sources.append(figure["source"])
        return total, listed(dict.fromkeys(sources), "; ")

    def compare(self, one: Key, other: Key | None) -> None:
        terms = _less(_regulated(one), _regulated(other) if other else {})
        ours, theirs = self.levels.rates[one], self.levels.rates[other] if other else None
        in_acts = cache(lambda day: self._in_acts(terms, day) if terms else (Decimal(0), None))
        found: dict[object, Difference] = {}
        if theirs is not None and ours.keys() != theirs.keys():
            self.result.not_compared.append(
                Message("some hours of {rate}: one of two tables lacks them", rate=_named(one))
            )
        for slot in (slot for slot in ours if theirs is None or slot in theirs):
            amount = ours[slot] - (theirs[slot] if theirs else 0)
            fallback = self.implied.setdefault((one.month, *terms.items()), amount), None
            expected, source = in_acts(slot.day or one.month) or fallback
            self.result.compared_with_acts += bool(source)
            self.result.compared_with_itself += not source
            if amount != expected:
                term = _text(terms) if terms else listed([Named(one.rate)])
                rates = listed((_named(key) for key in (one, other) if key), " − ")
                new = self._difference(one, term, rates, (expected, amount), slot, source)
                found.setdefault((expected, amount), new).count += 1
        self.result.differences += found.values()

    def compare_markup(self, average: Key, fee: Decimal | None) -> None:
        """Category 1 is the printed wholesale price, the grid term, the markup and the fee."""
        same = (k for k in self.levels.rates if k[:4] == average[:4] and k.rate == Rate.ENERGY)
        key = next(same, None)
        if not key or not (in_acts := self._in_acts(_regulated(key), key.month)):
            return
        found = self.levels.rates[key][Slot()] - self.levels.rates[average][Slot()]
        least, most = _FEE if fee is None else (fee, fee)
        self.result.compared_with_acts += 1
        if fee is None:
            self.result.not_compared.append(
                Message("the markup to the kopeck: give the month's --fee")
            )
        if not least <= found - in_acts[0] <= most:
            term = _text(_regulated(key) | {(Component.INFRASTRUCTURE_FEE, None): 1})
            rates = listed([_named(key), Named(AVERAGE)], " − ")
            amounts = in_acts[0] + least, found
            new = self._difference(key, term, rates, amounts, Slot(), in_acts[1])
            new.count = 1
            self.result.differences.append(new)

    def _difference(
        self,
        key: Key,
        term: Message,
        rates: Message,
        amounts: tuple[Decimal, Decimal],
        slot: Slot,
        source: Message | None,
    ) -> Difference:
        expected, found = amounts
        month, place = f"{key.month:%Y-%m}", self.levels.places[key]
        first = slot_name(slot) or None
        return Difference(
            month, term, rates, expected, found, found - expected, 0, first, place, source
        )
