"""The price card: one consumer's rates in one month, term by term, as `tarifnik price` has them."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from sqlite3 import Connection
from typing import Any, TypeVar

from flask import Blueprint, render_template, request, url_for

from ingest.inputs import spellings
from ingest.inputs.market.names import read_amount
from ingest.inputs.times import read_month
from ingest.store.snapshot import reading
from schema.codes import Contract
from schema.components import SPECS, Component
from schema.errors import TarifnikError, UsageError
from schema.families import CATEGORIES, rates_of
from schema.messages import Message
from schema.periods import Period
from schema.zones import Zone, zone_of
from tarifnik.answers.days import nearest_day
from tarifnik.answers.rows import Row
from tarifnik.answers.tables import source_of
from tarifnik.pricing.choices import Offer, offer_on, open_to, priced_regions, stretches
from tarifnik.pricing.federal import no_category
from tarifnik.pricing.given import doubt_of
from tarifnik.pricing.price import Price, work_out_price
from tarifnik.pricing.rates import Citation
from tarifnik.pricing.rules import Rule
from tarifnik.review.page import wording
from tarifnik.web.bench import bench

pages = Blueprint("price", __name__)
T = TypeVar("T")
# The command asks for a flag. The card asks beside the field.
_ASKED_FOR = {
    "--voltage": ("voltage", Message("The price depends on the voltage. Choose it.")),
    "--power-kw": ("power_kw", Message("The price depends on the power. Fill it in.")),
    "--supplier": ("supplier", Message("The price depends on the supplier. Choose one.")),
}
# 2,500 is two and a half here, and two and a half thousand in an English spreadsheet.
_THOUSANDS_OR_DECIMALS = re.compile(r"-?[1-9]\d{0,2}[,.]\d{3}")
_THOUSAND = 1000


@dataclass
class _Card:
    # The form's fields as they are shown: what was asked, over what is taken by default.
    values: dict[str, str]
    errors: dict[str, Message] = field(default_factory=dict)
    doubts: dict[str, Message] = field(default_factory=dict)
    offer: Offer = field(default_factory=Offer)
    stretches: list[Period] = field(default_factory=list)
    days: Period = field(default_factory=Period)
    price: Price | None = None
    in_price_zone: bool = False
    # What was typed for a term that an act sets.
    overruled: list[Component] = field(default_factory=list)

    def read(self, name: str, reader: Callable[[str], T]) -> T | None:
        """None for an empty field, and for a faulty one, whose fault is kept."""
        try:
            return reader(self.values[name]) if name in self.values else None
        except UsageError as error:
            self.errors[name] = error.message
            return None


@pages.get("/price")
def show() -> str:
    card = _Card({name: text.strip() for name, text in request.args.items() if text.strip()})
    with reading(bench().db) as connection:
        stored = priced_regions(connection)
        if len(stored) == 1:
            card.values.setdefault("region", stored[0])
        if consumer := _consumer(connection, card):
            _work_out(card, consumer)
        citations = _citations(card.price) if card.price else []
        links = {each: _link(connection, each.figure) for each in citations}
    return render_template(
        "price.html",
        stored=stored,
        card=card,
        errors=card.errors,
        options=_options(card),
        notes=_notes(card),
        links=links,
        power_groups={each.figure["component"]: each.figure["power_group"] for each in citations},
        specs=SPECS,
        to_kilo=lambda amount: amount.scaleb(-3),
    )


def _consumer(connection: Connection, card: _Card) -> dict[str, Any] | None:
    """The arguments of `work_out_price`, once the fields that describe the consumer are sound."""
    values = card.values
    region, month = card.read("region", spellings.region), card.read("month", read_month)
    power = card.read("power_kw", _power)
    category, group = card.read("category", _category), card.read("group", _whole)
    for name, reader in {"voltage": spellings.voltage, "contract": spellings.contract}.items():
        if code := card.read(name, reader):
            values[name] = code.value
    if not region:
        return None
    month = month or nearest_day(connection, region, date.today()).replace(day=1)
    values["region"] = region
    if "month" not in card.errors:
        values["month"] = f"{month.month:02}.{month.year:04}"
    card.stretches = stretches(connection, region, month)
    begun = [each for each in card.stretches if str(each.start) <= values.get("day", "")]
    card.days = begun[-1] if begun and values["day"] <= str(begun[-1].end) else card.stretches[0]
    day = card.days.bounds[0]
    values["day"] = str(day)
    card.offer = offer_on(connection, region, day, values.get("supplier"))
    if card.errors:
        return None
    if power is not None and _THOUSANDS_OR_DECIMALS.fullmatch(values["power_kw"]):
        card.doubts["power_kw"] = _read_as_decimals(power)
    category = card.offer.categories[0] if category is None else category
    values["category"] = str(category)
    _settle_contract(card, category)
    if card.errors:
        return None
    return {
        "on": day,
        "region": region,
        "category": category,
        "supplier": values.get("supplier"),
        "contract": values.get("contract"),
        "voltage": values.get("voltage"),
        "power_kw": power,
        "consumer_group": group,
    }


def _settle_contract(card: _Card, category: int) -> None:
    """The one that was asked for, or else the first on offer that has the category."""
    if not (offered := card.offer.contracts):
        return
    fitting = [each for each in offered if rates_of(Contract(each), category)]
    contract = card.values.setdefault("contract", (fitting or offered)[0])
    if contract not in offered:
        card.errors["contract"] = Message("The stored acts have no prices for this contract.")
    elif contract not in fitting:
        card.errors["category"] = no_category(contract, category)


def _power(text: str) -> Decimal:
    if (power := spellings.number(text)) < 0:
        raise UsageError(Message("a power cannot be negative"))
    return power


def _whole(text: str) -> int:
    if not re.fullmatch("[0-9]{1,2}", text):
        raise UsageError(Message("Choose from the list."))
    return int(text)


def _category(text: str) -> int:
    if (category := _whole(text)) not in CATEGORIES:
        raise UsageError(Message("the price category is a number from 1 to 6"))
    return category


def _work_out(card: _Card, consumer: dict[str, Any]) -> None:
    """First with no terms, to learn which the acts set: the form may carry another month's."""
    try:
        bare = work_out_price(**consumer, db=bench().db)
        terms = (term for rate in bare.rates for term in rate.terms)
        regulated = {term.component for term in terms if term.sources}
        typed = [term for term in Component if term in card.values]
        card.overruled = [term for term in typed if term in regulated]
        amounts = {term.value: _amount(card, term) for term in typed if term not in regulated}
        given = {term: amount for term, amount in amounts.items() if amount is not None}
        card.price = work_out_price(**consumer, db=bench().db, terms=given, vat=True)
    except TarifnikError as error:
        asked = (each for flag, each in _ASKED_FOR.items() if flag in error.message.id)
        name, message = next(asked, ("", error.message))
        card.errors[name] = message
        return
    power, price = consumer["power_kw"], card.price
    card.in_price_zone = zone_of(price.region, price.on) is not Zone.NON_PRICE
    if power and price.category not in open_to(power, Contract(price.contract), card.in_price_zone):
        card.doubts["category"] = Rule.CHOICE.text


def _amount(card: _Card, term: Component) -> Decimal | None:
    amount = card.read(term, lambda text: read_amount(text, term))
    if amount is None:
        return None
    if doubt := doubt_of(term, amount):
        card.doubts[term] = doubt
    may_be_thousands = _THOUSANDS_OR_DECIMALS.fullmatch(card.values[term])
    if may_be_thousands and not doubt_of(term, amount * _THOUSAND):
        card.doubts[term] = _read_as_decimals(amount)
    return amount


def _read_as_decimals(amount: Decimal) -> Message:
    return Message(
        "Read as {amount:f}. If you mean {thousands:f}, type it with no comma or point.",
        amount=amount.normalize(),
        thousands=(amount * _THOUSAND).normalize(),
    )


def _options(card: _Card) -> dict[str, list[tuple[str, str]]]:
    """For each list of the form, its values and their labels."""
    offer = card.offer
    return {
        "day": [(str(each.start), _days_label(each)) for each in card.stretches],
        "supplier": [(each, each) for each in offer.suppliers],
        "voltage": [(each, wording.name(each)) for each in offer.voltages],
        "category": [(str(each), str(each)) for each in offer.categories],
        "contract": [(each, wording.name(each)) for each in offer.contracts],
        "group": [(str(each), str(each)) for each in offer.groups],
    }


def _days_label(days: Period) -> str:
    return " – ".join(map(wording.shown, days.bounds))


def _notes(card: _Card) -> list[str]:
    """The command's notes, less the doubts, which stand beside their fields."""
    if not card.price:
        return []
    notes = [note for note in card.price.notes if note not in card.doubts.values()]
    if len(card.stretches) > 1:
        notes.append(
            Message("A tariff changes within this month. This price is for these days only.")
        )
    overruled = Message("{term} is set by the act, so what you typed for it is not used")
    return notes + [Message(overruled, term=term) for term in card.overruled]


def _citations(price: Price) -> list[Citation]:
    sources = (source for rate in price.rates for term in rate.terms for source in term.sources)
    return [source for source in sources if isinstance(source, Citation)]


def _link(connection: Connection, figure: Row) -> str:
    extraction = source_of(connection, figure)
    return url_for("review.of_extraction", number=extraction, place=figure["source_place"])
