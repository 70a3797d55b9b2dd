"""Kaliningrad Oblast (Калининградская область)."""

from parsers.regions.base import Region, portal

REGION = Region(
    code="RU-KGD",
    regulators=(
        (
            r"служб\w+ по государственному регулированию цен",
            "Служба по государственному регулированию цен и тарифов Калининградской области",
        ),
    ),
    sources=(portal("2a7038ad-4c57-4796-850e-9624665ba3b8"),),
)
