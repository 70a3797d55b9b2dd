"""A stored file, to be looked at: its pages as pictures, or its text as our own markup."""

import io
from dataclasses import dataclass, field
from functools import lru_cache
from math import fmod, isfinite
from pathlib import Path
from threading import Lock

from flask import Blueprint, Response, abort, request, send_file

from ingest.pipeline.saved_pages import folders_of
from ingest.readers.containers.signed import unwrapped
from ingest.readers.formats import Format, sniff
from ingest.readers.paged.pages.pictures import page_count, page_picture
from ingest.store.snapshot import reading
from parsers.layout import Cell, Table, printed
from parsers.layout import Row as Cells
from schema.errors import RefusedError
from schema.messages import Message
from tarifnik.review.page.evidence import SCALE, rows_of
from tarifnik.review.page.originals import Original, Stretch, read_again, stretches_of
from tarifnik.review.rereading import Rereading, reread
from tarifnik.web.bench import bench

pages = Blueprint("sources", __name__)
_MOST_ROWS = 5000
# pdfium allows one thread.
_PDFIUM = Lock()


@dataclass(frozen=True)
class SourceView:
    page_count: int = 0
    # Each is whether it is a table, and its rows.
    blocks: tuple[tuple[bool, tuple[Cells, ...]], ...] = ()
    fault: Message | None = None
    # The number in the address of each distinct picture among the blocks.
    originals: dict[Original, int] = field(default_factory=dict)

    @staticmethod
    def stretches(cell: Cell) -> list[Stretch]:
        return [] if cell.continued else list(stretches_of(cell))


def _stored(db: Path, document: str) -> tuple[str, bytes]:
    with reading(db) as connection:
        sql = "select name, content from documents where sha256 = ?"
        name, content = connection.execute(sql, [document]).fetchone() or abort(404)
    return name, content


@lru_cache(maxsize=8)
def source_of(db: Path, document: str) -> SourceView:
    try:
        content = unwrapped(_stored(db, document)[1])
        if (found := sniff(content)) in (Format.PDF, Format.IMAGE):
            with _PDFIUM:
                return SourceView(page_count(content))
        with reading(db) as connection:
            blocks = read_again(connection, content, found).blocks[:_MOST_ROWS]
    except RefusedError as error:
        return SourceView(fault=error.message)
    shown = tuple((isinstance(block, Table), rows_of(block)[:_MOST_ROWS]) for block in blocks)
    cells = (cell for _, rows in shown for row in rows for cell in row)
    distinct = dict.fromkeys(x.original for cell in cells for x in stretches_of(cell) if x.original)
    return SourceView(blocks=shown, originals={each: n for n, each in enumerate(distinct)})


@lru_cache(maxsize=32)
def rereading_of(db: Path, document: str) -> Rereading:
    with reading(db) as connection:
        return reread(connection, document)


@pages.app_template_filter("printed")
def cell_text(cell: Cell) -> str:
    return "" if cell.continued else printed(cell.marked)


@pages.get("/source/<document>/<int:number>.png")
def page(document: str, number: int) -> Response:
    if not 1 <= number <= source_of(bench().db, document).page_count:
        abort(404)
    turn = request.args.get("turn", 0.0, float)
    picture = _picture(bench().db, document, number, fmod(turn, 360) if isfinite(turn) else 0.0)
    headers = {"Cache-Control": "private, max-age=86400"}
    return Response(picture, mimetype="image/png", headers=headers)


@pages.get("/source/<document>/picture/<int:number>")
def original(document: str, number: int) -> Response:
    originals = list(source_of(bench().db, document).originals)
    if number >= len(originals):
        abort(404)
    return Response(originals[number].content, mimetype=originals[number].media_type)


@lru_cache(maxsize=24)
def _picture(db: Path, document: str, number: int, turn: float) -> bytes:
    with _PDFIUM:
        picture = page_picture(unwrapped(_stored(db, document)[1]), number, turn, SCALE)
    picture.save(file := io.BytesIO(), "PNG", compress_level=1)
    return file.getvalue()


@pages.get("/source/<document>")
def download(document: str) -> Response:
    """Only ever as a download: a stored web page must not run as one of ours."""
    name, content = _stored(bench().db, document)
    name = "".join(c for c in name.rpartition("/")[2] if c.isprintable()) or document
    if folders_of(name) and content.startswith(b"MIME-Version"):  # It was packed with its folder.
        name += ".mhtml"
    return send_file(io.BytesIO(content), "application/octet-stream", True, name)
