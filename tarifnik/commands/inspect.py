"""Showing what a file holds: inspect."""

import logging
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ingest.readers.encoding import from_system
from schema.ledger import Fate
from schema.messages import Message, Named, listed
from tarifnik.commands import options
from tarifnik.commands.output import print_records, tell
from tarifnik.commands.progress import finding_line
from tarifnik.exports.text import harmless

if TYPE_CHECKING:
    from ingest.pipeline.inspection import Inspection

_log = logging.getLogger(__name__)
_COLUMNS = ("place", "text", "fate", "reason")


@options.command("tarifnik inspect examples/markup.txt")
@click.argument("file", type=options.FILE)
@options.flag("--text", "as_text", help=Message("Print the document as it was read instead."))
@options.region(Message("The region, for a document that names none or a wrong one."))
@options.no_cross_check
@options.db
@options.form
def inspect(
    file: Path, as_text: bool, region: str | None, no_cross_check: bool, db: Path, form: str
) -> int:
    """Print the ledger: each amount and picture in a file, and what becomes of it.

    Nothing is stored. An entry is read, held, not ours, or unread, which is an error.
    """
    from tarifnik.intake.inspecting import inspected

    found = list(
        inspected(file, db, as_text=as_text, region=region, cross_check=not no_cross_check)
    )
    if as_text:
        for line in (line for _, inspection in found for line in inspection.lines):
            print("\t".join(map(harmless, line.split("\t"))))
    else:
        rows = [row for name, each in found for row in _rows(each, _member(name, file))]
        print_records(rows, form, _COLUMNS)
    for name, inspection in found:
        _tell_about(name, inspection)
    return int(any(inspection.refusal or inspection.errors for _, inspection in found))


def _member(name: str, file: Path) -> str:
    """Its name in the archive, if the file is one."""
    return name.removeprefix(from_system(str(file))).removeprefix("/")


def _rows(inspection: "Inspection", member: str) -> list[dict[str, str]]:
    return [
        {
            "place": listed(filter(None, (member, entry.place)), ": "),
            "text": entry.text,
            "fate": entry.fate.value,
            "reason": entry.reason,
        }
        for entry in inspection.entries
    ]


def _tell_about(name: str, inspection: "Inspection") -> None:
    if fates := Counter(entry.fate for entry in inspection.entries):
        counts = listed(listed((Named(fate), fates[fate]), " ") for fate in Fate if fates[fate])
        tell(listed((name, counts), ": "))
    if refusal := inspection.refusal:
        if refusal.details:
            _log.debug("details of the failure:\n%s", refusal.details)
        tell(Message("{file}: refused: {cause}", file=name, cause=refusal))
    for error in inspection.errors:
        line = finding_line(
            name, error.code.severity, error.code, error.place.message, error.message
        )
        tell(line, "  ")
