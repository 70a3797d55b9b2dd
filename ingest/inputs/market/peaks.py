"""The operator's peak hours (часы пиковой нагрузки): one for each working day."""

import re
from datetime import date
from pathlib import Path

from ingest.inputs.rows import read_tables
from ingest.inputs.times import day_in, read_range
from schema.errors import TarifnikError

# January 2024 had 17 working days, and no month has had fewer than 14.
_FEWEST = 14


def read_peak_hours(path: Path, month: date) -> dict[date, int]:
    """Each day's hour, counted from 0 in Moscow time. The report itself counts from 1."""
    peaks: dict[date, int] = {}
    for table in read_tables(path):
        for index, row in enumerate(table.rows):
            cells = list(filter(None, row))
            at = next((i for i, cell in enumerate(cells[:2]) if day_in(cell)), None)
            day = None if at is None else day_in(cells[at])
            place = f"{path}: {table.place(index)}"
            if at is None and cells and re.fullmatch(r"\d+[./-]\d+[./-]\d+", cells[0]):
                raise TarifnikError(f"{place}: {cells[0]!r} is no date, or may be read in two ways")
            if at is None or not day or day.replace(day=1) != month:
                continue
            hour = _hour(next(iter(cells[at + 1 :] or cells[:at]), ""))
            if hour is None:
                raise TarifnikError(f"{place}: the hour is not one from 1 to 24")
            if peaks.setdefault(day, hour) != hour:
                raise TarifnikError(f"{place}: {day} has two peak hours")
    if len(peaks) < _FEWEST:
        raise TarifnikError(
            f"{path}: it has peak hours for {len(peaks)} days of {month:%Y-%m}, and a month has at"
            f" least {_FEWEST} working days"
        )
    return peaks


def _hour(text: str) -> int | None:
    if (span := read_range(text)) and span[1] == 60:
        return span[0] // 60
    match = re.fullmatch(r"([0-9]{1,2})(?:[.,]0+)?", text)
    return int(match[1]) - 1 if match and 1 <= int(match[1]) <= 24 else None
