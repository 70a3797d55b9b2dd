"""What a figure is: told by the symbol beside it, by its description, or by both agreeing."""

import re
from functools import lru_cache

from parsers.formulas.tokens import FormulaToken, Symbol
from parsers.formulas.vocabulary import SymbolMatch, read_symbol
from parsers.layout import without_scripts
from parsers.tables.facts.figures import Subject
from parsers.words.groups import find_power_groups
from parsers.words.text import flowing
from schema.codes import Unit
from schema.components import SELLING_COSTS, SPECS, Component
from schema.messages import Message, listed
from schema.records import Value

C = Component
LEVELLING = frozenset({C.LEVELLING_ENERGY, C.LEVELLING_CAPACITY})

# The first that matches decides: descriptions quote one another further on.
DESCRIPTIONS: tuple[tuple[str, frozenset[Component]], ...] = (
    (r"составляющая доведения.*?в стоимости мощности", frozenset({C.LEVELLING_CAPACITY})),
    (r"составляющая доведения.*?включенная в цену", frozenset({C.LEVELLING_ENERGY})),
    (r"составляющая доведения", LEVELLING),
    (r"сбытовая надбавка", SELLING_COSTS - {C.SALES_COST} | {C.GUARANTEEING_MARKUP}),
    (r"средневзвешенная стоимость", frozenset({C.RETAIL_GENERATION_COST})),
    (r"одноставочный тариф", frozenset({C.GRID_SINGLE_RATE})),
    (r"на содержание объектов электросетевого", frozenset({C.FEDERAL_GRID_MAINTENANCE})),
    (r"ставка тарифа.*?на содержание электрических", frozenset({C.GRID_MAINTENANCE})),
    (r"оплату нормативных потерь.*?единой национальной", frozenset({C.FEDERAL_GRID_LOSSES})),
    (r"оплату нормативных потерь.*(?:орган|напряжени)", frozenset({C.GRID_LOSSES})),
    (r"напряжения ставка.*?оплату нормативных потерь", frozenset({C.GRID_LOSSES})),
    (r"удельная величина расходов на реализацию", SELLING_COSTS),
)
# How each description in the form begins.
OPENER = re.compile(
    r"(?<![а-яё] )(?:Дифференцированн|Составляющ|Сбытов|Средневзвешенн|Удельн|Ставка|Конечн"
    r"|Приходящ|Примечани)"
)
NO_TERM = Message("no term is named")


def figure_symbols(tokens: list[FormulaToken]) -> list[Symbol]:
    """The symbols that a figure could stand for."""
    return [token.symbol for token in tokens if _terms_with_figures(read_symbol(token.symbol))]


def _terms_with_figures(match: SymbolMatch) -> frozenset[Component]:
    return frozenset(m for m in match.meanings if isinstance(m, C) and SPECS[m].plausible)


@lru_cache(maxsize=1024)  # The form repeats each description in every price category.
def identify(folded: str, symbol: Symbol | None, unit: Unit | None) -> Subject:
    """The subject of one description, which ends with its symbol if it has one."""
    words = flowing(without_scripts(folded))
    described = next((found for pattern, found in DESCRIPTIONS if re.search(pattern, words)), None)
    match = read_symbol(symbol) if symbol else SymbolMatch()
    named = _terms_with_figures(match)
    if described and C.GUARANTEEING_MARKUP in described:
        # The words outweigh a symbol that has only lost the power group below it.
        markup = not named or (named == {C.SALES_COST} and not (symbol and symbol.sub))
        named = frozenset({C.GUARANTEEING_MARKUP}) if markup else named
    candidates = named & described if named and described else named or described
    if not candidates:
        return Message("the symbol and the description disagree") if named else NO_TERM
    if candidates == LEVELLING:
        candidates = frozenset(each for each in candidates if SPECS[each].unit is unit)
    if len(candidates) != 1:
        return Message(
            "it may be about any of {terms}", terms=listed(sorted(candidates or LEVELLING))
        )
    return _with_groups(Value(component=min(candidates), repairs=match.repairs), words, match)


def _with_groups(value: Value, words: str, match: SymbolMatch) -> Subject:
    if SPECS[value.component].by_consumer_group:
        items = re.findall(r"пункт\w* (\d{1,2}) критери", words)[:1]
        groups = {*map(int, items), match.consumer_group} - {None, 0}
        if not groups:
            return Message("the consumer group of {term} is lost", term=value.component)
        if len(groups) > 1:
            return Message(
                "the consumer group of {term} is given in two ways", term=value.component
            )
        return value.but(consumer_group=groups.pop())
    if value.component in SELLING_COSTS | {C.GUARANTEEING_MARKUP}:
        described = set(find_power_groups(words)[:1])
        own = set(match.power_groups)
        powers = own & described if own and described else own or described
        if (own or described) and (len(powers) != 1 or not (described or match.power_certain)):
            return Message("the power group of {term} is uncertain", term=value.component)
        return value.but(power_group=next(iter(powers), None))
    return value
