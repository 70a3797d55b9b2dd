"""What is asked of one of the market's files, and what its reader answers."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby
from typing import Generic, NamedTuple, TypeVar

from ingest.inputs.files import located
from ingest.inputs.rows import InputTable, row_place
from schema.messages import Message, listed

Content = TypeVar("Content")


class WantedMonths(NamedTuple):
    # Each by its first day.
    months: tuple[date, ...]
    region: str | None


@dataclass
class MonthsRead(Generic[Content]):
    # For those of the wanted months that the file has.
    content: dict[date, Content] = field(default_factory=dict)
    # Its other months.
    others: set[date] = field(default_factory=set)
    used: list[Message] = field(default_factory=list)
    left_out: list[Message] = field(default_factory=list)
    # How the file is refused if one month is wanted of it alone, and it lacks that month.
    lack: Message | None = None


def months_named(months: Iterable[date]) -> Message:
    """2025-01..2025-03, 2025-06."""
    runs = _runs({12 * month.year + month.month - 1 for month in months})
    return listed(
        listed((Message("{month:%Y-%m}", month=date(n // 12, n % 12 + 1, 1)) for n in run), "..")
        for run in runs
    )


def in_sheet(table: InputTable, text: Message) -> Message:
    return located(Message("sheet «{sheet}»", sheet=table.name), text) if table.name else text


def rows_named(indexes: Iterable[int]) -> Message:
    runs = _runs({index + 1 for index in indexes})
    if len(runs) == len(runs[0]) == 1:
        return row_place(runs[0][0])
    return Message("rows {rows}", rows=", ".join("–".join(map(str, run)) for run in runs))


def _runs(numbers: set[int]) -> list[list[int]]:
    """The first and the last of each run of consecutive numbers, or its only one."""
    grouped = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    runs = ([number for _, number in run] for _, run in grouped)
    return [sorted({run[0], run[-1]}) for run in runs]
