"""When each row of a list is: its day, its time, and which end of the interval that time marks."""

import re
from collections import Counter
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ingest.inputs.loads.model import moment_in_words
from ingest.inputs.times import at, day_in, read_range
from schema.errors import RefusedError
from schema.messages import Message
from schema.zones import MOSCOW_FROM_UTC

DAY = 24 * 60
_TIME = re.compile(
    r"""(?:(?:час|hour|[чh])\ ?)?(?P<hour>\d\d?)
    (?: [:.](?P<minute>\d\d)(?::\d\d(?:[.,]\d+)?)? | [.,]0+ )?
    (?:\ ?(?P<half>[ap]m) | (?:-?й)?\ ?(?:ч\.?|час\w*|h))?
    (?P<zone>z|\ ?utc|(?<=:\d\d)\ ?\+\d\d(?::?00)?)?""",
    re.VERBOSE,
)
_DAY_AND_TIME = re.compile(r"(?P<day>.{6,}?),?[ t]+(?P<time>(?:с )?\d\d?[:-]\d.*)")
_SLASHED = re.compile(r"(?<![\d/])(\d\d?)/(\d\d?)/((?:20)?\d\d)(?!\d)")
_WEEKDAY = re.compile(r",? \(?(?:пн|вт|ср|чт|пт|сб|вс)\)?$|^(?:пн|вт|ср|чт|пт|сб|вс),? ")


class When(NamedTuple):
    """What one cell says of a time."""

    day: date | None = None
    minute: int | None = None
    # Only a range has one.
    length: int | None = None
    # It is an hour's number, «7», and not a time, «7:00».
    is_number: bool = False
    # Hours ahead of UTC, as in 2025-03-01T00:00+03:00.
    zone: int | None = None


class Stamp(NamedTuple):
    day: date
    time: When


@lru_cache(maxsize=1024)
def read_time(text: str) -> When | None:
    text = text.lower()
    if span := read_range(re.sub(r"(:\d\d):00", r"\1", text)):
        return When(minute=span[0], length=span[1])
    match = _TIME.fullmatch(text)
    if not match:
        return None
    hour, minute, half = int(match["hour"]), int(match["minute"] or 0), match["half"]
    is_number = not (match["minute"] or half)
    if hour > (96 if is_number else 24) or minute > 59:
        return None
    hour = hour % 12 + 12 * (half == "pm") if half else hour
    zone = int(re.sub(r"\D", "", match["zone"])[:2] or 0) if match["zone"] else None
    return When(minute=60 * hour + minute, is_number=is_number, zone=zone)


@lru_cache(maxsize=1024)
def read_when(text: str) -> When | None:
    """A date, a time, or both; or a range between two of those."""
    if not re.search(r"\d", text):
        return None
    if time := read_time(text):
        return time
    text = _WEEKDAY.sub("", text.lower())
    if (match := _DAY_AND_TIME.fullmatch(text)) and (day := _day(match["day"])):
        time = read_time(re.sub(r"(?<=[-–—] )\S{8,10} |(?<=\d[-–—])\S{8,10} ", "", match["time"]))
        return time and time._replace(day=day)
    day = _day(text)
    return When(day) if day else None


def _day(text: str) -> date | None:
    """Databases write 31.12.9999 and 01.01.0001 for no date."""
    day = day_in(text)
    return day if day and date.min.year < day.year < date.max.year else None


def with_slashes_settled(rows: list[list[str]]) -> list[list[str]]:
    """01/03/2025 is the first of March in a sheet that also has 31/03/2025."""
    found = [m for row in rows for text in row if "/" in text and (m := _SLASHED.search(text))]
    day_first, month_first = (any(int(match[n]) > 12 for match in found) for n in (1, 2))
    if day_first == month_first:
        return rows
    dotted = r"\1.\2.\3" if day_first else r"\2.\1.\3"
    return [[_SLASHED.sub(dotted, text) if "/" in text else text for text in row] for row in rows]


def spans_of(
    stamps: Sequence[Stamp], ends: bool | None, origins: frozenset[int]
) -> tuple[list[tuple[datetime, int]], Message]:
    """Each row's start and length, and how the times were taken. `ends` is what a heading says."""
    minutes = _minutes(stamps)
    moments = [at(stamp.day, minute=minute) for stamp, minute in zip(stamps, minutes, strict=True)]
    lengths = [stamp.time.length for stamp in stamps]
    if all(lengths):
        spans = [(moment, length or 0) for moment, length in zip(moments, lengths, strict=True)]
        return spans, Message("each row gives its interval")
    gaps = Counter((b - a) // timedelta(minutes=1) for a, b in pairwise(sorted(set(moments))))
    steps = Counter(filter(None, lengths)) or gaps
    step = min(60, steps.most_common(1)[0][0]) if steps else 60
    if (zone := stamps[0].time.zone) is not None:  # In UTC, Moscow's month begins at 21:00.
        origins |= {(zone - MOSCOW_FROM_UTC) % 24}
    if ends is None:
        ends = _marks_ends(stamps, moments, step, origins)
    back = timedelta(minutes=step if ends else 0)
    spans = [
        (moment, length) if length else (moment - back, step)
        for moment, length in zip(moments, lengths, strict=True)
    ]
    if step == 60 and all(stamp.time.is_number for stamp in stamps):
        return spans, Message("hours counted from {first}", first=int(ends))
    if ends:
        return spans, Message("a time marks the interval's end")
    return spans, Message("a time marks the interval's start")


def _minutes(stamps: Sequence[Stamp]) -> list[int]:
    """From each row's own midnight."""
    minutes = [stamp.time.minute or 0 for stamp in stamps]
    if all(stamp.time.is_number for stamp in stamps):
        # The day's half-hours or quarters may be numbered, as its hours are.
        parts = {47: 2, 48: 2, 95: 4, 96: 4}.get(max(minutes) // 60, 1)
        minutes = [minute // parts for minute in minutes]
    # «23:00, 00:00» under one date: that midnight ends the day.
    midnights = [i for i, x in enumerate(minutes) if not x and not stamps[i].time.length]
    closing = [
        i
        for i in midnights
        if i and stamps[i - 1].day == stamps[i].day and minutes[i - 1] >= DAY - 60
    ]
    if 2 * len(closing) > len(midnights):
        for index in closing:
            minutes[index] = DAY
    if max(minutes) > DAY:
        raise RefusedError(Message("{time!r} is no time of day", time=str(max(minutes) // 60)))
    return minutes


def _marks_ends(
    stamps: Sequence[Stamp], moments: list[datetime], step: int, origins: frozenset[int]
) -> bool:
    """By the data: hour 24, the ranges among the times, or where the list begins and stops."""
    timed = list(zip(stamps, moments, strict=True))
    bare = [(stamp, moment) for stamp, moment in timed if not stamp.time.length]
    if any(moment.date() > stamp.day for stamp, moment in bare):
        return True
    length = timedelta(minutes=step)
    ranges = {moment for stamp, moment in timed if stamp.time.length}
    as_starts = sum(moment in ranges for _, moment in bare)
    as_ends = sum(moment - length in ranges for _, moment in bare)
    if as_starts != as_ends:
        return as_starts > as_ends

    def fit(*bounds: datetime) -> int:
        """A bound at midnight weighs more than one at Moscow's midnight."""
        return sum(2 + (not x.hour) for x in bounds if not x.minute and x.hour in origins)

    first, last = min(moments), max(moments)
    as_starts, as_ends = fit(first, last + length), fit(first - length, last)
    if as_starts == as_ends and not all(stamp.time.is_number for stamp, _ in bare):
        raise RefusedError(
            Message(
                "its times, from {first} to {last}, may mark the intervals' starts or their ends;"
                " head them «Начало» or «Окончание»",
                first=moment_in_words(first),
                last=moment_in_words(last),
            )
        )
    return as_ends > as_starts
