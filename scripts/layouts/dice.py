"""Seeded choices that are remembered, so that a failure can be traced to a trait."""

from collections.abc import Iterable, Mapping
from random import Random


class Dice(Random):
    def __init__(self, seed: int, years_later: int = 0) -> None:
        super().__init__(seed)
        self.traits: dict[str, str] = {}
        # The same choices give the same act for a later year, with other dates and figures.
        self.years_later, self._prices = years_later, Random(seed)

    def rise(self) -> float:
        """By how much one tariff has grown in those years."""
        return self._prices.uniform(1, 1.08) ** self.years_later

    def trait(self, name: str, options: Mapping[str, float] | Iterable[str]) -> str:
        """One of the options, by weight if they have weights. One that weighs 0 is barred."""
        weights = list(options.values()) if isinstance(options, Mapping) else None
        self.traits[name] = self.choices(list(options), weights)[0]
        return self.traits[name]

    def has(self, name: str, chance: float) -> bool:
        return self.trait(name, {"yes": chance, "no": 1 - chance}) == "yes"
