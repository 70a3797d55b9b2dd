"""What the market's files call its terms, its zones of the day, and its units."""

import re
from decimal import Decimal

from ingest.inputs import spellings
from parsers.words.numbers import read_unit
from parsers.words.text import fold
from schema.codes import Unit
from schema.components import SPECS
from schema.components import Component as C
from schema.errors import UsageError
from schema.messages import Message

# The first that fits a folded label names its term.
_TERMS = {
    r"управлени\w+ (?:изменением режима|спросом)": C.DEMAND_RESPONSE,
    r"превышени\w+ факт": C.WHOLESALE_OVER,
    r"превышени\w+ план": C.WHOLESALE_UNDER,
    r"абсолютных|(?:разниц|небаланс).*(?:балансиров|\bбр\b)": C.IMBALANCE,
    r"суммы плановых|(?:разниц|небаланс).*(?:сутки вперед|рсв)": C.IMBALANCE_PLANNED,
    r"небаланс": C.IMBALANCE,
    r"(?:по часам|почасов).*балансиров": C.WHOLESALE_HOURLY,
    r"(?:по часам|почасов).*(?:сутки вперед|рсв|план)": C.WHOLESALE_PLANNED,
    r"по часам|почасовая цена": C.WHOLESALE_HOURLY,
    r"по зонам суток.*\(мощность\)|цена по зонам": C.WHOLESALE_ZONAL,
    r"цен[аы] (?:на |за )?мощност|ставка за мощность": C.WHOLESALE_CAPACITY,
    r"средневзвешенн.*энергию \(мощность\)|^средневзвешенная (?:\w+ )?цена$": C.WHOLESALE_AVERAGE,
    r"иные услуги|иных услуг|инфраструктур": C.INFRASTRUCTURE_FEE,
    r"розничн\w+ генер": C.RETAIL_GENERATION,
    r"сбытовые (?:расходы|затраты)|расход\w+ на (?:реализацию|сбыт)": C.SALES_COST,
    r"норматив\w* (?:\w+ )?потер": C.FEDERAL_LOSS_NORM,
}
_ZONES = {
    "полупик|half": "half_peak",
    "пик|peak": "peak",
    "ноч|night": "night",
    "дн|ден|day": "day",
}
# A unit at the end of a heading or a cell: «, руб/кВт·ч», «(RUB/MWh)», « %».
UNIT_AT_END = re.compile(
    r"(?i)[\s,(\[]*((?:(?:тыс|млн)\W*)?(?:\b|(?<=\d))(?:руб|коп|rub)(?!\w{4}).*|₽.*|%.*)$"
)
_ENGLISH = {"rub": "руб", "₽": "руб", "mw": "мвт", "kw": "квт", "month": "мес", "h": "ч"}


def term_named(label: str) -> C | None:
    """By its code, its symbol, or the words of the federal forms."""
    plain = UNIT_AT_END.sub("", label).strip()
    try:
        return spellings.component(plain)
    except UsageError:
        folded = " ".join(fold(plain).split())
        return next((term for words, term in _TERMS.items() if re.search(words, folded)), None)


def zone_named(label: str) -> str | None:
    return next((zone for stem, zone in _ZONES.items() if re.match(stem, label.lower())), None)


def unit_in(label: str) -> str:
    match = UNIT_AT_END.search(label)
    return match[1].rstrip(" )]") if match else ""


def in_stored_unit(amount: Decimal, unit: str, term: C) -> Decimal:
    """Per MWh or MW, without VAT. A unit that is not understood is never passed over."""
    plain = unit.lower()
    for english, russian in _ENGLISH.items():
        plain = plain.replace(english, russian)
    wanted = SPECS[term].unit
    if re.search(r"\b(?:с|включая)(?: учетом)? ндс", plain):
        raise UsageError(Message("{term} is given with VAT; give it without", term=term))
    if re.fullmatch(r"(?:руб\w*)?\W*(?:без ндс)?", plain) and (
        wanted is Unit.PERCENT or "%" not in plain
    ):
        return amount
    # The operator prints capacity in руб/МВт, and means a month.
    found = read_unit(plain) or read_unit(re.sub(r"(?<=вт)", " мес", plain))
    if found is None or found.unit is not wanted:
        raise UsageError(
            Message(
                "«{unit}» is no unit of {term}, which is in {wanted}",
                unit=unit,
                term=term,
                wanted=wanted,
            )
        )
    return found.convert(amount)


def read_amount(text: str, term: C, unit: str = "") -> Decimal:
    """A cell, which may have its own unit."""
    number = spellings.number(UNIT_AT_END.sub("", text))
    return in_stored_unit(number, unit_in(text) or unit, term)
