"""Days, months and hours as spreadsheets have them."""

import re
from calendar import monthrange
from contextlib import suppress
from datetime import date, datetime, timedelta
from functools import lru_cache

from ingest.inputs import spellings
from parsers.words.dates import MONTH
from schema.errors import UsageError
from schema.messages import Message

CLOCK = re.compile(r"[ T]+([0-9]{1,2}:[0-9:]+(?: ?[AaPp][Mm])?(?: ?[-–] ?[0-9]{1,2}:[0-9:]+)?)$")
_RANGE = re.compile(
    r"(?:с ?)?(\d\d?)(?:[:.](\d\d))? ?(?:[-–—]|до) ?(\d\d?)(?:[:.](\d\d))?(?: ?ч\.?)?"
)
# Longer cells are prose, and trying each as a date would be slow.
_LONGEST_DATE = 40
_DAY = 24 * 60
_STEMS = (
    *(("янв", "jan"), ("фев", "feb"), ("мар", "mar"), ("апр", "apr"), ("ма", "may")),
    *(("июн", "jun"), ("июл", "jul"), ("авг", "aug"), ("сен", "sep"), ("окт", "oct")),
    *(("ноя", "nov"), ("дек", "dec")),
)
# A month's name as a word of its own, in full or cut short.
MONTH_WORD = (
    r"(?:(?:янв|фев|апр|июн|июл|сен|окт|ноя|дек)(?:ар|рал|р|ел|тябр|ябр|бр|абр|т|б)?[ьяе]?"
    r"|мар(?:т[ае]?)?|ма[йяе]|авг(?:уст[ае]?)?|(?:jan|feb)(?:r?uary)?|mar(?:ch)?|apr(?:il)?|may"
    r"|june?|july?|aug(?:ust)?|sept?(?:ember)?|oct(?:ober)?|(?:nov|dec)(?:ember)?)"
)
# «в июне 2020 года», but not «от 29 декабря 2011 года», which dates a decree.
_NAMED_MONTH = re.compile(rf"(?<!\d )(?<!\d)\b({MONTH[: MONTH.index('[')]})[аеьяй]? +(20\d\d)")


@lru_cache(maxsize=512)  # A load repeats each date 48 times, and most spellings fail slowly.
def read_day(text: str) -> date:
    if re.fullmatch(r"[45][0-9]{4}", text):  # Excel's own count of days, when a format is lost.
        return date(1899, 12, 30) + timedelta(days=int(text))
    compact = "%Y%m%d" if len(text) == len("20240701") else "%Y.%m.%d"
    for spelling in ("%Y/%m/%d", "%d %b %Y", "%d-%b-%y", compact):
        with suppress(ValueError):
            return datetime.strptime(text, spelling).date()
    return spellings.day(text)


def day_in(text: str) -> date | None:
    """None for a cell that is no date."""
    with suppress(UsageError):
        return read_day(CLOCK.sub("", text)) if len(text) < _LONGEST_DATE else None
    return None


def read_month(text: str) -> date:
    """The first day of 2024-07, 07.2024, июль 2024, Excel's июл.24, or of any day's month."""
    plain = text.strip().lower()
    with suppress(ValueError):
        if match := re.fullmatch(r"([^\W\d]+)\W*(\d{4}|\d\d)(?:\s*г\w*\.?)?", plain):
            number = next((n for n, s in enumerate(_STEMS, 1) if match[1].startswith(s)), 0)
            return date(int(match[2]) % 2000 + 2000, number, 1)
        if match := re.fullmatch(r"(\d{4})[-./](\d\d?)|(\d\d?)[-./](\d{4})", plain):
            return date(int(match[1] or match[4]), int(match[2] or match[3]), 1)
    if day := day_in(text.strip()):
        return day.replace(day=1)
    raise UsageError(Message("{text!r} is no month; write 2024-07", text=text))


def month_named(text: str) -> date | None:
    """The month that a title is about."""
    match = _NAMED_MONTH.search(text.lower())
    return read_month(f"{match[1]} {match[2]}") if match else None


def days_of(month: date) -> list[date]:
    return [month.replace(day=n + 1) for n in range(monthrange(month.year, month.month)[1])]


def day_numbered(month: date, number: int) -> date:
    try:
        return month.replace(day=number)
    except ValueError:
        raise UsageError(Message("{month:%Y-%m} has no such day", month=month)) from None


def at(day: date, hour: int = 0, minute: int = 0) -> datetime:
    return datetime(day.year, day.month, day.day) + timedelta(hours=hour, minutes=minute)


def read_range(text: str) -> tuple[int, int] | None:
    """«0-1», «23:00-0:00», «с 0:30 до 1:00»: its first minute of the day, and its length."""
    match = _RANGE.fullmatch(text)
    if not match:
        return None
    start, end = (60 * int(match[i]) + int(match[i + 1] or 0) for i in (1, 3))
    length = (end + (end % 15 == 14) - start) % _DAY  # «0:00-0:59» is an hour too.
    return (start, length) if start < _DAY and end <= _DAY and 0 < length <= 60 else None


def hour_columns(row: list[str]) -> dict[int, tuple[int, int]]:
    """For a header of a day's hours or half-hours, each column's first minute and its length."""
    if len(row) < 24:
        return {}
    ranges = {
        i: found for i, cell in enumerate(row) if len(cell) < 20 and (found := read_range(cell))
    }
    if len(ranges) >= 24:
        return ranges
    numbered = [
        (i, int(m[1])) for i, c in enumerate(row) if (m := re.fullmatch(r"(\d\d?)(?::00)?", c))
    ]
    numbers = [number for _, number in numbered]
    if numbers in (list(range(24)), list(range(1, 25))):
        return {column: (60 * hour, 60) for hour, (column, _) in enumerate(numbered)}
    return {}
