"""Scans, read with Tesseract into the same layout model as text."""

import hashlib
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing

import cv2
import numpy as np
import pypdfium2 as pdfium
from pydantic import TypeAdapter

from ingest.readers.context import Context
from ingest.readers.ocr import tesseract
from ingest.readers.ocr.cleaning import SCALE
from ingest.readers.ocr.colour import without_colour
from ingest.readers.ocr.page import recognise_page
from ingest.readers.ocr.tasks import Pixels
from ingest.readers.pages.model import Page
from ingest.readers.pages.pictures import opened_image, render_frame, render_page
from ingest.readers.pages.stitch import stitch
from parsers.layout import Layout

# Part of each page's hash. Raise it when recognition changes, so that `reparse` reads anew.
_METHOD = 3
_PAGE = TypeAdapter(Page)
# An act's title and clauses end within so many pages, or else all of it is read.
_OPENING = 4


def read_image(data: bytes, context: Context) -> Layout:
    with opened_image(data) as image:
        numbers = list(range(1, getattr(image, "n_frames", 1) + 1))
        pages = _recognise(lambda n: np.asarray(render_frame(image, n, SCALE)), numbers, context)
    return stitch(pages, [])


def recognise_pdf(document: pdfium.PdfDocument, numbers: list[int], context: Context) -> list[Page]:
    return _recognise(lambda n: render_page(document, n, SCALE).to_numpy(), numbers, context)


def _recognise(render: Callable[[int], Pixels], numbers: list[int], context: Context) -> list[Page]:
    pages: list[Page] = []
    with closing(_in_order(render, numbers, context)) as recognised:
        for page in recognised:
            pages.append(page)
            context.progress(len(pages), len(numbers))
            if page.number == len(pages) <= min(_OPENING, len(numbers) - 1):
                context.check_opening(stitch(pages, []))
    return pages


def _in_order(
    render: Callable[[int], Pixels], numbers: list[int], context: Context
) -> Generator[Page, None, None]:
    """Pages are rendered here, since pdfium allows one thread, and recognised on all cores."""
    cv2.setNumThreads(0)
    coming: deque[Future[Page]] = deque()

    def recognise(grey: Pixels, number: int, page_hash: str) -> Page:
        page = recogniser.run(recognise_page(grey, number))
        context.recognised[page_hash] = _PAGE.dump_json(page, exclude_defaults=True).decode()
        return page

    with tesseract.Recogniser() as recogniser, ThreadPoolExecutor(context.threads) as pool:
        try:
            for number in numbers:
                grey = without_colour(render(number))
                page_hash = _hash(grey, number)
                if known := context.recall(page_hash):
                    coming.append(pool.submit(_PAGE.validate_json, known))
                else:
                    tesseract.program()
                    coming.append(pool.submit(recognise, grey, number, page_hash))
                while coming and (coming[0].done() or len(coming) > 2 * context.threads):
                    yield coming.popleft().result()
            while coming:
                yield coming.popleft().result()
        finally:
            recogniser.stop()
            pool.shutdown(cancel_futures=True)


def _hash(grey: Pixels, number: int) -> str:
    digest = hashlib.sha256(f"{_METHOD} {number} {grey.shape}".encode())
    digest.update(np.ascontiguousarray(grey).data)
    return digest.hexdigest()
