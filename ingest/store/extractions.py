"""Storing an extraction: one reading of each appendix. The caller holds the transaction."""

import logging
from dataclasses import replace
from sqlite3 import Row
from typing import Any

from ingest import __version__
from ingest.store.connection import now
from ingest.store.database import Database, insert
from ingest.store.decisions import decide
from ingest.store.drafts import Draft, drafted, unpacked_act
from ingest.store.in_force import corrections_of
from ingest.store.lessons import keep_lessons
from ingest.store.messages import remember
from ingest.store.rows import ReadingRows, reading_rows
from ingest.store.states import settle
from ingest.store.timeline.overlaps import clashes
from parsers.headings.references import number_key
from schema.messages import Message
from schema.records import NO_REGION, Act, Appendix

_log = logging.getLogger(f"tarifnik.{__name__}")
_FIRST = Message("first reading")


def latest_extraction(db: Database, document: str) -> Row | None:
    sql = "select * from extractions where document = ? order by id desc limit 1"
    found: Row | None = db.execute(sql, [document]).fetchone()
    return found


def parsed_act(extraction: Row) -> Act:
    """What the parser read, before corrections and validation."""
    return unpacked_act(extraction["parsed"])


def store_extraction(db: Database, document: str, parsed: Act, cause: str) -> int | None:
    """The new extraction's id; None if the document's last one says exactly the same."""
    return _store(
        db, document, drafted(parsed, corrections_of(db.conn, document)), cause, review=False
    )


def store_draft(
    db: Database, document: str, uncorrected: Draft, cause: str, *, review: bool
) -> int | None:
    """The same, for a worker's draft. It is made again if the document has corrections."""
    corrections = corrections_of(db.conn, document)
    draft = drafted(unpacked_act(uncorrected.parsed), corrections) if corrections else uncorrected
    return _store(db, document, draft, cause, review=review)


def _store(db: Database, document: str, draft: Draft, cause: str, *, review: bool) -> int | None:
    """Only a new document's appendix that nothing has covered before, and that no published act
    contradicts, is published unasked. A document counts as new until it has a region."""
    previous = latest_extraction(db, document)
    draft = replace(draft, parsed_digest=_parsed_digest(db, document, draft))
    if draft.lessons or cause == "correction":
        keep_lessons(db.conn, document, draft.lessons)
    if previous and cause != "correction" and _unchanged(db, previous, draft):
        _give_ids(db, previous["act_id"], draft)
        return None
    first = not previous or (cause == "ingest" and _has_no_region(db, previous))
    act_id = _act_id(db, draft.act, document)
    extraction = insert(
        db,
        "extractions",
        {
            "document": document,
            "act_id": act_id,
            "cause": cause,
            "version": __version__,
            "created_at": now(),
            "parsed_digest": draft.parsed_digest,
            "parsed": draft.parsed,
        },
    )
    covered = {
        row[0] for row in db.execute("select appendix from readings where act_id = ?", [act_id])
    }
    for rows in draft.readings:
        reading = _insert_reading(db, extraction, act_id, rows)
        label = rows.heading["appendix"]
        obstacles = {
            "the document was read before": not first,
            "it replaces another file at its address": review,
            "another copy has this appendix": label in covered,
            "it amends another act": rows.links,
            "a lesson read it": rows.is_taught,
        }
        why = next((reason for reason, applies in obstacles.items() if applies), None)
        if why or any(clashes(db.conn, reading)):
            why = why or "a published act gives other figures for its days"
            _log.info(
                "extraction %s, appendix %r is not published unasked: %s", extraction, label, why
            )
        else:
            decide(db, reading, "publish", "tarifnik", _FIRST)
    for each in {act_id, *_withdraw_lost(db, document, extraction, draft.act, at_once=first)}:
        settle(db.conn, each)
    return extraction


def _parsed_digest(db: Database, document: str, draft: Draft) -> str:
    """An act that was parsed alike before keeps its digest, whatever ids its messages now have."""
    sql = """select parsed_digest, parsed from extractions where document = ?
        group by parsed_digest order by parsed_digest = ? desc, max(id) desc"""
    for digest, parsed in db.execute(sql, [document, draft.parsed_digest]).fetchall():
        if digest == draft.parsed_digest or unpacked_act(parsed) == unpacked_act(draft.parsed):
            return str(digest)
    return draft.parsed_digest


def _give_ids(db: Database, act_id: int, draft: Draft) -> None:
    """Formats 1 and 2 stored sentences without their ids. Settling words the notices again."""
    remember(db.conn, [_FIRST, *(value for rows in draft.readings for value in rows.values())])
    sql = """select 1 from states s join readings r on r.id = s.reading_id
        where r.act_id = ? and s.notice not in (select text from messages)"""
    if db.execute(sql, [act_id]).fetchone():
        settle(db.conn, act_id)


def _insert_reading(db: Database, extraction: int, act_id: int, rows: ReadingRows) -> int:
    reading = insert(db, "readings", rows.heading, extraction_id=extraction, act_id=act_id)

    def add(table: str, own: list[dict[str, Any]]) -> int:
        """Returns the first one's id."""
        return insert(db, table, *own, reading_id=reading) - len(own) + 1

    add("reading_regions", rows.regions)
    firsts = {
        "figure_id": add("figures", rows.figures),
        "formula_id": add("formulas", rows.formulas),
    }
    findings = [
        row | {name: first + row[name] for name, first in firsts.items() if row[name] is not None}
        for row in rows.findings
    ]
    add("findings", findings)
    add("suppliers", rows.suppliers)
    add("links", rows.links)
    return reading


def _has_no_region(db: Database, extraction: Row) -> bool:
    sql = "select 1 from acts where id = ? and region = ?"
    return db.execute(sql, [extraction["act_id"], NO_REGION]).fetchone() is not None


def _unchanged(db: Database, previous: Row, draft: Draft) -> bool:
    """Validation may be what a new version changes, so its outcome is compared too."""
    stored = db.execute(
        "select digest from readings where extraction_id = ? order by id limit ?",
        [previous["id"], len(draft.readings)],
    )
    digests = [rows.heading["digest"] for rows in draft.readings]
    return (
        previous["parsed_digest"] == draft.parsed_digest and [row[0] for row in stored] == digests
    )


def _act_id(db: Database, act: Act, document: str) -> int:
    """An act is its region, number and date. One that lacks any stands alone until corrected."""
    known = act.number and act.date
    whole = known and act.region != NO_REGION
    key = {
        "region": act.region,
        "number_key": number_key(act.number) if act.number and whole else f"?{document}",
        "date": act.date.isoformat() if act.date and known else "?",
    }
    sql = "select id from acts where region = :region and number_key = :number_key and date = :date"
    if row := db.execute(sql, key).fetchone():
        if not whole:
            db.execute("update acts set number = ? where id = ?", [act.number or "?", row[0]])
        return int(row[0])
    heading = {"instrument": act.instrument, "regulator": act.regulator, "title": act.title}
    return insert(db, "acts", key | heading | {"number": act.number or "?"})


def _withdraw_lost(
    db: Database, document: str, extraction: int, act: Act, *, at_once: bool
) -> set[int]:
    """Where a document no longer yields an appendix that it did, an empty reading says so."""
    lost = db.execute(
        """select distinct r.act_id, r.appendix
        from readings r join extractions e on e.id = r.extraction_id
        join states s on s.reading_id = r.id and s.state in ('published', 'pending')
        where e.document = :document and (r.act_kind is not null or r.appendix = '')
        except select act_id, appendix from readings where extraction_id = :extraction""",
        {"document": document, "extraction": extraction},
    ).fetchall()
    for act_id, label in lost:
        (region,) = db.execute("select region from acts where id = ?", [act_id]).fetchone()
        empty = reading_rows(act.but(region=region), Appendix(label=label))
        reading = _insert_reading(db, extraction, act_id, empty)
        if at_once:
            decide(db, reading, "publish", "tarifnik", Message("its region was given"))
    return {act_id for act_id, _ in lost}
