"""Each formula must belong to the family that its appendix implies, and none may be absent."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import TypeVar

from schema.codes import Contract, Edition, FormulaStatus, PowerGroup, Rate, Seller, power_groups
from schema.components import SELLING_COSTS, Component
from schema.families import CATEGORIES, Choice, choices_fitting, family, levelled_rate, rates_of
from schema.findings import Code, Finding
from schema.messages import Message
from schema.records import Appendix, Formula
from schema.terms import formula_message

T = TypeVar("T")
_LAST_YEAR_OF_FIRST_EDITION = 2018
_RATES, _POWER_GROUPS = tuple(Rate), (None, *PowerGroup)


def check_formulas(appendix: Appendix) -> Appendix:
    fitting = [choices_fitting(f.terms, f.rate) for f in appendix.formulas if f.terms]
    appendix = _check_contract(appendix, fitting)
    if (contract := appendix.contract) is None:
        return appendix.but(formulas=tuple(_merged(appendix.formulas)))
    seller = appendix.seller or _likely_seller(appendix, fitting)
    edition = _likely_edition(appendix, fitting)
    appendix = appendix.but(seller=seller)
    read = list(_merged(_against_family(f, contract, seller, edition) for f in appendix.formulas))
    absent = [
        _against_family(formula, contract, seller, edition)
        for formula in _absent(appendix, contract, read)
    ]
    return appendix.but(formulas=tuple(sorted([*read, *absent], key=_order)))


def _order(formula: Formula) -> tuple[int, ...]:
    rate, power = _RATES.index(formula.rate), _POWER_GROUPS.index(formula.power_group)
    return formula.category, rate, power, formula.consumer_group or 0


def _leader(votes: Iterable[set[T]]) -> T | None:
    """The commonest choice among formulas that fit only one. None for a tie."""
    ranked = Counter(next(iter(vote)) for vote in votes if len(vote) == 1).most_common(2)
    if not ranked or (len(ranked) == 2 and ranked[0][1] == ranked[1][1]):
        return None
    return ranked[0][0]


def _check_contract(appendix: Appendix, fitting: list[list[Choice]]) -> Appendix:
    implied = _leader({choice.contract for choice in choices} for choices in fitting)
    stated, place = appendix.contract, appendix.place
    if stated and implied in (None, stated):
        return appendix
    if stated and implied:
        message = Message(
            "the heading says {stated}, and most formulas are those of {implied}",
            stated=stated,
            implied=implied,
        )
        return appendix.flagged(Finding(Code.CONTRACT_UNCERTAIN, message, place))
    if implied:
        message = Message(
            "no contract is named; the formulas are those of {implied}", implied=implied
        )
        return appendix.but(contract=implied).flagged(
            Finding(Code.HEADING_REPAIRED, message, place)
        )
    return appendix.flagged(
        Finding(Code.CONTRACT_UNCERTAIN, Message("no contract is named"), place)
    )


def _likely_seller(appendix: Appendix, fitting: list[list[Choice]]) -> Seller:
    marked_up = any(v.component is Component.GUARANTEEING_MARKUP for v in appendix.values)
    voted = _leader({choice.seller for choice in choices} for choices in fitting)
    return voted or (Seller.RESELLER if marked_up else Seller.WHOLESALE)


def _likely_edition(appendix: Appendix, fitting: list[list[Choice]]) -> Edition:
    costed = any(v.component in SELLING_COSTS - {Component.SALES_COST} for v in appendix.values)
    early = appendix.period.bounds[1].year <= _LAST_YEAR_OF_FIRST_EDITION
    voted = _leader({choice.edition for choice in choices} for choices in fitting)
    return voted or (Edition.FIRST if costed or early else Edition.CURRENT)


def _against_family(
    formula: Formula, contract: Contract, seller: Seller, edition: Edition
) -> Formula:
    levelled = formula.consumer_group is not None
    found = family(contract, seller, edition, formula.category, formula.rate, levelled)
    if found:
        formula = formula.but(family=found.name, expected=found.terms)
    if formula.terms is None or (found and found.fits(formula.terms)):
        return formula
    if found:
        wanted = Message("expected {formula}", formula=formula_message(found.terms))
    else:
        wanted = Message("{contract} has no such rate", contract=contract)
    read = formula_message(formula.terms)
    message = Message(
        "{subject} reads {read}; {wanted}", subject=formula.subject, read=read, wanted=wanted
    )
    return formula.but(family=None).flagged(Finding(Code.FORMULA_NO_FAMILY, message, formula.place))


def _merged(formulas: Iterable[Formula]) -> Iterator[Formula]:
    """One record for each rate. A faulty repeat holds it: either could be what was meant."""
    repeats: dict[object, list[Formula]] = {}
    for formula in formulas:
        repeats.setdefault(formula.key, []).append(formula)
    for same in repeats.values():
        yield next((formula for formula in same if formula.held), same[0])


def _absent(appendix: Appendix, contract: Contract, read: list[Formula]) -> Iterator[Formula]:
    present = {formula.key for formula in read}
    unreadable = {(f.category, f.rate): f for f in appendix.unreadable}
    for category, rate, power_group, consumer_group in _required(appendix, contract, read):
        if (category, rate, power_group, consumer_group) in present:
            continue
        missing = Formula(
            category=category, rate=rate, status=FormulaStatus.MISSING, place=appendix.place
        )
        formula = unreadable.get((category, rate), missing).but(
            power_group=power_group, consumer_group=consumer_group
        )
        if formula.status is FormulaStatus.MISSING:
            code, said = Code.FORMULA_MISSING, Message("{formula} is missing")
        else:
            code, said = Code.FORMULA_UNREADABLE, Message("{formula} is unreadable")
        yield formula.flagged(Finding(code, Message(said, formula=formula.subject), formula.place))


def _required(
    appendix: Appendix, contract: Contract, read: list[Formula]
) -> Iterator[tuple[int, Rate, PowerGroup | None, int | None]]:
    records = (*read, *appendix.values)
    groups = power_groups({record.power_group for record in records})
    by_power = {formula.rate for formula in read if formula.power_group}
    if appendix.seller is not Seller.WHOLESALE:
        by_power.add(Rate.ENERGY)
    listed = sorted({record.consumer_group for record in records if record.consumer_group})
    printed: dict[tuple[int, Rate], set[PowerGroup | None]] = {}
    for formula in read:
        printed.setdefault((formula.category, formula.rate), set()).add(formula.power_group)
    for category in CATEGORIES:
        for rate in rates_of(contract, category):
            split = rate in by_power and printed.get((category, rate)) != {None}
            for power_group in groups if split else (None,):
                for group in (None, *(listed if rate is levelled_rate(category) else ())):
                    yield category, rate, power_group, group
