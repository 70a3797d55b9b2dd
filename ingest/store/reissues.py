"""What becomes of a file's corrections when another copy of its act waits to replace it."""

from collections.abc import Iterator
from sqlite3 import Connection, Row
from typing import NamedTuple

from ingest.store.drafts import unpacked_act
from ingest.store.in_force import corrections_of
from ingest.store.rows import digest
from schema.corrections import apply_correction, apply_corrections
from schema.corrections.model import Correction, Subject
from schema.errors import TarifnikError
from schema.records import Act

# The corrections of published copies, for each other copy of their acts that is pending.
_LEFT_BEHIND = """
    select distinct c.id, c.body, new.document
    from readings waiting join states ws on ws.reading_id = waiting.id and ws.state = 'pending'
    join extractions new on new.id = waiting.extraction_id
    join readings standing on standing.act_id = waiting.act_id
    join states ss on ss.reading_id = standing.id and ss.state = 'published'
    join extractions old on old.id = standing.extraction_id and old.document != new.document
    join corrections c on c.document = old.document and c.withdrawn_at is null
    where waiting.act_id = ? and not exists (
        select 1 from corrections own where own.document = new.document
        and (own.carried_from = c.id or own.target = c.target and own.withdrawn_at is null))
    order by c.id"""


class LeftBehind(NamedTuple):
    # The id of the published copy's correction.
    origin: int
    # As it would be on the new copy, with what that copy reads as its basis.
    correction: Correction
    # The new copy reads there as the old one did.
    unchanged: bool


def heirlooms(connection: Connection, act_id: int) -> Iterator[LeftBehind]:
    """The corrections that a pending copy lacks. One that it has made needless is not listed."""
    rows = connection.execute(_LEFT_BEHIND, [act_id]).fetchall()
    for document in dict.fromkeys(row["document"] for row in rows):
        yield from _for_copy(connection, document, [r for r in rows if r["document"] == document])


def _for_copy(connection: Connection, document: str, rows: list[Row]) -> Iterator[LeftBehind]:
    latest = "select parsed from extractions where document = ? order by id desc"
    parsed = unpacked_act(connection.execute(latest, [document]).fetchone()[0])
    kept = corrections_of(connection, document)
    old = {row["id"]: Correction.model_validate_json(row["body"]) for row in rows}
    labels = {appendix.label for appendix in parsed.appendices}
    renamed = {c.appendix: c.value for c in old.values() if c.subject is Subject.LABEL}
    for origin, correction in sorted(old.items(), key=lambda each: each[1].turn):
        label = correction.appendix
        label = label if label in labels else renamed.get(label, label)
        moved = correction.but(document=document, appendix=label, entry=None)
        before = apply_corrections(parsed, [each for each in kept if each.turn <= moved.turn])
        try:
            after, basis = apply_correction(before, moved)
        except TarifnikError:
            if label in labels and moved.subject not in (Subject.DISMISS, Subject.LABEL):
                yield LeftBehind(origin, moved.but(basis=""), unchanged=False)
            continue
        if basis == correction.basis and moved.subject is not Subject.KIND:
            kept.append(moved)
            yield LeftBehind(origin, moved, unchanged=True)
        elif _meaning(after) != _meaning(before):
            yield LeftBehind(origin, moved.but(basis=basis), unchanged=False)


def _meaning(act: Act) -> list[str]:
    return list(map(digest, act.appendices))
