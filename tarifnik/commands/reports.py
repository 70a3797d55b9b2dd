"""What the database holds: status, coverage and findings."""

import re
import sys
from dataclasses import fields
from datetime import date
from pathlib import Path

import click

from ingest.inputs import spellings
from ingest.store.findings import StoredFinding, current_findings
from ingest.store.snapshot import reading
from schema.findings import Code
from schema.messages import Message, counted
from tarifnik.answers import coverage as regions
from tarifnik.answers.overview import overview
from tarifnik.answers.rows import Row, cite, grouped
from tarifnik.commands import options
from tarifnik.commands.output import print_records, say, table, tell
from tarifnik.exports.text import write_json

_TITLES = {
    "stored": Message("Stored"),
    "pending": Message("Pending review (`tarifnik diff`)"),
    "held": Message("Held (`tarifnik findings --severity error`)"),
    "amended": Message("Amended in ways that are not applied"),
    "corrections": Message("Corrections to look at (`tarifnik correct --list`)"),
    "unread": Message("Not read (`tarifnik enter`, or `tarifnik mark --set-aside`)"),
    "links": Message("Forbidden to robots: download these yourself, and ingest them"),
    "sources": Message("Sources"),
    "runs": Message("Last run of the scraper"),
}
_IF_EMPTY = {
    "stored": Message("Stored: nothing."),
    "pending": Message("Pending review: nothing."),
    "held": Message("Held: nothing."),
}
_ONE_SCREEN = 8


@options.command("tarifnik status")
@options.db
@options.form
def status(db: Path, form: str) -> None:
    """Say what is stored, pending and held, and how the sources are doing."""
    with reading(db) as connection:
        state = overview(connection)
    if form == "json":
        write_json(sys.stdout, state)
    elif form == "csv":
        names = dict.fromkeys(name for rows in state.values() for row in rows for name in row)
        print_records(
            [{"section": s} | names | row for s, rows in state.items() for row in rows],
            form,
            ["section"],
        )
    else:
        for section, rows in state.items():
            if rows:
                _say_section(section, rows)
            elif section in _IF_EMPTY:
                say(_IF_EMPTY[section])


def _say_section(section: str, rows: list[Row]) -> None:
    shown = rows if section == "sources" else rows[:_ONE_SCREEN]
    if section == "runs":
        shown = [row | {"outcome": row["outcome"] or Message("unfinished")} for row in shown]
    say(_TITLES[section])
    table(shown, "  ")
    if more := len(rows) - len(shown):
        say(Message("and {more} more; --format json has them all", more=more), "  ")


@options.command("tarifnik coverage --on 2026-01-01")
@options.together(options.on, options.db, options.form)
def coverage(on: str | None, db: Path, form: str) -> None:
    """Say which regions have their transmission and markup acts for a day.

    Each is published, held, waiting or absent. Gaps are the days of that year with no figure.
    """
    with reading(db) as connection:
        rows = regions.coverage(connection, spellings.day(on or date.today()))
    if form != "table":
        print_records(rows, form)
        return
    # A whole year's gap only repeats that the act is absent.
    whole_year = re.compile(r"\d+-01-01\.\.\d+-12-31")
    hidden = ("name", *(f"{kind}_extraction" for kind in regions.KINDS))
    table(
        [
            {
                n: None if whole_year.fullmatch(str(v)) else v
                for n, v in row.items()
                if n not in hidden
            }
            for row in rows
        ]
    )


@options.command("tarifnik findings --region RU-ARK")
@options.region()
@click.option(
    "--severity",
    type=click.Choice(["error", "warning"], case_sensitive=False),
    help=Message("Only these."),
)
@click.option(
    "--code",
    type=click.Choice([code.value for code in Code]),
    metavar="CODE",
    help=Message("Only this code."),
)
@options.db
@options.form
def findings(
    region: str | None, severity: str | None, code: str | None, db: Path, form: str
) -> None:
    """List what is wrong or absent in the published and pending documents."""
    region = spellings.region(region) if region else None
    with reading(db) as connection:
        rows = [
            # As a plain `str`, a code is shown as a person types it back.
            vars(finding) | {"code": str(finding.code)}
            for finding in current_findings(connection, region)
            if severity in (None, finding.severity) and code in (None, finding.code)
        ]
    if form != "table":
        print_records(rows, form, [field.name for field in fields(StoredFinding)])
        return
    for same in grouped(rows, lambda row: (row["extraction"], row["appendix"])).values():
        act, extraction, file = cite(same[0]), same[0]["extraction"], same[0]["source_file"]
        say(Message("{act} (extraction {id}, {file})", act=act, id=extraction, file=file))
        columns = ("id", "severity", "code", "source_place", "message")
        table(
            [{n: row[n] for n in columns} for row in sorted(same, key=lambda r: r["severity"])],
            "  ",
        )
        say()
    severities = [row["severity"] for row in rows]
    errors = counted("{count:,} error", "{count:,} errors", severities.count("error"))
    warnings = counted("{count:,} warning", "{count:,} warnings", severities.count("warning"))
    tell(Message("{errors}, {warnings}.", errors=errors, warnings=warnings))
