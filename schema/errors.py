"""Failures that are told to a person as one message, with no traceback."""

from collections.abc import Mapping, Sequence
from typing import Any, Self

from schema.messages import Message, verbatim

_NO_CAUSE = verbatim("")


class TarifnikError(Exception):
    """The request cannot be met. The message names the cause."""

    # For whoever diagnoses it, and never translated: a traceback, or another program's stderr.
    details = ""

    def __init__(self, message: Message = _NO_CAUSE, *more: object) -> None:
        super().__init__(message, *more)
        self.message = message if isinstance(message, Message) else verbatim(str(message))

    def with_details(self, details: str) -> Self:
        self.details = details.strip()
        return self


class UsageError(TarifnikError):
    """An argument is missing or cannot be understood."""


class RefusedError(TarifnikError):
    """A document cannot be read, or cannot be identified."""


class NotOursError(RefusedError):
    """A document was read, and it is no act that tarifnik stores."""


class NoDocumentError(RefusedError):
    """A file is empty, or is plainly no document, so there is nothing for a person to enter."""


class MissingProgramError(RefusedError):
    """Reading a document needs a program that is not installed."""


def first_fault(errors: Sequence[Mapping[str, Any]]) -> str:
    """One of pydantic's errors, in a line."""
    field = ".".join(map(str, errors[0]["loc"]))
    message = errors[0]["msg"].removeprefix("Value error, ")
    return f"{field}: {message}" if field else str(message)
