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
from ingest.store.corrections import carry_over
from ingest.store.database import Database, transaction, writing
from ingest.store.extractions import (
    corrections_of,
    latest_extraction,
    store_draft,
    store_extraction,
)
from ingest.store.marks import set_aside
from ingest.store.regions import regions_of
from ingest.store.unread import is_unread, may_be_ours, note_cause
from ingest.workers import Pool, cores
from parsers.headings.identity import Hints
from schema.corrections.headings import unread_act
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
        sql = """select rowid from documents where sha256 not in (
            select document from unread where set_aside_at is not null) order by rowid"""
        for (rowid,) in self.db.execute(sql).fetchall():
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
        if isinstance(result, RefusedError) and not self._keep_unread(document, result):
            skipped = isinstance(result, NotOursError)
            return Outcome(document.name, "skipped" if skipped else "refused", str(result))
        new = self._store(document, result, cause) if isinstance(result, Extracted) else None
        latest = latest_extraction(self.db, document.sha256)
        assert latest
        outcome = stored_outcome(self.db.conn, document.name, new or latest["id"], new=bool(new))
        return (
            replace(outcome, message="read as before")
            if cause == "reparse" and not new
            else outcome
        )

    def _keep_unread(self, document: Document, refusal: RefusedError) -> bool:
        """Keep it if it may be ours. True if a person has entered it, so that nothing is
        lacking."""
        known = self.exists and is_unread(self.db.conn, document.sha256)
        if not (known or (document.content and may_be_ours(refusal))):
            return False
        with transaction(self.db):
            entered = latest_extraction(self.db, document.sha256) is not None
            if entered and not known:
                return False
            self._keep(document, "")
            note_cause(self.db.conn, document.sha256, str(refusal))
            if not (entered or may_be_ours(refusal)):
                set_aside(self.db.conn, document.sha256, "tarifnik", str(refusal))
            elif not entered and corrections_of(self.db, document.sha256):
                store_extraction(self.db, document.sha256, unread_act(), "correction")
                entered = True
        return entered

    def _keep(self, document: Document, found: str) -> None:
        """The folder is left out of its name: a database is passed around, and paths are
        private."""
        name = document.name if "://" in document.name else PureWindowsPath(document.name).name
        hints = _HINTS.dump_json(document.hints, exclude_none=True).decode()
        self.db.execute(
            """insert into documents values (?, ?, ?, ?, ?, ?) on conflict (sha256) do update
            set format = excluded.format, hints = iif(?, excluded.hints, hints)""",
            [
                document.sha256,
                name,
                found,
                hints,
                now(),
                document.content,
                bool(document.hints.region),
            ],
        )

    def _store(self, document: Document, result: Extracted, cause: str) -> int | None:
        db = self.db
        with transaction(db):
            self._keep(document, result.format)
            db.execute("delete from unread where document = ?", [document.sha256])
            db.conn.executemany(
                "insert or ignore into recognised_pages values (?, ?)", result.recognised.items()
            )
            if not store_draft(db, document.sha256, result.draft, cause, review=document.replaces):
                return None
            carry_over(db, document.sha256)
            latest = latest_extraction(db, document.sha256)
            return latest["id"] if latest else None
