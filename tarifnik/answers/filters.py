"""What a person asks for, as conditions in SQL."""

import json
import logging
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from math import inf
from sqlite3 import Connection
from typing import Any

from ingest.inputs import spellings
from parsers.words.text import letters
from schema.codes import KILOWATTS, ActKind, PowerGroup
from schema.errors import TarifnikError
from schema.messages import Message

_log = logging.getLogger(__name__)
Several = str | Iterable[str] | None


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


def several(given: Several) -> list[str]:
    return [given] if isinstance(given, str) else list(given or ())


def supplier_keys(connection: Connection, typed: str, regions: Several = None) -> dict[str, str]:
    """The suppliers whose names hold what was typed. A whole name excludes longer ones."""
    where, values = appendix_conditions(connection, Filters(region=regions))
    wanted = letters(typed)
    rows = connection.execute(
        f"""select name_key, min(supplier) from suppliers where instr(name_key, ?)
        and reading_id in (select reading from tariff_appendices where {where}) group by 1""",
        [wanted, *values],
    ).fetchall()
    whole = [row for row in rows if wanted in (row[0], letters(row[1].partition("«")[2]))]
    return {key: name for key, name in whole or rows if wanted}


def appendix_conditions(connection: Connection, filters: Filters) -> tuple[str, list[Any]]:
    conditions: list[tuple[str, Any]] = [("?", 1)]
    if regions := several(filters.region):
        conditions.append((among("region"), json.dumps([*map(spellings.region, regions)])))
    if filters.contract:
        conditions.append(("coalesce(contract = ?, 1)", spellings.contract(filters.contract)))
    if filters.kind:
        conditions.append(("act_kind = ?", spellings.act_kind(filters.kind)))
    if filters.on:
        day = spellings.day(filters.on).isoformat()
        conditions.append(("? between valid_from and coalesce(valid_to, '9999')", day))
    if filters.supplier and filters.individual:
        named = f"exists (select 1 from figures where reading_id = reading and {among('supplier')})"
        conditions.append((named, json.dumps(named_pairs(connection, filters))))
    elif filters.supplier:
        named = f"reading in (select reading_id from suppliers where {among('name_key')})"
        conditions.append((named, json.dumps(named_suppliers(connection, filters))))
    return " and ".join(sql for sql, _ in conditions), [value for _, value in conditions]


def among(column: str) -> str:
    return f"{column} in (select value from json_each(?))"


def named_suppliers(connection: Connection, filters: Filters) -> list[str]:
    keys: list[str] = []
    for typed in several(filters.supplier):
        if not (found := supplier_keys(connection, typed, filters.region)):
            raise TarifnikError(
                Message("no published supplier has «{typed}» in its name", typed=typed)
            )
        _log.info("the supplier «%s» is taken to mean %s", typed, "; ".join(found.values()))
        keys += found
    return keys


def named_pairs(connection: Connection, filters: Filters) -> list[str]:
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
    for typed in several(filters.supplier):
        if not (found := spellings.pairs(typed, cells)):
            raise TarifnikError(
                Message("no individual tariff has «{typed}» among its companies", typed=typed)
            )
        pairs += found
    return pairs


def _overlapping_groups(group: PowerGroup) -> list[PowerGroup]:
    """Older acts split the smallest group in two."""
    least, most = KILOWATTS[group]
    return [g for g, (a, b) in KILOWATTS.items() if a < (most or inf) and least < (b or inf)]


def group_conditions(filters: Filters) -> list[tuple[str, Any]]:
    conditions: list[tuple[str, Any]] = []
    if filters.power_group:
        groups = _overlapping_groups(spellings.power_group(filters.power_group))
        conditions.append((f"(power_group is null or {among('power_group')})", json.dumps(groups)))
    if filters.consumer_group:
        conditions.append(("coalesce(consumer_group = ?, 1)", filters.consumer_group))
    return conditions
