"""What the database keeps of a document: its bytes, and its extraction or why it has none."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import PureWindowsPath
from sqlite3 import Row

from pydantic import TypeAdapter

from ingest.pipeline.documents import Document
from ingest.pipeline.extract import Extracted
from ingest.pipeline.outcomes import Outcome, refused, stored_outcome
from ingest.store.connection import now
from ingest.store.corrections import carry_over
from ingest.store.database import Database, transaction
from ingest.store.drafts import drafted, unpacked_act
from ingest.store.extractions import (
    latest_extraction,
    parsed_act,
    store_draft,
    store_extraction,
)
from ingest.store.in_force import corrections_of
from ingest.store.lessons import lessons_for
from ingest.store.marks import set_aside
from ingest.store.unread import is_unread, may_be_ours, note_cause
from parsers.hints import Hints
from schema.codes import Origin
from schema.corrections.headings import unread_act
from schema.corrections.model import Subject
from schema.errors import RefusedError
from schema.lessons.reading import read_by_lessons
from schema.messages import Message

_HINTS = TypeAdapter(Hints)


def stored_documents(db: Database) -> Iterator[Document]:
    sql = """select rowid from documents where sha256 not in (
        select document from unread where set_aside_at is not null) order by rowid"""
    for (rowid,) in db.execute(sql).fetchall():
        row = db.execute("select * from documents where rowid = ?", [rowid]).fetchone()
        yield stored_document(row)


def stored_document(row: Row) -> Document:
    return Document(row["name"], row["content"], _HINTS.validate_json(row["hints"]))


def kept(
    db: Database, document: Document, result: Extracted | RefusedError | None, cause: str
) -> Outcome:
    """Store what came of reading it. The result is None for one that was not read again."""
    read = _taught(db, document, result) if isinstance(result, Extracted) else None
    refusal = result if isinstance(result, RefusedError) else read and read.refusal
    if refusal and not _keep_unread(db, document, refusal, read):
        return refused(document.name, refusal)
    new = _store(db, document, read, cause) if read and not refusal else None
    latest = latest_extraction(db, document.sha256)
    assert latest
    outcome = stored_outcome(db.conn, document.name, new or latest["id"], new=bool(new))
    if cause == "reparse" and not new:
        return replace(outcome, message=Message("read as before"))
    return outcome


def _taught(db: Database, document: Document, read: Extracted) -> Extracted:
    """With the tables that its region's lessons can read."""
    lessons = read.draft.has_errors and lessons_for(db.conn, read.draft.act.region, document.sha256)
    if not lessons or _is_entered_by_hand(db, document.sha256):
        return read
    parsed = unpacked_act(read.draft.parsed)
    if (taught := read_by_lessons(parsed, lessons)) is parsed:
        return read
    return replace(read, draft=drafted(taught, corrections=[]), refusal=None)


def _is_entered_by_hand(db: Database, document: str) -> bool:
    """A lesson that comes later must not change the reading under a person's corrections."""
    latest = latest_extraction(db, document)
    values = (v for a in parsed_act(latest).appendices for v in a.values) if latest else ()
    has_figures = any(each.subject is Subject.VALUE for each in corrections_of(db.conn, document))
    return has_figures and not any(value.origin is Origin.LESSON for value in values)


def _keep_unread(
    db: Database, document: Document, refusal: RefusedError, read: Extracted | None
) -> bool:
    """Keep it if it may be ours. True if a person has entered it, so that nothing is lacking."""
    known = is_unread(db.conn, document.sha256)
    if not (known or document.is_worth_keeping(refusal)):
        return False
    with transaction(db):
        entered = latest_extraction(db, document.sha256) is not None
        if entered and not known:
            return False
        _keep(db, document, "")
        _keep_recognised(db, read.recognised if read else {})
        note_cause(db.conn, document.sha256, refusal, read.draft.parsed if read else None)
        if not (entered or may_be_ours(refusal)):
            set_aside(db.conn, document.sha256, "tarifnik", refusal.message)
        elif not entered and corrections_of(db.conn, document.sha256):
            parsed = unpacked_act(read.draft.parsed) if read else unread_act()
            store_extraction(db, document.sha256, parsed, "correction")
            entered = True
    return entered


def _keep(db: Database, document: Document, format_name: str) -> None:
    """The folder is left out of its name: a database is passed around, and paths are private."""
    name = document.name if "://" in document.name else PureWindowsPath(document.name).name
    hints = _HINTS.dump_json(document.hints, exclude_none=True).decode()
    names_region = bool(document.hints.region)
    db.execute(
        """insert into documents values (?, ?, ?, ?, ?, ?) on conflict (sha256) do update
        set format = excluded.format, hints = iif(?, excluded.hints, hints)""",
        [document.sha256, name, format_name, hints, now(), document.content, names_region],
    )


def _keep_recognised(db: Database, pages: dict[str, str]) -> None:
    db.conn.executemany("insert or ignore into recognised_pages values (?, ?)", pages.items())


def _store(db: Database, document: Document, result: Extracted, cause: str) -> int | None:
    with transaction(db):
        _keep(db, document, result.format)
        db.execute("delete from unread where document = ?", [document.sha256])
        _keep_recognised(db, result.recognised)
        if not store_draft(db, document.sha256, result.draft, cause, review=document.replaces):
            return None
        carry_over(db, document.sha256)
        latest = latest_extraction(db, document.sha256)
        return latest["id"] if latest else None
