"""What a column can be about, and what the words of one label say of it."""

import re
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import lru_cache
from typing import Any

from parsers.dates import ILLEGIBLE_END, PeriodLabel, find_periods, yearless_period
from parsers.groups import find_power_groups, read_voltage
from parsers.layout import ILLEGIBLE, SUB
from parsers.numbers import UNIT
from parsers.text import FOOTNOTE, flowing, fold
from schema.codes import PowerGroup, Voltage
from schema.periods import Period


class Other(Enum):
    """Column labels that are neither a voltage nor a power group."""

    TOTAL = auto()
    HOUSEHOLDS = auto()
    GRID_COMPANIES = auto()
    BUSINESSES = auto()


@dataclass(frozen=True)
class Column:
    year: PeriodLabel | None = None
    period: PeriodLabel | None = None
    voltage: Voltage | Other | None = None
    audience: PowerGroup | Other | None = None

    @property
    def foreign(self) -> bool:
        """Its figures are not ours, and are skipped by the column's name."""
        outsiders = (Other.HOUSEHOLDS, Other.GRID_COMPANIES)
        return self.voltage is Other.TOTAL or self.audience in outsiders

    def along(self, axes: Mapping[str, Any]) -> "Column":
        return replace(self, **axes)

    def dates(self, whole: Period) -> tuple[Period, int | None] | None:
        """Its period within an appendix, and its half-year if that has no year to date it."""
        frame = whole
        if self.year and self.year.period:
            frame = self.year.period.overlap(whole) or self.year.period
        label = self.period and self.period.within(frame)
        if label is None:
            return frame, None
        if label.half:
            dated = frame.half(label.half)
            return (dated, None) if dated else (Period(), label.half)
        if label.period is None:
            return None
        if label.dated:
            return Period(label.period.start or frame.start, label.period.end or frame.end), None
        return label.period.overlap(frame) or label.period, None


# What is left of a period that cannot be read. Its column must not take the appendix's period.
_DAMAGED_PERIOD = re.compile(r"(?:с|по) ?[\d\ufffd]{4}.{0,30}|.{0,8}(?:олугоди|квартал).{0,12}")
_MAY_NAME_PERIOD = re.compile(r"20\d\d|\d\.\d\d\.\d|угоди|п/г", re.IGNORECASE)
_FILLER = re.compile(
    rf"""цена\s*\(тариф\) | (?:диапазон|уров)\w+\s+напряжени\w | сбытов\w+\s+надбавк\w
    | прочие\s+потребители | \(?(?:тарифы\s+указ\w+\s+)?без\s+(?:учета\s+)?ндс\)? | {UNIT}
    | \b(?:на|в|во|период|включительно)\b | [/,.:;()]""",
    re.VERBOSE,
)


def audience_of(folded: str) -> PowerGroup | Other | None:
    groups = set(find_power_groups(folded))
    if groups:
        return groups.pop() if len(groups) == 1 else None
    named = [
        audience
        for audience, pattern in (
            (Other.HOUSEHOLDS, r"населени"),
            (Other.GRID_COMPANIES, r"сетев\w+\s+организац|компенсаци\w+\s+потерь"),
            (Other.BUSINESSES, r"проч\w+\s+потребител"),
        )
        if re.search(pattern, folded)
    ]
    return named[0] if len(named) == 1 else None


@lru_cache(maxsize=1024)
def axes_of(text: str, *, audiences: bool = False) -> Mapping[str, Hashable]:
    """What a cell says as a column label. Any other words in it make it no label."""
    if len(text) > (400 if audiences else 130) or SUB in text:
        return {}
    rest = flowing(fold(FOOTNOTE.sub("", text)))
    illegible = ILLEGIBLE_END.match(rest)
    axes: dict[str, Hashable] = {}
    for label, (start, stop) in reversed(find_periods(rest)):
        axis = "year" if label.year else "period"
        if axis not in axes or label.dated:  # «1 полугодие (с 01.01.2024 по 30.06.2024)»
            axes[axis] = label
        rest = rest[:start] + rest[stop:]
    if yearless := yearless_period(rest.strip()):
        return axes | {"period": yearless}
    if audiences and (audience := audience_of(rest)):
        return axes | {"audience": audience}
    voltage = read_voltage(rest)
    rest = _FILLER.sub("", rest).strip(" -")
    if voltage := voltage or read_voltage(rest):
        return axes | {"voltage": voltage}
    if rest == "всего":
        return axes | {"voltage": Other.TOTAL}
    if illegible or _DAMAGED_PERIOD.fullmatch(rest):
        return axes | {"period": PeriodLabel(dated=True)}
    return {} if rest else axes


@lru_cache(maxsize=1024)
def period_among_words(text: str) -> PeriodLabel | None:
    """The one period that a row's or a section's name sets: «Одноставочный тариф с 01.10.2026».

    A long description cites other days too, so there only a half-year or a whole range counts.
    """
    if ILLEGIBLE in text and len(text) < 200 and ILLEGIBLE_END.search(flowing(fold(text))):
        return PeriodLabel(dated=True)
    if not _MAY_NAME_PERIOD.search(text):
        return None
    found = [label for label, _ in find_periods(flowing(fold(text))) if not label.year]
    labels = {label for label in found if label.dated} or set(found)
    if len(labels) != 1:
        return None
    label = labels.pop()
    period = label.period
    return None if period and not (period.start and (period.end or len(text) < 130)) else label
