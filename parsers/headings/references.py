"""Mentions of acts and of appendices: «от 07.12.2023 № 65/23», «приложениям № 1-4»."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import dataclass

from parsers.layout import ILLEGIBLE
from parsers.words.dates import DATE, read_date
from parsers.words.text import NUMBER_SIGN, cyrillic, fold
from schema.records import Link

NUMBER = rf"""{NUMBER_SIGN}[\s_]*
    (?P<number>(?:[а-я]{{1,3}}[-/]){{0,2}}[\d{ILLEGIBLE}][\w{ILLEGIBLE}]*
        (?:(?:\ ?/\ ?|-\n?|\ -\ (?=[а-я]{{1,2}}\b(?!\ [а-я])))[\w{ILLEGIBLE}]+|\.\d+)*)"""
_DATE, _NUMBER = re.compile(DATE, re.VERBOSE), re.compile(NUMBER, re.VERBOSE)
# «№ 94-/», «№ 94-э/1 1»: its ending is lost or adrift, and what is left is another act's number.
_CUT = re.compile(r"[-/]|(?<=\d) \d{1,2}(?=\n|\Z| от | «)")
_DATE_FIRST = re.compile(rf"(?P<date>{DATE})[\s,]*{NUMBER}", re.VERBOSE)
_NUMBER_FIRST = re.compile(rf"{NUMBER}\s+от\s*(?P<date>{DATE})", re.VERBOSE)
_LABELLED, _LABEL_REACH = re.compile(r"приложени\w+\s*$"), 15

APPENDICES = re.compile(
    rf"""приложени[а-я]{{1,3}}
    (?P<labels>(?:\s*(?:,|и|-)?\s*{NUMBER_SIGN}{{0,2}}\s*\d{{1,2}}(?:\.\d{{1,2}})?(?!\d|\.\d|\.\s+[а-я]+ть\b))*)""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Reference:
    number: str
    date: datetime.date
    start: int = 0
    end: int = 0


def key_of(act: Reference | Link) -> tuple[str, datetime.date]:
    """What two mentions of one act have in common."""
    return number_key(act.number), act.date


def number_key(number: str) -> str:
    """What is compared: 46/3-П and 46/3-п are one number."""
    return "".join(fold(number).split())


def _number(text: str, match: re.Match[str]) -> str:
    number = re.sub(r"[‐‑‒–—−]", "-", "".join(text[slice(*match.span("number"))].split()))
    cut = bool(_CUT.match(text, match.end("number")))
    return cyrillic(number).strip("_") + ILLEGIBLE * cut


def find_number(text: str) -> str | None:
    match = _NUMBER.search(fold(text))
    return _number(text, match) if match else None


def find_date(text: str) -> datetime.date | None:
    match = _DATE.search(fold(text))
    return read_date(match[0]) if match else None


def find_references(text: str) -> Iterator[Reference]:
    folded, end = fold(text), 0
    matches = [*_DATE_FIRST.finditer(folded), *_NUMBER_FIRST.finditer(folded)]
    for match in sorted(matches, key=lambda match: match.end()):
        number, day = _number(text, match), read_date(match["date"])
        # «Приложение № 1 от 07.12.2023 № 65/23»: the first number is the appendix's.
        labelled = _LABELLED.search(folded, max(0, match.start() - _LABEL_REACH), match.start())
        if number and day and match.start() >= end and not (labelled and match.re is _NUMBER_FIRST):
            end = match.end()
            yield Reference(number, day, match.start(), end)


def appendix_labels(labels: str) -> list[str]:
    """The labels that `APPENDICES` matched, with ranges spelt out."""
    found: list[str] = []
    for dash, label in re.findall(r"(-?)[^\d-]*(\d+(?:\.\d+)?)", labels):
        if dash and found and (found[-1] + label).isdigit():
            found += map(str, range(int(found[-1]) + 1, int(label)))
        found.append(label)
    return found
