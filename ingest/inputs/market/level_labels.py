"""What the labels of a price-levels file say of the figures under them. They are often misspelt."""

import re
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal

from ingest.inputs.times import month_named
from parsers.words.groups import VOLTAGES, find_power_groups, read_voltage
from parsers.words.numbers import find_unit, read_unit
from parsers.words.text import fold
from schema.codes import Contract, PowerGroup, Rate, Voltage
from schema.errors import UsageError
from schema.messages import Message

_ORDINALS = ("перв", "втор", "трет", "четв", "пят", "шест")
_CATEGORY = re.compile(
    rf"^(?:[\wх]{{1,3}}\. ?)?(?:({'|'.join(_ORDINALS)})\w*я ценов"
    r"|([1-6])(?:-?а?я)? ?(?:ц\.? ?к|ценов))"
)
# The first that fits a folded label names its rate.
_RATES = {
    r"абсолютн": Rate.IMBALANCE,
    r"суммы план": Rate.IMBALANCE_PLANNED,
    r"превышени\w+ +факт": Rate.OVER,
    r"превышени\w+ +план": Rate.UNDER,
    r"за +содержание": Rate.MAINTENANCE,
    r"ставк\w* +(?:за|на) +мощност": Rate.CAPACITY,
    r"за +электр\w+ +энерг|почасов\w+ +объем|уровне напряж": Rate.ENERGY,
}
_CONTRACTS = {
    r"купл\w+[- ]+продаж|без (?:учета )?(?:стоимости )?услуг\w* по передаче": Contract.PURCHASE,
    r"енэс|единой национальной": Contract.SUPPLY_FEDERAL_GRID,
    r"энергоснабжени": Contract.SUPPLY,
}
_VOLTAGE = re.compile("|".join(rf"(?<!\w)({pattern})" for pattern in VOLTAGES.values()))


def rate_named(folded: str) -> Rate | None:
    return next((rate for words, rate in _RATES.items() if re.search(words, folded)), None)


def voltage_columns(row: list[str]) -> dict[int, Voltage]:
    named = {i: v for i, cell in enumerate(row) if 0 < len(cell) < 12 and (v := read_voltage(cell))}
    return named if len(named) > 1 else {}


@dataclass(frozen=True)
class LevelHeadings:
    """What the labels read so far say. Each applies until the next label of its kind."""

    month: date | None = None
    category: int | None = None
    # The contract that the sheet's name or title gives, and that of the section in hand.
    titled: Contract = Contract.SUPPLY
    contract: Contract = Contract.SUPPLY
    power_group: PowerGroup | None = None
    heading: Rate | None = None
    voltage: Voltage | None = None
    # Powers of ten from the printed unit to the stored one, by that stored unit.
    shifts: tuple[tuple[str, int], ...] = ()

    @property
    def hourly_rate(self) -> Rate:
        return self.heading if self.heading in (Rate.OVER, Rate.UNDER) else Rate.ENERGY

    def stored(self, amount: Decimal, rate: str) -> Decimal:
        unit = "RUB/MW/month" if rate in (Rate.CAPACITY, Rate.MAINTENANCE) else "RUB/MWh"
        return amount.scaleb(dict(self.shifts).get(unit, 0)) if self.shifts else amount

    def after(self, label: str, *, has_figure: bool = False) -> "LevelHeadings":
        folded = " ".join(fold(label).split())
        if re.search(r"\bс(?: учетом)? ндс", folded):
            raise UsageError(Message("these prices include VAT"))
        headings, rate = self._with_contract(folded), rate_named(folded)
        if found := _CATEGORY.search(folded):
            number = int(found[2]) if found[2] else _ORDINALS.index(found[1]) + 1
            headings, rate = replace(headings, category=number, heading=None, voltage=None), None
        groups = set(find_power_groups(folded))
        voltages = {m.lastindex for m in _VOLTAGE.finditer(folded)}
        voltage = list(VOLTAGES)[(voltages.pop() or 1) - 1] if len(voltages) == 1 else None
        if (unit := read_unit(find_unit(label) or "")) and (unit.shift or self.shifts):
            headings = replace(headings, shifts=(*self.shifts, (unit.unit, unit.shift)))
        return replace(
            headings,
            month=(not has_figure and month_named(label)) or self.month,
            power_group=groups.pop() if len(groups) == 1 else self.power_group,
            heading=rate or (Rate.ENERGY if voltage else headings.heading),
            voltage=voltage or (None if rate else headings.voltage),
        )

    def _with_contract(self, folded: str) -> "LevelHeadings":
        """«2. Ставка за электроэнергию» with no contract of its own has the title's contract."""
        named = next((c for words, c in _CONTRACTS.items() if re.search(words, folded)), None)
        opens_section = re.match(r"\d+\. ?ставка за электр", folded)
        if named and not opens_section:
            return replace(self, titled=named, contract=named)
        return replace(self, contract=named or self.titled) if opens_section else self
