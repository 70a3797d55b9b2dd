"""The TOML file in which corrections are kept or moved."""

from datetime import date
from pathlib import Path
from sqlite3 import Connection
from typing import Any

import tomli_w

from ingest.inputs.files import faults_at
from ingest.inputs.toml import read_toml, validated
from ingest.store.connection import StoreError
from ingest.store.corrections import add_corrections
from ingest.store.database import transaction, writing
from schema.corrections.model import Correction, Subject
from schema.errors import TarifnikError
from schema.messages import Message
from tarifnik.review import statements

# Format 2 adds `since`, `until` and the subject `kind`. A file without them is written as 1.
FILE_FORMAT = 2


def export_text(connection: Connection) -> str:
    """TOML in a stable order, so that git shows only what changed."""
    rows = connection.execute(
        "select body from corrections where withdrawn_at is null order by document, id"
    )
    corrections = [Correction.model_validate_json(body) for (body,) in rows]
    version = 2 if any(each.since or each.subject is Subject.KIND for each in corrections) else 1
    entries = (each.model_dump(mode="json", exclude_none=True) for each in corrections)
    tables = "".join(f"\n[[correction]]\n{tomli_w.dumps(entry)}" for entry in entries)
    title = "# Corrections for tarifnik. `document` is the SHA-256 of the file."
    return f"{title}\nformat = {version}\n{tables}"


def read_file(path: Path) -> list[Correction]:
    data = read_toml(path)
    entries = data.get("correction", [])
    version = str(data.pop("format", "")).strip()
    if version.isdecimal() and int(version) > FILE_FORMAT:
        raise TarifnikError(Message("{path}: it is from a newer tarifnik", path=str(path)))
    if version not in ("1", "2") or not isinstance(entries, list) or data.keys() - {"correction"}:
        raise TarifnikError(Message("{path}: it is no corrections file", path=str(path)))
    respelt = []
    for number, entry in enumerate(entries, 1):
        with faults_at(Message("{path}: correction {number}", path=str(path), number=number)):
            respelt.append(_respelt(entry) if isinstance(entry, dict) else entry)
    return validated(Correction, respelt, path)


def _respelt(entry: dict[str, Any]) -> dict[str, Any]:
    """A file that a person has edited has dates, figures and voltages as they would type them."""
    entry = entry | {
        name: spelling(entry[name])
        for name, spelling in statements.SELECTOR_SPELLINGS.items()
        if isinstance(entry.get(name), str)
    }
    subject, value = str(entry.get("subject", "")).strip().lower(), entry.get("value")
    if not isinstance(value, str | date) or subject not in set(Subject):
        return entry
    if subject == Subject.VALUE and "component" in entry:
        return entry | {"value": statements.figure(str(value), entry["component"])}
    return entry | {"value": statements.canonical(Subject(subject), str(value))}


def import_file(file: Path, db: Path) -> tuple[int, int]:
    """How many corrections it has, and how many of them were new."""
    corrections = read_file(file)
    try:
        with writing(db) as database, transaction(database):
            return len(corrections), add_corrections(database, corrections)
    except StoreError:
        raise
    except TarifnikError as error:
        raise TarifnikError(
            Message("{path}: {cause}; nothing was imported", path=str(file), cause=error)
        ) from None
