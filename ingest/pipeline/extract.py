"""One document, from bytes to rows that are ready to store. This is what a worker process does."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ingest.pipeline.documents import Document
from ingest.pipeline.workers import Progress
from ingest.readers import read
from ingest.readers.aids import ReaderAids
from ingest.readers.containers.signed import unwrapped
from ingest.readers.formats import Format, sniff
from ingest.store.connection import connected, has_store
from parsers.layout import Layout
from schema.errors import RefusedError

if TYPE_CHECKING:
    from ingest.store.drafts import Draft


@dataclass(frozen=True)
class Job:
    document: Document
    cross_check: bool
    threads: int
    # The database whose recognised pages may be reused.
    cache: Path

    def __str__(self) -> str:
        return self.document.name


@dataclass(frozen=True)
class Extracted:
    draft: "Draft"
    format: Format
    recognised: dict[str, str]
    # Why no table of it could be read. Its draft then has only a heading and outlines.
    refusal: RefusedError | None


def extract(job: Job, progress: Progress) -> Extracted:
    aids = aids_for(job, progress)
    content = unwrapped(job.document.content)
    found = sniff(content)
    layout = read(content, aids, found)

    from ingest.pipeline.parsing import draft_of  # Slow to import, and only a worker needs it.

    draft, refusal = draft_of(job.document, layout, cross_check=job.cross_check)
    return Extracted(draft, found, aids.recognised, refusal)


def aids_for(job: Job, progress: Progress) -> ReaderAids:
    return ReaderAids(
        threads=job.threads,
        recall=partial(_recall, job.cache),
        progress=progress,
        check_opening=_check_opening,
    )


def _check_opening(opening: Layout) -> None:
    from parsers.opening import refuse_if_foreign

    refuse_if_foreign(opening)


def _recall(cache: Path, page_hash: str) -> str | None:
    if not has_store(cache):
        return None
    with connected(cache) as connection:
        row = connection.execute(
            "select page from recognised_pages where hash = ?", [page_hash]
        ).fetchone()
    return str(row[0]) if row else None
