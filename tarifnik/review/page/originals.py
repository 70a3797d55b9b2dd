"""A source's text, with each formula's own picture before our reading of it."""

import base64
from collections.abc import Iterator
from functools import lru_cache
from sqlite3 import Connection
from typing import NamedTuple

from ingest.readers import read
from ingest.readers.aids import ReaderAids
from ingest.readers.equations.screen import picture_for_screen
from ingest.readers.formats import Format
from parsers.layout import Cell, Layout, Run, marked_text, printed


class Original(NamedTuple):
    media_type: str
    content: bytes

    @property
    def address(self) -> str:
        return f"data:{self.media_type};base64,{base64.b64encode(self.content).decode()}"


class Stretch(NamedTuple):
    """A picture, if there is one, and the text from its reading up to the next picture."""

    original: Original | None
    text: str


def read_again(connection: Connection, content: bytes, known: Format) -> Layout:
    """Pictures that were recognised when the file was stored are not recognised twice."""

    def recall(page_hash: str) -> str | None:
        sql = "select page from recognised_pages where hash = ?"
        row = connection.execute(sql, [page_hash]).fetchone()
        return str(row[0]) if row else None

    return read(content, ReaderAids(recall=recall), known)


def stretches_of(cell: Cell) -> Iterator[Stretch]:
    original: Original | None = None
    runs: list[Run] = []
    for paragraph in cell.paragraphs:
        for run in paragraph.runs:
            picture = run.original or (run.embedded and run.embedded.bitmap)
            if picture and (shown := _for_screen(picture)):
                if runs:
                    yield Stretch(original, printed(marked_text(tuple(runs))))
                original, runs = shown, []
            runs.append(run)
        runs.append(Run("\n"))
    yield Stretch(original, printed(marked_text(tuple(runs))))


@lru_cache(maxsize=512)
def _for_screen(content: bytes) -> Original | None:
    shown = picture_for_screen(content)
    return Original(*shown) if shown else None
