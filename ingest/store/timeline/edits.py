"""Amendments' edits, taken in the order of their dates, and stored as what they do."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import cache, partial
from sqlite3 import Connection, Row
from typing import Any

from ingest.store.messages import cited, remember
from ingest.store.rows import EDITS, place_columns
from ingest.store.timeline.matching import EditError, Effect, effects
from ingest.store.timeline.spans import Span, printed_spans, with_changed
from schema.records import Edit, Seat


@dataclass(frozen=True)
class Amending:
    link: Row
    accepted: bool
    # The published readings that it is about, by their appendix in the amended act.
    readings: dict[str, int]


def derive_edits(connection: Connection, amendments: list[Amending]) -> list[Row]:
    """Fill `edited`, and return the links that are applied whole, and so need no notice.

    What a pending amendment would do is worked out as if the earlier ones were accepted too.
    """
    done = []
    for with_pending in (False, True):
        spans: dict[int, list[Span]] = {}
        for each in amendments:
            if not (each.accepted or with_pending):
                continue
            rows = list(_rows(connection, each, spans))
            if each.accepted != with_pending:
                _store(connection, each, rows)
                if not any(row["fault"] or not each.accepted for row in rows):
                    done.append(each.link)
    return done


def _rows(
    connection: Connection, amending: Amending, spans: dict[int, list[Span]]
) -> Iterator[dict[str, Any]]:
    """`spans` are the figures of each reading as the edits so far have left them."""
    day = date.fromisoformat(amending.link["effective"])
    seats = cache(partial(_seats, connection))

    def seat_of(figure: Row) -> Seat | None:
        return seats(figure["reading_id"]).get(_spot(figure))

    for edit in EDITS.validate_json(amending.link["edits"]):
        readings = [r for label, r in amending.readings.items() if edit.appendix in (None, label)]
        for reading in set(readings) - spans.keys():
            spans[reading] = printed_spans(connection, reading)
        try:
            found = effects(edit, day, [span for r in readings for span in spans[r]], seat_of)
        except EditError as fault:
            yield _row(edit) | {"fault": fault.message}
            continue
        for effect in found:
            reading = effect.new.figure["reading_id"]
            spans[reading] = with_changed(spans[reading], replace(effect.new, edited=-1))
            yield _row(edit) | _columns(effect)


def _spot(figure: Row) -> tuple[object, ...]:
    return tuple(figure[name] for name in ("location", "component", "voltage", "valid_from"))


def _seats(connection: Connection, reading: int) -> dict[tuple[object, ...], Seat]:
    """A reading from before seats were stored takes those that `reparse` found in its file."""
    rows = connection.execute(
        """select f.* from readings own join extractions e on e.id = own.extraction_id
        join extractions twin using (document)
        join readings r on r.extraction_id = twin.id and r.digest = own.digest
        join figures f on f.reading_id = r.id where own.id = ? and f.seat is not null""",
        [reading],
    )
    return {_spot(row): Seat(*json.loads(row["seat"])) for row in rows}


def _row(edit: Edit) -> dict[str, Any]:
    return {"order_text": edit.text, "fault": None, **place_columns(edit.place)}


def _columns(effect: Effect) -> dict[str, Any]:
    old, new = effect.old, effect.new
    return {
        "figure_id": new.figure["id"],
        "valid_from": str(new.period.start),
        "valid_to": new.period.end and str(new.period.end),
        "old_exact": None if old.amount is None else format(old.amount, "f"),
        "status": "dash" if new.amount is None else "stated",
        "value_exact": None if new.amount is None else format(new.amount, "f"),
        "source_text": effect.text,
    }


def _store(connection: Connection, amending: Amending, rows: list[dict[str, Any]]) -> None:
    link = amending.link
    (file,) = connection.execute(
        "select name from documents d join extractions e on e.document = d.sha256 where e.id = ?",
        [link["extraction_id"]],
    ).fetchone()
    common = {
        "amendment": link["reading_id"],
        "amended_by": cited(link["own_number"], link["own_date"]),
        "applied": amending.accepted,
        "source_file": file,
    }
    for row in (common | each for each in rows):
        remember(connection, row.values())
        marks = ", ".join(f":{name}" for name in row)
        connection.execute(f"insert into edited ({', '.join(row)}) values ({marks})", row)
