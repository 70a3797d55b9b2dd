"""Telling a figure that is finer than a kopeck from one with a note's mark glued on: 91,02¹."""

from collections.abc import Sequence
from decimal import Decimal
from statistics import median, mode

_KOPECKS = 2
# The numbers of a table's notes. Other last digits show that the act itself prints so finely.
_USUAL_MARKS = frozenset({1, 2, 3, 4, 5})
# So many different figures do not end in one digit by chance; so many digits are not all marks.
_SEVERAL = 3
# «1,050» among figures in the hundreds may be 1050.
_FAR_BELOW = 50


def decimals_of(amount: Decimal) -> int:
    return max(0, -int(amount.as_tuple().exponent))


def may_end_in_mark(
    amount: Decimal | None, neighbours: Sequence[Decimal], figures: Sequence[Decimal]
) -> bool:
    """`neighbours` are all the figures of its term, and `figures` those of its appendix."""
    if not amount or (decimals := decimals_of(amount)) <= _KOPECKS:
        return False
    # No note is numbered 0, and a last zero changes nothing.
    if decimals_of(amount.normalize()) <= _KOPECKS and amount * _FAR_BELOW > median(neighbours):
        return False
    is_alone = len(neighbours) == 1
    peers = figures if is_alone else neighbours
    as_fine = {each for each in peers if decimals_of(each) == decimals}
    endings = {each.as_tuple().digits[-1] for each in as_fine}
    unlike_marks = len(endings) > 1 and not endings <= _USUAL_MARKS
    if is_alone:
        return not (unlike_marks and all(decimals_of(each) == decimals for each in figures))
    if mode(map(decimals_of, neighbours)) < decimals:
        return not (unlike_marks and len(endings) >= _SEVERAL)
    return len(as_fine) >= _SEVERAL and len(endings) == 1 and endings <= _USUAL_MARKS
