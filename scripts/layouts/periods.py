"""The periods that an act sets, and the words for them."""

from dataclasses import dataclass
from datetime import date, timedelta

from schema.periods import Period
from scripts.layouts.axes import Axis, Member
from scripts.layouts.dice import Dice
from scripts.layouts.words import dates

# Each period's first day, as (years after the act's first, month). The last ends with its year.
_STEPS = {
    "half-years": ((0, 1), (0, 7)),
    "step on 1 October": ((0, 1), (0, 10)),
    "three steps": ((0, 1), (0, 7), (0, 12)),
    "two years": ((0, 1), (0, 7), (1, 1), (1, 7)),
    "one year": ((0, 1),),
    "second half-year": ((0, 7),),
    "late start": ((0, 7),),
}
_WEIGHTS = dict(zip(_STEPS, (10, 3, 1, 1, 3, 1, 2), strict=True))


@dataclass(frozen=True)
class Calendar:
    axis: Axis
    # How a title names the whole: «на 2020 год».
    whole: str
    start: date
    # Where the axis may stand and still be understood.
    places: list[str]
    # A clause without which the title's year would be taken whole.
    clause: str = ""


def draw_calendar(dice: Dice) -> Calendar:
    kind = dice.trait("periods", _WEIGHTS)
    year = 2026 if kind == "step on 1 October" else dice.randint(2012, 2025)
    starts = [date(year + dice.years_later + later, month, 1) for later, month in _STEPS[kind]]
    ends = [start - timedelta(days=1) for start in starts[1:]] + [date(starts[-1].year, 12, 31)]
    periods = [Period(start, end) for start, end in zip(starts, ends, strict=True)]
    if len(periods) == 1:
        return _single(dice, kind, starts[0], ends[0])
    wording = dice.trait("period wording", _wordings(kind))
    template = dice.choice(dates.PERIODS[wording])
    members = [
        Member(
            period,
            dates.fill(_template_for(wording, template, period is periods[-1]), start, end),
            in_title=dates.fill(dates.RANGE_IN_TITLE[year % 2], start, end),
        )
        for period, start, end in zip(periods, starts, ends, strict=True)
    ]
    whole = dice.choice(dates.YEARS if kind == "two years" else dates.YEAR)
    axis = Axis(members, dice.choice(dates.HEADINGS), dice.choice(("", "", "", *dates.HEADINGS)))
    places = ["across", "down", "sections", "tables", "title"]
    return Calendar(axis, dates.fill(whole, starts[0], ends[-1]), starts[0], places)


def _wordings(kind: str) -> dict[str, int]:
    are_halves = kind in ("half-years", "two years")
    return {
        "half-year": 8 * (kind == "half-years"),
        "half-year and year": 3 * are_halves,
        "half-year and dates": 1 * are_halves,
        "dates in figures": 4,
        "dates in words": 2,
        "first days": 2,
        "last end unstated": 1,
    }


def _template_for(wording: str, template: str, is_last: bool) -> str:
    """«с 01.01.2012 по 30.06.2012» is followed by a bare «с 01.07.2012»."""
    return template.partition(" по ")[0] if wording == "last end unstated" and is_last else template


def _single(dice: Dice, kind: str, start: date, end: date) -> Calendar:
    titles = {
        "one year": dates.YEAR,
        "second half-year": dates.HALF_IN_TITLE,
        "late start": dates.LATE_START_IN_TITLE,
    }
    whole, clause = dice.choice(titles[kind]), ""
    if kind == "late start" and dice.trait("late start said in", ("title", "clause")) == "clause":
        whole, clause = dates.YEAR[0], dates.fill(dates.LATE_START_CLAUSE, start, end)
    whole = dates.fill(whole, start, end)
    text = dates.fill(dice.choice(dates.PERIODS["dates in figures"]), start, end)
    axis = Axis([Member(Period(start, end), text, in_title=whole)], dice.choice(dates.HEADINGS))
    place = dice.choice(("title", "title", "title", "sections", "across"))
    return Calendar(axis, whole, start, [place], clause)
