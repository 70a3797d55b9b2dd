"""Making corrections: tying what a person states to a document, and telling what it changed."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from sqlite3 import Connection, Row
from typing import Any

from pydantic import ValidationError

from ingest.inputs import spellings
from ingest.pipeline.outcomes import stored_outcome
from ingest.store.connection import now
from ingest.store.corrections import (
    add_corrections,
    uncorrected_act,
    with_bases,
    withdraw_correction,
)
from ingest.store.database import Database
from ingest.store.extractions import latest_extraction, parsed_act
from schema.corrections.model import OF_THE_ACT, Correction, Subject
from schema.corrections.tariffs import in_its_column
from schema.errors import TarifnikError, UsageError, first_fault
from schema.findings import Code
from schema.messages import Message, Named, listed
from schema.periods import Period, joined, period_of
from schema.records import Act
from tarifnik.review.references import Target
from tarifnik.review.resolving import resolved
from tarifnik.review.slips import Slip, slips_among

_SELECTORS = {
    Subject.VALUE: (
        *("component", "supplier", "voltage", "power_group", "consumer_group"),
        *("on", "since", "until"),
    ),
    Subject.FORMULA: ("category", "rate", "power_group", "consumer_group"),
}


@dataclass(frozen=True)
class Statement:
    """One thing that a person says, as typed."""

    subject: Subject
    text: str
    appendix: str | None = None
    selectors: dict[str, Any] = field(default_factory=dict)
    # Where it was typed: a sheet's row, or the name of a form's field.
    place: str = ""
    # The key of the source's amount that was pointed at.
    entry: str | None = None


class EntryError(UsageError):
    """A fault in what was typed at one place, which a form can show beside that field."""

    def __init__(self, place: str, cause: Message) -> None:
        super().__init__(Message("{place}: {cause}", place=place, cause=cause) if place else cause)
        self.place, self.cause = place, cause


@dataclass
class Result:
    corrections: list[Correction] = field(default_factory=list)
    # The days on which a published record is now different.
    days: list[Period] = field(default_factory=list)
    slips: list[Slip] = field(default_factory=list)
    # Each statement, with how it was understood.
    understood: list[tuple[Statement, Correction]] = field(default_factory=list)


def stated_together(
    stated: dict[Subject, str], appendix: str | None, selectors: dict[str, Any]
) -> list[Statement]:
    """The statements of one command, whose selectors each go with the subject that has them."""
    given = {name: value for name, value in selectors.items() if value}
    if unused := given.keys() - {name for each in stated for name in _SELECTORS.get(each, ())}:
        flag = min(unused).replace("_", "-").replace("since", "from")
        raise UsageError(Message("--{flag} does not go with this correction", flag=flag))
    return [
        Statement(
            each, text, appendix, {n: given[n] for n in _SELECTORS.get(each, ()) if n in given}
        )
        for each, text in stated.items()
    ]


def correct(db: Database, target: Target, said: list[Statement], who: str, reason: str) -> Result:
    """All of it is stored, or none. The caller holds the transaction, and so may still roll it
    back when it has seen the result's slips."""
    spellings.refuse_placeholder(reason)
    added = {each.appendix or "1" for each in said if each.subject is Subject.KIND}
    corrections, readings = [], []
    outlines = uncorrected_act(db.conn, target.document).outlines
    for each in said:
        try:
            reading = _reading(target, each, added)
            fields = resolved(db.conn, each.subject, each.text, each.selectors, reading, outlines)
            label = reading["appendix"] if reading else each.appendix or "1"
            fields["appendix"] = None if each.subject in OF_THE_ACT else label
            document = reading["document"] if reading else target.document
            fields |= {"document": document, "entry": each.entry}
            corrections.append(Correction(**fields, who=who, reason=reason, when=now()))
        except ValidationError as error:
            raise EntryError(each.place, first_fault(error.errors(), Named)) from None
        except UsageError as error:
            raise EntryError(each.place, error.message) from None
        readings += [reading] if reading else []
    parsed = _parsed(db, next(iter(readings + target.readings), None), target.document)
    corrections = [in_its_column(each, parsed) for each in corrections]
    slips = slips_among(db.conn, parsed, zip((x.place for x in said), corrections, strict=True))
    with watching(db.conn, corrections[0].document) as result:
        result.corrections, result.slips = with_bases(db, corrections, parsed), slips
        result.understood = list(zip(said, corrections, strict=True))
        add_corrections(db, result.corrections)
    return result


def _parsed(db: Database, reading: Row | None, document: str) -> Act:
    if reading is None:
        return uncorrected_act(db.conn, document)
    sql = "select * from extractions where id = ?"
    return parsed_act(db.execute(sql, [reading["extraction_id"]]).fetchone())


def withdraw(db: Database, number: int, who: str, reason: str | None) -> Result:
    row = db.execute("select document from corrections where id = ?", [number]).fetchone()
    with watching(db.conn, row["document"] if row else "") as result:
        withdraw_correction(db, number, who, reason)
    return result


def _reading(target: Target, said: Statement, added: set[str]) -> Row | None:
    """The reading that a statement is about. None for an appendix that is only now entered."""
    readings = [r for r in target.readings if said.appendix in (None, r["appendix"])]
    readings = [r for r in readings if r["act_kind"]] or readings
    if said.subject in OF_THE_ACT:
        return next(iter(readings or target.readings), None)
    if (said.appendix or "1") in added:
        return None
    if not target.readings:
        raise UsageError(
            Message("nothing was read from that file; state its --kind, or use `enter`")
        )
    if not readings:
        raise TarifnikError(
            Message("{act} has no appendix {label}", act=target.name, label=str(said.appendix))
        )
    if len(readings) > 1:
        labels = ", ".join(r["appendix"] for r in readings)
        raise UsageError(Message("add --appendix ({labels})", labels=labels))
    return readings[0]


@contextmanager
def watching(connection: Connection, document: str) -> Iterator[Result]:
    """Gives a result, whose `days` are those on which the block changed what is published."""
    result, before = Result(), _published(connection, document)
    yield result
    after = _published(connection, document)
    for one, other in ((before, after), (after, before)):
        for record, periods in one.items():
            for kept in other.get(record, ()):
                periods = [rest for period in periods for rest in period.without(kept)]
            result.days += filter(None, periods)
    result.days = joined(result.days)


def _published(connection: Connection, document: str) -> dict[object, list[Period]]:
    """Each thing that the document's published records say, with the days on which they say it."""
    own = """reading in (select r.id from readings r join extractions e on e.id = r.extraction_id
        where e.document = :document)"""
    act = "valid_from, valid_to, region, resolution_number, resolution_date, appendix, contract"
    group = "power_group, consumer_group"
    said: dict[object, list[Period]] = {}
    for start, end, *record in connection.execute(
        f"""select {act}, {group}, component, supplier, voltage, cast(value_exact as real)
        from figures_in_force where {own}
        union all select {act}, {group}, price_category, rate, formula, null
        from tariff_formulas where {own}""",
        {"document": document},
    ):
        said.setdefault((*record, start is None), []).append(period_of(start, end))
    return said


def left_to_do(db: Database, document: str) -> list[Message]:
    """What still keeps a corrected document's records out of the answers."""
    latest = latest_extraction(db, document)
    assert latest
    outcome = stored_outcome(db.conn, document, latest["id"], new=True)
    note = Message("extraction {number} still has {code}: {cause}")
    left = [
        Message(note, number=finding.extraction, code=str(finding.code), cause=finding.message)
        for finding in outcome.findings
        if finding.severity == "error" or finding.code == Code.PERIOD_UNSTATED
    ]
    if outcome.status == "pending":
        left.append(
            Message("extraction {number} awaits review; see `tarifnik diff`", number=latest["id"])
        )
    return list(dict.fromkeys(left))


def days_changed(result: Result) -> Message:
    if not result.days:
        return Message("No published figure changed on any day.")
    return Message("Days changed: {days}.", days=listed(result.days))
