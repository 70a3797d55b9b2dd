"""Amounts of a believable size, and the ways of printing them and their units."""

from dataclasses import dataclass
from decimal import Decimal

from scripts.layouts.dice import Dice
from scripts.layouts.table import Cell
from scripts.layouts.words import units

_THOUSANDS = {"unspaced": "", "spaced": " ", "no-break space": "\N{NO-BREAK SPACE}"}


@dataclass(frozen=True)
class Unit:
    text: str
    # Per kWh or kW, so that the printed figure is a thousandth of the amount.
    is_kilo: bool = False


@dataclass(frozen=True)
class Notation:
    thousands: str
    decimal_mark: str
    # «911,3» among figures with kopecks.
    drops_last_zero: bool
    dash: str

    def cell(self, amount: Decimal, is_kilo: bool = False) -> Cell:
        text = f"{amount / 1000:,.5f}" if is_kilo else f"{amount:,.2f}"
        if self.drops_last_zero:
            text = text.removesuffix("0")
        marks = {ord(","): self.thousands, ord("."): self.decimal_mark}
        return Cell(text.translate(marks), is_figure=True)


def draw_notation(dice: Dice) -> Notation:
    thousands = dice.trait("thousands", {"unspaced": 5, "spaced": 4, "no-break space": 1})
    mark = dice.trait("decimal mark", {"comma": 9, "point": 1})
    return Notation(
        _THOUSANDS[thousands],
        "," if mark == "comma" else ".",
        dice.has("last zero dropped", 0.15),
        dice.choice("---–—"),
    )


def draw_spelling(dice: Dice) -> units.Spelling:
    spelling = dice.choice(units.SPELLINGS)
    dice.traits["unit spelling"] = spelling.energy.format(spelling.mega)
    return spelling


def energy_unit(dice: Dice, spelling: units.Spelling, kilo_chance: float) -> Unit:
    is_kilo = dice.random() < kilo_chance
    return Unit(spelling.energy.format("кВт" if is_kilo else spelling.mega), is_kilo)


def power_unit(dice: Dice, spelling: units.Spelling) -> Unit:
    is_kilo = dice.has("upkeep per kW", 0.2)
    return Unit(spelling.power.format("кВт" if is_kilo else spelling.mega), is_kilo)


def amount(dice: Dice, least: float, most: float) -> Decimal:
    """To the kopeck."""
    return Decimal(dice.randint(round(least * 100), round(most * 100))).scaleb(-2)


def rising(dice: Dice, least: float, most: float, steps: int) -> list[Decimal]:
    """A tariff in each of several periods."""
    amounts = [amount(dice, least, most)]
    while len(amounts) < steps:
        amounts.append(amount(dice, float(amounts[-1]) * 1.01, float(amounts[-1]) * 1.12))
    return amounts
