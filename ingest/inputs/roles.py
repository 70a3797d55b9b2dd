"""Which of a bill's files a file is, by its content: for whoever gives them all together.

It goes by shape and headings, so a damaged file still reaches the reader that can name its fault.
"""

import logging
import re
from dataclasses import dataclass
from datetime import date

from ingest import limits
from ingest.inputs.loads.exchange import is_exchange_file
from ingest.inputs.market.kinds import kind_of
from ingest.inputs.rows import InputTable, tables_in
from ingest.inputs.times import day_in, days_of, hour_columns, month_named, read_range
from ingest.readers.containers.archive import members
from ingest.readers.formats import is_archive
from schema.errors import TarifnikError
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")
# As in `FileAccount`.
ROLES = ("load", "levels", "terms", "peak_hours", "plan")
_NONE_OF_THEM = Message("it looks like no load, price levels, price components or peak hours")
# «план», «plan_2025.csv», «Плановое потребление»; not «plant» or «Планета».
_PLAN = re.compile(r"(?i)(?<![^\W\d_])(?:план(?:ов[а-я]+)?|plan(?:ned)?)(?![^\W\d_])")
_ACTUAL = re.compile(r"(?i)факт|actual")
_EXCHANGE_DAY = re.compile(rb"<day>\s*(\d{8})")
_TIME = re.compile(r"\d:\d\d")
# Where a table's titles and headings stand, and a row's date and time.
_TOP_ROWS, _FIRST_CELLS = 15, 8
_HOURS_A_DAY = 24
# A title may have a period's two ends, and the day on which it was printed.
_MOST_TITLE_DATES = 3


@dataclass(frozen=True)
class SortedFile:
    # One of `ROLES`; or empty, with the cause.
    role: str = ""
    cause: Message | None = None
    # Of a load, as far as a glance tells.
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
        days = (day_in(each.decode()) for each in _EXCHANGE_DAY.findall(data))
        return SortedFile("load", days=frozenset(filter(None, days)))
    tables = tables_in(data)
    if kind := kind_of(tables):
        return SortedFile(kind)
    loads = list(filter(_has_hours, tables))
    if not loads:
        return SortedFile(cause=_NONE_OF_THEM)
    says_plan = all(_says_plan(_headings(table)) for table in loads) or _says_plan(name)
    days = (day for table in loads for day in _days(table))
    return SortedFile("plan" if says_plan else "load", days=frozenset(days))


def _says_plan(text: str) -> bool:
    return bool(_PLAN.search(text)) and not _ACTUAL.search(text)


def _headings(table: InputTable) -> str:
    return " ".join([table.name, *(cell for row in table.rows[:_TOP_ROWS] for cell in row)])


def _has_hours(table: InputTable) -> bool:
    """A day's hours stand across it, or down it as times or as numbers."""
    if any(map(hour_columns, table.rows)):
        return True
    # Excel turns some of «0-1», «1-2» into dates or times.
    across = ([cell for cell in row if read_range(cell)] for row in table.rows[:_TOP_ROWS])
    if any(2 * len(ranges) > _HOURS_A_DAY for ranges in across):
        return True
    cells = [cell for row in table.rows for cell in row[:_FIRST_CELLS]]
    times = sum(bool(_TIME.search(cell) or read_range(cell)) for cell in cells)
    return times >= _HOURS_A_DAY or set(map(str, range(1, _HOURS_A_DAY))) <= set(cells)


def _days(table: InputTable) -> set[date]:
    """Its dates; or, where days have only numbers, all of the month that it is titled with."""
    cells = {cell.partition(" ")[0] for row in table.rows for cell in row[:_FIRST_CELLS]}
    dated = set(filter(None, map(day_in, cells)))
    month = month_named(_headings(table)) if len(dated) <= _MOST_TITLE_DATES else None
    return set(days_of(month)) if month else dated
