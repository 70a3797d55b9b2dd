"""`tarifnik.query`: published records, by what they apply to."""

import json
import os
from collections.abc import Iterable
from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from sqlite3 import Connection
from typing import Any

from ingest.store.connection import database_path
from ingest.store.snapshot import reading
from schema.codes import KILOWATTS, ActKind, PowerGroup
from schema.errors import TarifnikError
from tarifnik import spellings

Row = dict[str, Any]
Several = str | Iterable[str] | None

# What tariff_individual has no columns for, so that its rows can be shown like any others.
_OF_INDIVIDUAL: Row = {"act_kind": ActKind.INDIVIDUAL_TRANSMISSION.value} | dict.fromkeys(
    ("contract", "power_group", "consumer_group", "voltage", "guaranteeing_supplier")
)


@dataclass(frozen=True)
class TariffValue:
    """One published figure. None in a group or the voltage: it does not vary by that."""

    region: str
    resolution_number: str
    resolution_date: date
    appendix: str
    act_kind: str
    contract: str | None
    component: str
    power_group: str | None
    consumer_group: int | None
    voltage: str | None
    valid_from: date | None
    valid_to: date | None
    status: str
    # None for a dash or a blank.
    value: Decimal | None
    unit: str
    guaranteeing_supplier: str | None
    source_text: str
    source_place: str
    source_file: str
    origin: str
    correction: str | None
    notice: str | None
    # The pair of grid companies, for an individual tariff.
    companies: str | None = None


@dataclass(frozen=True)
class Filters:
    """As people type them. A record that does not vary by a filter passes it."""

    region: Several = None
    supplier: Several = None
    on: date | str | None = None
    component: Several = None
    voltage: str | None = None
    power_group: str | None = None
    consumer_group: int | None = None
    contract: str | None = None
    kind: str | None = None
    category: int | None = None

    @property
    def individual(self) -> bool:
        """Individual tariffs would pass for a consumer's, so they are given only when asked for."""
        return bool(self.kind and spellings.act_kind(self.kind) is ActKind.INDIVIDUAL_TRANSMISSION)

    @property
    def figures_view(self) -> str:
        return "tariff_individual" if self.individual else "tariff_values"


def query(
    *,
    db: str | os.PathLike[str] | None = None,
    region: Several = None,
    supplier: Several = None,
    on: date | str | None = None,
    component: Several = None,
    voltage: str | None = None,
    power_group: str | None = None,
    consumer_group: int | None = None,
    contract: str | None = None,
    kind: str | None = None,
) -> list[TariffValue]:
    """The published figures that apply. Codes, Russian terms and either form of date are taken.

    Individual tariffs are given only for `kind="individual_transmission"`, and `supplier` is then
    any part of the companies' names.
    """
    filters = Filters(
        region, supplier, on, component, voltage, power_group, consumer_group, contract, kind
    )
    with reading(database_path(db)) as connection:
        return [_typed(row) for row in select_values(connection, filters)]


def _typed(row: Row) -> TariffValue:
    dates = ("resolution_date", "valid_from", "valid_to")
    row = {"companies": None} | row
    row |= {name: row[name] and date.fromisoformat(row[name]) for name in dates}
    row["value"] = row["value_exact"] and Decimal(row["value_exact"])
    return TariffValue(**{field.name: row[field.name] for field in fields(TariffValue)})


def _several(given: Several) -> list[str]:
    return [given] if isinstance(given, str) else list(given or ())


def supplier_keys(connection: Connection, typed: str, regions: Several = None) -> dict[str, str]:
    """The suppliers whose names hold what was typed. A whole name excludes longer ones."""
    from parsers.text import letters

    where, values = _appendix_conditions(connection, Filters(region=regions))
    wanted = letters(typed)
    rows = connection.execute(
        f"""select name_key, min(supplier) from suppliers where instr(name_key, ?)
        and reading_id in (select reading from tariff_appendices where {where}) group by 1""",
        [wanted, *values],
    ).fetchall()
    whole = [row for row in rows if wanted in (row[0], letters(row[1].partition("«")[2]))]
    return {key: name for key, name in whole or rows if wanted}


def _appendix_conditions(connection: Connection, filters: Filters) -> tuple[str, list[Any]]:
    conditions: list[tuple[str, Any]] = [("?", 1)]
    if regions := _several(filters.region):
        conditions.append((_among("region"), json.dumps([*map(spellings.region, regions)])))
    if filters.contract:
        conditions.append(("coalesce(contract = ?, 1)", spellings.contract(filters.contract)))
    if filters.kind:
        conditions.append(("act_kind = ?", spellings.act_kind(filters.kind)))
    if filters.on:
        day = spellings.day(filters.on).isoformat()
        conditions.append(("? between valid_from and coalesce(valid_to, '9999')", day))
    if filters.supplier and filters.individual:
        named = (
            f"exists (select 1 from figures where reading_id = reading and {_among('supplier')})"
        )
        conditions.append((named, json.dumps(_pairs(connection, filters))))
    elif filters.supplier:
        named = f"reading in (select reading_id from suppliers where {_among('name_key')})"
        conditions.append((named, json.dumps(_suppliers(connection, filters))))
    return " and ".join(sql for sql, _ in conditions), [value for _, value in conditions]


def _among(column: str) -> str:
    return f"{column} in (select value from json_each(?))"


def _suppliers(connection: Connection, filters: Filters) -> list[str]:
    keys: list[str] = []
    for typed in _several(filters.supplier):
        if not (found := supplier_keys(connection, typed, filters.region)):
            raise TarifnikError(f"no published supplier has {typed!r} in its name")
        keys += found
    return keys


def _pairs(connection: Connection, filters: Filters) -> list[str]:
    """The cells of individual tariffs that name the companies which were typed."""
    cells = [
        cell
        for (cell,) in connection.execute(
            """select distinct supplier from figures where supplier is not null
            and reading_id in (select id from readings where act_kind = ?)""",
            [ActKind.INDIVIDUAL_TRANSMISSION],
        )
    ]
    pairs: list[str] = []
    for typed in _several(filters.supplier):
        if not (found := spellings.pairs(typed, cells)):
            raise TarifnikError(f"no individual tariff has {typed!r} among its companies")
        pairs += found
    return pairs


def select_appendices(connection: Connection, filters: Filters) -> list[Row]:
    where, values = _appendix_conditions(connection, filters)
    rows = connection.execute(
        f"""select *,
            (select group_concat(supplier, '; ') from suppliers where reading_id = reading)
            as suppliers
        from tariff_appendices where {where}
        order by region, resolution_date, resolution_number, length(appendix), appendix""",
        values,
    )
    return [dict(row) for row in rows]


def _overlapping_groups(group: PowerGroup) -> list[PowerGroup]:
    """Older acts split the smallest group in two."""
    least, most = KILOWATTS[group]
    return [g for g, (a, b) in KILOWATTS.items() if a < (most or 10**9) and least < (b or 10**9)]


def _select(
    connection: Connection, view: str, filters: Filters, conditions: list[tuple[str, Any]]
) -> list[Row]:
    # The appendices are chosen first: they are thousands, and their records are millions.
    appendices = {appendix_key(row): row for row in select_appendices(connection, filters)}
    readings = sorted({reading_id for _, reading_id in appendices})
    conditions.append((_among("reading"), json.dumps(readings)))
    if filters.on:
        day = spellings.day(filters.on).isoformat()
        conditions.append(("? between valid_from and coalesce(valid_to, '9999')", day))
    where = " and ".join(sql for sql, _ in conditions)
    cursor = connection.execute(f"select * from {view} where {where}", [v for _, v in conditions])
    names = [*(column[0] for column in cursor.description), "suppliers"]
    records: dict[tuple[str, int], list[Row]] = {key: [] for key in appendices}
    for row in cursor:
        if (key := appendix_key(row)) in appendices:
            records[key].append(dict(zip(names, (*row, appendices[key]["suppliers"]), strict=True)))
    return [record for own in records.values() for record in own]


def appendix_key(row: Any) -> tuple[str, int]:
    """An appendix for several regions is one reading, which the views give under each."""
    return row["region"], row["reading"]


def _group_conditions(filters: Filters) -> list[tuple[str, Any]]:
    conditions: list[tuple[str, Any]] = []
    if filters.power_group:
        groups = _overlapping_groups(spellings.power_group(filters.power_group))
        conditions.append((f"(power_group is null or {_among('power_group')})", json.dumps(groups)))
    if filters.consumer_group:
        conditions.append(("coalesce(consumer_group = ?, 1)", filters.consumer_group))
    return conditions


def select_values(connection: Connection, filters: Filters) -> list[Row]:
    conditions: list[tuple[str, Any]] = []
    if components := _several(filters.component):
        conditions.append(
            (_among("component"), json.dumps([*map(spellings.component, components)]))
        )
    of_consumer = _group_conditions(filters)
    if filters.voltage:
        of_consumer.append(("coalesce(voltage = ?, 1)", spellings.voltage(filters.voltage)))
    if filters.individual:
        return _individual(connection, filters, conditions)
    rows = _select(connection, "tariff_values", filters, conditions + of_consumer)
    for row in rows:
        row["suppliers"] = row["guaranteeing_supplier"] or row["suppliers"]
    if filters.supplier:  # One appendix sets the markups of several suppliers.
        from parsers.text import letters

        keys = _suppliers(connection, filters)
        rows = [
            r for r in rows if not r["guaranteeing_supplier"] or letters(r["suppliers"]) in keys
        ]
    return rows


def _individual(
    connection: Connection, filters: Filters, conditions: list[tuple[str, Any]]
) -> list[Row]:
    if filters.supplier:
        conditions.append((_among("companies"), json.dumps(_pairs(connection, filters))))
    rows = _select(connection, "tariff_individual", filters, conditions)
    by_pair: dict[object, list[Row]] = {}
    for row in rows:
        by_pair.setdefault((appendix_key(row), row["companies"]), []).append(_as_figure(row))
    return [row for own in by_pair.values() for row in own]


def _as_figure(individual: Row) -> Row:
    return individual | _OF_INDIVIDUAL | {"suppliers": individual["companies"]}


def figures_of(connection: Connection, appendix: Row) -> list[Row]:
    """Those of one row of tariff_appendices, whichever view has them."""
    filters = Filters(kind=appendix["act_kind"])
    sql = f"select * from {filters.figures_view} where region = ? and reading = ?"
    rows = map(dict, connection.execute(sql, appendix_key(appendix)))
    return [_as_figure(row) if filters.individual else row for row in rows]


def select_formulas(connection: Connection, filters: Filters) -> list[Row]:
    conditions = [("price_category = ?", filters.category)] if filters.category else []
    rows = _select(
        connection, "tariff_formulas", filters, [*conditions, *_group_conditions(filters)]
    )
    wanted = {spellings.component(each) for each in _several(filters.component)}
    if wanted:
        from schema.terms import components_of, parse_formula

        rows = [
            r for r in rows if wanted & set(components_of(parse_formula(r["expected_formula"])))
        ]
    return rows


def caveats(connection: Connection, filters: Filters, rows: Iterable[Row]) -> list[str]:
    """What an answer must not leave unsaid: amendments, and records that it could not show."""
    notes = [f"{cite(row)} is {row['notice']}" for row in rows if row["notice"]]
    undated = Filters(**vars(filters) | {"on": None})
    where, values = _appendix_conditions(connection, undated)
    day = filters.on and spellings.day(filters.on).isoformat()
    for row in connection.execute(
        f"""select * from (
            select g.region, a.number as resolution_number, a.date as resolution_date, r.*,
                r.id as reading, s.state
            from readings r join acts a on a.id = r.act_id join states s on s.reading_id = r.id
            join reading_regions g on g.reading_id = r.id
            where s.state = 'pending'
                or (s.state = 'published' and (r.held or r.valid_from is null))
        ) where {where} and act_kind is not null
        and coalesce(? between valid_from and coalesce(valid_to, '9999'), 1)""",
        [*values, day],
    ):
        if row["state"] == "pending":
            notes.append(f"{cite(row)} has a reading that awaits review; see `tarifnik diff`")
        elif row["held"]:
            notes.append(f"{cite(row)} has {row['held']} held records; see `tarifnik findings`")
        elif day:
            notes.append(
                f"{cite(row)} states no period, so no date finds it; see `tarifnik correct`"
            )
    return list(dict.fromkeys(notes))


def cite(row: Any) -> str:
    act = f"{row['region']} № {row['resolution_number']} of {row['resolution_date']}"
    return f"{act}, appendix {row['appendix']}" if row["appendix"] else act
