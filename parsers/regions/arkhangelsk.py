"""Arkhangelsk Oblast (Архангельская область). Numbers look like 94-э/11."""

from parsers.regions.base import Region

REGION = Region(
    code="RU-ARK",
    regulators=(
        (r"агентств\w+ по тарифам и ценам", "Агентство по тарифам и ценам Архангельской области"),
    ),
    numbering=((r"(\d+)-[359зЗ\ufffd]/(\d+)", r"\1-э/\2"),),
)
