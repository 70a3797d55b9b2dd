"""Limits, far above real use. Past one, a document is refused quickly and by name."""

from dataclasses import dataclass

from schema.errors import RefusedError
from schema.messages import Message
from schema.places import Place


@dataclass(frozen=True)
class Limit:
    most: int
    of: Message

    def check(self, amount: float, where: Message | Place | None = None) -> None:
        if amount <= self.most:
            return
        limit = Message("over the limit of {most:,} {of}", most=self.most, of=self.of)
        if where is None:
            raise RefusedError(Message("it is {limit}", limit=limit))
        raise RefusedError(Message("{where} is {limit}", where=where, limit=limit))


FILE_BYTES = Limit(200_000_000, Message("bytes in a file"))
TEXT_BYTES = Limit(20_000_000, Message("bytes of text or HTML"))
UNPACKED_BYTES = Limit(300_000_000, Message("bytes unpacked from an archive"))
XML_BYTES = Limit(50_000_000, Message("bytes of XML in an office file"))
SIGNATURES = Limit(10, Message("signatures, one around another"))
MEMBERS = Limit(2_000, Message("files in an archive"))
# An ODT has ten for each formula, and an act may have several hundred formulas.
PARTS = Limit(50_000, Message("files in an archive, even if it is one office document"))
# Form 80020 is a file a day, and each file is a field of the workbench's form.
BILL_FILES = Limit(10_000, Message("files for one bill in the workbench"))
INSERTED_FILES = Limit(200, Message("files inserted into a Word document"))
INSERTED_DEPTH = Limit(3, Message("inserted files, one inside another"))
PAGES = Limit(1_000, Message("pages"))
PIXELS = Limit(80_000_000, Message("pixels on a page"))
RULES = Limit(1_000, Message("table rules on a page"))
CELLS = Limit(500_000, Message("table cells"))
COLUMNS = Limit(500, Message("columns in a table"))
LINE_LENGTH = Limit(100_000, Message("characters in a line"))
NESTING = Limit(50, Message("levels of nesting in a formula"))
FORMULA_BYTES = Limit(2_000_000, Message("bytes in an equation object or a metafile"))
FORMULA_RECORDS = Limit(20_000, Message("records in an equation object or a metafile"))
SECONDS = Limit(300, Message("seconds without progress on a document"))
TOTAL_SECONDS = Limit(3_600, Message("seconds on a document"))

# Windows can wait on only 63 pipes at a time.
MOST_JOBS = 60
