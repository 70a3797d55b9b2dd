"""The monthly terms that a person gives: typed, or in a file."""

import os
from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from pathlib import Path

from ingest.inputs import spellings
from ingest.inputs.market.ranges import amount_in_range, usual_range
from ingest.inputs.market.terms import Given, Slot, TermsFile, read_terms
from schema.components import SPECS
from schema.components import Component as C
from schema.errors import UsageError
from schema.messages import Message

Number = Decimal | int | str

_MAY_BE_ZERO = {C.INFRASTRUCTURE_FEE, C.DEMAND_RESPONSE, C.SALES_COST}
# Prices do fall to nothing in single hours.
_BY_THEIR_MEAN = {C.WHOLESALE_HOURLY, C.WHOLESALE_PLANNED}


def given_terms(
    typed: Mapping[str, Number] | None,
    file: str | os.PathLike[str] | None,
    day: date,
    region: str | None = None,
) -> TermsFile:
    return with_typed(read_terms(Path(file), day, region) if file else TermsFile(), typed)


def with_typed(found: TermsFile, typed: Mapping[str, Number] | None) -> TermsFile:
    """Adds the typed terms to a file's, and notes of any that look wrong."""
    for name, amount in (typed or {}).items():
        term = spellings.component(name)
        if term in found.given:
            raise UsageError(Message("{term} is given twice", term=term))
        if isinstance(amount, str):
            exact, note = amount_in_range(amount, term)
            found.notes += [note] if note else []
        else:
            exact = spellings.number(amount)
        found.given[term] = {Slot(): exact}
    found.notes += _doubts(found.given)
    return found


def doubt_of(term: C, amount: Decimal) -> Message | None:
    return next(_doubts({term: {Slot(): amount}}), None)


def _doubts(given: Given) -> Iterator[Message]:
    for term, values in given.items():
        least, most = usual_range(term)
        amounts = [each for each in values.values() if each or term not in _MAY_BE_ZERO]
        if term in _BY_THEIR_MEAN and sum(amounts) >= least * len(amounts):
            least = Decimal(0)
        if odd := [amount for amount in amounts if not least <= amount <= most]:
            yield Message(
                "{term} is {amount}, outside the usual {least}..{most} {unit};"
                " check its unit and sign",
                term=term,
                amount=odd[0],
                least=least,
                most=most,
                unit=SPECS[term].unit,
            )


def on_one_day(given: Given) -> Given:
    """Terms that were read for a single day, without that day."""
    return {
        term: {slot._replace(day=None): amount for slot, amount in values.items()}
        for term, values in given.items()
    }
