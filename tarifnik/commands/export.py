"""The `export` command."""

import sys
from pathlib import Path
from typing import Any

import click

from ingest.store.snapshot import reading
from schema.errors import UsageError
from schema.messages import Message
from tarifnik.answers.caveats import caveats
from tarifnik.answers.filters import Filters
from tarifnik.commands import options
from tarifnik.commands.output import say, tell_notes
from tarifnik.exports.export import as_text, gather, save

_FORMATS = ("xlsx", "csv", "excel-csv", "json")


@options.command(
    "tarifnik export tariffs.xlsx --region RU-PRI", "tarifnik export tariffs.csv --format excel-csv"
)
@click.argument("output", type=options.FILE, required=False)
@click.option(
    "--format",
    "form",
    type=click.Choice(_FORMATS, case_sensitive=False),
    help=Message("Else the file's ending decides. excel-csv is for Russian Excel."),
)
@options.flag("--formulas", help=Message("In CSV, formulas in place of figures."))
@options.filters
@options.db
def export(output: Path | None, form: str | None, formulas: bool, db: Path, **given: Any) -> None:
    """Write published records as XLSX, CSV or JSON.

    JSON comes with its schema, in NAME.schema.json. Without OUTPUT, CSV and JSON are printed.
    Individual tariffs have a sheet or a section of their own; in CSV, ask for them with --kind.
    """
    form = form or (output.suffix[1:].lower() if output else "csv")
    if form not in _FORMATS or (form == "xlsx" and not output):
        raise UsageError(Message("name a file that ends in .xlsx, .csv or .json, or add --format"))
    filters = Filters(**given)
    section = "formulas" if formulas else "individual" if filters.individual else "values"
    with reading(db) as connection:
        data = gather(connection, filters)
        notes = caveats(connection, filters, data["appendices"])
        if output is None:
            sys.stdout.write(as_text(connection, data, form, section))
        else:
            save(connection, output, data, form, section)
            say(Message("Wrote {file}.", file=str(output)))
    tell_notes(notes)
