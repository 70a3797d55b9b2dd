"""The market's XML form 80020: one day of every measuring point."""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from typing import Any

from ingest.inputs.files import located
from ingest.inputs.loads.hourly import fill_hours
from ingest.inputs.loads.model import Interval, Series
from ingest.inputs.loads.titles import StatedClock, Statements
from ingest.inputs.loads.words import LoadUnit, Other, Traits
from ingest.inputs.times import at, read_day, read_range
from ingest.readers.encoding import decode_text
from ingest.readers.xml import parse_xml
from schema.errors import RefusedError
from schema.messages import Message

_ACTIVE_IMPORT = Traits(unit=LoadUnit(), is_power=False, is_measured=True)
_CHANNELS = {1: None, 2: Other.EXPORT, 3: Other.REACTIVE, 4: Other.REACTIVE}
_MOSCOW = StatedClock(0, Message("time zone 1 of form 80020, which is also its default"))
# We have not seen the form's own text. The non-price zone's dispatch kept Khabarovsk's time.
_FAR_EAST = StatedClock(
    7, Message("time zone 3 of form 80020, the Far East's; its offset is unverified")
)
_CLOCKS = {"1": _MOSCOW, "3": _FAR_EAST}


def is_exchange_file(data: bytes) -> bool:
    return b"<message" in data[:4096].replace(b"\0", b"")


def read_exchange_file(data: bytes) -> list[Series]:
    # Its declaration may name no encoding, or the wrong one.
    text = re.sub(r"\A\s*<\?xml.*?\?>", "", decode_text(data), flags=re.DOTALL)
    root = parse_xml(re.sub(r"""\sxmlns=(["']).*?\1""", "", text, count=1).encode(), "XML")
    day = read_day((root.findtext("datetime/day") or "").strip())
    found = [each for area in root.findall("area") or [root] for each in _of_area(area, day)]
    if not found:
        raise RefusedError(Message("it has no channel 01, which is active energy taken"))
    return found


def _of_area(area: Any, day: date) -> Iterator[Series]:
    zone = (area.get("timezone") or area.findtext("timezone") or "1").strip()
    points = list(area.iter("measuringpoint"))
    sums = [*area.iter("deliverypoint"), *area.iter("deliverygroup")]
    for point in (*points, *sums):
        channels = point.findall("measuringchannel")
        for channel in channels or ([point] if point.findall("period") else []):
            series = _described(point, channel.get("code", "") if channels else None)
            series.stated = Statements(clock=_CLOCKS.get(zone))
            if zone not in _CLOCKS:
                strange = Message("its time zone, {zone}, is not known", zone=zone)
                series.stated = Statements(strange_clock=strange)
                series.told.append(strange)
            if points and point in sums:
                series.traits = replace(series.traits, other=series.traits.other or Other.DERIVED)
            # Three channels in four are reactive or export, and a year has 365 files.
            other = series.traits.other
            if (not other or other.may_be_chosen) and channel.findall("period"):
                fill_hours(series, list(_intervals(channel, day, series.place)))
            yield series


def _described(point: Any, channel: str | None) -> Series:
    code, name = point.get("code", ""), " ".join(point.get("name", "").split())
    place = Message("point {code} «{name}»", code=code, name=name)
    traits = replace(_ACTIVE_IMPORT, serial=code, name=name.lower())
    if channel is None:
        return Series(place, (code, name), traits)
    place = Message("{point}, channel {channel}", point=place, channel=channel)
    number = int(channel) if channel.isdecimal() else 0
    series = Series(place, (code, name), replace(traits, other=_CHANNELS.get(number)))
    if number not in _CHANNELS:
        series.left_out = Message("only channel 01 is active energy taken")
    return series


def _intervals(channel: Any, day: date, point: Message) -> Iterator[Interval]:
    for period in channel.findall("period"):
        start, end = (period.get(name, "") for name in ("start", "end"))
        span = read_range(f"{start[:2]}:{start[2:]}-{end[:2]}:{end[2:]}")
        if span is None:
            place = Message("{point}, period {start}-{end}", point=point, start=start, end=end)
            raise RefusedError(located(place, Message("it is no part of an hour")))
        value, flag = period.find("value"), None
        if value is not None and (status := value.get("status", "0").strip()) not in ("", "0"):
            flag = Message("with status {status}, as not commercial data", status=status)
        text = (period.findtext("value") or "").strip()
        yield Interval(at(day, minute=span[0]), span[1], text, point, flag)
