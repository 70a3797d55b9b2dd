"""A list's header: which columns give the time, which tell rows apart, and which have figures."""

import re
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import lru_cache
from itertools import pairwise

from ingest.inputs.loads.hourly import figure
from ingest.inputs.loads.tables.model import cell, is_total, line_of
from ingest.inputs.loads.tables.stamps import read_time, read_when
from ingest.inputs.loads.words import TOTAL, is_measured, plain, unit_in, words


class ColumnRole(Enum):
    LENGTH = auto()
    ASIDE = auto()
    FLAG = auto()
    METER = auto()
    KEY = auto()
    YEAR = auto()
    MONTH = auto()
    DAY = auto()
    TIME = auto()
    FIGURES = auto()


_START = words("начал*|start*|begin*|^(?:врем* |час* |период )?(?:с|от)$|^(?:time )?from$")
_END = words(
    "окончани*|кон(?:ец|ц*)|end|ending|^(?:врем* |час* |период )?(?:по|до)$|^(?:time )?to$"
)
_DAYS = words("дат[аы](?!-ц)|день|дни|сутки|число|числа|date*|day")
_TIMES = words(
    "врем*|час|часы|часа|часов|получас*|интервал*|период*|момент|time*|hours?|interval|period"
)
# The first that fits is taken.
_ROLES = {
    ColumnRole.LENGTH: words(r"(?:период|интервал|шаг)\W+мин*|длительн*|duration"),
    ColumnRole.ASIDE: words(
        r"^(?:№|#|n|no\.?|номер|id)(?: ?п/?п| строки| записи)?$|^п/п|^utc|unix|недел*|week*",
        "тип дня|д/н|время (?:работы|простоя)|^смена|^зона|^сезон|^договор$|^лицевой|^инн",
    ),
    ColumnRole.FLAG: words(
        "статус*|флаг*|примеч*|коммент*|состояни*|достоверн*|качеств*|признак*",
        "status|flags?|notes?|comments?|quality|remarks?",
    ),
    ColumnRole.METER: re.compile(
        r"^(?:(?:№|номер|код|серийный номер|заводской номер) ?)?"
        r"(?:счетчика?|прибора?(?: учета)?|пу|точк[аи](?: \w+)?|meter(?: id| no\.?| number)?)$"
        r"|^(?:серийный|заводской) (?:номер|№)$|^serial"
        r"|^(?:присоединение|metering point)$"
    ),
    ColumnRole.YEAR: re.compile("^(?:год|year)$"),
    ColumnRole.MONTH: re.compile("^(?:месяц|month)$"),
}
WHEN = (ColumnRole.DAY, ColumnRole.TIME)
# A header's rows, with any blank or numbering ones, are no more than this.
_TALLEST_HEADER = 6
# A longer cell is a title.
_LONGEST_HEADING = 60


@dataclass
class ListHeader:
    # Each column's cells, from the lowest up.
    headings: dict[int, tuple[str, ...]] = field(default_factory=dict)
    roles: dict[int, ColumnRole] = field(default_factory=dict)
    # The index of the row that names the date or the time, and of the first row of data.
    top: int = 0
    first: int = 0
    title: list[str] = field(default_factory=list)
    is_guessed: bool = False

    def having(self, *roles: ColumnRole) -> list[int]:
        return [index for index, role in self.roles.items() if role in roles]

    def text(self, index: int) -> str:
        return " / ".join(reversed(self.headings.get(index, ())))

    def marks_end(self, index: int) -> bool | None:
        return next((x for x in map(_edge, self.headings.get(index, ())) if x is not None), None)


def _edge(text: str) -> bool | None:
    bare = plain(text).partition(" (")[0]
    starts, ends = (each.search(plain(text)) or each.search(bare) for each in (_START, _END))
    return bool(ends) if bool(starts) != bool(ends) else None


def title_marks_end(title: list[str]) -> bool | None:
    """«Время указано на конец интервала»."""
    said = re.findall(
        r"\w+ (?:of (?:the )?)?(?:интервал|получас|час|interval|hour)", plain(" ".join(title))
    )
    return _edge(" ".join(said))


@lru_cache(maxsize=4096)
def role_of(heading: str) -> ColumnRole:
    text = plain(heading)
    if unit_in(text):
        return ColumnRole.FIGURES
    if role := next((role for role, said in _ROLES.items() if said.search(text)), None):
        return role
    # «Расход за час» and «Итого за сутки» are figures; «Время замера мощности» is not.
    leads = _DAYS.match(text) or _TIMES.match(text)
    if len(text) > _LONGEST_HEADING or (not leads and (is_measured(text) or TOTAL.search(text))):
        return ColumnRole.FIGURES
    if _DAYS.search(text):
        return ColumnRole.DAY
    is_time = _TIMES.search(text) or _edge(text) is not None
    return ColumnRole.TIME if is_time else ColumnRole.FIGURES


def is_numbering(row: list[str]) -> bool:
    """«1 2 3 4» under a header."""
    filled = list(filter(None, row))
    return len(filled) > 1 and filled == [str(n + 1) for n in range(len(filled))]


def names_time(row: list[str]) -> bool:
    """It has a heading such as «Дата», and is no line such as «Период | 01.03.2025»."""
    if not any(text[:1].isalpha() and role_of(text) in WHEN for text in row):
        return False
    dated = any((when := read_when(text)) and when.day for text in row if not text.isdecimal())
    sums = is_total([x for x in row if x[:1].isalpha()][:1]) and any(
        figure(text) is not None for text in row
    )
    return not dated and not sums


def header_at(rows: list[list[str]], top: int, floor: int) -> ListHeader | None:
    """The header whose row of «Дата» or «Время» is `top`. Rows before `floor` are another's."""
    if not names_time(rows[top]):
        return None
    timed = [index for index, text in enumerate(rows[top]) if text and role_of(text) in WHEN]
    for first in range(top + 1, min(top + _TALLEST_HEADER, len(rows))):
        row = rows[first]
        if not is_numbering(row) and any(read_when(cell(row, index)) for index in timed):
            return _headed(rows, top, first, floor, {})
        # A lower row may divide «Время» into «начало» and «конец». If it begins anew, the row
        # that we took for the header is a title: «Период | март».
        if names_time(row) and cell(row, timed[0]) and _filled(row) >= _filled(rows[top]):
            break
        if names_time(row) and _filled(rows[top]) < 2:
            break
    return None


def _filled(row: list[str]) -> int:
    return sum(map(bool, row))


def header_by_content(rows: list[list[str]]) -> ListHeader | None:
    """For a list whose date and time have no heading that we know, or none at all."""
    for first, (row, below) in enumerate(pairwise(rows)):
        day = next((i for i, text in enumerate(row) if (x := read_when(text)) and x.day), None)
        if day is None or not read_when(cell(below, day)):
            continue
        rest = [index for index, text in enumerate(row) if text and index > day]
        if not any(figure(row[index]) is not None for index in rest):
            continue
        known = {day: ColumnRole.DAY}
        has_time = any(":" in cell(each, day) for each in (row, below))
        if len(rest) > 1 and read_time(row[rest[0]]) and (not has_time or ":" in row[rest[0]]):
            known[rest[0]] = ColumnRole.TIME
        is_headed = first and all(cell(rows[first - 1], index) for index in rest[-2:])
        header = _headed(rows, first - 1 if is_headed else first, first, 0, known)
        return replace(header, is_guessed=True)
    return None


def _headed(
    rows: list[list[str]], top: int, first: int, floor: int, known: dict[int, ColumnRole]
) -> ListHeader:
    width = max(i + 1 for row in rows[top : first + 1] for i, text in enumerate(row) if text)
    own = [row for row in rows[top:first] if any(row) and not is_numbering(row)]
    # «Счётчик № 1» alone under the header heads the rows that follow.
    sections = [row for row in own[1:] if row[0] and not any(row[1:]) and not names_time(row)]
    own = [row for row in own if row not in sections and not is_total(row[:1])]
    headings = _stacked(own, width)
    roles = {index: _role(layers) for index, layers in headings.items()} | known
    valued = [
        index
        for index, role in roles.items()
        if role is ColumnRole.FIGURES and (headings[index] or cell(rows[first], index))
    ]
    upper, title = [], []
    margin = min((index for index, layers in headings.items() if layers), default=0)
    for index in range(floor, top):
        row = rows[index]
        # One cell heads a column only just above the header, and away from where titles begin.
        may_be_lone = top - index <= 2 and all(map(any, rows[index:top])) and not cell(row, margin)
        is_near = top - index < _TALLEST_HEADER
        if len(valued) > 1 and is_near and _heads_columns(row, valued, may_be_lone):
            upper.append(_labelled(row, valued[0]))
        elif any(row):
            title.append(line_of(row))
    if upper:
        above = _stacked([*upper, *own], width)
        headings |= {index: above[index] for index in valued}
    return ListHeader(headings, roles, top, first, title + [line_of(row) for row in sections])


def _role(layers: tuple[str, ...]) -> ColumnRole:
    roles = [role for role in map(role_of, layers) if role is not ColumnRole.FIGURES]
    is_figures = not roles or (layers and unit_in(plain(layers[0])))
    return ColumnRole.FIGURES if is_figures else roles[0]


def _heads_columns(row: list[str], valued: list[int], may_be_lone: bool) -> bool:
    """«№ прибора учёта | | 1294249 | 1294250», as against a title."""
    over = sum(bool(cell(row, index)) for index in valued)
    before = sum(map(bool, row[: valued[0]]))
    return (over > 1 and before <= 1) or (over == 1 and may_be_lone and not before)


def _labelled(row: list[str], start: int) -> list[str]:
    """A row's label belongs to each of its cells, if it says what they are."""
    label = line_of(row[:start])
    tells = re.search(r"прибор|счетчик|\bпу\b|серийн|заводск|\bкт|коэф|meter|serial", plain(label))
    return [""] * start + [f"{label} {text}" if text and tells else text for text in row[start:]]


def _stacked(rows: list[list[str]], width: int) -> dict[int, tuple[str, ...]]:
    """A merged cell is saved as its first cell and blanks, so it reaches over those blanks."""
    headings: dict[int, tuple[str, ...]] = dict.fromkeys(range(width), ())
    for row in reversed(rows):
        reaching = ""
        for index in range(width):
            below = headings[index]
            reaching = cell(row, index) or (reaching if below else "")
            headings[index] = (*below, reaching) if reaching and reaching not in below else below
            # «Время», merged downwards, is over no other column.
            reaching = reaching if below else ""
    return headings
