"""Published records as files: CSV, and JSON with its schema."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from sqlite3 import Connection
from typing import TextIO

from schema.errors import TarifnikError
from tarifnik.answers.rows import Row
from tarifnik.dictionary import INTEGERS, VIEWS, describe
from tarifnik.output import write_csv

SECTIONS = {
    "values": "tariff_values",
    "individual": "tariff_individual",
    "formulas": "tariff_formulas",
    "appendices": "tariff_appendices",
}


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write that takes the place of `path` only when it is whole."""
    draft = path.parent / f".{path.name}.{os.getpid()}"
    try:
        if path.is_file():
            with path.open("rb") as existing:
                if existing.read(15) == b"SQLite format 3":
                    raise TarifnikError(f"{path}: it is a database, and is not overwritten")
        try:
            yield draft
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise TarifnikError(
            f"{path}: it cannot be written: {(error.strerror or '').lower()}"
        ) from None


def columns_of(connection: Connection, view: str) -> list[str]:
    return [column[0] for column in connection.execute(f"select * from {view} limit 0").description]


def write_rows(file: TextIO, columns: list[str], rows: list[Row], *, excel: bool) -> None:
    """Russian Excel wants semicolons and decimal commas, and turns 65/23 or 4/2 into a date."""

    def cell(row: Row, name: str) -> object:
        value = row["value_exact"] if name == "value" else row[name]
        if not excel or value is None:
            return value
        if name in ("value", "value_exact"):
            return value.replace(".", ",")
        return f"№ {value}" if name == "resolution_number" else value

    write_csv(
        file, columns, ([cell(row, n) for n in columns] for row in rows), ";" if excel else ","
    )


def json_schema(connection: Connection) -> dict[str, object]:
    def record(view: str) -> dict[str, object]:
        columns = [*columns_of(connection, view), "suppliers"]
        kinds = {
            name: "integer" if name in INTEGERS else "number" if name == "value" else "string"
            for name in columns
        }
        properties = {
            n: {"type": [kinds[n], "null"], "description": describe(view, n)} for n in columns
        }
        return {"type": "object", "properties": properties, "required": columns}

    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "tarifnik export",
        "type": "object",
        "properties": {
            name: {"type": "array", "description": VIEWS[view], "items": record(view)}
            for name, view in SECTIONS.items()
        },
        "required": list(SECTIONS),
    }
