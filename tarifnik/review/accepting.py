"""Accepting, and what must be said or asked when it would lose something."""

from ingest.store import decisions
from ingest.store.corrections import add_corrections, carry_over
from ingest.store.database import Database
from ingest.store.reissues import heirlooms
from tarifnik.answers.rows import cite
from tarifnik.review.pending import pending_changes
from tarifnik.review.references import readings_where


def accept(
    db: Database, extraction: int, who: str, reason: str | None, keep_corrections: bool = False
) -> list[str]:
    """What must be said of the earlier copy's corrections."""
    row = db.execute(
        "select document, act_id from extractions where id = ?", [extraction]
    ).fetchone()
    left = []
    if row:
        carry_over(db, row["document"])
        found = heirlooms(db.conn, row["act_id"])
        left = [each.correction for each in found if each.correction.document == row["document"]]
    if keep_corrections and left:
        add_corrections(db, left)
        if not readings_where(db.conn, "s.state = 'pending' and e.document = ?", row["document"]):
            return ["with its corrections kept, this copy says what is published already"]
    decisions.accept(db, extraction, who, reason)
    return [
        f"the correction {each.target} to {each.value} is dropped: this copy reads «{each.basis}»"
        for each in ([] if keep_corrections else left)
    ]


def accept_all(db: Database, who: str, reason: str | None) -> tuple[list[int], list[str]]:
    """The extractions that were accepted, and why each other one stays pending."""
    for document in {waiting["document"] for waiting, _ in pending_changes(db.conn)}:
        carry_over(db, document)
    chosen: dict[int, set[int]] = {}
    left = []
    for waiting, changes in pending_changes(db.conn):
        act, extraction = cite(waiting), waiting["extraction_id"]
        unusable = waiting["held"] and not waiting["published"]
        if unusable or (changes and all(change.only_loses for change in changes)):
            left.append(
                f"{act} stays pending: extraction {extraction} only holds or loses records."
            )
        elif any(change.fact.record == "correction" for change in changes):
            left.append(
                f"{act} stays pending: it would drop a correction. To drop it, run `tarifnik accept"
                f" {extraction}`; to keep it, add --keep-corrections."
            )
        else:
            chosen.setdefault(extraction, set()).add(waiting["id"])
    for extraction, readings in chosen.items():
        decisions.accept(db, extraction, who, reason, readings)
    return list(chosen), left


def held_in(db: Database, extraction: int) -> int:
    """In its newest form: a correction that was carried over may have released a figure."""
    sql = """select total(held) from readings where extraction_id = (select max(e.id)
        from extractions given join extractions e using (document, parsed_digest) where
        given.id = ?)"""
    return int(db.execute(sql, [extraction]).fetchone()[0])
