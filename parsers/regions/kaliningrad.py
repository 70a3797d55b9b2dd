"""Kaliningrad Oblast (Калининградская область)."""

from parsers.regions.base import Region

REGION = Region(
    code="RU-KGD",
    regulators=(
        (
            r"служб\w+ по государственному регулированию цен",
            "Служба по государственному регулированию цен и тарифов Калининградской области",
        ),
    ),
)
