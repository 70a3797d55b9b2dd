"""How one load is written. Each trait is drawn apart, but for the pairs that cannot go together."""

from collections.abc import Mapping

from scripts.layouts.dice import Dice
from scripts.loads.words import Wording

GRIDS = ("grid", "turned grid")
WORKBOOKS = ("xlsx", "xls", "ods")
# In kWh, or in kW for power.
UNITS = {"kWh": 1, "MWh": 1000, "thousand kWh": 1000, "Wh": 0.001, "kW": 1, "MW": 1000, "W": 0.001}

_LISTS = {
    "date and hour": 20,
    "day number": 7,
    "timestamp": 12,
    "date and timestamp": 5,
    "start and end": 7,
    "date at a day's first hour": 7,
}
_TABLES = _LISTS | {"grid": 20, "turned grid": 9}
_LAYOUTS = _TABLES | {"80020": 5}
# Each trap, and the layouts that it can be set in.
TRAPS = {
    "reactive only": _LAYOUTS,
    "export only": _LAYOUTS,
    "readings only": _LISTS,
    "flagged hours": _LISTS,
    "a missing hour": _LAYOUTS,
    "a dash for an hour": _TABLES,
    "a total that disagrees": _TABLES,
    "the same meter twice": _TABLES,
    "the other clock stated": _TABLES,
    "another month": _LAYOUTS,
    "status 1": {"80020": 1},
    "21.125 and nothing to settle it": _TABLES,
}
_SPREADS = {
    "one meter": 50,
    "a file for each meter": 6,
    "a file for each meter and month": 3,
    "a sheet for each meter": 3,
    "a sheet for each month": 4,
    "sheets of 30 and 60 minutes": 4,
}
_SPREADS_OF_LISTS = {"a column for each meter": 14, "meters and their sum": 10, "a meter column": 7}
_COUNTED = {"0-23": 12, "1-24": 12, "0.0": 3, "0-1": 10, "mixed": 3}
_RANGES = {
    "00:00-01:00": 12,
    "23:00-00:00": 5,
    "0.00-1.00": 2,
    "00:00-00:59": 1,
    "с 0:00 до 1:00": 1,
}
_MOMENTS = {"starts": 14, "ends to 24:00": 7, "ends to the next day": 9, "ends to 00:00": 2}


class Habits:
    """`habits["layout"]` is the option drawn for a trait."""

    def __init__(self, dice: Dice, is_trap: bool) -> None:
        self.dice = dice
        self.trap = dice.trait("trap", TRAPS.keys()) if is_trap else ""
        self.layout = dice.trait("layout", TRAPS.get(self.trap, _LAYOUTS))
        self.words = Wording(dice)
        if self.layout == "80020":
            self._draw_exchange()
        else:
            self._draw_spread()
            self._draw_times()
            self._draw_quantity()
            self._draw_figures()
            self._draw_surroundings()
        self._draw_clock()

    def __getitem__(self, trait: str) -> str:
        return self.dice.traits.get(trait, "")

    def has(self, trait: str) -> bool:
        return self[trait] == "yes"

    @property
    def is_power(self) -> bool:
        return self["unit"].endswith("W")

    @property
    def is_workbook(self) -> bool:
        return self["file"] in WORKBOOKS

    def _draw(self, trait: str, options: Mapping[str, float], only: str | bool = False) -> str:
        return self.dice.trait(trait, [only] if isinstance(only, str) else options)

    def _draw_exchange(self) -> None:
        self._draw("meters", {"one meter": 1, "several points": 1})
        self._draw("step", {"30": 3, "60": 1})
        self._draw("file", {"folder": 2, "zip": 1})
        self._draw("encoding", {"cp1251": 2, "cp1251, undeclared": 1, "utf-8": 1})
        self._draw("unit", {"kWh": 1})
        self._draw("decimals", {"0": 4, "2": 1})
        self._draw("neighbouring days", {"none": 4, "after": 1})

    def _draw_spread(self) -> None:
        spreads = _SPREADS if self.layout in GRIDS else _SPREADS | _SPREADS_OF_LISTS
        has_gap = self.trap in ("a missing hour", "a dash for an hour", "a total that disagrees")
        if has_gap and self.layout not in GRIDS:
            spreads = {"one meter": 2, "a column for each meter": 1}
        elif self.trap:
            spreads = {"one meter": 1}
        spread = self._draw("meters", spreads)
        if "meter" in spread and spread != "one meter":
            self._draw("meters' names", {"plain": 2, "misleading": 3, "serial numbers": 1})
        files = {"xlsx": 25, "xls": 8, "ods": 3}
        if "sheet" not in spread:
            files |= {"csv ;": 30, "csv ,": 8, "tsv": 14, "html": 10}
        file = self._draw("file", files, self.trap.startswith("21.125") and "csv ;")
        if file == "html":
            self._draw("encoding", {"utf-8": 1, "cp1251": 1})
        elif file not in WORKBOOKS:
            encodings = {"utf-8": 5, "utf-8-sig": 4, "cp1251": 7, "utf-16": 2, "cp866": 1}
            self._draw("encoding", encodings)

    def _draw_times(self) -> None:
        steps = {"60": 65, "30": 30, "15": 0 if self.layout in GRIDS else 6}
        step = self._draw("step", steps, self["meters"].startswith("sheets of 30") and "30")
        labels = _RANGES | _MOMENTS | (_COUNTED if step == "60" else {})
        if self.layout == "start and end":
            labels = {"two times": 1, "two timestamps": 1}
        elif "timestamp" in self.layout:
            labels = _MOMENTS | {"ends to 00:00": 0, "ends to 24:00": 2}
        elif self.layout != "date and hour":
            labels = labels | {"ends to the next day": 0}
        hours = self._draw("hours", labels)
        if hours in _MOMENTS and self.layout not in GRIDS:
            self.dice.has("the heading says start or end", 0.35)
        if hours == "ends to the next day" and self.has("the heading says start or end"):
            self.dice.has("opens with the interval that ends at 00:00", 0.5)
        dates = {"01.03.2025": 12, "01.03.25": 3, "2025-03-01": 4, "1.3.2025": 1, "01/03/2025": 1}
        dates |= {"1 марта 2025": 1, "real dates": 30 * self.is_workbook}
        dates |= {"day numbers": 12 * (self.layout in GRIDS)}
        self._draw("dates", dates, self.layout == "day number" and "day numbers")
        self.dice.has("seconds", 0.2)

    def _draw_quantity(self) -> None:
        units = {"kWh": 50, "MWh": 7, "thousand kWh": 4, "Wh": 3, "kW": 25, "MW": 4, "W": 3}
        if self.trap == "a total that disagrees":
            units = {"kWh": 5, "MWh": 1}
        is_kwh = self.trap in ("reactive only", "readings only") or self.trap.startswith("21.125")
        unit = self._draw("unit", units, is_kwh and "kWh")
        is_usual = unit == "kWh" and self["step"] == "60" and not self.trap
        places = {"heading": 12, "title": 4, "nowhere": 1 * is_usual}
        self._draw("unit's place", places | {"a row": 3 * (self.layout not in GRIDS)})
        self._draw("heading", {"one row": 3, "two rows": 1, "merged": 2})
        if unit in ("kWh", "kW") and not self.trap:
            self._draw("ratio", {"1": 16, "40": 2, "120": 1})

    def _draw_figures(self) -> None:
        decimals = {"0": 3, "1": 1, "2": 3, "3": 4, "4": 2}
        if UNITS[self["unit"]] > 1 or self["ratio"] not in ("", "1"):
            decimals = {"3": 3, "4": 2, "6": 1}
        is_unsettled = self.trap.startswith("21.125")
        self._draw("decimals", decimals, is_unsettled and "3")
        if self.is_workbook and not self.dice.has("figures as text", 0.12):
            return
        marks = {"comma": 1 if self["file"] == "csv ," else 14, "point": 6}
        is_english = self.words.is_english
        mark = self._draw("decimal mark", marks, (is_unsettled or is_english) and "point")
        has_point = mark == "point" and self["decimals"] != "0"
        groups = {"none": 14, "space": 2, "no-break space": 2, "comma": 6 * has_point * is_english}
        self._draw("thousands", groups)
        zeros = {"kept": 6, "trimmed": 3, "also in front": 1 * (self["thousands"] == "none")}
        self._draw("zeros", zeros, is_unsettled and "kept")

    def _draw_surroundings(self) -> None:
        is_one_month = self["dates"] == "day numbers" or "month" in self["meters"]
        sides = {"none": 15, "before": 1, "after": 2, "both": 2}
        self._draw("neighbouring days", sides, is_one_month and "none")
        totals = {"none": 8, "whole": 4, "daily": 1, "daily and whole": 3}
        if self.trap == "a total that disagrees":
            totals["none"] = 0
        cannot_add = (self.is_power and self["step"] != "60") or self.trap == "readings only"
        cannot_add |= self.trap.startswith("21.125")
        if self._draw("totals", totals, cannot_add and "none") != "none":
            self.dice.has("totals rounded", 0.15 * (self["unit"] == "kWh" and not self.trap))
        for trait, chance in (("title", 0.6), ("signature", 0.3), ("maximum", 0.12)):
            self.dice.has(trait, chance)
        self.dice.has("blank rows", 0.3)
        self.dice.has("a margin", 0.15 * self.is_workbook)
        is_dated = self.layout in ("date and hour", "timestamp", "start and end")
        may_turn = is_dated and self["hours"] != "ends to 00:00" and "daily" not in self["totals"]
        self.dice.has("newest first", 0.06 * (may_turn and self.trap != "readings only"))

    def _draw_clock(self) -> None:
        clocks = {"Moscow's region": 5, "Moscow time elsewhere": 2, "local time": 3}
        if self.layout == "80020":
            clocks["local time"] = 0
        if self.trap == "the other clock stated":
            clocks["Moscow's region"] = 0
        clock = self._draw("clock", clocks)
        places = {"nowhere": 6 * (self.trap != "the other clock stated"), "title": 3}
        places["heading"] = 1 * (self.layout in _LISTS)
        stated = self._draw("clock stated", places, self.layout == "80020" and "nowhere")
        is_needed = clock != "Moscow's region" and (stated == "nowhere" or bool(self.trap))
        # Form 80020 keeps Moscow time by its own rules.
        self.dice.has("--load-time", 1 if is_needed and self.layout != "80020" else 0.5)
