"""The closed vocabulary of price components. It feeds the parser, the checks and the docs."""

from dataclasses import dataclass
from enum import StrEnum

from schema.codes import Unit
from schema.messages import Message


class Component(StrEnum):
    WHOLESALE_AVERAGE = "wholesale_average"
    WHOLESALE_ZONAL = "wholesale_zonal"
    WHOLESALE_HOURLY = "wholesale_hourly"
    WHOLESALE_PLANNED = "wholesale_planned"
    WHOLESALE_OVER = "wholesale_over"
    WHOLESALE_UNDER = "wholesale_under"
    IMBALANCE = "imbalance"
    WHOLESALE_CAPACITY = "wholesale_capacity"
    RETAIL_GENERATION = "retail_generation"
    RETAIL_GENERATION_COST = "retail_generation_cost"
    GRID_SINGLE_RATE = "grid_single_rate"
    GRID_LOSSES = "grid_losses"
    GRID_MAINTENANCE = "grid_maintenance"
    FEDERAL_GRID_LOSSES = "federal_grid_losses"
    FEDERAL_LOSS_NORM = "federal_loss_norm"
    FEDERAL_GRID_MAINTENANCE = "federal_grid_maintenance"
    INFRASTRUCTURE_FEE = "infrastructure_fee"
    GUARANTEEING_MARKUP = "guaranteeing_markup"
    SALES_COST = "sales_cost"
    SALES_COST_OVER = "sales_cost_over"
    SALES_COST_UNDER = "sales_cost_under"
    SALES_COST_IMBALANCE = "sales_cost_imbalance"
    SALES_COST_CAPACITY = "sales_cost_capacity"
    IMBALANCE_PLANNED = "imbalance_planned"
    DEMAND_RESPONSE = "demand_response"
    LEVELLING_ENERGY = "levelling_energy"
    LEVELLING_CAPACITY = "levelling_capacity"


@dataclass(frozen=True)
class Spec:
    """What is known of a component before any document is read."""

    # Its symbol: the letter, what is written above it, and what below.
    base: str
    name: str
    index: str
    meaning: Message
    unit: Unit = Unit.MWH
    # The least and the greatest figure, zero aside, that is believed without a person.
    # None: no act gives a figure for it.
    plausible: tuple[int, int] | None = None
    # The act must give its figure wherever a formula has the term.
    regulated: bool = False

    @property
    def by_voltage(self) -> bool:
        return self.index.startswith("j")

    @property
    def by_consumer_group(self) -> bool:
        return self.index.endswith(",i")


C = Component
_MONTH = Unit.MW_MONTH

# fmt: off
SPECS: dict[Component, Spec] = {
    C.WHOLESALE_AVERAGE: Spec("Ц", "СВРЦЭМ", "m", Message("Wholesale price, average of the month")),
    C.WHOLESALE_ZONAL: Spec("Ц", "СВРЦЭМ", "m,z", Message("Wholesale price by zone of the day")),
    C.WHOLESALE_HOURLY: Spec("Ц", "СВРЦЭ,БР", "m,h", Message("Wholesale price by hour")),
    C.WHOLESALE_PLANNED: Spec(
        "Ц", "СВРЦЭ,план_опт", "m,h", Message("Wholesale price of planned volumes")),
    C.WHOLESALE_OVER: Spec("Ц", "СВРЦЭ+", "m,h", Message("Wholesale price of use above the plan")),
    C.WHOLESALE_UNDER: Spec("Ц", "СВРЦЭ−", "m,h", Message("Wholesale price of use below the plan")),
    C.IMBALANCE: Spec("Ц", "факт,небаланс", "m", Message("Market imbalance per unit of energy")),
    C.WHOLESALE_CAPACITY: Spec("Ц", "СВРЦМ", "m", Message("Wholesale price of capacity"), _MONTH),
    C.RETAIL_GENERATION: Spec(
        "Ц", "розн_ген", "m", Message("Price of energy from retail generators")),
    C.RETAIL_GENERATION_COST: Spec(
        "S", "РЭК,средневзвеш", "ГП,m",
        Message("Average cost of retail generation; no term of a formula"), plausible=(0, 10_000)),
    C.GRID_SINGLE_RATE: Spec(
        "Ц", "СЕТ", "j,m", Message("Single-rate transmission tariff (одноставочный тариф)"),
        plausible=(50, 30_000), regulated=True),
    C.GRID_LOSSES: Spec(
        "Ц", "СЕТ,П", "j,m", Message("Transmission rate for losses (ставка на оплату потерь)"),
        plausible=(2, 10_000), regulated=True),
    C.GRID_MAINTENANCE: Spec(
        "Ц", "СЕТ,С", "j,m", Message("Transmission rate for upkeep (ставка за содержание)"),
        _MONTH, plausible=(10_000, 10_000_000), regulated=True),
    C.FEDERAL_GRID_LOSSES: Spec(
        "Т", "пот_ЕНЭС", "", Message("Federal grid's rate for losses"), plausible=(50, 10_000)),
    C.FEDERAL_LOSS_NORM: Spec(
        "НТПЭ", "", "", Message("Federal grid's loss norm, per cent"), Unit.PERCENT),
    C.FEDERAL_GRID_MAINTENANCE: Spec(
        "Т", "сод_ЕНЭС", "", Message("Federal grid's rate for upkeep"),
        _MONTH, plausible=(10_000, 2_000_000), regulated=True),
    C.INFRASTRUCTURE_FEE: Spec("Ц", "ПУ", "m", Message("Fee for the market's other services")),
    C.GUARANTEEING_MARKUP: Spec(
        "Ц", "СН,Э", "подгруппа", Message("Guaranteeing supplier's markup (сбытовая надбавка)"),
        plausible=(10, 5_000), regulated=True),
    C.SALES_COST: Spec(
        "Ц", "СН,Э", "сбыт,ЭСО", Message("Seller's own selling cost"), plausible=(0, 5_000)),
    C.SALES_COST_OVER: Spec(
        "Ц", "СН,Э2", "h", Message("Selling cost in `over`"), plausible=(0, 5_000)),
    C.SALES_COST_UNDER: Spec(
        "Ц", "СН,Э3", "h", Message("Selling cost in `under`"), plausible=(0, 5_000)),
    C.SALES_COST_IMBALANCE: Spec(
        "Ц", "СН,Э4", "", Message("Selling cost in `imbalance`"), plausible=(0, 5_000)),
    C.SALES_COST_CAPACITY: Spec(
        "Ц", "СН,М", "", Message("Selling cost in `capacity`"), _MONTH, plausible=(0, 1_000_000)),
    C.IMBALANCE_PLANNED: Spec(
        "Ц", "РСВ,небаланс", "m", Message("Day-ahead imbalance, in the price zones")),
    C.DEMAND_RESPONSE: Spec(
        "Ц", "УИРП", "m", Message("Demand response, in the price zones"), _MONTH),
    C.LEVELLING_ENERGY: Spec(
        "Ц", "Э,доведение", "j,m,i", Message("Levelling (доведение) taken off `energy`"),
        plausible=(0, 30_000), regulated=True),
    C.LEVELLING_CAPACITY: Spec(
        "Ц", "М,доведение", "j,m,i", Message("Levelling (доведение) taken off `maintenance`"),
        _MONTH, plausible=(0, 10_000_000), regulated=True),
}
# fmt: on

GRID_RATES = (C.GRID_MAINTENANCE, C.GRID_LOSSES, C.GRID_SINGLE_RATE)
SELLING_COSTS = frozenset(c for c in Component if c.startswith("sales_cost"))
