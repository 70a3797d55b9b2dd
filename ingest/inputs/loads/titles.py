"""What a file says of itself above its figures: its month, clock, region and transformers."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from math import prod
from typing import NamedTuple

from ingest.inputs.loads.words import plain
from ingest.inputs.times import MONTH_WORD, day_in, read_month
from parsers.regions.mentions import regions_named
from parsers.words.text import fold
from schema.errors import RefusedError
from schema.messages import Message, listed
from schema.zones import MOSCOW_FROM_UTC

_CLOCK = re.compile(
    r"""(?P<local>\bместн\w+\ врем\w+ | \bврем\w+\W+местн\w+ | \blocal\ time
        | \((?:местн\w+\.?|local)\))
    | \b(?P<base>мск|msk|utc|gmt|московское\ время)\ ?(?P<offset>[-+]\ ?\d\d?)(?::?00)?\b
    | \bмосковск\w+\ врем\w+ | \bврем\w+\W+(?:по\ )?моск\w+ | \bmoscow\ time
    | \((?:московское|moscow)\)
    | (?:\b(?:врем\w+|час\w*|пояс|time|timestamp|zone|по)\W+|\()
      (?P<bare>мск|msk|utc|gmt)\b(?!\ ?[-+])""",
    re.VERBOSE,
)
_NUMBER = r"\d+(?:[.,]\d+)?"
_RATIO = re.compile(
    rf"""\b(?P<label>к[тн][тн](?:\ ?[/*×xх·]\ ?к[тн][тн])?|кт|ктр|ct\ ratio
        |(?:коэф\w*\.?\ трансф\w*\.?|расчетный\ коэф\w*\.?)(?:\ (?:тока|напряжения|тт|тн))?)
    [\s:=-]*(?P<figures>{_NUMBER}(?:\ ?[/*×xх]\ ?{_NUMBER})*)""",
    re.VERBOSE,
)
_RATIO_WORD = r"(?:коэф|к[тн]{1,2}\b)"
_WITHOUT_RATIO = re.compile(
    rf"без (?:учета )?{_RATIO_WORD}|{_RATIO_WORD}[^\n;]*\bне (?:учт|примен)"
)
_WITH_RATIO = re.compile(rf"\bс (?:учетом )?{_RATIO_WORD}|{_RATIO_WORD}[^\n;]*\b(?:учтен|применен)")
# A company's name or address may have any region in it.
_OF_A_PARTY = re.compile(
    r"адрес|\bул\b|[«\"]|\b(?:ооо|[опз]?ао|муп|гуп)\b|поставщик|сбыт|филиал|банк"
)
_DATE = r"\d\d?\.\d\d\.(?:20)?\d\d|20\d\d-\d\d-\d\d"
# When it was signed or saved, which is not what it is about.
_DATED = re.compile(
    rf"""\b(?:от|of|(?:сохран|сформиров|формиров|созда|составл|выгру|печат|подпис)\w+
        |saved|created|generated|printed|exported)(?:\ on)?
    \W+(?:{_DATE}|\d\d?\ \w+\ 20\d\d)""",
    re.VERBOSE,
)
_MONTHS = re.compile(
    rf"""(?P<day>{_DATE})
    | (?<![^\W\d])(?P<word>{MONTH_WORD})(?![^\W\d])(?:\W{{0,3}}(?P<year>20\d\d|(?<=[-.])\d\d\b))?
    | (?<![\d.])(?:(?P<month>[01]\d)[-./ ](?P<its_year>20\d\d)
        | (?P<year_first>20\d\d)[-./ ]?(?P<month_last>[01]\d))(?!\d)""",
    re.VERBOSE,
)


class StatedClock(NamedTuple):
    # Hours ahead of Moscow; None is the region's own time.
    ahead: int | None
    said: Message


class StatedRatio(NamedTuple):
    said: str
    # «Ктт/Ктн 200/5» may be one transformer's plate, or two ratios.
    readings: frozenset[Decimal]


@dataclass(frozen=True)
class Statements:
    clock: StatedClock | None = None
    # It names a clock that we do not know.
    strange_clock: Message | None = None
    ratio: StatedRatio | None = None
    # Whether the figures have the ratio in them already, if the file says.
    ratio_applied: bool | None = None
    regions: frozenset[str] = frozenset()


def statements_in(heading: Sequence[str], title: Sequence[str]) -> Statements:
    own, above = ("\n".join(map(plain, lines)) for lines in (heading, title))
    applied = (
        not _WITHOUT_RATIO.search(text)
        for text in (own, above)
        if _WITHOUT_RATIO.search(text) or _WITH_RATIO.search(text)
    )
    about = (_CLOCK.sub("", line) for line in above.split("\n") if not _OF_A_PARTY.search(line))
    return Statements(
        clock=_clock_in(own) or _clock_in(above),
        ratio=_ratio_in(own) or _ratio_in(above),
        ratio_applied=next(applied, None),
        regions=frozenset(code for line in about if line for code in regions_named(fold(line))),
    )


def _clock_in(text: str) -> StatedClock | None:
    """«Местное время (МСК+2)» is taken by its figure. A text that has two clocks states none."""
    found = {_hours_ahead(match): match[0].strip("()") for match in _CLOCK.finditer(text)}
    if len(found) == 2 and 0 not in found:
        found.pop(None, None)
    if len(found) != 1:
        return None
    ((ahead, said),) = found.items()
    return StatedClock(ahead, Message("«{text}»", text=said))


def _hours_ahead(match: re.Match[str]) -> int | None:
    ahead = int((match["offset"] or "0").replace(" ", ""))
    is_from_utc = (match["base"] or match["bare"]) in ("utc", "gmt")
    return None if match["local"] else ahead - MOSCOW_FROM_UTC * is_from_utc


def _ratio_in(text: str) -> StatedRatio | None:
    found = list({match[0]: match for match in _RATIO.finditer(text)}.values())
    readings = {Decimal(1)}
    for match in found:
        plates = [
            [Decimal(figure) or Decimal(1) for figure in plate.replace(",", ".").split("/")]
            for plate in re.split("[*×xх]", match["figures"])
        ]
        own = {prod((plate[0] / prod(plate[1:]) for plate in plates), start=Decimal(1))}
        if "/" in match["label"]:
            own.add(prod((figure for plate in plates for figure in plate), start=Decimal(1)))
        readings = {one * other for one in readings for other in own}
    return StatedRatio(", ".join(m[0] for m in found), frozenset(readings)) if found else None


def days_named(text: str) -> set[date]:
    return set(filter(None, map(day_in, re.findall(_DATE, _DATED.sub("", plain(text))))))


def months_named(text: str, asked: Sequence[date]) -> list[date]:
    """In order. A month with no year is of the year that the text has, or else that was asked."""
    text = _DATED.sub("", plain(text))
    years = re.findall(r"(?<![\d.])(20\d\d) ?г", text)
    found = []
    for match in _MONTHS.finditer(text):
        if match["word"]:
            number = read_month(f"{match['word']} 2000").month
            likely = [month.year for month in asked if month.month == number] or [asked[0].year]
            year = int(match["year"] or (years or likely)[0])
            found.append(date(year % 2000 + 2000, number, 1))
        elif match["day"]:
            day = day_in(match["day"])
            # «С 01.03.2025 по 01.04.2025» is March.
            found += [day.replace(day=1)] if day and not (found and day.day == 1) else []
        elif 1 <= (number := int(match["month"] or match["month_last"])) <= 12:
            found.append(date(int(match["its_year"] or match["year_first"]), number, 1))
    return list(dict.fromkeys(found))


def months_reported(title: Sequence[str]) -> list[date]:
    """Those that a title says outright it is for: «за март 2025»."""
    found = re.findall(rf"\b(?:за|for) ({MONTH_WORD}) (20\d\d)", "\n".join(map(plain, title)))
    return [read_month(" ".join(each)) for each in found]


def month_of_bare_days(title: Sequence[str], sheet: str, file: str, asked: Sequence[date]) -> date:
    """The month of a table whose days are only numbers."""
    # «Ул. 8 Марта» is no month.
    text = re.sub(rf"\b\d\d? {MONTH_WORD}(?!\w| 20\d\d)", "", plain(" ; ".join(title)))
    # A month that is named outweighs a date, which may be a signature's.
    undated = re.sub(_DATE, "", text)
    titled = months_reported(title) or months_named(undated, asked) or months_named(text, asked)
    years = [each.replace(year=own.year) for own in titled[:1] for each in asked]
    on_sheet = months_named(sheet, [*titled, *years, *asked])
    if len(titled) > 1 and on_sheet:
        titled = []
    named = sorted({*titled, *on_sheet}) or months_named(file, asked)[-1:]
    if len(named) > 1:
        months = listed(f"{month:%Y-%m}" for month in named)
        raise RefusedError(
            Message(
                "its days are bare numbers, and it names several months: {months}", months=months
            )
        )
    if not named and len(asked) > 1:
        raise RefusedError(
            Message(
                "its days are bare numbers; name their month in the title, the sheet's name or the"
                " file's"
            )
        )
    return (named or asked)[0]
