"""A printed rate as a witness: less its regulated terms, it gives a price that others give too."""

from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal

from ingest.inputs.market.levels import Key
from ingest.inputs.market.terms import Slot
from schema.codes import Contract, Rate
from schema.components import Component
from schema.families import CATEGORIES
from schema.messages import Message, Named, listed

# A component, and the voltage or power group that it is for.
Regulated = tuple[Component, str | None]


@dataclass(eq=False)
class Witness:
    key: Key
    printed: dict[Slot, Decimal]
    # The printed figures, less the regulated terms that are settled so far.
    rest: dict[Slot, Decimal] = field(init=False)

    def __post_init__(self) -> None:
        self.rest = dict(self.printed)

    @property
    def quantity(self) -> tuple[str, str | None]:
        """What is left without the regulated terms. Categories 3 and 4 share it, as do 5 and 6."""
        if self.key.rate == Rate.ENERGY:
            return self.key.rate, CATEGORIES[self.key.category][0]
        return self.key.rate, self.key.voltage

    @property
    def grid(self) -> Regulated | None:
        if self.key.contract is not Contract.SUPPLY:
            return None
        if self.key.rate == Rate.ENERGY:
            return CATEGORIES[self.key.category][1], self.key.voltage
        is_maintenance = self.key.rate == Rate.MAINTENANCE
        return (Component.GRID_MAINTENANCE, self.key.voltage) if is_maintenance else None

    @property
    def markup(self) -> Regulated | None:
        is_energy = self.key.rate == Rate.ENERGY
        return (Component.GUARANTEEING_MARKUP, self.key.power_group) if is_energy else None

    @property
    def terms(self) -> list[Regulated]:
        return [term for term in (self.grid, self.markup) if term]

    @property
    def name(self) -> Message:
        key = self.key
        category = Message("category {category}", category=key.category)
        parts = (category, Named(key.rate), key.contract, key.power_group, key.voltage)
        return listed(filter(None, parts), " ")

    def terms_less(self, other: "Witness | None") -> dict[Regulated, int]:
        """The regulated terms of the two rates' difference, each with its sign."""
        signs = Counter(self.terms)
        signs.subtract(other.terms if other else ())
        return {term: sign for term, sign in signs.items() if sign}

    def unlikeness(self, other: "Witness") -> tuple[int, bool]:
        """Least for the same rate under the other contract, which shows a slip most plainly."""
        unlike = sum(ours != theirs for ours, theirs in zip(self.key, other.key, strict=True))
        return unlike, self.key.contract == other.key.contract


@dataclass
class Disagreement:
    """In these slots, `one` less `other` is more than it should be by `excess`."""

    one: Witness
    # None if it is compared with an act alone, or with an act and the printed wholesale price.
    other: Witness | None
    excess: Decimal
    slots: list[Slot]
    verdict: Message
    # Whether `one` is the odd one. If not, the file cannot tell which is.
    is_decided: bool
