"""The market's files for some months. Each file finds its month by its content."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Generic, TypeVar

from ingest.inputs.accounts import FileAccount
from ingest.inputs.market.levels import Levels, read_levels
from ingest.inputs.market.peaks import read_peak_hours
from ingest.inputs.market.terms import TermsFile, read_terms
from ingest.inputs.times import days_of

Content = TypeVar("Content")


@dataclass
class ByMonth(Generic[Content]):
    """A month of a range that no file has is absent."""

    content: dict[date, Content] = field(default_factory=dict)
    files: dict[date, list[Path]] = field(default_factory=dict)
    accounts: list[FileAccount] = field(default_factory=list)


def levels_by_month(paths: Sequence[Path], months: Sequence[date], region: str) -> ByMonth[Levels]:
    found = {month: read_levels(path) for path in paths for month in months}
    return ByMonth(found, {month: list(paths) for month in found})


def terms_by_month(
    paths: Sequence[Path], months: Sequence[date], region: str
) -> ByMonth[TermsFile]:
    found = {month: read_terms(path, days_of(month)) for path in paths for month in months}
    return ByMonth(found, {month: list(paths) for month in found})


def peaks_by_month(
    paths: Sequence[Path], months: Sequence[date], region: str
) -> ByMonth[dict[date, int]]:
    found = {month: read_peak_hours(path, month) for path in paths for month in months}
    return ByMonth(found, {month: list(paths) for month in found})
