"""Each reading that waits, with all that accepting it would change."""

from collections.abc import Iterator
from dataclasses import replace
from sqlite3 import Connection, Row

from ingest.store.timeline.overlaps import clashes, signed
from tarifnik.answers.gaps import term_of
from tarifnik.review.diffing import Assertion, Change, compare
from tarifnik.review.references import readings_where

_RESTATED = """s.state = 'published' and (a.region, a.number_key, a.date, r.appendix) in (
    select region, number_key, date, appendix from links
    where reading_id = ? and relation = 'restates')"""
_EDITED = """
    select z.*, f.component, f.supplier, f.voltage, f.power_group, f.consumer_group,
        f.status as old_status
    from edited z left join figures f on f.id = z.figure_id where z.amendment = ? order by z.id"""


def pending_changes(connection: Connection) -> list[tuple[Row, list[Change]]]:
    waiting = readings_where(connection, "s.state = 'pending'")
    return [(reading, changes_of(connection, reading)) for reading in waiting]


def changes_of(connection: Connection, reading: Row) -> list[Change]:
    same = "s.state = 'published' and r.act_id = ? and r.appendix = ?"
    if own := readings_where(connection, same, reading["act_id"], reading["appendix"]):
        changes = [*compare(connection, own, [reading]), *left_behind(connection, reading)]
    elif original := readings_where(connection, _RESTATED, reading["id"]):
        changes = compare(connection, original, [reading], restated=True)
    else:
        changes = _newcomer(connection, reading)
    return [*_edits(connection, reading), *changes]


def _newcomer(connection: Connection, reading: Row) -> list[Change]:
    """Against the acts that it contradicts. Their figures for other days stay as they are."""
    found = {clash.rival["id"]: clash for clash in clashes(connection, reading["id"])}
    if not found:
        return compare(connection, [], [reading], restated=True)
    changes = []
    for own, rival, differences in found.values():
        later = signed(own) > signed(rival)
        verdict = "this act prevails" if later else "that act prevails"
        subject = f"overlaps № {rival['number']} of {rival['date']}"
        changes.append(Change(None, Assertion(reading, "overlap", subject, verdict, None), reading))
        for ours, theirs in differences:
            days = ours.period.overlap(theirs.period)
            assert days
            period = (str(days.start), str(days.end) if days.end else None)
            new = Assertion(
                reading, "value", term_of(dict(ours.figure)), "", None, ours.figure, period
            )
            old = replace(new, text=theirs.text)
            new = replace(new, text=ours.text)
            changes.append(Change(old, new, reading, None if later else "overruled"))
    return changes


def _edits(connection: Connection, reading: Row) -> Iterator[Change]:
    for row in connection.execute(_EDITED, [reading["id"]]):
        if row["fault"]:
            fact = Assertion(reading, "edit", row["order_text"], row["fault"], None, row)
            yield Change(None, fact, reading, "not applied")
            continue
        period = row["valid_from"], row["valid_to"]
        new = Assertion(
            reading, "value", term_of(dict(row)), row["value_exact"] or "dash", None, row, period
        )
        yield Change(replace(new, text=row["old_exact"] or row["old_status"]), new, reading)


def left_behind(connection: Connection, reading: Row) -> Iterator[Change]:
    """The published copy's corrections that do not pass to this one, which reads otherwise
    there."""
    from ingest.store.reissues import heirlooms

    for _, correction, unchanged in heirlooms(connection, reading["act_id"]):
        own = correction.document == reading["document"]
        if own and not unchanged and correction.appendix in (None, reading["appendix"]):
            old = Assertion(reading, "correction", correction.target, correction.value, None)
            new = replace(old, text=correction.basis or "nothing")
            yield Change(old, new, reading, "dropped")
