"""Writing a file so that a failure leaves the old one whole."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from schema.errors import TarifnikError, system_cause
from schema.messages import Message

_SQLITE = b"SQLite format 3"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write that takes the place of `path` only when it is whole."""
    draft = path.parent / f".{path.name}.{os.getpid()}"
    try:
        if path.is_file():
            with path.open("rb") as existing:
                if existing.read(len(_SQLITE)) == _SQLITE:
                    fault = Message("{file}: it is a database, and is not overwritten")
                    raise TarifnikError(Message(fault, file=str(path)))
        try:
            yield draft
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        # Windows lets nobody replace a file that a program has open.
        if isinstance(error, PermissionError) and str(path) in (error.filename, error.filename2):
            fault = Message(
                "{file}: it cannot be replaced: {cause}. If it is open in Excel or another"
                " program, close it and try again"
            )
        else:
            fault = Message("{file}: it cannot be written: {cause}")
        cause = system_cause(error)
        raise TarifnikError(Message(fault, file=str(path), cause=cause)) from None
