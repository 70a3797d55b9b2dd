"""Storing corrections, and publishing what they change. The caller holds the transaction."""

from sqlite3 import Connection, Row

from ingest.store.connection import now
from ingest.store.database import Database, insert
from ingest.store.decisions import decide
from ingest.store.drafts import unpacked_act
from ingest.store.extractions import latest_extraction, parsed_act, store_extraction
from ingest.store.in_force import corrections_of
from ingest.store.marks import end_comparison
from ingest.store.messages import remember
from ingest.store.reissues import heirlooms
from ingest.store.states import settle
from ingest.store.timeline.overlaps import clashes
from schema.codes import Origin
from schema.corrections import apply_correction, apply_corrections
from schema.corrections.accounting import accounted
from schema.corrections.headings import unread_act
from schema.corrections.model import Correction, Subject
from schema.errors import TarifnikError
from schema.findings import Code, Finding
from schema.messages import Message
from schema.records import Act
from schema.validation import all_findings, validate

# Errors that a corrected heading may itself cause.
_OF_HEADINGS = (Code.PERIOD_INVALID, Code.CONTRACT_UNCERTAIN)
_PUBLISHED = """
    select e.*, r.id as reading, r.act_id as reading_act, r.appendix
    from extractions e join readings r on r.extraction_id = e.id
    join states s on s.reading_id = r.id and s.state = 'published'
    where e.document = ? order by r.id"""
# Carried to a copy that is not published yet, from a correction that has since been withdrawn.
_ORPHANS = """
    select c.id, c.document from corrections c join corrections origin on origin.id = c.carried_from
    where c.withdrawn_at is null and origin.withdrawn_at is not null and not exists (
        select 1 from extractions e join readings r on r.extraction_id = e.id
        join states s on s.reading_id = r.id and s.state = 'published'
        where e.document = c.document)"""


def with_bases(db: Database, corrections: list[Correction], parsed: Act) -> list[Correction]:
    """Tie new corrections to what the parser read, under the labels that the parser gave."""
    known = corrections_of(db.conn, corrections[0].document)
    renamed = {each.value: each.appendix for each in known if each.subject is Subject.LABEL}
    new = [c.but(appendix=renamed.get(c.appendix or "", c.appendix)) for c in corrections]
    replaced = {each.target for each in new}
    kept = [each for each in known if each.target not in replaced]
    act, based = parsed, []
    for each in sorted([*kept, *new], key=lambda c: c.turn):
        if each in new:
            act, basis = apply_correction(act, each)
            based.append(each.but(basis=basis))
        else:
            act = apply_corrections(act, [each])
    return based


def parsed_or_unread(connection: Connection, document: str) -> Act | None:
    """What corrections apply to. None for a document that is not stored yet."""
    for sql in (
        "select parsed from extractions where document = ? order by id desc",
        "select parsed from unread where document = ?",
    ):
        if row := connection.execute(sql, [document]).fetchone():
            return unpacked_act(row[0]) if row[0] else unread_act()
    return None


def uncorrected_act(connection: Connection, document: str) -> Act:
    """The same, for a document that a person is looking at."""
    return parsed_or_unread(connection, document) or unread_act()


def add_corrections(db: Database, corrections: list[Correction]) -> int:
    """How many were new. One for a document that is not stored yet waits for it."""
    added = 0
    for document in dict.fromkeys(each.document for each in corrections):
        known = corrections_of(db.conn, document)
        wanted = {each.target: each for each in corrections if each.document == document}
        new = [each for each in wanted.values() if each not in known]
        for each in new:
            _insert(db, each)
        if new and (parsed := parsed_or_unread(db.conn, document)):
            _refuse_if_invalid(parsed, known, corrections_of(db.conn, document))
            _republish(db, document, new[-1].who, new[-1].reason)
            carry_over(db, document)
        added += len(new)
    return added


def _insert(db: Database, correction: Correction, carried_from: int | None = None) -> None:
    key = {"document": correction.document, "target": correction.target}
    _withdraw(
        db, "document = ? and target = ?", [*key.values()], correction.who, Message("replaced")
    )
    body = correction.model_dump_json(exclude_none=True)
    insert(db, "corrections", key | {"body": body, "carried_from": carried_from})


def carry_over(db: Database, document: str) -> None:
    """Give each pending copy of this document's act the corrections that still fit it."""
    latest = latest_extraction(db, document)
    assert latest
    touched = set()
    for row in db.execute(_ORPHANS).fetchall():
        _withdraw(db, "id = ?", [row["id"]], "tarifnik", Message("its original was withdrawn"))
        touched.add(row["document"])
    for origin, correction, unchanged in list(heirlooms(db.conn, latest["act_id"])):
        if unchanged:
            _insert(db, correction, origin)
            touched.add(correction.document)
    for each in touched:
        _republish(db, each, "tarifnik", Message("corrections carried over"))


def withdraw_correction(db: Database, number: int, who: str, reason: str | None) -> None:
    sql = "select document from corrections where id = ? and withdrawn_at is null"
    row = db.execute(sql, [number]).fetchone()
    if row is None:
        raise TarifnikError(
            Message("there is no correction {number}; `correct --list` shows them", number=number)
        )
    _withdraw(db, "id = ?", [number], who, reason)
    if latest_extraction(db, row["document"]):
        reason = reason or Message("correction {number} withdrawn", number=number)
        _republish(db, row["document"], who, reason)
        carry_over(db, row["document"])


def _withdraw(db: Database, where: str, keys: list[object], who: str, reason: str | None) -> None:
    remember(db.conn, [reason])
    db.execute(
        "update corrections set withdrawn_by = ?, withdrawn_at = ?, withdrawn_reason = ?"
        f" where withdrawn_at is null and {where}",
        [who, now(), reason, *keys],
    )


def _corrected(parsed: Act, corrections: list[Correction]) -> Act:
    return validate(accounted(apply_corrections(parsed, corrections))[0])


def _errors(act: Act) -> list[Finding]:
    return [f for appendix in act.appendices for f in all_findings(appendix) if f.is_error]


def _refuse_if_invalid(parsed: Act, before: list[Correction], after: list[Correction]) -> None:
    """A correction is validated like any record, and one that would be held is not stored."""
    known, act = _errors(_corrected(parsed, before)), _corrected(parsed, after)
    subjects = {each.subject for each in after if each not in before}
    if subjects & {Subject.VALUE, Subject.FORMULA}:
        reworded = _on_parsers_records(act, {finding.code for finding in known})
    else:
        # A message names the period, so a corrected period rewords errors that were there before.
        standing = {each.name for each in known if each.code not in _OF_HEADINGS}
        reworded = {finding for finding in _errors(act) if finding.name in standing}
    for finding in _errors(act):
        # A gap is reworded as it is filled, and shows when an error that hid it is closed.
        if finding not in (*known, *reworded) and finding.code is not Code.PERIOD_INCOMPLETE:
            raise TarifnikError(
                Message(
                    "the correction is refused: {cause} ({code})",
                    cause=finding.message,
                    code=finding.code.value,
                )
            )


def _on_parsers_records(act: Act, codes: set[Code]) -> set[Finding]:
    """While a table is being entered, the errors on what is left of its misread records change."""
    values = [value for appendix in act.appendices for value in appendix.values]
    on_entered = {f for v in values if v.origin is Origin.CORRECTION for f in v.findings}
    found = {f for value in values for f in value.findings if f.code in codes}
    return {each for each in found if each not in on_entered or each.code is Code.PERIOD_INVALID}


def _republish(db: Database, document: str, who: str, reason: str) -> None:
    """Derive again what is published, and only then what is pending: a correction must not
    bring in a new parser's reading that nobody has accepted."""
    end_comparison(db.conn, document, who)
    published = db.execute(_PUBLISHED, [document]).fetchall()
    latest = latest_extraction(db, document)
    if latest is None:
        unread = parsed_or_unread(db.conn, document)
        assert unread
        store_extraction(db, document, unread, "correction")
        return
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
        sql = "select * from readings where extraction_id = ?"
        readings = db.execute(sql, [extraction]).fetchall()
        moved = any(r["act_kind"] is None and (r["act_id"], r["appendix"]) in was for r in readings)
        read = {appendix.label for appendix in parsed_act(base).appendices}
        for reading in readings:
            entered = was and reading["appendix"] not in read
            if (reading["act_id"], reading["appendix"]) in was or (
                (moved or entered) and _uncontested(db, reading)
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
    return rival.fetchone() is None and not any(clashes(db.conn, reading["id"]))
