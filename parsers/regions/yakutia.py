"""Republic of Sakha (Республика Саха (Якутия)). Numbers are plain, and repeat every year."""

from parsers.regions.base import Region

REGION = Region(
    code="RU-SA",
    landmarks=(r"салалта",),
    regulators=(
        (
            r"комитет\w* по ценовой политике",
            "Государственный комитет по ценовой политике Республики Саха (Якутия)",
        ),
    ),
)
