"""Corrections as a person types them, lists them, and keeps them in a file."""

import re
from sqlite3 import Connection, Row
from typing import Any

from pydantic import ValidationError

from ingest.outcomes import stored_outcome
from ingest.store.connection import now
from ingest.store.corrections import add_corrections, with_basis
from ingest.store.database import Database
from ingest.store.extractions import latest_extraction
from parsers.dates import find_periods
from parsers.regions.names import in_order
from parsers.text import fold
from schema.codes import ActKind
from schema.corrections.model import OF_THE_ACT, Correction, Subject
from schema.errors import TarifnikError, UsageError, first_fault
from schema.findings import Code
from tarifnik import spellings
from tarifnik.review.references import resolve

_SPELLINGS = {
    "component": spellings.component,
    "voltage": spellings.voltage,
    "power_group": spellings.power_group,
    "rate": spellings.rate,
    "on": spellings.day,
}
_SELECTORS = {
    Subject.VALUE: ("component", "supplier", "voltage", "power_group", "consumer_group", "on"),
    Subject.FORMULA: ("category", "rate", "power_group", "consumer_group"),
}


def _period(text: str) -> str:
    start, dots, end = text.partition("..")
    if dots and start.strip():
        return f"{spellings.day(start)}..{spellings.day(end) if end.strip() else ''}"
    labels = find_periods(fold(text).strip())
    if len(labels) != 1 or not labels[0][0].period:
        raise UsageError(f"{text!r} is no period; write 2022-12-01..2023-12-31")
    return str(labels[0][0].period)


def _regions(text: str) -> str:
    """«Тюмень; ХМАО», or codes with spaces between them."""
    names = [name for name in re.split(r"[;,]|\s(?=RU-)", text) if name.strip()] or [text]
    return " ".join(in_order(map(spellings.region, names)))


def _replaces(text: str) -> str:
    if text.count(":") != 2:
        raise UsageError("write --replaces as NUMBER:DATE:APPENDIX, such as 65/23:2023-12-07:1")
    number, day, appendix = text.split(":")
    return f"{number}:{spellings.day(day)}:{appendix}"


def _canonical(connection: Connection, subject: Subject, text: str, readings: list[Row]) -> str:
    match subject:
        case Subject.REGION:
            return _regions(text)
        case Subject.PERIOD:
            return _period(text)
        case Subject.DATE | Subject.EFFECTIVE:
            return str(spellings.day(text))
        case Subject.CONTRACT:
            return spellings.contract(text)
        case Subject.VALUE:
            return (
                "-"
                if text.strip() in ("-", "–", "—", "dash")
                else format(spellings.number(text), "f")
            )
        case Subject.REPLACES:
            return _replaces(text)
        case Subject.DISMISS:
            sql = "select code, source_place from findings where id = ? and reading_id = ?"
            if row := connection.execute(sql, [text, readings[0]["id"]]).fetchone():
                return f"{row['code']} at {row['source_place']}"
            raise TarifnikError(f"that appendix has no finding {text}; see `tarifnik findings`")
        case _:
            return text.strip().removeprefix("№").strip()


def _pair(connection: Connection, reading: Row, typed: str) -> str:
    """The cell that names these companies. A slip of the hand must not add a pair to the act,
    so a new one is taken only where a row could not be read."""
    sql = "select distinct supplier from figures where reading_id = ? and supplier is not null"
    cells = [cell for (cell,) in connection.execute(sql, [reading["id"]])]
    found = spellings.pairs(typed, cells)
    if len(found) == 1:
        return found[0]
    if found:
        raise UsageError(f"{typed!r} fits several pairs of companies: {'; '.join(found[:12])}")
    sql = "select 1 from findings where reading_id = ? and severity = 'error'"
    if connection.execute(sql, [reading["id"]]).fetchone():
        return " ".join(typed.split())
    raise TarifnikError(f"that appendix has no pair {typed!r}; it has {'; '.join(cells[:12])}")


def correct(
    db: Database,
    reference: str,
    appendix: str | None,
    stated: dict[Subject, str],
    selectors: dict[str, Any],
    who: str,
    reason: str,
) -> list[Correction]:
    readings = [r for r in resolve(db.conn, reference) if appendix in (None, r["appendix"])]
    readings = [r for r in readings if r["act_kind"]] or readings
    whole_act = stated.keys() <= OF_THE_ACT
    if not readings:
        raise TarifnikError(f"{reference} has no appendix {appendix}")
    if len(readings) > 1 and not whole_act:
        raise UsageError(f"add --appendix ({', '.join(r['appendix'] for r in readings)})")
    given = {
        name: _SPELLINGS.get(name, lambda v: v)(value) for name, value in selectors.items() if value
    }
    if unused := given.keys() - {name for each in stated for name in _SELECTORS.get(each, ())}:
        raise UsageError(f"--{min(unused).replace('_', '-')} does not go with this correction")
    if "supplier" in given and readings[0]["act_kind"] == ActKind.INDIVIDUAL_TRANSMISSION:
        given["supplier"] = _pair(db.conn, readings[0], selectors["supplier"])
    extraction = db.execute(
        "select * from extractions where id = ?", [readings[0]["extraction_id"]]
    ).fetchone()
    corrections = []
    for subject, text in stated.items():
        fields = {
            "document": extraction["document"],
            "appendix": None if subject in OF_THE_ACT else readings[0]["appendix"],
            "subject": subject,
            "value": _canonical(db.conn, subject, text, readings),
            **{name: given[name] for name in _SELECTORS.get(subject, ()) if name in given},
        }
        try:
            correction = Correction(**fields, who=who, reason=reason, when=now())
        except ValidationError as error:
            raise UsageError(first_fault(error.errors())) from None
        corrections.append(with_basis(db, correction, extraction))
    add_corrections(db, corrections)
    return corrections


def left_to_do(db: Database, document: str) -> list[str]:
    """What still keeps a corrected document's records out of the answers."""
    latest = latest_extraction(db, document)
    assert latest
    outcome = stored_outcome(db.conn, document, latest["id"], new=True)
    left = [
        f"extraction {finding.extraction} still has {finding.code}: {finding.message}"
        for finding in outcome.findings
        if finding.severity == "error" or finding.code == Code.PERIOD_UNSTATED
    ]
    if outcome.status == "pending":
        left.append(f"extraction {latest['id']} awaits review; see `tarifnik diff`")
    return list(dict.fromkeys(left))
