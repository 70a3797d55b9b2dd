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


def mark_readings(
    connection: Connection,
    readings: list[Row],
    mark: ReviewMark,
    who: str,
    reason: str | None,
    undo: bool,
) -> None:
    for reading in readings:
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
