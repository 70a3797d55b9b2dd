"""Storing corrections, and publishing what they change. The caller holds the transaction."""

from sqlite3 import Row

from ingest.store.connection import now
from ingest.store.database import Database, insert
from ingest.store.decisions import decide
from ingest.store.extractions import corrections_of, latest_extraction, parsed_act, store_extraction
from ingest.store.states import settle
from schema.corrections import apply_correction, apply_corrections
from schema.corrections.model import Correction, Subject
from schema.errors import TarifnikError
from schema.findings import Code, Finding
from schema.records import Act
from schema.validation import all_findings, validate

# What a corrected heading may itself cause.
_OF_HEADINGS = (Code.PERIOD_INVALID, Code.CONTRACT_UNCERTAIN)
_PUBLISHED = """
    select e.*, r.id as reading, r.act_id as reading_act, r.appendix
    from extractions e join readings r on r.extraction_id = e.id
    join states s on s.reading_id = r.id and s.state = 'published'
    where e.document = ? order by r.id"""


def with_basis(db: Database, correction: Correction, extraction: Row) -> Correction:
    """Tie a new correction to what the parser read, under the label that the parser gave."""
    earlier = corrections_of(db, correction.document)
    renamed = {each.value: each.appendix for each in earlier if each.subject is Subject.LABEL}
    correction = correction.but(
        appendix=renamed.get(correction.appendix or "", correction.appendix)
    )
    order = list(Subject)
    before = [
        each for each in earlier if order.index(each.subject) < order.index(correction.subject)
    ]
    _, basis = apply_correction(apply_corrections(parsed_act(extraction), before), correction)
    return correction.but(basis=basis)


def add_corrections(db: Database, corrections: list[Correction]) -> int:
    """How many were new. One for a document that is not stored yet waits for it."""
    added = 0
    for document in dict.fromkeys(each.document for each in corrections):
        known = corrections_of(db, document)
        wanted = {each.target: each for each in corrections if each.document == document}
        new = [each for each in wanted.values() if each not in known]
        for each in new:
            _withdraw(
                db, "document = ? and target = ?", [document, each.target], each.who, "replaced"
            )
            body = each.model_dump_json(exclude_none=True)
            insert(db, "corrections", {"document": document, "target": each.target, "body": body})
        if new and (extraction := latest_extraction(db, document)):
            _refuse_if_invalid(parsed_act(extraction), known, corrections_of(db, document))
            _republish(db, document, new[-1].who, new[-1].reason)
        added += len(new)
    return added


def withdraw_correction(db: Database, number: int, who: str, reason: str | None) -> None:
    sql = "select document from corrections where id = ? and withdrawn_at is null"
    row = db.execute(sql, [number]).fetchone()
    if row is None:
        raise TarifnikError(f"there is no correction {number}; `correct --list` shows them")
    _withdraw(db, "id = ?", [number], who, reason)
    if latest_extraction(db, row["document"]):
        _republish(db, row["document"], who, reason or f"correction {number} withdrawn")


def _withdraw(db: Database, where: str, keys: list[object], who: str, reason: str | None) -> None:
    db.execute(
        "update corrections set withdrawn_by = ?, withdrawn_at = ?, withdrawn_reason = ?"
        f" where withdrawn_at is null and {where}",
        [who, now(), reason, *keys],
    )


def _errors(parsed: Act, corrections: list[Correction]) -> list[Finding]:
    act = validate(apply_corrections(parsed, corrections))
    return [f for appendix in act.appendices for f in all_findings(appendix) if f.is_error]


def _refuse_if_invalid(parsed: Act, before: list[Correction], after: list[Correction]) -> None:
    """A correction is validated like any record, and one that would be held is not stored."""
    known = _errors(parsed, before)
    # A message names the period, so a corrected period rewords errors that were there before.
    standing = {
        (finding.code, finding.place) for finding in known if finding.code not in _OF_HEADINGS
    }
    restated = {each.subject for each in after if each not in before} & {
        Subject.VALUE,
        Subject.FORMULA,
    }
    for finding in _errors(parsed, after):
        old = finding in known or (not restated and (finding.code, finding.place) in standing)
        if not old:
            raise TarifnikError(f"the correction is refused: {finding.message} ({finding.code})")


def _republish(db: Database, document: str, who: str, reason: str) -> None:
    """Derive again what is published, and only then what is pending: a correction must not
    bring in a new parser's reading that nobody has accepted."""
    published, latest = (
        db.execute(_PUBLISHED, [document]).fetchall(),
        latest_extraction(db, document),
    )
    assert latest
    bases = {row["parsed_digest"]: row for row in (*published, latest)}
    for base in sorted(
        bases.values(), key=lambda row: row["parsed_digest"] == latest["parsed_digest"]
    ):
        was = {
            (r["reading_act"], r["appendix"])
            for r in published
            if r["parsed_digest"] == base["parsed_digest"]
        }
        extraction = store_extraction(db, document, parsed_act(base), "correction")
        readings = db.execute(
            "select * from readings where extraction_id = ?", [extraction]
        ).fetchall()
        moved = any(r["act_kind"] is None and (r["act_id"], r["appendix"]) in was for r in readings)
        for reading in readings:
            if (reading["act_id"], reading["appendix"]) in was or (
                moved and _uncontested(db, reading)
            ):
                decide(db, reading["id"], "correct", who, reason)
        for act_id in {reading["act_id"] for reading in readings}:
            settle(db.conn, act_id)


def _uncontested(db: Database, reading: Row) -> bool:
    """A corrected number or label moves an appendix. It is published if it displaces nothing."""
    rival = db.execute(
        """select 1 from readings r join states s on s.reading_id = r.id
        where s.state = 'published' and r.act_kind is not null and r.act_id = ? and r.appendix = ?
        union select 1 from links where reading_id = ?""",
        [reading["act_id"], reading["appendix"], reading["id"]],
    )
    return rival.fetchone() is None
