"""The database for reading. It imports only sqlite3, unless it must be migrated."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ingest.store.connection import FORMAT_VERSION, connected, format_version, require_store


@contextmanager
def reading(path: Path) -> Iterator[sqlite3.Connection]:
    """One consistent, read-only view of an existing database."""
    require_store(path)
    with connected(path) as stored, _up_to_date(stored, path) as connection:
        connection.execute("pragma query_only = on")
        connection.execute("begin")
        yield connection


@contextmanager
def _up_to_date(stored: sqlite3.Connection, path: Path) -> Iterator[sqlite3.Connection]:
    """An older database is migrated. One that is read-only answers from a temporary copy."""
    if format_version(stored, path) == FORMAT_VERSION:
        yield stored
        return
    from ingest.store.database import migrated

    with closing(sqlite3.connect("")) as copy:
        try:
            current = migrated(stored, path)
        except sqlite3.OperationalError as error:
            if not error.sqlite_errorname.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN")):
                raise
            stored.backup(copy)
            copy.row_factory = sqlite3.Row
            current = migrated(copy, path)
        yield current.conn
