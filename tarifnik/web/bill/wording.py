"""A bill's sentences for someone who has a form: no command flags, and no temporary folder."""

import os
import re
from copy import copy
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any, TypeVar, cast

from schema.messages import Message, Named, counted, listed, verbatim
from tarifnik.pricing.bills.usage import need_in_words
from tarifnik.review.page.wording import shown
from tarifnik.web.wording import without_advice

T = TypeVar("T")
# By the field's name, which is its flag's.
LABELS = {
    "month": Message("Month or range"),
    "region": Message("Region"),
    "voltage": Message("Voltage"),
    "power_kw": Message("Maximum power, kW"),
    "contract": Message("Contract"),
    "connection": Message("Connection"),
    "supplier": Message("Supplier"),
    "ratio": Message("Transformer ratio"),
    "column": Message("Column or meter"),
    "load_time": Message("The load's clock"),
    "planned_hours": Message("Planned peak hours"),
    "night": Message("Night zone"),
    "peak": Message("Peak zone"),
    "zones_time": Message("The zones' clock"),
    "set": Message("Typed terms, per MWh or MW"),
    "load": Message("Hourly load"),
    "plan": Message("Hourly plan"),
    "levels": Message("The supplier's price levels"),
    "terms": Message("The operator's price components"),
    "peak_hours": Message("The operator's peak hours"),
}
# A Russian sentence has its flags in backticks.
_FLAG = re.compile(r"(?<![^\s(])`?--(?P<name>[a-z]+(?:-[a-z]+)*)(?: (?P<clock>moscow|local)\b)?`?")


def _field(flag: re.Match[str]) -> str:
    return flag["name"].replace("-", "_")


def fields_named(text: str) -> list[str]:
    return list(map(_field, _FLAG.finditer(text)))


def without_flags(text: str) -> Message:
    """In the reader's language, with «add --load-time local» as the field's label and choice."""

    def label(flag: re.Match[str]) -> str:
        if _field(flag) not in LABELS:
            return flag[0]
        choice = [Named(flag["clock"])] if flag["clock"] else []
        return f"«{shown(listed([LABELS[_field(flag)], *choice], ': '))}»"

    is_bare_flag = text.startswith("--") and " " not in text
    message = listed([need_in_words(text) if is_bare_flag else text])
    if LABELS.keys().isdisjoint(fields_named(shown(message))):
        return without_advice(message)
    return verbatim(_FLAG.sub(label, shown(message)))


def without_folder(answer: T, folder: Path) -> T:
    """A bill or a refusal, with the bare name of each file, at any depth, that lies in `folder`."""
    prefix = f"{folder}{os.sep}"

    def bare(part: Any) -> Any:
        match part:
            case str() if prefix not in part:
                return part
            case Message():
                parts = bare(dict(part.arguments))
                if part.plural:
                    return counted(part.id, part.plural, **parts)
                return Message(part.id.replace(prefix, ""), **parts)
            case str():
                return part.replace(prefix, "")
            case dict():
                return {bare(key): bare(each) for key, each in part.items()}
            case tuple() if hasattr(part, "_make"):
                return part._make(map(bare, part))
            case tuple() | list():
                return type(part)(map(bare, part))
        if is_dataclass(part):
            part = copy(part)
            vars(part).update(bare(vars(part)))
        return part

    return cast(T, bare(answer))
