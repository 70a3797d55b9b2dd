"""Amur Oblast (Амурская область). Numbers look like 147-пр/э."""

from parsers.regions.base import Region

REGION = Region(
    code="RU-AMU",
    regulators=(
        (
            r"управлени\w+ государственного регулирования цен",
            "Управление государственного регулирования цен и тарифов Амурской области",
        ),
    ),
    numbering=((r"(\d+)-[пn]р/[359эз\ufffd]", r"\1-пр/э"),),
)
