"""A series' intervals made into hours of kWh. An hour that cannot be billed keeps its cause."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from functools import lru_cache

from ingest.inputs import spellings
from ingest.inputs.files import located
from ingest.inputs.loads.model import HOUR, Interval, Series, moment_in_words
from ingest.inputs.loads.words import LoadUnit
from schema.errors import RefusedError, TarifnikError, UsageError
from schema.messages import Message, listed

_MAY_HAVE_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}")
_ENERGY_UNITS = {-3: Message("Wh"), 0: Message("kWh"), 3: Message("MWh")}
_POWER_UNITS = {-3: Message("W"), 0: Message("kW"), 3: Message("MW")}


def is_blank(text: str) -> bool:
    return not text.strip("-–— ")


@lru_cache(maxsize=16384)
def figure(text: str) -> Decimal | None:
    """None for a cell that is no number."""
    if re.fullmatch(r"-?\d[.,]?\d*[eE][-+]?0?\d", text):
        return Decimal(text.replace(",", "."))
    try:
        return spellings.number(text)
    except UsageError:
        return None


def half_of_last_digit(figures: Sequence[Decimal]) -> Decimal:
    """The most that rounding took from each. The finest counts: spreadsheets drop final zeros."""
    return Decimal(5).scaleb(min((int(x.as_tuple().exponent) for x in figures), default=0) - 1)


def fill_hours(series: Series, intervals: Sequence[Interval]) -> LoadUnit:
    """Returns the unit that the figures were taken in."""
    step = Counter(each.minutes for each in intervals).most_common(1)[0][0]
    unit = _unit_of(series, step)
    by_hour: dict[datetime, list[Interval]] = defaultdict(list)
    for each in intervals:
        if each.flag or not is_blank(each.text):
            by_hour[each.start.replace(minute=0)].append(each)
    for hour, own in by_hour.items():
        try:
            if (energy := _energy(hour, own, unit)) is not None:
                series.hours[hour] = energy
        except TarifnikError as error:
            series.faults[hour] = error.message
    for each in _unclear_commas(intervals):
        cause = Message(
            "{cell} may have thousands or decimals; write it without a thousands separator",
            cell=each.text,
        )
        series.faults[each.start.replace(minute=0)] = located(each.place, cause)
    figures = [x for each in intervals if (x := figure(each.text)) is not None]
    series.rounding = half_of_last_digit(figures).scaleb(unit.shift) * (60 // min(step, 60))
    return unit


def _unclear_commas(intervals: Sequence[Interval]) -> list[Interval]:
    """A workbook's text «2,499» among 725.04 and 1,700.65, where no comma is surely decimal."""
    texts = {each.text for each in intervals}
    unclear = {text for text in texts if _MAY_HAVE_THOUSANDS.fullmatch(text)}
    others = texts - unclear
    if not unclear or any("," in text and "." not in text for text in others):
        return []
    has_hundreds = any((figure(text) or 0) >= 100 for text in others)
    return [each for each in intervals if has_hundreds and each.text in unclear]


def _unit_of(series: Series, step: int) -> LoadUnit:
    traits = series.traits
    if traits.is_power is None and step < 60:
        series.unread = Message(
            "its figures for {step} minutes may be energy, to be summed, or power, to be averaged;"
            " head them «кВт·ч» or «Мощность, кВт»",
            step=step,
        )
    unit = LoadUnit(traits.unit.shift if traits.unit else 0, bool(traits.is_power))
    names = _POWER_UNITS if unit.is_power else _ENERGY_UNITS
    name = names.get(unit.shift) or listed([10**unit.shift, names[0]], " ")
    if not traits.unit:
        name = Message("{unit} (no unit is stated)", unit=name)
    series.told.append(
        Message("mean power in {unit} over each {step} min", unit=name, step=step)
        if unit.is_power
        else Message("energy in {unit} for each {step} min", unit=name, step=step)
    )
    return unit


def _energy(hour: datetime, intervals: list[Interval], unit: LoadUnit) -> Decimal | None:
    """None if a part of the hour is missing."""
    total, reached = Decimal(0), hour
    for start, minutes, text, place, flag in sorted(intervals, key=lambda each: each.start):
        amount = figure(text)
        if flag:
            cause = Message("{time} is flagged {flag}", time=moment_in_words(start), flag=flag)
        elif amount is None:
            cause = Message("{given!r} is no number; write 2500.10 or 2500,10", given=text)
        elif start < reached:
            cause = Message("{time} is given twice", time=moment_in_words(start))
        elif amount < 0:
            cause = Message("the load at {time} is negative", time=moment_in_words(start))
        elif (reached := start + timedelta(minutes=minutes)) > hour + HOUR:
            cause = Message("the interval runs into the next hour")
        else:
            total += amount * minutes if unit.is_power else amount
            continue
        raise RefusedError(located(place, cause))
    if sum(each.minutes for each in intervals) < 60:
        return None
    return (total / 60 if unit.is_power else total).scaleb(unit.shift)
