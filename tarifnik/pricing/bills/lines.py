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


def rounded(amount: Fraction, places: int = 2) -> Decimal:
    """Half up, and so away from zero."""
    whole = int(abs(amount) * 10**places + Fraction(1, 2))
    return Decimal(whole if amount >= 0 else -whole).scaleb(-places)


@dataclass
class Month:
    """All that a consumer brings, and the rules that billing it has used."""

    first: date
    load: Load
    plan: Load | None
    peaks: dict[date, int] | None
    planned_hours: list[int]
    # Each hour's zone of the day, by a clock that is this far ahead of Moscow's.
    zones: list[str] | None
    zones_ahead: timedelta
    rules: set[Rule] = field(default_factory=set)

    def lines(self, category: int, tariffs: Tariffs) -> list[BillLine]:
        """Raises `LackError` with all that any line needs."""
        lines: list[BillLine] = []
        needs: list[Message] = []
        for rate, tariff in tariffs.rates.items():
            try:
                lines += self._lines(category, rate, tariff)
            except LackError as lack:
                needs += lack.needs
        if needs:
            raise LackError(*needs)
        return lines

    def _lines(self, category: int, rate: str, tariff: Tariff) -> Iterator[BillLine]:
        if rate == Rate.CAPACITY:
            yield self._monthly(rate, usage.capacity(self.load, self.peaks), tariff)
        elif rate == Rate.MAINTENANCE:
            power = usage.network_capacity(self.load, self.peaks, self.planned_hours)
            yield self._monthly(rate, power, tariff)
        elif category < 3:
            yield from self._by_zone(category, tariff)
        else:
            line = _line(
                rate, None, self._volumes(rate), lambda h: tariff(Slot(None, h.hour, h.date()))
            )
            self.rules |= {Rule.NEGATIVE_IMBALANCE} if line.amount < 0 else set()
            self.rules |= {Rule.MOSCOW_PRICES} if self.load.ahead else set()
            yield line

    def _volumes(self, rate: str) -> dict[datetime, Decimal]:
        hours = usage.hours_of(self.first)
        actual = self.load.at(hours)
        if rate == Rate.ENERGY:
            return dict(zip(hours, actual, strict=True))
        if self.plan is None:
            raise LackError(verbatim("--plan"))
        volume: Callable[[Decimal, Decimal], Decimal] = {
            Rate.OVER: lambda used, planned: max(used - planned, Decimal(0)),
            Rate.UNDER: lambda used, planned: max(planned - used, Decimal(0)),
            Rate.IMBALANCE_PLANNED: lambda used, planned: planned,
            Rate.IMBALANCE: lambda used, planned: abs(used - planned),
        }[Rate(rate)]
        return dict(zip(hours, map(volume, actual, self.plan.at(hours)), strict=True))

    def _by_zone(self, category: int, tariff: Tariff) -> Iterator[BillLine]:
        """Category 1 has one zone. Neither needs a price for the hour, so any clock will do."""
        if category == 2 and not self.zones:
            raise LackError(verbatim("--night"))
        days = days_of(self.first)

        def zone_at(hour: datetime) -> str | None:
            return (
                self.zones[(hour + self.zones_ahead).hour] if self.zones and category == 2 else None
            )

        def price(hour: datetime) -> Decimal:
            return tariff(Slot(zone_at(hour), None, max(days[0], min(hour.date(), days[-1]))))

        for zone in dict.fromkeys(map(zone_at, self.load.hours)):
            volumes = {
                hour: used for hour, used in self.load.hours.items() if zone_at(hour) == zone
            }
            yield _line(Rate.ENERGY, zone, volumes, price)

    def _monthly(self, rate: str, kilowatts: Fraction, tariff: Tariff) -> BillLine:
        prices = [tariff(Slot(day=day)) for day in days_of(self.first)]
        self.rules |= {Rule.PART_OF_MONTH} if len(set(prices)) > 1 else set()
        price = Fraction(sum(prices)) / len(prices)
        amount = rounded(kilowatts * price / 1000)
        return BillLine(str(rate), None, rounded(kilowatts, 3), "kW", rounded(price), amount)


def _line(
    rate: str,
    zone: str | None,
    volumes: dict[datetime, Decimal],
    price: Callable[[datetime], Decimal],
) -> BillLine:
    quantity = sum(volumes.values(), Decimal(0))
    cost = sum((Fraction(used * price(hour)) for hour, used in volumes.items()), Fraction(0))
    mean = rounded(cost / Fraction(quantity)) if quantity else None
    return BillLine(str(rate), zone, plain(quantity), "kWh", mean, rounded(cost / 1000))


def plain(amount: Decimal) -> Decimal:
    """Without the zeros that a meter's four decimals leave, and never with an exponent."""
    return Decimal(format(amount.normalize(), "f"))
