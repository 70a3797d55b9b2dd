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
from ingest.store.lessons import add_lessons, stored_lessons
from schema.corrections.model import Correction, Subject
from schema.errors import TarifnikError
from schema.lessons.model import Lesson
from schema.messages import Message
from tarifnik.review import statements

# Format 2 adds `since`, `until` and the subject `kind`; format 3 adds `entry` and lessons. A file
# is written in the lowest format that can hold it.
FILE_FORMAT = 3


def export_text(connection: Connection) -> str:
    """TOML in a stable order, so that git shows only what changed."""
    rows = connection.execute(
        "select body from corrections where withdrawn_at is null order by document, id"
    )
    corrections = [Correction.model_validate_json(body) for (body,) in rows]
    lessons = sorted(stored_lessons(connection).values(), key=lambda lesson: lesson.key)
    entries = (each.model_dump(mode="json", exclude_none=True) for each in corrections)
    tables = [f"\n[[correction]]\n{tomli_w.dumps(entry)}" for entry in entries]
    tables += map(_lesson_text, lessons)
    title = "# Corrections for tarifnik. `document` is the SHA-256 of the file."
    return f"{title}\nformat = {_lowest_format(corrections, lessons)}\n{''.join(tables)}"


def _lesson_text(lesson: Lesson) -> str:
    """tomli-w names a table's own tables only when it writes the whole of it."""
    entry = lesson.model_dump(mode="json", exclude_defaults=True)
    return f"\n{tomli_w.dumps({'lesson': [entry]})}"


def _lowest_format(corrections: list[Correction], lessons: list[Lesson]) -> int:
    if lessons or any(each.entry for each in corrections):
        return 3
    return 2 if any(each.since or each.subject is Subject.KIND for each in corrections) else 1


def read_file(path: Path) -> tuple[list[Correction], list[Lesson]]:
    data = read_toml(path)
    version = str(data.pop("format", "")).strip()
    entries, lessons = data.pop("correction", []), data.pop("lesson", [])
    if version.isdecimal() and int(version) > FILE_FORMAT:
        raise TarifnikError(Message("{path}: it is from a newer tarifnik", path=str(path)))
    are_lists = isinstance(entries, list) and isinstance(lessons, list)
    if version not in ("1", "2", "3") or not are_lists or data:
        raise TarifnikError(Message("{path}: it is no corrections file", path=str(path)))
    respelt = []
    for number, entry in enumerate(entries, 1):
        with faults_at(Message("{path}: correction {number}", path=str(path), number=number)):
            respelt.append(_respelt(entry) if isinstance(entry, dict) else entry)
    return validated(Correction, respelt, path), validated(Lesson, lessons, path)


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


def import_file(file: Path, db: Path) -> tuple[int, int, int]:
    """How many corrections it has, how many of them were new, and how many lessons it has."""
    corrections, lessons = read_file(file)
    try:
        with writing(db) as database, transaction(database):
            added = add_corrections(database, corrections)
            add_lessons(database.conn, lessons)
            return len(corrections), added, len(lessons)
    except StoreError:
        raise
    except TarifnikError as error:
        raise TarifnikError(
            Message("{path}: {cause}; nothing was imported", path=str(file), cause=error)
        ) from None
