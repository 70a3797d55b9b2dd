"""Where stored readings apply."""

from sqlite3 import Connection

# The region under which to name a reading `r` of an act `a` once: as asked, else the act's own.
ONE_REGION = """coalesce(
    (select region from reading_regions where reading_id = r.id and region = :region),
    (select region from reading_regions where reading_id = r.id and region = a.region),
    (select min(region) from reading_regions where reading_id = r.id))"""


def regions_of(connection: Connection, extraction: int) -> tuple[str, ...]:
    """Those in which any of an extraction's appendices applies, the act's own first."""
    rows = connection.execute(
        """select distinct g.region from extractions e join acts a on a.id = e.act_id
        join readings r on r.extraction_id = e.id and r.act_id = a.id
        join reading_regions g on g.reading_id = r.id
        where e.id = ? order by g.region != a.region, g.region""",
        [extraction],
    )
    return tuple(region for (region,) in rows)
