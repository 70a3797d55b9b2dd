"""What an answer must not leave unsaid."""

from collections.abc import Iterable, Sequence
from sqlite3 import Connection

from ingest.inputs import spellings
from schema.periods import Period, period_of
from tarifnik.answers.filters import Filters, appendix_conditions, several
from tarifnik.answers.gaps import gaps, term_of
from tarifnik.answers.rows import Row, cite


def caveats(connection: Connection, filters: Filters, rows: Iterable[Row]) -> list[str]:
    """What an answer must not leave unsaid: amendments, and records that it could not show."""
    notes = [f"{cite(row)} is {row['notice']}" for row in rows if row["notice"]]
    undated = Filters(**vars(filters) | {"on": None})
    where, values = appendix_conditions(connection, undated)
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
            notes.append(f"{cite(row)} has a reading that awaits review; see `tarifnik diff`")
        elif row["held"]:
            notes.append(f"{cite(row)} has {row['held']} held records; see `tarifnik findings`")
        elif day:
            notes.append(
                f"{cite(row)} states no period, so no date finds it; see `tarifnik correct`"
            )
    return list(dict.fromkeys(notes + _overlaps(connection, filters)))


def _overlaps(connection: Connection, filters: Filters) -> list[str]:
    """Only a database from the first release can have two published figures for one day."""
    if not connection.execute("select decision from unreviewed_until").fetchone()[0]:
        return []
    from ingest.store.timeline.overlaps import open_clashes

    where, values = appendix_conditions(connection, filters)
    return [
        f"{cite(row)} and № {clash.rival['number']} give different figures for the same days;"
        " see `tarifnik findings`"
        for row in connection.execute(f"select * from tariff_appendices where {where}", values)
        for clash in open_clashes(connection, row["reading"])
    ]


def missing_figures(connection: Connection, filters: Filters) -> list[str]:
    """The figures that the answer would have shown, had the copy had them."""
    where, values = appendix_conditions(connection, filters)
    lacking = "reading in (select reading_id from findings where code = 'figure_missing')"
    notes = []
    for row in connection.execute(
        f"select * from tariff_appendices where {where} and {lacking}", values
    ):
        wanted = [gap for gap in gaps(connection, row["reading"]) if _is_asked_for(gap, filters)]
        for term in dict.fromkeys(term_of(gap | {"voltage": None}) for gap in wanted):
            notes.append(f"{cite(row)} lacks a figure for {term}; see `tarifnik findings`")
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
