"""Other ways to look at the database: review, export, serve; and shell completion."""

import io
import sys
from pathlib import Path
from sqlite3 import Connection
from typing import Any

import click

from ingest.store.connection import reading
from schema.errors import UsageError
from tarifnik import exporting, spellings
from tarifnik.commands import options
from tarifnik.commands.answers import tell_notes
from tarifnik.output import count, say, write_json
from tarifnik.querying import (
    Filters,
    Row,
    caveats,
    select_appendices,
    select_formulas,
    select_values,
)


@options.command("tarifnik review --output review.html")
@click.option(
    "-o",
    "--output",
    type=options.FILE,
    default="review.html",
    show_default=True,
    help="The page to write.",
)
@options.region()
@click.option(
    "--acts",
    type=click.IntRange(0),
    default=30,
    show_default=True,
    help="How many of the latest acts to show in full. All that needs a decision is always shown.",
)
@options.db
def review(output: Path, region: str | None, acts: int, db: Path) -> None:
    """Write one offline HTML page: what needs a decision, then each act's tariffs."""
    from tarifnik.review import render

    with reading(db) as connection, exporting.replacing(output) as draft:
        page, waiting = render(connection, db, region and spellings.region(region), acts)
        draft.write_text(page, "utf-8")
    say(f"Wrote {output}: {count(waiting, 'item')} to decide.")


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
    """
    form = form or (output.suffix[1:].lower() if output else "csv")
    if form not in _FORMATS or (form == "xlsx" and not output):
        raise UsageError("name a file that ends in .xlsx, .csv or .json, or add --format")
    filters = Filters(**given)
    with reading(db) as connection:
        data = {
            "values": select_values(connection, filters),
            "formulas": select_formulas(connection, filters),
            "appendices": select_appendices(connection, filters),
        }
        notes = caveats(connection, filters, data["appendices"])
        if output is None:
            sys.stdout.write(_text(connection, data, form, formulas))
        else:
            _save(connection, output, data, form, formulas)
            say(f"Wrote {output}.")
    tell_notes(notes)


def _text(connection: Connection, data: dict[str, list[Row]], form: str, formulas: bool) -> str:
    text, section = io.StringIO(), "formulas" if formulas else "values"
    if form == "json":
        write_json(text, data)
        return text.getvalue()
    columns = [*exporting.columns_of(connection, f"tariff_{section}"), "suppliers"]
    exporting.write_rows(text, columns, data[section], excel=form == "excel-csv")
    # Without a byte-order mark, Excel takes UTF-8 for cp1251.
    return "\ufeff" * (form == "excel-csv") + text.getvalue()


def _save(
    connection: Connection, output: Path, data: dict[str, list[Row]], form: str, formulas: bool
) -> None:
    with exporting.replacing(output) as draft:
        if form == "xlsx":
            from tarifnik.workbook import write_workbook

            write_workbook(draft, **data)
        else:
            draft.write_text(
                _text(connection, data, form, formulas),
                "utf-8",
                newline="\r\n" if form == "excel-csv" else "\n",
            )
    if form == "json":
        with (
            exporting.replacing(output.with_suffix(".schema.json")) as draft,
            draft.open("w", encoding="utf-8") as file,
        ):
            write_json(file, exporting.json_schema(connection))


@options.command("tarifnik serve --port 8001")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8001,
    show_default=True,
    help="0 takes any free one.",
)
@options.db
def serve(port: int, db: Path) -> None:
    """Browse the database in Datasette, read-only and on this machine alone."""
    from tarifnik import serving

    serving.serve(db, port, lambda url: click.echo(f"Serving {url} until Ctrl-C."))


@options.command("tarifnik completion bash")
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def completion(context: click.Context, shell: str) -> None:
    """Print the script that makes a shell complete commands, options and codes."""
    from click.shell_completion import get_completion_class

    completer = get_completion_class(shell)
    assert completer
    click.echo(
        completer(context.find_root().command, {}, "tarifnik", "_TARIFNIK_COMPLETE").source()
    )
