"""The monthly terms that a person gives: typed, or in a file."""

import os
from collections.abc import Collection, Iterator, Mapping
from datetime import date
from decimal import Decimal
from pathlib import Path

from ingest.inputs import spellings
from ingest.inputs.market.names import read_amount
from ingest.inputs.market.terms import Given, Slot, TermsFile, read_terms
from schema.components import SPECS
from schema.components import Component as C
from schema.errors import UsageError
from schema.messages import Message

Number = Decimal | int | str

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
_MAY_BE_ZERO = {C.INFRASTRUCTURE_FEE, C.DEMAND_RESPONSE, C.SALES_COST}
# Prices do fall to nothing in single hours.
_BY_THEIR_MEAN = {C.WHOLESALE_HOURLY, C.WHOLESALE_PLANNED}


def given_terms(
    typed: Mapping[str, Number] | None, file: str | os.PathLike[str] | None, days: Collection[date]
) -> TermsFile:
    return with_typed(read_terms(Path(file), days) if file else TermsFile(), typed)


def with_typed(found: TermsFile, typed: Mapping[str, Number] | None) -> TermsFile:
    """Adds the typed terms to a file's, and notes of any that look wrong."""
    for name, amount in (typed or {}).items():
        term = spellings.component(name)
        if term in found.given:
            raise UsageError(Message("{term} is given twice", term=term))
        exact = read_amount(amount, term) if isinstance(amount, str) else spellings.number(amount)
        found.given[term] = {Slot(): exact}
    found.notes += _doubts(found.given)
    return found


def doubt_of(term: C, amount: Decimal) -> Message | None:
    return next(_doubts({term: {Slot(): amount}}), None)


def _doubts(given: Given) -> Iterator[Message]:
    for term, values in given.items():
        least, most = _USUAL.get(term) or SPECS[term].plausible or _ANY_OTHER
        amounts = [each for each in values.values() if each or term not in _MAY_BE_ZERO]
        if term in _BY_THEIR_MEAN and sum(amounts) >= least * len(amounts):
            least = 0
        if odd := [amount for amount in amounts if not least <= amount <= most]:
            yield Message(
                "{term} is {amount}, outside the usual {least}..{most} {unit};"
                " check its unit and sign",
                term=term,
                amount=odd[0],
                least=Decimal(str(least)),
                most=Decimal(most),
                unit=SPECS[term].unit,
            )


def on_one_day(given: Given) -> Given:
    """Terms that were read for a single day, without that day."""
    return {
        term: {slot._replace(day=None): amount for slot, amount in values.items()}
        for term, values in given.items()
    }
