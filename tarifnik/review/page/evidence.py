"""The source beside a record: its page cropped with the cell marked, or its line."""

import base64
import io
import json
import logging
from dataclasses import dataclass
from functools import lru_cache
from sqlite3 import Connection

from PIL import Image, ImageDraw

from ingest.readers.containers.signed import unwrapped
from ingest.readers.formats import Format
from ingest.readers.paged.pages.pictures import page_picture
from parsers.layout import Cell, Paragraph, Row, Table
from schema.errors import RefusedError
from schema.places import Place
from tarifnik.review.page.originals import Original, Stretch, read_again, stretches_of

_log = logging.getLogger(__name__)
# Pixels to a point.
SCALE = 2
# Points kept above and below the cell.
_MARGIN = 26
_FILL, _OUTLINE = (255, 200, 0, 50), (200, 40, 30)
# Characters kept at each end of a long cell.
_KEPT = 150
_MAY_STORE_FORMULAS = {
    Format.DOCX,
    Format.WORD_XML,
    Format.DOC,
    Format.RTF,
    Format.ODT,
    Format.HTML,
    Format.MHTML,
}


@dataclass(frozen=True)
class Evidence:
    picture: str | None = None
    # The cells of the line, and whether each is the one meant.
    cells: tuple[tuple[list[Stretch], bool], ...] = ()


def rows_of(block: Paragraph | Table) -> tuple[Row, ...]:
    """A paragraph is one row of one cell."""
    return ((Cell((block,), block.place),),) if isinstance(block, Paragraph) else block.rows


class Sources:
    def __init__(self, connection: Connection) -> None:
        self._connection = connection
        self._document = lru_cache(2)(self._load)
        self._rows = lru_cache(2)(self._read)
        self._page = lru_cache(2)(self._render)

    def evidence(self, document: str, location: str) -> Evidence | None:
        place = Place(**json.loads(location))
        try:
            if place.page:
                return self._crop(document, place) if place.box else None
            return self._line(document, place) if place != Place() else None
        except RefusedError as error:  # A DOC file, on a machine without LibreOffice.
            _log.info("the source of %s is not shown: %s", document, error)
            return None

    def formula_pictures(self, document: str) -> dict[str, list[Original]]:
        """By the place, as it is written, of their cell or paragraph."""
        if self._document(document)[0] not in _MAY_STORE_FORMULAS:
            return {}
        try:
            cells = [cell for row in self._rows(document) for cell in row]
        except RefusedError as error:
            _log.info("the formulas of %s are not shown: %s", document, error)
            return {}
        return {str(cell.place): _formulas_in(cell) for cell in cells}

    def _load(self, document: str) -> tuple[Format, bytes]:
        sql = "select format, content from documents where sha256 = ?"
        found, content = self._connection.execute(sql, [document]).fetchone()
        return Format(found), unwrapped(content)

    def _read(self, document: str) -> list[Row]:
        found, content = self._document(document)
        blocks = read_again(self._connection, content, found).blocks
        return [row for block in blocks for row in rows_of(block)]

    def _line(self, document: str, place: Place) -> Evidence | None:
        for row in self._rows(document):
            if any(cell.place == place and not cell.continued for cell in row):
                cells = list(row)
                while not cells[-1].marked and cells[-1].place != place:
                    cells.pop()
                if not cells[0].marked and cells[0].place != place:
                    del cells[0]
                return Evidence(cells=tuple((_in_short(c), c.place == place) for c in cells))
        return None

    def _render(self, document: str, number: int, turn: float) -> Image.Image:
        return page_picture(self._document(document)[1], number, turn, SCALE)

    def _crop(self, document: str, place: Place) -> Evidence:
        page = self._page(document, place.page or 1, place.turn).convert("RGB")
        left, top, right, bottom = (SCALE * edge for edge in place.box or (0, 0, 0, 0))
        frame = left - 2, top - 2, right + 2, bottom + 2
        ImageDraw.Draw(page, "RGBA").rectangle(frame, _FILL, _OUTLINE, width=3)
        top, bottom = max(0, top - SCALE * _MARGIN), min(page.height, bottom + SCALE * _MARGIN)
        strip = page.crop((0, round(top), page.width, round(bottom)))
        strip.quantize(colors=32).save(file := io.BytesIO(), "PNG")
        return Evidence(f"data:image/png;base64,{base64.b64encode(file.getvalue()).decode()}")


def _formulas_in(cell: Cell) -> list[Original]:
    """Its equations, without the symbols that its legend explains; or else all its pictures."""
    pictured = [(each.original, each.text) for each in stretches_of(cell) if each.original]
    equations = [original for original, text in pictured if "=" in text]
    return equations or [original for original, _ in pictured]


def _in_short(cell: Cell) -> list[Stretch]:
    return [each._replace(text=_shortened(each.text)) for each in stretches_of(cell)]


def _shortened(text: str) -> str:
    """A description ends with its symbol, so both ends are kept."""
    start, end = text[:_KEPT].rsplit(" ", 1)[0], text[-_KEPT:].split(" ", 1)[-1]
    return f"{start} … {end}" if len(text) > 2 * _KEPT else text
