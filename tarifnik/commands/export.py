"""The `export` command."""

import io
import sys
from dataclasses import replace
from pathlib import Path
from sqlite3 import Connection
from typing import Any

import click

from ingest.store.snapshot import reading
from schema.codes import ActKind
from schema.errors import UsageError
from tarifnik import exporting
from tarifnik.answers.caveats import caveats
from tarifnik.answers.filters import Filters
from tarifnik.answers.query import select_appendices, select_formulas, select_values
from tarifnik.answers.rows import Row
from tarifnik.commands import options
from tarifnik.output import say, tell_notes, write_json

_FORMATS = ("xlsx", "csv", "excel-csv", "json")


@options.command(
    "tarifnik export tariffs.xlsx --region RU-PRI", "tarifnik export tariffs.csv --format excel-csv"
)
@click.argument("output", type=options.FILE, required=False)
@click.option(
    "--format",
    "form",
    type=click.Choice(_FORMATS, case_sensitive=False),
    help="Else the file's ending decides. excel-csv is for Russian Excel.",
)
@click.option("--formulas", is_flag=True, help="In CSV, formulas in place of figures.")
@options.filters
@options.db
def export(output: Path | None, form: str | None, formulas: bool, db: Path, **given: Any) -> None:
    """Write published records as XLSX, CSV or JSON.

    JSON comes with its schema, in NAME.schema.json. Without OUTPUT, CSV and JSON are printed.
    Individual tariffs have a sheet or a section of their own; in CSV, ask for them with --kind.
    """
    form = form or (output.suffix[1:].lower() if output else "csv")
    if form not in _FORMATS or (form == "xlsx" and not output):
        raise UsageError("name a file that ends in .xlsx, .csv or .json, or add --format")
    filters = Filters(**given)
    section = "formulas" if formulas else "individual" if filters.individual else "values"
    with reading(db) as connection:
        data = {
            "values": [] if filters.individual else select_values(connection, filters),
            "individual": _individual(connection, filters),
            "formulas": select_formulas(connection, filters),
            "appendices": select_appendices(connection, filters),
        }
        notes = caveats(connection, filters, data["appendices"])
        if output is None:
            sys.stdout.write(_text(connection, data, form, section))
        else:
            _save(connection, output, data, form, section)
            say(f"Wrote {output}.")
    tell_notes(notes)


def _individual(connection: Connection, filters: Filters) -> list[Row]:
    """None, where another kind of act or a consumer's supplier is asked for."""
    if (filters.kind or filters.supplier) and not filters.individual:
        return []
    return select_values(connection, replace(filters, kind=ActKind.INDIVIDUAL_TRANSMISSION))


def _text(connection: Connection, data: dict[str, list[Row]], form: str, section: str) -> str:
    """CSV has room for only one `section` of the data."""
    text = io.StringIO()
    if form == "json":
        write_json(text, data)
        return text.getvalue()
    columns = [*exporting.columns_of(connection, exporting.SECTIONS[section]), "suppliers"]
    exporting.write_rows(text, columns, data[section], excel=form == "excel-csv")
    # Without a byte-order mark, Excel takes UTF-8 for cp1251.
    return "\ufeff" * (form == "excel-csv") + text.getvalue()


def _save(
    connection: Connection, output: Path, data: dict[str, list[Row]], form: str, section: str
) -> None:
    with exporting.replacing(output) as draft:
        if form == "xlsx":
            from tarifnik.workbook import write_workbook

            write_workbook(draft, **data)
        else:
            draft.write_text(
                _text(connection, data, form, section),
                "utf-8",
                newline="\r\n" if form == "excel-csv" else "\n",
            )
    if form == "json":
        with (
            exporting.replacing(output.with_suffix(".schema.json")) as draft,
            draft.open("w", encoding="utf-8") as file,
        ):
            write_json(file, exporting.json_schema(connection))
