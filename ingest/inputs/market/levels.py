"""A supplier's price levels (предельные уровни нерегулируемых цен), found by their labels."""

import logging
import re
from dataclasses import dataclass, field, replace
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from pathlib import Path
from typing import NamedTuple

from ingest.inputs.files import faults_at
from ingest.inputs.market.level_labels import LevelHeadings, rate_named, voltage_columns
from ingest.inputs.market.names import zone_named
from ingest.inputs.market.terms import Slot
from ingest.inputs.rows import InputTable, read_tables
from ingest.inputs.times import day_in, days_of, hour_columns
from parsers.words.text import fold
from schema.codes import Contract, PowerGroup, Rate, Voltage
from schema.errors import TarifnikError, UsageError
from schema.messages import Message, Named

_log = logging.getLogger(f"tarifnik.{__name__}")
# What category 1 is worked out from. It is printed beside the rates, and is none of them.
AVERAGE = "wholesale_average"
_NUMBER = re.compile(r"[-−]? ?\d[\d ]{0,14}(?:[.,]\d+)?")
_KOPECK = Decimal("0.01")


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


def read_levels(path: Path) -> Levels:
    tables = read_tables(path)
    with faults_at(path):
        levels = levels_in(tables)
        if not levels.rates:
            raise TarifnikError(Message("no price levels were found in it"))
    return levels


def levels_in(tables: list[InputTable]) -> Levels:
    levels, month = Levels(), None
    for table in tables:
        sheet = _Sheet(levels, table, LevelHeadings(month=month).after(table.name))
        for index, row in enumerate(table.rows):
            with faults_at(table.place(index)):
                sheet.read(index, row)
        month = sheet.headings.month
    return levels


def _number(cell: str) -> Decimal | None:
    if not _NUMBER.fullmatch(cell):
        return None
    return Decimal(cell.replace(" ", "").replace(",", ".").replace("−", "-"))


@dataclass
class _Sheet:
    levels: Levels
    table: InputTable
    headings: LevelHeadings
    # The header in force: of hours, or of voltages.
    hours: dict[int, tuple[int, int]] = field(default_factory=dict)
    voltages: dict[int, Voltage] = field(default_factory=dict)
    day: int = 0

    def read(self, index: int, row: list[str]) -> None:
        if not any(row):
            return
        prices = {i: n for i in self.hours if row[i:] and (n := _number(row[i])) is not None}
        is_header = not any(n % 1 for n in prices.values()) and hour_columns(row)
        if 2 * len(prices) > len(self.hours) and not is_header:
            self._read_day(index, row, prices)
        elif hours := hour_columns(row):
            self.hours, self.voltages, self.day = hours, {}, 0
        elif voltages := voltage_columns(row):
            self.hours, self.voltages = {}, voltages
        else:
            self._read_labelled(index, row)

    def _read_day(self, index: int, row: list[str], prices: dict[int, Decimal]) -> None:
        days = days_of(self._month)
        label = next(filter(None, row[: min(self.hours)]), "")
        dated = day_in(label)
        if dated and dated not in days:
            raise UsageError(Message("{day} is not in {month:%Y-%m}", day=dated, month=self._month))
        if label and not (dated or label.isdecimal()):
            return
        # A day's label may be lost, and the rows are in order.
        self.day = dated.day if dated else int(label[:3]) if label else self.day + 1
        if not 0 < self.day <= len(days):
            return  # Shorter months keep the form's 31 rows.
        key = self._key(self.headings.hourly_rate, self.headings.voltage)
        for column, amount in prices.items():
            self._add(
                index, key, Slot(None, self.hours[column][0] // 60, days[self.day - 1]), amount
            )

    def _read_labelled(self, index: int, row: list[str]) -> None:
        figures = {i: n for i, cell in enumerate(row) if (n := _number(cell)) is not None}
        label = " ".join(cell for i, cell in enumerate(row) if cell and i not in figures)
        if (
            len(figures) < 2
            and not self.headings.category
            and (day := next(filter(None, map(day_in, row)), None))
        ):
            self.headings = replace(self.headings, month=day.replace(day=1))
            return
        if not self.headings.category:
            self.levels.title += f" {label}"
        if self.voltages and len(figures.keys() & self.voltages.keys()) > 1:
            self._read_by_voltage(index, label, figures)
            return
        if self.day and not label.isdecimal():
            self.hours = {} if label else self.hours
        self.headings = self.headings.after(label, has_figure=bool(figures))
        inline = re.search(r"[-–:] *(-?\d[\d ]*[.,]\d+) *(?:руб.*)?$", label)
        amount = figures[max(figures)] if figures else inline and _number(inline[1])
        folded = fold(label)
        is_average = re.match(r"[\d. ]*средневзвешенн.*энергию \(мощность\)", folded)
        rate = AVERAGE if is_average and self.headings.category == 1 else rate_named(folded)
        if (
            rate
            and isinstance(amount, Decimal)
            and rate not in (Rate.ENERGY, Rate.OVER, Rate.UNDER)
        ):
            self._add(index, self._key(rate, None), Slot(), amount)

    def _read_by_voltage(self, index: int, label: str, figures: dict[int, Decimal]) -> None:
        self.headings = self.headings.after(label, has_figure=True)
        zone = zone_named(label) if self.headings.category == 2 else None
        rate = rate_named(fold(label)) or self.headings.heading
        if self.headings.category in (1, 2):
            rate = Rate.ENERGY
        elif rate is not Rate.MAINTENANCE:
            return
        for column in figures.keys() & self.voltages.keys():
            self._add(index, self._key(rate, self.voltages[column]), Slot(zone), figures[column])

    @property
    def _month(self) -> date:
        if not self.headings.month:
            raise UsageError(Message("no month is named above these prices"))
        return self.headings.month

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

    def _add(self, index: int, key: Key, slot: Slot, amount: Decimal) -> None:
        """To the kopeck, as it is printed: a cell may keep a formula's further digits."""
        amount = self.headings.stored(amount, key.rate).quantize(_KOPECK, ROUND_HALF_UP)
        if key not in self.levels.rates:
            self.levels.rates[key], self.levels.places[key] = {}, self.table.place(index)
            _log.debug("%s begins %s", self.levels.places[key], key)
        if self.levels.rates[key].setdefault(slot, amount) != amount:
            raise UsageError(
                Message(
                    "it gives the {rate} rate of category {category} again, and no label"
                    " tells it from that in {place}",
                    rate=Named(key.rate),
                    category=key.category,
                    place=self.levels.places[key],
                )
            )
