"""Published records as files: CSV, and JSON with its schema."""

import io
from dataclasses import replace
from pathlib import Path
from sqlite3 import Connection
from typing import TextIO

from schema.codes import ActKind
from tarifnik.answers.filters import Filters
from tarifnik.answers.query import select_appendices, select_formulas, select_values, with_suppliers
from tarifnik.answers.rows import Row
from tarifnik.exports.dictionary import INTEGERS, VIEWS, columns_of, describe
from tarifnik.exports.saving import replacing
from tarifnik.exports.text import write_csv, write_json

SECTIONS = {
    "values": "tariff_values",
    "individual": "tariff_individual",
    "formulas": "tariff_formulas",
    "appendices": "tariff_appendices",
}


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


def gather(connection: Connection, filters: Filters) -> dict[str, list[Row]]:
    return {
        "values": [] if filters.individual else select_values(connection, filters),
        "individual": _individual(connection, filters),
        "formulas": select_formulas(connection, filters),
        "appendices": select_appendices(connection, filters),
    }


def _individual(connection: Connection, filters: Filters) -> list[Row]:
    """None, where another kind of act or a consumer's supplier is asked for."""
    if (filters.kind or filters.supplier) and not filters.individual:
        return []
    return select_values(connection, replace(filters, kind=ActKind.INDIVIDUAL_TRANSMISSION))


def as_text(connection: Connection, data: dict[str, list[Row]], form: str, section: str) -> str:
    """CSV has room for only one `section` of the data."""
    text = io.StringIO()
    if form == "json":
        write_json(text, data)
        return text.getvalue()
    columns = with_suppliers(columns_of(connection, SECTIONS[section]))
    write_rows(text, columns, data[section], excel=form == "excel-csv")
    # Without a byte-order mark, Excel takes UTF-8 for cp1251.
    return "\ufeff" * (form == "excel-csv") + text.getvalue()


def save(
    connection: Connection, output: Path, data: dict[str, list[Row]], form: str, section: str
) -> None:
    with replacing(output) as draft:
        if form == "xlsx":
            from tarifnik.exports.workbook import write_workbook

            write_workbook(draft, connection, **data)
        else:
            draft.write_text(
                as_text(connection, data, form, section),
                "utf-8",
                newline="\r\n" if form == "excel-csv" else "\n",
            )
    if form == "json":
        with (
            replacing(output.with_suffix(".schema.json")) as draft,
            draft.open("w", encoding="utf-8") as file,
        ):
            write_json(file, json_schema(connection))
