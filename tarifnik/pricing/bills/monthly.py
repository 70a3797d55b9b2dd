"""One month's bill: each category that may be chosen, and what should be said beside it."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from sqlite3 import Connection

from ingest.inputs import spellings
from ingest.inputs.files import faults_at
from ingest.inputs.market.terms import TermsFile
from schema import zones
from schema.codes import Contract
from schema.messages import Message, counted, first_few
from tarifnik.answers.filters import Filters
from tarifnik.pricing import tariffs
from tarifnik.pricing.bills import usage
from tarifnik.pricing.bills.answer import (
    Bill,
    BilledConsumer,
    CategoryBill,
    MeterTotal,
    WhatWasRead,
)
from tarifnik.pricing.bills.comparison import compared
from tarifnik.pricing.bills.inputs import BillFiles
from tarifnik.pricing.bills.lines import Month, plain, rounded
from tarifnik.pricing.bills.request import BillRequest
from tarifnik.pricing.choices import open_to
from tarifnik.pricing.given import with_typed
from tarifnik.pricing.price import vat_on
from tarifnik.pricing.rates import Consumer
from tarifnik.pricing.rules import Rule
from tarifnik.pricing.tariffs import LackError, Tariffs

# A load whose highest hour is outside these shares of the maximum power has the wrong unit
# or ratio.
_USUAL_SHARES = (Decimal("0.03"), Decimal("1.5"))
_TariffsOf = Callable[[Consumer], Tariffs]


@dataclass(frozen=True)
class Biller:
    asked: BillRequest
    region: str
    who: BilledConsumer
    files: BillFiles
    # None where the rates come from price levels.
    database: Connection | None

    def bill(self, month: Month) -> Bill:
        first, who = month.first, self.who
        voltage, power = spellings.voltage(who.voltage), who.power_kw
        consumer = Consumer(first, 1, voltage, (power, power), self.asked.consumer_group)
        terms = with_typed(self.files.terms.get(first) or TermsFile(), self.asked.terms)
        tariffs_of = (
            self._from_acts(self.database, terms) if self.database else self._from_levels(consumer)
        )
        vat = vat_on(first) if self.asked.vat else None
        categories: list[CategoryBill] = []
        used: list[Tariffs] = []
        for number in open_to(power, self._contract, self._in_price_zone(first), who.connection):
            try:
                found = tariffs_of(replace(consumer, category=number))
                categories.append(_category(number, month, found, vat))
                used.append(found)
            except LackError as lack:
                categories.append(CategoryBill(number, (), None, tuple(dict.fromkeys(lack.needs))))
        notes = [
            *_doubts(month, power),
            *terms.notes,
            *(note for each in used for note in each.notes),
            *self._rules(month, categories),
        ]
        bill = Bill(
            month=f"{first:%Y-%m}",
            region=self.region,
            energy_kwh=plain(sum(month.load.hours.values(), Decimal(0))),
            capacity_kw=_if_known(lambda: usage.capacity(month.load, month.peaks)),
            network_capacity_kw=_if_known(
                lambda: usage.network_capacity(month.load, month.peaks, month.planned_hours)
            ),
            cheapest=None,
            saving=None,
            categories=tuple(categories),
            sources=tuple(dict.fromkeys(source for each in used for source in each.sources)),
            notes=tuple(dict.fromkeys(notes)),
            consumer=who,
            read=_what_was_read(month.load),
            vat_percent=vat,
        )
        return compared(bill)

    @property
    def _contract(self) -> Contract:
        return Contract(self.who.contract)

    def _in_price_zone(self, day: date) -> bool:
        return zones.zone_of(self.region, day) is not zones.Zone.NON_PRICE

    def _from_acts(self, database: Connection, terms: TermsFile) -> _TariffsOf:
        given = tariffs.for_billing(terms.given)
        filters = Filters(self.region, self.asked.supplier, contract=self._contract)
        return lambda each: tariffs.from_acts(database, filters, each, given)

    def _from_levels(self, consumer: Consumer) -> _TariffsOf:
        if consumer.day not in self.files.levels.content:
            return _no_levels
        levels = self.files.levels.content[consumer.day]
        paths = self.files.levels.files[consumer.day]
        with faults_at(", ".join(map(str, paths))):
            keys = tariffs.for_consumer(levels, self._contract, consumer)
        name, in_price_zone = ", ".join(p.name for p in paths), self._in_price_zone(consumer.day)
        return lambda each: tariffs.from_levels(
            levels, keys, name, self._contract, each, in_price_zone
        )

    def _rules(self, month: Month, categories: Sequence[CategoryBill]) -> Iterator[Message]:
        """The clock of the zones of the day, and the unverified rules that the totals rest on."""
        billed = {each.category for each in categories if each.total is not None}
        if 2 in billed and zones.hours_ahead(self.region, month.first):
            yield _clock_of_zones(month, is_chosen=bool(self.asked.zones_time))
        rules = set(month.rules)
        if billed:
            rules |= {Rule.ROUNDING, Rule.VAT} if self.asked.vat else {Rule.ROUNDING}
        yield from (rule.note for rule in Rule if rule in rules)


def _no_levels(consumer: Consumer) -> Tariffs:
    raise LackError(Message("the supplier's price levels"))


def _category(number: int, month: Month, rates: Tariffs, percent: Decimal | None) -> CategoryBill:
    lines = tuple(month.lines(number, rates))
    total = sum((line.amount for line in lines), Decimal(0))
    if percent is None:
        return CategoryBill(number, lines, total)
    vat = rounded(Fraction(total * percent) / 100)
    return CategoryBill(number, lines, total, vat=vat, total_with_vat=total + vat)


def _clock_of_zones(month: Month, *, is_chosen: bool) -> Message:
    taken = (
        Message("the zones of the day were taken in local time")
        if month.zones_ahead
        else Message("the zones of the day were taken in Moscow time")
    )
    if is_chosen:
        return taken
    return Message(
        "{taken}, which the load keeps; the federal order prints them in Moscow time, and"
        " households have local ones, so say which yours are with --zones-time",
        taken=taken,
    )


def _what_was_read(load: usage.Load) -> WhatWasRead:
    highest = max(load.hours, key=load.hours.__getitem__)
    return WhatWasRead(
        files=(),
        meters=tuple(MeterTotal(name, plain(energy)) for name, energy in load.meters),
        hours=len(load.hours),
        load_time="local" if load.ahead else "moscow",
        highest_kw=plain(load.hours[highest]),
        highest_at=f"{highest + load.ahead:%Y-%m-%d %H:%M}",
    )


def _doubts(month: Month, power: Decimal) -> Iterator[Message]:
    highest, (least, most) = max(month.load.hours.values()), _USUAL_SHARES
    if not least * power <= highest <= most * power:
        yield Message(
            "the load's highest hour is {highest} kW against {power} kW;"
            " check its unit and --ratio",
            highest=plain(highest),
            power=power,
        )
    if idle := _idle_days(month.load):
        yield Message(
            "the load is zero all day on {days}; check that these are no gaps in the metering",
            days=first_few(idle),
        )
    if (meters := len(month.load.meters)) > 1:
        yield counted("{count} meter is summed", "{count} meters are summed", meters)


def _idle_days(load: usage.Load) -> list[date]:
    """Some systems export a day that they did not receive as zeros."""
    zeros = Counter((hour + load.ahead).date() for hour, used in load.hours.items() if not used)
    return [day for day, hours in zeros.items() if hours == 24]


def _if_known(kilowatts: Callable[[], Fraction]) -> Decimal | None:
    with suppress(LackError):
        return rounded(kilowatts(), 3)
    return None
