"""Marks: a reading is compared, an amendment is dealt with, an unread file is set aside."""

from sqlite3 import Connection

from ingest.inputs import spellings
from ingest.store.marks import ReviewMark, mark_readings, set_aside
from ingest.store.unread import is_unread
from schema.errors import TarifnikError
from schema.messages import Message
from tarifnik.review.references import Target

SET_ASIDE = "set_aside"


def mark(
    connection: Connection, target: Target, what: str, who: str, reason: str | None, undo: bool
) -> None:
    """`what` is a `ReviewMark`, or `SET_ASIDE`. The caller holds the transaction."""
    spellings.refuse_placeholder(reason)
    if what == SET_ASIDE:
        if target.readings or not is_unread(connection, target.document):
            raise TarifnikError(
                Message("{act} was read; to withdraw it, use `reject`", act=target.name)
            )
        set_aside(connection, target.document, who, reason, undo)
        return
    if what == ReviewMark.COMPARED:
        readings = [reading for reading in target.readings if reading["act_kind"]]
        fault = Message("{act} has no table to compare", act=target.name)
    else:
        sql = "select 1 from links where reading_id = ? and relation = 'edits'"
        readings = [r for r in target.readings if connection.execute(sql, [r["id"]]).fetchone()]
        fault = Message("{act} edits no other act", act=target.name)
    if not readings:
        raise TarifnikError(fault)
    mark_readings(connection, readings, ReviewMark(what), who, reason, undo)
