"""A consumer's load, hour by hour, from one meter's files or several meters'."""

import logging
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from decimal import Decimal
from itertools import combinations
from pathlib import Path

from ingest.inputs.accounts import FileAccount
from ingest.inputs.files import faults_at, located, read_file
from ingest.inputs.loads.exchange import is_exchange_file, read_exchange_file
from ingest.inputs.loads.model import Interval
from ingest.inputs.loads.tabular import read_table
from ingest.inputs.rows import tables_in
from ingest.readers.containers.archive import is_clutter, members
from ingest.readers.formats import is_archive
from schema import zones
from schema.errors import TarifnikError, UsageError
from schema.messages import Message, Named, listed

_log = logging.getLogger(f"tarifnik.{__name__}")
HOUR = timedelta(hours=1)
# How many files or gaps a message names.
_SHOWN = 5


@dataclass
class Meter:
    name: str
    # The intervals of each hour, with their transformer ratio applied.
    hours: dict[datetime, list[Interval]] = field(default_factory=lambda: defaultdict(list))

    def lacks(self, hour: datetime) -> bool:
        known = (each for each in self.hours.get(hour, ()) if each.energy is not None)
        return sum(each.minutes for each in known) < 60

    def energy(self, hour: datetime) -> Decimal:
        intervals = sorted(self.hours[hour], key=lambda each: each.start)
        total, reached = Decimal(0), hour
        for start, minutes, energy, place, _ in intervals:
            if energy is None:
                continue
            if start < reached:
                raise TarifnikError(
                    located(place, Message("{time} is given twice", time=_time(start)))
                )
            if energy < 0:
                raise TarifnikError(
                    located(place, Message("the load at {time} is negative", time=_time(start)))
                )
            total, reached = total + energy, start + timedelta(minutes=minutes)
        if reached > hour + HOUR:
            raise TarifnikError(
                located(intervals[-1].place, Message("the interval runs into the next hour"))
            )
        return total


@dataclass(frozen=True)
class WantedLoad:
    """What was asked for, against which the files' own words are checked."""

    region: str
    months: tuple[date, ...]
    # moscow or local, if the person said which.
    load_time: str | None = None
    # The columns, sheets or measuring points that the person chose.
    columns: tuple[str, ...] = ()
    plan: bool = False


@dataclass(frozen=True)
class Metering:
    wanted: WantedLoad
    meters: list[Meter]
    accounts: list[FileAccount]


def read_meters(files: Sequence[tuple[Path, Decimal]], wanted: WantedLoad) -> Metering:
    """`files` come with their ratios. Each may be a folder or an archive."""
    month, plan = wanted.months[0], wanted.plan
    if (ahead := zones.hours_ahead(wanted.region, month)) and not wanted.load_time:
        raise UsageError(
            Message(
                "local time in {region} is Moscow's {ahead:+}: add --load-time moscow or"
                " --load-time local",
                region=Named(wanted.region),
                ahead=ahead,
            )
        )
    named: dict[str, Meter] = {}
    unnamed: list[Meter] = []
    seen: dict[bytes, str] = {}
    for name, data, ratio in ((*file, ratio) for path, ratio in files for file in _files(path)):
        if data in seen:
            cause = Message(
                "it is the same file as {other}, so every hour is doubled", other=seen[data]
            )
            raise TarifnikError(located(name, cause))
        seen[data], own = name, Meter(name)
        _log.info("reading a load from %s, with the ratio %s", name, ratio)
        with faults_at(name):
            intervals = intervals_in(data, month, plan)
        for each in intervals:
            if each.meter and each.meter not in named:
                named[each.meter] = Meter(
                    Message("{file}, meter {meter}", file=name, meter=each.meter)
                )
            meter = named.get(each.meter, own)
            energy = None if each.energy is None else each.energy * ratio
            scaled = each._replace(energy=energy, place=located(name, each.place))
            meter.hours[each.start.replace(minute=0)].append(scaled)
        unnamed += [own] if own.hours else []
    accounts = [FileAccount("plan" if plan else "load", name) for name in seen.values()]
    return Metering(wanted, [*named.values(), *_joined(unnamed)], accounts)


def _joined(meters: list[Meter]) -> list[Meter]:
    """Files that share no hour are parts of one meter's month."""
    if len(meters) < 2 or any(a.hours.keys() & b.hours.keys() for a, b in combinations(meters, 2)):
        return meters
    hours = {hour: own for meter in meters for hour, own in meter.hours.items()}
    return [Meter(", ".join(meter.name for meter in meters[:_SHOWN]), hours)]


def _files(path: Path) -> Iterator[tuple[str, bytes]]:
    inside = sorted(p for p in path.rglob("*") if p.is_file()) if path.is_dir() else []
    for file in [p for p in inside if not is_clutter(p.name)] or [path]:
        data = read_file(file)
        with faults_at(file):
            found = [(f"{file}/{n}", d) for n, d in members(data)] if is_archive(data) else []
        yield from found or [(str(file), data)]


def intervals_in(data: bytes, month: date, plan: bool = False) -> list[Interval]:
    if is_exchange_file(data):
        return list(read_exchange_file(data))
    sheets = list(filter(None, (read_table(table, month, plan=plan) for table in tables_in(data))))
    # A day of it is not enough: the sheet of the month before may end with a few such hours.
    of_month = [s for s in sheets if sum(x.start.date().replace(day=1) == month for x in s) > 24]
    if len(of_month) > 1:
        raise TarifnikError(
            Message("several sheets have a load for that month; save each meter's apart")
        )
    if not sheets:
        raise TarifnikError(
            Message("no load was found in it: neither dates with hours, nor days by hours")
        )
    chosen = (of_month or sheets)[0]
    _log.info("the load is taken from %s onwards", chosen[0].place)
    return chosen


def require_hours(meters: list[Meter], hours: list[datetime]) -> None:
    for meter in meters:
        if missing := [hour for hour in hours if meter.lacks(hour)]:
            raise TarifnikError(
                located(
                    meter.name, Message("it has no load for {hours}", hours=named_hours(missing))
                )
            )


def named_hours(hours: list[datetime]) -> Message:
    runs: list[list[datetime]] = []
    for hour in hours:
        if runs and runs[-1][1] == hour:
            runs[-1][1] += HOUR
        else:
            runs.append([hour, hour + HOUR])
    shown = [listed(map(_time, run), "..") for run in runs[:_SHOWN]]
    return listed([*shown, "…"] if len(runs) > _SHOWN else shown)


def _time(moment: datetime) -> Message:
    return listed([moment.date(), f"{moment:%H:%M}"], " ")
