"""A bill, as `tarifnik.bill` gives it and `bill --format json` prints it."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from ingest.inputs.accounts import FileAccount
from schema.messages import Message, listed


@dataclass(frozen=True)
class BillLine:
    rate: str
    # In category 2: night, day, half_peak or peak.
    zone: str | None
    quantity: Decimal
    # kWh or kW. Over a range the months' kilowatts are added up, as kW*month.
    unit: str
    # Per MWh or MW. Where it varies, its mean, to the kopeck.
    price: Decimal | None
    amount: Decimal


@dataclass(frozen=True)
class CategoryBill:
    category: int
    lines: tuple[BillLine, ...]
    # In roubles without VAT. None until nothing is needed.
    total: Decimal | None
    needs: tuple[str, ...] = ()
    # How much more it costs than the cheapest.
    extra: Decimal | None = None
    # Only if VAT was asked for.
    vat: Decimal | None = None
    total_with_vat: Decimal | None = None


@dataclass(frozen=True)
class BilledConsumer:
    name: str | None
    voltage: str
    power_kw: Decimal
    contract: str
    connection: str | None


@dataclass(frozen=True)
class MeterTotal:
    name: str
    energy_kwh: Decimal


@dataclass(frozen=True)
class WhatWasRead:
    # The months of a range have none of their own.
    files: tuple[FileAccount, ...]
    meters: tuple[MeterTotal, ...]
    hours: int
    # moscow or local: the clock of the load, and of `highest_at`.
    load_time: str
    # The highest hour, and its start: 2025-03-31 08:00.
    highest_kw: Decimal
    highest_at: str

    @property
    def highest_moment(self) -> Message:
        day, time = self.highest_at.split()
        return listed([date.fromisoformat(day), time], " ")


@dataclass(frozen=True)
class Bill:
    # 2025-03, or 2025-01..2025-12.
    month: str
    region: str
    energy_kwh: Decimal
    # A range has these only in its months.
    capacity_kw: Decimal | None
    network_capacity_kw: Decimal | None
    # Of the categories that have a total; and what it saves against the next.
    # Neither is final while `missing` has any.
    cheapest: int | None
    saving: Decimal | None
    categories: tuple[CategoryBill, ...]
    sources: tuple[str, ...]
    notes: tuple[str, ...]
    # The categories that may be chosen, and have no total.
    missing: tuple[int, ...] = ()
    # The three fields above as a sentence.
    verdict: str = ""
    consumer: BilledConsumer | None = None
    read: WhatWasRead | None = None
    # Only if VAT was asked for. A range has it only in its months.
    vat_percent: Decimal | None = None
    # Of a range: a bill for each.
    months: tuple["Bill", ...] = ()
