"""What is stored, pending and held, and how the sources are doing."""

import logging
from datetime import UTC, date, datetime, timedelta
from sqlite3 import Connection

from ingest.store.messages import recalled
from ingest.store.remote import waiting_links
from ingest.store.unread import waiting_documents
from schema.messages import Message
from tarifnik.answers.rows import Row

_log = logging.getLogger(__name__)

# A source is stale if it was not read for this long, or has shown no act for over a year:
# every regulator publishes each December.
_UNREAD, _SILENT = timedelta(days=7), timedelta(days=400)
_SENTENCES = ("notice", "error", "cause", "outcome")
# Enough of a SHA-256 to name a file by.
_SHORT_HASH = 12

_REGIONS = """
    select region, count(distinct resolution_number || ' ' || resolution_date) as acts,
        count(*) as appendices, min(valid_from) as valid_from, max(valid_to) as valid_to,
        sum((select published from readings where id = reading)) as records
    from tariff_appendices group by region order by region"""
_WAITING = """
    select r.extraction_id as extraction, a.region, a.number as resolution_number,
        a.date as resolution_date, group_concat(nullif(r.appendix, ''), ', ') as appendix,
        {more} d.name as source_file
    from readings r join states s on s.reading_id = r.id join acts a on a.id = r.act_id
    join extractions e on e.id = r.extraction_id join documents d on d.sha256 = e.document
    where {where} group by r.extraction_id, r.act_id"""
_DETAILS = """
    select d.name, u.details from unread u join documents d on d.sha256 = u.document
    where u.details is not null and u.set_aside_at is null"""
_ERRORS = "(select count(*) from findings where reading_id = r.id and severity = 'error')"
_SOURCES = """
    select {more} last.source, last.error, good.checked_at as last_success, newest.newest_number,
        newest.newest_date
    from source_runs last
    left join source_runs good on good.rowid = (
        select max(rowid) from source_runs where source = last.source and error is null)
    left join source_runs newest on newest.rowid = (
        select rowid from source_runs where source = last.source
        order by newest_date desc, rowid desc limit 1)
    where last.rowid in (select max(rowid) from source_runs group by source) order by 1"""


def overview(connection: Connection) -> dict[str, list[Row]]:
    def worded(row: Row) -> Row:
        return row | {name: recalled(connection, row[name]) for name in _SENTENCES if row.get(name)}

    def rows(sql: str) -> list[Row]:
        return [worded(dict(row)) for row in connection.execute(sql)]

    for name, details in connection.execute(_DETAILS):
        _log.debug("%s was not read:\n%s", name, details)
    corrections = []
    if connection.execute("select 1 from corrections where withdrawn_at is null").fetchone():
        # It loads pydantic, which takes longer than all the rest of `status`.
        from tarifnik.answers.corrections import list_corrections

        corrections = [
            each
            for each in list_corrections(connection)
            if each["state"] not in ("applied", "carried")
        ]
    counts = f"sum(r.held) as held, sum({_ERRORS}) as errors,"
    return {
        "stored": rows(_REGIONS),
        "pending": rows(_WAITING.format(more="", where="s.state = 'pending'")),
        "held": rows(_WAITING.format(more=counts, where=f"s.current and {_ERRORS}")),
        "amended": rows(_WAITING.format(more="s.notice,", where="s.notice is not null")),
        "corrections": corrections,
        "sources": [{"state": _state(row)} | row for row in rows(_SOURCES.format(more=""))],
        "runs": rows("select * from runs order by id desc limit 1"),
        "unread": [
            worded(dict(row)) | {"document": row["document"][:_SHORT_HASH]}
            for row in waiting_documents(connection)
        ],
        "links": [dict(row) for row in waiting_links(connection)],
    }


def source_checks(connection: Connection) -> list[Row]:
    """Each source's last check, with its region and its time."""
    rows = map(dict, connection.execute(_SOURCES.format(more="last.region, last.checked_at,")))
    return [
        row | {"state": _state(row), "error": row["error"] and recalled(connection, row["error"])}
        for row in rows
    ]


def _state(source: Row) -> Message:
    if source["error"]:
        return Message("failing")
    now = datetime.now(UTC)
    if now - datetime.fromisoformat(source["last_success"]) > _UNREAD:
        return Message("stale: not read for over a week")
    if not source["newest_date"]:
        return Message("stale: it lists no dated act")
    if now.date() - date.fromisoformat(source["newest_date"]) > _SILENT:
        return Message("stale: no new act for over a year")
    return Message("ok")
