"""The TOML file in which corrections are kept or moved."""

from pathlib import Path
from sqlite3 import Connection

import tomli_w

from ingest.readers.users.toml import read_toml, validated
from ingest.store.connection import StoreError
from ingest.store.corrections import add_corrections
from ingest.store.database import transaction, writing
from parsers.regions.names import NAMES
from schema.corrections.model import Correction, Subject
from schema.errors import TarifnikError

FILE_FORMAT = 1


def export_text(connection: Connection) -> str:
    """TOML in a stable order, so that git shows only what changed."""
    rows = connection.execute(
        "select body from corrections where withdrawn_at is null order by document, target"
    )
    entries = (
        Correction.model_validate_json(body).model_dump(mode="json", exclude_none=True)
        for (body,) in rows
    )
    tables = "".join(f"\n[[correction]]\n{tomli_w.dumps(entry)}" for entry in entries)
    return (
        "# Corrections for tarifnik. `document` is the SHA-256 of the file.\nformat ="
        f" {FILE_FORMAT}\n{tables}"
    )


def read_file(path: Path) -> list[Correction]:
    data = read_toml(path)
    entries = data.get("correction", [])
    version = str(data.pop("format", "")).strip()
    if version.isdecimal() and int(version) > FILE_FORMAT:
        raise TarifnikError(f"{path}: it is from a newer tarifnik")
    if version != str(FILE_FORMAT) or not isinstance(entries, list) or data.keys() - {"correction"}:
        raise TarifnikError(f"{path}: it is no corrections file")
    corrections = validated(Correction, entries, path)
    regions = (each.value.split() for each in corrections if each.subject is Subject.REGION)
    if unknown := {code for codes in regions for code in codes} - NAMES.keys():
        raise TarifnikError(f"{path}: {min(unknown)} is no region's code")
    return corrections


def import_file(file: Path, db: Path) -> tuple[int, int]:
    """How many corrections it has, and how many of them were new."""
    corrections = read_file(file)
    try:
        with writing(db) as database, transaction(database):
            return len(corrections), add_corrections(database, corrections)
    except StoreError:
        raise
    except TarifnikError as error:
        raise TarifnikError(f"{file}: {error}; nothing was imported") from None
