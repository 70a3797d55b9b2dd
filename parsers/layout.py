"""The layout model: what every reader produces, and all that a parser sees."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from schema.findings import Finding
from schema.messages import Message
from schema.places import Place

# In a run's text: a picture, and a character that could not be read with certainty.
PICTURE = "\ufffc"
ILLEGIBLE = "\ufffd"

# These open a subscript or a superscript, and end it, in *marked* text: one string in which a
# pattern can see words and scripts together.
SUB, SUP, END = "\ue000", "\ue001", "\ue002"

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\u00ad\u200b-\u200f\u2060\ufeff\ue000-\ue002]")
_ODD_SPACE = re.compile(
    "[\t\v\f\r\x1c-\x1f\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]"
)
_SPACES = re.compile("  +")


class Script(Enum):
    PLAIN = ""
    SUBSCRIPT = SUB
    SUPERSCRIPT = SUP


@dataclass(frozen=True)
class Embedded:
    """What a file says of the thing that a PICTURE stands for."""

    # In points, as it is shown.
    width: float | None = None
    height: float | None = None
    # What it is, if it is no picture: "an embedded workbook, which is not opened".
    part: Message | None = None
    # The file of a bitmap that has the size of a formula or of a table.
    bitmap: bytes = field(default=b"", compare=False, repr=False)
    # The shares of the bitmap that are cut off at its left, top, right and bottom.
    crop: tuple[float, ...] = (0, 0, 0, 0)
    # The file of a part that the page shows as its own text.
    inserted: bytes = field(default=b"", compare=False, repr=False)


class Run(NamedTuple):
    text: str
    script: Script = Script.PLAIN
    embedded: Embedded | None = None
    # In the first run of a formula that is stored as a picture: that picture, for a reviewer.
    original: bytes = b""


def with_original(runs: Iterable[Run], picture: bytes) -> list[Run]:
    """The runs that were read from this picture, or its PICTURE if none could be."""
    shown = [run for run in runs if run.text]
    return [run._replace(original=picture) for run in shown[:1]] + shown[1:]


@dataclass(frozen=True)
class Paragraph:
    """Text with one place. A sentence may run on into the next: page breaks cut them anyway."""

    runs: tuple[Run, ...]
    place: Place
    ocr: bool = False
    marked: str = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "marked", marked_text(self.runs))


@lru_cache(maxsize=4096)  # A table repeats its units, labels and dashes.
def marked_text(runs: tuple[Run, ...]) -> str:
    """The runs as one clean string, with each script between SUB or SUP and END."""
    pieces = []
    for script, same in groupby(runs, lambda run: run.script):
        text = "".join(run.text for run in same)
        if not text.isprintable():
            text = _ODD_SPACE.sub(" ", _INVISIBLE.sub("", text))
        if script is Script.PLAIN:
            pieces.append(text)
        elif text := text.strip():
            pieces.append(f"{script.value}{text}{END}")
    return _SPACES.sub(" ", "".join(pieces)).strip()


@dataclass(frozen=True)
class Cell:
    paragraphs: tuple[Paragraph, ...]
    place: Place
    span: int = 1
    # The lower part of a cell merged with the row above. It repeats that cell's text.
    continued: bool = False
    # Why a reader does not trust its own reading.
    doubt: Message | None = None
    marked: str = field(init=False, compare=False, repr=False)

    def __post_init__(self) -> None:
        lines = [paragraph.marked for paragraph in self.paragraphs if paragraph.marked]
        object.__setattr__(self, "marked", "\n".join(lines))

    @property
    def ocr(self) -> bool:
        return any(paragraph.ocr for paragraph in self.paragraphs)


Row = tuple[Cell, ...]


@dataclass(frozen=True)
class Table:
    rows: tuple[Row, ...]
    # Spans are known. In plain text a merged cell is a filled one among empty ones.
    exact: bool = True


Block = Paragraph | Table


@dataclass(frozen=True)
class LeftOut:
    """Text or a picture that the file has and the blocks do not. The ledger still lists it."""

    paragraph: Paragraph
    reason: Message
    # Whether the reason shows it to be no part of the act. If not, its amounts are unread.
    excused: bool
    # It is printed above the text of the first page, where a letterhead may stand.
    heads_first_page: bool = False


@dataclass(frozen=True)
class Layout:
    blocks: tuple[Block, ...]
    findings: tuple[Finding, ...] = ()
    left_out: tuple[LeftOut, ...] = ()


def paragraphs_of(cells: Iterable[Cell]) -> list[Paragraph]:
    return [p for cell in cells for p in cell.paragraphs if p.marked]


def without_scripts(marked: str) -> str:
    return re.sub(f"[{SUB}{SUP}][^{END}]*{END}", "", marked)


def printed(marked: str) -> str:
    """Marked text as it is stored and shown: Ц_{j,m}^{СЕТ}."""
    text = marked.replace(SUB, "_{").replace(SUP, "^{").replace(END, "}")
    return " ".join(text.replace(PICTURE, "[picture]").split())
