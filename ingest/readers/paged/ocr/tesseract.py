"""Tesseract, kept running between calls, since starting it costs more than ten lines do."""

import os
import re
import subprocess
import tempfile
import threading
from concurrent.futures import CancelledError
from contextlib import ExitStack, closing, suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

import cv2
import numpy as np

from ingest import limits
from ingest.programs import find_program
from ingest.readers.paged.ocr.tasks import (
    ENGLISH,
    RUSSIAN,
    LineRequest,
    Pixels,
    ScannedWord,
    Task,
    Words,
)
from schema.errors import MissingProgramError, RefusedError

T = TypeVar("T")

_BORDER = 12
# The names of so many files fit in the smallest pipe, so sending them never waits for a reply.
_AT_ONCE = 200
# Tesseract does not say when a picture is done, only when the next begins. So this one goes last.
_BLANK = np.full((8, 8), 255, np.uint8)
_SETTINGS = (
    *("tessedit_create_tsv=1", "stream_filelist=1"),
    # It need not try white on black, nor look for a typewriter's pitch, which the network ignores.
    *("tessedit_do_invert=0", "textord_all_prop=1"),
)
_PAGE_LEVEL, _WORD_LEVEL = "1", "5"
_INSTALL = (
    "Reading a scan needs Tesseract with its Russian and English data: on Debian or Ubuntu,"
    " `apt install tesseract-ocr tesseract-ocr-rus`; on Windows, its installer with Russian ticked"
)


@cache
def program() -> str:
    found = find_program("tesseract", "Tesseract-OCR")
    if found:
        listed = subprocess.run([found, "--list-langs"], capture_output=True).stdout.split()
        if {RUSSIAN.encode(), ENGLISH.encode()} <= set(listed):
            return found
    raise MissingProgramError(_INSTALL)


@cache
def answers_at_once() -> bool:
    """Before version 5 it may hold its replies back until its input ends."""
    said = subprocess.run([program(), "--version"], capture_output=True).stdout
    return not re.match(rb"tesseract v?[34]\.", said)


class Recogniser(ExitStack):
    """Each thread's own Tesseract for each language, started when first asked and ended with it."""

    def __init__(self) -> None:
        super().__init__()
        self._running: dict[tuple[int, str], _Process] = {}
        self._stopped = False

    def stop(self) -> None:
        """Makes every thread give up its page."""
        self._stopped = True
        for process in list(self._running.values()):
            process.kill()

    def run(self, task: Task[T]) -> T:
        try:
            requests = next(task)
            while True:
                replies = {
                    language: iter(self._read([r for r in requests if r.language == language]))
                    for language in {request.language for request in requests}
                }
                requests = task.send([next(replies[request.language]) for request in requests])
        except StopIteration as done:
            result: T = done.value
            return result

    def _read(self, requests: list[LineRequest]) -> list[Words]:
        batches = (requests[n : n + _AT_ONCE] for n in range(0, len(requests), _AT_ONCE))
        return [words for batch in batches for words in self._own(batch[0].language).read(batch)]

    def _own(self, language: str) -> "_Process":
        if self._stopped:
            raise CancelledError
        key = threading.get_ident(), language
        if key not in self._running or self._running[key].closed:
            self._running[key] = (_Process if answers_at_once() else _OneBatchProcess)(language)
            self.callback(self._running[key].close)
        return self._running[key]


class _Process:
    """It is sent the names of picture files, and answers with a row for each picture and word."""

    def __init__(self, language: str) -> None:
        self.closed = False
        self._folder = tempfile.TemporaryDirectory(prefix="tarifnik-")
        self._log = Path(self._folder.name, "log")
        settings = (part for setting in _SETTINGS for part in ("-c", setting))
        with self._log.open("wb") as log:
            self._process = subprocess.Popen(
                [program(), "-", "-", "-l", language, "--psm", "7", "--dpi", "300", *settings],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                cwd=self._folder.name,
                # Its own threads are slower than one, and pages already use every core.
                env=os.environ | {"OMP_THREAD_LIMIT": "1"},
            )

    def read(self, requests: list[LineRequest]) -> list[Words]:
        watchdog = threading.Timer(limits.SECONDS.most, self.kill)
        watchdog.start()
        try:
            self._send([*map(_prepared, requests), _BLANK])
            return self._replies(requests)
        finally:
            watchdog.cancel()

    def _send(self, pictures: list[Pixels]) -> None:
        assert self._process.stdin
        names = [f"{index}.pgm" for index in range(len(pictures))]
        for name, picture in zip(names, pictures, strict=True):
            path = Path(self._folder.name, name)
            path.unlink(missing_ok=True)  # Writing over a file would wait for the disk.
            path.write_bytes(cv2.imencode(".pgm", picture)[1].tobytes())
        with suppress(OSError):  # It has ended, and its log will say why.
            self._process.stdin.write("".join(f"{name}\n" for name in names).encode())
            self._process.stdin.flush()

    def _replies(self, requests: list[LineRequest]) -> list[Words]:
        lines: list[Words] = []
        for row in self._process.stdout or ():
            fields = row.decode().split("\t")
            if fields[0] == _PAGE_LEVEL:
                if len(lines) == len(requests):
                    return lines
                lines.append([])
            elif lines and fields[0] == _WORD_LEVEL and fields[11].strip():
                lines[-1].append(_word(fields, requests[len(lines) - 1]))
        said = self._log.read_text("utf-8", "replace")[-200:]
        raise RefusedError(f"Tesseract failed, or did not finish a page in time: {said}")

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        with suppress(OSError), self._process:  # Closes its pipes, and waits for it.
            self.kill()
        self._folder.cleanup()
        self.closed = True


class _OneBatchProcess(_Process):
    """For a Tesseract that answers only when its input has ended."""

    def _replies(self, requests: list[LineRequest]) -> list[Words]:
        assert self._process.stdin
        with closing(self):
            with suppress(OSError):
                self._process.stdin.close()
            return super()._replies(requests)


def _prepared(request: LineRequest) -> Pixels:
    height, width = request.picture.shape
    size = (
        max(1, round(width * request.zoom * request.stretch)),
        max(1, round(height * request.zoom)),
    )
    method = cv2.INTER_CUBIC if request.zoom > 1 else cv2.INTER_AREA
    resized = np.asarray(cv2.resize(request.picture, size, interpolation=method), np.uint8)
    return np.pad(resized, _BORDER, constant_values=255)


def _word(fields: list[str], request: LineRequest) -> ScannedWord:
    left, width = int(fields[6]) - _BORDER, int(fields[8])
    factor = request.zoom * request.stretch
    edges = round(left / factor), round((left + width) / factor)
    return ScannedWord(fields[11].strip().replace("‚", ","), float(fields[10]), *edges)
