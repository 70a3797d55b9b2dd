"""The TOML files that people write: sources and corrections."""

import tomllib
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from ingest.inputs.files import located, read_text_file
from schema.errors import TarifnikError, first_fault
from schema.messages import Message, listed

Model = TypeVar("Model", bound=BaseModel)


def read_toml(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text_file(path))
    except tomllib.TOMLDecodeError as error:
        raise TarifnikError(
            located(path, Message("not valid TOML: {cause}", cause=str(error)))
        ) from None


def validated(model: type[Model], entries: list[Any], path: Path) -> list[Model]:
    """An array of tables as records. A fault names the entry by its number."""
    records = []
    for number, entry in enumerate(entries, 1):
        try:
            records.append(model.model_validate(entry))
        except ValidationError as error:
            place = Message("{table} {number}", table=model.__name__.lower(), number=number)
            raise TarifnikError(
                listed([str(path), place, first_fault(error.errors())], ": ")
            ) from None
    return records
