"""One trial: a consumer's files, the options that go with them, and the truth."""

from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal

from harness.months import HOUR
from harness.office import zipped
from harness.sheets import Sheet
from scripts.layouts.dice import Dice
from scripts.loads.consumer import Consumer, invent_consumer, month_after, true_hours
from scripts.loads.exchange import as_exchange_files
from scripts.loads.files import saved, typed
from scripts.loads.grids import as_grid
from scripts.loads.habits import GRIDS, Habits
from scripts.loads.lists import as_list
from scripts.loads.page import Page

_SHARE_OF_TRAPS = 0.15
_NOTHING_TO_READ = ("reactive only", "export only", "another month")
# For how many hours in a row each trap spoils the figures.
_SPOILED_HOURS = {"flagged hours": 5, "status 1": 5, "a missing hour": 1, "a dash for an hour": 1}
_SPOILED_HOURS["a total that disagrees"] = 1


@dataclass(frozen=True)
class Case:
    traits: dict[str, str]
    files: dict[str, bytes]
    # The tables that the files hold, for a person to look at.
    sheets: list[Sheet]
    region: str
    month: date
    load_time: str | None
    ratio: Decimal
    # In kWh, by the hour's start in Moscow time. Empty if the files do not have the load.
    hours: dict[datetime, Decimal]
    # The columns, sheets and channels that are no load.
    foreign: tuple[str, ...]

    @property
    def trap(self) -> str:
        return self.traits.get("trap", "")


def invent(seed: int) -> Case:
    dice = Dice(seed)
    habits = Habits(dice, is_trap=dice.random() < _SHARE_OF_TRAPS)
    consumer = invent_consumer(habits)
    page, sheets = Page(habits, consumer, _spoiled(habits, consumer)), []
    if habits.layout == "80020":
        files = as_exchange_files(page)
        files = {"80020.zip": zipped(files)} if habits["file"] == "zip" else files
    else:
        files = {}
        for stem, own in _Clerk(page).books().items():
            files |= saved(habits, stem, own)
            sheets += own
    months_later = dice.choice((-12, -2, 2, 12)) if habits.trap == "another month" else 0
    return Case(
        dice.traits,
        files,
        sheets,
        consumer.region,
        month_after(consumer.month, months_later),
        _load_time(habits),
        Decimal(habits["ratio"] or 1),
        {} if habits.trap in _NOTHING_TO_READ else true_hours(consumer, habits),
        tuple(typed(name, _code_page(habits)) for name in dict.fromkeys(page.foreign)),
    )


def _code_page(habits: Habits) -> str:
    return habits["encoding"].partition(",")[0] or "utf-8"


def _spoiled(habits: Habits, consumer: Consumer) -> frozenset[datetime]:
    day, hour = habits.dice.randint(3, 27), habits.dice.randint(1, 18)
    first = datetime(consumer.month.year, consumer.month.month, day, hour)
    intervals = _SPOILED_HOURS.get(habits.trap, 0) * HOUR // consumer.step
    return frozenset(first + n * consumer.step for n in range(intervals))


def _load_time(habits: Habits) -> str | None:
    if not habits.has("--load-time"):
        return None
    is_local = (habits["clock"] == "local time") != (habits.trap == "the other clock stated")
    return "local" if is_local else "moscow"


class _Clerk:
    """Spreads a consumer's meters and months over files and sheets."""

    def __init__(self, page: Page) -> None:
        self._page, self._habits, self._words = page, page.habits, page.habits.words
        self._order = page.habits.dice.getrandbits(30)

    def books(self) -> dict[str, list[Sheet]]:
        """Each file's sheets, by its name."""
        consumer, spread = self._page.consumer, self._habits["meters"]
        meters = [consumer.only(point) for point in consumer.points]
        if self._habits.trap == "the same meter twice":
            return {stem: [self._sheet(consumer)] for stem in ("load", "load (2)")}
        if spread == "a file for each meter":
            return {f"load-{n}": [self._sheet(meter)] for n, meter in enumerate(meters, 1)}
        if spread == "a file for each meter and month":
            return {
                f"load-{n}-{part.month:%m}": [self._sheet(part)]
                for n, meter in enumerate(meters, 1)
                for part in _months(meter)
            }
        sheets = self._own_sheets(consumer, meters)
        if self._habits.is_workbook:
            place = self._habits.dice.choice((0, len(sheets), len(sheets)))
            sheets[place:place] = self._foreign_sheets(consumer)
        return {"load": sheets}

    def _own_sheets(self, consumer: Consumer, meters: list[Consumer]) -> list[Sheet]:
        match self._habits["meters"]:
            case "a sheet for each meter":
                return [self._sheet(meter, meter.points[0].name) for meter in meters]
            case "a sheet for each month":
                return [
                    self._sheet(part, self._words.nth("months", part.month.month - 1).title())
                    for part in _months(consumer)
                ]
            case "sheets of 30 and 60 minutes":
                both = ((30, consumer), (60, consumer.by_hours(self._habits.is_power)))
                return [self._sheet(part, self._words["step"].format(n)) for n, part in both]
        return [self._sheet(consumer)]

    def _foreign_sheets(self, consumer: Consumer) -> list[Sheet]:
        habits, words = self._habits, self._words
        is_plain = habits["meters"] == "one meter" and habits.layout in GRIDS and not habits.trap
        kinds = {"none": 6, "notes": 2, "reactive": 3 * is_plain, "export": 2 * is_plain}
        kind = habits.dice.trait("a foreign sheet", kinds)
        if kind == "none":
            return []
        self._page.foreign.append(words[kind])
        if kind == "notes":
            return [Sheet(words[kind], [[line] for line in words.choices("aside")])]
        (point,) = consumer.points
        thirds = {start: (x / 3).quantize(x) for start, x in point.figures.items()}
        other = consumer.only(replace(point, figures=thirds))
        page = replace(self._page, consumer=other, other_quantity=kind, foreign=[])
        return [page.sheet(words[kind], as_grid(page))]

    def _sheet(self, consumer: Consumer, name: str = "") -> Sheet:
        page = replace(self._page, consumer=consumer)
        table = as_grid(page) if self._habits.layout in GRIDS else as_list(page, self._order)
        return page.sheet(name or self._words["sheet"], table)


def _months(consumer: Consumer) -> list[Consumer]:
    months = sorted({date(start.year, start.month, 1) for start in consumer.starts})
    return [consumer.in_month(month) for month in months]
