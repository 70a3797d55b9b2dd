"""One category's bill, line by line. Nothing is rounded until a line is whole."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

from ingest.inputs.market.terms import Slot
from ingest.inputs.times import days_of
from schema.codes import Rate
from schema.messages import Message, verbatim
from tarifnik.pricing.bills import usage
from tarifnik.pricing.bills.answer import BillLine
from tarifnik.pricing.bills.usage import Load
from tarifnik.pricing.rules import Rule
from tarifnik.pricing.tariffs import LackError, Tariff, Tariffs

_MOST_METERED_PLACES = 8
# What each rate of categories 5 and 6 is paid on, from an hour's load and its plan.
PLANNED_VOLUMES: dict[str, Callable[[Decimal, Decimal], Decimal]] = {
    Rate.OVER: lambda used, planned: max(used - planned, Decimal(0)),
    Rate.UNDER: lambda used, planned: max(planned - used, Decimal(0)),
    Rate.IMBALANCE_PLANNED: lambda used, planned: planned,
    Rate.IMBALANCE: lambda used, planned: abs(used - planned),
}


def rounded(amount: Fraction, places: int = 2) -> Decimal:
    """Half up, and so away from zero."""
    whole = int(abs(amount) * 10**places + Fraction(1, 2))
    return Decimal(whole if amount >= 0 else -whole).scaleb(-places)


@dataclass(frozen=True)
class WorkedLine:
    """A line, with its figures as they were before rounding."""

    line: BillLine
    quantity: Fraction
    price: Fraction | None
    amount: Fraction
    # By the hour's start in Moscow time. A rate for capacity has each day's, at its midnight.
    prices: dict[datetime, Decimal]


@dataclass
class Month:
    """All that a consumer brings, and the rules and prices that billing it has used."""

    first: date
    load: Load
    plan: Load | None
    peaks: dict[date, int] | None
    planned_hours: list[int]
    # Each hour's zone of the day, by a clock that is this far ahead of Moscow's.
    zones: list[str] | None
    zones_ahead: timedelta
    rules: set[Rule] = field(default_factory=set)
    # Of each category that has a total.
    worked: dict[int, list[WorkedLine]] = field(default_factory=dict)

    def lines(self, category: int, tariffs: Tariffs) -> list[BillLine]:
        """Raises `LackError` with all that any line needs."""
        lines: list[WorkedLine] = []
        needs: list[Message] = []
        for rate, tariff in tariffs.rates.items():
            try:
                lines += self._lines(category, rate, tariff)
            except LackError as lack:
                needs += lack.needs
        if needs:
            raise LackError(*needs)
        self.worked[category] = lines
        return [each.line for each in lines]

    def zone_at(self, hour: datetime) -> str | None:
        return self.zones[(hour + self.zones_ahead).hour] if self.zones else None

    def _lines(self, category: int, rate: str, tariff: Tariff) -> Iterator[WorkedLine]:
        if rate == Rate.CAPACITY:
            yield self._monthly(rate, usage.capacity(self.load, self.peaks), tariff)
        elif rate == Rate.MAINTENANCE:
            power = usage.network_capacity(self.load, self.peaks, self.planned_hours)
            yield self._monthly(rate, power, tariff)
        elif category < 3:
            yield from self._by_zone(category, tariff)
        else:
            worked = _line(
                rate, None, self._volumes(rate), lambda h: tariff(Slot(None, h.hour, h.date()))
            )
            self.rules |= {Rule.NEGATIVE_IMBALANCE} if worked.line.amount < 0 else set()
            self.rules |= {Rule.MOSCOW_PRICES} if self.load.ahead else set()
            yield worked

    def _volumes(self, rate: str) -> dict[datetime, Decimal]:
        hours = usage.hours_of(self.first)
        actual = self.load.at(hours)
        if rate == Rate.ENERGY:
            return dict(zip(hours, actual, strict=True))
        if self.plan is None:
            raise LackError(verbatim("--plan"))
        volume = PLANNED_VOLUMES[rate]
        return dict(zip(hours, map(volume, actual, self.plan.at(hours)), strict=True))

    def _by_zone(self, category: int, tariff: Tariff) -> Iterator[WorkedLine]:
        """Category 1 has one zone. Neither needs a price for the hour, so any clock will do."""
        if category == 2 and not self.zones:
            raise LackError(verbatim("--night"))
        days = days_of(self.first)

        def zone_at(hour: datetime) -> str | None:
            return self.zone_at(hour) if category == 2 else None

        def price(hour: datetime) -> Decimal:
            return tariff(Slot(zone_at(hour), None, max(days[0], min(hour.date(), days[-1]))))

        for zone in dict.fromkeys(map(zone_at, self.load.hours)):
            volumes = {
                hour: used for hour, used in self.load.hours.items() if zone_at(hour) == zone
            }
            yield _line(Rate.ENERGY, zone, volumes, price)

    def _monthly(self, rate: str, kilowatts: Fraction, tariff: Tariff) -> WorkedLine:
        prices = {usage.at(day, 0): tariff(Slot(day=day)) for day in days_of(self.first)}
        self.rules |= {Rule.PART_OF_MONTH} if len(set(prices.values())) > 1 else set()
        price = Fraction(sum(prices.values())) / len(prices)
        cost = kilowatts * price / 1000
        line = BillLine(str(rate), None, rounded(kilowatts, 3), "kW", rounded(price), rounded(cost))
        return WorkedLine(line, kilowatts, price, cost, prices)


def _line(
    rate: str,
    zone: str | None,
    volumes: dict[datetime, Decimal],
    price: Callable[[datetime], Decimal],
) -> WorkedLine:
    quantity = sum(volumes.values(), Decimal(0))
    prices = {hour: price(hour) for hour in volumes}
    cost = sum((Fraction(used * prices[hour]) for hour, used in volumes.items()), Fraction(0))
    mean = cost / Fraction(quantity) if quantity else None
    shown = None if mean is None else rounded(mean)
    line = BillLine(str(rate), zone, plain(quantity), "kWh", shown, rounded(cost / 1000))
    return WorkedLine(line, Fraction(quantity), mean, cost / 1000, prices)


def plain(amount: Decimal) -> Decimal:
    """A quantity as it is shown: without a meter's final zeros, and never with an exponent.

    A spreadsheet's means leave 10128.791571428571376 kWh, which is shown to the watt-hour.
    """
    if -int(amount.normalize().as_tuple().exponent) > _MOST_METERED_PLACES:
        amount = rounded(Fraction(amount), 3)
    return Decimal(format(amount.normalize(), "f"))
