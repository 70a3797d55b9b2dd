"""What people type for a code: the code in any case, or the Russian term.

The parsers are imported where they are used: every command loads this, and they are slow to load.
"""

import re
from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from typing import TypeVar

from schema.codes import RUSSIAN, ActKind, Contract, PowerGroup, Rate, Unit, Voltage
from schema.components import SPECS, Component
from schema.errors import UsageError
from schema.messages import Message

E = TypeVar("E", bound=StrEnum)

PLACEHOLDERS = {
    *("WHY", "FIGURE", "FORMULA", "FROM..TO", "NUMBER", "DATE", "REGION", "CONTRACT", "NAMES"),
    "NUMBER:DATE:APPENDIX",
}
_COMPONENT_WORDS = {
    "одноставочный тариф": Component.GRID_SINGLE_RATE,
    "потери": Component.GRID_LOSSES,
    "содержание": Component.GRID_MAINTENANCE,
    "сбытовая надбавка": Component.GUARANTEEING_MARKUP,
}


def unknown(codes: type[StrEnum], fault: Message) -> UsageError:
    return UsageError(Message("{fault}; choose from {codes}", fault=fault, codes=", ".join(codes)))


def _typed(
    codes: type[E], fault: Message, text: str, russian: Callable[[str], E | None] = lambda _: None
) -> E:
    plain = re.sub(r"[\s-]+", "_", text.strip().lower())
    found = next((code for code in codes if code.lower() == plain), None) or russian(text)
    if found is None:
        raise unknown(codes, fault)
    return found


def voltage(text: str) -> Voltage:
    from parsers.words.groups import read_voltage

    return _typed(Voltage, Message("{text!r} is no voltage", text=text), text, read_voltage)


def power_group(text: str) -> PowerGroup:
    from parsers.words.groups import find_power_groups
    from parsers.words.text import fold

    return _typed(
        PowerGroup,
        Message("{text!r} is no power group", text=text),
        text,
        lambda t: next(iter(find_power_groups(fold(t))), None),
    )


def contract(text: str) -> Contract:
    def russian(typed: str) -> Contract | None:
        return next((each for each in Contract if RUSSIAN[each].lower()[:4] in typed.lower()), None)

    return _typed(Contract, Message("{text!r} is no contract", text=text), text, russian)


def component(text: str) -> Component:
    def russian(typed: str) -> Component | None:
        plain = re.sub(r"^ц\s*\^?|[\s{}]", "", typed.strip().lower().replace("-", "−"))
        symbols = [c for c, spec in SPECS.items() if (spec.name or spec.base).lower() == plain]
        words = [
            c
            for word, c in _COMPONENT_WORDS.items()
            if typed.strip().lower() in (word, *word.split())
        ]
        if symbols == [Component.WHOLESALE_AVERAGE, Component.WHOLESALE_ZONAL]:
            return symbols[0]
        return (symbols + words)[0] if len(symbols + words) == 1 else None

    return _typed(Component, Message("{text!r} is no component", text=text), text, russian)


def rate(text: str) -> Rate:
    return _typed(Rate, Message("{text!r} is no rate", text=text), text)


def act_kind(text: str) -> ActKind:
    return _typed(ActKind, Message("{text!r} is no kind of act", text=text), text)


def region(text: str) -> str:
    from parsers.regions import typed_region

    return typed_region(text)


def pairs(text: str, cells: list[str]) -> list[str]:
    """The cells that name the typed companies, whatever their quotes, dashes and case.

    An exact match wins over cells that only contain the words.
    Order counts: it tells who pays whom.
    """
    from parsers.words.text import fold, letters

    def words(name: str) -> list[str]:
        return re.findall(r"[^\W_]+", fold(name))

    whole = [cell for cell in cells if letters(cell) == letters(text)]
    return whole or [cell for cell in cells if _among(words(text), words(cell))]


def _among(typed: list[str], printed: list[str]) -> bool:
    """The typed words are in the printed ones, in order. Сеть-1 does not match Сеть-12."""
    rest = iter(printed)
    return bool(typed) and all(
        any(word == each if word.isdigit() else word in each for each in rest) for word in typed
    )


def day(given: date | str) -> date:
    """2024-07-01, 01.07.2024 or 1 июля 2024."""
    if isinstance(given, date):
        return given.date() if isinstance(given, datetime) else given
    from parsers.words.dates import DATE, read_date
    from parsers.words.text import fold

    folded = fold(given).strip()
    found = read_date(folded) if re.fullmatch(DATE, folded, re.VERBOSE) else None
    if found is None:
        raise UsageError(
            Message("{given!r} is no date; write 2024-07-01 or 01.07.2024", given=given)
        )
    if "/" in folded and found.month != found.day <= 12:
        raise UsageError(
            Message(
                "{given!r} may be day/month or month/day; write 2024-07-01 or 01.07.2024",
                given=given,
            )
        )
    return found


def number(given: Decimal | int | str) -> Decimal:
    """2500.10, 2500,10 or 2 500,10. A float is refused: it is not exact."""
    from parsers.words.numbers import without_thousands

    text = re.sub(r"\s", "", str(given)).replace("−", "-")
    if isinstance(given, float):
        raise UsageError(
            Message("give {given} as a string or a Decimal: a float is not exact", given=str(given))
        )
    if isinstance(given, Decimal) and given.is_finite():
        return given
    text = without_thousands(text)
    if not re.fullmatch(r"[-+]?[0-9]{1,12}([,.][0-9]{1,20})?", text):
        raise UsageError(
            Message("{given!r} is no number; write 2500.10 or 2500,10", given=str(given))
        )
    return Decimal(text.replace(",", "."))


def printed_unit(text: str) -> str:
    """A unit's code as the acts print it. Any other text stays as it is."""
    return {Unit.MWH.value: "руб./МВт·ч", Unit.MW_MONTH.value: "руб./МВт·мес"}.get(text, text)


def refuse_placeholder(text: str | None) -> None:
    """Suggested commands leave words such as FIGURE and WHY for a person to replace."""
    if text and text.strip() in PLACEHOLDERS:
        raise UsageError(
            Message("{word} is a placeholder; put your own value in its place", word=text.strip())
        )
