"""Komi Republic (Республика Коми). Its regulator has been reorganised twice."""

from parsers.regions.base import Region, portal

REGION = Region(
    code="RU-KO",
    regulators=(
        (r"комитет\w* республики коми по тарифам", "Комитет Республики Коми по тарифам"),
        (
            r"министерств\w+ энергетики, жилищно",
            "Министерство энергетики, жилищно-коммунального хозяйства и тарифов Республики Коми",
        ),
        (r"служб\w+ республики коми по тарифам", "Служба Республики Коми по тарифам"),
    ),
    sources=(
        portal(
            "7d655d43-c541-4fbe-9e37-bf699ea25a65",
            "db0fcfb5-2b0c-48c4-98c4-0d1a7d066b21",
            "e70a3d68-52dc-464e-88c4-f16aa20d7aaa",
        ),
    ),
)
