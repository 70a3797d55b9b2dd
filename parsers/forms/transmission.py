"""Transmission tariffs (единые (котловые) тарифы на услуги по передаче)."""

from parsers.forms.declared import Declaration
from parsers.tables.labels.meaning import Axis, Name
from schema.codes import ActKind
from schema.components import GRID_RATES

FORM = Declaration(
    kind=ActKind.TRANSMISSION,
    title_words=r"передач\w+ электр|котлов",
    title=r"котлов|тариф\w*\)?(?: \w+){0,3} (?:на|за) (?:оказание )?услуг[иу]? [пн]о передаче",
    table_words=(r"\bсн ?-? ?[12iп]", r"одноставочн|за содержание"),
    components={rate: rate for rate in GRID_RATES},
    needs=(Axis.VOLTAGE,),
    passes_over=frozenset(
        {Name.HOUSEHOLDS, Name.FARMERS, Name.TOTAL, Name.SUBSIDY, Name.WORKINGS, Name.JUSTIFIED}
    ),
).form
