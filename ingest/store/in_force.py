"""A document's corrections, for commands that only read and so leave sqlite-utils unimported."""

from sqlite3 import Connection

from schema.corrections.model import Correction


def corrections_of(connection: Connection, document: str) -> list[Correction]:
    sql = "select body from corrections where document = ? and withdrawn_at is null order by id"
    rows = connection.execute(sql, [document])
    return [Correction.model_validate_json(body) for (body,) in rows]
