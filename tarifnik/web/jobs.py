"""Uploads and scrapes, which run in turn behind the pages."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from queue import SimpleQueue
from tempfile import TemporaryDirectory
from threading import Thread

from ingest.pipeline.batch import Pipeline
from ingest.pipeline.documents import Document, from_file
from ingest.pipeline.outcomes import Outcome
from ingest.sources.config import Source
from ingest.sources.fetching import Seen
from ingest.sources.scrape import Scraper
from parsers.hints import Hints
from schema.errors import TarifnikError

_KEPT = 5


@dataclass
class BackgroundJob:
    is_scrape: bool
    total: int
    done: float = 0
    current: str = ""
    finished: bool = False
    outcomes: list[Outcome] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    def on_page(self, document: Document, done: int, total: int) -> None:
        self.current = f"{Path(document.name).name}: {done}/{total}"


@dataclass
class Jobs:
    # The newest first.
    recent: list[BackgroundJob] = field(default_factory=list)
    _waiting: SimpleQueue[tuple[BackgroundJob, Callable[[], None]]] = field(
        default_factory=SimpleQueue
    )

    def __post_init__(self) -> None:
        Thread(target=self._work, daemon=True).start()

    @property
    def busy(self) -> bool:
        return not all(job.finished for job in self.recent)

    def _add(self, job: BackgroundJob, work: Callable[[], None]) -> None:
        running = [each for each in self.recent if not each.finished]
        self.recent = [job, *running, *(each for each in self.recent[:_KEPT] if each.finished)]
        self._waiting.put((job, work))

    def _work(self) -> None:
        while True:
            job, work = self._waiting.get()
            try:
                work()
            except (TarifnikError, OSError) as error:
                job.faults.append(str(error))
            except Exception as error:  # A fault of ours must not stop the jobs after it.
                job.faults.append(f"the reader failed on it: {type(error).__name__}: {error}")
            job.finished = True

    def ingest(
        self, db: Path, folder: TemporaryDirectory[str], files: list[Path], region: str | None
    ) -> None:
        job = BackgroundJob(False, len(files))

        def documents() -> Iterator[Document]:
            for file in files:
                for each in from_file(file, Hints(region=region)):
                    name = each.name.removeprefix(str(file.parent))[1:]
                    yield Document(name, each.content, each.hints, refusal=each.refusal)

        def work() -> None:
            with folder, Pipeline(db, progress=job.on_page) as pipeline:
                for outcome in pipeline.ingest(documents()):
                    job.outcomes.append(outcome)
                    job.done = min(job.done + 1, job.total)

        self._add(job, work)

    def scrape(self, db: Path, sources: list[Source]) -> None:
        job = BackgroundJob(True, len(sources))

        def work() -> None:
            with Pipeline(db, progress=job.on_page) as pipeline:
                for event in Scraper(pipeline).run(sources):
                    job.done, job.current = sources.index(event.source), event.source.region
                    if not isinstance(event, Seen):
                        job.faults.append(f"{event.source.region}: {event.message}")
                    else:
                        job.outcomes += event.outcomes

        self._add(job, work)
