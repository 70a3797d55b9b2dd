"""The one figure of a monthly rate, among those that a price-levels file prints for it."""

import re
from decimal import Decimal
from typing import NamedTuple

from parsers.words.text import excerpt
from schema.errors import UsageError
from schema.messages import Message, Named

_TOTAL = re.compile(r"(?i)\W*(?:всего|итого)")
PART = re.compile(r"(?i)\W*(?:в т\.? ?ч\b|в том числе|из них|справочно)")
_OF_CAPACITY = re.compile(r"(?i)мощност|всего|итого|величина|значение|ставк|цена|руб")
# A footnote's mark, or an item's number, is a whole number no larger than this.
_LARGEST_MARK = 20


class RateFigure(NamedTuple):
    amount: Decimal
    # Its column's heading, or its own row's label.
    label: str
    row: int

    @property
    def is_mark(self) -> bool:
        return self.amount.as_tuple().exponent == 0 and 0 < self.amount <= _LARGEST_MARK

    @property
    def may_be_capacity(self) -> bool:
        return not self.label or bool(_OF_CAPACITY.search(self.label))

    @property
    def message(self) -> Message:
        if not self.label:
            return Message("{amount:f}", amount=self.amount)
        return Message("{amount:f} («{label}»)", amount=self.amount, label=excerpt(self.label, 60))


def the_rate(rate: str, figures: list[RateFigure]) -> RateFigure:
    """The total, where its parts are printed too. Two that nothing tells apart are refused."""
    figures = [each for each in figures if not each.is_mark] or figures
    figures = [each for each in figures if _TOTAL.match(each.label)] or figures
    figures = [each for each in figures if not PART.match(each.label)] or figures
    total = sum(each.amount for each in figures)
    figures = [each for each in figures if 2 * each.amount == total] or figures
    if other := next((each for each in figures if each.amount != figures[0].amount), None):
        raise UsageError(
            Message(
                "both {one} and {other} may be the {rate} rate; keep one",
                one=figures[0],
                other=other,
                rate=Named(rate),
            )
        )
    return figures[0]
