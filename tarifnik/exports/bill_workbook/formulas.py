"""Formulas that carry our own result, and give the same when a spreadsheet works them out."""

from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from tarifnik.pricing.bills.lines import rounded

# A spreadsheet's sum of a month's hours is good to this many digits.
_SOUND_DIGITS = 13
_SPARE_PLACES = 4


class Live(NamedTuple):
    """A formula without its «=», and the result that is shown until it is worked out again."""

    formula: str
    result: Decimal | Fraction | int | None


def half_up(formula: str, exact: Fraction, places: int = 2) -> Live:
    """In binary an exact 1.005 may come to 1.00499…, so an inner ROUND clears that noise first.

    It keeps more places where it would itself lift a true 1.0049999 to 1.005.
    """
    result = rounded(exact, places)
    sound = _SOUND_DIGITS - len(str(int(abs(exact))))
    inner = max(places + 1, min(places + _SPARE_PLACES, sound))
    while rounded(Fraction(rounded(exact, inner)), places) != result:
        inner += 1
    return Live(f"ROUND(ROUND({formula},{inner}),{places})", result)


def kopecks(formula: str, result: Decimal | None) -> Live:
    """A sum or difference of whole kopecks, less its binary noise."""
    return Live(f"ROUND({formula},2)", result)


def mean_price(cost: str, quantity: str, exact: Fraction | None) -> Live:
    """Blank where there is no quantity."""
    mean = half_up(f"{cost}/{quantity}", exact or Fraction(0))
    return Live(f'IF({quantity}=0,"",{mean.formula})', None if exact is None else mean.result)


def vat_of(total: str, percent: str, exact_total: Decimal, exact_percent: Decimal) -> Live:
    return half_up(f"{total}*{percent}/100", Fraction(exact_total * exact_percent) / 100)
