"""From a parsed equation to canonical terms. A repair is made only when one reading is left."""

from dataclasses import dataclass, field
from functools import lru_cache

from parsers.formulas.grammar import Equation, Product
from parsers.formulas.tokens import Symbol
from parsers.formulas.vocabulary import SymbolMatch, read_symbol
from schema.codes import RUSSIAN, PowerGroup, Rate
from schema.components import SPECS, Component
from schema.families import components_in
from schema.messages import Message
from schema.terms import Term, Terms, term


@dataclass
class Normalised:
    rate: Rate | None = None
    terms: Terms = ()
    power_group: PowerGroup | None = None
    consumer_group: int | None = None
    repairs: list[Message] = field(default_factory=list)
    faults: list[Message] = field(default_factory=list)


def normalise(equation: Equation, rate: Rate | None, label: PowerGroup | None) -> Normalised:
    """`rate` and `label` are those of the heading and the power-group label above the formula."""
    kept = _normalised(equation.left, equation.products, equation.fault, rate, label)
    return Normalised(**vars(kept))  # The caller may give its copy a rate or a group.


@lru_cache(maxsize=1024)  # The federal form has a few hundred formulas, and acts copy them.
def _normalised(
    symbol: Symbol | None,
    products: tuple[Product, ...],
    fault: Message | None,
    rate: Rate | None,
    label: PowerGroup | None,
) -> Normalised:
    left = read_symbol(symbol) if symbol else SymbolMatch()
    result = Normalised(repairs=list(left.repairs), faults=[fault] if fault else [])
    rates = {meaning for meaning in left.meanings if isinstance(meaning, Rate)}
    if len(rates) == 1:
        result.rate = rates.pop()
    elif not symbol:
        result.faults.append(Message("the left side, lost, names no rate"))
    elif rate and rate in rates:
        result.rate = rate
        result.repairs.append(
            Message("{symbol} read as the heading's rate, {rate}", symbol=symbol, rate=rate)
        )
    else:
        result.faults.append(Message("the left side, {symbol}, names no rate", symbol=symbol))
    terms = [_term(product, result, left, label) for product in products]
    result.terms = tuple(filter(None, terms))
    result.repairs = list(dict.fromkeys(result.repairs))
    return result


def _term(
    product: Product, result: Normalised, left: SymbolMatch, label: PowerGroup | None
) -> Term | None:
    found = [_component(symbol, result, left, label) for symbol in product.symbols]
    factors = [component for component in found if component]
    if len(factors) < len(found):
        return None
    canonical = term(*factors, negative=product.negative)
    if canonical.absolute and not product.absolute:
        result.repairs.append(Message("absolute-value bars restored"))
    return Term(canonical.factors, product.negative, canonical.absolute or product.absolute)


def _component(
    symbol: Symbol, result: Normalised, left: SymbolMatch, label: PowerGroup | None
) -> Component | None:
    match = read_symbol(symbol)
    candidates = {meaning for meaning in match.meanings if isinstance(meaning, Component)}
    ambiguous = len(candidates) > 1
    if ambiguous and result.rate:
        candidates &= components_in(rate=result.rate)
    if len(candidates) != 1:
        result.faults.append(
            Message("{symbol} is ambiguous", symbol=symbol)
            if ambiguous
            else Message("{symbol} is no known symbol", symbol=symbol)
        )
        return None
    component = candidates.pop()
    result.repairs += match.repairs
    if ambiguous and result.rate:
        result.repairs.append(
            Message(
                "{symbol} read as {term}, which alone fits {rate}",
                symbol=symbol,
                term=component,
                rate=result.rate,
            )
        )
    if component is Component.WHOLESALE_AVERAGE and left.zonal:
        component = Component.WHOLESALE_ZONAL
        result.repairs.append(
            Message("index z of {symbol} restored from the left side", symbol=symbol)
        )
    _take_groups(symbol, component, match, result, label)
    return component


def _take_groups(
    symbol: Symbol,
    component: Component,
    match: SymbolMatch,
    result: Normalised,
    label: PowerGroup | None,
) -> None:
    if SPECS[component].by_consumer_group:
        result.consumer_group = match.consumer_group
        if match.consumer_group is None:
            result.faults.append(
                Message("the consumer group of {symbol} cannot be read", symbol=symbol)
            )
    if match.power_certain and len(match.power_groups) == 1:
        result.power_group = next(iter(match.power_groups))
    elif label and label in match.power_groups:
        result.power_group = label
        result.repairs.append(
            Message(
                "{text} read as {group}, the label above it", text=symbol.sub, group=RUSSIAN[label]
            )
        )
    elif match.power_groups:
        result.faults.append(Message("the power group of {symbol} cannot be read", symbol=symbol))
