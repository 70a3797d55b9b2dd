"""An extraction made ready to store. This needs no database, so a worker process can do it."""

import hashlib
import zlib
from collections.abc import Sequence
from dataclasses import dataclass

from ingest.store.rows import ReadingRows, digest, reading_rows
from schema.corrections import apply_corrections
from schema.corrections.accounting import accounted
from schema.corrections.model import Correction, Subject
from schema.findings import Severity
from schema.lessons.model import Lesson
from schema.lessons.teaching import lessons_of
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
    # What its corrections teach.
    lessons: tuple[Lesson, ...] = ()

    @property
    def has_errors(self) -> bool:
        findings = (finding for reading in self.readings for finding in reading.findings)
        return any(finding["severity"] is Severity.ERROR for finding in findings)


def drafted(parsed: Act, corrections: list[Correction]) -> Draft:
    act, lessons = parsed, []
    if corrections:
        act, sourced = accounted(apply_corrections(parsed, corrections))
        lessons = lessons_of(corrections[0].document, parsed, act, sourced)
    act = validate(act)
    entered = any(each.subject is Subject.KIND for each in corrections)
    uncorrected: Sequence[str | None] = [None] * len(act.appendices)
    if corrections and not entered:
        uncorrected = list(map(digest, validate(parsed).appendices))
    pairs = zip(act.appendices, uncorrected, strict=True)
    text = parsed.model_dump_json(exclude_defaults=True).encode()
    return Draft(
        parsed=zlib.compress(text, zlib.Z_BEST_SPEED),
        parsed_digest=hashlib.sha256(text).hexdigest(),
        act=act.but(appendices=(), outlines=()),
        readings=tuple(reading_rows(act, appendix, before) for appendix, before in pairs),
        lessons=tuple(lessons),
    )


def unpacked_act(parsed: bytes) -> Act:
    return Act.model_validate_json(zlib.decompress(parsed))
