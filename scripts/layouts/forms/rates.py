"""The three grid rates, which transmission and individual tariffs share."""

from schema.components import Component
from scripts.layouts.axes import Member
from scripts.layouts.dice import Dice
from scripts.layouts.figures import Unit, draw_spelling, energy_unit, power_unit
from scripts.layouts.words import grid

SINGLE, MAINTENANCE, LOSSES = (
    Component.GRID_SINGLE_RATE,
    Component.GRID_MAINTENANCE,
    Component.GRID_LOSSES,
)
_ORDERS = {
    "single first": (SINGLE, MAINTENANCE, LOSSES),
    "single last": (MAINTENANCE, LOSSES, SINGLE),
    "two-rate only": (MAINTENANCE, LOSSES),
}
_LABELS = {SINGLE: grid.SINGLE_RATE, MAINTENANCE: grid.MAINTENANCE, LOSSES: grid.LOSSES}


def draw_rates(dice: Dice) -> dict[Member, Unit]:
    order = dice.trait("rates", {"single first": 4, "single last": 4, "two-rate only": 1})
    spelling = draw_spelling(dice)
    unit_of = {
        SINGLE: energy_unit(dice, spelling, kilo_chance=0.5),
        MAINTENANCE: power_unit(dice, spelling),
        LOSSES: energy_unit(dice, spelling, kilo_chance=0.15),
    }
    two_rates = dice.choice(grid.TWO_RATES)
    rates = {}
    for component in _ORDERS[order]:
        text, unit = dice.choice(_LABELS[component]), unit_of[component]
        parent = "" if component is SINGLE else two_rates
        rates[Member(component, text, parent, unit.text, f"({text})")] = unit
    return rates
