"""A list's columns of figures: the load's own, and the foreign ones that stand among them."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from itertools import accumulate

from scripts.loads.consumer import Point
from scripts.loads.page import Page

# A meter has these of its own; the rest stand once in a table.
_CHANNELS = {
    "reactive": 6,
    "export": 5,
    "voltage": 1,
    "current": 1,
    "power factor": 1,
    "readings": 2,
}
_SHARED = {"temperature": 1, "row number": 3, "status": 3, "cost": 1, "price": 1, "plan": 2}
_SHARED |= {"zone": 1, "weekday": 1, "minutes": 1}
# A reader may use these to check the load, and so need not name them as left out.
_CHECKS = ("status", "minutes")
_FIRST_READING, _PRICE = 15320, Decimal("6.42")


@dataclass
class Column:
    name: str
    cells: list
    unit: str = ""
    # The heading over this column and its like: a meter's name.
    over: str = ""
    # The figures that its totals add up, if it has any.
    totalled: list = field(default_factory=list)
    is_load: bool = False


def draw_foreign(page: Page) -> list[str]:
    """The kinds of foreign column. They are drawn once, so that a writer's tables are alike."""
    habits, kinds = page.habits, _CHANNELS | _SHARED
    if not habits["foreign columns"]:
        count = int(habits.dice.trait("foreign columns", {"0": 5, "1": 5, "2": 4, "3": 3, "5": 2}))
        drawn = set(habits.dice.choices(list(kinds), list(kinds.values()), k=count))
        drawn |= {"status"} if habits.trap == "flagged hours" else set()
        drawn -= {habits.trap.removesuffix(" only")}
        drawn -= {"zone"} if "price" in drawn else set()
        habits.dice.traits |= {f"a column of {kind}": "yes" for kind in sorted(drawn)}
    return [kind for kind in kinds if habits.has(f"a column of {kind}")]


def figure_columns(page: Page, order: int) -> list[Column]:
    """`order` seeds their order, which is the same for every meter."""
    habits, points, kinds = page.habits, page.consumer.points, draw_foreign(page)
    channels = [kind for kind in kinds if kind in _CHANNELS]
    blocks = [_meter_columns(page, point, channels, order) for point in points]
    if habits["meters"] == "meters and their sum":
        loads = [column for block in blocks for column in block if column.is_load]
        sums = [sum(figures) for figures in zip(*(each.cells for each in loads), strict=True)]
        whole = Column(habits.words["all meters"], sums, page.unit, totalled=sums, is_load=True)
        blocks.insert(0 if order % 5 == 0 else len(blocks), [whole])
    for n, kind in enumerate(kind for kind in kinds if kind in _SHARED):
        place = (order >> 3 * n) % (len(blocks) + 1)
        blocks.insert(place, [_foreign(page, kind, points[0])])
    return [column for block in blocks for column in block]


def _meter_columns(page: Page, point: Point, channels: list[str], order: int) -> list[Column]:
    written, totalled = list(page.written(point).values()), list(page.totalled(point).values())
    load = Column(page.quantity, written, page.unit, totalled=totalled, is_load=True)
    columns = [_foreign(page, kind, point) for kind in channels]
    columns.insert(order % (len(columns) + 1), load)
    if len(page.consumer.points) == 1:
        return columns
    if not channels and page.habits["heading"] == "one row":
        load.name = point.name
    else:
        for column in columns:
            column.over = point.name
    return columns


def _foreign(page: Page, kind: str, point: Point) -> Column:
    habits, words = page.habits, page.habits.words
    own_unit = words[habits["unit"]]
    units = {"reactive": words["kvar" if habits.is_power else "kvarh"], "readings": words["kWh"]}
    units |= {"export": own_unit, "plan": own_unit, "price": words["roubles a kWh"]}
    units |= {"voltage": words["volts"], "current": words["amperes"]}
    units |= {"temperature": words["degrees"], "cost": words["roubles"]}
    if kind not in _CHECKS:
        page.foreign.append(words[kind])
    cells = _figures(page, kind, list(point.figures.values())) or _labels(page, kind)
    return Column(words[kind], cells, units.get(kind, ""))


def _figures(page: Page, kind: str, loads: list[Decimal]) -> list[Decimal] | None:
    dice = page.habits.dice
    shares = {"reactive": (20, 60), "export": dice.choice(((0, 1), (0, 9))), "plan": (85, 115)}
    # The least, the most, and the decimals.
    ranges = {"voltage": (2180, 2390, 1), "current": (500, 9000, 2), "power factor": (80, 99, 2)}
    ranges |= {"temperature": (-50, 250, 1), "price": (410, 790, 2)}
    if kind in shares:
        percents = dice.choices(range(*shares[kind]), k=len(loads))
        return [(x * part / 100).quantize(x) for x, part in zip(loads, percents, strict=True)]
    if kind in ranges:
        least, most, decimals = ranges[kind]
        counts = dice.choices(range(least, most), k=len(loads))
        return [Decimal(count).scaleb(-decimals) for count in counts]
    if kind == "readings":
        return [_FIRST_READING + used for used in accumulate(loads)]
    return [round(x * _PRICE, 2) for x in loads] if kind == "cost" else None


def _labels(page: Page, kind: str) -> list[int | str]:
    words, is_flagged = page.habits.words, page.habits.trap == "flagged hours"

    def label(number: int, start: datetime) -> int | str:
        match kind:
            case "status":
                return words["flag" if is_flagged and start in page.spoiled else "fine"]
            case "zone":
                return words.nth("zones", 7 <= start.hour < 23)
            case "weekday":
                return words.nth("weekdays", start.weekday())
            case "minutes":
                return page.consumer.step.seconds // 60
        return number

    return [label(number, start) for number, start in enumerate(page.consumer.starts, 1)]
