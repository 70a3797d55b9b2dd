"""Where each printed amount is marked: in the source's text, on its page, or in a list below."""

import re
from collections import defaultdict
from dataclasses import dataclass

from parsers.layout import Cell
from schema.ledger import Fate
from schema.places import Place
from tarifnik.review.page.originals import Original
from tarifnik.review.standing import PrintedAmount
from tarifnik.web.sources import SourceView

_SCRIPT = r"[_^]\{[^{}]*\}"


@dataclass(frozen=True)
class SourcePiece:
    """Of a cell: a picture, or else text, which may be an amount."""

    text: str = ""
    amount: PrintedAmount | None = None
    original: Original | None = None


class Marks:
    def __init__(self, source: SourceView, amounts: list[PrintedAmount]) -> None:
        self._waiting: dict[Place, list[PrintedAmount]] = defaultdict(list)
        for each in amounts:
            self._waiting[each.amount.place].append(each)
        boxed = [place for place in self._waiting if source.page_count and place.page and place.box]
        self.boxes = {place: self._waiting.pop(place) for place in boxed}
        # Each is whether it is a table, and its rows of cells with their pieces.
        self.blocks = [
            (is_table, [[(cell, self._pieces(source, cell)) for cell in row] for row in rows])
            for is_table, rows in source.blocks
        ]
        rest = (each for same in self._waiting.values() for each in same)
        # In a part that is not shown, such as a text box; or on a page, with no box.
        self.elsewhere = [each for each in rest if each.fate in (Fate.UNREAD, Fate.HELD)]

    def _pieces(self, source: SourceView, cell: Cell) -> list[SourcePiece]:
        pieces = []
        for original, text in source.stretches(cell):
            pieces += [SourcePiece(original=original)] if original else []
            waiting, start = self._waiting.get(cell.place, []), 0
            for each in list(waiting):
                if found := _find(each.amount.text, text, start):
                    pieces += [
                        SourcePiece(text[start : found.start()]),
                        SourcePiece(found[0], each),
                    ]
                    start = found.end()
                    waiting.remove(each)
            pieces.append(SourcePiece(text[start:]))
        return pieces


def _find(amount: str, text: str, start: int) -> re.Match[str] | None:
    """As a whole number, however it is wrapped: «20» is not in «2024», «1,20» or a script."""
    if not amount.strip():
        return None
    spaced = r"\s*".join(map(re.escape, amount.split()))
    pattern = re.compile(rf"{_SCRIPT}|(?<!\d)(?<!\d[.,])(?P<amount>{spaced})(?![.,]?\d)")
    return next((each for each in pattern.finditer(text, start) if each["amount"]), None)
