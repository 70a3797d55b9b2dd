"""Files that people write, as opposed to acts: sources, corrections and monthly terms."""

import re
import tomllib
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from ingest import limits
from ingest.readers.encoding import decode
from schema.errors import RefusedError, TarifnikError, first_fault

Model = TypeVar("Model", bound=BaseModel)


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text_file(path))
    except tomllib.TOMLDecodeError as error:
        raise TarifnikError(f"{path}: not valid TOML: {error}") from None


def validated(model: type[Model], entries: list[Any], path: Path) -> list[Model]:
    """An array of tables as records. A fault names the entry by its number."""
    records = []
    for number, entry in enumerate(entries, 1):
        try:
            records.append(model.model_validate(entry))
        except ValidationError as error:
            place = f"{path}: {model.__name__.lower()} {number}"
            raise TarifnikError(f"{place}: {first_fault(error.errors())}") from None
    return records


def read_file(path: Path) -> bytes:
    try:
        limits.TEXT_BYTES.check(path.stat().st_size, f"{path}: the file")
        return path.read_bytes()
    except OSError as error:
        raise RefusedError(f"{path}: {(error.strerror or '').lower()}") from None


def read_text_file(path: Path) -> str:
    """A file that a person wrote, however their editor saved it."""
    data = read_file(path)
    try:
        return re.sub(r"\r+\n?", "\n", decode(data)).rstrip("\x1a")
    except RefusedError as error:
        raise RefusedError(f"{path}: {error}") from None
