"""Which reading of each appendix is published. It is derived from the decisions, never edited,
so undoing a decision is only a matter of deriving it again."""

from collections.abc import Iterator
from enum import StrEnum
from itertools import groupby
from sqlite3 import Connection, Row

from ingest.store.timeline.amendments import ActKey, derive_force
from ingest.store.timeline.overlaps import derive_spans


class State(StrEnum):
    PUBLISHED = "published"
    PENDING = "pending"
    # The same records as the published reading, or as one that is pending.
    SAME = "same"
    REJECTED = "rejected"
    SUPERSEDED = "superseded"
    # Orders about an act that the database does not hold yet.
    UNLINKED = "unlinked"


_READINGS = """
    select r.*, d.rowid as arrival, last.id as decision, last.action,
        r.act_kind is null and exists (select 1 from links where reading_id = r.id)
        and not exists (
            select 1 from links l join acts using (region, number_key, date)
            where l.reading_id = r.id
        ) as unlinked
    from readings r
    join extractions e on e.id = r.extraction_id
    join documents d on d.sha256 = e.document
    left join decisions last on last.id = (
        select max(id) from decisions where reading_id = r.id and undone_at is null)
    where r.act_id = ? order by r.appendix, r.id"""

# Every link from or to an act. A target that is not stored yet still ties its amendments together.
_LINKS = """
    select l.*, r.act_id, r.appendix as own_appendix, r.extraction_id,
        a.number as own_number, a.number_key as own_key, a.date as own_date
    from links l join readings r on r.id = l.reading_id join acts a on a.id = r.act_id
    where l.rowid in (
        select rowid from links where region = :region and number_key = :key and date = :date
        union
        select l.rowid from acts a join readings r on r.act_id = a.id
        join links l on l.reading_id = r.id
        where a.region = :region and a.number_key = :key and a.date = :date)"""


def settle(connection: Connection, act_id: int) -> None:
    """Derive the states of an act's readings, and of all that amendments tie to it."""
    act = connection.execute("select * from acts where id = ?", [act_id]).fetchone()
    keys, links = _related(connection, act["region"], (act["number_key"], act["date"]))
    published: list[tuple[ActKey, Row]] = []
    states: dict[int, State] = {}
    for key in keys:
        sql = "select id from acts where region = ? and number_key = ? and date = ?"
        for (known,) in connection.execute(sql, [act["region"], *key]).fetchall():
            readings = connection.execute(_READINGS, [known]).fetchall()
            for _, same in groupby(readings, lambda reading: reading["appendix"]):
                for reading, state, current in _states(list(same)):
                    states[reading["id"]] = state
                    connection.execute(
                        "replace into states (reading_id, state, current) values (?, ?, ?)",
                        [reading["id"], state, current],
                    )
                    if state is State.PUBLISHED:
                        published.append((key, reading))
    live = [x for x in links if states[x["reading_id"]] in (State.PUBLISHED, State.PENDING)]
    for amendment in {link["reading_id"] for link in links}:
        connection.execute("delete from edited where amendment = ?", [amendment])
    if live:
        derive_force(connection, published, live, {reading["id"] for _, reading in published})
    derive_spans(connection, states)


def _related(connection: Connection, region: str, start: ActKey) -> tuple[list[ActKey], list[Row]]:
    keys, links = [start], {}
    for key in keys:
        for link in connection.execute(_LINKS, {"region": region, "key": key[0], "date": key[1]}):
            links[tuple(link)] = link
            ends = ((link["number_key"], link["date"]), (link["own_key"], link["own_date"]))
            keys += [end for end in dict.fromkeys(ends) if end not in keys]
    return keys, list(links.values())


def _states(readings: list[Row]) -> Iterator[tuple[Row, State, bool]]:
    """Each reading of one appendix, its state, and whether its findings are the ones to show."""
    accepted = [each for each in readings if each["action"] not in (None, "reject")]
    chosen = max(accepted, key=lambda each: each["decision"], default=None)
    rejected = {each["digest"] for each in readings if each["action"] == "reject"}
    latest = {each["arrival"]: each["id"] for each in readings}
    waiting: set[str] = set()
    for reading in readings:
        newest = latest[reading["arrival"]] == reading["id"]
        if reading is chosen:
            state = State.PUBLISHED
        elif chosen and _says_the_same(reading, chosen):
            state = State.SAME
        elif reading["digest"] in rejected:
            state = State.REJECTED
        elif not newest or (chosen and reading["arrival"] < chosen["arrival"]):
            state = State.SUPERSEDED
        elif reading["digest"] in waiting:
            state = State.SAME
        else:
            state = State.UNLINKED if reading["unlinked"] else State.PENDING
            waiting.add(reading["digest"])
        yield (
            reading,
            state,
            state is State.PENDING or _has_freshest_findings(reading, chosen, readings),
        )


def _says_the_same(reading: Row, chosen: Row) -> bool:
    """Corrections belong to one file, so another copy is compared with the uncorrected one."""
    other_copy = reading["arrival"] != chosen["arrival"]
    uncorrected = other_copy and reading["digest"] == chosen["uncorrected_digest"]
    return bool(uncorrected or reading["digest"] == chosen["digest"])


def _has_freshest_findings(reading: Row, chosen: Row | None, readings: list[Row]) -> bool:
    """It is the newest reading of the published file that has the published records."""
    if chosen is None:
        return False
    of_file = (each for each in readings if each["arrival"] == chosen["arrival"])
    return reading is [each for each in of_file if each["digest"] == chosen["digest"]][-1]
