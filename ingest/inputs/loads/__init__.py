"""A consumer's load, hour by hour, from one meter's files or several meters'.

Each file is read into series (`sources`), whatever they measure. Those that are the load are
chosen (`choice`), checked against what was asked (`checks`), and joined into meters (`meters`).
Every other is named in the file's account, with its reason.
"""

import logging
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from pathlib import Path

from ingest.inputs.accounts import FileAccount
from ingest.inputs.loads.checks import check_statements, settle_clock
from ingest.inputs.loads.choice import choose
from ingest.inputs.loads.meters import Meter, meters_of
from ingest.inputs.loads.model import HOUR, LoadFile, Series, WantedLoad, named_hours
from ingest.inputs.loads.sources import read_files
from ingest.inputs.times import at, days_of
from schema.messages import Message, listed

__all__ = ["HOUR", "Metering", "WantedLoad", "named_hours", "read_meters"]

_log = logging.getLogger(f"tarifnik.{__name__}")


@dataclass(frozen=True)
class Metering:
    wanted: WantedLoad
    meters: list[Meter]
    accounts: list[FileAccount]
    # In each month, the hours by which the meters' clock is ahead of Moscow's.
    ahead: dict[date, int]


def read_meters(files: Sequence[tuple[Path, Decimal]], wanted: WantedLoad) -> Metering:
    """`files` come with their ratios. Each may be a folder or an archive."""
    read = list(read_files(files, wanted))
    choose(read, wanted)
    for file in read:
        check_statements(file, wanted)
    ahead = settle_clock(read, wanted)
    needed = {
        at(day, hour + shift)
        for month in wanted.months
        for day in days_of(month)
        for hour in range(24)
        for shift in (0, ahead[month])
    }
    idle = {id(x) for file in read for x in file.billed() if needed.isdisjoint(x.span())}
    # A meter is named by its first file, which should be one that is used.
    meters = meters_of(sorted(read, key=lambda file: all(id(x) in idle for x in file.billed())))
    for series in (each for file in read for each in file.billed()):
        if id(series) in idle:
            series.left_out = Message("it has no hour of the months asked for")
    return Metering(wanted, meters, [_account(file, wanted) for file in read], ahead)


def _account(file: LoadFile, wanted: WantedLoad) -> FileAccount:
    used = [_as_used(series) for series in file.billed()]
    left_out = [each.said(each.left_out) for each in file.series if each.left_out] + file.left_out
    _log.info("%s: used %s; left out %s", file.name, used, left_out)
    role = "plan" if wanted.plan else "load"
    return FileAccount(role, file.name, tuple(used), tuple(dict.fromkeys(left_out)))


def _as_used(series: Series) -> Message:
    serial = series.traits.serial
    meter = [Message("meter {meter}", meter=serial)] if serial not in series.place else []
    return series.said(listed([*meter, *series.told], "; "))
