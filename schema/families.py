"""The formula families: the product of contract, seller, edition and levelling."""

from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import product

from schema.codes import Contract, Edition, Rate, Seller
from schema.components import Component as C
from schema.terms import Term, Terms, components_of, term

_DEVIATIONS = (Rate.OVER, Rate.UNDER, Rate.IMBALANCE)

# Price category: the wholesale term of `energy`, its grid term, and the other rates.
CATEGORIES: dict[int, tuple[C, C, tuple[Rate, ...]]] = {
    1: (C.WHOLESALE_AVERAGE, C.GRID_SINGLE_RATE, ()),
    2: (C.WHOLESALE_ZONAL, C.GRID_SINGLE_RATE, ()),
    3: (C.WHOLESALE_HOURLY, C.GRID_SINGLE_RATE, (Rate.CAPACITY,)),
    4: (C.WHOLESALE_HOURLY, C.GRID_LOSSES, (Rate.CAPACITY, Rate.MAINTENANCE)),
    5: (C.WHOLESALE_PLANNED, C.GRID_SINGLE_RATE, (*_DEVIATIONS, Rate.CAPACITY)),
    6: (C.WHOLESALE_PLANNED, C.GRID_LOSSES, (*_DEVIATIONS, Rate.CAPACITY, Rate.MAINTENANCE)),
}

SELLER_TERMS: dict[Seller, tuple[C, ...]] = {
    Seller.WHOLESALE: (C.SALES_COST,),
    Seller.RESELLER: (C.RETAIL_GENERATION, C.GUARANTEEING_MARKUP, C.SALES_COST),
    Seller.GUARANTEEING: (C.RETAIL_GENERATION, C.GUARANTEEING_MARKUP),
}

# Rate: its market term, and the selling cost that the first edition adds.
MARKET_RATES: dict[Rate, tuple[C, C]] = {
    Rate.OVER: (C.WHOLESALE_OVER, C.SALES_COST_OVER),
    Rate.UNDER: (C.WHOLESALE_UNDER, C.SALES_COST_UNDER),
    Rate.IMBALANCE: (C.IMBALANCE, C.SALES_COST_IMBALANCE),
    Rate.CAPACITY: (C.WHOLESALE_CAPACITY, C.SALES_COST_CAPACITY),
}


@dataclass(frozen=True)
class Family:
    name: str
    terms: Terms

    def fits(self, terms: Terms) -> bool:
        return terms == self.terms or sorted(terms) == sorted(self.terms)


def rates_of(contract: Contract, category: int) -> tuple[Rate, ...]:
    """The rates that a price category has under a contract; none if it is not offered."""
    rates = (Rate.ENERGY, *CATEGORIES[category][2])
    if contract is Contract.PURCHASE:
        return tuple(rate for rate in rates if rate is not Rate.MAINTENANCE)
    if contract is Contract.SUPPLY_FEDERAL_GRID and Rate.MAINTENANCE not in rates:
        return ()
    return rates


def levelled_rate(category: int) -> Rate:
    """The rate from which levelling (доведение) is subtracted."""
    return Rate.MAINTENANCE if Rate.MAINTENANCE in CATEGORIES[category][2] else Rate.ENERGY


@cache
def family(
    contract: Contract, seller: Seller, edition: Edition, category: int, rate: Rate, levelled: bool
) -> Family | None:
    """The one formula that these choices allow, if they allow any."""
    if rate not in rates_of(contract, category) or (levelled and rate != levelled_rate(category)):
        return None
    if rate is Rate.ENERGY:
        name = f"energy{category}/{contract}/{seller}"
        terms = _energy_terms(contract, seller, category)
    elif rate is Rate.MAINTENANCE:
        name = f"maintenance/{contract}"
        federal = contract is Contract.SUPPLY_FEDERAL_GRID
        terms = [term(C.FEDERAL_GRID_MAINTENANCE if federal else C.GRID_MAINTENANCE)]
    else:
        name = f"{rate}/{edition}"
        market, selling = MARKET_RATES[rate]
        terms = [term(market), term(selling)] if edition is Edition.FIRST else [term(market)]
    if levelled:
        name += "/levelled"
        levelling = C.LEVELLING_ENERGY if rate is Rate.ENERGY else C.LEVELLING_CAPACITY
        terms.append(term(levelling, negative=True))
    return Family(name, tuple(terms))


def _energy_terms(contract: Contract, seller: Seller, category: int) -> list[Term]:
    wholesale, grid, _ = CATEGORIES[category]
    own = SELLER_TERMS[seller]
    grid_terms = {
        Contract.SUPPLY: [term(grid)],
        Contract.PURCHASE: [],
        Contract.SUPPLY_FEDERAL_GRID: [term(C.FEDERAL_GRID_LOSSES, C.FEDERAL_LOSS_NORM)],
    }[contract]
    return [
        term(wholesale),
        *(term(c) for c in own if c is C.RETAIL_GENERATION),
        *grid_terms,
        term(C.INFRASTRUCTURE_FEE),
        *(term(c) for c in own if c is not C.RETAIL_GENERATION),
    ]


@dataclass(frozen=True)
class Choice:
    """One combination of the choices, with the family that it leads to."""

    contract: Contract
    seller: Seller
    edition: Edition
    category: int
    rate: Rate
    family: Family


@cache
def all_choices() -> tuple[Choice, ...]:
    return tuple(
        Choice(*choices, found)
        for choices in product(Contract, Seller, Edition, CATEGORIES, Rate)
        for levelled in (False, True)
        if (found := family(*choices, levelled))
    )


@cache
def _choices_by_terms() -> dict[Terms, list[Choice]]:
    index: dict[Terms, list[Choice]] = {}
    for choice in all_choices():
        index.setdefault(tuple(sorted(choice.family.terms)), []).append(choice)
    return index


@lru_cache(maxsize=1024)
def choices_fitting(terms: Terms, rate: Rate) -> list[Choice]:
    """Every combination under which these terms are a right formula for the rate."""
    return [c for c in _choices_by_terms().get(tuple(sorted(terms)), []) if c.rate is rate]


@cache
def components_in(*, rate: Rate | None = None, contract: Contract | None = None) -> frozenset[C]:
    """The components that some family has for a rate, or under a contract."""
    return frozenset(
        component
        for choice in all_choices()
        if rate in (None, choice.rate) and contract in (None, choice.contract)
        for component in components_of(choice.family.terms)
    )
