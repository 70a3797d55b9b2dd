"""Sentences for people, marked where they arise so that they can be translated where shown.

    Message("«{text}» is no figure", text=cell.text)
    counted("{count} record is held", "{count} records are held", count=held)

A message is its English text, which is what JSON, CSV and the views have. It also remembers its
gettext id and its arguments. Joining one to other text leaves plain English, so put it into
another message as an argument, or use `listed`.
"""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Any, Protocol, Self

# How many names, days or gaps a message gives.
_FEW = 5


class Named(str):
    """One of our codes, such as MV2 or RU-PRI, which a person is shown by its name."""


class Worded(Protocol):
    """A place, a period, an error: whatever can say itself."""

    @property
    def message(self) -> "Message": ...


# A plain `str` is shown as it is in any language: a document's words, a name, a path.
Argument = str | int | Decimal | date | Worded


class Message(str):
    id: str
    # The id of its English plural, if it is `counted`.
    plural: str | None = None
    arguments: Mapping[str, str | int | Decimal | date]

    def __new__(cls, id: str, /, **arguments: Argument) -> Self:
        kept = {name: _kept(argument) for name, argument in arguments.items()}
        message = super().__new__(cls, id.format_map(kept) if kept else id)
        message.id, message.arguments = str(id), kept
        return message

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: Any) -> Any:
        from pydantic_core import core_schema  # Slow to import, and a query needs none of it.

        return core_schema.no_info_plain_validator_function(
            from_json, serialization=core_schema.plain_serializer_function_ser_schema(to_json)
        )


def _kept(argument: Argument) -> str | int | Decimal | date:
    if isinstance(argument, StrEnum):
        return Named(argument.value)
    return argument if isinstance(argument, str | int | Decimal | date) else argument.message


def counted(singular: str, plural: str, /, count: int, **arguments: Argument) -> Message:
    message = Message(singular if count == 1 else plural, count=count, **arguments)
    message.id, message.plural = singular, plural
    return message


def listed(parts: Iterable[Argument], joint: str = ", ") -> Message:
    """Each part is translated by itself, so the joint must be no word."""
    arguments = {f"part{index}": part for index, part in enumerate(parts)}
    return Message(joint.join(f"{{{name}}}" for name in arguments), **arguments)


def first_few(parts: Sequence[Argument], joint: str = ", ") -> Message:
    """As `listed`, with «…» for the rest of a long list."""
    return listed([*parts[:_FEW], "…"] if len(parts) > _FEW else parts, joint)


def verbatim(text: str) -> Message:
    """Words that are not ours to translate: the system's, a library's, an earlier release's."""
    return Message("{text}", text=text)


def to_json(value: str | int | Decimal | date) -> Any:
    """A message or one of its arguments, as it is stored."""
    match value:
        case Message():
            arguments = {name: to_json(each) for name, each in value.arguments.items()}
            plural = {"plural": value.plural} if value.plural else {}
            return {"id": value.id, **plural, "arguments": arguments}
        case Named():
            return {"code": str(value)}
        case Decimal():
            return {"number": str(value)}
        case date():
            return {"date": value.isoformat()}
    return value


def from_json(stored: Any) -> Message:
    """Releases before database 3 stored only the English text."""
    if isinstance(stored, str):
        return stored if isinstance(stored, Message) else verbatim(stored)
    arguments: dict[str, Any] = {
        name: _argument_from_json(each) for name, each in stored["arguments"].items()
    }
    if "plural" in stored:
        return counted(stored["id"], stored["plural"], **arguments)
    return Message(stored["id"], **arguments)


def _argument_from_json(stored: Any) -> Argument:
    match stored:
        case {"id": _}:
            return from_json(stored)
        case {"code": code}:
            return Named(code)
        case {"number": number}:
            return Decimal(number)
        case {"date": day}:
            return date.fromisoformat(day)
    return stored if isinstance(stored, int) else str(stored)
