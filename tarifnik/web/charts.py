"""Where a chart's marks go. The template draws them as SVG."""

from dataclasses import dataclass
from datetime import date
from math import ceil, floor, log10

from tarifnik.answers.rows import Row

WIDTH, HEIGHT = 900, 230
_LEFT, _RIGHT, _TOP, _BOTTOM = 80, 20, 22, 28
# A period with no end is drawn as long as a half-year.
_OPEN_DAYS = 180
# The time axis is marked every so many months: the first of these that leaves room for its labels.
_MONTH_STEPS = (1, 3, 6, 12, 24, 60, 120, 1200, 12000)
_MOST_DATES = 13


@dataclass(frozen=True)
class Chart:
    """From zero up, so that a step's height is true to its size."""

    first: float
    last: float
    highest: float

    @property
    def ticks(self) -> list[int]:
        """Round figures, in at most four steps up to the highest."""
        magnitude = 10 ** max(0, floor(log10(max(self.highest, 1) / 4)))
        step = next(magnitude * n for n in (1, 2, 5, 10) if 4 * magnitude * n >= self.highest)
        return [step * n for n in range(max(1, ceil(self.highest / step)) + 1)]

    @property
    def dates(self) -> list[tuple[int, str]]:
        """Evenly spaced firsts of months, each as an ordinal and a label, for an axis of days."""
        first, last = (date.fromordinal(int(day)) for day in (self.first, self.last - 1))
        # Months are counted from the year 0, so that a step of 3 falls on quarters and 12 on years.
        start = first.year * 12 + first.month - (first.day == 1)
        months = range(start, last.year * 12 + last.month)
        step = next(n for n in _MONTH_STEPS if len(months) <= n * _MOST_DATES)
        days = [date(n // 12, n % 12 + 1, 1) for n in months if n % step == 0]
        if not days:
            return [(first.toordinal(), f"{first:%d.%m.%Y}")]
        return [(day.toordinal(), f"{day:%m.%Y}" if step < 12 else str(day.year)) for day in days]

    def x(self, value: float) -> float:
        share = (value - self.first) / max(self.last - self.first, 1)
        return round(_LEFT + share * (WIDTH - _LEFT - _RIGHT), 1)

    def y(self, value: float) -> float:
        return round(HEIGHT - _BOTTOM - value / self.ticks[-1] * (HEIGHT - _TOP - _BOTTOM), 1)


def steps(history: list[Row]) -> tuple[Chart, list[Row]] | None:
    """Each dated figure, with its first day and the day after its last as ordinals."""
    marks = []
    for row in (row for row in history if row["valid_from"] and row["value"] is not None):
        start = date.fromisoformat(row["valid_from"]).toordinal()
        until = row["valid_to"] and date.fromisoformat(row["valid_to"])
        end = until.toordinal() + 1 if until else start + _OPEN_DAYS
        marks.append(row | {"start": start, "end": end})
    if not marks:
        return None
    first, last = min(m["start"] for m in marks), max(m["end"] for m in marks)
    return Chart(first, last, max(m["value"] for m in marks)), marks
