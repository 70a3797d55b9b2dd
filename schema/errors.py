"""Failures that are told to a person as one message, with no traceback."""

import errno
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


_NO_NUMBER = Message("Input should be a valid number")
_NO_CHOICE = Message("Input should be one of {expected}")
_NO_LIST = Message("Input should be a valid list")
# By how the type of pydantic's error begins. The parts in braces come from the error's context.
_FAULTS = {
    "missing": Message("Field required"),
    "extra_forbidden": Message("Extra inputs are not permitted"),
    "date": Message("Input should be a valid date, such as 2024-07-01"),
    "decimal": _NO_NUMBER,
    "float": _NO_NUMBER,
    "finite_number": _NO_NUMBER,
    "int_": Message("Input should be a valid integer"),
    "enum": _NO_CHOICE,
    "literal_error": _NO_CHOICE,
    "list_type": _NO_LIST,
    "tuple_type": _NO_LIST,
    "string_type": Message("Input should be a valid string"),
    "string_pattern_mismatch": Message("String should match pattern '{pattern}'"),
    "greater_than_equal": Message("Input should be greater than or equal to {ge}"),
    "less_than_equal": Message("Input should be less than or equal to {le}"),
}


_SYSTEM_CAUSES = {
    errno.ENOENT: Message("no such file or directory"),
    errno.EACCES: Message("permission denied"),
    errno.EISDIR: Message("is a directory"),
    errno.ENOSPC: Message("no space left on device"),
}


def system_cause(error: OSError) -> Message:
    """The usual ones are translated. Any other is in the system's own words."""
    return _SYSTEM_CAUSES.get(error.errno or 0) or verbatim((error.strerror or str(error)).lower())


def first_fault(errors: Sequence[Mapping[str, Any]], field_as: type[str] = str) -> Message:
    """The first of pydantic's errors, in a line. A validator's own message keeps its id.

    A field that is no key of a file is better given as `Named`.
    """
    error, context = errors[0], errors[0].get("ctx", {})
    raised = getattr(context.get("error"), "args", ())
    known = [each for start, each in _FAULTS.items() if error["type"].startswith(start)]
    if raised and isinstance(raised[0], Message):
        cause = raised[0]
    elif known:
        # pydantic words the choices as 'a', 'b' or 'c', and its last word is not translated.
        parts = {name: str(part).replace("' or '", "', '") for name, part in context.items()}
        cause = Message(known[0], **parts)
    else:
        cause = verbatim(error["msg"].removeprefix("Value error, "))
    field = field_as(".".join(map(str, error["loc"])))
    return Message("{field}: {cause}", field=field, cause=cause) if field else cause
