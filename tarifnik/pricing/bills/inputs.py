"""A bill's files, each read once, and what they bring to each month."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from decimal import Decimal
from pathlib import Path

from ingest.inputs.accounts import FileAccount
from ingest.inputs.loads import WantedLoad, read_meters
from ingest.inputs.market.levels import Levels
from ingest.inputs.market.months import ByMonth, levels_by_month, peaks_by_month, terms_by_month
from ingest.inputs.market.terms import TermsFile
from schema import zones
from schema.errors import UsageError
from schema.messages import Message
from tarifnik.pricing.bills import usage
from tarifnik.pricing.bills.lines import Month
from tarifnik.pricing.bills.request import BillRequest, paths_of
from tarifnik.pricing.given import Number

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class BillFiles:
    loads: dict[date, usage.Load]
    plans: dict[date, usage.Load]
    peaks: dict[date, dict[date, int]]
    levels: ByMonth[Levels]
    terms: dict[date, TermsFile]
    accounts: tuple[FileAccount, ...]


def read_files(asked: BillRequest, region: str, months: tuple[date, ...]) -> BillFiles:
    columns = (asked.column,) if isinstance(asked.column, str) else tuple(asked.column)
    wanted = WantedLoad(region, months, _clock(asked.load_time, "--load-time"), columns)
    meters = paths_of(asked.load)
    loads, of_loads = _loads(meters, _ratios(asked.ratio, len(meters)), wanted)
    plan = paths_of(asked.plan)
    plans, of_plans = _loads(plan, [Decimal(1)] * len(plan), replace(wanted, plan=True))
    peaks = peaks_by_month(paths_of(asked.peak_hours), months, region)
    levels = levels_by_month(paths_of(asked.levels), months, region)
    terms = terms_by_month(paths_of(asked.terms_file), months, region)
    accounts = (*of_loads, *of_plans, *peaks.accounts, *levels.accounts, *terms.accounts)
    return BillFiles(loads, plans, peaks.content, levels, terms.content, accounts)


def _loads(
    paths: list[Path], ratios: list[Decimal], wanted: WantedLoad
) -> tuple[dict[date, usage.Load], list[FileAccount]]:
    if not paths:
        return {}, []
    metering = read_meters(list(zip(paths, ratios, strict=True)), wanted)
    return {month: usage.load_of(metering, month) for month in wanted.months}, metering.accounts


def _ratios(given: Number | Sequence[Number], loads: int) -> list[Decimal]:
    ratios = list(map(usage.read_ratio, [given] if isinstance(given, Number) else given))
    if not loads or len(ratios) not in (0, 1, loads):
        raise UsageError(Message("give --load, and --ratio once for all loads or once for each"))
    return ratios if len(ratios) == loads else (ratios or [Decimal(1)]) * loads


def _clock(given: str | None, option: str) -> str | None:
    if given and given not in ("moscow", "local"):
        raise UsageError(Message("{option} is moscow or local", option=option))
    return given or None


def month_of(asked: BillRequest, files: BillFiles, region: str, first: date) -> Month:
    planned = asked.planned_hours or zones.planned_hours(region, first)
    _log.info("the planned peak hours of %s are %s", first, planned or "not known")
    load = files.loads[first]
    clocks = {"moscow": timedelta(0), "local": timedelta(hours=zones.hours_ahead(region, first))}
    zones_time = _clock(asked.zones_time, "--zones-time")
    return Month(
        first,
        load=load,
        plan=files.plans.get(first),
        peaks=files.peaks.get(first),
        planned_hours=usage.counted_hours(planned) if planned else [],
        zones=usage.zones_of_day(asked.night, asked.peak),
        zones_ahead=clocks[zones_time] if zones_time else load.ahead,
    )
