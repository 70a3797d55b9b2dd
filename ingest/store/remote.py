"""What the scraper remembers of the sources' files."""

from datetime import UTC, datetime, timedelta
from sqlite3 import Connection, Row

from ingest.store import messages
from ingest.store.connection import now

# A replaced file can go unnoticed this long, at most.
TRUSTED_FOR = timedelta(days=7)


def is_fresh(checked_at: str) -> bool:
    return datetime.now(UTC) - datetime.fromisoformat(checked_at) < TRUSTED_FOR


def remember(connection: Connection, files: list[dict[str, object]]) -> None:
    for row in files:
        messages.remember(connection, row.values())
        marks = ", ".join(f":{name}" for name in row)
        connection.execute(f"replace into remote_files ({', '.join(row)}) values ({marks})", row)


def bookmarks_of(connection: Connection, listing: str) -> dict[str, tuple[str, int]]:
    """They lapse, so that the whole list is looked at again each week."""
    rows = connection.execute("select * from bookmarks where listing = ?", [listing])
    return {r["authority"]: (r["newest"], r["total"]) for r in rows if is_fresh(r["listed_at"])}


def keep_bookmarks(connection: Connection, listing: str, marks: dict[str, tuple[str, int]]) -> None:
    earlier = bookmarks_of(connection, listing)
    for authority, (newest, total) in marks.items():
        connection.execute(
            """insert into bookmarks values (?, ?, ?, ?, ?) on conflict (listing, authority)
            do update
            set newest = excluded.newest, total = excluded.total,
            listed_at = iif(?, listed_at, excluded.listed_at)""",
            [listing, authority, newest, total, now(), authority in earlier],
        )


def waiting_links(connection: Connection) -> list[Row]:
    """Acts whose files robots.txt forbids, until a person has ingested the act or its very file."""
    from parsers.headings.references import number_key

    stored = """select 1 from acts where region = :region and number_key = :key and date = :date
        union all select 1 from documents where length(content) = :size"""
    rows = connection.execute(
        """select region, number, date, title, url, size from remote_files
        where outcome = 'forbidden' order by date desc, url"""
    ).fetchall()
    keys = (dict(row) | {"key": number_key(row["number"] or "")} for row in rows)
    return [
        row
        for row, key in zip(rows, keys, strict=True)
        if not connection.execute(stored, key).fetchone()
    ]


def links_set_aside(connection: Connection) -> list[Row]:
    return connection.execute(
        """select region, number, date, title, url from remote_files
        where outcome = 'set aside' order by date desc, url"""
    ).fetchall()


def set_link_aside(connection: Connection, url: str, undo: bool) -> bool:
    was, now_is = ("set aside", "forbidden") if undo else ("forbidden", "set aside")
    sql = "update remote_files set outcome = ? where url = ? and outcome = ?"
    return bool(connection.execute(sql, [now_is, url, was]).rowcount)
