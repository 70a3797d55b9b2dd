"""The `correct` command."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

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

if TYPE_CHECKING:
    from schema.corrections.model import Subject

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
@options.together(options.reason, options.by, options.trial)
@options.flag("--list", "listing", help=Message("List the corrections and their states."))
@click.option(
    "--withdraw",
    type=click.IntRange(1, 2**62),
    metavar="ID",
    help=Message("Take a correction back."),
)
@options.flag("--lessons", help=Message("List what entered tables have taught."))
@click.option(
    "--withdraw-lesson",
    type=click.IntRange(1, 2**62),
    metavar="ID",
    help=Message("Stop reading tables by a lesson."),
)
@click.option(
    "--export",
    "to_file",
    type=options.FILE,
    help=Message("Write all corrections and lessons to a TOML file."),
)
@click.option("--import", "from_file", type=options.FILE, help=Message("Add those in such a file."))
@options.db
@options.form
def correct(
    reference: str | None,
    appendix: str | None,
    reason: str | None,
    who: str,
    listing: bool,
    withdraw: int | None,
    lessons: bool,
    withdraw_lesson: int | None,
    dry_run: bool,
    to_file: Path | None,
    from_file: Path | None,
    db: Path,
    form: str,
    **given: Any,
) -> None:
    """State what a copy lacks or has wrong.

    WHAT is an extraction's id, an ingested file, or an act as REGION:NUMBER[:DATE].
    """
    from schema.corrections.model import Subject
    from tarifnik.answers.corrections import list_corrections, list_lessons

    stated = {Subject(name): text for name in _STATEMENTS if (text := given.pop(name)) is not None}
    others = (listing, withdraw, lessons, withdraw_lesson, to_file, from_file)
    if sum(map(bool, (reference or stated, *others))) != 1:
        raise UsageError(
            Message(
                "give one of: a correction, --list, --withdraw, --lessons, --withdraw-lesson,"
                " --export, --import"
            )
        )
    if dry_run and any(others):
        raise UsageError(Message("--dry-run goes only with a correction"))
    if listing or lessons:
        with reading(db) as connection:
            print_records((list_lessons if lessons else list_corrections)(connection), form, ["id"])
    elif to_file:
        _export(db, to_file)
    elif from_file:
        _import(db, from_file)
    elif withdraw:
        _withdraw(db, withdraw, who, reason)
    elif withdraw_lesson:
        _withdraw_lesson(db, withdraw_lesson, who, reason)
    elif reference and stated and reason:
        _state(db, reference, stated, appendix, given, who, reason, dry_run)
    else:
        raise UsageError(
            Message("a correction needs WHAT, what you state (such as --period), and --reason")
        )


def _export(db: Path, file: Path) -> None:
    from tarifnik.review.corrections_file import export_text

    with reading(db) as connection, replacing(file) as draft:
        draft.write_text(export_text(connection), "utf-8", newline="\n")
    say(Message("Wrote {file}.", file=str(file)))


def _import(db: Path, file: Path) -> None:
    from tarifnik.review.corrections_file import import_file

    read, added, lessons = import_file(file, db)
    corrections = counted("{count:,} correction read", "{count:,} corrections read", read)
    say(Message("{corrections}, {added} new.", corrections=corrections, added=added))
    if lessons:
        say(counted("{count:,} lesson read.", "{count:,} lessons read.", lessons))


def _withdraw(db: Path, number: int, who: str, reason: str | None) -> None:
    from ingest.store.database import changing
    from tarifnik.review import correcting

    with changing(db) as database:
        result = correcting.withdraw(database, number, who, reason)
    say(Message("Correction {id} is withdrawn.", id=number))
    say(correcting.days_changed(result))


def _withdraw_lesson(db: Path, number: int, who: str, reason: str | None) -> None:
    from ingest.store.database import changing
    from ingest.store.lessons import withdraw_lesson

    with changing(db) as database:
        withdraw_lesson(database.conn, number, who, reason)
    say(
        Message(
            "Lesson {id} is withdrawn. What it has read stays until you `reject` it.", id=number
        )
    )


def _state(
    db: Path,
    reference: str,
    stated: "dict[Subject, str]",
    appendix: str | None,
    selectors: dict[str, Any],
    who: str,
    reason: str,
    dry_run: bool,
) -> None:
    from ingest.store.database import changing
    from tarifnik.review import correcting

    with changing(db, dry_run=dry_run) as database:
        said = correcting.stated_together(stated, appendix, selectors)
        target = target_of(database.conn, reference)
        result = correcting.correct(database, target, said, who, reason)
        tell_notes([slip.message for slip in result.slips])
        left = correcting.left_to_do(database, result.corrections[0].document)
    for each in result.corrections:
        old, new = cell_of("old", each.basis) or Message("nothing"), cell_of("new", each.value)
        say(Message("Corrected {what}: {old} -> {new}", what=each, old=old, new=new))
    say(correcting.days_changed(result))
    tell_notes(left)
    if dry_run:
        say(options.NOTHING_STORED)
