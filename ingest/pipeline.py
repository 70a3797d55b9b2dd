"""The pipeline: documents are read in workers, and stored in order, one transaction each."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import replace
from functools import cached_property
from pathlib import Path, PureWindowsPath

from pydantic import TypeAdapter

from ingest.documents import Document
from ingest.extract import Extracted, Job, extract
from ingest.outcomes import Outcome, stored_outcome
from ingest.readers.formats import has_pages
from ingest.store.connection import has_store, now
from ingest.store.database import Database, insert, transaction, writing
from ingest.store.extractions import latest_extraction, store_extraction
from ingest.store.regions import regions_of
from ingest.workers import Pool, cores
from parsers.headings.identity import Hints
from schema.errors import NotOursError, RefusedError

_HINTS = TypeAdapter(Hints)
PageProgress = Callable[[Document, int, int], None]


def threads_for(jobs: int, paged: int) -> int:
    """A scan's share of the cores, while `paged` documents that may be scans are under way.

    Each thread holds a page and a Tesseract, so all the cores for each would exhaust the memory.
    """
    return min(jobs, max(2, jobs // max(paged, 1)))


class Pipeline(ExitStack):
    """A context manager. The database is not even created until there is something to store."""

    def __init__(
        self,
        path: Path,
        *,
        cross_check: bool = True,
        jobs: int | None = None,
        progress: PageProgress = lambda document, done, total: None,
    ) -> None:
        super().__init__()
        self._path, self.exists = path, has_store(path)
        self._cross_check = cross_check
        self._pool: Pool[Job, Extracted] = self.enter_context(
            Pool(extract, jobs or cores(), lambda job, *pages: progress(job.document, *pages))
        )

    @cached_property
    def db(self) -> Database:
        db = self.enter_context(writing(self._path))
        self.exists = True
        return db

    def ingest(self, documents: Iterable[Document]) -> Iterator[Outcome]:
        for document, result in self._read(documents, self._is_new):
            yield self._outcome(document, result or document.refusal, "ingest")

    def reparse(self) -> Iterator[Outcome]:
        for document, result in self._read(self._stored(), lambda document: True):
            yield self._outcome(document, result, "reparse")

    def _read(
        self, documents: Iterable[Document], wanted: Callable[[Document], bool]
    ) -> Iterator[tuple[Document, Extracted | RefusedError | None]]:
        paged = 0

        def jobs() -> Iterator[Job]:
            nonlocal paged
            for document in documents:
                paged += has_pages(document.content)
                threads = threads_for(self._pool.size, paged)
                yield Job(document, self._cross_check, threads, cache=self._path)

        for job, result in self._pool.map(jobs(), lambda job: wanted(job.document)):
            paged -= has_pages(job.document.content)
            yield job.document, result

    def _stored(self) -> Iterator[Document]:
        for (rowid,) in self.db.execute("select rowid from documents order by rowid").fetchall():
            row = self.db.execute("select * from documents where rowid = ?", [rowid]).fetchone()
            yield Document(row["name"], row["content"], _HINTS.validate_json(row["hints"]))

    def _is_new(self, document: Document) -> bool:
        if document.refusal or not self.exists:
            return not document.refusal
        latest = latest_extraction(self.db, document.sha256)
        if not latest:
            return True
        return document.hints.region not in (None, *regions_of(self.db.conn, latest["id"]))

    def _outcome(
        self, document: Document, result: Extracted | RefusedError | None, cause: str
    ) -> Outcome:
        if isinstance(result, RefusedError):
            skipped = isinstance(result, NotOursError)
            return Outcome(document.name, "skipped" if skipped else "refused", str(result))
        new = self._store(document, result, cause) if result else None
        latest = latest_extraction(self.db, document.sha256)
        assert latest
        outcome = stored_outcome(self.db.conn, document.name, new or latest["id"], new=bool(new))
        return (
            replace(outcome, message="read as before")
            if cause == "reparse" and not new
            else outcome
        )

    def _store(self, document: Document, result: Extracted, cause: str) -> int | None:
        db, hints = self.db, _HINTS.dump_json(document.hints, exclude_none=True).decode()
        with transaction(db):
            if latest_extraction(db, document.sha256) is None:
                # The folder is left out: a database is passed around, and paths are private.
                name = (
                    document.name if "://" in document.name else PureWindowsPath(document.name).name
                )
                row = {"sha256": document.sha256, "name": name, "format": result.format}
                insert(
                    db,
                    "documents",
                    row | {"hints": hints, "added_at": now(), "content": document.content},
                )
            elif document.hints.region and cause == "ingest":
                db.table("documents").update(document.sha256, {"hints": hints})
            db.conn.executemany(
                "insert or ignore into recognised_pages values (?, ?)", result.recognised.items()
            )
            return store_extraction(db, document.sha256, result.act, cause, document.replaces)
