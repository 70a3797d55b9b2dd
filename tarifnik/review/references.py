"""How a person points at something stored: an extraction's id, an act, or a file."""

import hashlib
import re
from dataclasses import dataclass, replace
from pathlib import Path
from sqlite3 import Connection, Row

from ingest.inputs import spellings
from parsers.headings.references import number_key
from schema.errors import TarifnikError, UsageError
from schema.messages import Message, listed

# How much of its SHA-256 names an unread file to a person.
SHORT_HASH = 12
_READINGS = """
    select r.*, s.state, e.document, a.region, a.number as resolution_number,
        a.date as resolution_date, d.name as source_file,
        (select group_concat(region, ' ') from (
            select region from reading_regions where reading_id = r.id order by 1)) as regions
    from readings r join states s on s.reading_id = r.id join acts a on a.id = r.act_id
    join extractions e on e.id = r.extraction_id join documents d on d.sha256 = e.document"""


@dataclass(frozen=True)
class Target:
    """A stored file and its readings. One that could not be read has none."""

    name: str
    document: str
    readings: list[Row]

    def only(self, appendix: str | None) -> "Target":
        return replace(
            self, readings=[r for r in self.readings if appendix in (None, r["appendix"])]
        )


def target_of(connection: Connection, reference: str) -> Target:
    """As `resolve`, and also an unread file: by its path, its name, or how its SHA-256 begins."""
    digest = _digest(reference)
    unread = connection.execute(
        """select document from unread join documents on sha256 = document
        where length(:digest) >= 8 and instr(document, :digest) = 1 or name = :name and :by_name""",
        {"digest": digest or reference.lower(), "name": reference, "by_name": not digest},
    ).fetchall()
    if len(unread) > 1:
        raise _ambiguous(reference, [row[0][:SHORT_HASH] for row in unread])
    if unread:
        return Target(reference, unread[0][0], readings_of(connection, unread[0][0]))
    readings = resolve(connection, reference)
    return Target(reference, readings[0]["document"], readings)


def _digest(reference: str) -> str | None:
    path = Path(reference)
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None


def _ambiguous(reference: str, choices: list[str]) -> UsageError:
    return UsageError(
        Message("{text} is ambiguous: {choices}", text=reference, choices=listed(choices))
    )


def readings_of(connection: Connection, document: str) -> list[Row]:
    """Those of a file's latest extraction, less what only says that an appendix has moved."""
    latest = "e.id = (select max(id) from extractions where document = ?) and r.act_id = e.act_id"
    return readings_where(connection, latest, document)


def readings_where(connection: Connection, condition: str, *values: object) -> list[Row]:
    return connection.execute(f"{_READINGS} where {condition} order by r.id", values).fetchall()


def resolve(connection: Connection, reference: str) -> list[Row]:
    """The readings of `7`, of `RU-PRI:65/23`, of `RU-SA:137:2023-12-13`, or of an ingested file."""
    if re.fullmatch(r"[0-9]{1,15}", reference):
        found = readings_where(connection, "e.id = ?", int(reference))
        fault = Message("there is no extraction {text}; write an act as REGION:NUMBER")
    elif digest := _digest(reference):
        latest = "e.id = (select max(id) from extractions where document = ?)"
        found = readings_where(connection, latest, digest)
        fault = Message("{text} has not been ingested")
    else:
        found = _act(connection, reference)
        fault = Message("{text} is no stored act, file or extraction; see `tarifnik status`")
    if not found:
        raise TarifnikError(Message(fault, text=reference))
    return found


def _act(connection: Connection, reference: str) -> list[Row]:
    parts = reference.split(":")
    region = spellings.region(parts.pop(0)) if len(parts) > 1 else None
    day = str(spellings.day(parts[1])) if len(parts) > 1 else None
    found = readings_where(
        connection,
        "a.number_key = ? and coalesce(a.date = ?, 1) and s.state in ('published', 'pending')",
        *(number_key(parts[0].lstrip("№")), day),
    )
    there = {r["act_id"] for r in found if region in (None, r["region"], *r["regions"].split())}
    found = [row for row in found if row["act_id"] in there]
    acts = sorted({f"{r['region']}:{r['resolution_number']}:{r['resolution_date']}" for r in found})
    if len(acts) > 1:
        raise _ambiguous(reference, acts)
    return [row for row in found if row["state"] == "published"] or found
