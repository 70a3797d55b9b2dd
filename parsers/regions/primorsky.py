"""Primorsky Krai (Приморский край). Numbers look like 65/23."""

from parsers.regions.base import Region

REGION = Region(
    code="RU-PRI",
    regulators=(
        (r"агентств\w+ по тарифам", "Агентство по тарифам Приморского края"),
        (r"департамент\w* по тарифам", "Департамент по тарифам Приморского края"),
    ),
)
