"""What an act sets: the terms in which the truth and a reading are compared."""

import re
from decimal import Decimal
from typing import NamedTuple

from schema.codes import ActKind, PowerGroup, Voltage
from schema.components import Component
from schema.periods import Period
from scripts.layouts.words.names import SPELT_OUT_LEGAL_FORMS


class Fact(NamedTuple):
    kind: ActKind | None
    component: Component
    period: Period
    # Per MWh, or per MW and month.
    amount: Decimal
    voltage: Voltage | None = None
    power_group: PowerGroup | None = None
    company: str | None = None

    def __str__(self) -> str:
        parts = (self.kind, self.component, self.voltage, self.power_group, self.company)
        return f"{' '.join(filter(None, parts))} {self.period} = {self.amount:f}"


def company_key(kind: ActKind | None, name: str | None) -> str | None:
    """Only letters and digits count: a title may print a name in capitals or other quotes.

    A supplier is the same with its legal form abbreviated. Grid companies are kept as printed.
    """
    if not name:
        return None
    name = name.casefold()
    if kind is ActKind.SALES_MARKUP:
        for spelt_out, short in SPELT_OUT_LEGAL_FORMS.items():
            name = name.replace(spelt_out.casefold(), short.casefold())
    return re.sub(r"\W", "", name)
