"""Tesseract, kept running between calls, since starting it costs more than ten lines do."""

import logging
import os
import re
import shutil
import subprocess
import tempfile
import threading
from concurrent.futures import CancelledError
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import TypeVar

import cv2
import numpy as np

from ingest import limits
from ingest.programs import find_program
from ingest.readers.paged.ocr.tasks import ENGLISH, RUSSIAN, LineRequest, ScannedWord, Task, Words
from ingest.readers.paged.pages.model import Pixels
from schema.errors import MissingProgramError, RefusedError
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")

T = TypeVar("T")

# White pixels around each line, without which its first and last letters are lost.
_BORDER = 12
_DATA_HERE = ("--tessdata-dir", ".")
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
# What it writes to stderr for each picture, failure or not: «Page 7 : 3.pgm».
_PROGRESS = re.compile(r"(?m)^Page \d+ : .*\n")
_NOT_INSTALLED = Message(
    "Reading a scan needs Tesseract with its Russian and English data: on Debian or Ubuntu,"
    " `apt install tesseract-ocr tesseract-ocr-rus`; on Windows, its installer with Russian ticked."
    " If it is installed, set TARIFNIK_TESSERACT to the program's path"
)
_NO_DATA = Message(
    "Tesseract at {path} has no data for {languages}: on Debian or Ubuntu, `apt install"
    " tesseract-ocr-rus tesseract-ocr-eng`; on Windows, run its installer with Russian ticked"
)


def program() -> str:
    """The path of a Tesseract that has both languages."""
    found = find_program("tesseract", "Tesseract-OCR")
    if not found:
        raise MissingProgramError(_NOT_INSTALLED)
    _check_languages(found, _non_ascii_data(found))
    return found


def _non_ascii_data(path: str) -> Path | None:
    """Its folder of language data, if that is one like C:/Users/Иван/…/tessdata.

    On Windows it cannot open a path outside the ANSI code page, so it is given only ASCII names
    that are relative to its working directory.
    """
    folder = Path(os.environ.get("TESSDATA_PREFIX") or Path(path).with_name("tessdata"))
    return folder if not str(folder).isascii() and folder.is_dir() else None


@cache
def _check_languages(path: str, data: Path | None) -> None:
    command = [path, *(_DATA_HERE if data else ()), "--list-langs"]
    try:
        listing = subprocess.run(command, capture_output=True, cwd=data)
    except OSError as error:
        cause = error.strerror or str(error)
        message = Message("Tesseract at {path} cannot be started: {cause}", path=path, cause=cause)
        raise MissingProgramError(message) from None
    stderr = listing.stderr.decode("utf-8", "replace")
    if listing.returncode:
        raise MissingProgramError(_failure(listing.returncode, stderr)).with_details(stderr)
    languages = listing.stdout.decode("ascii", "replace").split()
    if absent := [each for each in (RUSSIAN, ENGLISH) if each not in languages]:
        message = Message(_NO_DATA, path=path, languages=", ".join(absent))
        raise MissingProgramError(message).with_details(stderr)
    _log.debug("Tesseract is %s", path)


def _failure(status: int, stderr: str) -> Message:
    """Its first line of complaint gives the cause, and the later ones only the consequences."""
    if not stderr.strip():
        return Message("Tesseract failed with exit status {status}", status=status)
    said = stderr.strip().splitlines()[0]
    return Message("Tesseract failed with exit status {status}: {said}", status=status, said=said)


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
            self._running[key] = _Process(language)
            self.callback(self._running[key].close)
        return self._running[key]


class _Process:
    """It is sent the names of picture files, and answers with a row for each picture and word."""

    def __init__(self, language: str) -> None:
        self.closed = self._timed_out = False
        self._folder = tempfile.TemporaryDirectory(prefix="tarifnik-")
        self._stderr = Path(self._folder.name, "stderr")
        settings = [part for setting in _SETTINGS for part in ("-c", setting)]
        if data := _non_ascii_data(program()):
            shutil.copy(data / f"{language}.traineddata", self._folder.name)
            settings += _DATA_HERE
        with self._stderr.open("wb") as stderr:
            self._process = subprocess.Popen(
                [program(), "-", "-", "-l", language, "--psm", "7", "--dpi", "300", *settings],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=stderr,
                cwd=self._folder.name,
                # Its own threads are slower than one, and pages already use every core.
                env=os.environ | {"OMP_THREAD_LIMIT": "1"},
            )

    def read(self, requests: list[LineRequest]) -> list[Words]:
        watchdog = threading.Timer(limits.SECONDS.most, self._time_out)
        watchdog.start()
        try:
            self._send([*map(_prepared, requests), _BLANK])
            return self._replies(requests)
        finally:
            watchdog.cancel()
            if not answers_at_once():
                self.close()

    def _send(self, pictures: list[Pixels]) -> None:
        assert self._process.stdin
        names = [f"{index}.pgm" for index in range(len(pictures))]
        for name, picture in zip(names, pictures, strict=True):
            path = Path(self._folder.name, name)
            path.unlink(missing_ok=True)  # Writing over a file would wait for the disk.
            path.write_bytes(cv2.imencode(".pgm", picture)[1].tobytes())
        with suppress(OSError):  # It has ended, and its stderr will say why.
            self._process.stdin.write("".join(f"{name}\n" for name in names).encode())
            self._process.stdin.flush()
            if not answers_at_once():
                self._process.stdin.close()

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
        stderr = _PROGRESS.sub("", self._stderr.read_text("utf-8", "replace"))
        message = _failure(self._process.wait(), stderr)
        if self._timed_out:
            message = Message("Tesseract did not finish a page in time, and was stopped")
        raise RefusedError(message).with_details(stderr)

    def _time_out(self) -> None:
        self._timed_out = True
        self.kill()

    def kill(self) -> None:
        self._process.kill()

    def close(self) -> None:
        with suppress(OSError), self._process:  # Closes its pipes, and waits for it.
            self.kill()
        self._folder.cleanup()
        self.closed = True


def _prepared(request: LineRequest) -> Pixels:
    height, width = request.picture.shape
    across = request.zoom * request.stretch
    size = max(1, round(width * across)), max(1, round(height * request.zoom))
    method = cv2.INTER_CUBIC if request.zoom > 1 else cv2.INTER_AREA
    resized = np.asarray(cv2.resize(request.picture, size, interpolation=method), np.uint8)
    return np.pad(resized, _BORDER, constant_values=255)


def _word(fields: list[str], request: LineRequest) -> ScannedWord:
    """From a row of its TSV, whose last six fields are a box, a confidence and the text."""
    left, width = int(fields[6]) - _BORDER, int(fields[8])
    factor = request.zoom * request.stretch
    edges = round(left / factor), round((left + width) / factor)
    return ScannedWord(fields[11].strip().replace("‚", ","), float(fields[10]), *edges)
