"""The pipeline: documents are read in workers, and stored in order, one transaction each.

`keeping` takes half a second to import, with sqlite-utils and its pandas. So it is imported while
the first document is being read.
"""

import logging
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from functools import cached_property, partial
from importlib import import_module
from pathlib import Path
from sqlite3 import Connection
from typing import TYPE_CHECKING

from ingest.pipeline.documents import Document
from ingest.pipeline.extract import Extracted, Job, extract
from ingest.pipeline.outcomes import Outcome, refused
from ingest.pipeline.workers import Pool, cores
from ingest.readers.formats import has_pages
from ingest.store.connection import connected, has_store
from ingest.store.regions import regions_of
from schema.errors import RefusedError

if TYPE_CHECKING:
    from ingest.store.database import Database

_log = logging.getLogger(f"tarifnik.{__name__}")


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
        progress: Callable[[Document, int, int], None] = lambda document, done, total: None,
    ) -> None:
        super().__init__()
        self._path, self.exists = path, has_store(path)
        self._cross_check = cross_check
        self._pool: Pool[Job, Extracted] = self.enter_context(
            Pool(extract, jobs or cores(), lambda job, *pages: progress(job.document, *pages))
        )

    @cached_property
    def _connection(self) -> Connection:
        return self.enter_context(connected(self._path, create=True))

    @cached_property
    def db(self) -> "Database":
        from ingest.store.database import migrated

        db, self.exists = migrated(self._connection, self._path), True
        return db

    def ingest(self, documents: Iterable[Document]) -> Iterator[Outcome]:
        return self._run(documents, "ingest", lambda job: self._is_new(job.document))

    def reparse(self) -> Iterator[Outcome]:
        from ingest.pipeline.keeping import stored_documents

        return self._run(stored_documents(self.db), "reparse", lambda job: True)

    def _run(
        self, documents: Iterable[Document], cause: str, wanted: Callable[[Job], bool]
    ) -> Iterator[Outcome]:
        paged = 0

        def jobs() -> Iterator[Job]:
            nonlocal paged
            for document in documents:
                paged += has_pages(document.content)
                threads = threads_for(self._pool.size, paged)
                yield Job(document, self._cross_check, threads, cache=self._path)

        meanwhile = partial(import_module, "ingest.pipeline.keeping")
        for job, read in self._pool.map(jobs(), wanted, meanwhile):
            document, result = job.document, read or job.document.refusal
            paged -= has_pages(document.content)
            if isinstance(result, RefusedError):
                _log.info("%s: refused: %s", job, f"{result}\n{result.details}".strip())
                if not (self.exists or document.is_worth_keeping(result)):
                    yield refused(document.name, result)
                    continue
            from ingest.pipeline.keeping import kept

            yield kept(self.db, document, result, cause)

    def _is_new(self, document: Document) -> bool:
        """It has not been read, or it now comes with another region."""
        if document.refusal or not self.exists:
            return not document.refusal
        sql = "select max(id) from extractions where document = ?"
        (latest,) = self._connection.execute(sql, [document.sha256]).fetchone()
        if not latest or document.hints.region not in (None, *regions_of(self.db.conn, latest)):
            return True
        _log.info("%s: not read again: extraction %s is of the same bytes", document.name, latest)
        return False
