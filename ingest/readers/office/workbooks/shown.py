"""What a cell shows under its number format, written as in Russia: 2,21722 and 01.07.2024."""

import operator
import re
from datetime import datetime, timedelta
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

GENERAL = "General"

_TOKEN = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].|general|.', re.IGNORECASE | re.DOTALL)
_CONDITION = re.compile(r"\[([<>=]{1,2})(-?\d+(?:\.\d+)?)\]")
_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    "=": operator.eq,
    ">": operator.gt,
    ">=": operator.ge,
    "<>": operator.ne,
}
_DIGITS, _OF_DATES = {"0", "#", "?"}, {"d", "m", "y", "h", "s"}
_MONTHS = (
    *("январь", "февраль", "март", "апрель", "май", "июнь"),
    *("июль", "август", "сентябрь", "октябрь", "ноябрь", "декабрь"),
)
# Enough for the 309 digits of the largest float, and for all the decimals of `_LONGEST_CODE`.
_ROUNDING = Context(prec=700, rounding=ROUND_HALF_UP)
# General shows at most ten digits, however wide the column.
_GENERAL_DIGITS = 10
_LONGEST_CODE = 300

Section = tuple[str, ...]


def shown(value: str | Decimal | datetime, code: str) -> str | None:
    """None if that cannot be told: a fraction, an exponent, digits parted by words."""
    sections = _sections(code)
    if isinstance(value, str):
        return "" if sections[3:] == ((),) else value  # «;;;» hides text: its section is the 4th.
    if isinstance(value, datetime):
        return _date(value, sections[0])
    if not value.is_finite():
        return None
    section, signed = _chosen(value, sections)
    return _number(value if signed else abs(value), section)


def is_date(code: str) -> bool:
    return any(token.lower() in _OF_DATES for token in _sections(code)[0])


def moment(days: float, from_1904: bool) -> datetime:
    epoch = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
    return epoch + timedelta(seconds=round(days * 86_400))


@lru_cache(1024)
def _sections(code: str) -> tuple[Section, ...]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:_LONGEST_CODE] or GENERAL):
        sections.append([]) if token == ";" else sections[-1].append(token)
    return tuple(map(tuple, sections))


def _chosen(value: Decimal, sections: tuple[Section, ...]) -> tuple[Section, bool]:
    """The section for a value, and whether the minus is still to be written."""
    sections = tuple(each for each in sections[:3] if "@" not in each) or ((GENERAL,),)
    conditions = [next(filter(None, map(_CONDITION.fullmatch, each)), None) for each in sections]
    if any(conditions):
        for section, condition in zip(sections, conditions, strict=True):
            compare = _COMPARISONS.get(condition[1]) if condition else None
            if not condition or (compare and compare(value, Decimal(condition[2]))):
                return section, "-" not in _literal(section)
        return (GENERAL,), True
    if value < 0 and len(sections) > 1:
        # A negative that is only red must not pass for a positive.
        return sections[1], not re.search(r"[-−(]", _literal(sections[1]))
    return sections[2 if value == 0 and len(sections) > 2 else 0], True


def _literal(tokens: Section) -> str:
    def text(token: str) -> str:
        if token.startswith("[$"):  # A currency, with its locale: [$руб.-419]
            return token[2:-1].partition("-")[0]
        if token[0] in "[_*" or token == "?":
            return ""
        return token.strip('"') if token[0] == '"' else token[-1]

    return "".join(map(text, tokens))


def _number(value: Decimal, section: Section) -> str | None:
    places = [i for i, token in enumerate(section) if token in _DIGITS or token.title() == GENERAL]
    if not places:
        return None if _OF_DATES & set(section) else _literal(section).strip()
    start, stop = places[0], places[-1] + 1
    start -= section[start - 1 : start] == (".",)
    while section[stop : stop + 1] == (",",):
        stop += 1
    # «# ##0.00» and «#\ ##0.00» have their thousands parted by hand.
    pattern = re.sub(r'[\\" \xa0]', "", "".join(section[start:stop]))
    value = value.scaleb(2 * section.count("%"))
    if pattern.title() == GENERAL:
        figure = _rounded(value, 0, max(0, _GENERAL_DIGITS - max(1, value.adjusted() + 1)))
    elif match := re.fullmatch(r"([0#?,]*?)(?:\.([0#?]*))?(,*)", pattern):
        decimals = match[2] or ""
        figure = _rounded(value.scaleb(-3 * len(match[3])), decimals.rfind("0") + 1, len(decimals))
        if figure == "0" and "0" not in pattern:  # The accountant's zero: "-"??
            figure = ""
    else:
        return None
    return f"{_literal(section[:start])}{figure}{_literal(section[stop:])}".strip()


def _rounded(value: Decimal, least: int, most: int) -> str:
    rounded = value.quantize(Decimal(1).scaleb(-most), context=_ROUNDING)
    whole, _, fraction = f"{rounded or abs(rounded):f}".partition(".")
    fraction = fraction.rstrip("0").ljust(least, "0")
    return f"{whole},{fraction}" if fraction else whole


def _date(value: datetime, section: Section) -> str:
    """Whatever the order of its parts, with the words around it: "с "dd/mm/yy."""
    places = [i for i, token in enumerate(section) if token.lower() in _OF_DATES]
    parts = {section[i].lower() for i in places}
    day, time = f"{value:%d.%m.%Y}", f"{value:%H:%M}"
    if not places:
        return day
    if "d" in parts:
        text = f"{day} {time}" if "h" in parts and time != "00:00" else day
    elif parts & {"h", "s"}:
        text = time
    else:
        named = (("m", _MONTHS[value.month - 1]), ("y", str(value.year)))
        text = " ".join(word for part, word in named if part in parts)
    return f"{_literal(section[: places[0]])}{text}{_literal(section[places[-1] + 1 :])}".strip()
