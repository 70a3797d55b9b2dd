"""`tarifnik.price`: which appendices apply to one consumer on one day, and what they come to."""

import logging
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, is_dataclass, replace
from datetime import date
from decimal import Decimal
from sqlite3 import Connection
from typing import Any, NamedTuple, TypeVar, cast

from ingest.inputs import spellings
from ingest.inputs.market.terms import Given
from ingest.store.connection import database_path
from ingest.store.snapshot import reading
from schema.codes import KILOWATTS, ActKind, Contract
from schema.errors import TarifnikError, UsageError
from schema.families import CATEGORIES, rates_of
from schema.messages import Argument, Message, Named, listed
from schema.zones import Zone, require_known_rules, zone_of
from tarifnik.answers.caveats import caveats
from tarifnik.answers.filters import Filters, supplier_keys
from tarifnik.answers.query import select_appendices
from tarifnik.answers.rows import Row, cite
from tarifnik.pricing import federal
from tarifnik.pricing.given import Number, given_terms, on_one_day
from tarifnik.pricing.rates import Consumer, RatePrice, price_rates

_log = logging.getLogger(__name__)
# The general rate of VAT (НДС), per cent, from each date.
VAT = ((date.min, 18), (date(2019, 1, 1), 20), (date(2026, 1, 1), 22))
# How many reasons, periods and suppliers a refusal lists.
_REASONS, _PERIODS, _SUPPLIERS = 5, 6, 12
# What stands for a term that has no figure, where two appendices are compared.
_NO_FIGURE = {
    "dash": Message("dash"),
    "given": Message("given"),
    "needed": Message("needed"),
    "held": Message("held"),
    "missing": Message("missing"),
}
T = TypeVar("T")


@dataclass(frozen=True)
class Price:
    """The rates of one consumer on one day. Amounts are exact and unrounded."""

    on: date
    region: str
    contract: str
    category: int
    rates: tuple[RatePrice, ...]
    # Every appendix that applies. They agree, or there would be no answer.
    sources: tuple[str, ...]
    vat_percent: Decimal | None
    notes: tuple[str, ...]


def price(
    *,
    on: date | str,
    category: int,
    db: str | os.PathLike[str] | None = None,
    region: str | None = None,
    supplier: str | None = None,
    contract: str | None = None,
    voltage: str | None = None,
    power_group: str | None = None,
    power_kw: Number | None = None,
    consumer_group: int | None = None,
    terms: Mapping[str, Number] | None = None,
    terms_file: str | os.PathLike[str] | None = None,
    vat: bool = False,
) -> Price:
    """`terms` and `terms_file` give the monthly terms; an absent term is never zero.

    Raises `UsageError` if an argument that matters is absent, and `TarifnikError` if no appendix
    is in force, or those in force differ.
    """
    return in_english(work_out_price(**locals()))


def vat_on(day: date) -> Decimal:
    return Decimal(next(rate for start, rate in VAT[::-1] if start <= day))


def in_english(answer: T) -> T:
    """With each `Message` in it as a plain `str`, which is what the public API gives."""
    plain: Any = answer
    if isinstance(answer, Message):
        plain = str(answer)
    elif isinstance(answer, tuple):
        plain = tuple(map(in_english, answer))
    elif is_dataclass(answer):
        plain = replace(plain, **{name: in_english(each) for name, each in vars(answer).items()})
    return cast(T, plain)


def work_out_price(
    *,
    on: date | str,
    category: int,
    db: str | os.PathLike[str] | None = None,
    region: str | None = None,
    supplier: str | None = None,
    contract: str | None = None,
    voltage: str | None = None,
    power_group: str | None = None,
    power_kw: Number | None = None,
    consumer_group: int | None = None,
    terms: Mapping[str, Number] | None = None,
    terms_file: str | os.PathLike[str] | None = None,
    vat: bool = False,
) -> Price:
    """`price` for the commands and the workbench: notes, sources and needs are `Message`s."""
    day = spellings.day(on)
    if category not in CATEGORIES:
        raise UsageError(Message("the price category is a number from 1 to 6"))
    consumer = Consumer(
        day,
        category,
        spellings.voltage(voltage) if voltage else None,
        _kilowatts(power_group, power_kw),
        consumer_group,
    )
    found = given_terms(terms, terms_file, day, region and spellings.region(region))
    percent = vat_on(day) if vat else None
    filters = Filters(region, supplier, day, contract=contract)
    with reading(database_path(db)) as connection:
        basis = basis_on(connection, filters, consumer, on_one_day(found.given), percent)
    used = {term.component for rate in basis.rates for term in rate.terms}
    unused = [name for name in found.given if name not in used and not found.is_complete]
    notes = (
        *basis.notes,
        *found.notes,
        *(Message("{term} was given, and is no term of these rates", term=n) for n in unused),
    )
    return Price(
        day, basis.region, basis.contract, category, basis.rates, basis.sources, percent, notes
    )


class Basis(NamedTuple):
    region: str
    contract: str
    rates: tuple[RatePrice, ...]
    sources: tuple[str, ...]
    notes: Sequence[str]


def basis_on(
    connection: Connection, filters: Filters, consumer: Consumer, given: Given, vat: Decimal | None
) -> Basis:
    """The rates by a final-price act if one is in force, or else by the price zones' formulas."""
    priced = replace(filters, kind=ActKind.FINAL_PRICE)
    if not select_appendices(connection, replace(priced, supplier=None, contract=None)):
        acts = federal.regulated_acts(connection, _region(filters, consumer.day), consumer.day)
        if acts := [a for a in acts if zone_of(a["region"], consumer.day) is not Zone.NON_PRICE]:
            return _in_price_zone(connection, acts, filters, consumer, given, vat)
        _require_non_price_zone(connection, filters, consumer.day)
    appendices = _in_force(connection, priced, consumer.category)
    answers = [price_rates(connection, each, consumer, given, vat) for each in appendices]
    _require_agreement(appendices, answers, priced)
    first, sources = appendices[0], tuple(map(cite, appendices))
    _log.info("on %s the rates come from the final prices of %s", consumer.day, sources)
    notes = caveats(connection, priced, appendices)
    return Basis(first["region"], first["contract"], _with_every_source(answers), sources, notes)


def _region(filters: Filters, day: date) -> str | None:
    region = spellings.region(filters.region) if isinstance(filters.region, str) else None
    if region:
        require_known_rules(region, day)
    return region


def _require_non_price_zone(connection: Connection, filters: Filters, day: date) -> None:
    """A region in a price zone has no act for the day. Say which periods its stored acts cover."""
    region = _region(filters, day)
    if region and zone_of(region, day) is not Zone.NON_PRICE:
        reasons = caveats(connection, Filters(region, on=day), ())
        reasons += _stored_periods(connection, Filters(region))
        absent = Message(
            "no transmission or markup act of {region} is in force on {day}",
            region=Named(region),
            day=day,
        )
        raise TarifnikError(listed([absent, *reasons[:_REASONS]], "; "))


def _stored_periods(connection: Connection, filters: Filters) -> list[Message]:
    stored = select_appendices(connection, replace(filters, on=None))
    periods = sorted({(a["valid_from"], a["valid_to"] or "") for a in stored if a["valid_from"]})
    shown = listed(
        listed((day and date.fromisoformat(day) for day in period), "..")
        for period in periods[-_PERIODS:]
    )
    return [Message("those stored cover {periods}", periods=shown)] if periods else []


def _in_price_zone(
    connection: Connection,
    acts: list[Row],
    filters: Filters,
    consumer: Consumer,
    given: Given,
    vat: Decimal | None,
) -> Basis:
    _require_one("region", acts)
    region = acts[0]["region"]
    require_known_rules(region, consumer.day)
    contract = spellings.contract(filters.contract) if filters.contract else Contract.SUPPLY
    supplier = filters.supplier if isinstance(filters.supplier, str) else None
    figures = federal.regulated_figures(connection, acts, consumer.day, supplier)
    rates = federal.federal_rates(figures, contract, consumer, given, vat)
    used = federal.cited(acts, rates)
    _log.info("on %s %s is in a price zone, so the federal formulas apply", consumer.day, region)
    notes = caveats(connection, Filters(region, on=consumer.day), used)
    return Basis(region, contract, tuple(rates), tuple(map(cite, used)), notes)


def _kilowatts(group: str | None, power: Number | None) -> tuple[Decimal, Decimal] | None:
    """The least and the greatest power that the consumer may have."""
    if group and power is not None:
        raise UsageError(Message("give --power-group or --power-kw, not both"))
    if power is not None:
        if (amount := spellings.number(power)) < 0:
            raise UsageError(Message("a power cannot be negative"))
        return amount, amount
    if not group:
        return None
    least, most = KILOWATTS[spellings.power_group(group)]
    return Decimal(least), Decimal(most - 1 if most else least)


def _in_force(connection: Connection, filters: Filters, category: int) -> list[Row]:
    if isinstance(filters.supplier, str):
        names = supplier_keys(connection, filters.supplier, filters.region)
        if len(names) > 1:
            raise UsageError(
                Message(
                    "--supplier {typed!r} is ambiguous: {names}",
                    typed=filters.supplier,
                    names="; ".join(names.values()),
                )
            )
    dated = _prevailing(connection, select_appendices(connection, filters), filters)
    found = [each for each in dated if rates_of(Contract(each["contract"]), category)]
    if not found:
        reasons = caveats(connection, filters, ())
        if dated:
            reasons.append(federal.no_category(dated[0]["contract"], category))
        else:
            reasons += _stored_periods(connection, filters)
        absent = Message("no final-price appendix is in force on {day}", day=filters.on or "")
        raise TarifnikError(listed([absent, *reasons[:_REASONS]], "; "))
    _require_one("region", found)
    _require_one("contract", found)
    return found


def _require_one(flag: str, appendices: list[Row]) -> None:
    if len(codes := sorted({each[flag] for each in appendices})) > 1:
        raise UsageError(
            Message("the region matters here: add --region ({codes})", codes=", ".join(codes))
            if flag == "region"
            else Message(
                "the contract matters here: add --contract ({codes})", codes=", ".join(codes)
            )
        )


def _prevailing(connection: Connection, appendices: list[Row], filters: Filters) -> list[Row]:
    """The appendices, without those whose figures a later act has taken over on that day."""
    sql = """select 1 from figures_in_force where reading = :reading and region = :region
        and :day between valid_from and coalesce(valid_to, '9999')"""
    standing = [
        a for a in appendices if connection.execute(sql, a | {"day": str(filters.on)}).fetchone()
    ]
    return standing or appendices


def _meaning(rates: list[RatePrice]) -> list[object]:
    return [
        (rate.rate, sorted((t.component, t.sign, t.status, t.value or 0) for t in rate.terms))
        for rate in rates
    ]


def _require_agreement(
    appendices: list[Row], answers: list[list[RatePrice]], filters: Filters
) -> None:
    for appendix, answer in zip(appendices, answers, strict=True):
        if _meaning(answer) == _meaning(answers[0]):
            continue
        suppliers = sorted({each["suppliers"] or Message("unnamed") for each in appendices})
        if not filters.supplier and len(suppliers) > 1:
            raise federal.supplier_matters(suppliers[:_SUPPLIERS])
        one, other, absent = _figures(answers[0]), _figures(answer), Message("absent")
        differences = (
            federal.differs(name, one.get(name, absent), other.get(name, absent))
            for name in one | other
            if one.get(name) != other.get(name)
        )
        raise federal.disagreement(cite(appendices[0]), cite(appendix), differences)


def _figures(rates: list[RatePrice]) -> dict[str, Argument]:
    terms = (term for rate in rates for term in rate.terms)
    return {t.component: _NO_FIGURE[t.status] if t.value is None else t.value for t in terms}


def _with_every_source(answers: list[list[RatePrice]]) -> tuple[RatePrice, ...]:
    merged = []
    for same in zip(*answers, strict=True):
        sources: dict[str, list[str]] = {}
        for term in (term for rate in same for term in rate.terms):
            sources.setdefault(term.component, []).extend(term.sources)
        terms = tuple(
            replace(term, sources=tuple(sources[term.component])) for term in same[0].terms
        )
        notes = tuple(dict.fromkeys(note for rate in same for note in rate.notes))
        merged.append(replace(same[0], terms=terms, notes=notes))
    return tuple(merged)
