"""Where a true figure is printed, so that an error can be told to be about it or not."""

import re
from decimal import Decimal

from parsers.layout import Layout, Paragraph
from schema.places import Place


class PrintedRows:
    """A document's table rows and paragraphs, numbered in reading order."""

    def __init__(self, layout: Layout) -> None:
        self._texts: list[str] = []
        self._numbers: dict[tuple[int | None, ...], int] = {}
        for block in layout.blocks:
            for row in [(block,)] if isinstance(block, Paragraph) else block.rows:
                for part in row:
                    self._numbers.setdefault(_row_of(part.place), len(self._texts))
                self._texts.append(" | ".join(part.marked for part in row))

    def at(self, place: Place) -> int | None:
        return self._numbers.get(_row_of(place))

    def printing(self, amount: Decimal) -> set[int]:
        return {number for number, text in enumerate(self._texts) if prints(text, amount)}


def _row_of(place: Place) -> tuple[int | None, ...]:
    return place.page, place.line, place.paragraph, place.table, place.row


def prints(text: str, amount: Decimal) -> bool:
    """Whether the amount stands whole in the text, per MWh or per kWh: 1 500,20 or 1.5002."""
    for figure in (amount, amount / 1000):
        whole, _, fraction = f"{figure.normalize():,f}".partition(".")
        decimals = rf"[,.]{fraction}0*" if fraction else r"(?:[,.]0+)?"
        digits = whole.replace(",", r"\s?")
        if re.search(rf"(?<!\d)(?<!\d[,.]){digits}{decimals}(?![,.]?\d)", text):
            return True
    return False
