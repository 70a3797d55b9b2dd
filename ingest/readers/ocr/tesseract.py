"""Tesseract, given many small pictures in one call, since starting it costs more than a line does.

Whatever wants something read is a generator: it yields requests, is sent their results, and may
ask again. `together` lets all such tasks of a page share each call.
"""

import io
import os
import subprocess
from collections.abc import Generator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ingest import limits
from ingest.readers.programs import find_program
from schema.errors import MissingProgramError, RefusedError

T = TypeVar("T")
Pixels = NDArray[np.uint8]

RUSSIAN, ENGLISH = "rus", "eng"
_BORDER = 12
_INSTALL = (
    "Reading a scan needs Tesseract with its Russian and English data: on Debian or Ubuntu,"
    " `apt install tesseract-ocr tesseract-ocr-rus`; on Windows, its installer with Russian ticked"
)


@dataclass(frozen=True)
class Request:
    """One line of dark text on white."""

    picture: Pixels
    language: str = RUSSIAN
    zoom: float = 1.0
    # Stretches it sideways, which moves every boundary that the network sees.
    stretch: float = 1.0


@dataclass(frozen=True)
class Word:
    text: str
    confidence: float
    # In the request's own pixels.
    left: int
    right: int


Words = list[Word]
Task = Generator[list[Request], list[Words], T]


def text_of(words: Words) -> str:
    return " ".join(word.text for word in words)


@cache
def program() -> str:
    found = find_program("tesseract", "Tesseract-OCR")
    if found:
        listed = subprocess.run([found, "--list-langs"], capture_output=True).stdout.split()
        if {RUSSIAN.encode(), ENGLISH.encode()} <= set(listed):
            return found
    raise MissingProgramError(_INSTALL)


def together(tasks: Sequence[Task[T]]) -> Task[list[T]]:
    results: dict[int, T] = {}
    answers: dict[int, list[Words] | None] = dict.fromkeys(range(len(tasks)))
    while answers:
        asked: dict[int, list[Request]] = {}
        for index, answer in answers.items():
            try:
                asked[index] = next(tasks[index]) if answer is None else tasks[index].send(answer)
            except StopIteration as done:
                results[index] = done.value
        replies = iter(
            (yield [r for requests in asked.values() for r in requests]) if asked else ()
        )
        answers = {index: [next(replies) for _ in requests] for index, requests in asked.items()}
    return [results[index] for index in range(len(tasks))]


def overheard(task: Task[T], first: list[Words]) -> Task[T]:
    """The same task. The replies to its first requests are also put in `first`."""
    try:
        requests = next(task)
        while True:
            replies = yield requests
            first += () if first else replies
            requests = task.send(replies)
    except StopIteration as done:
        result: T = done.value
        return result


def run(task: Task[T]) -> T:
    try:
        requests = next(task)
        while True:
            replies = {
                language: iter(_call([r for r in requests if r.language == language], language))
                for language in {request.language for request in requests}
            }
            requests = task.send([next(replies[request.language]) for request in requests])
    except StopIteration as done:
        result: T = done.value
        return result


def _prepared(request: Request) -> Image.Image:
    height, width = request.picture.shape
    size = (
        max(1, round(width * request.zoom * request.stretch)),
        max(1, round(height * request.zoom)),
    )
    method = cv2.INTER_CUBIC if request.zoom > 1 else cv2.INTER_AREA
    return Image.fromarray(
        np.pad(
            cv2.resize(request.picture, size, interpolation=method), _BORDER, constant_values=255
        )
    )


def _call(requests: list[Request], language: str) -> list[Words]:
    file = io.BytesIO()
    first, *others = map(_prepared, requests)
    first.save(file, "TIFF", save_all=True, append_images=others, dpi=(300, 300))
    settings = ("-c", "tessedit_create_tsv=1", "-c", "tessedit_do_invert=0")
    try:
        done = subprocess.run(
            [program(), "-", "-", "-l", language, "--psm", "7", *settings],
            input=file.getvalue(),
            capture_output=True,
            timeout=limits.SECONDS.most,
            # Its own threads are slower than one, and pages already use every core.
            env=os.environ | {"OMP_THREAD_LIMIT": "1"},
        )
    except subprocess.TimeoutExpired:
        raise RefusedError("Tesseract did not finish a page in time") from None
    if done.returncode:
        raise RefusedError(f"Tesseract failed: {done.stderr.decode(errors='replace')[-200:]}")
    lines: list[Words] = [[] for _ in requests]
    for row in done.stdout.decode().splitlines():
        fields = row.split("\t")
        if fields[0] == "5" and fields[11].strip():
            index, left, width = int(fields[1]) - 1, int(fields[6]) - _BORDER, int(fields[8])
            factor = requests[index].zoom * requests[index].stretch
            edges = round(left / factor), round((left + width) / factor)
            lines[index].append(
                Word(fields[11].strip().replace("‚", ","), float(fields[10]), *edges)
            )
    return lines
