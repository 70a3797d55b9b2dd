"""Uploads and scrapes, which run in turn behind the pages."""

import logging
import os
from collections import deque
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from queue import SimpleQueue
from threading import Lock, Thread

from ingest.pipeline.batch import Pipeline
from ingest.pipeline.documents import Document, from_file
from ingest.pipeline.outcomes import Outcome
from ingest.sources.config import Source
from ingest.sources.fetching import Seen
from ingest.sources.scrape import Scraper
from parsers.hints import Hints
from schema.errors import TarifnikError
from schema.messages import Message, Named, listed
from tarifnik.web.spool import Upload, spooled

_log = logging.getLogger(__name__)


@dataclass
class BackgroundJob:
    is_scrape: bool
    total: int
    done: float = 0
    current: str = ""
    finished: bool = False
    outcomes: list[Outcome] = field(default_factory=list)
    faults: list[Message] = field(default_factory=list)
    upload: Upload | None = None

    def on_page(self, document: Document, done: int, total: int) -> None:
        self.current = f"{Path(document.name).name}: {done}/{total}"


class Jobs:
    def __init__(self) -> None:
        # The newest job, and then any others that were still running when it was added.
        self.recent: list[BackgroundJob] = []
        # Held from finding that no job has an upload until one has it.
        self.claiming = Lock()
        self._waiting = SimpleQueue[tuple[BackgroundJob, Callable[[], None]]]()
        Thread(target=self._work, daemon=True).start()

    @property
    def busy(self) -> bool:
        return not all(job.finished for job in self.recent)

    def _add(self, job: BackgroundJob, work: Callable[[], None]) -> None:
        self.recent = [job, *(each for each in self.recent if not each.finished)]
        self._waiting.put((job, work))

    def _work(self) -> None:
        while True:
            job, work = self._waiting.get()
            try:
                work()
            except Exception as error:  # A fault must not stop the jobs after it.
                _log.exception("a background job failed")
                crash = Message(
                    "the work stopped on an error: {error}",
                    error=f"{type(error).__name__}: {error}",
                )
                job.faults.append(error.message if isinstance(error, TarifnikError) else crash)
            job.finished = True

    def abandoned(self, db: Path) -> list[Upload]:
        """What an earlier run, or a job that failed, left unstored."""
        under_way = [job.upload for job in self.recent if not job.finished]
        return [upload for upload in spooled(db) if upload not in under_way]

    def ingest(self, db: Path, upload: Upload) -> None:
        files = upload.files
        job = BackgroundJob(False, len(files), upload=upload)
        # For each document under way: its file, unless more of that archive is to come.
        completes = deque[Path | None]()

        def documents() -> Iterator[Document]:
            for file in files:
                inside = list(from_file(file, Hints(region=upload.region)))
                for each in inside:
                    completes.append(file if each is inside[-1] else None)
                    yield replace(each, name=each.name.removeprefix(f"{file.parent}{os.sep}"))

        def work() -> None:
            with Pipeline(db, progress=job.on_page) as pipeline:
                for outcome in pipeline.ingest(documents()):
                    job.outcomes.append(outcome)
                    if file := completes.popleft():
                        file.unlink(missing_ok=True)
                        job.done += 1
            upload.discard()

        self._add(job, work)

    def scrape(self, db: Path, sources: list[Source]) -> None:
        job = BackgroundJob(True, len(sources))

        def work() -> None:
            with Pipeline(db, progress=job.on_page) as pipeline:
                for event in Scraper(pipeline).run(sources):
                    job.done, job.current = sources.index(event.source), Named(event.source.region)
                    if not isinstance(event, Seen):
                        job.faults.append(listed([job.current, event.message], ": "))
                    else:
                        job.outcomes += event.outcomes

        self._add(job, work)
