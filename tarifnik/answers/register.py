"""The register: every stored file, whatever became of it, and the search among them."""

import re
from dataclasses import dataclass, field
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
_FILES = """
    select d.sha256, d.name, a.number, a.date, a.title, json_extract(d.hints, '$.region'),
        u.set_aside_at, iif(e.id is null, u.parsed, null)
    from documents d left join unread u on u.document = d.sha256
    left join extractions e on e.id = (select max(id) from extractions where document = d.sha256)
    left join acts a on a.id = e.act_id order by d.rowid desc"""
# An earlier reading of a file stays published while a later one waits, or says the same.
_READINGS = f"""
    select e.document, g.region, r.act_kind, r.valid_from, r.valid_to, s.current and r.held,
        iif(s.state = 'published' and r.act_kind is not null and not r.published, 'held', s.state)
    from readings r join states s on s.reading_id = r.id
    join extractions e on e.id = r.extraction_id join reading_regions g on g.reading_id = r.id
    where s.state = 'published' or e.id in ({_LATEST}) and r.act_id = e.act_id"""
_ONCE_PUBLISHED = """
    select 1 from extractions e join readings r on r.extraction_id = e.id
    join decisions x on x.reading_id = r.id
    where e.document = ? and x.action != 'reject' and x.undone_at is null"""
_COMPANIES = """
    select e.document, group_concat(c.supplier, ' ') from (
        select reading_id, supplier from suppliers union all
        select distinct reading_id, supplier from figures where supplier is not null
    ) c join readings r on r.id = c.reading_id join extractions e on e.id = r.extraction_id
    group by e.id"""

_MONTHS = "января февраля марта апреля мая июня июля августа сентября октября ноября декабря"
# What people write around a number, a date or a name: «от 07.12.2023 г. № 65/23».
_FILLERS = frozenset(("от", "г", "года", "год", "n", "nо"))
# «Приморского края» is to find «Приморский край».
_ENDING = re.compile(r"(?<=[а-я]{4})(?:[ое]го|[аяиыое][яйехм]|[аяиыеоуь])$|(?<=^кра)[яйе]$")


@dataclass
class Listing:
    """One file's line. Of a file that was not read, only the heading may be known."""

    document: str
    source_file: str
    number: str
    date: str
    title: str
    regions: set[str] = field(default_factory=set)
    kinds: set[str] = field(default_factory=set)
    states: set[str] = field(default_factory=set)
    # The years that its tables are for.
    years: set[int] = field(default_factory=set)


@dataclass(frozen=True)
class Wanted:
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
            and (not self.year or self.year in map(str, listing.years))
        )


def register(connection: Connection) -> list[Listing]:
    """The newest act first, and last the files that state no date."""
    files: dict[str, Listing] = {}
    for document, name, number, day, title, region, aside, parsed in connection.execute(_FILES):
        if parsed:
            number, day, title, region = _heading(parsed)
        listing = Listing(document, name, _known(number), _known(day), title or "")
        files[document] = listing
        if region in NAMES:
            listing.regions.add(region)
        if aside:
            listing.states.add("set_aside")
    for document, region, kind, start, end, is_held, state in connection.execute(_READINGS):
        listing = files[document]
        listing.regions.add(region)
        listing.states.update((state, "held") if is_held else (state,))
        if kind:
            listing.kinds.add(kind)
        if start:
            listing.years.update(range(int(start[:4]), int((end or start)[:4]) + 1))
    for row in waiting_documents(connection):
        files[row["document"]].states.add("unread")
    for listing in files.values():
        _complete(connection, listing)
    return sorted(files.values(), key=lambda listing: listing.date, reverse=True)


def _known(text: str | None) -> str:
    return text if text and text != "?" else ""


@lru_cache(maxsize=1024)
def _heading(parsed: bytes) -> tuple[str | None, str, str, str | None]:
    act = unpacked_act(parsed)
    return act.number, str(act.date or ""), act.title, act.region


def _complete(connection: Connection, listing: Listing) -> None:
    states = listing.states
    if "published" in states:
        states.discard("same")
    elif (
        "rejected" in states and connection.execute(_ONCE_PUBLISHED, [listing.document]).fetchone()
    ):
        listing.states = states - {"rejected"} | {"withdrawn"}
    if listing.date and not listing.years:
        listing.years.add(int(listing.date[:4]))


def search(connection: Connection, listings: list[Listing], wanted: Wanted) -> list[Listing]:
    """Those in which each word begins a word. An act with that very number comes first."""
    found = list(filter(wanted.admits, listings))
    if not (words := _words(wanted.words)):
        return found
    patterns = list(map(_pattern, words))
    companies = dict(connection.execute(_COMPANIES).fetchall())

    def matches(listing: Listing) -> bool:
        text = _text(listing, companies.get(listing.document, ""))
        return all(pattern.search(text) for pattern in patterns)

    return sorted(filter(matches, found), key=lambda each: _plain(each.number) not in words)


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
    return " ".join((own, _day_text(listing.date), *regions, *map(str, listing.years)))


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
