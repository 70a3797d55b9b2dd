"""The register: every stored file, whatever became of it, and the search among them."""

import re
from dataclasses import dataclass
from functools import lru_cache
from sqlite3 import Connection

from ingest.store.drafts import unpacked_act
from ingest.store.unread import waiting_documents
from parsers.regions.names import NAMES
from parsers.words.dates import DATE, read_date
from parsers.words.text import fold

STATES = (
    *("published", "pending", "held", "unread", "set_aside"),
    *("rejected", "withdrawn", "superseded", "same", "unlinked"),
)
_LATEST = "select max(id) from extractions group by document"
# An earlier reading of a file stays published while a later one waits, or says the same.
_READINGS = f"""
    select e.document, r.id, a.number, a.date, a.title, g.region, r.act_kind, r.valid_from,
        r.valid_to, s.current and r.held,
        iif(s.state = 'published' and r.act_kind is not null and not r.published, 'held', s.state)
    from readings r cross join states s on s.reading_id = r.id
    join extractions e on e.id = r.extraction_id join acts a on a.id = e.act_id
    join reading_regions g on g.reading_id = r.id
    where s.state = 'published' or e.id in ({_LATEST}) and r.act_id = e.act_id order by r.id"""
_UNREAD = """
    select u.document, u.parsed, json_extract(d.hints, '$.region'), u.set_aside_at
    from unread u cross join documents d on d.sha256 = u.document"""
_ONCE_PUBLISHED = """
    select 1 from extractions e join readings r on r.extraction_id = e.id
    join decisions x on x.reading_id = r.id
    where e.document = ? and x.action != 'reject' and x.undone_at is null"""
# All that the register is made from. Files and extractions are only ever added.
_STAMP = """
    select (select file from pragma_database_list where name = 'main'),
        (select rowid || sha256 from documents order by rowid desc limit 1),
        (select id || created_at from extractions order by id desc limit 1),
        (select group_concat(state || current) from states),
        (select count(*) || ' ' || count(undone_at) from decisions),
        (select count(*) || ' ' || count(withdrawn_at) from corrections),
        (select group_concat(document || (set_aside_at is null) || coalesce(length(parsed), 0)
            || hints) from unread cross join documents on sha256 = document)"""
# An individual tariff names its companies at each figure.
_COMPANIES = """
    select id, iif(act_kind = 'individual_transmission',
        (select group_concat(distinct supplier) from figures where reading_id = r.id),
        (select group_concat(supplier) from suppliers where reading_id = r.id))
    from readings r"""

_TITLED_YEAR = re.compile(r"(?i)\bна\s+(20\d\d)")
_MONTHS = "января февраля марта апреля мая июня июля августа сентября октября ноября декабря"
# What people write around a number, a date or a name: «от 07.12.2023 г. № 65/23».
_FILLERS = frozenset(("от", "г", "года", "год", "n", "nо"))
# «Приморского края» is to find «Приморский край».
_ENDING = re.compile(r"(?<=[а-я]{4})(?:[ое]го|[аяиыое][яйехм]|[аяиыеоуь])$|(?<=^кра)[яйе]$")


@dataclass(slots=True)
class Listing:
    """One file's line. Of a file that was not read, only the heading may be known.

    Its tuples may repeat an item. Sets, by the thousand, would keep the garbage collector busy.
    """

    document: str
    source_file: str
    number: str = ""
    date: str = ""
    title: str = ""
    readings: tuple[int, ...] = ()
    regions: tuple[str, ...] = ()
    kinds: tuple[str, ...] = ()
    states: tuple[str, ...] = ()
    # Those that its tables are for, or else the one in its title.
    years: tuple[str, ...] = ()
    # What a search looks in. The first search fills it in.
    text: str = ""

    def head(self, number: str | None, day: str, title: str) -> None:
        """A number or a date that the act does not state is stored as "?"."""
        self.number = number if number and number != "?" else ""
        self.date, self.title = day.strip("?"), title


@dataclass(frozen=True)
class Wanted:
    """An act that is for no known year is found under the year in which it was signed."""

    words: str = ""
    region: str = ""
    kind: str = ""
    year: str = ""
    state: str = ""

    def admits(self, listing: Listing) -> bool:
        return (
            (not self.region or self.region in listing.regions)
            and (not self.kind or self.kind in listing.kinds)
            and (not self.state or self.state in listing.states)
            and (not self.year or self.year in (listing.years or (listing.date[:4],)))
        )


_last_register: dict[tuple[object, ...], list[Listing]] = {}


def register(connection: Connection) -> list[Listing]:
    """The newest act first, and last the files that state no date.

    It is kept until the store changes: making it takes several times as long as a search in it.
    """
    stamp = tuple(connection.execute(_STAMP).fetchone())
    if (listings := _last_register.get(stamp)) is None:
        listings = _listings(connection)
        _last_register.clear()
        _last_register[stamp] = listings
    return listings


def _listings(connection: Connection) -> list[Listing]:
    named = connection.execute("select sha256, name from documents order by rowid desc")
    files = {document: Listing(document, name) for document, name in named}
    _add_readings(connection, files)
    _add_unread(connection, files)
    for listing in files.values():
        listing.years = listing.years or tuple(_TITLED_YEAR.findall(listing.title))
        if len(listing.states) > 1 or "rejected" in listing.states:
            listing.states = _as_told(connection, listing)
    return sorted(files.values(), key=lambda listing: listing.date, reverse=True)


def _add_readings(connection: Connection, files: dict[str, Listing]) -> None:
    for row in connection.execute(_READINGS):
        document, reading, number, day, title, region, kind, start, end, is_held, state = row
        listing = files[document]
        listing.head(number, day, title)
        listing.readings += (reading,)
        listing.regions += (region,)
        listing.kinds += (kind,) if kind else ()
        listing.states += (state, "held") if is_held else (state,)
        listing.years += _years(start, end or start) if start else ()


@lru_cache(maxsize=1024)
def _years(start: str, end: str) -> tuple[str, ...]:
    return tuple(map(str, range(int(start[:4]), int(end[:4]) + 1)))


def _add_unread(connection: Connection, files: dict[str, Listing]) -> None:
    for document, parsed, given_region, set_aside_at in connection.execute(_UNREAD):
        listing = files[document]
        if not listing.readings:
            number, day, title, region = _heading(parsed) if parsed else ("", "", "", given_region)
            listing.head(number, day, title)
            listing.regions = (region,) if region in NAMES else ()
        if set_aside_at:
            listing.states += ("set_aside",)
    for row in waiting_documents(connection):
        files[row["document"]].states += ("unread",)


@lru_cache(maxsize=1024)
def _heading(parsed: bytes) -> tuple[str | None, str, str, str | None]:
    act = unpacked_act(parsed)
    return act.number, str(act.date or ""), act.title, act.region


def _as_told(connection: Connection, listing: Listing) -> tuple[str, ...]:
    """A file that was rejected after it had been published is withdrawn."""
    states = set(listing.states)
    if "published" in states:
        states.discard("same")
    elif (
        "rejected" in states and connection.execute(_ONCE_PUBLISHED, [listing.document]).fetchone()
    ):
        states = states - {"rejected"} | {"withdrawn"}
    return tuple(states)


def search(connection: Connection, listings: list[Listing], wanted: Wanted) -> list[Listing]:
    """Those in which each word begins a word. An act with that very number comes first."""
    found = list(filter(wanted.admits, listings))
    if not (words := _words(wanted.words)):
        return found
    if new := [listing for listing in found if not listing.text]:
        companies = dict(connection.execute(_COMPANIES).fetchall())
        for listing in new:
            listing.text = _text(listing, " ".join(companies[r] or "" for r in listing.readings))
    for pattern in map(_pattern, words):
        found = [listing for listing in found if pattern.search(listing.text)]
    return sorted(found, key=lambda listing: _plain(listing.number) not in words)


def names_region(query: str, region: str) -> bool:
    return all(_pattern(word).search(_region_text(region)) for word in _words(query))


def _plain(text: str) -> str:
    """Lowered first: `fold` takes a Latin B for a Cyrillic one, but not a b."""
    return fold(text.lower())


def _words(query: str) -> list[str]:
    def dotted(written: re.Match[str]) -> str:
        day = read_date(written[0])
        return f" {day:%d.%m.%Y} " if day else written[0]

    dated = re.sub(rf"(?<!\S){DATE}(?![^\s,.])", dotted, _plain(query), flags=re.VERBOSE)
    words = [word.strip(".") for word in re.split(r'[\s№«»",;()]+', dated)]
    return [word for word in words if word and word not in _FILLERS]


def _pattern(word: str) -> re.Pattern[str]:
    """«Омская» is not to find «Томская», nor 5/23 to find 65/23."""
    stem = re.escape(_ENDING.sub("", word))
    # The look behind comes last, since a pattern that opens with plain text is found far sooner.
    return re.compile(rf"{stem}(?<![^\W_]{stem})" if word[0].isalnum() else stem)


def _text(listing: Listing, companies: str) -> str:
    own = _plain(f"{listing.number} {listing.title} {listing.source_file} {companies}")
    regions = map(_region_text, listing.regions)
    return " ".join((own, _day_text(listing.date), *regions, *listing.years))


@lru_cache
def _region_text(code: str) -> str:
    names = NAMES.get(code)
    return _plain(" ".join((code, names.english, names.official, *names.short))) if names else ""


@lru_cache(maxsize=4096)
def _day_text(iso: str) -> str:
    if not iso:
        return ""
    year, month, day = iso.split("-")
    return f"{iso} {day}.{month}.{year} {int(day)} {_MONTHS.split()[int(month) - 1]}"
