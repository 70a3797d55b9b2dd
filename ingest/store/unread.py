"""Documents that may be ours and could not be read. They wait for a person or a better parser."""

import os
from sqlite3 import Connection, Row

from ingest.store.messages import remember
from schema.errors import NoDocumentError, NotOursError, RefusedError
from schema.messages import Message

# One that a person has entered has a live correction of its kind.
_WAITING = """
    select d.sha256 as document, d.name as source_file, u.cause, d.added_at
    from unread u join documents d on d.sha256 = u.document
    where u.set_aside_at is null and not exists (
        select 1 from corrections c where c.document = u.document and c.withdrawn_at is null
        and json_extract(c.body, '$.subject') = 'kind')
    order by d.rowid"""


def may_be_ours(refusal: RefusedError) -> bool:
    return not isinstance(refusal, NotOursError | NoDocumentError)


def waiting_documents(connection: Connection) -> list[Row]:
    return connection.execute(_WAITING).fetchall()


def is_unread(connection: Connection, document: str) -> bool:
    """Whether or not a person has since entered it or set it aside."""
    sql = "select 1 from unread where document = ?"
    return connection.execute(sql, [document]).fetchone() is not None


def cause_of(refusal: RefusedError) -> Message:
    if refusal.details:
        return Message("{cause}; `--verbose` shows the details", cause=refusal.message)
    return refusal.message


def note_cause(
    connection: Connection, document: str, refusal: RefusedError, parsed: bytes | None
) -> None:
    """A database is passed around, so the paths in a traceback lose the user's home folder."""
    details = refusal.details.replace(os.path.expanduser("~") + os.sep, "~" + os.sep)  # noqa: PTH111
    remember(connection, [cause := cause_of(refusal)])
    connection.execute(
        """insert into unread (document, cause, details, parsed) values (?, ?, ?, ?)
        on conflict (document) do update
        set cause = excluded.cause, details = excluded.details, parsed = excluded.parsed""",
        [document, cause, details.encode(errors="replace").decode() or None, parsed],
    )
