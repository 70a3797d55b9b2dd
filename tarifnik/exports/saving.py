"""Writing a file so that a failure leaves the old one whole."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from schema.errors import TarifnikError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A file to write that takes the place of `path` only when it is whole."""
    draft = path.parent / f".{path.name}.{os.getpid()}"
    try:
        if path.is_file():
            with path.open("rb") as existing:
                if existing.read(15) == b"SQLite format 3":
                    raise TarifnikError(f"{path}: it is a database, and is not overwritten")
        try:
            yield draft
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise TarifnikError(
            f"{path}: it cannot be written: {(error.strerror or '').lower()}"
        ) from None
