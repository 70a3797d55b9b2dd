"""One sheet of a supplier's price levels, whose figures are found by their labels."""

import logging
import re
from calendar import monthrange
from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from typing import NamedTuple

from ingest.inputs.files import faults_at, located
from ingest.inputs.market.levels.labels import (
    LevelHeadings,
    category_named,
    rate_named,
    voltage_columns,
)
from ingest.inputs.market.levels.month import SheetMonth
from ingest.inputs.market.levels.rates import PART, RateFigure, the_rate
from ingest.inputs.market.names import UNIT_AT_END, zone_named
from ingest.inputs.market.ranges import usual_range
from ingest.inputs.market.reading import in_sheet, rows_named
from ingest.inputs.market.regions import RegionsSaid
from ingest.inputs.market.terms import Slot
from ingest.inputs.market.titles import month_titled
from ingest.inputs.rows import InputTable
from ingest.inputs.times import day_in, hour_columns
from parsers.words.numbers import read_figure
from parsers.words.text import excerpt, fold
from schema.codes import Contract, PowerGroup, Rate, Voltage
from schema.components import Component
from schema.errors import TarifnikError, UsageError
from schema.messages import Message, Named

_log = logging.getLogger(f"tarifnik.{__name__}")
# What category 1 is worked out from. It is printed beside the rates, and is none of them.
AVERAGE = "wholesale_average"
_NUMBER = re.compile(r"[-−]? ?(?:\d{1,15}|\d{1,3}(?: \d{3})+)(?:[.,]\d+)?")
_KOPECK = Decimal("0.01")
# In roubles per MWh or MW. A rate whose figures are all below this is per kWh or kW.
_LEAST = {Rate.ENERGY: 50, Rate.MAINTENANCE: 5_000}
_NO_RATE = Message("the figures there are not labelled as a rate")


class Key(NamedTuple):
    """None: the file does not tell it apart."""

    month: date
    contract: Contract
    power_group: PowerGroup | None
    category: int
    rate: str
    voltage: Voltage | None


@dataclass
class Levels:
    title: str = ""
    rates: dict[Key, dict[Slot, Decimal]] = field(default_factory=dict)
    # Where each begins.
    places: dict[Key, Message] = field(default_factory=dict)
    regions: list[RegionsSaid] = field(default_factory=list)
    # The labels above hourly prices, which may name their clock.
    of_hours: set[str] = field(default_factory=set)
    # Each with its reason, and the month that it stands in.
    left_out: list[tuple[date | None, Message]] = field(default_factory=list)


def _number(cell: str) -> Decimal | None:
    if _NUMBER.fullmatch(cell):
        return Decimal(cell.replace(" ", "").replace(",", ".").replace("−", "-"))
    # With a footnote's mark or its unit: «900000,00*», «900 000,00 руб./МВт».
    figure = read_figure(UNIT_AT_END.sub("", cell)) if cell[:1].isdigit() else None
    return figure if isinstance(figure, Decimal) else None


class LevelSheet:
    def __init__(self, levels: Levels, table: InputTable, month: date | None) -> None:
        self.levels, self.table = levels, table
        self.headings, self.month = LevelHeadings().after(table.name), SheetMonth(month)
        self.month.after_name(table.name)
        # The header in force: of hours, or of voltages. And the last row of words in columns.
        self.hours: dict[int, tuple[int, int]] = {}
        self.voltages: dict[int, Voltage] = {}
        self.columns: list[str] = []
        self.day = 0
        # The figures under a heading of the capacity rate that has none in its own row.
        self.below_capacity: list[RateFigure] | None = None
        self.keys: set[Key] = set()
        # The rows that are left out, by their month and the reason.
        self.unused: dict[tuple[date | None, Message], list[int]] = defaultdict(list)

    def read(self) -> None:
        for index, row in enumerate(self.table.rows):
            if any(row):
                self._read_row(index, row)
        self._end_capacity()
        for key in self.keys:
            self._require_unit(key)
        if not self.keys and any(map(any, self.table.rows)):
            reason = Message("no price levels were found in it")
            self.levels.left_out.append((None, in_sheet(self.table, reason)))
            return
        if self.month.by_name and self.month.by_name not in {key.month for key in self.keys}:
            reason = Message("the month in its name, since its title has another")
            self.levels.left_out.append((None, in_sheet(self.table, reason)))
        for (month, reason), rows in self.unused.items():
            what = in_sheet(self.table, located(rows_named(rows), reason))
            self.levels.left_out.append((month, what))

    def _read_row(self, index: int, row: list[str]) -> None:
        folded = " ".join(fold(" ".join(row)).split()) if self.below_capacity is not None else ""
        if category_named(folded) or rate_named(folded) not in (None, Rate.CAPACITY):
            self._end_capacity()
        with faults_at(self.table.place(index)):
            prices = {i: n for i in self.hours if row[i:] and (n := _number(row[i])) is not None}
            is_header = not any(n % 1 for n in prices.values()) and hour_columns(row)
            if 2 * len(prices) > len(self.hours) and not is_header:
                self._read_day(index, row, prices)
            elif hours := hour_columns(row):
                self.hours, self.voltages, self.columns, self.day = hours, {}, [], 0
                if any(row[max(hours) + 1 :]):
                    self._leave_out(index, Message("the columns after its hours are no prices"))
            elif voltages := voltage_columns(row):
                self.hours, self.voltages, self.columns = {}, voltages, row
            else:
                self._read_labelled(index, row)

    def _read_day(self, index: int, row: list[str], prices: dict[int, Decimal]) -> None:
        month = self._month
        label = next(filter(None, row[: min(self.hours)]), "")
        numbered = re.fullmatch(r"(\d{1,3})(?:[.,]0*)?", label)
        dated = None if numbered else day_in(label)
        if dated and dated.replace(day=1) != month:
            raise UsageError(Message("{day} is not in {month:%Y-%m}", day=dated, month=month))
        if label and not (dated or numbered):
            self._leave_out(index, Message("«{label}» is no day", label=excerpt(label, 40)))
            return
        # A day's label may be lost, and the rows are in order.
        self.day = dated.day if dated else int(numbered[1]) if numbered else self.day + 1
        if not 0 < self.day <= monthrange(month.year, month.month)[1]:
            if any(prices.values()):  # Shorter months keep the form's 31 rows.
                self._leave_out(index, Message("the month has no such day"))
            return
        if any(row[column] for column in self.hours.keys() - prices.keys() if row[column:]):
            self._leave_out(index, Message("a cell there is no number"))
        day = month.replace(day=self.day)
        amounts = {Slot(None, self.hours[column][0] // 60, day): n for column, n in prices.items()}
        if len(amounts) < len(prices):
            raise UsageError(Message("it has several prices for one hour"))
        self._add(index, self._key(self.headings.hourly_rate, self.headings.voltage), amounts)

    def _read_labelled(self, index: int, row: list[str]) -> None:
        figures = {i: n for i, cell in enumerate(row) if (n := _number(cell)) is not None}
        if not self.headings.category:  # «03.2025» is a month there.
            figures = {i: n for i, n in figures.items() if not month_titled(row[i])}
        words = {i: cell for i, cell in enumerate(row) if cell and i not in figures}
        label = " ".join(words.values())
        if len(figures) < 2 and not self.keys and self._read_date(index, row):
            return
        if not self.headings.category:
            self.levels.title += f" {label}"
        if self.day and not label.isdecimal():
            self.hours = {} if label else self.hours
        if not figures:
            self.month.after_label(label)
            if self.headings.category not in (1, 2) and "зон" not in label:
                self.levels.of_hours.add(label)
        units = (UNIT_AT_END.search(row[column]) for column in figures)
        self.headings = self.headings.after(" ".join([label, *(u[1] for u in units if u)]))
        if len(figures.keys() & self.voltages.keys()) > 1 and self._read_by_voltage(
            index, label, figures
        ):
            return
        if not figures and (max(words) > 0 or category_named(fold(label))):
            self.columns = row if max(words) > 0 else []
        own = [
            RateFigure(amount, "".join(self.columns[column : column + 1]), index)
            for column, amount in figures.items()
        ]
        inline = re.search(r"[-–:] *(-?\d[\d ]*[.,]\d+) *(?:руб.*)?$", label)
        if inline and (amount := _number(inline[1])) is not None:
            own.append(RateFigure(amount, "", index))
        self._read_monthly(index, label, own)

    def _read_date(self, index: int, row: list[str]) -> bool:
        dates = {cell: day for cell in row if (day := day_in(cell))}
        label = " ".join(cell for cell in row if cell and cell not in dates)
        if not dates or rate_named(fold(label)):
            return False
        self.headings = self.headings.after(label)
        day = min(dates.values())
        if not self.month.after_date(day, label):
            self._leave_out(index, Message("{day} is not taken for the month", day=day))
        return True

    def _read_by_voltage(self, index: int, label: str, figures: dict[int, Decimal]) -> bool:
        zone = zone_named(label) if self.headings.category == 2 else None
        rate = rate_named(fold(label)) or self.headings.heading
        if self.headings.category in (1, 2):
            rate = Rate.ENERGY
        elif rate is not Rate.MAINTENANCE:
            return False
        for column in figures.keys() & self.voltages.keys():
            self._add(index, self._key(rate, self.voltages[column]), {Slot(zone): figures[column]})
        if figures.keys() - self.voltages.keys():
            self._leave_out(index, Message("a figure there stands under no voltage"))
        return True

    def _read_monthly(self, index: int, label: str, figures: list[RateFigure]) -> None:
        folded = fold(label)
        is_average = re.match(r"[\d. ]*средневзвешенн.*энергию \(мощность\)", folded)
        rate = AVERAGE if is_average and self.headings.category == 1 else rate_named(folded)
        # Below its own average, a month may work out that of a past one again.
        if rate == AVERAGE and any(key.rate == AVERAGE for key in self._keys_of_month):
            rate = None
        is_monthly = rate not in (None, Rate.ENERGY, Rate.OVER, Rate.UNDER)
        if rate is Rate.CAPACITY and all(each.is_mark for each in figures):
            self._end_capacity()
            self.below_capacity = []
            if figures:
                self._leave_out(index, _NO_RATE)
        elif self.below_capacity is not None:
            alone = label and len(figures) == 1
            self.below_capacity += [figures[0]._replace(label=label)] if alone else figures
        elif figures and rate and is_monthly and not PART.match(label):
            self._add_monthly(rate, figures)
        elif figures:
            self._leave_out(index, _NO_RATE)

    def _end_capacity(self) -> None:
        figures, self.below_capacity = self.below_capacity or [], None
        if not any(each.may_be_capacity for each in figures):
            for each in figures:
                self._leave_out(each.row, _NO_RATE)
        else:
            with faults_at(self.table.place(figures[0].row)):
                self._add_monthly(Rate.CAPACITY, figures)

    def _add_monthly(self, rate: str, figures: list[RateFigure]) -> None:
        chosen = the_rate(rate, figures)
        least, most = usual_range(Component.WHOLESALE_CAPACITY)
        if rate is Rate.CAPACITY and not least <= self.headings.stored(chosen.amount, rate) <= most:
            reason = Message(
                "{figure} is outside {least}..{most} roubles per MW, so it is no capacity rate",
                figure=chosen,
                least=least,
                most=most,
            )
            self._leave_out(chosen.row, reason)
            return
        self._add(chosen.row, self._key(rate, None), {Slot(): chosen.amount})
        for other in (each for each in figures if each.amount != chosen.amount):
            reason = Message("{other}, since the rate is {figure}", other=other, figure=chosen)
            self._leave_out(other.row, reason)

    def _leave_out(self, index: int, reason: Message) -> None:
        self.unused[self.month.first, reason].append(index)

    def _require_unit(self, key: Key) -> None:
        highest = max(self.levels.rates[key].values())
        if key.rate in _LEAST and 0 < highest < _LEAST[Rate(key.rate)]:
            cause = Message(
                "the {rate} rate is at most {highest}, too little for roubles per MWh or MW;"
                " name its unit above it",
                rate=Named(key.rate),
                highest=highest,
            )
            raise TarifnikError(located(self.levels.places[key], cause))

    @property
    def _keys_of_month(self) -> list[Key]:
        own = (self.month.first, self.headings.contract, self.headings.power_group)
        return [key for key in self.keys if (key.month, key.contract, key.power_group) == own]

    @property
    def _month(self) -> date:
        if not self.month.first:
            raise UsageError(Message("no month is named above these prices"))
        return self.month.first

    def _key(self, rate: str, voltage: Voltage | None) -> Key:
        headings = self.headings
        if not headings.category:
            raise UsageError(Message("no price category is named above these prices"))
        varies = rate in (Rate.ENERGY, Rate.MAINTENANCE)
        by_voltage = voltage if varies else None
        return Key(
            self._month,
            headings.contract,
            headings.power_group,
            headings.category,
            rate,
            by_voltage,
        )

    def _add(self, index: int, key: Key, amounts: dict[Slot, Decimal]) -> None:
        """To the kopeck, as it is printed: a cell may keep a formula's further digits."""
        if key not in self.levels.rates:
            self.levels.rates[key], self.levels.places[key] = {}, self.table.place(index)
            _log.debug("%s begins %s", self.levels.places[key], key)
        self.keys.add(key)
        self.month.has_rates = True
        known, factor = self.levels.rates[key], self.headings.stored(Decimal(1), key.rate)
        for slot, printed in amounts.items():
            amount = (printed * factor).quantize(_KOPECK, ROUND_HALF_UP)
            if known.setdefault(slot, amount) != amount:
                raise UsageError(
                    Message(
                        "it gives the {rate} rate of category {category} again, and no label"
                        " tells it from that in {place}",
                        rate=Named(key.rate),
                        category=key.category,
                        place=self.levels.places[key],
                    )
                )
