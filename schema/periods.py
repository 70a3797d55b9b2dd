"""Date ranges. Tariffs step on any day, so nothing here knows a half-year as a flag."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, timedelta

from schema.messages import Message

DAY = timedelta(days=1)


@dataclass(frozen=True)
class Period:
    """Both ends are inclusive. None is an end that the document does not state."""

    start: date | None = None
    end: date | None = None

    def __bool__(self) -> bool:
        return bool(self.start or self.end)

    def __str__(self) -> str:
        return f"{self.start or ''}..{self.end or ''}" if self else "period unstated"

    @property
    def message(self) -> Message:
        if not self:
            return Message("period unstated")
        if self.start and self.end:
            return Message("{start}..{end}", start=self.start, end=self.end)
        if self.start:
            return Message("{start}..", start=self.start)
        return Message("..{end}", end=self.bounds[1])

    @property
    def bounds(self) -> tuple[date, date]:
        return self.start or date.min, self.end or date.max

    def overlap(self, other: "Period") -> "Period | None":
        start = max(filter(None, (self.start, other.start)), default=None)
        end = min(filter(None, (self.end, other.end)), default=None)
        return None if start and end and start > end else Period(start, end)

    def contains(self, other: "Period") -> bool:
        return self.bounds[0] <= other.bounds[0] and other.bounds[1] <= self.bounds[1]

    def without(self, other: "Period") -> list["Period"]:
        """Its days before the other, and its days after."""
        if self.overlap(other) is None:
            return [self]
        parts = []
        if other.start and self.bounds[0] < other.start:
            parts.append(Period(self.start, other.start - DAY))
        if other.end and other.end < self.bounds[1]:
            parts.append(Period(other.end + DAY, self.end))
        return parts

    def half(self, number: int) -> "Period | None":
        """Its part in the first or second half-year; None unless exactly one year has one."""
        if not self.start:
            return None
        years = range(self.start.year, (self.end or self.start).year + 1)
        parts = [part for year in years if (part := self.overlap(half_year(year, number)))]
        return parts[0] if len(parts) == 1 else None


def period_of(start: str | None, end: str | None) -> Period:
    """From ISO dates, as they are stored."""
    return Period(*(date.fromisoformat(day) if day else None for day in (start, end)))


def joined(periods: list[Period]) -> list[Period]:
    """The same days, as few periods."""
    runs: list[Period] = []
    for period in sorted(periods, key=lambda each: each.bounds):
        if runs and (period.bounds[0] - runs[-1].bounds[1]) <= DAY:
            runs[-1] = span_of([runs[-1], period])
        else:
            runs.append(period)
    return runs


def days_without(periods: list[Period], others: Iterable[Period]) -> list[Period]:
    """The days of these periods that none of the others has."""
    for other in others:
        periods = [rest for period in periods for rest in period.without(other)]
    return periods


def whole_years(first: int, last: int) -> Period:
    return Period(date(first, 1, 1), date(last, 12, 31))


def half_year(year: int, number: int) -> Period:
    if number == 1:
        return Period(date(year, 1, 1), date(year, 6, 30))
    return Period(date(year, 7, 1), date(year, 12, 31))


def span_of(periods: list[Period]) -> Period:
    """The shortest period that holds all of these."""
    starts, ends = [p.start for p in periods], [p.end for p in periods]
    return Period(
        min(filter(None, starts)) if periods and all(starts) else None,
        max(filter(None, ends)) if periods and all(ends) else None,
    )
