"""The corrections and the lessons in force."""

from sqlite3 import Connection
from typing import Any

from ingest.store.lessons import stored_lessons
from schema.corrections.model import Correction


def list_corrections(connection: Connection) -> list[dict[str, Any]]:
    """`state` is `applied`, `stale` (the reading under it changed), `waiting` (its document is
    not stored), `carried` (it stands on two copies, and the other is published), or `unpublished`
    (another copy of the act is what is published)."""
    listed = []
    for row in connection.execute(
        """select c.*, d.name,
            exists (select 1 from extractions e join readings r on r.extraction_id = e.id
                join states s on s.reading_id = r.id and s.state = 'published'
                where e.document = c.document) as published,
            exists (select 1 from readings r join findings f on f.reading_id = r.id
                where r.extraction_id = (
                    select max(id) from extractions where document = c.document)
                and f.code = 'correction_stale' and instr(f.message, c.target || ' ')) as stale,
            c.carried_from or exists (select 1 from corrections heir
                where heir.carried_from = c.id and heir.withdrawn_at is null) as carried
        from corrections c left join documents d on d.sha256 = c.document
        where c.withdrawn_at is null order by c.id"""
    ):
        correction = Correction.model_validate_json(row["body"])
        states = {"stale": row["stale"], "applied": row["published"], "carried": row["carried"]}
        state = next((name for name, holds in states.items() if holds), "unpublished")
        listed.append(
            {
                "id": row["id"],
                "state": state if row["name"] else "waiting",
                "source_file": row["name"],
                "target": correction.message,
            }
            | correction.model_dump(include={"value", "reason", "who", "when"})
        )
    return listed


def list_lessons(connection: Connection) -> list[dict[str, Any]]:
    """Those in force, each with the act that taught it and how many figures it reads."""
    return [
        {
            "id": number,
            "region": lesson.region,
            "resolution_number": lesson.number,
            "resolution_date": lesson.date.isoformat(),
            "appendix": lesson.appendix,
            "act_kind": lesson.kind.value,
            "figures": sum(bool(figure.positions) for figure in lesson.figures),
        }
        for number, lesson in stored_lessons(connection, "withdrawn_at is null").items()
    ]
