"""The database for writing: sqlite-utils, migrations and transactions."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.resources import files
from itertools import product
from pathlib import Path
from sqlite3 import Connection
from typing import Any

from sqlite_utils import Database, Migrations

from ingest.store.connection import (
    APPLICATION_ID,
    FORMAT_VERSION,
    connected,
    format_version,
    require_store,
)
from ingest.store.messages import remember

__all__ = ["Database", "changing", "insert", "migrated", "transaction", "writing"]

_log = logging.getLogger(f"tarifnik.{__name__}")
migrations = Migrations("tarifnik")


def _add_migration(name: str, immutable: str = "") -> None:
    """It runs the SQL file of that name, and then forbids changes to the `immutable` tables."""

    @migrations(name=name)
    def migrate(db: Database) -> None:
        for statement in files(__package__).joinpath(f"{name}.sql").read_text("utf-8").split(";\n"):
            db.execute(statement)
        for table, change in product(immutable.split(), ("update", "delete")):
            db.execute(
                f"create trigger {table}_no_{change} before {change} on {table}"
                " begin select raise(abort, 'extractions are immutable'); end"
            )


_add_migration("0001_tables", "extractions readings figures formulas suppliers findings links")
_add_migration("0002_regions_and_individual", "reading_regions")
_add_migration("0003_messages")


def migrated(connection: Connection, path: Path) -> Database:
    """The database on this connection, created or brought up to this format version."""
    version = format_version(connection, path)
    db = Database(connection, execute_plugins=False)
    db.execute("pragma foreign_keys = on")
    if version < FORMAT_VERSION:
        _log.info("%s: bringing it from format %s to %s", path, version, FORMAT_VERSION)
        with transaction(db):
            format_version(connection, path)  # Another process may have come first.
            migrations.apply(db)
            db.execute(f"pragma application_id = {APPLICATION_ID}")
            db.execute(f"pragma user_version = {FORMAT_VERSION}")
    return db


@contextmanager
def writing(path: Path) -> Iterator[Database]:
    with connected(path, create=True) as connection:
        yield migrated(connection, path)


@contextmanager
def transaction(db: Database) -> Iterator[None]:
    """It takes the write lock at once, so that what it reads stays true until it commits."""
    db.execute("begin immediate")
    with db.conn:
        yield


@contextmanager
def changing(path: Path, *, dry_run: bool = False) -> Iterator[Database]:
    """One transaction on a database that must already exist. A dry run is rolled back."""
    require_store(path)
    with writing(path) as db, transaction(db):
        yield db
        if dry_run:
            db.conn.rollback()


def insert(db: Database, table: str, *rows: dict[str, Any], **shared: int) -> int:
    """Insert rows of one shape, each with the `shared` columns too, and return the last one's id.

    `Table.insert_all` looks at the schema and each value's type, which here costs more than
    parsing the act does.
    """
    if rows:
        remember(db.conn, (value for row in rows for value in row.values()))
        columns = [*rows[0], *shared]
        sql = f"insert into {table} ({', '.join(columns)}) values ({', '.join('?' * len(columns))})"
        db.conn.executemany(sql, [(*row.values(), *shared.values()) for row in rows])
    return int(db.execute("select last_insert_rowid()").fetchone()[0])
