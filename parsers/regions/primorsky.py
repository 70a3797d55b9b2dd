"""Primorsky Krai (Приморский край). Numbers look like 65/23."""

from parsers.regions.base import Region, portal

REGION = Region(
    code="RU-PRI",
    regulators=(
        (r"агентств\w+ по тарифам", "Агентство по тарифам Приморского края"),
        (r"департамент\w* по тарифам", "Департамент по тарифам Приморского края"),
    ),
    sources=(
        portal("0b5fa72a-9715-41e7-bd49-b787d6e53e3e", "83ab2e29-e31f-41f3-bead-87eca4fd539c"),
    ),
)
