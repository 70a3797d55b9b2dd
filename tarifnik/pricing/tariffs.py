"""A month's rates, hour by hour: from a supplier's price levels, or from the acts and the terms."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from sqlite3 import Connection

from ingest.inputs.market.levels import AVERAGE, Key, Levels
from ingest.inputs.market.names import zone_named
from ingest.inputs.market.terms import Given, Slot
from ingest.inputs.times import days_of
from schema.codes import KILOWATTS, Contract, Rate
from schema.errors import TarifnikError, UsageError
from schema.messages import Message, Named, listed
from schema.periods import DAY
from tarifnik.answers.filters import Filters
from tarifnik.pricing import federal
from tarifnik.pricing.price import Basis, basis_on
from tarifnik.pricing.rates import (
    Consumer,
    RatePrice,
    TermPrice,
    evaluate,
    stated_terms,
    term_for,
    terms_of,
    value_at,
)

# A rate in one part of the month. It raises `LackError` for what it is not given.
Tariff = Callable[[Slot], Decimal]


class LackError(Exception):
    """An input that one category needs, and others may not."""

    def __init__(self, *needs: Message) -> None:
        self.needs = needs


@dataclass(frozen=True)
class Tariffs:
    rates: dict[str, Tariff]
    sources: tuple[str, ...]
    notes: tuple[str, ...] = ()


def slot_name(slot: Slot) -> Message:
    hour = None if slot.hour is None else f"{slot.hour}:00"
    return listed([Named(slot.zone)] if slot.zone else filter(None, (slot.day, hour)), " ")


def for_consumer(levels: Levels, contract: Contract, consumer: Consumer) -> list[Key]:
    """The file's rates for this month, contract and power. It is refused if it has none."""
    assert consumer.kilowatts
    keys = [key for key in levels.rates if key.month == consumer.day]
    if not keys:
        months = listed(
            Message("{month:%Y-%m}", month=m) for m in sorted({key.month for key in levels.rates})
        )
        raise TarifnikError(
            Message(
                "its prices are for {months}, and not for {month:%Y-%m}",
                months=months,
                month=consumer.day,
            )
        )
    if not (keys := [key for key in keys if key.contract is contract]):
        raise TarifnikError(
            Message("it has no prices for the contract {contract}", contract=contract)
        )
    power = consumer.kilowatts[0]
    spans = {key: KILOWATTS[key.power_group] if key.power_group else (0, None) for key in keys}
    fitting = [key for key, (least, most) in spans.items() if least <= power < (most or power + 1)]
    if not fitting:
        groups = listed(sorted({Named(key.power_group) for key in keys}))
        raise TarifnikError(
            Message(
                "its prices are for {groups}, and not for {power} kW", groups=groups, power=power
            )
        )
    return fitting


def from_levels(
    levels: Levels,
    keys: list[Key],
    name: str,
    contract: Contract,
    consumer: Consumer,
    in_price_zone: bool,
) -> Tariffs:
    """In the price zones, categories 5 and 6 have a second imbalance rate."""
    own = {
        key.rate: levels.rates[key]
        for key in sorted(keys, key=lambda key: key.voltage is not None)
        if key.category == consumer.category and key.voltage in (None, consumer.voltage)
    }
    if not own.keys() - {AVERAGE}:
        raise LackError(Message("price levels for category {category}", category=consumer.category))

    def tariff(rate: str) -> Tariff:
        def at(slot: Slot) -> Decimal:
            if (amount := value_at(own.get(rate, {}), slot)) is None:
                raise LackError(
                    Message(
                        "the {rate} rate for {when} in the price levels",
                        rate=rate,
                        when=slot_name(slot),
                    )
                )
            return amount

        return at

    names = federal.formulas(contract, consumer.category, demand_response=False)
    wanted = (r for r in names if in_price_zone or r is not Rate.IMBALANCE_PLANNED or r in own)
    return Tariffs({rate: tariff(rate) for rate in wanted}, (name,))


def for_billing(given: Given) -> Given:
    """With one name for each zone of the day, and hours that run to 24 counted from 0."""

    def slots(values: dict[Slot, Decimal]) -> Iterator[tuple[Slot, Decimal]]:
        hours = {slot.hour for slot in values}
        if {0, 24} <= hours:
            raise TarifnikError(Message("the terms have both an hour 0 and an hour 24"))
        for slot, amount in values.items():
            hour = slot.hour and slot.hour - (24 in hours)
            yield Slot(slot.zone and (zone_named(slot.zone) or slot.zone), hour, slot.day), amount

    return {term: dict(slots(values)) for term, values in given.items()}


def from_acts(
    connection: Connection, filters: Filters, consumer: Consumer, given: Given
) -> Tariffs:
    by_day: dict[date, Basis] = {}
    changes = _days_of_change(connection, str(filters.region))
    named: Given = {term: {} for term in given}
    for day in days_of(consumer.day):
        if day == consumer.day or str(day) in changes:
            try:
                basis = basis_on(
                    connection, replace(filters, on=day), replace(consumer, day=day), named, None
                )
            except UsageError:
                raise
            except TarifnikError as error:
                raise LackError(error.message) from None
        by_day[day] = basis
    bases = list({id(each): each for each in by_day.values()}.values())
    rates = [rate for each in bases for rate in each.rates]
    if needs := [need for rate in rates for term in rate.terms if (need := _need(term))]:
        raise LackError(*needs)
    tariffs = {
        rate.rate: _tariff({day: each.rates[index] for day, each in by_day.items()}, given)
        for index, rate in enumerate(bases[0].rates)
    }
    notes = [note for each in bases for note in each.notes]
    notes += [note for rate in rates for note in rate.notes]
    sources = tuple(source for each in bases for source in each.sources)
    return Tariffs(tariffs, sources, tuple(notes))


def _need(term: TermPrice) -> Message | None:
    name = Named(term.component)
    return {
        "needed": Message("{term}", term=name),
        "held": Message("{term} is held", term=name),
        "missing": Message("{term} is missing", term=name),
    }.get(term.status)


def _days_of_change(connection: Connection, region: str) -> set[str]:
    sql = "select distinct valid_from, valid_to from figures_in_force where region = ?"
    rows = connection.execute(sql, [region]).fetchall()
    ends = {str(date.fromisoformat(end) + DAY) for _, end in rows if end and end < "9999"}
    return ends | {start for start, _ in rows}


def _tariff(by_day: dict[date, RatePrice], given: Given) -> Tariff:
    recipes = {
        day: (terms_of(rate), given | stated_terms(rate.terms)) for day, rate in by_day.items()
    }

    def at(slot: Slot) -> Decimal:
        assert slot.day
        terms, values = recipes[slot.day]
        try:
            return evaluate(terms, values, slot)
        except KeyError as absent:
            raise LackError(term_for(absent.args[0], slot_name(slot))) from None

    return at
