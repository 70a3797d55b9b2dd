"""The market's XML form 80020: one day of every measuring point."""

import logging
import re
from collections.abc import Iterator

from ingest.inputs import spellings
from ingest.inputs.files import located
from ingest.inputs.loads.model import Interval
from ingest.inputs.times import at, read_day, read_range
from ingest.readers.encoding import decode_text
from ingest.readers.xml import parse_xml
from schema.errors import UsageError
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")
_ACTIVE_IMPORT = "01"


def is_exchange_file(data: bytes) -> bool:
    return b"<message" in data[:4096].replace(b"\0", b"")


def read_exchange_file(data: bytes) -> Iterator[Interval]:
    # Its declaration may name no encoding, or the wrong one.
    text = re.sub(r"\A\s*<\?xml.*?\?>", "", decode_text(data), flags=re.DOTALL)
    root = parse_xml(text.encode(), "XML")
    day = read_day((root.findtext("datetime/day") or "").strip())
    channels = [
        (point.get("code", ""), channel)
        for point in root.iter("measuringpoint")
        for channel in point.iter("measuringchannel")
        if channel.get("code") == _ACTIVE_IMPORT
    ] or [(group.get("code", ""), group) for group in root.iter("deliverygroup")]
    if not channels:
        raise UsageError(Message("it has no channel 01, which is active energy taken"))
    _log.info("form 80020 for %s, in kWh; points %s", day, [code for code, _ in channels])
    for code, channel in channels:
        for period in channel.iter("period"):
            start, end = (period.get(name, "") for name in ("start", "end"))
            place = Message("point {code}, period {start}-{end}", code=code, start=start, end=end)
            span = read_range(f"{start[:2]}:{start[2:]}-{end[:2]}:{end[2:]}")
            if span is None:
                raise UsageError(located(place, Message("it is no part of an hour")))
            value = (period.findtext("value") or "").strip()
            begins = at(day, minute=span[0])
            yield Interval(begins, span[1], spellings.number(value) if value else None, place, code)
