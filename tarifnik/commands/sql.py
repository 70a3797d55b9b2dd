"""The `sql` command."""

from pathlib import Path

import click

from ingest.store.snapshot import reading
from tarifnik.answers.sql import run_sql
from tarifnik.commands import options
from tarifnik.commands.output import print_records, table


@options.command("tarifnik sql 'select region, count(*) from tariff_values group by region'")
@click.argument("statement", type=options.TEXT)
@options.db
@options.form
def sql(statement: str, db: Path, form: str) -> None:
    """Run one read-only SQL statement."""
    with reading(db) as connection:
        names, records = run_sql(connection, statement)
    if form == "table":
        table(records, as_stored=True)
    else:
        print_records(records, form, names)
