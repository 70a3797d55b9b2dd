"""The `scrape` command."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ingest.inputs import spellings
from ingest.pipeline.outcomes import Outcome
from ingest.sources.settings import Settings
from ingest.store.snapshot import reading
from schema.messages import Message, Named, counted, listed
from tarifnik.answers.news import changed_tariffs
from tarifnik.answers.overview import overview
from tarifnik.commands import options
from tarifnik.commands.output import print_records, say, table, tell, tell_notes
from tarifnik.commands.progress import Report

if TYPE_CHECKING:
    from ingest.sources.fetching import Seen


@options.command("tarifnik scrape --sources sources.toml --since 2023-12-01")
@options.sources
@options.region(Message("Only this region's sources."), multiple=True)
@options.flag(
    "--all-regions", help=Message("Every region that has a source, not only the usual eight.")
)
@click.option(
    "--since",
    type=options.TEXT,
    metavar="DATE",
    help=Message("Only acts published from this day on."),
)
@options.flag(
    "--dry-run", help=Message("List each act with the decision; fetch and store nothing.")
)
@options.flag("--recheck", help=Message("Download known and skipped files again."))
@options.flag("--individual", help=Message("Take individual tariffs between grid companies too."))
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

    chosen = chosen_sources(sources, region, individual, all_regions)
    day = spellings.day(since) if since else None
    report, rows, failed = Report(0, "table" if form == "table" else "quiet"), [], 0
    outcomes: list[Outcome] = []
    with Pipeline(db, cross_check=not no_cross_check, jobs=jobs, progress=report.pages) as pipeline:
        for event in Scraper(pipeline, Settings(**network), day, dry_run, recheck).run(chosen):
            if isinstance(event, SourceFailure):
                failed += 1
                failure = Message("Source failed: {source}: {cause}")
                tell(Message(failure, source=event.source.name, cause=event.message))
            elif isinstance(event, SourceNotice):
                tell_notes([listed([Named(event.source.region), event.message], ": ")])
            else:
                rows.append(_seen(event, report))
                outcomes += event.outcomes
    if form != "table":
        print_records(rows, form, _COLUMNS)
    elif dry_run:
        shown = ("region", "date", "number", "decision", "reason", "title")
        table([{name: row[name] for name in shown} for row in rows])
    else:
        tally = Counter(row["decision"] for row in rows)
        say(
            Message(
                "{sources}, {broken} failed. {acts} listed: {fetch} new, {known} known,"
                " {skip} skipped, {failed} failed.",
                sources=counted("{count:,} source", "{count:,} sources", len(chosen)),
                broken=failed,
                acts=counted("{count:,} act", "{count:,} acts", len(rows)),
                **{decision: tally[decision] for decision in ("fetch", "known", "skip", "failed")},
            )
        )
        _say_what_changed(db, outcomes)
    waiting = not dry_run and any(row["decision"] == "waiting" for row in rows)
    return int(bool(failed) or waiting or not report.ok)


_COLUMNS = ("region", "number", "date", "decision", "reason", "title", "url", "status")


def _seen(seen: "Seen", report: Report) -> dict[str, object]:
    from ingest.sources.http import OTHER_HOST

    act = seen.listed
    if seen.reason and (seen.decision != "skip" or seen.reason == OTHER_HOST):
        tell(listed([act.url, seen.reason], ": "))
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
    with reading(db) as connection:
        state, changes = overview(connection), changed_tariffs(connection, outcomes)
    if changes:
        say(Message("Tariffs that changed:"))
        table(changes, "  ")
    links, pending, held = (len(state[name]) for name in ("links", "pending", "held"))
    if links:
        say(Message("Files to download yourself: {links}. See `tarifnik status`.", links=links))
    if pending or held:
        summary = Message(
            "Needs review: {pending} pending, {held} with held records. Run `tarifnik review`."
        )
        say(Message(summary, pending=pending, held=held))
