"""One document, from bytes to rows that are ready to store. This is what a worker process does."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ingest.documents import Document
from ingest.readers import read
from ingest.readers.context import Context
from ingest.readers.formats import Format, sniff
from ingest.readers.signed import unwrapped
from ingest.store.connection import connected, has_store
from ingest.store.drafts import Draft, drafted
from ingest.workers import Progress
from parsers.act import parse_act
from parsers.opening import refuse_if_foreign
from parsers.topics import INDIVIDUAL
from schema.codes import ActKind, Origin
from schema.errors import NotOursError
from schema.places import Place
from schema.records import Act


@dataclass(frozen=True)
class Job:
    document: Document
    cross_check: bool
    threads: int
    # The database whose recognised pages may be reused.
    cache: Path


@dataclass(frozen=True)
class Extracted:
    draft: Draft
    format: Format
    recognised: dict[str, str]


def extract(job: Job, progress: Progress) -> Extracted:
    document = job.document
    context = Context(
        job.threads, partial(_recall, job.cache), progress=progress, check_opening=refuse_if_foreign
    )
    content = unwrapped(document.content)
    found = sniff(content)
    act = parse_act(read(content, context, found), document.hints)
    kinds = {appendix.kind for appendix in act.appendices} - {None}
    if kinds == {ActKind.INDIVIDUAL_TRANSMISSION} and not document.individual:
        raise NotOursError(f"it is about {INDIVIDUAL}")
    if job.cross_check and found is Format.PDF and (figures := _typeset_figures(act)):
        from ingest.readers.pdf.cross_check import cross_check

        act = cross_check(content, act, figures)
    return Extracted(drafted(act, corrections=[]), found, context.recognised)


def _typeset_figures(act: Act) -> set[Place]:
    return {
        value.place
        for appendix in act.appendices
        for value in appendix.values
        if value.amount is not None and value.origin is Origin.TEXT
    }


def _recall(cache: Path, page_hash: str) -> str | None:
    if not has_store(cache):
        return None
    with connected(cache) as connection:
        row = connection.execute(
            "select page from recognised_pages where hash = ?", [page_hash]
        ).fetchone()
    return str(row[0]) if row else None
