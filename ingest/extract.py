"""One document, from bytes to a parsed act. This is what a worker process does."""

from dataclasses import dataclass
from functools import partial
from pathlib import Path

from ingest.documents import Document
from ingest.readers import Context, Format, read, sniff
from ingest.store.connection import connected, has_store
from ingest.workers import Progress
from parsers.act import parse_act
from schema.codes import Origin
from schema.records import Act


@dataclass(frozen=True)
class Options:
    cross_check: bool = True
    threads: int = 1
    # The database whose recognised pages may be reused.
    cache: Path | None = None


@dataclass(frozen=True)
class Extracted:
    act: Act
    format: Format
    recognised: dict[str, str]


def extract(options: Options, document: Document, progress: Progress) -> Extracted:
    context = Context(options.threads, partial(_recall, options.cache), progress=progress)
    found = sniff(document.content)
    act = parse_act(read(document.content, context, found), document.hints)
    figures = {
        value.place
        for appendix in act.appendices
        for value in appendix.values
        if value.amount is not None and value.origin is Origin.TEXT
    }
    if options.cross_check and found is Format.PDF and figures:
        from ingest.readers.pdf.camelot import cross_check

        act = cross_check(document.content, act, figures)
    return Extracted(act, found, context.recognised)


def _recall(cache: Path | None, page_hash: str) -> str | None:
    if cache is None or not has_store(cache):
        return None
    with connected(cache) as connection:
        row = connection.execute(
            "select page from recognised_pages where hash = ?", [page_hash]
        ).fetchone()
    return str(row[0]) if row else None
