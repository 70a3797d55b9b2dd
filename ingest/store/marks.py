"""What a person says without changing a record. The caller holds the transaction."""

from enum import StrEnum
from sqlite3 import Connection, Row

from ingest.store.connection import now
from ingest.store.messages import remember
from ingest.store.states import settle
from schema.errors import TarifnikError
from schema.messages import Message


class ReviewMark(StrEnum):
    # The reading was compared with its source.
    COMPARED = "compared"
    # All that an amendment changes has been corrected, or does not matter.
    DEALT_WITH = "dealt_with"


_HELD = Message("an act that has errors cannot be marked as compared; settle them first")


def is_held(connection: Connection, reading: Row) -> bool:
    """It has an error, or its act's clauses have."""
    sql = """select 1 from readings r join findings f on f.reading_id = r.id
        where f.severity = 'error' and r.extraction_id = ? and (r.id = ? or r.act_kind is null)"""
    return bool(connection.execute(sql, [reading["extraction_id"], reading["id"]]).fetchone())


def end_comparison(connection: Connection, document: str, who: str) -> None:
    """What was compared with the source is no longer what the file's records say."""
    connection.execute(
        """update marks set undone_by = ?, undone_at = ?
        where undone_at is null and document = ? and mark = ?""",
        [who, now(), document, ReviewMark.COMPARED],
    )


def mark_readings(
    connection: Connection,
    readings: list[Row],
    mark: ReviewMark,
    who: str,
    reason: str | None,
    undo: bool,
) -> None:
    for reading in readings:
        if mark is ReviewMark.COMPARED and not undo and is_held(connection, reading):
            raise TarifnikError(_HELD)
        key = [reading["document"], reading["appendix"], reading["uncorrected_digest"], mark]
        earlier = connection.execute(
            """update marks set undone_by = ?, undone_at = ? where undone_at is null
            and document = ? and appendix = ? and digest = ? and mark = ?""",
            [who, now(), *key],
        )
        if undo and not earlier.rowcount:
            raise TarifnikError(Message("there is no such mark to undo"))
        if not undo:
            sql = "insert into marks values (?, ?, ?, ?, ?, ?, ?, null, null)"
            connection.execute(sql, [*key, who, now(), reason])
        settle(connection, reading["act_id"])


def set_aside(
    connection: Connection, document: str, who: str, reason: str | None, undo: bool = False
) -> None:
    """An unread document stops waiting. Its file is kept."""
    remember(connection, [reason])
    connection.execute(
        """update unread set set_aside_by = ?, set_aside_at = ?, set_aside_reason = ?
        where document = ?""",
        [*((None,) * 3 if undo else (who, now(), reason)), document],
    )
