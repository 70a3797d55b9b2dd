"""What a parser says of figures that are in no record of their own."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from parsers.layout import PICTURE, Cell, Paragraph, paragraphs_of
from schema.findings import Finding
from schema.messages import Message
from schema.places import Place
from schema.records import Value


@dataclass(frozen=True)
class SetAside:
    """They are someone else's, or no tariff."""

    reason: Message


@dataclass(frozen=True)
class Unexplained:
    """They stay unread, and this is why."""

    reason: Message


@dataclass(frozen=True)
class Ordered:
    """An amendment orders one replaced by another."""


@dataclass(frozen=True)
class Pictured:
    """They are pictures where the form has a formula or a symbol, which is marked unreadable."""


# A record has the figures; or a finding already says why none does.
Ground = Value | Finding | SetAside | Unexplained | Ordered | Pictured


@dataclass(frozen=True, eq=False)
class Claim:
    """The numbers in `text`, which stands at `place` or runs on from there."""

    place: Place
    text: str
    ground: Ground


@dataclass
class Claims:
    made: list[Claim] = field(default_factory=list)
    # Cells that say, with «х», that no tariff applies.
    crossed: list[Value] = field(default_factory=list)

    def on_cells(self, cells: Iterable[Cell], ground: Ground) -> None:
        self.on_paragraphs(paragraphs_of(cells), ground)

    def on_pictures(self, paragraphs: Iterable[Paragraph]) -> None:
        counts = ((each.place, each.marked.count(PICTURE)) for each in paragraphs)
        self.made += (Claim(place, PICTURE * count, Pictured()) for place, count in counts if count)

    def on_paragraphs(self, paragraphs: Iterable[Paragraph], ground: Ground) -> None:
        # The longest first, or a row's number «3» would take the thousands of «3 323,84».
        longest_first = sorted(paragraphs, key=lambda each: -len(each.marked))
        self.made += (Claim(each.place, each.marked, ground) for each in longest_first)
