"""An extraction made ready to store. This needs no database, so a worker process can do it."""

import hashlib
import json
import zlib
from collections.abc import Sequence
from dataclasses import dataclass

import pydantic_core

from ingest.store.rows import ReadingRows, digest, reading_rows
from schema.corrections import apply_corrections
from schema.corrections.model import Correction, Subject
from schema.messages import from_json
from schema.records import Act
from schema.validation import validate


@dataclass(frozen=True)
class Draft:
    # What the parser read, as it is stored.
    parsed: bytes
    parsed_digest: str
    # These two are corrected and validated. The act is without its appendices.
    act: Act
    readings: tuple[ReadingRows, ...]


def drafted(parsed: Act, corrections: list[Correction]) -> Draft:
    act = validate(apply_corrections(parsed, corrections))
    entered = any(each.subject is Subject.KIND for each in corrections)
    uncorrected: Sequence[str | None] = [None] * len(act.appendices)
    if corrections and not entered:
        uncorrected = list(map(digest, validate(parsed).appendices))
    pairs = zip(act.appendices, uncorrected, strict=True)
    text = parsed.model_dump_json(exclude_defaults=True).encode()
    return Draft(
        parsed=zlib.compress(text, zlib.Z_BEST_SPEED),
        parsed_digest=hashlib.sha256(_in_english(text)).hexdigest(),
        act=act.but(appendices=()),
        readings=tuple(reading_rows(act, appendix, before) for appendix, before in pairs),
    )


def _in_english(act_json: bytes) -> bytes:
    """With each message as its text alone, which is how formats 1 and 2 stored it.

    So an act has one digest whether or not its messages have their ids.
    """

    def text_of(found: dict[str, object]) -> object:
        return from_json(found) if {"id", "arguments"} <= found.keys() else found

    if b'"arguments":' not in act_json:
        return act_json
    return pydantic_core.to_json(json.loads(act_json, object_hook=text_of))


def unpacked_act(parsed: bytes) -> Act:
    return Act.model_validate_json(zlib.decompress(parsed))
