"""The range in which each of the market's terms is expected, and what it settles."""

import re
from collections.abc import Collection
from decimal import Decimal

from ingest.inputs.market.names import UNIT_AT_END, read_amount
from schema.components import SPECS
from schema.components import Component as C
from schema.errors import UsageError
from schema.messages import Message

# Well beyond every published month. A figure per kWh that has lost its unit falls below its range.
_USUAL: dict[C, tuple[float, int]] = {
    C.WHOLESALE_AVERAGE: (200, 15_000),
    C.WHOLESALE_ZONAL: (50, 50_000),
    C.WHOLESALE_HOURLY: (50, 15_000),
    C.WHOLESALE_PLANNED: (50, 15_000),
    C.WHOLESALE_CAPACITY: (20_000, 5_000_000),
    C.IMBALANCE: (-2_000, 2_000),
    C.IMBALANCE_PLANNED: (-2_000, 2_000),
    C.INFRASTRUCTURE_FEE: (0.1, 100),
    C.DEMAND_RESPONSE: (10, 100_000),
    C.FEDERAL_LOSS_NORM: (0.5, 30),
    C.SALES_COST: (1, 5_000),
}
_ANY_OTHER = (0, 15_000)
_THOUSANDS_OR_DECIMALS = re.compile(r"[-−]?[1-9]\d{0,2}([,.])\d{3}")
# «4,55», «0,089» and «1200,345» have no thousands after their mark.
_DECIMALS = re.compile(r"[-−]?(?:[\d ]+([,.])(?:\d\d?|\d{4,})|(?:0|[\d ]{4,})([,.])\d{3})")


def usual_range(term: C) -> tuple[Decimal, Decimal]:
    least, most = _USUAL.get(term) or SPECS[term].plausible or _ANY_OTHER
    return Decimal(str(least)), Decimal(most)


def decimal_mark(text: str) -> str | None:
    """The mark in a figure, if it can only be a decimal one."""
    found = _DECIMALS.fullmatch(UNIT_AT_END.sub("", text))
    return found and (found[1] or found[2])


def amount_in_range(
    text: str, term: C, unit: str = "", decimal_marks: Collection[str | None] = ()
) -> tuple[Decimal, Message | None]:
    """«1,200» is 1200, with a note, where that is in the term's range and 1.2 is not.

    `decimal_marks` are those of the figures beside it.
    """
    amount = read_amount(text, term, unit)
    either = _THOUSANDS_OR_DECIMALS.fullmatch(UNIT_AT_END.sub("", text).strip())
    if not either:
        return amount, None
    least, most = usual_range(term)
    larger = read_amount(text.replace(either[1], "", 1), term, unit)
    if least <= amount <= most or not least <= larger <= most:
        return amount, None
    if either[1] in decimal_marks:
        raise UsageError(
            Message(
                "«{text}» may be {amount:f}, since other figures have this mark for decimals, or"
                " {larger:f}, which is in the usual range of {term}; write it without a thousands"
                " separator, or with its unit",
                text=text,
                amount=amount.normalize(),
                larger=larger,
                term=term,
            )
        )
    return larger, Message(
        "«{text}» is read as {larger:f}, since {amount:f} is outside the usual range of {term}",
        text=text,
        larger=larger,
        amount=amount.normalize(),
        term=term,
    )
