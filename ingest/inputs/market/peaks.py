"""The operator's peak hours (часы пиковой нагрузки): one for each working day."""

import logging
import re
from datetime import date
from pathlib import Path

from ingest.inputs.files import faults_at, located
from ingest.inputs.rows import read_tables
from ingest.inputs.times import day_in, read_range
from schema.errors import TarifnikError
from schema.messages import Message, counted

_log = logging.getLogger(f"tarifnik.{__name__}")
# January 2024 had 17 working days, and no month has had fewer than 14.
_FEWEST = 14


def read_peak_hours(path: Path, month: date) -> dict[date, int]:
    """Each day's hour, counted from 0 in Moscow time. The report itself counts from 1."""
    peaks: dict[date, int] = {}
    for table in read_tables(path):
        for index, row in enumerate(table.rows):
            with faults_at(located(path, table.place(index))):
                _add_peak(peaks, list(filter(None, row)), month)
    _log.info("%d peak hours, counted from 1 in Moscow time", len(peaks))
    if len(peaks) < _FEWEST:
        cause = counted(
            "it has peak hours for {count} day of {month:%Y-%m}, and a month has at least"
            " {fewest} working days",
            "it has peak hours for {count} days of {month:%Y-%m}, and a month has at least"
            " {fewest} working days",
            count=len(peaks),
            month=month,
            fewest=_FEWEST,
        )
        raise TarifnikError(located(path, cause))
    return peaks


def _add_peak(peaks: dict[date, int], cells: list[str], month: date) -> None:
    at = next((i for i, cell in enumerate(cells[:2]) if day_in(cell)), None)
    if at is None:
        if cells and re.fullmatch(r"\d+[./-]\d+[./-]\d+", cells[0]):
            raise TarifnikError(
                Message("{text!r} is no date, or may be read in two ways", text=cells[0])
            )
    elif (day := day_in(cells[at])) and day.replace(day=1) == month:
        hour = _hour(next(iter(cells[at + 1 :] or cells[:at]), ""))
        if hour is None:
            raise TarifnikError(Message("the hour is not one from 1 to 24"))
        if peaks.setdefault(day, hour) != hour:
            raise TarifnikError(Message("{day} has two peak hours", day=day))


def _hour(text: str) -> int | None:
    if (span := read_range(text)) and span[1] == 60:
        return span[0] // 60
    match = re.fullmatch(r"([0-9]{1,2})(?:[.,]0+)?", text)
    return int(match[1]) - 1 if match and 1 <= int(match[1]) <= 24 else None
