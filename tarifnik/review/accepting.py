"""Accepting, and what must be said or asked when it would lose something."""

from ingest.store import decisions
from ingest.store.corrections import add_corrections, carry_over
from ingest.store.database import Database
from ingest.store.reissues import heirlooms
from schema.messages import Message
from tarifnik.answers.rows import cite
from tarifnik.review.pending import pending_changes
from tarifnik.review.references import readings_where


def accept(
    db: Database, extraction: int, who: str, reason: str | None, keep_corrections: bool = False
) -> list[Message]:
    """Accept an extraction, and return notes on what became of the earlier copy's corrections."""
    sql = "select document, act_id from extractions where id = ?"
    at_risk = []
    if row := db.execute(sql, [extraction]).fetchone():
        carry_over(db, row["document"])
        found = (each.correction for each in heirlooms(db.conn, row["act_id"]))
        at_risk = [each for each in found if each.document == row["document"]]
    if keep_corrections and at_risk:
        add_corrections(db, at_risk)
        if not readings_where(db.conn, "s.state = 'pending' and e.document = ?", row["document"]):
            return [Message("with its corrections kept, this copy says what is published already")]
    decisions.accept(db, extraction, who, reason)
    note = Message("the correction {target} to {value} is dropped: this copy reads «{basis}»")
    return [
        Message(note, target=each, value=each.value, basis=each.basis)
        for each in ([] if keep_corrections else at_risk)
    ]


def accept_all(db: Database, who: str, reason: str | None) -> tuple[list[int], list[Message]]:
    """The extractions that were accepted, and why each other one stays pending."""
    for document in {each["document"] for each in readings_where(db.conn, "s.state = 'pending'")}:
        carry_over(db, document)
    chosen: dict[int, set[int]] = {}
    left = []
    for waiting, changes in pending_changes(db.conn):
        extraction = waiting["extraction_id"]
        unusable = waiting["held"] and not waiting["published"]
        if unusable or (changes and all(change.only_loses for change in changes)):
            why = Message("{act} stays pending: extraction {number} only holds or loses records.")
        elif any(change.fact.record == "correction" for change in changes):
            why = Message(
                "{act} stays pending: it would drop a correction. To drop it, run"
                " `tarifnik accept {number}`; to keep it, add --keep-corrections."
            )
        else:
            chosen.setdefault(extraction, set()).add(waiting["id"])
            continue
        left.append(Message(why, act=cite(waiting), number=extraction))
    for extraction, readings in chosen.items():
        decisions.accept(db, extraction, who, reason, readings)
    return list(chosen), left


def held_in(db: Database, extraction: int) -> int:
    """How many records are held now. A correction that was carried over may have freed some."""
    sql = """select total(held) from readings where extraction_id = (select max(e.id)
        from extractions given join extractions e using (document, parsed_digest) where
        given.id = ?)"""
    return int(db.execute(sql, [extraction]).fetchone()[0])
