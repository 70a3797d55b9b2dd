"""The `correct` command."""

from pathlib import Path
from typing import Any

import click

from ingest.store.snapshot import reading
from schema.codes import Rate
from schema.components import Component
from schema.errors import UsageError
from schema.messages import Message, counted
from tarifnik.commands import options
from tarifnik.commands.output import print_records, say, tell_notes
from tarifnik.exports.saving import replacing
from tarifnik.language.columns import cell_of
from tarifnik.review.references import target_of

_STATEMENTS = {
    "period": ("FROM..TO", Message("The appendix's period.")),
    "value": (
        "FIGURE",
        Message("A figure as printed, or per MWh or MW; - for a dash. It needs --component."),
    ),
    "formula": ("CODES", Message("A formula in component codes. It needs --category and --rate.")),
    "region": (
        "REGIONS",
        Message("The act's region, or its regions with semicolons between them."),
    ),
    "number": ("TEXT", Message("The act's number.")),
    "date": ("DATE", Message("The act's date.")),
    "label": ("TEXT", Message("The appendix's number.")),
    "contract": ("CODE", Message("The appendix's contract.")),
    "suppliers": ("NAMES", Message("The appendix's suppliers, with semicolons between them.")),
    "kind": ("CODE", Message("The kind of an appendix that was not read, which you then enter.")),
    "replaces": ("NUMBER:DATE:APPENDIX", Message("The appendix that an amendment restates.")),
    "effective": ("DATE", Message("The day from which an amendment applies.")),
    "dismiss": ("ID", Message("A finding that holds no record, and that you have dealt with.")),
}


@options.command(
    "tarifnik correct RU-ARK:94-э/11 --period 2022-12-01..2023-12-31"
    " --reason 'Clause 2 of the act'",
    "tarifnik correct --export corrections.toml",
)
@click.argument("reference", required=False, type=options.TEXT, metavar="[WHAT]")
@click.option(
    "--appendix", type=options.TEXT, help=Message("Which appendix, if there are several.")
)
@options.together(
    *(
        click.option(f"--{name}", type=options.TEXT, metavar=metavar, help=text)
        for name, (metavar, text) in _STATEMENTS.items()
    )
)
@options.coded("--component", Component, Message("Which figure."))
@click.option(
    "--supplier",
    "--companies",
    "supplier",
    type=options.TEXT,
    help=Message("Whose markup, or which pair's individual tariff. Quotes and case do not matter."),
)
@options.together(
    options.voltage, options.power_group, options.consumer_group, options.on, options.category
)
@click.option(
    "--from",
    "since",
    type=options.TEXT,
    metavar="DATE",
    help=Message("Change the figure only from this day to the end of its period."),
)
@options.coded("--rate", Rate, Message("Which rate of the category."))
@options.together(options.reason, options.by)
@options.flag("--list", "listing", help=Message("List the corrections and their states."))
@click.option(
    "--withdraw",
    type=click.IntRange(1, 2**62),
    metavar="ID",
    help=Message("Take a correction back."),
)
@click.option(
    "--export", "to_file", type=options.FILE, help=Message("Write all corrections to a TOML file.")
)
@click.option(
    "--import", "from_file", type=options.FILE, help=Message("Add the corrections in such a file.")
)
@options.db
@options.form
def correct(
    reference: str | None,
    appendix: str | None,
    reason: str | None,
    who: str,
    listing: bool,
    withdraw: int | None,
    to_file: Path | None,
    from_file: Path | None,
    db: Path,
    form: str,
    **given: Any,
) -> None:
    """State what a copy lacks or has wrong.

    WHAT is an extraction's id, an ingested file, or an act as REGION:NUMBER[:DATE].
    """
    from ingest.store.database import changing
    from schema.corrections.model import Subject
    from tarifnik.answers.corrections import list_corrections
    from tarifnik.review import correcting, corrections_file

    stated = {Subject(name): text for name in _STATEMENTS if (text := given.pop(name)) is not None}
    if sum(map(bool, (reference or stated, listing, withdraw, to_file, from_file))) != 1:
        raise UsageError(
            Message("give one of: a correction, --list, --withdraw, --export, --import")
        )
    if listing:
        with reading(db) as connection:
            print_records(list_corrections(connection), form, ["id"])
    elif to_file:
        with reading(db) as connection, replacing(to_file) as draft:
            draft.write_text(corrections_file.export_text(connection), "utf-8", newline="\n")
        say(Message("Wrote {file}.", file=str(to_file)))
    elif from_file:
        read, added = corrections_file.import_file(from_file, db)
        corrections = counted("{count:,} correction read", "{count:,} corrections read", read)
        say(Message("{corrections}, {added} new.", corrections=corrections, added=added))
    elif withdraw:
        with changing(db) as database:
            result = correcting.withdraw(database, withdraw, who, reason)
        say(Message("Correction {id} is withdrawn.", id=withdraw))
        say(correcting.days_changed(result))
    elif not (reference and stated and reason):
        raise UsageError(
            Message("a correction needs WHAT, what you state (such as --period), and --reason")
        )
    else:
        with changing(db) as database:
            said = correcting.stated_together(stated, appendix, given)
            result = correcting.correct(
                database, target_of(database.conn, reference), said, who, reason
            )
            left = correcting.left_to_do(database, result.corrections[0].document)
        for each in result.corrections:
            old, new = cell_of("old", each.basis) or Message("nothing"), cell_of("new", each.value)
            say(Message("Corrected {what}: {old} -> {new}", what=each.target, old=old, new=new))
        say(correcting.days_changed(result))
        tell_notes(left)
