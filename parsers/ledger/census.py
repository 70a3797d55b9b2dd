"""Every number and picture of a layout, before any line is dropped or joined."""

import re
from bisect import bisect
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from parsers.layout import END, PICTURE, SUB, SUP, Layout, LeftOut, Paragraph, Row, paragraphs_of
from parsers.ledger.claims import Claim
from schema.places import Place

# Digits with their separators, or a picture. A wrapped figure may go on with its comma: «,67».
# A scan may put a letter for a digit inside one: «19O5,З5».
_TOKEN = re.compile(
    rf"""(?=[\d,{PICTURE}])
    (?: (?:(?<!\S),)? \d (?:(?:[\d,.\ufffd] | [OОЗ](?=[\d,]))* [\d\ufffd])? | {PICTURE} )""",
    re.VERBOSE,
)
# A symbol's index or a note's mark, in marked or printed text. One that holds kopecks is neither.
_SCRIPT = re.compile(
    rf"[{SUB}{SUP}](?![^{END}]*\d,\d\d)[^{END}{PICTURE}]*{END}|[_^]\{{(?![^}}]*\d,\d\d)[^}}]*\}}"
)
# In lines. A cell that is drawn with characters, or aligned by spaces, wraps no further.
_TALLEST_CELL = 30


@dataclass(eq=False)
class Passage:
    """A paragraph, of the text or of a cell."""

    paragraph: Paragraph
    # Without its scripts.
    text: str
    # Counted through the document. A row of a table is one line.
    line: int
    # Its cell's, if it is in one.
    cell: Place | None = None
    columns: range = range(0)
    # Nothing stands before it in its line.
    opens_line: bool = True
    left_out: LeftOut | None = None
    # Its reader does not trust its own reading of the cell.
    doubted: bool = False
    tokens: list["Token"] = field(default_factory=list)

    @property
    def place(self) -> Place:
        return self.cell or self.paragraph.place


@dataclass(eq=False, slots=True)
class Token:
    """A picture, or digits up to a space: «1 905,35» is two tokens."""

    text: str
    start: int
    passage: Passage
    claim: Claim | None = None

    @property
    def stop(self) -> int:
        return self.start + len(self.text)


class Census:
    def __init__(self, layout: Layout) -> None:
        self.passages = list(_passages(layout))
        # The first passage at each place. What a reader left out cannot be claimed.
        self._first_at: dict[Place, int] = {}
        for index, passage in enumerate(self.passages):
            passage.tokens = [Token(text, start, passage) for text, start in _found(passage.text)]
            if not passage.left_out:
                self._first_at.setdefault(passage.place, index)
                self._first_at.setdefault(passage.paragraph.place, index)
        self._granted: set[tuple[Place, str]] = set()

    def index_at(self, place: Place) -> int | None:
        """Of the first passage there."""
        return self._first_at.get(place)

    def grant(self, claim: Claim) -> bool:
        """Give the claim its tokens. False if the document does not have them all."""
        wanted = _TOKEN.findall(_without_scripts(claim.text))
        if not wanted:
            return True
        if (first := self._first_at.get(claim.place)) is None:
            return False
        own, below = self._from(first)
        # A merged cell is claimed by each of its records, and only the first need find it.
        repeated = (claim.place, claim.text) in self._granted
        tokens = _side_by_side(wanted, own)
        if not (tokens or repeated):
            tokens = _one_by_one(wanted, [*own, *below])
        for token in tokens:
            token.claim = claim
        if repeated or len(tokens) == len(wanted):
            self._granted.add((claim.place, claim.text))
            return True
        return False

    def grant_anywhere(self, claim: Claim) -> None:
        """An amendment's order may stand far from the cells that it brings."""
        *thousands, last = _TOKEN.findall(claim.text) or [""]
        if token := next((each for each in self._by_text.get(last, ()) if not each.claim), None):
            before = token.passage.tokens[: token.passage.tokens.index(token)]
            before = before[len(before) - len(thousands) :]
            for each in (*before, token) if [t.text for t in before] == thousands else (token,):
                each.claim = claim

    @cached_property
    def _by_text(self) -> dict[str, list[Token]]:
        tokens: dict[str, list[Token]] = {}
        for token in _free_tokens([each for each in self.passages if not each.left_out]):
            tokens.setdefault(token.text, []).append(token)
        return tokens

    def _from(self, first: int) -> tuple[list[Passage], list[Passage]]:
        """The passages at one place, and the lines of text that a cell there may wrap into."""
        place, stop = self.passages[first].place, first + 1
        while stop < len(self.passages) and self.passages[stop].place == place:
            stop += 1
        below = [] if self.passages[first].cell else self.passages[stop : stop + _TALLEST_CELL]
        return self.passages[first:stop], [each for each in below if not each.left_out]


@lru_cache(maxsize=4096)  # A form repeats its prose and its symbols in each category.
def _found(text: str) -> tuple[tuple[str, int], ...]:
    """Each token's text and start."""
    return tuple((match[0], match.start()) for match in _TOKEN.finditer(text))


@lru_cache(maxsize=4096)
def _without_scripts(text: str) -> str:
    return _SCRIPT.sub(" ", text)


def _passages(layout: Layout) -> Iterator[Passage]:
    line = 0
    for block in layout.blocks:
        if not isinstance(block, Paragraph):
            for row in block.rows:
                line += any(cell.marked for cell in row)
                yield from _of_row(row, line)
        elif block.marked:
            line += 1
            yield Passage(block, _without_scripts(block.marked), line)
    for piece in layout.left_out:
        line += _TALLEST_CELL  # It is no neighbour of any other.
        yield Passage(
            piece.paragraph, _without_scripts(piece.paragraph.marked), line, left_out=piece
        )


def _of_row(row: Row, line: int) -> Iterator[Passage]:
    """A cell that hangs down from the row above has been counted there."""
    start, first = 0, True
    for cell in row:
        columns, start = range(start, start + cell.span), start + cell.span
        for paragraph in paragraphs_of([] if cell.continued else [cell]):
            text = _without_scripts(paragraph.marked)
            yield Passage(
                paragraph, text, line, cell.place, columns, first, doubted=bool(cell.doubt)
            )
            first = False


def _free_tokens(passages: list[Passage]) -> list[Token]:
    return [token for passage in passages for token in passage.tokens if not token.claim]


def _side_by_side(wanted: list[str], passages: list[Passage]) -> list[Token]:
    """The last such run, since a row's number may equal one of its figures."""
    free = _free_tokens(passages)
    texts = [token.text for token in free]
    for start in range(len(free) - len(wanted), -1, -1):
        if texts[start] == wanted[0] and texts[start : start + len(wanted)] == wanted:
            return free[start : start + len(wanted)]
    return []


def _one_by_one(wanted: list[str], passages: list[Passage]) -> list[Token]:
    """The nearest token for each that is wanted, as far as there is one.

    One that follows the last is preferred: the «3» of «1193992,9⏎3» is not its row's number.
    """
    free: dict[str, list[tuple[int, Token]]] = {}
    for index, token in enumerate(_free_tokens(passages)):
        free.setdefault(token.text, []).append((index, token))
    found, last = [], -1
    for same in (free.get(text) for text in wanted):
        if same:
            following = bisect(same, last, key=lambda each: each[0])
            last, token = same.pop(following if following < len(same) else 0)
            found.append(token)
    return found
