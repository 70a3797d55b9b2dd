"""`tarifnik.bill`: what a month's load costs in each price category that may be chosen."""

import logging
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from ingest.inputs import spellings
from ingest.inputs.files import faults_at
from ingest.inputs.market.levels import read_levels
from ingest.inputs.market.peaks import read_peak_hours
from ingest.inputs.times import days_of, read_month
from ingest.store.connection import database_path
from ingest.store.snapshot import reading
from schema import zones
from schema.codes import Contract
from schema.errors import UsageError
from schema.messages import Message, Named, counted
from tarifnik.answers.filters import Filters
from tarifnik.pricing import tariffs, usage
from tarifnik.pricing.choices import open_to
from tarifnik.pricing.given import Number, given_terms
from tarifnik.pricing.lines import BillLine, Month, plain, rounded
from tarifnik.pricing.price import in_english
from tarifnik.pricing.rates import Consumer
from tarifnik.pricing.rules import Rule
from tarifnik.pricing.usage import LackError

_log = logging.getLogger(__name__)
File = str | os.PathLike[str]
# From this power, categories 1 and 2 may not be chosen.
# A load whose highest hour is outside these shares of the maximum power has the wrong unit
# or ratio.
_USUAL_SHARES = (Decimal("0.03"), Decimal("1.5"))


@dataclass(frozen=True)
class CategoryBill:
    category: int
    lines: tuple[BillLine, ...]
    # In roubles without VAT. None until nothing is needed.
    total: Decimal | None
    needs: tuple[str, ...] = ()
    # How much more it costs than the cheapest.
    extra: Decimal | None = None


@dataclass(frozen=True)
class Bill:
    month: str
    region: str
    energy_kwh: Decimal
    capacity_kw: Decimal | None
    network_capacity_kw: Decimal | None
    # Of the categories that have a total; and what it saves against the next.
    cheapest: int | None
    saving: Decimal | None
    categories: tuple[CategoryBill, ...]
    sources: tuple[str, ...]
    notes: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class BillRequest:
    """The arguments of `bill`, as they were given."""

    month: date | str
    region: str
    voltage: str
    power_kw: Number
    load: File | Sequence[File]
    ratio: Number | Sequence[Number] = ()
    plan: File | None = None
    load_time: str | None = None
    peak_hours: File | None = None
    planned_hours: str | None = None
    night: str | None = None
    peak: str | None = None
    levels: File | None = None
    terms: Mapping[str, Number] | None = None
    terms_file: File | None = None
    contract: str | None = None
    supplier: str | None = None
    consumer_group: int | None = None
    db: File | None = None


def bill(
    *,
    month: date | str,
    region: str,
    voltage: str,
    power_kw: Number,
    load: File | Sequence[File],
    ratio: Number | Sequence[Number] = (),
    plan: File | None = None,
    load_time: str | None = None,
    peak_hours: File | None = None,
    planned_hours: str | None = None,
    night: str | None = None,
    peak: str | None = None,
    levels: File | None = None,
    terms: Mapping[str, Number] | None = None,
    terms_file: File | None = None,
    contract: str | None = None,
    supplier: str | None = None,
    consumer_group: int | None = None,
    db: File | None = None,
) -> Bill:
    """Rates come from `levels`, or else from the database with `terms` and `terms_file`.

    A category that lacks an input says what it needs, and the others are still worked out.
    """
    return in_english(work_out(BillRequest(**locals()))[0])


def work_out(asked: BillRequest) -> tuple[Bill, Month]:
    """`bill` for the commands and the workbench: notes, sources and needs are `Message`s."""
    first = asked.month.replace(day=1) if isinstance(asked.month, date) else read_month(asked.month)
    region, power = spellings.region(asked.region), spellings.number(asked.power_kw)
    if power <= 0:
        raise UsageError(Message("the maximum power must be above zero"))
    if asked.levels and (asked.terms or asked.terms_file):
        raise UsageError(Message("give --levels, or else --terms and --set"))
    zones.require_known_rules(region, first)
    consumer = Consumer(
        first, 1, spellings.voltage(asked.voltage), (power, power), asked.consumer_group
    )
    contract = spellings.contract(asked.contract) if asked.contract else Contract.SUPPLY
    in_price_zone = zones.zone_of(region, first) is not zones.Zone.NON_PRICE
    month = _month(asked, region, first)
    notes: list[str] = list(_doubts(month, power))
    sources: list[str] = []
    bills: list[CategoryBill] = []
    with ExitStack() as stack:
        tariffs_of = _rates(asked, region, consumer, contract, in_price_zone, notes, stack)
        for category in open_to(power, contract, in_price_zone):
            try:
                found = tariffs_of(replace(consumer, category=category))
                lines = month.lines(category, found)
            except LackError as lack:
                bills.append(CategoryBill(category, (), None, tuple(dict.fromkeys(lack.needs))))
                continue
            bills.append(
                CategoryBill(category, tuple(lines), sum((x.amount for x in lines), Decimal(0)))
            )
            notes, sources = notes + list(found.notes), sources + list(found.sources)
    totals = sorted((each.total, each.category) for each in bills if each.total is not None)
    notes += (
        rule.note for rule in Rule if rule in month.rules or (totals and rule is Rule.ROUNDING)
    )
    return Bill(
        month=f"{first:%Y-%m}",
        region=region,
        energy_kwh=plain(sum(month.load.hours.values(), Decimal(0))),
        capacity_kw=_if_known(lambda: usage.capacity(month.load, month.peaks)),
        network_capacity_kw=_if_known(
            lambda: usage.network_capacity(month.load, month.peaks, month.planned_hours)
        ),
        cheapest=totals[0][1] if totals else None,
        saving=totals[1][0] - totals[0][0] if totals[1:] else None,
        categories=tuple(
            b if b.total is None else replace(b, extra=b.total - totals[0][0]) for b in bills
        ),
        sources=tuple(dict.fromkeys(sources)),
        notes=tuple(dict.fromkeys(notes)),
    ), month


def _month(asked: BillRequest, region: str, first: date) -> Month:
    ahead = zones.hours_ahead(region, first)
    if asked.load_time not in ("moscow", "local") and (ahead or asked.load_time):
        raise UsageError(
            Message(
                "local time in {region} is Moscow's {ahead:+}: add --load-time moscow or"
                " --load-time local",
                region=Named(region),
                ahead=ahead,
            )
        )
    ahead = ahead if asked.load_time == "local" else 0
    loads = [asked.load] if isinstance(asked.load, str | os.PathLike) else asked.load
    files = list(map(Path, loads))
    given = [asked.ratio] if isinstance(asked.ratio, Number) else asked.ratio
    ratios = [usage.read_ratio(each) for each in given] or [Decimal(1)]
    if not files or len(ratios) not in (1, len(files)):
        raise UsageError(Message("give --load, and --ratio once for all loads or once for each"))
    planned = asked.planned_hours or zones.planned_hours(region, first)
    _log.info("the planned peak hours are %s", planned or "not known")
    plan = [(Path(asked.plan), Decimal(1))] if asked.plan else []
    return Month(
        first,
        planned_hours=usage.counted_hours(planned) if planned else [],
        zones=usage.zones_of_day(asked.night, asked.peak),
        load=usage.read_load(list(zip(files, ratios * len(files), strict=False)), first, ahead),
        plan=usage.read_load(plan, first, ahead, plan=True) if plan else None,
        peaks=read_peak_hours(Path(asked.peak_hours), first) if asked.peak_hours else None,
    )


def _rates(
    asked: BillRequest,
    region: str,
    consumer: Consumer,
    contract: Contract,
    in_price_zone: bool,
    notes: list[str],
    stack: ExitStack,
) -> Callable[[Consumer], tariffs.Tariffs]:
    if asked.levels:
        levels, name = read_levels(Path(asked.levels)), Path(asked.levels).name
        with faults_at(Path(asked.levels)):
            keys = tariffs.for_consumer(levels, contract, consumer)
        return lambda each: tariffs.from_levels(levels, keys, name, contract, each, in_price_zone)
    terms = given_terms(asked.terms, asked.terms_file, days_of(consumer.day))
    notes += terms.notes
    connection = stack.enter_context(reading(database_path(asked.db)))
    given = tariffs.for_billing(terms.given)
    filters = Filters(region, asked.supplier, contract=contract)
    return lambda each: tariffs.from_acts(connection, filters, each, given)


def _doubts(month: Month, power: Decimal) -> Iterator[Message]:
    highest, (least, most) = max(month.load.hours.values()), _USUAL_SHARES
    if not least * power <= highest <= most * power:
        yield Message(
            "the load's highest hour is {highest} kW against {power} kW;"
            " check its unit and --ratio",
            highest=plain(highest),
            power=power,
        )
    if month.load.meters > 1:
        yield counted("{count} meter is summed", "{count} meters are summed", month.load.meters)


def _if_known(kilowatts: Callable[[], Fraction]) -> Decimal | None:
    with suppress(LackError):
        return rounded(kilowatts(), 3)
    return None
