"""`tarifnik.bill`: what a load costs in each price category that may be chosen."""

from collections.abc import Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise
from typing import NamedTuple

from ingest.inputs import spellings
from ingest.store.connection import database_path
from ingest.store.snapshot import reading
from schema import zones
from schema.codes import Contract, GridConnection
from schema.errors import UsageError
from schema.messages import Message, Named
from tarifnik.pricing.bills.answer import Bill, BilledConsumer
from tarifnik.pricing.bills.comparison import over_a_range
from tarifnik.pricing.bills.inputs import month_of, read_files
from tarifnik.pricing.bills.lines import Month
from tarifnik.pricing.bills.monthly import Biller
from tarifnik.pricing.bills.request import BillRequest, File, Files, is_range, months_of
from tarifnik.pricing.bills.site import request_of
from tarifnik.pricing.given import Number
from tarifnik.pricing.price import in_english


class WorkedBill(NamedTuple):
    bill: Bill
    # The hours that it was worked out from, for each month in turn.
    months: list[Month]


def bill(
    *,
    month: date | str,
    region: str | None = None,
    voltage: str | None = None,
    power_kw: Number | None = None,
    load: Files | None = None,
    ratio: Number | Sequence[Number] = (),
    column: str | Sequence[str] = (),
    plan: Files | None = None,
    load_time: str | None = None,
    peak_hours: Files | None = None,
    planned_hours: str | None = None,
    night: str | None = None,
    peak: str | None = None,
    zones_time: str | None = None,
    levels: Files | None = None,
    terms: Mapping[str, Number] | None = None,
    terms_file: Files | None = None,
    contract: str | None = None,
    connection: str | None = None,
    supplier: str | None = None,
    consumer_group: int | None = None,
    vat: bool | None = None,
    site: File | None = None,
    db: File | None = None,
) -> Bill:
    """Rates come from `levels`, or else from the database with `terms` and `terms_file`.

    `month` may be a range, 2025-01..2025-12. `site` is a file of the consumer's standing options.
    A category that lacks an input says what it needs, and the others are still worked out.
    """
    return in_english(work_out(request_of(**locals())).bill)


def work_out(asked: BillRequest) -> WorkedBill:
    """`bill` for the commands and the workbench: whatever it says in words is a `Message`."""
    firsts, region, who = months_of(asked.month), spellings.region(asked.region), _consumer(asked)
    if asked.levels and (asked.terms or asked.terms_file):
        raise UsageError(Message("give --levels, or else --terms and --set"))
    for first in firsts:
        zones.require_known_rules(region, first)
    files = read_files(asked, region, firsts)
    months, bills = [], []
    with nullcontext() if asked.levels else reading(database_path(asked.db)) as database:
        for first in firsts:
            own = asked.in_month(first)
            months.append(month_of(own, files, region, first))
            bills.append(Biller(own, region, who, files, database).bill(months[-1]))
    whole = over_a_range(bills) if is_range(asked.month) else bills[0]
    assert whole.read
    read = replace(whole.read, files=files.accounts)
    notes = (*_same_in_every_month(asked, firsts), *_uneven_turns(months), *whole.notes)
    return WorkedBill(replace(whole, read=read, notes=notes), months)


def _consumer(asked: BillRequest) -> BilledConsumer:
    power = spellings.number(asked.power_kw)
    if power <= 0:
        raise UsageError(Message("the maximum power must be above zero"))
    if asked.connection and asked.connection not in list(GridConnection):
        raise UsageError(Message("--connection is federal_grid or power_station"))
    contract = spellings.contract(asked.contract) if asked.contract else Contract.SUPPLY
    voltage = spellings.voltage(asked.voltage)
    return BilledConsumer(asked.name, voltage.value, power, contract.value, asked.connection)


def _same_in_every_month(asked: BillRequest, firsts: Sequence[date]) -> list[Message]:
    """These are published month by month, so one value for a range is only an estimate."""
    monthly = {"planned_hours": "--planned-hours", "peak": "--peak", "terms": "--set"}
    shared = [
        option
        for name, option in monthly.items()
        if getattr(asked, name)
        and sum(name not in asked.by_month.get(first, {}) for first in firsts) > 1
    ]
    text = Message(
        "{option} was taken alike for several months, and is published for each;"
        " a site file can give each month its own"
    )
    return [Message(text, option=Named(option)) for option in shared]


def _uneven_turns(months: Sequence[Month]) -> list[Message]:
    """Each month is billed as it would be alone, and one at the files' edge may be a local one."""
    text = Message(
        "the load stops at a local month's edge, so of {one:%Y-%m} and {next:%Y-%m} one is billed"
        " by local time and one by Moscow's, and the hours at their turn are in both or in neither;"
        " add the hours that complete the range in Moscow time"
    )
    return [
        Message(text, one=one.first, next=following.first)
        for one, following in pairwise(months)
        if min(following.load.hours) - max(one.load.hours) != timedelta(hours=1)
    ]
