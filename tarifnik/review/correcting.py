"""Making corrections: tying what a person states to a document, and telling what it changed."""

import logging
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
    parsed_or_unread,
    with_bases,
    withdraw_correction,
)
from ingest.store.database import Database
from ingest.store.extractions import latest_extraction, parsed_act
from schema.codes import ActKind
from schema.corrections.headings import unread_act
from schema.corrections.model import OF_THE_ACT, Correction, Subject
from schema.corrections.tariffs import in_its_column
from schema.errors import TarifnikError, UsageError, first_fault
from schema.findings import Code
from schema.messages import Message, listed
from schema.periods import Period, joined, period_of
from schema.records import Act
from tarifnik.review import statements
from tarifnik.review.references import Target, readings_of
from tarifnik.review.slips import Slip, slips_among

_log = logging.getLogger(__name__)
_MOST_PAIRS_LISTED = 12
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
    for each in said:
        try:
            reading = _reading(target, each, added)
            fields = _fields(db.conn, each, reading, added)
            document = reading["document"] if reading else target.document
            fields |= {"document": document, "entry": each.entry}
            corrections.append(Correction(**fields, who=who, reason=reason, when=now()))
        except ValidationError as error:
            raise EntryError(each.place, first_fault(error.errors())) from None
        except UsageError as error:
            raise EntryError(each.place, error.message) from None
        readings += [reading] if reading else []
    parsed = _parsed(db, next(iter(readings + target.readings), None), target.document)
    corrections = [in_its_column(each, parsed) for each in corrections]
    slips = slips_among(db.conn, parsed, zip((x.place for x in said), corrections, strict=True))
    with _watching(db.conn, corrections[0].document) as result:
        result.corrections, result.slips = with_bases(db, corrections, parsed), slips
        add_corrections(db, result.corrections)
    return result


def _parsed(db: Database, reading: Row | None, document: str) -> Act:
    if reading is None:
        return parsed_or_unread(db.conn, document) or unread_act()
    sql = "select * from extractions where id = ?"
    return parsed_act(db.execute(sql, [reading["extraction_id"]]).fetchone())


def withdraw(db: Database, number: int, who: str, reason: str | None) -> Result:
    row = db.execute("select document from corrections where id = ?", [number]).fetchone()
    with _watching(db.conn, row["document"] if row else "") as result:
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


def _fields(
    connection: Connection, said: Statement, reading: Row | None, added: set[str]
) -> dict[str, Any]:
    given: dict[str, Any] = {
        name: statements.SELECTOR_SPELLINGS.get(name, lambda same: same)(value)
        for name, value in said.selectors.items()
        if value
    }
    if "supplier" in given and reading and reading["act_kind"] == ActKind.INDIVIDUAL_TRANSMISSION:
        given["supplier"] = _pair(connection, reading, given["supplier"])
    if said.subject is Subject.VALUE and "component" in given:
        value = _figure(connection, said.text, reading, given)
    elif said.subject is Subject.DISMISS:
        value = _finding(connection, said.text, reading)
    else:
        value = statements.canonical(said.subject, said.text)
    label = reading["appendix"] if reading else said.appendix or "1"
    appendix = None if said.subject in OF_THE_ACT else label
    return given | {"subject": said.subject, "value": value, "appendix": appendix}


def _figure(connection: Connection, text: str, reading: Row | None, given: dict[str, Any]) -> str:
    """The figure as it is stored. It may also change the days in `given`: see below."""
    newest = readings_of(connection, reading["document"]) if reading else []
    ids = [each["id"] for each in newest if reading and each["appendix"] == reading["appendix"]]
    sql = "select * from figures where reading_id = ? and component = ?"
    same = connection.execute(sql, [next(iter(ids), None), given["component"]]).fetchall()
    units = {row["unit_text"] for row in same if row["unit_text"]}
    if reading and "on" in given:
        given |= _days_of_earlier_change(connection, reading, same, given)
    return statements.figure(text, given["component"], units.pop() if len(units) == 1 else "")


def _days_of_earlier_change(
    connection: Connection, reading: Row, figures: list[Row], given: dict[str, Any]
) -> dict[str, Any]:
    """`--on` a day whose figure came from `--from` restates that correction, not the cell."""
    day, names = Period(given["on"], given["on"]), ("voltage", "power_group", "consumer_group")
    starts = {
        row["valid_from"]
        for row in figures
        if period_of(row["valid_from"], row["valid_to"]).contains(day)
        and all(given.get(name) in (None, row[name]) for name in names)
    }
    sql = "select body from corrections where document = ? and withdrawn_at is null"
    for (body,) in connection.execute(sql, [reading["document"]]):
        earlier = Correction.model_validate_json(body)
        alike = all(
            getattr(earlier, name) == given.get(name) for name in ("component", "supplier", *names)
        )
        if alike and earlier.appendix == reading["appendix"] and str(earlier.since) in starts:
            _log.info("%s is in a correction from %s, which is restated", day.start, earlier.since)
            return {"on": None, "since": earlier.since, "until": earlier.until}
    return {}


def _finding(connection: Connection, number: str, reading: Row | None) -> str:
    sql = "select code, source_place from findings where id = ? and reading_id = ?"
    if row := connection.execute(sql, [number, reading and reading["id"]]).fetchone():
        return f"{row['code']} at {row['source_place']}"
    raise TarifnikError(
        Message("that appendix has no finding {number}; see `tarifnik findings`", number=number)
    )


def _pair(connection: Connection, reading: Row, typed: str) -> str:
    """The cell that names these companies. A slip of the hand must not add a pair to the act,
    so a new one is taken only where a row could not be read."""
    sql = "select distinct supplier from figures where reading_id = ? and supplier is not null"
    cells = [cell for (cell,) in connection.execute(sql, [reading["id"]])]
    found = spellings.pairs(typed, cells)
    if len(found) == 1:
        return found[0]
    pairs = "; ".join((found or cells)[:_MOST_PAIRS_LISTED])
    if found:
        raise UsageError(
            Message("{text!r} fits several pairs of companies: {pairs}", text=typed, pairs=pairs)
        )
    sql = """select 1 from findings where reading_id = :id and severity = 'error'
        union select 1 from readings where id = :id and correction like '%kind: %'"""
    if connection.execute(sql, {"id": reading["id"]}).fetchone():
        return " ".join(typed.split())
    raise TarifnikError(
        Message("that appendix has no pair {text!r}; it has {pairs}", text=typed, pairs=pairs)
    )


@contextmanager
def _watching(connection: Connection, document: str) -> Iterator[Result]:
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
