"""Consumers' standing options for a bill, each under a name. The caller holds the transaction."""

import json
from collections.abc import Mapping
from sqlite3 import Connection

from ingest.store.connection import now


def stored_sites(connection: Connection) -> dict[str, dict[str, str]]:
    rows = connection.execute("select name, options from sites order by name")
    return {name: json.loads(options) for name, options in rows}


def keep_site(connection: Connection, name: str, options: Mapping[str, str], who: str) -> None:
    connection.execute(
        "replace into sites (name, options, saved_by, saved_at) values (?, ?, ?, ?)",
        [name, json.dumps(options, ensure_ascii=False), who, now()],
    )


def forget_site(connection: Connection, name: str) -> None:
    connection.execute("delete from sites where name = ?", [name])
