"""Datasette over the database: on loopback, read-only, with the dictionary and saved queries."""

import socket
import sqlite3
from collections.abc import Callable
from pathlib import Path
from typing import Any

from ingest.store.connection import address_of
from ingest.store.snapshot import reading
from schema.errors import TarifnikError
from schema.messages import Message
from tarifnik.exports.dictionary import COLUMNS, VIEWS
from tarifnik.language import translated

_FACETS = {
    "tariff_values": ["region", "act_kind", "component", "voltage", "power_group"],
    "tariff_individual": ["region", "component"],
    "tariff_formulas": ["region", "price_category", "rate", "status"],
    "tariff_suppliers": ["region"],
    "tariff_appendices": ["region", "act_kind", "contract"],
}
_QUERIES = {
    "in_force": (
        Message("Figures in force on a day (region: RU-PRI; day: 2024-08-01)"),
        """select resolution_number, appendix, component, power_group, voltage, value_exact, unit,
    source_place, notice
from tariff_values
where region = :region and status = 'stated'
    and :day between valid_from and coalesce(valid_to, '9999')""",
    ),
    "history": (
        Message("A component through time (region: RU-PRI; component: grid_single_rate)"),
        """select voltage, power_group, valid_from, valid_to, value_exact, unit,
    group_concat(distinct resolution_number) as acts, max(notice) as notice
from tariff_values
where region = :region and component = :component and status = 'stated'
group by voltage, power_group, valid_from, valid_to, value
order by voltage, power_group, valid_from""",
    ),
    "lost_formulas": (
        Message("Formulas that the copies lack"),
        "select * from tariff_formulas where formula is null",
    ),
}


def _glossary() -> str:
    """A query of its own: above a table it would push the figures off the screen."""
    quoted = (
        ", ".join("'" + each.replace("'", "''") + "'" for each in pair) for pair in COLUMNS.items()
    )
    return f"select column1 as name, column2 as meaning from (values ({'), ('.join(quoted)}))"


def _metadata(path: Path) -> dict[str, object]:
    with reading(path) as connection:
        tables = connection.execute(
            "select name from sqlite_master where name not like 'tariff%'"
        ).fetchall()
    views = {
        view: {"description": description, "facets": _FACETS.get(view, [])}
        for view, description in VIEWS.items()
    }
    saved = _QUERIES | {"glossary": (Message("What each column means"), _glossary())}
    queries = {
        name: {"title": translated(title), "sql": sql} for name, (title, sql) in saved.items()
    }
    # The tables hold pending and held records too, which must not be taken for tariffs.
    hidden = {name: {"hidden": True} for (name,) in tables}
    return {
        "title": "tarifnik",
        "databases": {path.stem: {"tables": hidden | views, "queries": queries}},
    }


def serve(path: Path, port: int, ready: Callable[[str], None]) -> None:
    try:
        import uvicorn
        from datasette.app import Datasette
        from datasette.database import Database
        from datasette.utils.asgi import Response
    except ImportError:
        raise TarifnikError(
            Message("`serve` needs Datasette: install tarifnik with its [serve] extra")
        ) from None
    settings = {"sql_time_limit_ms": 10_000, "facet_time_limit_ms": 2_000, "suggest_facets": False}
    datasette = Datasette([], metadata=_metadata(path), settings=settings)
    database = datasette.add_database(Database(datasette, str(path)), path.stem)
    datasette.remove_database("_memory")
    # Its own way to connect puts the path in a URI as it is, and a # then cuts it short.
    address = f"{address_of(path)}?mode=ro"
    database.connect = lambda write=False: sqlite3.connect(
        address, uri=True, check_same_thread=False
    )
    pages = datasette.app()

    async def app(scope: Any, receive: Any, send: Any) -> None:
        if scope.get("path") == "/":
            await Response.redirect(datasette.urls.table(path.stem, "tariff_values")).asgi_send(
                send
            )
        else:
            await pages(scope, receive, send)

    try:
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        fault = Message("port {port} cannot be used ({cause}); choose another with --port")
        raise TarifnikError(Message(fault, port=port, cause=str(error))) from None
    with listener:
        ready(f"http://127.0.0.1:{listener.getsockname()[1]}/")
        uvicorn.Server(uvicorn.Config(app, log_level="warning")).run([listener])
