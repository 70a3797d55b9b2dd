"""Amounts of a believable size, and the ways of printing them and their units."""

import re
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
    has_kopecks: bool

    def amount(self, dice: Dice, least: float, most: float) -> Decimal:
        places = 2 if self.has_kopecks else 0
        return Decimal(f"{dice.uniform(least, most) * dice.rise():.{places}f}")

    def rising(self, dice: Dice, least: float, most: float, steps: int) -> list[Decimal]:
        """A tariff in each of several periods."""
        amounts = [self.amount(dice, least, most)]
        while len(amounts) < steps:
            last = float(amounts[-1])
            amounts.append(self.amount(dice, last * 1.01, last * 1.12))
        return amounts

    def cell(self, amount: Decimal, is_kilo: bool = False) -> Cell:
        text = f"{amount / 1000:,.5f}" if is_kilo else f"{amount:,f}"
        if self.drops_last_zero and "." in text:
            text = text.removesuffix("0")
        marks = {ord(","): self.thousands, ord("."): self.decimal_mark}
        return Cell(text.translate(marks), is_figure=True)


def draw_notation(dice: Dice, cells_are_parted: bool) -> Notation:
    thousands = dice.trait("thousands", {"unspaced": 5, "spaced": 4, "no-break space": 1})
    mark = dice.trait("decimal mark", {"comma": 9, "point": 1})
    may_be_whole = cells_are_parted or thousands == "unspaced"
    return Notation(
        _THOUSANDS[thousands],
        "," if mark == "comma" else ".",
        dice.has("last zero dropped", 0.15),
        dice.choice("---–—"),
        has_kopecks=not (may_be_whole and dice.has("whole roubles", 0.06)),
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


def prints(text: str, amount: Decimal) -> bool:
    """Whether the amount stands whole in the text, per MWh or per kWh: 1 500,20 or 1.5002."""
    for figure in (amount, amount / 1000):
        whole, _, fraction = f"{figure.normalize():,f}".partition(".")
        decimals = rf"[,.]{fraction}0*" if fraction else r"(?:[,.]0+)?"
        digits = whole.replace(",", r"\s?")
        if re.search(rf"(?<!\d)(?<!\d[,.]){digits}{decimals}(?![,.]?\d)", text):
            return True
    return False
