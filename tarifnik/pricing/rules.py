"""The rules of a bill, and how sure each is. We have not seen the decrees' full text."""

from enum import Enum

from schema.messages import Message

DATA, SECONDARY, UNVERIFIED = "data", "secondary", "unverified"


class Rule(Enum):
    """`data`: recomputed from published files. `secondary`: several tools or suppliers agree."""

    FORMULAS = (
        DATA,
        Message(
            "In the price zones, energy is the wholesale term, the grid term,"
            " the fee and the markup"
        ),
    )
    EARLY_MARKUP = (
        SECONDARY,
        Message("Until July 2018 the markup was a share of the price; such months are refused"),
    )
    DEMAND_RESPONSE = (
        SECONDARY,
        Message("From 2025 the capacity rate includes the price of demand response"),
    )
    CAPACITY = (
        SECONDARY,
        Message("Capacity is the mean load in the operator's peak hour of each working day"),
    )
    NETWORK = (
        SECONDARY,
        Message(
            "Network capacity is the mean of each working day's highest load in the planned hours"
        ),
    )
    HOURS = (
        SECONDARY,
        Message("Peak hours count from 1 to 24 in Moscow time, and hourly prices from 0 to 23"),
    )
    PLANNED_HOURS = (
        SECONDARY,
        Message("Planned peak hours are built in for 2025 and 2026, outside the Far East"),
    )
    CHOICE = (
        SECONDARY,
        Message(
            "From 670 kW only categories 3 to 6 may be chosen, and outside the price zones 4 or 6"
        ),
    )
    CONNECTION = (
        SECONDARY,
        Message("On the federal grid, or through a power station, only 4 or 6 at any power"),
    )
    ZONES_OF_DAY = (
        SECONDARY,
        Message("The federal order prints the zones of the day in Moscow time"),
    )
    EXCHANGE_FORM = (
        SECONDARY,
        Message(
            "In XML 80020, time zone 1 or none is Moscow's, and status 1 is not commercial data"
        ),
    )
    ISOLATED = (
        SECONDARY,
        Message(
            "Kamchatka, Magadan, Sakhalin and Chukotka have tariffs of another kind,"
            " and are refused"
        ),
    )
    ROUNDING = (
        UNVERIFIED,
        Message("Each line is rounded to the kopeck, half up, and nothing is rounded before"),
    )
    NEGATIVE_IMBALANCE = UNVERIFIED, Message("A negative imbalance rate is taken off the bill")
    PART_OF_MONTH = (
        UNVERIFIED,
        Message("A monthly rate that changes within the month is weighted by days"),
    )
    MOSCOW_PRICES = UNVERIFIED, Message("Hourly prices are in Moscow time in every region")
    VAT = UNVERIFIED, Message("VAT is taken on each month's total, and rounded to the kopeck")
    FAR_EAST_CLOCK = UNVERIFIED, Message("In XML 80020, time zone 3 is Moscow's +7")
    NENETS = UNVERIFIED, Message("The Nenets okrug is an isolated system too, and is refused")

    def __init__(self, mark: str, text: Message) -> None:
        self.mark, self.text = mark, text

    @property
    def note(self) -> Message:
        return Message("unverified rule: {rule}", rule=self.text)
