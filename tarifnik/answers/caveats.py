"""What an answer must not leave unsaid."""

from collections.abc import Iterable
from sqlite3 import Connection

from tarifnik import spellings
from tarifnik.answers.filters import Filters, appendix_conditions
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
    return list(dict.fromkeys(notes))
