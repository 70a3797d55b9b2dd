"""The `scrape` command."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ingest.inputs import spellings
from ingest.pipeline.outcomes import Outcome
from ingest.sources.settings import Settings
from ingest.store.snapshot import reading
from tarifnik.commands import options
from tarifnik.commands.output import count, print_records, say, table, tell, tell_notes
from tarifnik.commands.progress import Report

if TYPE_CHECKING:
    from ingest.sources.fetching import Seen


@options.command("tarifnik scrape --sources sources.toml --since 2023-12-01")
@options.sources
@options.region("Only this region's sources.", multiple=True)
@click.option(
    "--all-regions", is_flag=True, help="Every region that has a source, not only the usual eight."
)
@click.option(
    "--since", type=options.TEXT, metavar="DATE", help="Only acts published from this day on."
)
@click.option(
    "--dry-run", is_flag=True, help="List each act with the decision; fetch and store nothing."
)
@click.option("--recheck", is_flag=True, help="Download known and skipped files again.")
@click.option(
    "--individual", is_flag=True, help="Take individual tariffs between grid companies too."
)
@options.readers
@options.network
@options.db
@options.form
def scrape(
    sources: Path | None,
    region: tuple[str, ...],
    all_regions: bool,
    since: str | None,
    dry_run: bool,
    recheck: bool,
    individual: bool,
    no_cross_check: bool,
    jobs: int | None,
    db: Path,
    form: str,
    **network: Any,
) -> int:
    """Find new acts, download and ingest them, and report what needs review."""
    from ingest.pipeline.batch import Pipeline
    from ingest.sources.scrape import Scraper, SourceFailure, SourceNotice
    from tarifnik.intake.sources import chosen_sources

    chosen, day = (
        chosen_sources(sources, region, individual, all_regions),
        spellings.day(since) if since else None,
    )
    report, rows, failed = Report(0, "table" if form == "table" else "quiet"), [], 0
    outcomes: list[Outcome] = []
    with Pipeline(db, cross_check=not no_cross_check, jobs=jobs, progress=report.pages) as pipeline:
        for event in Scraper(pipeline, Settings(**network), day, dry_run, recheck).run(chosen):
            if isinstance(event, SourceFailure):
                failed += 1
                tell(f"Source failed: {event.source.name}: {event.message}")
            elif isinstance(event, SourceNotice):
                tell_notes([f"{event.source.region}: {event.message}"])
            else:
                rows.append(_seen(event, report))
                outcomes += event.outcomes
    if form != "table":
        print_records(rows, form, _COLUMNS)
    elif dry_run:
        print_records(
            [
                {
                    name: row[name]
                    for name in ("region", "date", "number", "decision", "reason", "title")
                }
                for row in rows
            ],
            form,
        )
    else:
        tally = Counter(row["decision"] for row in rows)
        say(
            f"{count(len(chosen), 'source')}, {failed} failed. {count(len(rows), 'act')}"
            f" listed: {tally['fetch']} new, {tally['known']} known, {tally['skip']}"
            f" skipped, {tally['failed']} failed."
        )
        _say_what_changed(db, outcomes)
    waiting = not dry_run and any(row["decision"] == "waiting" for row in rows)
    return int(bool(failed) or waiting or not report.ok)


_COLUMNS = ("region", "number", "date", "decision", "reason", "title", "url", "status")


def _seen(seen: "Seen", report: Report) -> dict[str, object]:
    from ingest.sources.http import OTHER_HOST

    act = seen.listed
    if seen.reason and (seen.decision != "skip" or seen.reason == OTHER_HOST):
        tell(f"{act.url}: {seen.reason}")
    stored = [outcome for outcome in seen.outcomes if outcome.extraction]
    for outcome in stored:
        report.add(outcome)
    status = ", ".join(outcome.status for outcome in stored) or None
    row = (
        seen.source.region,
        act.number,
        act.date,
        seen.decision,
        seen.reason,
        act.title,
        act.url,
        status,
    )
    return dict(zip(_COLUMNS, row, strict=True))


def _say_what_changed(db: Path, outcomes: list[Outcome]) -> None:
    from tarifnik.answers.news import changed_tariffs
    from tarifnik.answers.overview import overview

    with reading(db) as connection:
        state, changes = overview(connection), changed_tariffs(connection, outcomes)
    if changes:
        say("Tariffs that changed:")
        table(changes, "  ")
    if state["links"]:
        say(f"Files to download yourself: {len(state['links'])}. See `tarifnik status`.")
    if state["pending"] or state["held"]:
        say(
            f"Needs review: {len(state['pending'])} pending, {len(state['held'])} with held"
            " records. Run `tarifnik review`."
        )
