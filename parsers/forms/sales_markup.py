"""Guaranteeing suppliers' sales markups (сбытовые надбавки гарантирующих поставщиков)."""

from parsers.forms.declared import Declaration
from parsers.tables.labels.meaning import Axis, Name
from schema.codes import ActKind
from schema.components import Component

_MARKUP = r"сбытов\w+ надбав"

FORM = Declaration(
    kind=ActKind.SALES_MARKUP,
    title_words=_MARKUP,
    title=_MARKUP,
    table_words=(_MARKUP,),
    # A column may say «одноставочная цена» of every markup.
    components=dict.fromkeys((None, Component.GRID_SINGLE_RATE), Component.GUARANTEEING_MARKUP),
    needs=(Axis.COMPANY, Axis.AUDIENCE),
    passes_over=frozenset({Name.HOUSEHOLDS, Name.GRID_COMPANIES, Name.FARMERS, Name.WORKINGS}),
    of_suppliers=True,
).form
