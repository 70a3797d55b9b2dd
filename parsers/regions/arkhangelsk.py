"""Arkhangelsk Oblast (Архангельская область). Numbers look like 94-э/11."""

from parsers.regions.base import Region, portal

REGION = Region(
    code="RU-ARK",
    regulators=(
        (r"агентств\w+ по тарифам и ценам", "Агентство по тарифам и ценам Архангельской области"),
    ),
    numbering=((r"(\d+)-[359зЗ\ufffd]/(\d+)", r"\1-э/\2"),),
    sources=(portal("80845588-a0a4-4c89-a0aa-769c0685e4c5"),),
)
