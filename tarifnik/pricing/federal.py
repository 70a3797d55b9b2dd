"""Rates in the price zones: the federal formulas over a region's transmission and markup acts."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from sqlite3 import Connection

from ingest.inputs.market.terms import Given
from parsers.words.text import letters
from schema.codes import ActKind, Contract, Edition, Rate, Seller
from schema.components import Component
from schema.errors import TarifnikError, UsageError
from schema.families import family, rates_of
from schema.messages import Argument, Message, Named, listed
from schema.terms import Term, Terms, formula_text
from tarifnik.answers.filters import Filters, supplier_keys
from tarifnik.answers.query import select_appendices
from tarifnik.answers.rows import Row, cite, grouped
from tarifnik.pricing.rates import Consumer, RatePrice, figures_on, priced_rate

_DEMAND_RESPONSE_FROM = date(2025, 1, 1)


def formulas(contract: Contract, category: int, demand_response: bool) -> dict[Rate, Terms]:
    """A guaranteeing supplier's formulas, with no retail generation and two signed imbalances."""
    found: dict[Rate, Terms] = {}
    for rate in rates_of(contract, category):
        known = family(contract, Seller.GUARANTEEING, Edition.CURRENT, category, rate, False)
        assert known
        terms = [t for t in known.terms if Component.RETAIL_GENERATION not in t.factors]
        if rate is Rate.IMBALANCE:
            found[Rate.IMBALANCE_PLANNED] = (Term((Component.IMBALANCE_PLANNED,)),)
            terms = [Term((Component.IMBALANCE,))]
        if rate is Rate.CAPACITY and demand_response:
            terms.append(Term((Component.DEMAND_RESPONSE,)))
        found[rate] = tuple(terms)
    return found


def regulated_acts(connection: Connection, region: str | None, day: date) -> list[Row]:
    kinds = (ActKind.TRANSMISSION, ActKind.SALES_MARKUP)
    return [
        a
        for kind in kinds
        for a in select_appendices(connection, Filters(region, on=day, kind=kind))
    ]


def regulated_figures(
    connection: Connection, appendices: list[Row], day: date, supplier: str | None
) -> list[Row]:
    """The grid rates, and one supplier's markups. Acts that differ give no answer."""
    figures = [figure for each in appendices for figure in figures_on(connection, each, day)]
    names = {letters(f["supplier"]): f["supplier"] for f in figures if f["supplier"]}
    if supplier and names:
        known = supplier_keys(connection, supplier, appendices[0]["region"])
        if not (names := {key: name for key, name in names.items() if key in known}):
            raise TarifnikError(
                Message(
                    "no supplier with a markup on {day} has {supplier!r} in its name",
                    day=day,
                    supplier=supplier,
                )
            )
    if len(names) > 1:
        raise supplier_matters(names.values())
    own = [f for f in figures if not f["supplier"] or letters(f["supplier"]) in names]
    for same in grouped(own, lambda f: (f["component"], f["voltage"], f["power_group"])).values():
        amounts = {Decimal(f["value_exact"] or 0): f for f in same if not f["held"]}
        if len(amounts) > 1:
            (first, one), (second, other), *_ = amounts.items()
            difference = differs(one["component"], first, second)
            raise disagreement(one["source"], other["source"], [difference])
    return own


def federal_rates(
    figures: list[Row], contract: Contract, consumer: Consumer, given: Given, vat: Decimal | None
) -> list[RatePrice]:
    responds = consumer.day >= _DEMAND_RESPONSE_FROM or Component.DEMAND_RESPONSE in given
    found = formulas(contract, consumer.category, responds)
    if not found:
        raise TarifnikError(no_category(contract, consumer.category))
    return [
        priced_rate(rate, formula_text(terms), figures, consumer, given, vat)
        for rate, terms in found.items()
    ]


def cited(appendices: list[Row], rates: list[RatePrice]) -> list[Row]:
    sources = [source for rate in rates for term in rate.terms for source in term.sources]
    return [a for a in appendices if any(source.startswith(f"{cite(a)},") for source in sources)]


def supplier_matters(names: Iterable[str]) -> UsageError:
    return UsageError(
        Message("the supplier matters here: add --supplier ({names})", names=listed(names, "; "))
    )


def no_category(contract: str, category: int) -> Message:
    return Message(
        "{contract} has no category {category}", contract=Named(contract), category=category
    )


def differs(term: str, one: Argument, other: Argument) -> Message:
    return Message("{term} is {one} against {other}", term=Named(term), one=one, other=other)


def disagreement(one: str, other: str, differences: Iterable[Message]) -> TarifnikError:
    both = Message("{one} and {other} both apply, and differ", one=one, other=other)
    return TarifnikError(listed([both, listed(differences)], ": "))
