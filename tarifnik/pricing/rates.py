"""A consumer's rates: each formula, its figures, and the arithmetic."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal, localcontext
from math import prod
from sqlite3 import Connection

from ingest.inputs.market.terms import Given, Slot
from schema.codes import KILOWATTS, Contract, PowerGroup, Rate, Unit, Voltage
from schema.components import SPECS, Component
from schema.errors import TarifnikError, UsageError
from schema.families import rates_of
from schema.messages import Message, Named, listed
from schema.places import place_message
from schema.terms import Term, Terms, parse_formula
from tarifnik.answers.rows import Row, amendment_name, cite, rank

_FIGURE = """component, supplier, power_group, consumer_group, voltage, valid_from, valid_to,
    status, value_exact, origin, source_place"""


@dataclass(frozen=True)
class Consumer:
    day: date
    category: int
    voltage: Voltage | None
    kilowatts: tuple[Decimal, Decimal] | None
    group: int | None


class Citation(Message):
    """Where a figure is printed, in words. It keeps the figure's row, for a link to that place."""

    figure: Row


@dataclass(frozen=True)
class TermPrice:
    """`status`: `stated` or `dash` in the act; `given` by the caller; `needed` from the caller;
    `held` or `missing`, for a regulated figure that the database cannot supply."""

    component: str
    sign: int
    status: str
    # None also where the given values vary within the day.
    value: Decimal | None = None
    sources: tuple[str, ...] = ()


@dataclass(frozen=True)
class FinalRate:
    zone: str | None
    hour: int | None
    value: Decimal
    value_with_vat: Decimal | None


@dataclass(frozen=True)
class RatePrice:
    rate: str
    unit: str
    formula: str
    # The copy lacks the formula, and this is the one that its family has.
    formula_is_expected: bool
    terms: tuple[TermPrice, ...]
    # None if a regulated figure is held or missing.
    regulated_subtotal: Decimal | None
    needs: tuple[str, ...]
    # One for the day, or one for each zone or hour; none until nothing is needed.
    finals: tuple[FinalRate, ...]
    notes: tuple[str, ...]

    @property
    def final(self) -> Decimal | None:
        """The final rate, where one holds for the whole day."""
        whole_day = [each for each in self.finals if (each.zone, each.hour) == (None, None)]
        return whole_day[0].value if whole_day else None


def figures_on(connection: Connection, appendix: Row, day: date) -> list[Row]:
    """An appendix's figures on a day, held ones included, so that an answer can name them."""
    rows = connection.execute(
        f"""select * from (
            select {_FIGURE}, 0 as held, amended_by from figures_in_force
            where reading = :reading and region = :region
            union all select {_FIGURE}, held, null from figures where reading_id = :reading and held
        ) where :day between valid_from and coalesce(valid_to, '9999')""",
        appendix | {"day": str(day)},
    )
    where = {name: appendix[name] for name in ("reading", "extraction")}
    return [dict(row) | where | {"source": cite(appendix)} for row in rows]


def price_rates(
    connection: Connection, appendix: Row, consumer: Consumer, given: Given, vat: Decimal | None
) -> list[RatePrice]:
    """By a final-price appendix's own formulas."""
    sql = "select * from formulas where reading_id = ? and price_category = ?"
    formulas = [*map(dict, connection.execute(sql, [appendix["reading"], consumer.category]))]
    figures = figures_on(connection, appendix, consumer.day)
    rates = rates_of(Contract(appendix["contract"]), consumer.category)
    return [_rate(rate, formulas, figures, appendix, consumer, given, vat) for rate in rates]


def _for_consumer(rows: list[Row], consumer: Consumer) -> list[Row]:
    if any(row["power_group"] for row in rows):
        groups = sorted({row["power_group"] for row in rows} - {None}, key=rank)
        if consumer.kilowatts is None:
            raise UsageError(
                Message(
                    "the power matters here: add --power-kw, or --power-group ({groups})",
                    groups=", ".join(groups),
                )
            )
        least, most = consumer.kilowatts
        spans = {group: KILOWATTS[PowerGroup(group)] for group in groups}
        fitting = [g for g, (a, b) in spans.items() if a <= most and (b is None or least < b)]
        if len(fitting) > 1:
            raise UsageError(
                Message(
                    "this act has the groups {groups}: add --power-kw",
                    groups=listed(map(Named, fitting)),
                )
            )
        rows = [row for row in rows if row["power_group"] in (None, *fitting)]
    own = [row for row in rows if row["consumer_group"] == consumer.group]
    return own or [row for row in rows if row["consumer_group"] is None]


def _rate(
    rate: Rate,
    formulas: list[Row],
    figures: list[Row],
    appendix: Row,
    consumer: Consumer,
    given: Given,
    vat: Decimal | None,
) -> RatePrice:
    rows = _for_consumer([row for row in formulas if row["rate"] == rate], consumer)
    if not rows or any(row["held"] for row in rows):
        held = Message("the formula for {rate} is held; see `tarifnik findings`", rate=rate)
        absent = Message("the formula for {rate} does not cover this consumer", rate=rate)
        raise TarifnikError(listed([cite(appendix), held if rows else absent], ": "))
    row = rows[0]
    priced = priced_rate(
        rate, row["formula"] or row["expected_formula"], figures, consumer, given, vat
    )
    notes = list(priced.notes)
    if not row["formula"]:
        notes.append(
            Message("the formula is missing in this copy; its family's expected formula is used")
            if row["status"] == "missing"
            else Message(
                "the formula is unreadable in this copy; its family's expected formula is used"
            )
        )
    if row["origin"] == "correction" or appendix["correction"]:
        notes.append(
            Message("corrected by a person: {why}", why=appendix["correction"] or row["repairs"])
        )
    if consumer.group and not any(each["consumer_group"] == consumer.group for each in formulas):
        notes.append(
            Message(
                "the act lists no consumer group {group}; the general formula applies",
                group=consumer.group,
            )
        )
    return replace(priced, formula_is_expected=not row["formula"], notes=tuple(notes))


def _parsed(formula: str) -> Terms:
    """An act's imbalance stands in absolute-value bars. The price zones' has its sign."""
    return tuple(
        replace(t, absolute=t.absolute and "abs(" in formula) for t in parse_formula(formula)
    )


def terms_of(rate: RatePrice) -> Terms:
    return _parsed(rate.formula)


def stated_terms(priced: Iterable[TermPrice]) -> Given:
    stated = (each for each in priced if each.status in ("stated", "dash"))
    return {Component(each.component): {Slot(): each.value or Decimal(0)} for each in stated}


def priced_rate(
    rate: Rate,
    formula: str,
    figures: list[Row],
    consumer: Consumer,
    given: Given,
    vat: Decimal | None,
) -> RatePrice:
    terms = _parsed(formula)
    priced = tuple(_term(c, term, figures, consumer, given) for term in terms for c in term.factors)
    dashes = (term.component for term in priced if term.status == "dash")
    notes = tuple(
        Message("{term} is a dash in the act, and adds nothing", term=Named(c)) for c in dashes
    )
    stated = stated_terms(priced)
    lost = any(term.status in ("held", "missing") for term in priced)
    regulated = tuple(term for term in terms if all(c in stated for c in term.factors))
    needs, finals = _finals(terms, given | stated, vat)
    unit = Unit.MW_MONTH if rate in (Rate.CAPACITY, Rate.MAINTENANCE) else Unit.MWH
    subtotal = None if lost else _trimmed(evaluate(regulated, stated, Slot()))
    return RatePrice(rate, unit, formula, False, priced, subtotal, needs, finals, notes)


def _term(
    component: Component,
    term: Term,
    figures: list[Row],
    consumer: Consumer,
    given: Given,
) -> TermPrice:
    sign = -1 if term.negative else 1
    rows = _for_consumer([row for row in figures if row["component"] == component], consumer)
    if SPECS[component].by_voltage and consumer.voltage is None and any(r["voltage"] for r in rows):
        raise UsageError(Message("the voltage matters here: add --voltage (ВН, СН-1, СН-2 or НН)"))
    rows = [r for r in rows if r["voltage"] in (None, consumer.voltage) and r["status"] != "blank"]
    rows = [row for row in rows if row["power_group"]] or rows
    if rows and not rows[0]["held"]:
        if component in given:
            raise UsageError(
                Message("{component} is set by the act, and cannot be given", component=component)
            )
        amount = rows[0]["value_exact"] and Decimal(rows[0]["value_exact"])
        return TermPrice(component, sign, rows[0]["status"], amount, (_source(rows[0]),))
    if component in given:
        return TermPrice(component, sign, "given", given[component].get(Slot()))
    return TermPrice(
        component, sign, "held" if rows else "missing" if SPECS[component].regulated else "needed"
    )


def _source(figure: Row) -> Citation:
    act, place = figure["source"], place_message(figure["source_place"])
    if figure["amended_by"]:
        act = Message(
            "{act}, as amended by {amendment}",
            act=act,
            amendment=amendment_name(figure["amended_by"]),
        )
    if figure["origin"] == "ocr":
        place = Message("{place} (OCR)", place=place)
    elif figure["origin"] == "correction":
        place = Message("{place} (corrected)", place=place)
    elif figure["origin"] == "lesson":
        place = Message("{place} (by a lesson)", place=place)
    citation = Citation("{act}, {place}", act=act, place=place)
    citation.figure = figure
    return citation


def value_at(values: dict[Slot, Decimal], slot: Slot) -> Decimal | None:
    """The value for the narrowest part of the month that holds the slot."""
    zone, hour, day = slot
    for each_day in (day, None):
        for part in ((zone, hour), (zone, None), (None, hour), (None, None)):
            if (found := values.get(Slot(*part, each_day))) is not None:
                return found
    return None


def _finals(
    terms: Terms, values: Given, vat: Decimal | None
) -> tuple[tuple[Message, ...], tuple[FinalRate, ...]]:
    components = [component for term in terms for component in term.factors]
    if absent := tuple(Message("{term}", term=c) for c in components if c not in values):
        return absent, ()
    slots = dict.fromkeys(slot for c in components for slot in values[c] if slot != Slot())
    needs, finals = [], []
    for slot in slots or [Slot()]:
        where = Named(slot.zone) if slot.zone else Message("hour {hour}", hour=str(slot.hour))
        gaps = [term_for(c, where) for c in components if value_at(values[c], slot) is None]
        needs += gaps
        if not gaps:
            total = _trimmed(evaluate(terms, values, slot))
            taxed = None if vat is None else _trimmed(total * (100 + vat) / 100)
            finals.append(FinalRate(slot.zone, slot.hour, total, taxed))
    return tuple(needs), tuple(finals)


def term_for(term: Component, when: str) -> Message:
    return Message("{term} for {when}", term=term, when=when)


def evaluate(terms: Terms, values: Given, slot: Slot) -> Decimal:
    """Raises `KeyError` with the term that has no value there."""
    total = Decimal(0)
    with localcontext(prec=60):
        for term in terms:
            amount = prod(_factor(c, values, slot) for c in term.factors) * Decimal(1)
            amount = abs(amount) if term.absolute else amount
            total += -amount if term.negative else amount
        return total


def _factor(component: Component, values: Given, slot: Slot) -> Decimal:
    amount = value_at(values[component], slot)
    if amount is None:
        raise KeyError(component)
    return amount.scaleb(-2) if SPECS[component].unit is Unit.PERCENT else amount


def _trimmed(amount: Decimal) -> Decimal:
    """The same number, to the kopeck or finer, without the zeros that multiplying leaves."""
    whole, _, fraction = format(amount, "f").partition(".")
    return Decimal(f"{whole}.{fraction.rstrip('0').ljust(2, '0')}")
