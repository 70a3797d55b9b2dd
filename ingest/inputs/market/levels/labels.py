"""What the labels of a price-levels file say of the figures under them. They are often misspelt."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal

from ingest.inputs.market.titles import require_no_vat
from parsers.words.contracts import read_contract
from parsers.words.groups import CATEGORY_STEMS, find_power_groups, find_voltages, read_voltage
from parsers.words.numbers import find_unit, read_unit
from parsers.words.text import fold
from schema.codes import Contract, PowerGroup, Rate, Voltage

_CATEGORY = re.compile(
    rf"^(?:[\wх]{{1,3}}\. ?)?(?:({'|'.join(CATEGORY_STEMS)})\w*я ценов"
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
# Price levels tell the contract by what it leaves out, too.
_WITHOUT_TRANSMISSION = re.compile(r"без (?:учета )?(?:стоимости )?услуг\w* по передаче")
_THOUSANDS = re.compile(r"\bтыс\w*\W*руб\w*\W*/")


def category_named(folded: str) -> int | None:
    if not (found := _CATEGORY.search(folded)):
        return None
    return int(found[2]) if found[2] else CATEGORY_STEMS.index(found[1]) + 1


def rate_named(folded: str) -> Rate | None:
    return next((rate for words, rate in _RATES.items() if re.search(words, folded)), None)


def voltage_columns(row: list[str]) -> dict[int, Voltage]:
    named = {i: v for i, cell in enumerate(row) if 0 < len(cell) < 12 and (v := read_voltage(cell))}
    return named if len(named) > 1 else {}


@dataclass(frozen=True)
class LevelHeadings:
    """What the labels read so far say. Each applies until the next label of its kind."""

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

    def after(self, label: str) -> "LevelHeadings":
        folded = " ".join(fold(label).split())
        require_no_vat(label)
        headings, rate = self._with_contract(folded), rate_named(folded)
        if number := category_named(folded):
            headings, rate = replace(headings, category=number, heading=None, voltage=None), None
        groups, voltages = set(find_power_groups(folded)), set(find_voltages(folded))
        voltage = voltages.pop() if len(voltages) == 1 else None
        # Capacity is printed in руб/кВт too, which means a month.
        label = re.sub(r"(?i)(?<=/[мк]вт)(?=\)|,| без|$)", " мес", label)
        if unit := read_unit(find_unit(label) or ""):
            shift = unit.shift + (3 if _THOUSANDS.search(folded) else 0)
            if shift or self.shifts:
                headings = replace(headings, shifts=(*self.shifts, (unit.unit, shift)))
        return replace(
            headings,
            power_group=groups.pop() if len(groups) == 1 else self.power_group,
            heading=rate or (Rate.ENERGY if voltage else headings.heading),
            voltage=voltage or (None if rate else headings.voltage),
        )

    def _with_contract(self, folded: str) -> "LevelHeadings":
        """«2. Ставка за электроэнергию» with no contract of its own has the title's contract."""
        # A sheet's name leaves out the word «договор»: «3 ц.к. энергоснабжение».
        named = read_contract(folded.replace("энергоснабжени", "договор энергоснабжени"))
        named = Contract.PURCHASE if _WITHOUT_TRANSMISSION.search(folded) else named
        opens_section = re.match(r"\d+\. ?ставка за электр", folded)
        if named and not opens_section:
            return replace(self, titled=named, contract=named)
        return replace(self, contract=named or self.titled) if opens_section else self
