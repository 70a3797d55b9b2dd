"""What has been decided on a file, and which acts it amends or is amended by."""

from dataclasses import dataclass
from sqlite3 import Connection

from ingest.store.messages import cited, recalled
from schema.messages import Message

# A decision has a row for each appendix, and a save has a correction for each figure.
_EVENTS = """
    select d.action as what, d.who, d.decided_at as at, d.reason, d.undone_by, d.undone_at,
        1 as count, d.action = 'reject' and exists (
            select 1 from decisions earlier where earlier.reading_id = d.reading_id
            and earlier.id < d.id and earlier.action != 'reject'
            and coalesce(earlier.undone_at > d.decided_at, 1)) as was_published,
        max(d.id) as turn
    from extractions e join readings r on r.extraction_id = e.id
    join decisions d on d.reading_id = r.id
    where e.document = :document and d.action != 'correct' group by 1, 2, 3, 4, 6
    union all
    select 'correct', json_extract(body, '$.who'), json_extract(body, '$.when'),
        json_extract(body, '$.reason'), withdrawn_by, withdrawn_at, count(*), 0, 0
    from corrections where document = :document group by 2, 3, 4, 6
    union all
    select mark, who, marked_at, reason, undone_by, undone_at, 1, 0, 0
    from marks where document = :document group by 1, 2, 3, 4, 6
    union all
    select 'set_aside', set_aside_by, set_aside_at, set_aside_reason, null, null, 1, 0, 0
    from unread where document = :document and set_aside_at is not null
    order by at desc, turn desc"""
_OUTGOING = """
    select distinct l.relation, l.number, l.date, l.effective, 0 as is_incoming, a.id as act
    from readings r join links l on l.reading_id = r.id
    left join acts a using (region, number_key, date) where r.extraction_id = ?"""
_INCOMING = """
    select distinct l.relation, other.number, other.date, l.effective, 1 as is_incoming,
        other.id as act
    from extractions e join acts a on a.id = e.act_id join links l using (region, number_key, date)
    join readings r on r.id = l.reading_id join acts other on other.id = r.act_id
    join states s on s.reading_id = r.id and s.state in ('published', 'pending')
    where e.id = ? order by l.effective"""
_BEST_COPY = """
    select e.document, s.state from readings r join extractions e on e.id = r.extraction_id
    join states s on s.reading_id = r.id where r.act_id = ?
    order by s.state = 'published' desc, s.state = 'pending' desc, r.id desc"""


@dataclass(frozen=True)
class Event:
    # A decision's action, or a mark.
    what: str
    who: str
    at: str
    reason: Message | None
    undone_by: str | None
    undone_at: str | None
    count: int
    # Of a rejection: it withdrew what was published.
    was_published: bool


@dataclass(frozen=True)
class Tie:
    relation: str
    # The other act does it to this one.
    is_incoming: bool
    act: Message
    effective: str
    # None if the other act is not stored.
    document: str | None = None
    state: str | None = None


def history_of(connection: Connection, document: str) -> list[Event]:
    """The latest first."""
    rows = connection.execute(_EVENTS, {"document": document}).fetchall()
    return [
        Event(what, who, at, reason and recalled(connection, reason), *rest)
        for what, who, at, reason, *rest, _ in rows
    ]


def ties_of(connection: Connection, extraction: int) -> list[Tie]:
    rows = [row for sql in (_OUTGOING, _INCOMING) for row in connection.execute(sql, [extraction])]
    return [
        Tie(
            relation,
            bool(is_incoming),
            cited(number, day),
            effective,
            *connection.execute(_BEST_COPY, [act]).fetchone() or (),
        )
        for relation, number, day, effective, is_incoming, act in rows
    ]
