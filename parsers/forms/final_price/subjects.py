"""What a figure is: told by the symbol beside it, by its description, or by both agreeing."""

import re
from dataclasses import dataclass
from functools import lru_cache

from parsers.formulas.tokens import Symbol, Token
from parsers.formulas.vocabulary import SymbolMatch, read_symbol
from parsers.layout import without_scripts
from parsers.words.groups import find_power_groups
from parsers.words.text import flowing
from schema.codes import Unit
from schema.components import SELLING_COSTS, SPECS, Component
from schema.records import Value

C = Component
_LEVELLING = frozenset({C.LEVELLING_ENERGY, C.LEVELLING_CAPACITY})

# The first that matches decides: descriptions quote one another further on.
DESCRIPTIONS: tuple[tuple[str, frozenset[Component]], ...] = (
    (r"составляющая доведения.*?в стоимости мощности", frozenset({C.LEVELLING_CAPACITY})),
    (r"составляющая доведения.*?включенная в цену", frozenset({C.LEVELLING_ENERGY})),
    (r"составляющая доведения", _LEVELLING),
    (r"сбытовая надбавка", SELLING_COSTS - {C.SALES_COST} | {C.GUARANTEEING_MARKUP}),
    (r"средневзвешенная стоимость", frozenset({C.RETAIL_GENERATION_COST})),
    (r"одноставочный тариф", frozenset({C.GRID_SINGLE_RATE})),
    (r"на содержание объектов электросетевого", frozenset({C.FEDERAL_GRID_MAINTENANCE})),
    (r"ставка тарифа.*?на содержание электрических", frozenset({C.GRID_MAINTENANCE})),
    (r"оплату нормативных потерь.*?единой национальной", frozenset({C.FEDERAL_GRID_LOSSES})),
    (
        (
            r"оплату нормативных потерь(?=.*(?:орган|напряжени))|напряжения ставка.*?оплату"
            r" нормативных потерь"
        ),
        frozenset({C.GRID_LOSSES}),
    ),
    (r"удельная величина расходов на реализацию", SELLING_COSTS),
)
# How each description in the form begins.
OPENER = re.compile(
    r"(?<![а-яё] )(?:Дифференцированн|Составляющ|Сбытов|Средневзвешенн|Удельн|Ставка|Конечн"
    r"|Приходящ|Примечани)"
)


@dataclass(frozen=True)
class UnknownSubject:
    reason: str


NO_TERM = UnknownSubject("the row names no term")


def figure_symbols(tokens: list[Token]) -> list[Symbol]:
    """The symbols that a figure could stand for."""
    return [token.symbol for token in tokens if _figured(read_symbol(token.symbol))]


def _figured(reading: SymbolMatch) -> frozenset[Component]:
    return frozenset(m for m in reading.meanings if isinstance(m, C) and SPECS[m].plausible)


@lru_cache(maxsize=1024)  # The form repeats each description in every price category.
def identify(folded: str, symbol: Symbol | None, unit: Unit | None) -> Value | UnknownSubject:
    """The subject of one description, which ends with its symbol if it has one."""
    words = flowing(without_scripts(folded))
    described = next((found for pattern, found in DESCRIPTIONS if re.search(pattern, words)), None)
    reading = read_symbol(symbol) if symbol else SymbolMatch()
    named = _figured(reading)
    if described and C.GUARANTEEING_MARKUP in described:
        # The words outweigh a symbol that has only lost the power group below it.
        markup = not named or (named == {C.SALES_COST} and not (symbol and symbol.sub))
        named = frozenset({C.GUARANTEEING_MARKUP}) if markup else named
    candidates = named & described if named and described else named or described
    if not candidates:
        return UnknownSubject("the symbol and the description disagree") if named else NO_TERM
    if candidates == _LEVELLING:
        candidates = frozenset(each for each in candidates if SPECS[each].unit is unit)
    if len(candidates) != 1:
        return UnknownSubject(
            "the row may be about " + " or ".join(sorted(candidates or _LEVELLING))
        )
    return _with_groups(Value(component=min(candidates), repairs=reading.repairs), words, reading)


def _with_groups(value: Value, words: str, reading: SymbolMatch) -> Value | UnknownSubject:
    if SPECS[value.component].by_consumer_group:
        items = re.findall(r"пункт\w* (\d{1,2}) критери", words)[:1]
        groups = {*map(int, items), reading.consumer_group} - {None, 0}
        if len(groups) != 1:
            said = "is given in two ways" if groups else "is lost"
            return UnknownSubject(f"the consumer group of {value.component} {said}")
        return value.but(consumer_group=groups.pop())
    if value.component in SELLING_COSTS | {C.GUARANTEEING_MARKUP}:
        described = set(find_power_groups(words)[:1])
        own = set(reading.power_groups)
        powers = own & described if own and described else own or described
        if (own or described) and (len(powers) != 1 or not (described or reading.power_certain)):
            return UnknownSubject(f"the power group of {value.component} is uncertain")
        return value.but(power_group=next(iter(powers), None))
    return value
