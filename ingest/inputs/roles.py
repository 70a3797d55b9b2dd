"""Which of a bill's files a file is, by its content: for whoever gives them all together.

A damaged file has its role too, and so reaches the reader that can name its fault.
"""

import logging
import re
from dataclasses import dataclass
from datetime import date

from ingest import limits
from ingest.inputs.loads.exchange import is_exchange_file
from ingest.inputs.loads.model import LoadFile, Series, WantedLoad
from ingest.inputs.loads.sources import read_series
from ingest.inputs.loads.tables import NO_LOAD
from ingest.inputs.loads.words import traits_of
from ingest.inputs.market.kinds import kind_of
from ingest.inputs.rows import tables_in
from ingest.inputs.times import day_in
from ingest.readers.containers.archive import members
from ingest.readers.formats import is_archive
from schema.errors import TarifnikError
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")
# As in `FileAccount`.
ROLES = ("load", "levels", "terms", "peak_hours", "plan")
_NONE_OF_THEM = Message("it looks like no load, price levels, price components or peak hours")
_EXCHANGE_DAY = re.compile(rb"<day>\s*(\d{8})")
_MOST_PEAKS_A_DAY = 2
# Days that are bare numbers need some month to be read in.
_NO_MONTH = date(2000, 1, 1)


@dataclass(frozen=True)
class SortedFile:
    # One of `ROLES`; or empty, with the cause.
    role: str = ""
    cause: Message | None = None
    # Of a load, if it names them in full.
    days: frozenset[date] = frozenset()


def unpacked(name: str, data: bytes) -> list[tuple[str, bytes]]:
    """The file itself, or an archive's files by their paths. A year may be 12 archives."""
    found, size = [], 0
    waiting = [(name, data, 0)]
    while waiting:
        path, content, depth = waiting.pop(0)
        if not is_archive(content):
            found.append((path, content))
            continue
        limits.INSERTED_DEPTH.check(depth + 1)
        for inner, own in members(content):
            waiting.append((f"{path}/{inner}", own, depth + 1))
            size += len(own)
        limits.UNPACKED_BYTES.check(size)
        limits.BILL_FILES.check(len(found) + len(waiting))
    return found


def sort_file(name: str, data: bytes) -> SortedFile:
    """A plan has a load's shape, so only the word in its headings or its name tells it."""
    try:
        found = _sorted(name, data)
    except TarifnikError as error:
        found = SortedFile(cause=error.message)
    _log.info("%s is taken for: %s", name, found.role or found.cause)
    return found


def _sorted(name: str, data: bytes) -> SortedFile:
    limits.TEXT_BYTES.check(len(data))
    if is_exchange_file(data):
        named = (day_in(each.decode()) for each in _EXCHANGE_DAY.findall(data))
        return SortedFile("load", days=frozenset(filter(None, named)))
    kind = kind_of(tables_in(data))
    if kind in ("levels", "terms"):
        return SortedFile(kind)
    series = _series(name, data)
    hours = {hour for each in series or () for hour in each.span()}
    days = frozenset(hour.date() for hour in hours)
    # A load that is dated only at each day's first hour looks like peak hours, but has the others.
    if kind and len(hours) <= _MOST_PEAKS_A_DAY * len(days):
        return SortedFile(kind)
    if series == []:
        return SortedFile(cause=_NONE_OF_THEM)
    plans = [each.traits.is_plan for each in series or () if not each.traits.other]
    is_plan = (plans and all(plans)) or traits_of([name.replace("_", " ")]).is_plan
    known = frozenset(day for day in days if day.year != _NO_MONTH.year)
    return SortedFile("plan" if is_plan else "load", days=known)


def _series(name: str, data: bytes) -> list[Series] | None:
    """None of a load that is refused: a bill will say why, for the months that it asks for."""
    file = LoadFile(name)
    try:
        read_series(file, data, WantedLoad("", (_NO_MONTH,), load_time="moscow"))
    except TarifnikError as error:
        return [] if error.message == NO_LOAD else None
    return file.series
