"""A scan's first pages as they are first read, which is enough to tell what the act is about."""

import threading
from collections.abc import Callable

from ingest.readers.paged.ocr.spelling import respelt
from ingest.readers.paged.ocr.tasks import Words, text_of
from parsers.layout import Layout, Paragraph, Run
from schema.errors import NotOursError
from schema.places import Place

# An act's title and clauses end within so many pages, or else all of it is read.
_PAGES = 4


class Opening:
    """Pages arrive from any thread, in any order. Once `check` refuses them, it calls `stop`."""

    def __init__(self, check: Callable[[Layout], None], stop: Callable[[], None]) -> None:
        self._check, self._stop = check, stop
        self._early: dict[int, list[Words]] = {}
        self._read: list[Paragraph] = []
        self._next = 1
        self._lock = threading.Lock()
        self.refusal: NotOursError | None = None

    def add(self, number: int, lines: list[Words]) -> None:
        if number > _PAGES:
            return
        with self._lock:
            self._early[number] = lines
            while self._next in self._early and not self.refusal:
                place, page = Place(page=self._next), self._early.pop(self._next)
                self._read += (Paragraph((Run(respelt(text_of(w))),), place, True) for w in page)
                self._next += 1
                try:
                    self._check(Layout(tuple(self._read)))
                except NotOursError as refusal:
                    self.refusal = refusal
                    self._stop()
