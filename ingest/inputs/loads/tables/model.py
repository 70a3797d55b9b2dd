"""A table's figures with their times and headings, before anything is known of what they are."""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from ingest.inputs.loads.model import Interval
from ingest.inputs.loads.tables.stamps import read_when
from ingest.inputs.loads.titles import StatedClock, days_named, month_of_bare_days
from ingest.inputs.loads.words import METER, TOTAL, Other, plain, traits_of
from schema.messages import Message

DAY_NUMBER = re.compile(r"(\d\d?)(?:[.,]0+)?")
_TOTAL_LABEL = re.compile(
    r"(?:итого?|всего|сумма|(?:grand |daily |day |sub)?totals?|sum|за (?:сутки|день|месяц|период))"
    r"(?!\w).*"
)
_LABEL_COLUMNS = 12


class StatedTotal(NamedTuple):
    place: Message
    label: str
    text: str
    # How many of the column's intervals stand before it.
    after: int
    # Under a grid, the minute of the day whose figures it sums.
    minute: int | None = None
    # It stands in a day's own row.
    of_day: bool = False


@dataclass
class LoadColumn:
    # Its cells from the lowest up. A grid has one only where its rows are labelled.
    heading: tuple[str, ...]
    # From 1; None for a grid.
    number: int | None = None
    intervals: list[Interval] = field(default_factory=list)
    totals: list[StatedTotal] = field(default_factory=list)
    told: list[Message] = field(default_factory=list)


@dataclass
class LoadTable:
    # The lines between it and the table before.
    title: list[str]
    # The index of its first row, and of the one after its last.
    rows: range
    columns: list[LoadColumn] = field(default_factory=list)
    left_out: list[Message] = field(default_factory=list)
    # The headings of its dates and times, which may name the clock.
    time_headings: list[str] = field(default_factory=list)
    clock: StatedClock | None = None
    unread: Message | None = None
    # How many rows above it are its title, and so no other table's.
    title_rows: int = 0
    footnotes: list[str] = field(default_factory=list)
    # Its dates were found by their looks, so its headings may be in words that we do not know.
    is_guessed: bool = False


@dataclass(frozen=True)
class Surroundings:
    """What a sheet's tables may need to place their rows in time."""

    sheet: str
    file: str
    months: tuple[date, ...]
    # The hours of the day at which a month may begin: midnight, or Moscow's midnight.
    origins: frozenset[int]
    place: Callable[[int], Message]

    def month(self, title: list[str]) -> date:
        return month_of_bare_days(title, self.sheet, self.file, self.months)

    def day(self, title: list[str]) -> date | None:
        """Of a table that has only hours."""
        days = next(filter(None, map(days_named, ("\n".join(title), self.sheet, self.file))), set())
        return days.pop() if len(days) == 1 else None


def cell(row: list[str], index: int) -> str:
    return row[index] if index < len(row) else ""


def line_of(row: list[str]) -> str:
    return " ".join(filter(None, row))


def is_total(row: list[str]) -> bool:
    return any(text[:1].isalpha() and _is_total_label(text) for text in row[:_LABEL_COLUMNS])


@lru_cache(maxsize=1024)
def _is_total_label(text: str) -> bool:
    return bool(_TOTAL_LABEL.fullmatch(plain(text)))


def total_label(row: list[str]) -> str | None:
    """Empty for a row of figures with no words, which may be a total. None if it is not."""
    label = " ".join(text for text in row if re.search(r"[^\W\d]", text) and not read_when(text))
    return label if not label or is_total(row) or TOTAL.search(plain(label)) else None


def is_key(cells: Sequence[tuple[Hashable, str]]) -> bool:
    """Whether a column of labels, each with its row's time, says whose the rows are: it tells apart
    the rows of one time, or its one label names a quantity."""
    at_once = defaultdict(set)
    for time, label in cells:
        at_once[time].add(label)
    labels = {label for _, label in cells}
    if len(labels) == 1:
        traits = traits_of(list(labels))
        return bool(
            traits.is_measured or traits.is_plan or traits.other not in (None, Other.MEASURE)
        )
    shared = sum(len(each) > 1 for each in at_once.values())
    return 2 * shared > len(at_once) and (len(labels) < len(cells) or len(at_once) == 1)


def names_a_series(lines: list[str]) -> bool:
    """Lines among the rows that head another quantity or meter, as «Страница 2» does not."""
    traits, text = traits_of(lines), plain(" ; ".join(lines))
    return bool(traits.other or traits.is_plan or traits.is_measured or METER.search(text))


def no_load_in(heading: str, index: int) -> Message:
    return Message("column «{name}»: it has no load", name=heading or f"#{index + 1}")


def stray_row(place: Message, row: list[str]) -> Message:
    return Message(
        "{place} («{text}»): it is neither an interval nor a total",
        place=place,
        text=line_of(row)[:40],
    )
