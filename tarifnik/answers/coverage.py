"""Which regions have their acts for a day, and which do not."""

import re
from collections.abc import Collection
from datetime import date
from sqlite3 import Connection

from ingest.store.remote import waiting_links
from parsers.regions.names import NAMES
from parsers.words.text import fold
from schema.codes import ActKind
from schema.messages import listed
from schema.periods import Period, period_of, whole_years
from tarifnik.answers.rows import Row, grouped

KINDS = {
    ActKind.TRANSMISSION: r"котлов|услуги по передаче",
    ActKind.SALES_MARKUP: r"сбытов\w+ надбав",
}
# Only the regions of the non-price zones have these.
WITH_FINAL_PRICES = KINDS | {ActKind.FINAL_PRICE: r"конечн\w+ регулируем|неценов\w+ зон"}
_OF_THE_YEAR = """act_kind in ('transmission', 'sales_markup', 'final_price')
    and coalesce(valid_from, '') <= :last and :first <= coalesce(valid_to, '9999')"""
_PUBLISHED = f"""
    select distinct region, act_kind, valid_from, valid_to, resolution_number, extraction
    from figures_in_force where reading in (select id from readings where {_OF_THE_YEAR})
    and valid_from is not null and {_OF_THE_YEAR}
    union all select region, act_kind, valid_from, valid_to, resolution_number, extraction
    from tariff_appendices p where valid_from is not null and {_OF_THE_YEAR}
    and exists (select 1 from formulas where reading_id = p.reading and not held)"""
# A reading with no period may be for any day of the year after it was signed, or of that year.
_UNPUBLISHED = f"""
    select g.region, act_kind, valid_from, valid_to, a.number as resolution_number,
        r.extraction_id as extraction, iif(s.state = 'pending', 'waiting', 'held') as state
    from readings r join states s on s.reading_id = r.id join acts a on a.id = r.act_id
    join reading_regions g on g.reading_id = r.id
    where {_OF_THE_YEAR} and s.current and (s.state = 'pending' or r.held or valid_from is null
        or not exists (select 1 from figures where reading_id = r.id
            union all select 1 from formulas where reading_id = r.id))
    and (valid_from is not null or a.date = '?' or a.date between :year_before and :last)"""


def coverage(connection: Connection, day: date, kinds: Collection[ActKind] = KINDS) -> list[Row]:
    """For each kind: its state on that day, the act, and the days of the year that nothing
    covers."""
    year = whole_years(day.year, day.year)
    keys = {"first": str(year.start), "last": str(year.end), "year_before": f"{day.year - 1}"}

    def by_region(rows: list[Row]) -> dict[tuple[str, str], list[Row]]:
        return grouped(rows, lambda row: (row["region"], row["act_kind"]))

    published = by_region(
        [dict(r) | {"state": "published"} for r in connection.execute(_PUBLISHED, keys)]
    )
    others = by_region(
        [*map(dict, connection.execute(_UNPUBLISHED, keys)), *_links(connection, day.year)]
    )
    rows = []
    for region, names in NAMES.items():
        row: Row = {"region": region, "name": names.english}
        for kind in kinds:
            own = published.get((region, kind), [])
            act = _deciding(own, others.get((region, kind), []), day)
            row |= {
                kind.value: act.get("state", "absent"),
                f"{kind}_act": act.get("resolution_number"),
                f"{kind}_extraction": act.get("extraction"),
                f"{kind}_gaps": listed(_gaps(year, own)) or None,
            }
        rows.append(row)
    return rows


def _deciding(published: list[Row], others: list[Row], day: date) -> Row:
    """An act with some figures held is held. A change that waits does not hide a published act."""
    in_force = [a for a in (*published, *others) if _days(a).contains(Period(day, day))]
    order = ("held", "published", "waiting")
    return min(in_force, key=lambda act: order.index(act["state"]), default={})


def _days(row: Row) -> Period:
    return period_of(row["valid_from"], row["valid_to"])


def _gaps(year: Period, published: list[Row]) -> list[Period]:
    left = [year]
    for row in published:
        left = [rest for period in left for rest in period.without(_days(row))]
    return left


def _links(connection: Connection, year: int) -> list[Row]:
    """An act that is listed and not fetched is for the years in its title, or else by its date."""
    found = []
    for link in waiting_links(connection):
        title, signed = fold(link["title"]), link["date"] or "0000-01"
        named = re.search(r"на (20\d\d)(?: ?- ?(20\d\d))?", title)
        # An act signed in November or December is for the next year.
        by_date = int(signed[:4]) + (signed[5:7] >= "11")
        first, last = (int(named[1]), int(named[2] or named[1])) if named else (by_date, by_date)
        act = {"region": link["region"], "resolution_number": link["number"], "state": "waiting"}
        for kind, words in WITH_FINAL_PRICES.items():
            if first <= year <= last and re.search(words, title):
                found.append(act | {"act_kind": kind, "valid_from": None, "valid_to": None})
    return found
