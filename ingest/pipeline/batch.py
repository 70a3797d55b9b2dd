"""The pipeline: documents are read in workers, and stored in order, one transaction each.

The store is slow to import, so that is put off until the first document is being read.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from functools import cached_property, partial
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from ingest.pipeline.documents import Document
from ingest.pipeline.extract import Extracted, Job, extract
from ingest.pipeline.outcomes import Outcome
from ingest.pipeline.workers import Pool, cores
from ingest.readers.formats import has_pages
from ingest.store.connection import has_store
from schema.errors import RefusedError

if TYPE_CHECKING:
    from ingest.store.database import Database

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
    def db(self) -> "Database":
        from ingest.store.database import writing

        db = self.enter_context(writing(self._path))
        self.exists = True
        return db

    def ingest(self, documents: Iterable[Document]) -> Iterator[Outcome]:
        for document, result in self._read(documents, self._is_new):
            yield self._outcome(document, result or document.refusal, "ingest")

    def reparse(self) -> Iterator[Outcome]:
        from ingest.pipeline.keeping import stored_documents

        for document, result in self._read(stored_documents(self.db), lambda document: True):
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

        meanwhile = partial(import_module, "ingest.pipeline.keeping")
        for job, result in self._pool.map(jobs(), lambda job: wanted(job.document), meanwhile):
            paged -= has_pages(job.document.content)
            yield job.document, result

    def _is_new(self, document: Document) -> bool:
        if document.refusal or not self.exists:
            return not document.refusal
        from ingest.pipeline.keeping import is_new

        return is_new(self.db, document)

    def _outcome(
        self, document: Document, result: Extracted | RefusedError | None, cause: str
    ) -> Outcome:
        from ingest.pipeline.keeping import is_worth_keeping, kept, refused

        if isinstance(result, RefusedError) and not (
            self.exists or is_worth_keeping(document, result)
        ):
            return refused(document, result)
        return kept(self.db, document, result, cause)
