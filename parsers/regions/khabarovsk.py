"""Khabarovsk Krai (Хабаровский край). Not on the portal, so a supplier's list stands in."""

from parsers.regions.base import DefaultSource, Region

REGION = Region(
    code="RU-KHA",
    regulators=(
        (
            r"комитет\w* по ценам и тарифам",
            "Комитет по ценам и тарифам Правительства Хабаровского края",
        ),
    ),
    sources=(DefaultSource("listing", "https://www.dvec.ru/organisations/tariffs/khab/"),),
)
