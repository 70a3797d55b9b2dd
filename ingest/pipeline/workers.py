"""Worker processes, so that a document that crashes or hangs a reader costs only itself.

The standard pools cannot stop one task, and lose every task when one worker dies.
"""

import multiprocessing
import os
import shutil
import signal
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import Generic, TypeVar

from ingest import limits
from schema.errors import RefusedError
from schema.messages import Message

Job = TypeVar("Job")
Result = TypeVar("Result")
Progress = Callable[[int, int], None]
Work = Callable[[Job, Progress], Result]


def cores() -> int:
    """Those that this process may use. A container sees all of its host's."""
    found = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    return min(found or 1, limits.MOST_JOBS)


def can_fork() -> bool:
    """A fork starts at once, but is safe only on Linux and without threads."""
    return sys.platform == "linux" and threading.active_count() == 1


def _serve(
    work: Work[Job, Result], pipe: Connection, inherited: list[Connection], scratch: str
) -> None:
    tempfile.tempdir = scratch
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent answers Ctrl-C, and stops us.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # numpy's idle threads would spin on others' cores.
    for other in inherited:  # While we hold the parent's ends, we cannot see it die.
        other.close()
    try:
        while True:
            job = pipe.recv()
            outcome: Result | RefusedError
            try:
                outcome = work(job, lambda done, total: pipe.send((False, (done, total))))
            except RefusedError as error:
                outcome = error
            except MemoryError:
                outcome = RefusedError(Message("reading it took more memory than there is"))
            except Exception as error:  # A fault of ours or a library's, on this document alone.
                outcome = RefusedError(
                    Message(
                        "the reader failed on it: {error}", error=f"{type(error).__name__}: {error}"
                    )
                )
            pipe.send((True, outcome))
    except (EOFError, OSError):  # The parent is gone.
        shutil.rmtree(scratch, ignore_errors=True)


@dataclass
class _Worker:
    process: BaseProcess
    pipe: Connection
    # Its folder for temporary files, since a killed process cannot remove its own.
    scratch: str
    index: int | None = None
    started: float = 0
    heard: float = 0

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()
        shutil.rmtree(self.scratch, ignore_errors=True)

    def overdue(self) -> RefusedError | None:
        try:
            limits.SECONDS.check(time.monotonic() - self.heard)
            limits.TOTAL_SECONDS.check(time.monotonic() - self.started)
        except RefusedError as error:
            return error
        return None


@dataclass
class Pool(Generic[Job, Result]):
    work: Work[Job, Result]
    size: int
    progress: Callable[[Job, int, int], None] = lambda job, done, total: None
    _workers: list[_Worker] = field(default_factory=list)
    _jobs: dict[int, Job] = field(default_factory=dict)
    _done: dict[int, Result | RefusedError] = field(default_factory=dict)

    def __enter__(self) -> "Pool[Job, Result]":
        return self

    def __exit__(self, *_: object) -> None:
        while self._workers:
            self._workers.pop().stop()

    def map(
        self,
        jobs: Iterable[Job],
        needs_work: Callable[[Job], bool] = lambda job: True,
        meanwhile: Callable[[], object] = lambda: None,
    ) -> Iterator[tuple[Job, Result | RefusedError | None]]:
        """Results in the order of the jobs, with only a few of either in memory at a time.

        `meanwhile` is called before each wait for the workers.
        """
        waiting, exhausted = enumerate(jobs), False
        idle: set[int] = set()
        while self._jobs or not exhausted:
            while not exhausted and self._has_room():
                index, job = next(waiting, (-1, None))
                exhausted = job is None
                if job is not None:
                    self._jobs[index] = job
                    self._assign(index) if needs_work(job) else idle.add(index)
            first = min(self._jobs, default=-1)
            if first in self._done or first in idle:
                idle.discard(first)
                yield self._jobs.pop(first), self._done.pop(first, None)
                self._listen(0)
            elif self._jobs:
                meanwhile()
                self._listen(1)

    def _has_room(self) -> bool:
        busy = sum(worker.index is not None for worker in self._workers)
        return busy < self.size and len(self._jobs) < 4 * self.size

    def _assign(self, index: int) -> None:
        worker = next((each for each in self._workers if each.index is None), None) or self._start()
        worker.index = index
        worker.started = worker.heard = time.monotonic()
        try:
            worker.pipe.send(self._jobs[index])
        except OSError:
            self._lose(worker, RefusedError(Message("the reader's process died before it began")))

    def _start(self) -> _Worker:
        forks = can_fork()
        context = (
            multiprocessing.get_context("fork") if forks else multiprocessing.get_context("spawn")
        )
        ours, theirs = context.Pipe()
        inherited = [ours, *(worker.pipe for worker in self._workers)] if forks else []
        scratch = tempfile.mkdtemp(prefix="tarifnik-")
        arguments = (self.work, theirs, inherited, scratch)
        process = context.Process(target=_serve, args=arguments, daemon=True)
        process.start()
        theirs.close()
        self._workers.append(_Worker(process, ours, scratch))
        return self._workers[-1]

    def _listen(self, seconds: float) -> None:
        busy = [worker for worker in self._workers if worker.index is not None]
        ready = wait([worker.pipe for worker in busy], seconds) if busy else []
        for worker in busy:
            if worker.pipe in ready:
                self._receive(worker)
            elif error := worker.overdue():
                self._lose(worker, error)

    def _receive(self, worker: _Worker) -> None:
        assert worker.index is not None
        try:
            finished, message = worker.pipe.recv()
        except (EOFError, OSError):
            worker.process.join(1)
            crash = Message(
                "the reader crashed on it (exit code {code})", code=str(worker.process.exitcode)
            )
            self._lose(worker, RefusedError(crash))
            return
        worker.heard = time.monotonic()
        if finished:
            self._done[worker.index], worker.index = message, None
        else:
            self.progress(self._jobs[worker.index], *message)

    def _lose(self, worker: _Worker, error: RefusedError) -> None:
        assert worker.index is not None
        self._done[worker.index] = error
        self._workers.remove(worker)
        worker.stop()
