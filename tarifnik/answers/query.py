"""`tarifnik.query`: published records, by what they apply to."""

import json
import os
from dataclasses import dataclass, fields
from datetime import date
from decimal import Decimal
from sqlite3 import Connection
from typing import Any

from ingest.inputs import spellings
from ingest.store.connection import database_path
from ingest.store.snapshot import reading
from parsers.words.text import letters
from schema.codes import ActKind
from tarifnik.answers.filters import (
    Filters,
    Several,
    among,
    appendix_conditions,
    group_conditions,
    named_pairs,
    named_suppliers,
    several,
)
from tarifnik.answers.rows import Row, appendix_key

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
    # The amendment that changed it for these days.
    amended_by: str | None = None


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


def select_appendices(connection: Connection, filters: Filters) -> list[Row]:
    where, values = appendix_conditions(connection, filters)
    rows = connection.execute(
        f"""select *,
            (select group_concat(supplier, '; ') from suppliers where reading_id = reading)
            as suppliers
        from tariff_appendices where {where}
        order by region, resolution_date, resolution_number, length(appendix), appendix""",
        values,
    )
    return [dict(row) for row in rows]


def with_suppliers(columns: list[str]) -> list[str]:
    """A view's columns with `suppliers`, which keeps in a CSV the position that it was
    released in."""
    at = columns.index("reading") + 1
    return [*columns[:at], "suppliers", *columns[at:]]


def _select(
    connection: Connection, view: str, filters: Filters, conditions: list[tuple[str, Any]]
) -> list[Row]:
    # The appendices are chosen first: they are thousands, and their records are millions.
    appendices = {appendix_key(row): row for row in select_appendices(connection, filters)}
    readings = sorted({reading_id for _, reading_id in appendices})
    conditions.append((among("reading"), json.dumps(readings)))
    if filters.on:
        day = spellings.day(filters.on).isoformat()
        conditions.append(("? between valid_from and coalesce(valid_to, '9999')", day))
    where = " and ".join(sql for sql, _ in conditions)
    cursor = connection.execute(f"select * from {view} where {where}", [v for _, v in conditions])
    names = with_suppliers([column[0] for column in cursor.description])
    at = names.index("suppliers")
    records: dict[tuple[str, int], list[Row]] = {key: [] for key in appendices}
    for row in cursor:
        if (key := appendix_key(row)) in appendices:
            cells = (*row[:at], appendices[key]["suppliers"], *row[at:])
            records[key].append(dict(zip(names, cells, strict=True)))
    return [record for own in records.values() for record in own]


def select_values(connection: Connection, filters: Filters) -> list[Row]:
    conditions: list[tuple[str, Any]] = []
    if components := several(filters.component):
        conditions.append((among("component"), json.dumps([*map(spellings.component, components)])))
    of_consumer = group_conditions(filters)
    if filters.voltage:
        of_consumer.append(("coalesce(voltage = ?, 1)", spellings.voltage(filters.voltage)))
    if filters.individual:
        return _individual(connection, filters, conditions)
    rows = _select(connection, "tariff_values", filters, conditions + of_consumer)
    for row in rows:
        row["suppliers"] = row["guaranteeing_supplier"] or row["suppliers"]
    if filters.supplier:  # One appendix sets the markups of several suppliers.
        keys = named_suppliers(connection, filters)
        rows = [
            r for r in rows if not r["guaranteeing_supplier"] or letters(r["suppliers"]) in keys
        ]
    return rows


def _individual(
    connection: Connection, filters: Filters, conditions: list[tuple[str, Any]]
) -> list[Row]:
    if filters.supplier:
        conditions.append((among("companies"), json.dumps(named_pairs(connection, filters))))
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
        connection, "tariff_formulas", filters, [*conditions, *group_conditions(filters)]
    )
    wanted = {spellings.component(each) for each in several(filters.component)}
    if wanted:
        from schema.terms import components_of, parse_formula

        rows = [
            r for r in rows if wanted & set(components_of(parse_formula(r["expected_formula"])))
        ]
    return rows
