"""Periods as tables print them, which is more briefly than a sentence does."""

import re
from collections.abc import Iterator, Sequence

from parsers.tables.labels.meaning import ILLEGIBLE_PERIOD
from parsers.words.dates import (
    DATE,
    ILLEGIBLE_END,
    PeriodLabel,
    find_periods,
    find_yearless,
    read_date,
)
from schema.periods import Period, half_year, whole_years

Span = tuple[int, int]

_BARE_YEAR = re.compile(r"(?<![\w.,/№-])(20[0-4]\d)(?: ?(?:год[а-я]{0,2}|г)\b\.?)?(?![\w,/]|\.\d)")
_BARE_DATE = re.compile(DATE, re.VERBOSE)
# What is left of a period that cannot be read: «с 0107 2025», «полугодие», «1 квартал».
_REMAINS = re.compile(r"\b(?:с|по) ?[\d\ufffd]{4}(?! ?[км]вт)|\w*(?:олугоди|квартал)\w*")
_REST_OF_RANGE = re.compile(r"(?:[\d\ufffd .,]|\b(?:по|года?|г)\b)*")


def periods_in(folded: str) -> Iterator[tuple[PeriodLabel, Span]]:
    """Every period that the text may name, overlapping ones too."""
    if _BARE_DATE.fullmatch(folded):  # Under «Дата введения».
        day = read_date(folded)
        # Any but a month's first day may be the end of a range that has lost its start.
        first_day = PeriodLabel(Period(day), dated=True) if day and day.day == 1 else None
        yield first_day or ILLEGIBLE_PERIOD, (0, len(folded))
    for label, span in find_periods(folded):
        # «< ��.��.� по 31.12.2026» has lost its first day, and does not lack one.
        lost = label.period and not label.period.start and "\ufffd" in folded[: span[0]]
        # «01.01.2021 - 01.01.2021» is the first lines of two cells.
        twice = label.period and label.period.start == label.period.end
        yield ILLEGIBLE_PERIOD if lost or twice else label, span
    yield from find_yearless(folded)
    for match in _BARE_YEAR.finditer(folded):
        yield PeriodLabel(whole_years(int(match[1]), int(match[1])), year=True), match.span()
    for match in ILLEGIBLE_END.finditer(folded):
        rest = _REST_OF_RANGE.match(folded, match.end())
        yield ILLEGIBLE_PERIOD, (match.start(), rest.end() if rest else match.end())
    for match in _REMAINS.finditer(folded):
        yield ILLEGIBLE_PERIOD, match.span()


def spells_out(dates: PeriodLabel, name: PeriodLabel) -> bool:
    """Whether these are the days of that half-year: «1 полугодие (с 01.01.2024 по 30.06.2024)»."""
    if name.dated or name.yearless or not (dates.dated or dates.yearless):
        return False
    frame = name.period or whole_years(2000, 2000)
    days = dates.within(frame).period
    if not (days and days.start):
        return False
    named = half_year(days.start.year, name.half) if name.half else frame
    return named.overlap(Period(days.start, days.end or days.start)) is not None


def one_period(labels: Sequence[PeriodLabel]) -> PeriodLabel:
    """The period of a cell that names all these. Illegible if they differ."""
    kept = {name for name in labels if not any(spells_out(dates, name) for dates in labels)}
    return kept.pop() if len(kept) == 1 else ILLEGIBLE_PERIOD
