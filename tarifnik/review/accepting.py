"""Accepting everything that is pending, but for what would only lose records."""

from ingest.store import decisions
from ingest.store.database import Database
from tarifnik.answers.rows import cite
from tarifnik.review.diffing import pending_changes


def accept_all(db: Database, who: str, reason: str | None) -> tuple[list[int], list[str]]:
    """The extractions that were accepted, and why each other one stays pending."""
    chosen: dict[int, set[int]] = {}
    left = []
    for waiting, changes in pending_changes(db.conn):
        unusable = waiting["held"] and not waiting["published"]
        if unusable or (changes and all(change.only_loses for change in changes)):
            left.append(
                f"{cite(waiting)} stays pending: extraction {waiting['extraction_id']} only"
                " holds or loses records."
            )
        else:
            chosen.setdefault(waiting["extraction_id"], set()).add(waiting["id"])
    for extraction, readings in chosen.items():
        decisions.accept(db, extraction, who, reason, readings)
    return list(chosen), left


def held_in(db: Database, extraction: int) -> int:
    sql = "select total(held) from readings where extraction_id = ?"
    return int(db.execute(sql, [extraction]).fetchone()[0])
