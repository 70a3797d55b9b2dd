"""Seeing what would change, and deciding: diff, accept and reject."""

from pathlib import Path
from typing import Any

import click

from ingest.store.snapshot import reading
from schema.errors import UsageError
from schema.messages import Message, Named, counted
from tarifnik.answers.rows import cite, grouped, period_text
from tarifnik.commands import options
from tarifnik.commands.output import print_records, say, table, tell
from tarifnik.review.references import resolve

_ids = click.argument("ids", nargs=-1, type=click.IntRange(1, 2**62))
_undo = options.flag("--undo", help=Message("Take this decision back."))


@options.command("tarifnik diff", "tarifnik diff RU-YEV:46/3-П RU-PRI:65/23")
@click.argument("pair", nargs=-1, type=options.TEXT, metavar="[A B]")
@options.db
@options.form
def diff(pair: tuple[str, ...], db: Path, form: str) -> None:
    """Show what is pending, or compare A with B.

    Each of A and B is an extraction's id, an ingested file, or an act as REGION:NUMBER[:DATE].
    """
    from tarifnik.review.diffing import COLUMNS, compare
    from tarifnik.review.pending import pending_changes

    if len(pair) not in (0, 2):
        raise UsageError(Message("give two things to compare, or none"))
    with reading(db) as connection:
        if pair:
            changes = compare(
                connection, resolve(connection, pair[0]), resolve(connection, pair[1])
            )
        else:
            changes = [change for _, own in pending_changes(connection) for change in own]
    rows: list[dict[str, Any]] = [change.as_row() for change in changes]
    if form != "table":
        print_records(rows, form, COLUMNS)
        return
    for (extraction, _), same in grouped(rows, lambda row: (row["extraction"], cite(row))).items():
        say(Message("{act} (extraction {id})", act=cite(same[0]), id=extraction))
        table([_brief(row) for row in same], "  ")
        if not pair:
            say(Message("tarifnik accept {id}   or   tarifnik reject {id}", id=extraction), "  ")
        if any(row["record"] == "correction" for row in same):
            command = f"tarifnik accept {extraction} --keep-corrections"
            say(Message("To keep the corrections: {command}", command=command), "  ")
        say()
    if not rows:
        say(Message("No differences.") if pair else Message("Nothing is pending."))


def _brief(row: dict[str, Any]) -> dict[str, Any]:
    dated = row["record"] == "value"
    return {
        "change": Named(row["change"]),
        "subject": Message("supplier") if row["record"] == "supplier" else row["subject"],
        "period": period_text(row["valid_from"], row["valid_to"]) if dated else None,
        "old": None if row["terms"] else row["old"],
        "new": row["terms"] or row["new"],
        "%": row["percent"],
        "place": row["source_place"],
    }


@options.command("tarifnik accept --all --reason 'Checked against the PDF'")
@_ids
@options.flag("--all", "everything", help=Message("Everything that is pending."))
@options.flag(
    "--keep-corrections", help=Message("Keep an earlier copy's corrections where this one differs.")
)
@_undo
@options.reason
@options.by
@options.db
def accept(
    ids: tuple[int, ...],
    everything: bool,
    keep_corrections: bool,
    undo: bool,
    reason: str | None,
    who: str,
    db: Path,
) -> None:
    """Publish pending extractions. A record that an error holds stays held."""
    from ingest.store import decisions
    from ingest.store.database import changing
    from tarifnik.review.accepting import accept as accept_one
    from tarifnik.review.accepting import accept_all, held_in

    if bool(ids) == everything or (everything and (undo or keep_corrections)):
        raise UsageError(
            Message("give extraction ids, or --all; --undo and --keep-corrections take ids")
        )
    with changing(db) as database:
        chosen, left = (
            accept_all(database, who, reason) if everything else ([*dict.fromkeys(ids)], [])
        )
        for extraction in dict.fromkeys(ids):
            if undo:
                decisions.undo(database, extraction, "accept", who, reason)
            else:
                left += accept_one(database, extraction, who, reason, keep_corrections)
        held = {each: held_in(database, each) for each in chosen}
    for why in left:
        tell(why)
    for extraction in chosen:
        if undo:
            say(Message("Extraction {id}: acceptance undone.", id=extraction))
        elif held[extraction]:
            say(
                counted(
                    "Extraction {id}: accepted; {count:,} record held, and in no view.",
                    "Extraction {id}: accepted; {count:,} records held, and in no view.",
                    held[extraction],
                    id=extraction,
                )
            )
        else:
            say(Message("Extraction {id}: accepted.", id=extraction))
    if not chosen:
        say(Message("Nothing to accept."))


@options.command("tarifnik reject 2 --reason 'A draft'")
@_ids
@_undo
@options.reason
@options.by
@options.db
def reject(ids: tuple[int, ...], undo: bool, reason: str | None, who: str, db: Path) -> None:
    """Turn pending extractions down for good, or withdraw published ones."""
    from ingest.store import decisions
    from ingest.store.database import changing

    if not ids:
        raise UsageError(Message("give the ids of the extractions; `tarifnik status` lists them"))
    with changing(db) as database:
        for extraction in dict.fromkeys(ids):
            if undo:
                decisions.undo(database, extraction, "reject", who, reason)
            else:
                decisions.reject(database, extraction, who, reason)
    for extraction in dict.fromkeys(ids):
        if undo:
            say(Message("Extraction {id}: rejection undone.", id=extraction))
        else:
            say(Message("Extraction {id}: rejected.", id=extraction))
