"""Finishing by hand what was not read: enter, and mark."""

from pathlib import Path

import click

from ingest.inputs import spellings
from ingest.store.remote import set_link_aside
from ingest.store.snapshot import reading
from schema.codes import ActKind
from schema.errors import TarifnikError, UsageError
from schema.messages import Message, listed
from tarifnik.commands import options
from tarifnik.commands.output import say, tell_notes
from tarifnik.exports.saving import replacing
from tarifnik.review.references import target_of

_what = click.argument("reference", type=options.TEXT, metavar="WHAT")


@options.command("tarifnik enter RU-PRI:65/23 --template rows.xlsx")
@_what
@click.option("--template", type=options.FILE, help=Message("Write a sheet to fill in, as XLSX."))
@options.coded("--kind", ActKind, Message("Make the sheet a whole table of this kind."))
@click.option("--load", type=options.FILE, help=Message("Store the filled sheet, as corrections."))
@options.together(options.reason, options.by, options.trial, options.db)
def enter(
    reference: str,
    template: Path | None,
    kind: str | None,
    load: Path | None,
    dry_run: bool,
    reason: str | None,
    who: str,
    db: Path,
) -> None:
    """Type in held or missing figures, or a whole act, through a spreadsheet.

    WHAT is as for `correct`, or an unread file as `status` names it.
    """
    from ingest.store.database import changing
    from tarifnik.review import correcting, entering, entry_sheet

    if bool(template) == bool(load) or (load and (kind or not reason)):
        raise UsageError(Message("give --template, or else --load and --reason"))
    if template:
        with reading(db) as connection, replacing(template) as draft:
            target = target_of(connection, reference)
            form = entering.blank_form(
                connection, target, spellings.act_kind(kind) if kind else None
            )
            entry_sheet.write_sheet(draft, form)
        say(
            Message(
                "Wrote {file}. Fill in the figures, and load it with --load.", file=str(template)
            )
        )
        return
    assert load and reason
    form = entry_sheet.read_sheet(load)
    with changing(db, dry_run=dry_run) as database:
        target = target_of(database.conn, reference)
        try:
            said = entering.statements_of(form, target)
            result = correcting.correct(database, target, said, who, reason)
        except TarifnikError as error:
            fault = Message("{file}: {cause}; nothing was stored", file=str(load), cause=error)
            raise TarifnikError(fault) from None
        tell_notes([listed((slip.place, slip.message), ": ") for slip in result.slips])
        left = correcting.left_to_do(database, target.document)
    stored = Message("Corrections stored: {number}.", number=len(result.corrections))
    say(options.NOTHING_STORED if dry_run else stored)
    say(correcting.days_changed(result))
    tell_notes(left)


@options.command("tarifnik mark RU-PRI:65/23 --compared")
@_what
@click.option(
    "--compared", "what", flag_value="compared", help=Message("It was compared with its source.")
)
@click.option(
    "--dealt-with",
    "what",
    flag_value="dealt_with",
    help=Message("This amendment needs nothing more."),
)
@click.option(
    "--set-aside", "what", flag_value="set_aside", help=Message("This unread file is not needed.")
)
@click.option("--appendix", type=options.TEXT, help=Message("Only this appendix."))
@options.flag("--undo", help=Message("Take the mark back."))
@options.together(options.reason, options.by, options.db)
def mark(
    reference: str,
    what: str | None,
    appendix: str | None,
    undo: bool,
    reason: str | None,
    who: str,
    db: Path,
) -> None:
    """Say that something has been looked at. No figure changes.

    WHAT is as for `enter`, or the address of a file that waits to be downloaded.
    """
    from ingest.store.database import changing
    from tarifnik.review import marking

    if not what:
        raise UsageError(Message("give one of --compared, --dealt-with and --set-aside"))
    with changing(db) as database:
        if not (what == marking.SET_ASIDE and set_link_aside(database.conn, reference, undo)):
            target = target_of(database.conn, reference).only(appendix)
            marking.mark(database.conn, target, what, who, reason, undo)
    say(Message("The mark is taken back.") if undo else Message("Marked."))
