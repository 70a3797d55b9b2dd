"""A person's own SQL, and the guard that keeps it to reading."""

import re
import sqlite3

from schema.errors import TarifnikError
from schema.messages import Message
from tarifnik.answers.rows import Row

_READS = {
    sqlite3.SQLITE_SELECT,
    sqlite3.SQLITE_READ,
    sqlite3.SQLITE_FUNCTION,
    sqlite3.SQLITE_RECURSIVE,
}
_SCHEMA_PRAGMAS = {
    "table_info",
    "table_xinfo",
    "table_list",
    "index_list",
    "foreign_key_list",
    "foreign_key_check",
    "integrity_check",
}


def _only_reading(action: int, first: str | None, second: str | None, *_: str | None) -> int:
    # A table-valued function such as json_each declares itself by updating the schema in memory.
    declaring = action == sqlite3.SQLITE_UPDATE and first == "sqlite_master"
    looking = action == sqlite3.SQLITE_PRAGMA and (
        first in _SCHEMA_PRAGMAS or (first, second) == ("user_version", None)
    )
    return sqlite3.SQLITE_OK if action in _READS or declaring or looking else sqlite3.SQLITE_DENY


def run_sql(connection: sqlite3.Connection, statement: str) -> tuple[list[str], list[Row]]:
    """The columns' names, and the rows."""
    connection.set_authorizer(_only_reading)
    # Ctrl-C is heard only while Python code runs.
    connection.set_progress_handler(lambda: 0, 100_000)
    try:
        cursor = connection.execute(statement)
        rows = [
            [f"<{len(v):,} bytes>" if isinstance(v, bytes) else v for v in row] for row in cursor
        ]
    except sqlite3.Error as error:
        if re.search("not authorized|authorization|is a view", str(error)):
            raise TarifnikError(Message("`sql` only reads; that statement would write")) from None
        raise TarifnikError(Message("the statement failed: {cause}", cause=str(error))) from None
    names = [column[0] for column in cursor.description or ()]
    names = [name if name not in names[:i] else f"{name}_{i + 1}" for i, name in enumerate(names)]
    return names, [dict(zip(names, row, strict=True)) for row in rows]
