"""The database for writing: sqlite-utils, migrations and transactions."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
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
# Each is a file of SQL beside this one, and is listed with the tables that it makes immutable.
_MIGRATIONS = {
    "0001_tables": "extractions readings figures formulas suppliers findings links",
    "0002_regions_and_individual": "reading_regions",
    "0003_messages": "",
}


def _migrate(name: str, db: Database) -> None:
    for statement in files(__package__).joinpath(f"{name}.sql").read_text("utf-8").split(";\n"):
        db.execute(statement)
    for table, change in product(_MIGRATIONS[name].split(), ("update", "delete")):
        db.execute(
            f"create trigger {table}_no_{change} before {change} on {table}"
            " begin select raise(abort, 'extractions are immutable'); end"
        )


migrations = Migrations("tarifnik")
for _name in _MIGRATIONS:
    migrations(name=_name)(partial(_migrate, _name))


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
    try:
        yield
        db.conn.commit()
    except BaseException:
        db.conn.rollback()
        raise


@contextmanager
def changing(path: Path) -> Iterator[Database]:
    """One transaction on a database that must already exist."""
    require_store(path)
    with writing(path) as db, transaction(db):
        yield db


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
