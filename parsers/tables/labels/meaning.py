"""What labels can say of a figure. Each axis takes one answer."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, StrEnum, auto
from functools import lru_cache
from typing import Any

from parsers.words.dates import PeriodLabel
from schema.codes import PowerGroup, Voltage
from schema.components import Component
from schema.messages import Message
from schema.periods import Period


class Axis(StrEnum):
    """The fields of `Meaning`."""

    TOPIC = auto()
    YEAR = auto()
    PERIOD = auto()
    COMPANY = auto()
    AUDIENCE = auto()
    RATE = auto()
    VOLTAGE = auto()
    UNIT = auto()


_AXES = tuple(Axis)  # An enumeration is slow to go through.


class Name(Enum):
    """Answers for which the database has no code."""

    BUSINESSES = Message("businesses")
    HOUSEHOLDS = Message("households")
    FARMERS = Message("farmers")
    GRID_COMPANIES = Message("grid companies")
    TOTAL = Message("all voltages together")
    TWO_RATE = Message("the two-rate tariff")
    SUBSIDY = Message("subsidies")
    WORKINGS = Message("the regulator's workings")
    JUSTIFIED = Message("economically justified tariffs")


@dataclass(frozen=True)
class UnknownWords:
    """Words that set some figures apart, and that the vocabulary does not have."""

    # As printed; or a message that says why they cannot be stored.
    words: str

    @property
    def reason(self) -> Message:
        if isinstance(self.words, Message):
            return self.words
        return Message("«{words}» is unknown", words=self.words)


# A period that is printed and cannot be read. Its figures must not take the appendix's period.
ILLEGIBLE_PERIOD = PeriodLabel(dated=True)
# Answers that no figure of a consumer's tariff has. A form says which of them it passes over.
OTHERS = frozenset(Name) - {Name.BUSINESSES, Name.TWO_RATE}
# Headings, and the answers that stand under them.
SUBDIVISIONS: dict[Hashable, frozenset[Hashable]] = {
    Name.TWO_RATE: frozenset({Component.GRID_MAINTENANCE, Component.GRID_LOSSES}),
    Name.BUSINESSES: frozenset(PowerGroup),
}


def subdivides(inner: Hashable, outer: Hashable) -> bool:
    return inner in SUBDIVISIONS.get(outer, ())


@dataclass(frozen=True)
class Meaning:
    topic: Name | UnknownWords | None = None
    year: PeriodLabel | None = None
    period: PeriodLabel | None = None
    # These two are as printed.
    company: str | None = None
    unit: str | None = None
    audience: PowerGroup | Name | UnknownWords | None = None
    rate: Component | Name | UnknownWords | None = None
    voltage: Voltage | Name | UnknownWords | None = None

    def __bool__(self) -> bool:
        return any(vars(self).values())

    def answers(self) -> Iterator[tuple[Axis, Hashable]]:
        return ((axis, answer) for axis in _AXES if (answer := getattr(self, axis)))

    def saying(self, axis: Axis, answer: Any) -> "Meaning":
        changes: dict[str, Any] = {axis: answer}
        return replace(self, **changes)

    def under(self, outer: "Meaning") -> "Meaning":
        """Its own answers, and the outer label's where it has none or only their heading."""
        return _under(self, outer)

    @property
    def others(self) -> list[Name]:
        """Its answers that mark a figure as someone else's: households, a total, a subsidy."""
        answers = (self.topic, self.audience, self.rate, self.voltage)
        return [answer for answer in answers if isinstance(answer, Name) and answer in OTHERS]

    @property
    def foreign(self) -> bool:
        return bool(self.others)

    def dates(self, whole: Period) -> tuple[Period, int | None] | None:
        """Its period within an appendix, and any half-year that lacks a year. None if illegible."""
        frame = whole
        if self.year:
            if not self.year.period:
                return None
            frame = self.year.period.overlap(frame) or self.year.period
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


@lru_cache(maxsize=1024)  # Every row of a table has the same columns.
def _under(inner: Meaning, outer: Meaning) -> Meaning:
    taken: dict[str, Any] = {
        axis: answer
        for axis, answer in outer.answers()
        if not (own := getattr(inner, axis)) or subdivides(answer, own)
    }
    return replace(inner, **taken) if taken else inner
