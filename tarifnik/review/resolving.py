"""What a person types, in the terms of the stored act: its companies, units and findings."""

import logging
from collections.abc import Sequence
from sqlite3 import Connection, Row
from typing import Any

from ingest.inputs import spellings
from parsers.words.numbers import read_unit
from schema.codes import ActKind
from schema.components import SPECS, Component
from schema.corrections.model import Correction, Subject
from schema.errors import TarifnikError, UsageError
from schema.messages import Message
from schema.periods import Period, period_of
from schema.records import Outline
from tarifnik.review import statements
from tarifnik.review.references import readings_of

_log = logging.getLogger(__name__)
_MOST_PAIRS_LISTED = 12


def resolved(
    connection: Connection,
    subject: Subject,
    text: str,
    selectors: dict[str, Any],
    reading: Row | None,
    outlines: Sequence[Outline],
) -> dict[str, Any]:
    """A correction's subject, value and selectors. An appendix that is new has no `reading`."""
    given: dict[str, Any] = {
        name: statements.SELECTOR_SPELLINGS.get(name, lambda same: same)(value)
        for name, value in selectors.items()
        if value
    }
    if "supplier" in given and reading and reading["act_kind"] == ActKind.INDIVIDUAL_TRANSMISSION:
        given["supplier"] = _pair(connection, reading, given["supplier"])
    if subject is Subject.VALUE and "component" in given:
        value = _figure(connection, text, reading, given, outlines)
    elif subject is Subject.DISMISS:
        value = _finding(connection, text, reading)
    else:
        value = statements.canonical(subject, text)
    return given | {"subject": subject, "value": value}


def _figure(
    connection: Connection,
    text: str,
    reading: Row | None,
    given: dict[str, Any],
    outlines: Sequence[Outline],
) -> str:
    """The figure as it is stored. It may also change the days in `given`: see below."""
    newest = readings_of(connection, reading["document"]) if reading else []
    ids = [each["id"] for each in newest if reading and each["appendix"] == reading["appendix"]]
    sql = "select * from figures where reading_id = ? and component = ?"
    same = connection.execute(sql, [next(iter(ids), None), given["component"]]).fetchall()
    units = {row["unit_text"] for row in same if row["unit_text"]}
    units = units or _converted_units(outlines, given["component"])
    if reading and "on" in given:
        given |= _days_of_earlier_change(connection, reading, same, given)
    return statements.figure(text, given["component"], units.pop() if len(units) == 1 else "")


def _converted_units(outlines: Sequence[Outline], component: Component) -> set[str]:
    """The units of unread tables, such as руб./кВт·ч, that this term's figure may be in."""
    named = {read_unit(text): text for outline in outlines for text in outline.units}
    own = SPECS[component].unit
    return {text for unit, text in named.items() if unit and unit.shift and unit.unit is own}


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
    """By its id, or by its name, which is all that it has in an appendix being entered."""
    if reading is None and " at " in number:
        return number
    sql = """select code, source_place from findings
        where (id = :given or code || ' at ' || source_place = :given) and reading_id = :reading"""
    keys = {"given": number, "reading": reading and reading["id"]}
    if row := connection.execute(sql, keys).fetchone():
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
