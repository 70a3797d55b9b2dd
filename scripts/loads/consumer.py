"""The truth: a consumer's meters, and what each of them counted."""

from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta
from decimal import Decimal

from harness.months import HOUR
from scripts.loads.habits import UNITS, Habits
from scripts.loads.words import METER_NAMES

DAY = timedelta(days=1)
_MOSCOW_TIME = ("RU-MOW", "RU-SPE", "RU-TA", "RU-ROS")
_HOURS_AHEAD = {"RU-SAM": 1, "RU-SVE": 2, "RU-BA": 2, "RU-NVS": 4, "RU-IRK": 5, "RU-PRI": 7}
_HOURS_AHEAD["RU-KGD"] = -1
# The day and the hour of each month in which almost nothing is used.
_OUTAGE = (16, 3)


@dataclass(frozen=True)
class Point:
    """A meter. Its figures are in the file's unit, by each interval's start on the file's clock."""

    name: str
    serial: str
    figures: dict[datetime, Decimal]


@dataclass(frozen=True)
class Consumer:
    region: str
    month: date
    # How many hours the file's clock is ahead of Moscow's.
    ahead: int
    step: timedelta
    points: tuple[Point, ...]

    @property
    def starts(self) -> list[datetime]:
        return list(self.points[0].figures)

    def only(self, point: Point) -> "Consumer":
        return replace(self, points=(point,))

    def in_month(self, month: date) -> "Consumer":
        points = (
            replace(p, figures={t: x for t, x in p.figures.items() if t.month == month.month})
            for p in self.points
        )
        return replace(self, month=month, points=tuple(points))

    def by_hours(self, is_power: bool) -> "Consumer":
        """Its whole hours only."""
        if self.step == HOUR:
            return self
        count, starts = HOUR // self.step, self.starts
        firsts = [n for n, start in enumerate(starts) if not start.minute]
        divisor, points = count if is_power else 1, []
        for point in self.points:
            figures = list(point.figures.values())
            hours = {starts[n]: sum(figures[n : n + count]) / divisor for n in firsts}
            points.append(replace(point, figures=hours))
        return replace(self, step=HOUR, points=tuple(points))


def month_after(month: date, count: int = 1) -> date:
    year, index = divmod(month.year * 12 + month.month - 1 + count, 12)
    return date(year, index + 1, 1)


def invent_consumer(habits: Habits) -> Consumer:
    dice = habits.dice
    month = date(dice.randint(2021, 2026), dice.randint(1, 12), 1)
    region = dice.choice(_MOSCOW_TIME if habits["clock"] == "Moscow's region" else [*_HOURS_AHEAD])
    ahead = _HOURS_AHEAD[region] if habits["clock"] == "local time" else 0
    step = timedelta(minutes=int(habits["step"]))
    first, last = _span(habits, month, step)
    starts = [first + n * step for n in range((last - first) // step)]
    is_several = bool(habits["meters' names"]) or habits["meters"] == "several points"
    count = dice.choice((2, 2, 2, 3, 3, 4)) if is_several else 1
    serials = [str(serial) for serial in dice.sample(range(10**7, 10**8), count)]
    names = METER_NAMES.get(habits["meters' names"] or "plain")
    named = zip(dice.sample(names, count) if names else serials, serials, strict=True)
    points = tuple(Point(name, serial, _figures(habits, starts)) for name, serial in named)
    return Consumer(region, month, ahead, step, points)


def true_hours(consumer: Consumer, habits: Habits) -> dict[datetime, Decimal]:
    """In kWh by Moscow time: Moscow's month if the files have all of it, else the local one."""
    scale = Decimal(str(UNITS[habits["unit"]])) * int(habits["ratio"] or 1)
    points, shift = consumer.by_hours(habits.is_power).points, consumer.ahead * HOUR
    whole = set(points[0].figures)
    local = [hour for hour in whole if hour.month == consumer.month.month]
    moscow = [hour + shift for hour in local]
    return {
        hour - shift: scale * sum(point.figures[hour] for point in points)
        for hour in sorted(moscow if whole.issuperset(moscow) else local)
    }


def _span(habits: Habits, month: date, step: timedelta) -> tuple[datetime, datetime]:
    first, last = month, month_after(month)
    if "month" in habits["meters"]:
        first, last = habits.dice.choice(
            ((month_after(month, -1), last), (first, month_after(last)))
        )
    if habits["neighbouring days"] in ("before", "both"):
        first -= habits.dice.randint(1, 3) * DAY
    if habits["neighbouring days"] in ("after", "both"):
        last += habits.dice.randint(1, 3) * DAY
    early = habits.has("opens with the interval that ends at 00:00")
    early &= "month" not in habits["meters"] and "sheets" not in habits["meters"]
    midnight = datetime.min.time()
    return datetime.combine(first, midnight) - early * step, datetime.combine(last, midnight)


def _figures(habits: Habits, starts: list[datetime]) -> dict[datetime, Decimal]:
    """A working day's hump over a base, with noise, so that no shifted hour passes for its own."""
    dice, decimals = habits.dice, int(habits["decimals"])
    is_unsettled = habits.trap.startswith("21.125")
    kilowatts = dice.choice((60, 300) if is_unsettled else (25, 60, 300, 900, 2500))
    hours = 1 if habits.is_power else int(habits["step"]) / 60
    level = kilowatts * hours / UNITS[habits["unit"]] / int(habits["ratio"] or 1) * 10**decimals
    base = dice.choice((0.3, 0.5, 0.9) if habits.trap else (0, 0.3, 0.3, 0.5, 0.5, 0.9))
    opens, closes = dice.randint(6, 9), dice.randint(17, 22)
    figures = {}
    for start in starts:
        is_working = opens <= start.hour < closes and start.weekday() < 5
        count = round(level * (1 if is_working else base) * (0.8 + 0.4 * dice.random()))
        figures[start] = Decimal(count).scaleb(-decimals)
    if decimals == 3 and habits["decimal mark"] == "point" and not is_unsettled:
        # 21.125 might be 21,125 with a point between the thousands, but 0.089 could not.
        figures |= {t: Decimal("0.089") for t in starts if (t.day, t.hour) == _OUTAGE}
    return figures
