"""Which act this is: region, number and date. Its own, and not those of the laws it cites."""

import logging
import re
from collections import Counter
from collections.abc import Callable, Hashable
from datetime import date
from typing import TypeVar

from parsers.headings.clauses import Front
from parsers.headings.parts import Part
from parsers.headings.references import find_date, find_number, key_of, number_key
from parsers.headings.territory import Territory, find_territory
from parsers.hints import Hints
from parsers.layout import ILLEGIBLE, Layout
from parsers.regions import region
from parsers.regions.mentions import regions_named
from parsers.words.text import Prose, flowing, fold
from schema.errors import RefusedError
from schema.findings import Code, Finding
from schema.messages import Message, listed
from schema.places import Place
from schema.records import LONGEST_TITLE, NO_REGION, Act, Link

_log = logging.getLogger(f"tarifnik.{__name__}")

T = TypeVar("T", str, date)

# In characters: «от 7 декабря 2023 года № 65/23» with its town, and a regulator's name.
_LONGEST_DATELINE, _LONGEST_NAME = 60, 200
_INSTRUMENTS = ("постановление", "приказ", "решение", "распоряжение")
_INSTRUMENT = re.compile(rf"(?m)^(?:{'|'.join(' ?'.join(word) for word in _INSTRUMENTS)})\b")
# Stamps and notes of legal databases, which carry other numbers and dates.
_ASIDES = re.compile(
    r"""(?m)\((?:в\s+)?ред[^)]*\) | \(с\s+изменениями[^)]*\)
    | ^.*(?:зарегистрир|регистрационн|утратил|редакция\ от|дата\ (?:сохранения|публикации)).*$""",
    re.VERBOSE,
)


def identify(
    front: Front, parts: list[Part], others: list[Link], hints: Hints, header: str
) -> tuple[Act, list[Finding]]:
    """`others` are the acts that this one amends, whose labels it may reprint.

    `header` is the first page's. It is the letterhead, as far as the text has none of its own.
    """
    territory = _territory(front, parts, hints, header)
    # Which act it amends depends on the region.
    if others and territory.remark and not territory.regions:
        raise RefusedError(territory.remark)
    code = territory.regions[0] if territory.regions else NO_REGION
    module = region(code)
    letterhead, head = front.letterhead, _head(front.letterhead, front.title)
    if header and not find_number(head):
        _log.info("the text has no number above its title, so the page's header is read with it")
        letterhead = f"{header}\n{letterhead}"
        head = _head(letterhead, front.title)
    foreign = {key_of(other) for other in others}
    cited = [part.labels[0].act for part in parts if part.labels]
    labels = [each for each in cited if each and key_of(each) not in foreign]
    numbers = [find_number(head), *(label.number for label in labels)]
    place = front.prose.at(0).place if front.prose.text else parts[0].place
    remark = Code.HEADING_REPAIRED if territory.regions else Code.REGION_UNCERTAIN
    findings = [Finding(remark, territory.remark, place)] if territory.remark else []
    mended = [module.mend_number(number) for number in numbers if number]
    legible = [number for number in mended if ILLEGIBLE not in number]
    number = _agreed("number", legible, hints.listed_number, number_key, place, findings)
    days = [day for day in (find_date(head), *(label.date for label in labels)) if day]
    signed = _agreed("date", days, hints.listed_date, str, place, findings)
    headings = flowing(fold(" ".join((letterhead, *(p.caption.text for p in parts[:1])))))
    instrument = re.search("|".join(word[:-1] for word in _INSTRUMENTS), headings)
    act = Act(
        region=code,
        regions=territory.regions if len(territory.regions) > 1 else (),
        number=number,
        date=signed,
        instrument=instrument and next(w for w in _INSTRUMENTS if w.startswith(instrument[0])),
        regulator=module.regulator_in(headings) or _regulator(letterhead),
        title=flowing(front.title)[:LONGEST_TITLE],
    )
    _log.info("act %s of %s, filed under %s", number, signed, code)
    return act, findings


def letterhead_in_header(layout: Layout) -> str:
    """A legal database's header goes on to the act's title, which may cite another act."""
    header = Prose(tuple(each.paragraph for each in layout.left_out if each.heads_first_page))
    return Front(header).letterhead.strip()


def _head(letterhead: str, title: str) -> str:
    """The text in which the act's own number and date stand."""
    for aside in reversed(list(_ASIDES.finditer(fold(letterhead)))):
        letterhead = letterhead[: aside.start()] + letterhead[aside.end() :]
    instrument = _INSTRUMENT.search(fold(letterhead))
    below = letterhead[instrument.start() :] if instrument else letterhead
    # Some letterheads put them above the word ПРИКАЗ, and some on a line below the title.
    under_title = [
        line
        for line in title.split("\n")[1:]
        if len(line) < _LONGEST_DATELINE and not re.search(r"внесени|утратив", fold(title))
    ]
    for text in (below, letterhead, "\n".join(under_title)):
        if find_number(text):
            return text
    return below


def _agreed(
    what: str,
    printed: list[T],
    in_listing: T | None,
    key: Callable[[T], Hashable],
    place: Place,
    findings: list[Finding],
) -> T | None:
    """What most mentions say. The listing fills a gap or breaks a tie, and nothing more."""
    name = Message("the act's number") if what == "number" else Message("the act's date")
    ranked = Counter(map(key, printed)).most_common()
    leaders = [each for each, count in ranked if count == ranked[0][1]]
    if in_listing and (not printed or (len(leaders) > 1 and key(in_listing) in leaders)):
        message = Message(
            "{name}, {value}, is taken from the source's listing", name=name, value=in_listing
        )
        findings.append(Finding(Code.HEADING_REPAIRED, message, place))
        return in_listing
    given = Message("{name} is given as {mentions}", name=name, mentions=listed(printed))
    if len(leaders) != 1:
        fault = given if printed else Message("{name} cannot be read", name=name)
        message = Message("{fault}; state it with `correct --{flag}`", fault=fault, flag=what)
        findings.append(Finding(Code.IDENTITY_UNCERTAIN, message, place))
        return None
    if len(ranked) > 1:
        message = Message("{given}; the commonest is taken", given=given)
        findings.append(Finding(Code.HEADING_REPAIRED, message, place))
    return next(each for each in printed if key(each) == leaders[0])


def _territory(front: Front, parts: list[Part], hints: Hints, header: str) -> Territory:
    labels = [part.caption.text.removesuffix(part.title) for part in parts]
    titles = [front.title, *(part.title for part in parts)]
    letterhead = "\n;\n".join((front.letterhead, *labels))
    if header and not regions_named(fold(letterhead)):
        letterhead = f"{header}\n;\n{letterhead}"
    found = find_territory(letterhead, titles, front.prose.text, hints.listed_region)
    _log.info("regions by the copy: %s", " ".join(found.regions) or "none")
    if not hints.region:
        return found
    _log.info("region given by the user: %s", hints.region)
    # To name one of an act's several regions is not to deny the others.
    return Territory(found.regions if hints.region in found.regions else (hints.region,))


def _regulator(letterhead: str) -> str | None:
    instrument = _INSTRUMENT.search(fold(letterhead))
    name = flowing(letterhead[: instrument.start()]) if instrument else ""
    fits = re.search(r"тариф|цен|энерг", fold(name)) and len(name) < _LONGEST_NAME
    return name if fits else None
