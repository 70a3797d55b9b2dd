"""Accepting and rejecting readings, and undoing either. The caller holds the transaction."""

from sqlite3 import Row

from ingest.store.connection import now
from ingest.store.database import Database, insert
from ingest.store.states import State, settle
from ingest.store.timeline.overlaps import open_clashes
from schema.errors import TarifnikError
from schema.messages import Message

# An extraction, with those that differ from it only by corrections.
_WITH_CORRECTED = """
    select r.id, r.act_id, r.extraction_id, s.state from extractions given
    join extractions e using (document, parsed_digest)
    join readings r on r.extraction_id = e.id join states s on s.reading_id = r.id
    where given.id = ?"""


def _readings(db: Database, extraction: int) -> list[Row]:
    rows = db.execute(_WITH_CORRECTED, [extraction]).fetchall()
    if not rows:
        raise TarifnikError(
            Message(
                "there is no extraction {number}; `tarifnik status` lists them", number=extraction
            )
        )
    return rows


def _settle(db: Database, readings: list[Row]) -> None:
    for act_id in {reading["act_id"] for reading in readings}:
        settle(db.conn, act_id)


def _in_state(readings: list[Row], *states: State) -> list[Row]:
    return [reading for reading in readings if reading["state"] in states]


def accept(
    db: Database, extraction: int, who: str, reason: str | None, only: set[int] | None = None
) -> None:
    """`only` narrows it to some of the extraction's readings."""
    readings = _readings(db, extraction)
    own = [reading for reading in readings if reading["extraction_id"] == extraction]
    chosen = _in_state(readings, State.PENDING) or _in_state(own, State.REJECTED)
    # Accepting one of two published acts that overlap lets the later-dated prevail.
    published = _in_state(readings, State.PUBLISHED)
    chosen = chosen or [each for each in published if any(open_clashes(db.conn, each["id"]))]
    if not chosen:
        raise TarifnikError(Message("extraction {number} has nothing pending", number=extraction))
    for reading in chosen:
        if only is None or reading["id"] in only:
            decide(db, reading["id"], "accept", who, reason)
    _settle(db, chosen)


def reject(db: Database, extraction: int, who: str, reason: str | None) -> None:
    """What is pending; or, if nothing is, what is published, which withdraws it."""
    readings = _readings(db, extraction)
    chosen = _in_state(readings, State.PENDING, State.UNLINKED)
    if not chosen and not _in_state(readings, State.PUBLISHED):
        raise TarifnikError(
            Message("extraction {number} is neither pending nor published", number=extraction)
        )
    for reading in chosen or readings:
        decide(db, reading["id"], "reject", who, reason)
    _settle(db, readings)


def undo(db: Database, extraction: int, action: str, who: str, reason: str | None) -> None:
    """Take back the last such decision on each reading, with the corrections published on it."""
    readings = _readings(db, extraction)
    live = f"reading_id in ({', '.join(str(r['id']) for r in readings)}) and undone_at is null"
    sql = f"select max(id) from decisions where {live} and action = ? group by reading_id"
    last = [row[0] for row in db.execute(sql, [action])]
    if not last:
        raise TarifnikError(
            Message("extraction {number} has no {action} to undo", number=extraction, action=action)
        )
    db.execute(
        f"""update decisions set undone_by = ?, undone_at = ?, undone_reason = ? where {live}
        and (id in ({", ".join(map(str, last))}) or (action = 'correct' and id > ?))""",
        [who, now(), reason, min(last)],
    )
    _settle(db, readings)


def decide(db: Database, reading: int, action: str, who: str, reason: str | None) -> None:
    row = {"reading_id": reading, "action": action, "who": who, "reason": reason}
    insert(db, "decisions", row | {"decided_at": now()})
