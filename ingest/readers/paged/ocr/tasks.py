"""Asking for lines to be read.

Whatever wants something read is a generator: it yields requests, is sent their results, and may
ask again. `together` lets all such tasks of a page ask at once.
"""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from ingest.readers.paged.pages.model import Pixels

T = TypeVar("T")

RUSSIAN, ENGLISH = "rus", "eng"


@dataclass(frozen=True)
class LineRequest:
    """One line of dark text on white."""

    picture: Pixels
    language: str = RUSSIAN
    zoom: float = 1.0
    # Stretches it sideways, which moves every boundary that the network sees.
    stretch: float = 1.0


@dataclass(frozen=True)
class ScannedWord:
    text: str
    confidence: float
    # In the request's own pixels.
    left: int
    right: int


Words = list[ScannedWord]
Task = Generator[list[LineRequest], list[Words], T]


def text_of(words: Words) -> str:
    return " ".join(word.text for word in words)


def together(tasks: Sequence[Task[T]]) -> Task[list[T]]:
    results: dict[int, T] = {}
    answers: dict[int, list[Words] | None] = dict.fromkeys(range(len(tasks)))
    while answers:
        asked: dict[int, list[LineRequest]] = {}
        for index, answer in answers.items():
            try:
                asked[index] = next(tasks[index]) if answer is None else tasks[index].send(answer)
            except StopIteration as done:
                results[index] = done.value
        all_asked = [request for requests in asked.values() for request in requests]
        replies = iter((yield all_asked) if asked else ())
        answers = {index: [next(replies) for _ in requests] for index, requests in asked.items()}
    return [results[index] for index in range(len(tasks))]


def overheard(task: Task[T], *listeners: Callable[[list[Words]], object]) -> Task[T]:
    """The same task. The replies to its first requests are also given to the listeners."""
    try:
        replies = yield next(task)
        for listener in listeners:
            listener(replies)
        while True:
            replies = yield task.send(replies)
    except StopIteration as done:
        result: T = done.value
        return result
