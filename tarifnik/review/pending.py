"""Each reading that waits, with all that accepting it would change."""

from collections.abc import Iterator
from dataclasses import replace
from sqlite3 import Connection, Row

from ingest.store.messages import recalled
from ingest.store.reissues import heirlooms
from ingest.store.timeline.overlaps import clashes, signed
from schema.messages import Message, Named
from tarifnik.answers.gaps import term_of
from tarifnik.answers.rows import act_name
from tarifnik.review.diffing import Assertion, Change, amount_or_status, compare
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
        changes = [*compare(connection, own, [reading]), *_dropped_corrections(connection, reading)]
    elif original := readings_where(connection, _RESTATED, reading["id"]):
        changes = compare(connection, original, [reading], restated=True)
    else:
        changes = _newcomer(connection, reading)
    return [*_edits(connection, reading), *changes]


def _newcomer(connection: Connection, reading: Row) -> list[Change]:
    """A new act, against the acts that it contradicts, on the days that they share."""
    found = {clash.rival["id"]: clash for clash in clashes(connection, reading["id"])}
    if not found:
        return compare(connection, [], [reading], restated=True)
    changes = []
    for own, rival, differences in found.values():
        later = signed(own) > signed(rival)
        verdict = Message("this act prevails") if later else Message("that act prevails")
        subject = Message("overlaps {act}", act=act_name(rival["number"], rival["date"]))
        changes.append(Change(None, Assertion(reading, "overlap", subject, verdict), reading))
        for ours, theirs in differences:
            days = ours.period.overlap(theirs.period)
            assert days
            period = (str(days.start), str(days.end) if days.end else None)
            term, was = term_of(dict(ours.figure)), Message("{value}", value=theirs.shown)
            old = Assertion(reading, "value", term, was, row=ours.figure, period=period)
            new = replace(old, text=Message("{value}", value=ours.shown))
            changes.append(Change(old, new, reading, None if later else Named("overruled")))
    return changes


def _edits(connection: Connection, reading: Row) -> Iterator[Change]:
    for row in connection.execute(_EDITED, [reading["id"]]):
        if row["fault"]:
            fault = recalled(connection, row["fault"])
            fact = Assertion(reading, "edit", row["order_text"], fault, row=row)
            yield Change(None, fact, reading, Message("not applied"))
            continue
        period = row["valid_from"], row["valid_to"]
        was = amount_or_status(row["old_exact"], row["old_status"])
        old = Assertion(reading, "value", term_of(dict(row)), was, row=row, period=period)
        yield Change(old, replace(old, text=amount_or_status(row["value_exact"], "dash")), reading)


def _dropped_corrections(connection: Connection, reading: Row) -> Iterator[Change]:
    """Corrections of the published copy at places where this copy says something else."""
    for _, correction, unchanged in heirlooms(connection, reading["act_id"]):
        own = correction.document == reading["document"]
        if own and not unchanged and correction.appendix in (None, reading["appendix"]):
            old = Assertion(reading, "correction", correction.message, correction.value)
            new = replace(old, text=correction.basis or Message("nothing"))
            yield Change(old, new, reading, Named("dropped"))
