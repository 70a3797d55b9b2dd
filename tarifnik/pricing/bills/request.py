"""What a bill is asked for with."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

from ingest.inputs.times import read_month
from schema.errors import UsageError
from schema.messages import Message
from tarifnik.pricing.given import Number

File = str | os.PathLike[str]
Files = File | Sequence[File]
# A longer range is a slip in a year.
_MOST_MONTHS = 60


@dataclass(frozen=True, kw_only=True)
class BillRequest:
    """The arguments of `bill` as they were given, with those of a site filled in."""

    month: date | str
    region: str
    voltage: str
    power_kw: Number
    load: Files
    name: str | None = None
    ratio: Number | Sequence[Number] = ()
    column: str | Sequence[str] = ()
    plan: Files | None = None
    load_time: str | None = None
    peak_hours: Files | None = None
    planned_hours: str | None = None
    night: str | None = None
    peak: str | None = None
    zones_time: str | None = None
    levels: Files | None = None
    terms: Mapping[str, Number] | None = None
    terms_file: Files | None = None
    contract: str | None = None
    connection: str | None = None
    supplier: str | None = None
    consumer_group: int | None = None
    vat: bool | None = None
    # A site's planned hours, zones of the day and terms for single months, in place of the above.
    by_month: Mapping[date, Mapping[str, Any]] = field(default_factory=dict)
    db: File | None = None

    def in_month(self, first: date) -> "BillRequest":
        own = self.by_month.get(first, {})
        terms = {**(self.terms or {}), **own.get("terms", {})}
        return replace(self, **{**own, "terms": terms})


def paths_of(files: Files | None) -> list[Path]:
    several = [files] if isinstance(files, str | os.PathLike) else files or []
    return [Path(file) for file in several if file]


def is_range(month: date | str) -> bool:
    return isinstance(month, str) and ".." in month


def months_of(month: date | str) -> tuple[date, ...]:
    """The first day of 2025-03, or of each month of 2025-01..2025-12."""
    if isinstance(month, date):
        return (date(month.year, month.month, 1),)
    start, dots, end = month.partition("..")
    first, last = (
        12 * day.year + day.month - 1 for day in map(read_month, (start, end if dots else start))
    )
    if not 0 <= last - first < _MOST_MONTHS:
        raise UsageError(
            Message(
                "{text!r} is no range of up to {most} months; write 2025-01..2025-12",
                text=month,
                most=_MOST_MONTHS,
            )
        )
    return tuple(date(count // 12, count % 12 + 1, 1) for count in range(first, last + 1))
