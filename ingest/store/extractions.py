"""Storing one reading of a document. The caller holds the transaction."""

import hashlib
import zlib
from sqlite3 import Row

from ingest import __version__
from ingest.store.connection import now
from ingest.store.database import Database, insert
from ingest.store.decisions import decide
from ingest.store.rows import digest, insert_reading
from ingest.store.states import settle
from ingest.store.timeline.overlaps import clashes
from parsers.headings.references import number_key
from schema.corrections import apply_corrections
from schema.corrections.model import Correction, Subject
from schema.records import NO_REGION, Act, Appendix
from schema.validation import validate


def latest_extraction(db: Database, document: str) -> Row | None:
    sql = "select * from extractions where document = ? order by id desc limit 1"
    found: Row | None = db.execute(sql, [document]).fetchone()
    return found


def parsed_act(extraction: Row) -> Act:
    """What the parser read, before corrections and validation."""
    return Act.model_validate_json(zlib.decompress(extraction["parsed"]))


def corrections_of(db: Database, document: str) -> list[Correction]:
    sql = "select body from corrections where document = ? and withdrawn_at is null order by id"
    return [Correction.model_validate_json(body) for (body,) in db.execute(sql, [document])]


def store_extraction(
    db: Database, document: str, parsed: Act, cause: str, review: bool = False
) -> int | None:
    """The new extraction's id; None if the document's last one says exactly the same.

    Only a new document's appendix that nothing has covered before, and that no published act
    contradicts, is published unasked. A document is as good as new until it has a region.
    """
    corrections = corrections_of(db, document)
    act = validate(apply_corrections(parsed, corrections))
    text = parsed.model_dump_json(exclude_defaults=True).encode()
    previous = latest_extraction(db, document)
    parsed_digest = hashlib.sha256(text).hexdigest()
    if previous and cause != "correction" and _unchanged(db, previous, parsed_digest, act):
        return None
    first = not previous or (cause == "ingest" and _has_no_region(db, previous))
    act_id = _act_id(db, act, document)
    extraction = insert(
        db,
        "extractions",
        {
            "document": document,
            "act_id": act_id,
            "cause": cause,
            "version": __version__,
            "created_at": now(),
            "parsed_digest": parsed_digest,
            "parsed": zlib.compress(text, 1),
        },
    )
    covered = {
        row[0] for row in db.execute("select appendix from readings where act_id = ?", [act_id])
    }
    entered = any(each.subject is Subject.KIND for each in corrections)
    comparable = corrections and not entered
    plain = validate(parsed).appendices if comparable else (None,) * len(act.appendices)
    for appendix, uncorrected in zip(act.appendices, plain, strict=True):
        ids = {"extraction_id": extraction, "act_id": act_id}
        reading = insert_reading(
            db, ids, act, appendix, digest(uncorrected) if uncorrected else None
        )
        unopposed = first and not (review or appendix.label in covered or appendix.links)
        if unopposed and not any(clashes(db.conn, reading)):
            decide(db, reading, "publish", "tarifnik", "first reading")
    for each in {act_id, *_withdraw_lost(db, document, extraction, act, at_once=first)}:
        settle(db.conn, each)
    return extraction


def _has_no_region(db: Database, extraction: Row) -> bool:
    sql = "select 1 from acts where id = ? and region = ?"
    return db.execute(sql, [extraction["act_id"], NO_REGION]).fetchone() is not None


def _unchanged(db: Database, previous: Row, parsed_digest: str, act: Act) -> bool:
    """Validation may be what a new version changes, so its outcome is compared too."""
    stored = db.execute(
        "select digest from readings where extraction_id = ? order by id limit ?",
        [previous["id"], len(act.appendices)],
    )
    digests = [digest(appendix) for appendix in act.appendices]
    return previous["parsed_digest"] == parsed_digest and [row[0] for row in stored] == digests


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
    heading = act.model_dump(include={"instrument", "regulator", "title"})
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
        ids = {"extraction_id": extraction, "act_id": act_id}
        (region,) = db.execute("select region from acts where id = ?", [act_id]).fetchone()
        reading = insert_reading(db, ids, act.but(region=region), Appendix(label=label), None)
        if at_once:
            decide(db, reading, "publish", "tarifnik", "its region was given")
    return {act_id for act_id, _ in lost}
