"""A stored file, read again by a worker for what the database does not keep of it."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from sqlite3 import Connection
from typing import TypeVar

from ingest.pipeline.extract import Job, aids_for
from ingest.pipeline.keeping import stored_document
from ingest.pipeline.parsing import parsed
from ingest.pipeline.workers import Pool, Progress, Work, cores
from ingest.readers import read
from parsers.outlines import with_outlines
from schema.errors import RefusedError
from schema.places import Place
from schema.records import Act
from tarifnik.review.columns import column_headings

Found = TypeVar("Found")


@dataclass(frozen=True)
class Rereading:
    # As today's parser reads it, with outlines even if it is sound.
    act: Act | None = None
    headings: dict[Place, list[str]] = field(default_factory=dict)


def reread(connection: Connection, document: str) -> Rereading:
    found = in_worker(connection, document, _reread)
    return found if isinstance(found, Rereading) else Rereading()


def in_worker(
    connection: Connection, document: str, work: Work[Job, Found]
) -> Found | RefusedError | None:
    row = connection.execute("select * from documents where sha256 = ?", [document]).fetchone()
    (path,) = connection.execute("select file from pragma_database_list").fetchone()
    job = Job(stored_document(row), cross_check=False, threads=cores(), cache=Path(path))
    with Pool(work, 1) as pool:
        return next(pool.map([job]))[1]


def _reread(job: Job, progress: Progress) -> Rereading:
    aids = replace(aids_for(job, progress), check_opening=lambda opening: None)
    layout = read(job.document.content, aids)
    try:
        act, ledger = parsed(job.document, layout, cross_check=False)
    except RefusedError:
        return Rereading(headings=column_headings(layout))
    return Rereading(with_outlines(act, layout, ledger), column_headings(layout))
