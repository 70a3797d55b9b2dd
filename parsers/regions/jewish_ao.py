"""Jewish Autonomous Oblast (Еврейская автономная область). Numbers look like 46/3-П."""

from parsers.regions.base import Region

REGION = Region(
    code="RU-YEV",
    regulators=(
        (
            r"комитет\w* тарифов и цен",
            "Комитет тарифов и цен правительства Еврейской автономной области",
        ),
        (
            r"департамент\w* тарифов и цен",
            "Департамент тарифов и цен правительства Еврейской автономной области",
        ),
    ),
    numbering=((r"(\d+/\d+)-(?:II|11|Π)", r"\1-П"),),
)
