"""How a person points at something stored: an extraction's id, an act, or a file."""

import hashlib
import re
from pathlib import Path
from sqlite3 import Connection, Row

from schema.errors import TarifnikError, UsageError
from tarifnik import spellings

_READINGS = """
    select r.*, s.state, e.document, a.region, a.number as resolution_number,
        a.date as resolution_date, d.name as source_file,
        (select group_concat(region, ' ') from (
            select region from reading_regions where reading_id = r.id order by 1)) as regions
    from readings r join states s on s.reading_id = r.id join acts a on a.id = r.act_id
    join extractions e on e.id = r.extraction_id join documents d on d.sha256 = e.document"""


def readings_where(connection: Connection, condition: str, *values: object) -> list[Row]:
    return connection.execute(f"{_READINGS} where {condition} order by r.id", values).fetchall()


def resolve(connection: Connection, reference: str) -> list[Row]:
    """The readings of `7`, of `RU-PRI:65/23`, of `RU-SA:137:2023-12-13`, or of an ingested file."""
    if re.fullmatch(r"[0-9]{1,15}", reference):
        found = readings_where(connection, "e.id = ?", int(reference))
        if not found:
            raise TarifnikError(
                f"there is no extraction {reference}; write an act as REGION:NUMBER"
            )
        return found
    if Path(reference).is_file():
        digest = hashlib.sha256(Path(reference).read_bytes()).hexdigest()
        found = readings_where(
            connection, "e.id = (select max(id) from extractions where document = ?)", digest
        )
        if not found:
            raise TarifnikError(f"{reference} has not been ingested")
        return found
    return _act(connection, reference)


def _act(connection: Connection, reference: str) -> list[Row]:
    from parsers.headings.references import number_key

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
        raise UsageError(f"{reference} is ambiguous: {', '.join(acts)}")
    if not found:
        raise TarifnikError(
            f"{reference} is no stored act, file or extraction; see `tarifnik status`"
        )
    return [row for row in found if row["state"] == "published"] or found
