"""`tarifnik.price`: which appendices apply to one consumer on one day, and what they come to."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from pathlib import Path
from sqlite3 import Connection

from ingest.store.connection import database_path
from ingest.store.snapshot import reading
from schema.codes import KILOWATTS, ActKind, Contract
from schema.errors import TarifnikError, UsageError
from schema.families import CATEGORIES, rates_of
from tarifnik import spellings
from tarifnik.answers.caveats import caveats
from tarifnik.answers.filters import Filters, supplier_keys
from tarifnik.answers.query import select_appendices
from tarifnik.answers.rows import Row, cite
from tarifnik.pricing.rates import Consumer, RatePrice, price_rates
from tarifnik.pricing.terms import Given, Slot, read_terms

Number = Decimal | int | str

# The general rate of VAT (НДС), per cent, from each date.
VAT = ((date.min, 18), (date(2019, 1, 1), 20), (date(2026, 1, 1), 22))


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
    day = spellings.day(on)
    if category not in CATEGORIES:
        raise UsageError("the price category is a number from 1 to 6")
    consumer = Consumer(
        day,
        category,
        spellings.voltage(voltage) if voltage else None,
        _kilowatts(power_group, power_kw),
        consumer_group,
    )
    given = _given(terms or {}, terms_file, day)
    percent = Decimal(next(rate for start, rate in VAT[::-1] if start <= day)) if vat else None
    filters = Filters(region, supplier, day, contract=contract, kind=ActKind.FINAL_PRICE)
    with reading(database_path(db)) as connection:
        appendices = _in_force(connection, filters, category)
        answers = [price_rates(connection, each, consumer, given, percent) for each in appendices]
        _require_agreement(appendices, answers, filters)
        notes = caveats(connection, filters, appendices)
    rates = _with_every_source(answers)
    used = {term.component for rate in rates for term in rate.terms}
    notes += [
        f"{name} was given, and is no term of these rates" for name in given if name not in used
    ]
    first = appendices[0]
    sources = tuple(map(cite, appendices))
    return Price(
        day, first["region"], first["contract"], category, rates, sources, percent, tuple(notes)
    )


def _kilowatts(group: str | None, power: Number | None) -> tuple[Decimal, Decimal] | None:
    """The least and the greatest power that the consumer may have."""
    if group and power is not None:
        raise UsageError("give --power-group or --power-kw, not both")
    if power is not None:
        if (amount := spellings.number(power)) < 0:
            raise UsageError("a power cannot be negative")
        return amount, amount
    if not group:
        return None
    least, most = KILOWATTS[spellings.power_group(group)]
    return Decimal(least), Decimal(most - 1 if most else least)


def _given(terms: Mapping[str, Number], file: str | os.PathLike[str] | None, day: date) -> Given:
    given = read_terms(Path(file), day) if file else {}
    for name, amount in terms.items():
        component = spellings.component(name)
        if component in given:
            raise UsageError(f"{component} is given twice")
        given[component] = {Slot(): spellings.number(amount)}
    return given


def _in_force(connection: Connection, filters: Filters, category: int) -> list[Row]:
    if isinstance(filters.supplier, str):
        names = supplier_keys(connection, filters.supplier, filters.region)
        if len(names) > 1:
            raise UsageError(
                f"--supplier {filters.supplier!r} is ambiguous: {'; '.join(names.values())}"
            )
    dated = _prevailing(connection, select_appendices(connection, filters), filters)
    found = [each for each in dated if rates_of(Contract(each["contract"]), category)]
    if not found:
        reasons = caveats(connection, filters, ())
        if dated:
            reasons.append(f"{dated[0]['contract']} has no category {category}")
        elif others := select_appendices(connection, replace(filters, on=None)):
            periods = sorted(
                {f"{a['valid_from']}..{a['valid_to'] or ''}" for a in others if a["valid_from"]}
            )
            reasons += [f"those stored cover {', '.join(periods[-6:])}"] * bool(periods)
        raise TarifnikError(
            "; ".join([f"no final-price appendix is in force on {filters.on}", *reasons[:5]])
        )
    for name in ("region", "contract"):
        if len(choices := sorted({each[name] for each in found})) > 1:
            raise UsageError(f"the {name} matters here: add --{name} ({', '.join(choices)})")
    return found


def _prevailing(connection: Connection, appendices: list[Row], filters: Filters) -> list[Row]:
    """Less those whose figures a later act has taken over on that day."""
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
        suppliers = sorted({each["suppliers"] or "unnamed" for each in appendices})
        if not filters.supplier and len(suppliers) > 1:
            raise UsageError(
                f"the supplier matters here: add --supplier ({'; '.join(suppliers[:12])})"
            )
        one, other = (
            {
                t.component: t.value if t.value is not None else t.status
                for r in rates
                for t in r.terms
            }
            for rates in (answers[0], answer)
        )
        differences = ", ".join(
            f"{name} is {one.get(name, 'absent')} against {other.get(name, 'absent')}"
            for name in one | other
            if one.get(name) != other.get(name)
        )
        raise TarifnikError(
            f"{cite(appendices[0])} and {cite(appendix)} both apply, and differ: {differences}"
        )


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
