"""Everything that waits for a person, a file at a time."""

from sqlite3 import Connection

from ingest.store.findings import finding_message
from ingest.store.messages import recalled
from ingest.store.unread import waiting_documents
from schema.findings import Code
from tarifnik.answers.rows import Row

# Warnings that leave an answer out, so that a person should settle them too.
GAPS = (Code.PERIOD_UNSTATED, Code.FIGURE_MISSING, Code.CORRECTION_STALE)
_FILE = """e.document, d.name as source_file, a.region, a.number as resolution_number,
    a.date as resolution_date, null as appendix"""
_WAITING = f"""
    select {_FILE}, min(w.urgency) as urgency, w.cause, w.code from (
        select reading_id, 1 as urgency, null as cause, null as code
        from states where state = 'pending'
        union all select reading_id, iif(severity = 'error', 2, 5), message, code
        from findings join states using (reading_id)
        where current and (severity = 'error' or code in
        ({", ".join(f"'{code}'" for code in GAPS)}))
        union all select z.amendment, 4, z.fault, null from edited z
        where z.applied and z.fault is not null
        and exists (select 1 from states where instr(notice, z.amended_by))
        union all select reading_id, 4, notice, null from states where instr(notice, 'edits')
    ) w join readings r on r.id = w.reading_id join extractions e on e.id = r.extraction_id
    join acts a on a.id = e.act_id join documents d on d.sha256 = e.document
    group by e.document order by 7, max(e.id) desc"""
_LATEST = f"""
    select {_FILE}, exists (select 1 from marks m where m.document = e.document
        and m.mark = 'compared' and m.undone_at is null) as compared
    from (select rowid, sha256, name from documents order by rowid desc limit ?) d
    join extractions e on e.id = (select max(id) from extractions where document = d.sha256)
    join acts a on a.id = e.act_id order by d.rowid desc"""
# By the `urgency` in `_WAITING`.
_STATES = {1: "pending", 2: "held", 3: "unread", 4: "amended", 5: "gap"}


def queue(connection: Connection) -> list[Row]:
    """The most urgent first. Each has its `state`, and its first `cause`."""
    waiting = [dict(row) for row in connection.execute(_WAITING)]
    waiting += (dict(row, urgency=3) for row in waiting_documents(connection))
    for each in waiting:
        each["state"] = _STATES[each["urgency"]]
        if each.get("code"):
            each["cause"] = finding_message(connection, each["code"], each["cause"])
        elif each["cause"]:
            each["cause"] = recalled(connection, each["cause"])
    return sorted(waiting, key=lambda each: each["urgency"])


def latest(connection: Connection, most: int) -> list[Row]:
    return [dict(row) for row in connection.execute(_LATEST, [most])]
