"""A person's file as bytes or as text, with its name in every fault."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ingest import limits
from ingest.readers.containers.archive import is_clutter, members
from ingest.readers.encoding import decode
from ingest.readers.formats import is_archive
from schema.errors import RefusedError, TarifnikError, system_cause
from schema.messages import Argument, Message, listed

_log = logging.getLogger(f"tarifnik.{__name__}")


def located(place: Path | str, text: Argument) -> Message:
    return listed([str(place) if isinstance(place, Path) else place, text], ": ")


@contextmanager
def faults_at(place: Path | str) -> Iterator[None]:
    """Any fault inside refuses the file, and is told with this file or place before it."""
    try:
        yield
    except TarifnikError as error:
        raise RefusedError(located(place, error)).with_details(error.details) from None


def read_file(path: Path) -> bytes:
    _log.info("reading %s", path)
    try:
        limits.TEXT_BYTES.check(path.stat().st_size, located(path, Message("the file")))
        return path.read_bytes()
    except OSError as error:
        raise RefusedError(located(path, system_cause(error))) from None


def files_in(path: Path) -> Iterator[tuple[str, bytes]]:
    """The name and bytes of a file, or of each one in a folder or an archive."""
    inside = sorted(p for p in path.rglob("*") if p.is_file()) if path.is_dir() else []
    for file in [p for p in inside if not is_clutter(p.name)] or [path]:
        data = read_file(file)
        with faults_at(file):
            found = [(f"{file}/{n}", d) for n, d in members(data)] if is_archive(data) else []
        yield from found or [(str(file), data)]


def as_text(data: bytes) -> str:
    """A file that a person wrote, however their editor saved it."""
    return re.sub(r"\r+\n?", "\n", decode(data)).rstrip("\x1a")


def read_text_file(path: Path) -> str:
    data = read_file(path)
    with faults_at(path):
        return as_text(data)
