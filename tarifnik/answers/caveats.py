"""What an answer must not leave unsaid."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from sqlite3 import Connection

from ingest.inputs import spellings
from ingest.store.messages import recalled
from schema.messages import Message
from schema.periods import Period, period_of
from tarifnik.answers.filters import Filters, appendix_conditions, several
from tarifnik.answers.gaps import gaps, term_of
from tarifnik.answers.rows import Row, cite


def caveats(connection: Connection, filters: Filters, rows: Iterable[Row]) -> list[Message]:
    """Amendments that are not applied, and records that the answer could not show."""
    amended = dict.fromkeys((cite(row), row["notice"]) for row in rows if row["notice"])
    notes = [
        Message("{act} is {notice}", act=act, notice=recalled(connection, notice))
        for act, notice in amended
    ]
    where, values = appendix_conditions(connection, replace(filters, on=None))
    day = filters.on and spellings.day(filters.on).isoformat()
    for row in connection.execute(
        f"""select * from (
            select g.region, a.number as resolution_number, a.date as resolution_date, r.*,
                r.id as reading, s.state
            from readings r join acts a on a.id = r.act_id join states s on s.reading_id = r.id
            join reading_regions g on g.reading_id = r.id
            where s.state = 'pending'
                or (s.state = 'published' and (r.held or r.valid_from is null))
        ) where {where} and act_kind is not null
        and coalesce(? between valid_from and coalesce(valid_to, '9999'), 1)""",
        [*values, day],
    ):
        if row["state"] == "pending":
            note = Message("{act} has a reading that awaits review; see `tarifnik diff`")
        elif row["held"]:
            note = Message("{act} has {held} held records; see `tarifnik findings`")
        elif day:
            note = Message("{act} states no period, so no date finds it; see `tarifnik correct`")
        else:
            continue
        notes.append(Message(note, act=cite(row), held=row["held"]))
    return list(dict.fromkeys(notes + _overlaps(connection, filters)))


def _overlaps(connection: Connection, filters: Filters) -> list[Message]:
    """Only a database from the first release can have two published figures for one day."""
    if not connection.execute("select decision from unreviewed_until").fetchone()[0]:
        return []
    from ingest.store.timeline.overlaps import open_clashes

    where, values = appendix_conditions(connection, filters)
    return [
        Message(
            "{act} and № {rival} give different figures for the same days; see `tarifnik findings`",
            act=cite(row),
            rival=clash.rival["number"],
        )
        for row in connection.execute(f"select * from tariff_appendices where {where}", values)
        for clash in open_clashes(connection, row["reading"])
    ]


def missing_figures(connection: Connection, filters: Filters) -> list[Message]:
    """The figures that the answer would have shown, had the copy had them."""
    where, values = appendix_conditions(connection, filters)
    lacking = """reading in (select reading_id from findings
        where code in ('figure_missing', 'period_incomplete'))"""
    notes = []
    for row in connection.execute(
        f"select * from tariff_appendices where {where} and {lacking}", values
    ):
        wanted = [gap for gap in gaps(connection, row["reading"]) if _is_asked_for(gap, filters)]
        for term in dict.fromkeys(term_of(gap | {"voltage": None}) for gap in wanted):
            note = Message("{act} lacks a figure for {term}; see `tarifnik findings`")
            notes.append(Message(note, act=cite(row), term=term))
    return notes


def _is_asked_for(gap: Row, filters: Filters) -> bool:
    day = spellings.day(filters.on) if filters.on else None
    wanted: dict[str, Sequence[object]] = {
        "component": [*map(spellings.component, several(filters.component))],
        "voltage": [*map(spellings.voltage, several(filters.voltage))],
        "power_group": [*map(spellings.power_group, several(filters.power_group))],
        "consumer_group": [filters.consumer_group] if filters.consumer_group else [],
    }
    in_period = not day or period_of(gap["valid_from"], gap["valid_to"]).contains(Period(day, day))
    fits = all(not codes or gap[name] in (None, *codes) for name, codes in wanted.items())
    return in_period and fits and not gap["held"]
