"""What a consumer may choose from: by the rules, and by what the database has."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from sqlite3 import Connection
from typing import Any

from ingest.inputs.times import days_of
from schema.codes import ActKind, Contract
from schema.families import CATEGORIES, rates_of
from schema.periods import DAY, Period, period_of
from tarifnik.answers.filters import Filters, among, supplier_keys
from tarifnik.answers.gaps import USUAL_VOLTAGES
from tarifnik.answers.query import select_appendices
from tarifnik.answers.rows import Row, rank
from tarifnik.pricing import federal
from tarifnik.pricing.rates import figures_on

_LARGE_KW = 670


@dataclass(frozen=True)
class Offer:
    """One region's choices on one day. Contracts and groups are those of the chosen supplier."""

    suppliers: Sequence[str] = ()
    contracts: Sequence[str] = ()
    voltages: Sequence[str] = tuple(USUAL_VOLTAGES)
    categories: Sequence[int] = tuple(CATEGORIES)
    groups: Sequence[int] = ()


def open_to(
    power: Decimal, contract: Contract, in_price_zone: bool, connection: str | None = None
) -> list[int]:
    """The price categories that a consumer of this power may choose."""
    allowed: Sequence[int] = tuple(CATEGORIES) if power < _LARGE_KW else (3, 4, 5, 6)
    if connection or (power >= _LARGE_KW and not in_price_zone):
        allowed = (4, 6)
    return [category for category in allowed if rates_of(contract, category)]


def priced_regions(connection: Connection) -> list[str]:
    sql = "select distinct region from tariff_appendices where act_kind != ? and region != '?'"
    return [region for (region,) in connection.execute(sql, [ActKind.INDIVIDUAL_TRANSMISSION])]


def offer_on(connection: Connection, region: str, day: date, supplier: str | None) -> Offer:
    """From the final-price acts in force, or else from the transmission and markup acts."""
    final = select_appendices(connection, Filters(region, on=day, kind=ActKind.FINAL_PRICE))
    acts = final or federal.regulated_acts(connection, region, day)

    def distinct(column: str, table: str, appendices: list[Row]) -> list[Any]:
        sql = f"""select distinct {column} from {table}
            where {among("reading_id")} and {column} is not null order by 1"""
        readings = json.dumps([each["reading"] for each in appendices])
        return [value for (value,) in connection.execute(sql, [readings])]

    own = final
    if supplier and supplier_keys(connection, supplier, region):
        own = select_appendices(
            connection, Filters(region, supplier, day, kind=ActKind.FINAL_PRICE)
        )
    stored = {each["contract"] for each in own or acts}
    # Transmission and markup acts name no contract: they serve every one.
    contracts = [each for each in Contract if stored & {each, None}]
    categories = [n for n in CATEGORIES if any(rates_of(each, n) for each in contracts)]
    sellers = [each for each in acts if each["act_kind"] != ActKind.TRANSMISSION]
    groups = distinct("consumer_group", "formulas", own)
    return Offer(
        suppliers=distinct("supplier", "suppliers", sellers),
        contracts=[each.value for each in contracts],
        voltages=sorted(distinct("voltage", "figures", acts), key=rank) or USUAL_VOLTAGES,
        categories=categories or list(CATEGORIES),
        groups=groups if _levels_any(connection, own, day) else (),
    )


def _levels_any(connection: Connection, appendices: list[Row], day: date) -> bool:
    """An act may list nine levelling groups with a dash for each. Then none changes the price."""
    figures = (figure for each in appendices for figure in figures_on(connection, each, day))
    return {figure["status"] for figure in figures if figure["consumer_group"]} != {"dash"}


def stretches(connection: Connection, region: str, month: date) -> list[Period]:
    """The month, cut at each day on which one of the region's figures begins or ends."""
    last = days_of(month)[-1]
    rows = connection.execute(
        """select distinct valid_from, valid_to from figures_in_force
        where region = :region and act_kind != :individual and reading in (
            select id from readings
            where valid_from <= :last and coalesce(valid_to, '9999') >= :first)""",
        {
            "region": region,
            "individual": ActKind.INDIVIDUAL_TRANSMISSION,
            "first": str(month),
            "last": str(last),
        },
    )
    bounds = [period_of(*row).bounds for row in rows]
    starts = {start for start, _ in bounds if month < start <= last}
    starts |= {end + DAY for _, end in bounds if month <= end < last}
    firsts = [month, *sorted(starts)]
    return list(map(Period, firsts, [*(day - DAY for day in firsts[1:]), last]))
