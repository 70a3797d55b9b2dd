"""Limits, far above real use. Past one, a document is refused quickly and by name."""

from dataclasses import dataclass

from schema.errors import RefusedError


@dataclass(frozen=True)
class Limit:
    most: int
    of: str

    def check(self, amount: float, where: str = "it") -> None:
        if amount > self.most:
            raise RefusedError(f"{where} is over the limit of {self.most:,} {self.of}")


FILE_BYTES = Limit(200_000_000, "bytes in a file")
TEXT_BYTES = Limit(20_000_000, "bytes of text or HTML")
UNPACKED_BYTES = Limit(300_000_000, "bytes unpacked from an archive")
XML_BYTES = Limit(50_000_000, "bytes of XML in an office file")
SIGNATURES = Limit(10, "signatures, one around another")
MEMBERS = Limit(2_000, "files in an archive")
PAGES = Limit(1_000, "pages")
PIXELS = Limit(80_000_000, "pixels on a page")
RULES = Limit(1_000, "table rules on a page")
CELLS = Limit(500_000, "table cells")
COLUMNS = Limit(500, "columns in a table")
LINE_LENGTH = Limit(100_000, "characters in a line")
NESTING = Limit(50, "levels of nesting in a formula")
SECONDS = Limit(300, "seconds without progress on a document")
TOTAL_SECONDS = Limit(3_600, "seconds on a document")

# Windows can wait on only 63 pipes at a time.
MOST_JOBS = 60
