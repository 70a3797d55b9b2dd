"""Connecting to a file, and telling whether it is a database of ours."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import UTC, datetime
from pathlib import Path

from schema.errors import TarifnikError
from schema.messages import Message

APPLICATION_ID = int.from_bytes(b"TRFK")
FORMAT_VERSION = 3
# How long one writer waits for another.
_PATIENCE_SECONDS = 120

_CAUSES = {
    "SQLITE_FULL": Message("the disk is full"),
    "SQLITE_READONLY": Message("it is read-only, or its folder is"),
    "SQLITE_CANTOPEN": Message("it cannot be opened; check the folder and its permissions"),
    "SQLITE_BUSY": Message("another program keeps it locked"),
    "SQLITE_NOTADB": Message("it is not a SQLite database"),
    "SQLITE_CORRUPT": Message("it is corrupt; restore it from a backup"),
    "SQLITE_IOERR": Message("the disk refused a read or a write; is it full?"),
}


class StoreError(TarifnikError):
    """The database itself cannot be used, so a batch cannot go on."""


def database_path(given: str | os.PathLike[str] | None) -> Path:
    return Path(given or os.environ.get("TARIFNIK_DB") or "tariffs.db")


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def address_of(path: Path) -> str:
    """A Windows share, file://host/…, must reach SQLite with an empty authority."""
    uri = path.resolve().as_uri()
    return uri if uri.startswith("file:///") else uri.replace("file://", "file:////", 1)


@contextmanager
def connected(path: Path, *, create: bool = False) -> Iterator[sqlite3.Connection]:
    """A connection whose faults are told by their cause. Even a reader opens the file for writing
    where it may: only then can SQLite roll back what a killed process left half done."""
    try:
        uri = f"{address_of(path)}?mode={'rwc' if create else 'rw'}"
        with closing(sqlite3.connect(uri, uri=True, timeout=_PATIENCE_SECONDS)) as connection:
            connection.row_factory = sqlite3.Row
            yield connection
    except sqlite3.Error as error:
        name = "_".join(getattr(error, "sqlite_errorname", "").split("_")[:2])
        if name not in _CAUSES:
            raise
        message = Message(
            "{path}: {cause}. What was stored before is intact", path=str(path), cause=_CAUSES[name]
        )
        raise StoreError(message).with_details(f"{error.sqlite_errorname}: {error}") from None


def format_version(connection: sqlite3.Connection, path: Path) -> int:
    """0 for an empty database. Anything that is not ours to change is refused."""
    owner, version, tables = connection.execute(
        "select *, (select count(*) from sqlite_master)"
        " from pragma_application_id, pragma_user_version"
    ).fetchone()
    if owner != APPLICATION_ID and (owner or version or tables):
        raise StoreError(
            Message(
                "{path}: it is another program's SQLite file, and was left untouched",
                path=str(path),
            )
        )
    if version > FORMAT_VERSION:
        raise StoreError(
            Message(
                "{path}: it is from a newer tarifnik (format {version}; this one knows"
                " {known}), and was left untouched. Upgrade tarifnik",
                path=str(path),
                version=version,
                known=FORMAT_VERSION,
            )
        )
    return int(version)


def has_store(path: Path) -> bool:
    if not path.exists():
        return False
    with connected(path) as connection:
        return format_version(connection, path) > 0


def require_store(path: Path) -> None:
    if not has_store(path):
        raise StoreError(
            Message("{path}: no database yet; run `tarifnik ingest`, or give --db", path=str(path))
        )
