"""Getting documents in: ingest and reparse."""

from pathlib import Path
from typing import Any

import click

from ingest.sources.settings import Settings
from ingest.store.snapshot import reading
from schema.messages import Message
from tarifnik.commands import options
from tarifnik.commands.progress import Report
from tarifnik.intake.files import expand, ingest_each


@options.command("tarifnik ingest corpus")
@click.argument("paths", nargs=-1, required=True)
@options.region(Message("The region, for a document that names none or a wrong one."))
@options.readers
@options.network
@options.db
@options.form
def ingest(
    paths: tuple[str, ...],
    region: str | None,
    no_cross_check: bool,
    jobs: int | None,
    db: Path,
    form: str,
    **network: Any,
) -> int:
    """Read files, folders, ZIP archives or URLs into the database."""
    items = expand(paths)
    report = Report(len(items), form)
    for outcome in ingest_each(
        items,
        db,
        region,
        not no_cross_check,
        jobs,
        http=Settings(**network),
        progress=report.pages,
    ):
        report.add(outcome)
    report.finish()
    return int(not report.ok)


@options.command("tarifnik reparse")
@options.readers
@options.db
@options.form
def reparse(no_cross_check: bool, jobs: int | None, db: Path, form: str) -> int:
    """Read the stored documents again, after an upgrade. What differs waits for review."""
    from ingest.pipeline.batch import Pipeline

    with reading(db) as connection:
        report = Report(connection.execute("select count(*) from documents").fetchone()[0], form)
    with Pipeline(db, cross_check=not no_cross_check, jobs=jobs, progress=report.pages) as pipeline:
        for outcome in pipeline.reparse():
            report.add(outcome)
    report.finish()
    return int(not report.ok)
