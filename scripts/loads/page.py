"""A table with what stands around it, and what a trap does to its figures."""

from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal

from harness.months import HOUR
from harness.sheets import Sheet
from scripts.loads.consumer import DAY, Consumer, Point
from scripts.loads.habits import Habits

# What stands in the place of our quantity, for the traps that have none of it.
_OTHER_QUANTITIES = {
    "reactive only": "reactive",
    "export only": "export",
    "readings only": "readings",
}


@dataclass
class Page:
    """One table in the making."""

    habits: Habits
    consumer: Consumer
    # The intervals that a trap spoils, in the first meter.
    spoiled: frozenset[datetime] = frozenset()
    # The headings of the columns that are no load, which the reader must say that it left out.
    foreign: list[str] = field(default_factory=list)
    # A foreign sheet's quantity.
    other_quantity: str = ""

    @property
    def quantity(self) -> str:
        other = self.other_quantity or _OTHER_QUANTITIES.get(self.habits.trap)
        return self.habits.words[other or ("power" if self.habits.is_power else "energy")]

    @property
    def unit(self) -> str:
        words = self.habits.words
        if self.quantity == words["reactive"]:
            return words["kvar" if self.habits.is_power else "kvarh"]
        return words[self.habits["unit"]]

    @property
    def clock_mark(self) -> str:
        return self._about_clock("{} mark")

    def written(self, point: Point) -> dict[datetime, Decimal | str | None]:
        """A meter's figures as the file has them."""
        trap, figures = self.habits.trap, dict(point.figures)
        if trap == "readings only":
            reading = Decimal(48213)
            return {start: (reading := reading + used) for start, used in figures.items()}
        for start in self.spoiled if point is self.consumer.points[0] else ():
            spoils = {"a total that disagrees": figures[start] * 10, "a missing hour": None}
            spoils["a dash for an hour"] = "-"
            figures[start] = spoils.get(trap, figures[start] * 0)
        return figures

    def totalled(self, point: Point) -> dict[datetime, Decimal | str | None]:
        """The figures that the file's totals were made of."""
        is_stale = self.habits.trap == "a total that disagrees"
        return dict(point.figures) if is_stale else self.written(point)

    def total(self, figures) -> Decimal:
        total = sum((x for x in figures if isinstance(x, Decimal)), Decimal(0))
        return round(total, 0) if self.habits.has("totals rounded") else total

    def sheet(self, name: str, table: list[list]) -> Sheet:
        habits = self.habits
        gap = [[]] * habits.has("blank rows")
        above = [[line] for line in self._titles()]
        below = [[habits.words["signature"]]] * habits.has("signature")
        rows = [*above, *gap * bool(above), *table, *gap, *below]
        return Sheet(name, [[None, *row] for row in rows] if habits.has("a margin") else rows)

    def _titles(self) -> list[str]:
        habits, words, points = self.habits, self.habits.words, self.consumer.points
        is_full, is_twice = habits.has("title"), habits.trap == "the same meter twice"
        lines = [words["title"], words["aside"]] if is_full else []
        if len(points) == 1 and (is_full or is_twice or habits["meters' names"]):
            lines.append(words["meter line"].format(name=points[0].name, serial=points[0].serial))
        if is_full or habits["dates"] == "day numbers":
            lines.append(self._period())
        if habits["unit's place"] == "title":
            lines.append(words["unit line"].format(quantity=self.quantity, unit=self.unit))
        if is_full and habits["ratio"] not in ("", "1"):
            lines.append(words["ratio line"].format(habits["ratio"]))
        if habits["clock stated"] == "title":
            lines.append(self._about_clock("{}"))
        if is_twice or (is_full and habits.dice.random() < 0.4):
            saved = self.consumer.starts[-1] + DAY + habits.dice.randrange(10**4) * HOUR / 60
            lines.append(words["saved"].format(saved))
        return lines

    def _period(self) -> str:
        words, starts = self.habits.words, self.consumer.starts
        # The first interval may be the one that ends as the period begins.
        first, last = starts[1], starts[-1]
        line = words["month line" if first.month == last.month else "period line"]
        return line.format(first=first, last=last, month=words.nth("months", first.month - 1))

    def _about_clock(self, part: str) -> str:
        ahead = self.consumer.ahead
        said = self.habits.words[part.format("local" if ahead else "moscow")]
        return said.format(ahead=ahead, utc=ahead + 3)
