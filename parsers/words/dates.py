"""Dates and periods in folded text."""

import re
from calendar import monthrange
from dataclasses import dataclass
from datetime import date

from schema.periods import DAY, Period, half_year, whole_years

_MONTHS = (
    *("январ", "феврал", "март", "апрел", "ма", "июн"),
    *("июл", "август", "сентябр", "октябр", "ноябр", "декабр"),
)
MONTH = rf"(?:{'|'.join(_MONTHS)})[аяьй]?(?![а-я])"
_YEAR_WORD = r"(?:\s*(?:года?\b|гг?\b\.?))?"
_DAY_AND_MONTH = rf"""[«"]?\s?\d{{1,2}}\s?[»"]?\s*{MONTH}"""
DATE = rf"""(?<![\d\ufffd])(?:
      \d{{1,2}}\s?[./-]\s?\d{{1,2}}\s?[./-]\s?\d{{4}}
    | \d{{1,2}}\.\d\d\.\d\d(?![.\d])
    | \d\d[ ,]\d\d[.,]20\d\d | \d\d\.\d\d[ ,]20\d\d  # A dot lost, or read as a comma.
    | \d{{4}}-\d\d-\d\d
    | {_DAY_AND_MONTH}\s*\d{{4}}
    )(?![\d\ufffd]){_YEAR_WORD}"""

_PERIOD = re.compile(
    rf"""(?<![а-я])(?:
      (?:\bс\s*)?(?P<start>{DATE}|{_DAY_AND_MONTH}|\d\d\.\d\d\.?)
        \s*(?P<joint>по|до|-)\s*(?P<end>{DATE})
    | \bс\s*(?P<open>(?>{DATE}))(?!\s*(?:по|до)\s*[«"\d\ufffd])
    | \b(?:по|до)\s*(?P<until>{DATE})
    | (?<![\w\ufffd])(?:(?P<second>2|[il1|!]{{2}}|[пи]|втор[а-я]{{2,3}})|[1il|!тг]|перв[а-я]{{2,3}})
        (?:-?о?[ем])?\s*(?P<half>[пл]олугоди[а-я]|п/г)(?:\s*(?P<half_of>\d{{4}}){_YEAR_WORD})?
    | \b(?:с\s+)?(?P<first_month>{MONTH})\s*(?:-|по)\s*(?P<last_month>{MONTH})
        \s*(?P<of>\d{{4}}){_YEAR_WORD}
    | (?:\bна\s+|\A)(?P<year>20\d\d)(?:\s*[-и]\s*(?P<last_year>20\d\d))?
        (?:\s*(?:год[а-я]{{0,2}}|гг?\b\.?|(?:\Sод|г\Sд|го\S)\b)|\Z)  # Also «1од», «тод».
    )""",
    re.VERBOSE,
)
_YEARLESS_DAY = rf"(?:{_DAY_AND_MONTH}|\d\d\.\d\d\.?)"
_YEARLESS = re.compile(
    rf"""(?<![\w.])(?>(?:с\s*)?{MONTH}\s*(?:по|-)\s*{MONTH}
    | с\s*{_YEARLESS_DAY}(?:\s*(?:по|до|-)\s*{_YEARLESS_DAY})?
    | {_YEARLESS_DAY}\s*-\s*{_YEARLESS_DAY})(?![\d\ufffd]|\s*(?:по|до)\s*[\d\ufffd])""",
    re.VERBOSE,
)


# «с �� 01.2026», «по 3� июня 2026»: a period's end that recognition could not make out.
ILLEGIBLE_END = re.compile(
    rf"\b(?:с|по) (?=[\d .,]{{0,9}}\ufffd)[\d\ufffd .,]{{2}}(?:[\d\ufffd .,]{{5}}| ?{MONTH})"
    rf"|\b(?:с|по) \d\d? {MONTH} \d{{0,3}}\ufffd"
)


@dataclass(frozen=True)
class PeriodLabel:
    """A period as it is printed. With no `period`, `half` or `yearless`, it is impossible."""

    period: Period | None = None
    half: int | None = None
    # Given by its dates, which bind more than a name such as «на 2023 год».
    dated: bool = False
    year: bool = False
    # «январь - сентябрь», «с 1 октября»: the text, until a year is known for it.
    yearless: str = ""

    @property
    def has_no_end(self) -> bool:
        if self.yearless:
            return not re.search(r"по|до|-", self.yearless)
        return bool(self.period and not self.period.end)

    def within(self, frame: Period) -> "PeriodLabel":
        """With its year, if the frame has only one."""
        last = frame.end or frame.start
        if not (self.yearless and frame.start and last and frame.start.year == last.year):
            return self
        joint = "." if self.yearless[-1].isdigit() else " "
        found = find_periods(f"{self.yearless}{joint}{frame.start.year}")
        return found[0][0] if found else self


def _month(word: str) -> int:
    return next(number for number, stem in enumerate(_MONTHS, 1) if word.startswith(stem))


def read_date(folded: str, year: int | None = None) -> date | None:
    """The date in text that matched `DATE`; None if the calendar has no such day."""
    numbers = [int(digits) for digits in re.findall(r"\d+", folded)]
    if named := re.search(MONTH, folded):
        numbers.insert(1, _month(named[0]))
    if numbers[0] > 1000:  # The year comes first: 2024-07-01.
        numbers.reverse()
    day, month, printed_year = [*numbers, year or 0][:3]
    try:
        return date(printed_year + 2000 if printed_year < 100 else printed_year, month, day)
    except ValueError:
        return None


def find_periods(folded: str) -> list[tuple[PeriodLabel, tuple[int, int]]]:
    return [(_label(match), match.span()) for match in _PERIOD.finditer(folded)]


def find_yearless(folded: str) -> list[tuple[PeriodLabel, tuple[int, int]]]:
    """Only a table's label may leave out the year."""
    return [(PeriodLabel(yearless=match[0]), match.span()) for match in _YEARLESS.finditer(folded)]


def _label(match: re.Match[str]) -> PeriodLabel:
    if match["half"]:
        half, year = 2 if match["second"] else 1, int(match["half_of"] or 0)
        return PeriodLabel(half_year(year, half)) if year else PeriodLabel(half=half)
    if match["year"]:
        years = int(match["year"]), int(match["last_year"] or match["year"])
        return PeriodLabel(whole_years(*years), year=True)
    if match["of"]:
        year, last = int(match["of"]) or 1, _month(match["last_month"])
        first_day = date(year, _month(match["first_month"]), 1)
        return PeriodLabel(Period(first_day, date(year, last, monthrange(year, last)[1])))
    if match["open"] or match["until"]:
        day = read_date(match["open"] or match["until"])
        period = Period(start=day) if match["open"] else Period(end=day)
        return PeriodLabel(period or None, dated=True)
    end = read_date(match["end"])
    start = end and read_date(match["start"], end.year)
    if not (start and end):
        return PeriodLabel(dated=True)
    if match["joint"] == "до" and end.day == 1 and start < end:
        end -= DAY  # «до 1 июля» ends on 30 June.
    return PeriodLabel(Period(start, end), dated=True)
