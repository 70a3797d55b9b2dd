"""Republic of Sakha (Республика Саха (Якутия)). Numbers are plain, and repeat every year."""

from parsers.regions.base import Region, portal

REGION = Region(
    code="RU-SA",
    landmarks=(r"салалта",),
    regulators=(
        (
            r"комитет\w* по ценовой политике",
            "Государственный комитет по ценовой политике Республики Саха (Якутия)",
        ),
    ),
    sources=(portal("e1f6475b-a0de-473d-b749-66b4be098061"),),
)
