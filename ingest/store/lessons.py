"""Keeping lessons, and finding those that may read an act. The caller holds the transaction."""

import logging
from collections.abc import Sequence
from sqlite3 import Connection

from ingest.store.connection import now
from schema.errors import TarifnikError
from schema.lessons.model import Lesson
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")


def stored_lessons(connection: Connection, where: str = "1", *keys: object) -> dict[int, Lesson]:
    """By id, the oldest first."""
    sql = f"select id, body, withdrawn_at from lessons where {where} order by id"
    return {
        number: Lesson.model_validate_json(body).but(withdrawn=withdrawn_at is not None)
        for number, body, withdrawn_at in connection.execute(sql, keys)
    }


def lessons_for(connection: Connection, region: str, document: str) -> list[Lesson]:
    """An act is never read by a lesson of its own. The latest act's comes last."""
    found = stored_lessons(connection, "region = ? and document != ?", region, document)
    return sorted(found.values(), key=lambda lesson: lesson.date)


def keep_lessons(connection: Connection, document: str, lessons: Sequence[Lesson]) -> None:
    """These are all that the document now teaches. One that was withdrawn stays so until its
    table's figures are entered differently."""
    known = stored_lessons(connection, "document = ?", document)
    ids = {lesson.key: number for number, lesson in known.items()}
    for key in ids.keys() - {lesson.key for lesson in lessons}:
        connection.execute("delete from lessons where id = ?", [ids[key]])
    for lesson in lessons:
        number = ids.get(lesson.key)
        if number is None or known[number].but(withdrawn=False) != lesson:
            _log.info("appendix %s teaches %d figures", lesson.appendix, len(lesson.figures))
            _put(connection, lesson, number)


def add_lessons(connection: Connection, lessons: Sequence[Lesson]) -> None:
    """From a file. What this database's own corrections teach stands, unless it is withdrawn."""
    for lesson in lessons:
        known = stored_lessons(connection, "document = ?", lesson.document)
        number = next((n for n, each in known.items() if each.key == lesson.key), None)
        if number is None or (lesson.withdrawn and not known[number].withdrawn):
            _put(connection, lesson, number)


def _put(connection: Connection, lesson: Lesson, number: int | None) -> None:
    body = lesson.model_dump_json(exclude_defaults=True, exclude={"withdrawn"})
    connection.execute(
        "replace into lessons (id, document, region, body, withdrawn_at) values (?, ?, ?, ?, ?)",
        [number, lesson.document, lesson.region, body, now() if lesson.withdrawn else None],
    )


def withdraw_lesson(connection: Connection, number: int, who: str, reason: str | None) -> None:
    sql = """update lessons set withdrawn_by = ?, withdrawn_at = ?, withdrawn_reason = ?
        where id = ? and withdrawn_at is null"""
    if not connection.execute(sql, [who, now(), reason, number]).rowcount:
        raise TarifnikError(
            Message("there is no lesson {number}; `correct --lessons` shows them", number=number)
        )
