"""Individual tariffs between two grid companies (индивидуальные тарифы для взаиморасчетов)."""

from parsers.forms.declared import Declaration
from parsers.tables.labels.meaning import Axis, Name
from parsers.words.topics import INDIVIDUAL
from schema.codes import ActKind
from schema.components import GRID_RATES

_INDIVIDUAL = r"индивидуальн\w+ (?:цен\w* \()?тариф"

FORM = Declaration(
    kind=ActKind.INDIVIDUAL_TRANSMISSION,
    title_words=_INDIVIDUAL,
    title=rf"{_INDIVIDUAL}|взаиморасчет\w+ между",
    table_words=(r"наименовани\w+ (?:\w+ )?сетев", r"ставочн"),
    components={rate: rate for rate in GRID_RATES},
    needs=(Axis.COMPANY,),
    passes_over=frozenset({Name.WORKINGS}),
    # Every row is about «сетевые организации».
    ignores=(Axis.AUDIENCE,),
    despite=(INDIVIDUAL,),
).form
