"""How each region stands on a day: its acts, its sources, and what waits to be downloaded."""

from collections.abc import Callable
from datetime import date
from sqlite3 import Connection

from ingest.store.remote import waiting_links
from schema.codes import ActKind
from schema.zones import Zone, zone_of
from tarifnik.answers.coverage import WITH_FINAL_PRICES, coverage
from tarifnik.answers.overview import source_checks
from tarifnik.answers.rows import Row, grouped

_STORED = """
    select g.region, count(distinct r.act_id) from reading_regions g
    join readings r on r.id = g.reading_id group by g.region"""
# None is for final prices outside the non-price zones, where there are none to be had.
_BEST_FIRST = ("published", "held", "waiting", "absent", None)


def standings(connection: Connection, day: date) -> dict[str, Row]:
    """`coverage` with final prices, and each region's `stored` acts, `sources` and `links`."""
    stored = dict(connection.execute(_STORED).fetchall())
    sources = grouped(source_checks(connection), lambda row: row["region"])
    links = grouped(map(dict, waiting_links(connection)), lambda row: row["region"])
    rows = {row["region"]: row for row in coverage(connection, day, WITH_FINAL_PRICES)}
    for region, row in rows.items():
        row["stored"] = stored.get(region, 0)
        row["sources"], row["links"] = sources.get(region, []), links.get(region, [])
        if row[ActKind.FINAL_PRICE] == "absent" and zone_of(region, day) is not Zone.NON_PRICE:
            row[ActKind.FINAL_PRICE] = None
    return rows


def _states(row: Row) -> set[str]:
    return {row[kind] for kind in WITH_FINAL_PRICES} - {None}


def _is_failing(row: Row) -> bool:
    return any(source["error"] for source in row["sources"])


def _last_check(row: Row) -> str:
    return max((source["checked_at"] for source in row["sources"]), default="")


def most_first(row: Row) -> tuple[bool, ...]:
    """Acts for the day; then any act at all; then a link or a failing source."""
    return _states(row) == {"absent"}, not row["stored"], not (row["links"] or _is_failing(row))


def _by_state(kind: ActKind) -> Callable[[Row], tuple[int]]:
    return lambda row: (_BEST_FIRST.index(row[kind]),)


# Sorting is stable, so `region` leaves the rows in the order of their names.
ORDERS: dict[str, Callable[[Row], tuple[int | str, ...]]] = {
    "region": lambda row: (),
    **{kind.value: _by_state(kind) for kind in WITH_FINAL_PRICES},
    "stored": lambda row: (-row["stored"],),
    "sources": lambda row: (not _is_failing(row), not row["sources"], _last_check(row)),
    "links": lambda row: (-len(row["links"]),),
}
SELECTIONS: dict[str, Callable[[Row], bool]] = {
    "stored": lambda row: bool(row["stored"]),
    "complete": lambda row: _states(row) == {"published"},
    "lacking": lambda row: _states(row) != {"published"},
    "waiting": lambda row: bool(_states(row) & {"held", "waiting"} or row["links"]),
    "failing": _is_failing,
}
