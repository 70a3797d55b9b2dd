"""What stands above one of several tables under one title: «Таблица 2. С 1 июля 2024 года»."""

import re

from parsers.dates import find_periods
from parsers.groups import POWER_GROUP
from parsers.numbers import UNIT
from parsers.tables.columns import period_among_words
from parsers.tables.lines import Line
from parsers.text import FOOTNOTE, flowing, fold

_NUMBERED = re.compile(r"таблица|\d{1,2}[.)] ")
# A closed list: any other word may mean that the table is about something else.
_NO_NEW_SUBJECT = re.compile(
    rf"""\A(?:таблица\s*[№n]?\s*)?\d{{1,2}}(?:\.\d)?\b | {UNIT} | {POWER_GROUP}
    | \b(?: тариф\w* | ставк\w+ | сбытов\w+ | надбавк\w* | (?:одно|двух)ставочн\w+
        | действ\w+ | период\w* | указ\w+ | без | учета | ндс | на | в | во | для | с | и
        | (?:под)?групп\w* | проч\w+ | потребител\w+ | максимальн\w+ | мощност\w+
        | населени\w | приравненн\w+ | к | нему | категори\w+ | сетев\w+ | организаци\w+ )\b""",
    re.VERBOSE,
)


def is_subcaption(line: Line) -> bool:
    """It says no more than which table this is, for when, for whom, and in what unit."""
    if line.in_table or len(line.text) > 200:
        return False
    words = flowing(fold(FOOTNOTE.sub("", line.text)))
    for _, (start, stop) in reversed(find_periods(words)):
        words = f"{words[:start]} {words[stop:]}"
    return not re.search(r"\w", _NO_NEW_SUBJECT.sub("", words))


def opens_subcaption(line: Line) -> bool:
    return bool(_NUMBERED.match(fold(line.text)) or period_among_words(line.text))


def subcaption_start(lines: list[Line]) -> int:
    """Where the subcaption that ends these lines begins; their length if none does."""
    start = len(lines)
    for index in range(len(lines) - 1, -1, -1):
        if not is_subcaption(lines[index]):
            break
        if _NUMBERED.match(fold(lines[index].text)):
            return index
        if start == len(lines) and period_among_words(lines[index].text):
            start = index
    return start
