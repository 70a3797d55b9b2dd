"""Figures and units as regulators print them."""

import re
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache

from parsers.words.text import FOOTNOTE, fold
from schema.codes import Unit


class Mark(Enum):
    """What a value cell holds when it holds no figure. All of these differ, and none is zero."""

    BLANK = auto()
    DASH = auto()
    CROSS = auto()
    ILLEGIBLE = auto()


@dataclass(frozen=True)
class PrintedUnit:
    unit: Unit
    # Powers of ten from the printed unit to the stored one: 3 for руб./кВт·ч.
    shift: int = 0

    def convert(self, amount: Decimal) -> Decimal:
        """Exactly, and never in exponent form: 2,21722 becomes 2217.22, and 2,5 becomes 2500."""
        return Decimal(format(amount.scaleb(self.shift), "f"))


# A figure whose unit is not known is per MWh or per kWh.
USUAL_SHIFTS = (0, 3)
_NUMBER = re.compile(
    r"""(?P<sign>-)?\ ?
    (?P<whole> [1-9]\d{0,2}(?:\ \d{3}){1,3} | [1-9]\d{0,11} | 0 )
    (?: \ ?[,.]\ ? (?P<fraction>\d{1,8}) (?:\ (?P<tail>\d{1,4}))? )?""",
    re.VERBOSE | re.ASCII,
)
_TWO_SEPARATORS = re.compile(r"[-+]?\d{1,3}([,.'])\d{3}(?:\1\d{3})*(?!\1)[,.]\d+")

UNIT = r"""(?P<money>руб(?:л[а-я]{1,3})?|коп(?:е[а-я]{2})?)[.,-]?\s*(?:/|за\b)?\s*\(?\s*
    (?P<power>[мк])\s?в\s?т[\s.·•∙⋅×*х'/:"-]*
    (?P<time>(?:в\s*)?мес(?:яц)?|ч(?:ас)?)(?![а-я])"""
# What else a rate may be per. No figure is stored so, and a finding quotes the unit whole.
_PER_OTHER = r"""(?:[мк]в[·.]?а|км|точк[а-я](?:\s(?:поставки|учета))?)\b
    (?:[\s.·•∙⋅×*х/]*(?:в\s)?(?:мес(?:яц)?|год|ч(?:ас)?)\b\.?)?"""
# Also the units of sums, volumes and shares, which stand in the same tables.
ANY_UNIT = rf"""(?<![а-я])(?:(?:тыс|млн)\W{{0,2}})?(?:{UNIT}\.?
    | руб(?:лей)?\b\.?(?:\s?/\s?(?:[мк]вт\b|{_PER_OTHER}))?
    | (?<=[.\s])(?<!\d\s)[мк]вт\W?ч\b ) | %"""
_UNIT = re.compile(UNIT, re.VERBOSE)
_LONGEST_UNIT = 40
_UNIT_LIKE = re.compile(r"\W{0,2}(?:(?:тыс|млн)\W*)?(?:руб|коп)(?!еж)|%|процент|(?:млн\W*)?[мк]вт")


def without_thousands(text: str) -> str:
    """1,756.66 and 1.756,66: both separators at once leave one reading."""
    return re.sub(r"[,.'](?=.*[,.])", "", text) if _TWO_SEPARATORS.fullmatch(text) else text


def read_figure(text: str, decimals: int = 2) -> Decimal | Mark:
    """Read a value cell. `decimals` is what a whole figure has in the cell's unit."""
    stripped = fold(FOOTNOTE.sub("", text)).strip()
    if not stripped:
        return Mark.ILLEGIBLE if text.strip() else Mark.BLANK
    if not stripped.strip("-"):
        return Mark.DASH
    if stripped in ("х", "×"):
        return Mark.CROSS
    stripped = without_thousands(stripped)
    spaced = " ".join(stripped.split())
    # A narrow cell wraps a figure anywhere: 11206⏎78,09.
    match = _NUMBER.fullmatch(spaced) or _NUMBER.fullmatch(stripped.replace("\n", ""))
    if not match:
        return Mark.ILLEGIBLE
    fraction, tail = match["fraction"] or "", match["tail"] or ""
    if len(fraction + tail) == decimals:  # 1120678,0 9
        fraction += tail
    elif tail and (len(fraction) != decimals or len(tail) > 1):  # but 1905,35 1 has a footnote
        return Mark.ILLEGIBLE
    whole = (match["sign"] or "") + match["whole"].replace(" ", "")
    return Decimal(f"{whole}.{fraction}" if fraction else whole)


@lru_cache(maxsize=1024)
def read_unit(text: str) -> PrintedUnit | None:
    folded = fold(text)
    match = _UNIT.search(folded) or _UNIT.search("".join(folded.split()))
    if not match or re.search(r"тыс|млн", folded):
        return None
    shift = (3 if match["power"] == "к" else 0) - (2 if match["money"].startswith("коп") else 0)
    return PrintedUnit(Unit.MW_MONTH if "мес" in match["time"] else Unit.MWH, shift)


def find_unit(text: str) -> str | None:
    """The one unit that a caption or a header names, as it is printed."""
    found = {read_unit(m[0]): text[m.start() : m.end()] for m in _UNIT.finditer(fold(text))}
    return next(iter(found.values())) if len(found) == 1 else None


@lru_cache(maxsize=1024)  # It is asked of every cell.
def looks_like_unit(text: str) -> bool:
    if len(text) > _LONGEST_UNIT:
        return False
    folded = fold(text)
    # «р уб./МВт·ч», «pyб,/МВт-ч»: a damaged unit still tells where the figures begin.
    return bool(_UNIT_LIKE.match(folded) or re.fullmatch(r"\D{0,6}/\s?[мк]вт\D{0,8}", folded))
