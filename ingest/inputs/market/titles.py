"""What the titles and notes of the market's files say of their month, their clock and VAT."""

import re
from datetime import date

from ingest.inputs.times import MONTH_WORD, day_in, read_month
from parsers.words.contracts import vat_included
from parsers.words.text import fold
from schema.errors import UsageError
from schema.messages import Message
from schema.zones import MOSCOW_FROM_UTC, hours_ahead

# The date after these words is not the month of the prices.
ISSUED = re.compile(
    r"""(?:дата|месяц|date)\ (?:of\ )?
        (?:о?публик|размещ|формир|выгруз|печат|утвержд|составл|обновл|созда|publ|issue)\w*
    | (?:опубликован|размещен|сформирован|выгружен|утвержден|обновлен)[оаы]?\b | published""",
    re.VERBOSE,
)
_ASIDE = re.compile(
    rf"""(?: (?:{ISSUED.pattern}) (?:\ на\ сайте)? (?:\W|в\b)*
    | (?:перерасчет|корректировк|по\ сравнению|в\ редакции|постановлени|приказ)\w*
        \ (?:\w+\ )?(?:за|от|с|в)\ )
    (?:\d\d?\ )?(?:[^\W\d]+\ )?[\d./-]+""",
    re.VERBOSE,
)
# «в июне 2020 года», but not «от 29 декабря 2011 года», which dates a decree.
_IN_WORDS = re.compile(rf"(?<!\d )(?<!\d)\b({MONTH_WORD})\.?(?: месяц\w*)? *(20\d\d)")
_MONTH_OR_YEAR = re.compile(rf"\b(?:на|за|for) (?:({MONTH_WORD})|(20\d\d))\b")
_IN_DIGITS = re.compile(r"(?<![\d./-])(?:(\d\d)[./](20\d\d)|(20\d\d)-(\d\d))(?![\d/-]|[.,]\d)")
_FROM_TO = re.compile(r"([\d.]{10}) ?(?:г\.? )?(?:по|[-–—]) ?([\d.]{10})")
_OFFSET = re.compile(r"\b(мск|msk|utc|gmt) ?([-−+]) ?(\d\d?)")


def month_titled(text: str) -> date | None:
    """«за март 2025 года», «за 03.2025», «с 01.03.2025 по 31.03.2025»."""
    plain = _ASIDE.sub("", text.lower().replace("ё", "е"))
    if named := _IN_WORDS.search(plain):
        return read_month(f"{named[1]} {named[2]}")
    if span := _FROM_TO.search(plain):
        first, last = day_in(span[1]), day_in(span[2])
        if first and last and first == last.replace(day=1):
            return first
    if (found := _IN_DIGITS.search(plain)) and 1 <= int(found[1] or found[4]) <= 12:
        return date(int(found[2] or found[3]), int(found[1] or found[4]), 1)
    return None


def require_no_other_time(title: str, month: date) -> None:
    """«Цены на апрель» and «на 2024 год» name no month, but they rule some out."""
    found = list(_MONTH_OR_YEAR.finditer(title.lower()))
    if found and not any(
        read_month(f"{each[1]} {month.year}") == month if each[1] else int(each[2]) == month.year
        for each in found
    ):
        raise UsageError(
            Message(
                "its title says «{words}», and not {month:%Y-%m}", words=found[0][0], month=month
            )
        )


def clocks_stated(text: str, ahead: int) -> set[int]:
    """By how many hours each clock that is named is ahead of Moscow's. Local time is `ahead`."""
    plain = text.lower()
    if offsets := _OFFSET.findall(plain):
        return {
            (int(hours) if sign == "+" else -int(hours))
            - (MOSCOW_FROM_UTC if base in ("utc", "gmt") else 0)
            for base, sign, hours in offsets
        }
    clocks = {
        r"\bместн(?:\.|о[ем]|ый|ого)|\blocal\b": ahead,
        r"\bмск\b|\bmsk\b|московск(?:ое|ому)\b|по москве|moscow time": 0,
        r"\b(?:utc|gmt)\b": -MOSCOW_FROM_UTC,
    }
    return {hours for words, hours in clocks.items() if re.search(words, plain)}


def require_moscow_time(text: str, region: str | None, month: date) -> None:
    clocks = clocks_stated(text, hours_ahead(region, month) if region else 0)
    if clocks and 0 not in clocks:
        raise UsageError(Message("its hours are not in Moscow time, as hourly prices must be"))


def require_no_vat(text: str) -> None:
    if vat_included(fold(text)) or re.search(r"(?i)\b(?:with|incl\w*\.?) vat\b", text):
        raise UsageError(Message("these prices include VAT"))
