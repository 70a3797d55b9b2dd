"""Acts that set one term for the same days without naming each other. The later-dated prevails.

Two that agree on all their common days both stand: that is one figure with two sources.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, partial
from sqlite3 import Connection, Row
from typing import NamedTuple

from ingest.store.timeline.spans import Span, own_spans
from parsers.words.text import letters
from schema.codes import KILOWATTS, ActKind

_READINGS = """
    select r.id, r.act_id, r.act_kind, r.contract, r.appendix, r.extraction_id, r.valid_from,
        r.valid_to, r.digest, g.region, a.number, a.date, s.state
    from reading_regions g join readings r on r.id = g.reading_id join acts a on a.id = r.act_id
    left join states s on s.reading_id = r.id"""
_ALTERED = """exists (select 1 from figures f where f.reading_id in (r.id, :id)
    and (f.id in (select figure_id from edited) or f.id in (select figure_id from spans)))"""
# Readings that say the very same cannot differ, until one of them is edited or cut.
_RIVALS = f"""{_READINGS}
    where g.region = :region and s.state = 'published' and r.act_id != :act_id
    and r.act_kind = :act_kind and r.contract is :contract
    and r.valid_from <= coalesce(:valid_to, '9999') and :valid_from <= coalesce(r.valid_to, '9999')
    and (r.act_kind != 'final_price' or exists (
        select 1 from suppliers ours join suppliers theirs using (name_key)
        where ours.reading_id = :id and theirs.reading_id = r.id))
    and (r.digest != :digest or {_ALTERED})"""
# The act was published before overlaps were reviewed, and nobody has accepted it since.
_UNREVIEWED = """
    select min(d.id) <= u.decision
        and not max(d.id > u.decision and d.action = 'accept' and d.undone_at is null)
    from decisions d join readings r on r.id = d.reading_id, unreviewed_until u where
    r.act_id = ?"""
# Stored for a figure that has no day left, since one without spans keeps all its days.
_NO_DAYS = ("9999-12-31", "0001-01-01", None)


class Clash(NamedTuple):
    """A published reading that gives other figures for some of the same terms and days."""

    own: Row
    rival: Row
    differences: list[tuple[Span, Span]]


def clashes(connection: Connection, reading: int) -> Iterator[Clash]:
    spans_of = cache(partial(own_spans, connection))
    for own in _in_each_region(connection, reading):
        for rival in _rivals(connection, own):
            if differences := _differences(spans_of(reading), spans_of(rival["id"])):
                yield Clash(own, rival, differences)


def open_clashes(connection: Connection, reading: int) -> Iterator[Clash]:
    """Those that leave a day with two figures, or would if the reading were published."""
    for clash in clashes(connection, reading):
        earlier, later = sorted((clash.own, clash.rival), key=signed)
        if clash.own["state"] != "published" or not _prevails(connection, later, earlier):
            yield clash


def signed(reading: Row) -> tuple[str, list[int], str]:
    """The order of acts. Of two on one day, the higher number is the later."""
    numbers = [int(digits) for digits in re.findall("[0-9]{1,9}", reading["number"])]
    return reading["date"], numbers, reading["number"]


def derive_spans(connection: Connection, changed: Iterable[int]) -> None:
    """For these readings, and for all that they may cut or may have cut."""
    spans_of = cache(partial(own_spans, connection))
    affected = {
        (each["id"], each["region"]): each
        for reading in changed
        for own in _in_each_region(connection, reading)
        for each in (own, *(r for r in _rivals(connection, own) if signed(r) < signed(own)))
    }
    for (reading, region), own in affected.items():
        connection.execute(
            """delete from spans
            where region = ? and figure_id in (select id from figures where reading_id = ?)""",
            [region, reading],
        )
        if own["state"] != "published":
            continue
        later = [r["id"] for r in _rivals(connection, own) if _prevails(connection, r, own)]
        if later or _is_edited(connection, reading):
            whole = left = spans_of(reading)
            for theirs in map(spans_of, later):
                left = _cut(left, theirs) if _differences(whole, theirs) else left
            _store(connection, region, whole, left)


def _in_each_region(connection: Connection, reading: int) -> list[Row]:
    return connection.execute(f"{_READINGS} where g.reading_id = ?", [reading]).fetchall()


def _rivals(connection: Connection, own: Row) -> list[Row]:
    return connection.execute(_RIVALS, dict(own)).fetchall()


def _is_edited(connection: Connection, reading: int) -> bool:
    sql = "select 1 from edited z join figures f on f.id = z.figure_id where f.reading_id = ?"
    return connection.execute(sql, [reading]).fetchone() is not None


def _prevails(connection: Connection, later: Row, earlier: Row) -> bool:
    if signed(later) < signed(earlier):
        return False
    if all(connection.execute(_UNREVIEWED, [r["act_id"]]).fetchone()[0] for r in (later, earlier)):
        return False  # Both were published before overlaps were reviewed. A person must choose.
    if later["act_kind"] != ActKind.FINAL_PRICE:
        return True
    # The earlier appendix goes on for any supplier that the later one does not name.
    left_out = connection.execute(
        """select name_key from suppliers where reading_id = ?
        except select name_key from suppliers where reading_id = ?""",
        [earlier["id"], later["id"]],
    )
    return left_out.fetchone() is None


def _term(span: Span) -> tuple[object, ...]:
    row = span.figure
    return row["component"], letters(row["supplier"] or ""), row["consumer_group"], row["voltage"]


def _share_consumers(one: Span, other: Span) -> bool:
    """Their ranges of power overlap, as under 670 kW and 150 to 670 kW do."""
    ranges = [KILOWATTS.get(each.figure["power_group"], (0, None)) for each in (one, other)]
    return all(most is None or least < most for least, _ in ranges for _, most in ranges)


def _meetings(ours: list[Span], theirs: list[Span]) -> Iterator[tuple[Span, list[Span]]]:
    by_term = defaultdict(list)
    for other in theirs:
        by_term[_term(other)].append(other)
    for span in ours:
        same = (other for other in by_term[_term(span)] if _share_consumers(span, other))
        yield span, [other for other in same if other.period.overlap(span.period)]


def _differences(ours: list[Span], theirs: list[Span]) -> list[tuple[Span, Span]]:
    return [
        (span, other)
        for span, met in _meetings(ours, theirs)
        for other in met
        if span.amount != other.amount and not (span.figure["held"] or other.figure["held"])
    ]


def _cut(ours: list[Span], theirs: list[Span]) -> list[Span]:
    """A held figure cuts too: its days have a new tariff, though nobody knows it yet."""
    left = []
    for span, met in _meetings(ours, theirs):
        days = [span.period]
        for other in met:
            days = [rest for period in days for rest in period.without(other.period)]
        left += [replace(span, period=period) for period in days]
    return left


def _store(connection: Connection, region: str, whole: list[Span], left: list[Span]) -> None:
    rows: dict[int, list[tuple[object, ...]]] = {span.figure["id"]: [] for span in whole}
    for span in left:
        start, end = (day and day.isoformat() for day in (span.period.start, span.period.end))
        rows[span.figure["id"]].append((start, end, span.edited))
    connection.executemany(
        "insert into spans values (?, ?, ?, ?, ?)",
        [(figure, region, *days) for figure, own in rows.items() for days in own or [_NO_DAYS]],
    )
