"""Whether a month's peak days can be its working days.

The government moves days off each year, so the operator's report stays the calendar. Only days
that no such move explains are refused.
"""

from collections.abc import Collection
from datetime import date

from ingest.inputs.times import days_of
from schema.errors import TarifnikError
from schema.messages import Message, counted

# January 2024 had 17 working days, and no month has had fewer than 14.
_FEWEST = 14
# Month and day.
_HOLIDAYS = ((1, 1), (1, 8), (2, 23), (3, 8), (5, 1), (5, 9), (6, 12), (11, 4), (12, 31))
# A day off is moved to within this many days of a holiday.
_NEAR_A_HOLIDAY = 4
# A month may have this many other days off, such as a region's own, and as many working weekends.
_MOST_EXCEPTIONS = 2
_SATURDAY = 5


def too_few(count: int, month: date) -> Message:
    return counted(
        "it has peak hours for {count} day of {month:%Y-%m}, and a month has at least"
        " {fewest} working days",
        "it has peak hours for {count} days of {month:%Y-%m}, and a month has at least"
        " {fewest} working days",
        count=count,
        month=month,
        fewest=_FEWEST,
    )


def check_days(days: Collection[date], month: date) -> list[Message]:
    """Says where the days differ from the month's weekdays."""
    if len(days) < _FEWEST:
        raise TarifnikError(too_few(len(days), month))
    absent = [day for day in days_of(month) if day.weekday() < _SATURDAY and day not in days]
    weekends = sorted(day for day in days if day.weekday() >= _SATURDAY)
    if len(unexplained := [day for day in absent if not _near_a_holiday(day)]) > _MOST_EXCEPTIONS:
        raise TarifnikError(
            Message(
                "it has no peak hour for these weekdays of {month:%Y-%m}, and no public holiday is"
                " near them: {days}",
                month=month,
                days=_numbers(unexplained),
            )
        )
    if len(weekends) > _MOST_EXCEPTIONS:
        raise TarifnikError(
            Message(
                "only working days have a peak hour, and it has one for these Saturdays and"
                " Sundays of {month:%Y-%m}: {days}",
                month=month,
                days=_numbers(weekends),
            )
        )
    return [
        *([Message("weekdays taken as days off: {days}", days=_numbers(absent))] if absent else []),
        *([Message("working weekend days: {days}", days=_numbers(weekends))] if weekends else []),
    ]


def _near_a_holiday(day: date) -> bool:
    return any(abs(day - date(day.year, *each)).days <= _NEAR_A_HOLIDAY for each in _HOLIDAYS)


def _numbers(days: list[date]) -> str:
    return ", ".join(str(day.day) for day in days)
