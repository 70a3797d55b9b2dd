"""Worker processes, so that a document that crashes or hangs a reader costs only itself.

The standard pools cannot stop one task, and lose every task when one worker dies.
"""

import faulthandler
import gc
import logging
import multiprocessing
import os
import shutil
import signal
import sys
import tempfile
import threading
import time
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Generic, Self, TypeVar

from ingest import limits
from schema.errors import RefusedError, UsageError
from schema.messages import Message

Job = TypeVar("Job")
Result = TypeVar("Result")
Progress = Callable[[int, int], None]
Work = Callable[[Job, Progress], Result]

_log = logging.getLogger(f"tarifnik.{__name__}")
_NAME = "tarifnik-worker"
# The exit code of a spawned worker that ran the caller's script again, and so came to a pool.
_UNGUARDED = 86
_NEEDS_GUARD = Message(
    'call tarifnik.ingest() under `if __name__ == "__main__":`, since each worker process'
    " imports your script"
)
# The file in a worker's folder to which Python writes its stack when the process is dying.
_STACK = "stack.txt"
# Results wait for those before them, so a slow document stops the others after this many each.
_AHEAD = 4
# An act is many small objects that live until it is parsed. Python's 700 would rescan them often.
OBJECTS_BETWEEN_COLLECTIONS = 50_000


def cores() -> int:
    """Those that this process may use. A container sees all of its host's."""
    found = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()
    return min(found or 1, limits.MOST_JOBS)


def _can_fork() -> bool:
    """A fork starts at once, but is safe only on Linux and without threads."""
    safe = sys.platform == "linux" and threading.active_count() == 1
    return safe and os.environ.get("TARIFNIK_WORKERS") != "spawn"


class _ToParent(logging.Handler):
    """A worker's end of the pipe, as the only handler of its log."""

    def __init__(self, pipe: Connection, level: int) -> None:
        super().__init__()
        self._pipe, self._sending = pipe, threading.Lock()
        # A fork has the caller's handlers, and they would show each record a second time.
        for name, logger in logging.root.manager.loggerDict.items():
            if name.startswith("tarifnik.") and isinstance(logger, logging.Logger):
                logger.handlers, logger.propagate = [], True
        top = logging.getLogger("tarifnik")
        top.handlers, top.propagate = [self], False
        top.setLevel(level or logging.DEBUG)

    def emit(self, record: logging.LogRecord) -> None:
        # As text, since its arguments may not be picklable.
        record.msg, record.args = self.format(record), None
        record.exc_info = record.exc_text = record.stack_info = None
        self.send("log", record)

    def send(self, kind: str, content: object) -> None:
        with self._sending:  # A scan's pages are read in threads.
            self._pipe.send((kind, content))


def _serve(
    work: Work[Job, Result], pipe: Connection, inherited: list[Connection], scratch: str, level: int
) -> None:
    tempfile.tempdir = scratch
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # The parent answers Ctrl-C, and stops us.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"  # numpy's idle threads would spin on others' cores.
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    for other in inherited:  # While we hold the parent's ends, we cannot see it die.
        other.close()
    stack = os.open(Path(scratch, _STACK), os.O_WRONLY | os.O_CREAT)
    faulthandler.enable(stack)
    if sys.platform != "win32":  # There a hung worker is ended without a signal.
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        faulthandler.register(signal.SIGTERM, stack, chain=True)
    parent = _ToParent(pipe, level)
    try:
        while True:
            result = _attempt(work, pipe.recv(), lambda *pages: parent.send("progress", pages))
            parent.send("result", result)
    except (EOFError, OSError):  # The parent is gone.
        os.close(stack)
        shutil.rmtree(scratch, ignore_errors=True)


def _attempt(work: Work[Job, Result], job: Job, progress: Progress) -> Result | RefusedError:
    try:
        return work(job, progress)
    except RefusedError as error:
        return error
    except MemoryError:
        return RefusedError(Message("reading it took more memory than there is"))
    except Exception as error:  # A fault of ours or a library's, on this document alone.
        cause = Message(
            "the reader failed on it: {error}", error=f"{type(error).__name__}: {error}"
        )
        return RefusedError(cause).with_details(traceback.format_exc())


@dataclass
class _Worker:
    process: BaseProcess
    pipe: Connection
    # Its folder for temporary files, since a killed process cannot remove its own.
    scratch: str
    # Of the job that it is doing. None while it is idle.
    index: int | None = None
    started: float = 0
    heard: float = 0

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.pipe.close()
        shutil.rmtree(self.scratch, ignore_errors=True)

    def check_time(self) -> None:
        limits.SECONDS.check(time.monotonic() - self.heard)
        limits.TOTAL_SECONDS.check(time.monotonic() - self.started)

    def cause_of_death(self) -> RefusedError:
        self.process.join(5)
        code = self.process.exitcode
        if code == _UNGUARDED:
            raise UsageError(_NEEDS_GUARD) from None
        return RefusedError(Message("the reader crashed on it (exit code {code})", code=str(code)))

    def last_stack(self) -> str:
        """Where it crashed; or, if it still runs, where it hangs."""
        self.process.terminate()
        self.process.join(5)
        path = Path(self.scratch, _STACK)
        return path.read_text("utf-8", "replace") if path.exists() else ""


@dataclass
class Pool(Generic[Job, Result]):
    """A context manager. A worker's log records are logged here, after `str` of its job."""

    work: Work[Job, Result]
    size: int
    progress: Callable[[Job, int, int], None] = lambda job, done, total: None
    _workers: list[_Worker] = field(default_factory=list)
    _jobs: dict[int, Job] = field(default_factory=dict)
    _done: dict[int, Result | RefusedError | None] = field(default_factory=dict)

    def __enter__(self) -> Self:
        if multiprocessing.current_process().name == _NAME:
            sys.exit(_UNGUARDED)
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

        A job that needs no work has None. `meanwhile` is called before each wait for the workers.
        """
        waiting = enumerate(jobs)
        while True:
            while self._has_room() and (numbered := next(waiting, None)):
                index, job = numbered
                self._jobs[index] = job
                if needs_work(job):
                    self._assign(index)
                else:
                    self._done[index] = None
            if not self._jobs:
                return
            if (first := min(self._jobs)) in self._done:
                yield self._jobs.pop(first), self._done.pop(first)
                self._listen(0)
            else:
                meanwhile()
                self._listen(1)

    def _has_room(self) -> bool:
        busy = sum(worker.index is not None for worker in self._workers)
        return busy < self.size and len(self._jobs) < _AHEAD * self.size

    def _assign(self, index: int) -> None:
        worker = next((each for each in self._workers if each.index is None), None) or self._start()
        worker.index = index
        worker.started = worker.heard = time.monotonic()
        with suppress(OSError):  # It has died, and listening to it will find out why.
            worker.pipe.send(self._jobs[index])

    def _start(self) -> _Worker:
        forks = _can_fork()
        _log.debug("starting a worker by %s", "fork" if forks else "spawn")
        context = (
            multiprocessing.get_context("fork") if forks else multiprocessing.get_context("spawn")
        )
        ours, theirs = context.Pipe()
        inherited = [ours, *(worker.pipe for worker in self._workers)] if forks else []
        scratch = tempfile.mkdtemp(prefix="tarifnik-")
        level = logging.getLogger("tarifnik").getEffectiveLevel()
        arguments = (self.work, theirs, inherited, scratch, level)
        process = context.Process(target=_serve, name=_NAME, args=arguments, daemon=True)
        process.start()
        theirs.close()
        self._workers.append(_Worker(process, ours, scratch))
        return self._workers[-1]

    def _listen(self, seconds: float) -> None:
        busy = {worker.index: worker for worker in self._workers if worker.index is not None}
        ready = wait([worker.pipe for worker in busy.values()], seconds) if busy else []
        for index, worker in busy.items():
            try:
                if worker.pipe in ready:
                    self._receive(index, worker)
                else:
                    worker.check_time()
            except RefusedError as error:
                self._done[index] = error.with_details(worker.last_stack())
                self._workers.remove(worker)
                worker.stop()

    def _receive(self, index: int, worker: _Worker) -> None:
        try:
            kind, content = worker.pipe.recv()
        except (EOFError, OSError):
            raise worker.cause_of_death() from None
        worker.heard = time.monotonic()
        if kind == "result":
            self._done[index], worker.index = content, None
        elif kind == "progress":
            self.progress(self._jobs[index], *content)
        else:
            content.msg = f"{self._jobs[index]}: {content.msg}"
            logger = logging.getLogger(content.name)
            if logger.isEnabledFor(content.levelno):
                logger.handle(content)
