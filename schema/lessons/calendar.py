"""The days of a later table that stand where a lesson's days stood."""

from calendar import monthrange
from collections.abc import Sequence
from datetime import date

from schema.lessons.model import Lesson, Taught
from schema.periods import DAY, Period
from schema.records import Outline


def has_same_order(lesson: Lesson, outline: Outline) -> bool:
    """Periods that have changed places leave the wording the same."""
    return _ranks(lesson.dates) == _ranks(outline.dates)


def _ranks(days: Sequence[date]) -> list[int]:
    in_order = sorted(set(days))
    return [in_order.index(day) for day in days]


def period_in(outline: Outline, lesson: Lesson, figure: Taught) -> Period | None:
    """None if the table's dates do not tell."""
    printed = dict(zip(lesson.dates, outline.dates, strict=True))
    years = outline.year - lesson.year if outline.year else None

    def moved(day: date, beside: date, edge: date | None, new_edge: date | None) -> date | None:
        """`beside` is the day across the period's boundary, and `edge` that of the table."""
        if day in printed:
            return printed[day]
        if beside in printed:  # «с 01.07.2024» ends the period before it.
            return printed[beside] + (day - beside)
        if day == edge:
            return new_edge
        is_between_months = day.month != beside.month
        return _years_later(day, years) if is_between_months and years is not None else None

    start = moved(figure.since, figure.since - DAY, lesson.since, outline.period.start)
    if not figure.until:
        return Period(start, outline.period.end) if start else None
    end = moved(figure.until, figure.until + DAY, lesson.until, outline.period.end)
    return Period(start, end) if start and end and start <= end else None


def _years_later(day: date, years: int) -> date:
    """The first or the last day of the same month."""
    year = day.year + years
    return date(year, day.month, 1 if day.day == 1 else monthrange(year, day.month)[1])
