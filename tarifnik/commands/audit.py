"""Whether a supplier's prices are right: audit."""

import sys
from contextlib import nullcontext
from dataclasses import asdict, fields
from pathlib import Path

import click

from ingest.inputs import spellings
from ingest.inputs.files import faults_at
from ingest.store.connection import has_store
from ingest.store.snapshot import reading
from schema.errors import UsageError
from schema.messages import Message, listed
from tarifnik.commands import options
from tarifnik.commands.output import print_records, say, tell, tell_notes
from tarifnik.exports.text import write_json


@options.command("tarifnik audit levels.xls --region RU-BA")
@click.argument("levels", type=options.FILE)
@options.together(options.region(), options.supplier)
@click.option(
    "--fee", metavar="RUB/MWH", help=Message("The month's infrastructure fee, to check the markup.")
)
@options.db
@options.form
def audit(
    levels: Path, region: str | None, supplier: str | None, fee: str | None, db: Path, form: str
) -> int:
    """Compare a supplier's price levels with the acts, and with themselves.

    It exits 1 if anything differs, or if nothing could be compared with an act.
    """
    from ingest.inputs.market.levels import read_levels, require_region
    from tarifnik.pricing import audit as auditing

    if not region:
        raise UsageError(Message("add {option}", option="--region"))
    region, known_fee = spellings.region(region), spellings.number(fee) if fee else None
    prices = read_levels(levels)
    with faults_at(levels):
        how_known = require_region(prices, region)
    with reading(db) if has_store(db) else nullcontext() as connection:
        result = auditing.audit(connection, prices, region, supplier, known_fee)
    rows = [asdict(each) for each in result.differences]
    if form == "json":
        write_json(sys.stdout, {"agrees": result.agrees} | asdict(result))
    else:
        print_records(rows, form, [field.name for field in fields(auditing.Difference)])
    summary = Message(
        "Figures compared with the acts: {with_acts}; with the file itself: {with_itself}."
        " Differences: {differences}.",
        with_acts=result.compared_with_acts,
        with_itself=result.compared_with_itself,
        differences=len(rows),
    )
    (say if form == "table" else tell)(summary)
    tell(listed([str(levels), how_known], ": "))
    tell_notes([Message("not compared: {what}", what=what) for what in result.not_compared])
    if connection is None:
        alone = Message("{path}: no database, so the file was compared only with itself.")
        tell(Message(alone, path=str(db)))
    if not result.compared_with_acts:
        tell(Message("Nothing could be compared with an act, so this is no pass."))
    return int(not result.agrees)
