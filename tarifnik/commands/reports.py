"""What the database holds: status, coverage and findings."""

import re
import sys
from dataclasses import asdict, fields
from datetime import date
from pathlib import Path

import click

from ingest.inputs import spellings
from ingest.store.findings import StoredFinding, current_findings
from ingest.store.snapshot import reading
from schema.findings import Code
from tarifnik.answers.overview import overview
from tarifnik.answers.rows import cite, grouped
from tarifnik.commands import options
from tarifnik.commands.output import count, print_records, say, table, tell
from tarifnik.exports.text import write_json

_TITLES = {
    "stored": "Stored",
    "pending": "Pending review (`tarifnik diff`)",
    "held": "Held (`tarifnik findings --severity error`)",
    "amended": "Amended in ways that are not applied",
    "corrections": "Corrections to look at (`tarifnik correct --list`)",
    "unread": "Not read (`tarifnik enter`, or `tarifnik mark --set-aside`)",
    "links": "Forbidden to robots: download these yourself, and ingest them",
    "sources": "Sources",
    "runs": "Last run of the scraper",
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
            if not rows and section in ("stored", "pending", "held"):
                say(f"{_TITLES[section].partition(' (')[0]}: nothing.")
            elif rows:
                shown = rows if section == "sources" else rows[:_ONE_SCREEN]
                say(_TITLES[section])
                table(
                    [
                        row | {"outcome": row["outcome"] or "unfinished"}
                        if section == "runs"
                        else row
                        for row in shown
                    ],
                    "  ",
                )
                if len(rows) > len(shown):
                    say(f"  and {len(rows) - len(shown)} more; --format json has them all")


@options.command("tarifnik coverage --on 2026-01-01")
@options.together(options.on, options.db, options.form)
def coverage(on: str | None, db: Path, form: str) -> None:
    """Say which regions have their transmission and markup acts for a day.

    Each is published, held, waiting or absent. Gaps are the days of that year with no figure.
    """
    from tarifnik.answers import coverage as regions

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
    "--severity", type=click.Choice(["error", "warning"], case_sensitive=False), help="Only these."
)
@click.option(
    "--code",
    type=click.Choice([code.value for code in Code]),
    metavar="CODE",
    help="Only this code.",
)
@options.db
@options.form
def findings(
    region: str | None, severity: str | None, code: str | None, db: Path, form: str
) -> None:
    """List what is wrong or absent in the published and pending documents."""
    wanted = {"severity": severity, "code": code}
    region = spellings.region(region) if region else None
    with reading(db) as connection:
        rows = [asdict(finding) for finding in current_findings(connection, region)]
    rows = [
        row for row in rows if all(value in (None, row[name]) for name, value in wanted.items())
    ]
    if form != "table":
        print_records(rows, form, [field.name for field in fields(StoredFinding)])
        return
    for same in grouped(rows, lambda row: (row["extraction"], row["appendix"])).values():
        say(f"{cite(same[0])} (extraction {same[0]['extraction']}, {same[0]['source_file']})")
        columns = ("id", "severity", "code", "source_place", "message")
        table(
            [{n: row[n] for n in columns} for row in sorted(same, key=lambda r: r["severity"])],
            "  ",
        )
        say()
    errors = sum(row["severity"] == "error" for row in rows)
    tell(f"{count(errors, 'error')}, {count(len(rows) - errors, 'warning')}.")
