"""A person's file as bytes or as text, with its name in every fault."""

import re
from pathlib import Path

from ingest import limits
from ingest.readers.encoding import decode
from schema.errors import RefusedError


def read_file(path: Path) -> bytes:
    try:
        limits.TEXT_BYTES.check(path.stat().st_size, f"{path}: the file")
        return path.read_bytes()
    except OSError as error:
        raise RefusedError(f"{path}: {(error.strerror or '').lower()}") from None


def as_text(data: bytes) -> str:
    """A file that a person wrote, however their editor saved it."""
    return re.sub(r"\r+\n?", "\n", decode(data)).rstrip("\x1a")


def read_text_file(path: Path) -> str:
    data = read_file(path)
    try:
        return as_text(data)
    except RefusedError as error:
        raise RefusedError(f"{path}: {error}") from None
