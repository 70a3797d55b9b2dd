"""Typed figures that the source does not print: an erratum, or a slip of the finger."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from sqlite3 import Connection

from ingest.pipeline.inspection import Inspection, ledger_of
from parsers.words.numbers import USUAL_SHIFTS, read_figure
from schema.corrections.model import Correction, Subject, typed_amount
from schema.messages import Message
from schema.records import Act
from tarifnik.review.rereading import in_worker


@dataclass(frozen=True)
class Slip:
    # Where it was typed: a sheet's row, or the name of a form's field.
    place: str
    message: Message


def slips_among(
    connection: Connection, parsed: Act, typed: Iterable[tuple[str, Correction]]
) -> list[Slip]:
    """Each correction comes with the place where it was typed."""
    figures = [
        (place, each.document, amount)
        for place, each in typed
        if each.subject is Subject.VALUE and (amount := typed_amount(each.value)) is not None
    ]
    known = _stored_amounts(parsed)
    if not (lacking := [figure for figure in figures if figure[2] not in known]):
        return []
    # A sound act's ledger is not stored, so the document is read again.
    found = in_worker(connection, lacking[0][1], ledger_of)
    if not isinstance(found, Inspection):
        fault = Message("{figure} cannot be checked against the source, which cannot be read")
        return [Slip(place, Message(fault, figure=amount)) for place, _, amount in lacking]
    printed = (read_figure(entry.text) for entry in found.entries)
    known = {each.scaleb(s) for each in printed if isinstance(each, Decimal) for s in USUAL_SHIFTS}
    fault = Message("{figure} was not found in the source; check it for a slip")
    return [
        Slip(place, Message(fault, figure=amount))
        for place, _, amount in lacking
        if amount not in known
    ]


def _stored_amounts(parsed: Act) -> set[Decimal | None]:
    read = {value.amount for appendix in parsed.appendices for value in appendix.values}
    return read | {
        amount.figure.scaleb(shift)
        for outline in parsed.outlines
        for amount in outline.amounts
        if amount.figure is not None
        for shift in outline.shifts
    }
