"""What a person types as a correction, in the one spelling in which it is stored."""

import logging
import re
from collections.abc import Callable
from decimal import Decimal

from ingest.inputs import spellings
from parsers.regions.names import in_order
from parsers.words.dates import find_periods
from parsers.words.numbers import ANY_UNIT, read_unit
from parsers.words.text import fold
from schema.components import SPECS, Component
from schema.corrections.model import Subject
from schema.errors import UsageError
from schema.messages import Message

_log = logging.getLogger(__name__)
SELECTOR_SPELLINGS: dict[str, Callable[[str], object]] = {
    "component": spellings.component,
    "voltage": spellings.voltage,
    "power_group": spellings.power_group,
    "rate": spellings.rate,
    "on": spellings.day,
    "since": spellings.day,
    "until": spellings.day,
}


def canonical(subject: Subject, text: str) -> str:
    """The stored spelling of anything but a figure (see `figure`) or a dismissed finding."""
    spellings.refuse_placeholder(text)
    match subject:
        case Subject.KIND:
            return spellings.act_kind(text)
        case Subject.REGION:
            return _regions(text)
        case Subject.PERIOD:
            return _period(text)
        case Subject.DATE | Subject.EFFECTIVE:
            return str(spellings.day(text))
        case Subject.CONTRACT:
            return spellings.contract(text)
        case Subject.REPLACES:
            return _replaces(text)
        case _:
            return text.strip().removeprefix("№").strip()


def figure(text: str, component: Component, printed_unit: str = "") -> str:
    """Per MWh or MW, from «2612,10», «2,61210 руб./кВт·ч», or «2,61210» under that printed unit."""
    spellings.refuse_placeholder(text)
    if text.strip() in ("-", "–", "—", "dash"):
        return "-"
    named = re.search(ANY_UNIT, fold(text), re.VERBOSE)
    amount = spellings.number(text[: named.start()] if named else text)
    if named:
        unit = read_unit(text[named.start() :])
        if unit is None or unit.unit is not SPECS[component].unit:
            fault = Message("{text!r} is not in a unit of {term}, {unit}")
            raise UsageError(Message(fault, text=text, term=component, unit=SPECS[component].unit))
        amount = unit.convert(amount)
    elif (unit := read_unit(printed_unit)) and _is_as_printed(amount, unit.shift, component):
        _log.info("%s makes sense only in the document's unit, %s", text, printed_unit)
        amount = unit.convert(amount)
    return format(amount, "f")


def _is_as_printed(amount: Decimal, shift: int, component: Component) -> bool:
    """It makes sense in the printed unit, and per MWh it is too small or finer than a kopeck."""
    least, most = SPECS[component].plausible or (0, 0)
    odd_as_it_is = amount < least or int(amount.as_tuple().exponent) < -2
    return odd_as_it_is and least <= amount.scaleb(shift) <= most


def _period(text: str) -> str:
    start, dots, end = text.partition("..")
    if dots and start.strip():
        return f"{spellings.day(start)}..{spellings.day(end) if end.strip() else ''}"
    labels = find_periods(fold(text).strip())
    if len(labels) != 1 or not labels[0][0].period:
        raise UsageError(Message("{text!r} is no period; write 2022-12-01..2023-12-31", text=text))
    return str(labels[0][0].period)


def _regions(text: str) -> str:
    """«Тюмень; ХМАО», or codes with spaces between them."""
    names = [name for name in re.split(r"[;,]|\s(?=RU-)", text) if name.strip()] or [text]
    return " ".join(in_order(map(spellings.region, names)))


def _replaces(text: str) -> str:
    if text.count(":") < 2:
        raise UsageError(
            Message("write the restated appendix as NUMBER:DATE:APPENDIX, as in 65/23:2023-12-07:1")
        )
    number, day, appendix = text.rsplit(":", 2)
    return f"{number}:{spellings.day(day)}:{appendix}"
