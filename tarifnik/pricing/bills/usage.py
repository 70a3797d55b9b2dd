"""What a month's load comes to: its hours in Moscow time, and the two capacities."""

import logging
import re
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction

from ingest.inputs import spellings
from ingest.inputs.loads import HOUR, Metering, named_hours
from ingest.inputs.times import at as at
from ingest.inputs.times import days_of
from schema.errors import UsageError
from schema.messages import Message, Named, verbatim
from tarifnik.pricing.tariffs import LackError

_log = logging.getLogger(__name__)


def need_in_words(need: str) -> str:
    """A category names a file or hours that it lacks by the command's flag."""
    return Message("{need}", need=Named(need)) if need.startswith("--") else need


@dataclass(frozen=True)
class Load:
    # In kWh, by the hour's start in Moscow time.
    hours: dict[datetime, Decimal]
    # How far the file's own clock is ahead of that.
    ahead: timedelta
    # Each one's name, and its share in kWh.
    meters: list[tuple[str, Decimal]]

    def at(self, moments: list[datetime]) -> list[Decimal]:
        if missing := [moment + self.ahead for moment in moments if moment not in self.hours]:
            raise LackError(
                Message(
                    "the load for {hours}, since prices keep Moscow time",
                    hours=named_hours(missing),
                )
            )
        return [self.hours[moment] for moment in moments]


def hours_of(month: date) -> list[datetime]:
    return [at(day, hour) for day in days_of(month) for hour in range(24)]


def load_of(metering: Metering, month: date) -> Load:
    """Moscow's month; or the local one, if the files stop at the local month's end."""
    ahead = metering.ahead[month]
    meters, shift = metering.meters, ahead * HOUR
    own = [hour + shift for hour in hours_of(month)]
    beyond = set(own) - set(hours_of(month))
    if all(meter.lacks(hour) for meter in meters for hour in beyond):
        own = hours_of(month)
    _log.info(
        "the file's clock is Moscow's %+d; its hours %s to %s are used", ahead, own[0], own[-1]
    )
    used = [meter.energies(own) for meter in meters]
    summed = {hour - shift: sum(each, Decimal(0)) for hour, *each in zip(own, *used, strict=True)}
    shares = [(meter.name, sum(each, Decimal(0))) for meter, each in zip(meters, used, strict=True)]
    return Load(summed, shift, list(shares))


def capacity(load: Load, peaks: dict[date, int] | None) -> Fraction:
    if not peaks:
        raise LackError(verbatim("--peak-hours"))
    return Fraction(sum(load.at([at(*peak) for peak in peaks.items()]))) / len(peaks)


def network_capacity(load: Load, peaks: dict[date, int] | None, planned: list[int]) -> Fraction:
    if not (peaks and planned):
        flags = {"--peak-hours": peaks, "--planned-hours": planned}
        raise LackError(*(verbatim(flag) for flag, given in flags.items() if not given))
    highest = (max(load.at([at(day, hour) for hour in planned])) for day in peaks)
    return Fraction(sum(highest)) / len(peaks)


def _ranges(text: str, example: str) -> list[tuple[int, int]]:
    found = []
    for piece in re.split("[,;]", text):
        match = re.fullmatch(r"\s*(\d\d?)(?::00)?\s*(?:[-–—]\s*(\d\d?)(?::00)?\s*)?", piece)
        if not match or max(int(match[1]), int(match[2] or 0)) > 24:
            raise UsageError(
                Message(
                    "{text!r} are no hours; write them as {example}", text=text, example=example
                )
            )
        found.append((int(match[1]), int(match[2] or match[1])))
    return found


def counted_hours(text: str) -> list[int]:
    """«8-16,20-21», counted from 1 with both ends, as hours from 0."""
    ranges = _ranges(text, "8-16,20-21")
    if ":" in text or not all(1 <= first <= last for first, last in ranges):
        raise UsageError(
            Message(
                "planned hours count from 1 to 24, as in 8-16,20-21; {text!r} does not", text=text
            )
        )
    return sorted({hour for first, last in ranges for hour in range(first - 1, last)})


def zones_of_day(night: str | None, peak: str | None) -> list[str] | None:
    """Each hour's zone, from times by the clock: night is «23-7». With a peak there are three."""
    if not night:
        if peak:
            raise UsageError(Message("--peak goes with --night"))
        return None
    by_hour = ["half_peak" if peak else "day"] * 24
    for zone, text in (("night", night), ("peak", peak or "")):
        for start, end in _ranges(text, "23-7") if text else ():
            hours = [(start + step) % 24 for step in range((end - start) % 24)]
            if not hours or "night" in (by_hour[hour] for hour in hours):
                raise UsageError(Message("{text!r} is empty, or overlaps the night", text=text))
            for hour in hours:
                by_hour[hour] = zone
    return by_hour


def read_ratio(text: Decimal | int | str) -> Decimal:
    """40, or a transformer's plate: 200/5. Current and voltage ones multiply: 200/5*10000/100."""
    ratio = Decimal(1)
    for factor in re.split("[*×xх]", text) if isinstance(text, str) else [text]:
        primary, *secondary = map(
            spellings.number, factor.split("/") if isinstance(factor, str) else [factor]
        )
        if len(secondary) > 1 or min([primary, *secondary]) <= 0:
            raise UsageError(
                Message("{text!r} is no transformer ratio; write 40 or 200/5", text=text)
            )
        ratio *= primary / secondary[0] if secondary else primary
    return ratio
