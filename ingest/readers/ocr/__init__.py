"""Scans, read with Tesseract into the same layout model as text."""

import hashlib
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from functools import partial

import cv2
import pypdfium2 as pdfium
from PIL.Image import Image
from pydantic import TypeAdapter

from ingest.readers.context import Context
from ingest.readers.ocr import tesseract
from ingest.readers.ocr.cleaning import SCALE
from ingest.readers.ocr.page import recognise_page
from ingest.readers.pages.model import Page
from ingest.readers.pages.pictures import opened_image, render_frame, render_page
from ingest.readers.pages.stitch import stitch
from parsers.layout import Layout

# Part of each page's hash. Raise it when recognition changes, so that `reparse` reads anew.
_METHOD = 3
_PAGE = TypeAdapter(Page)


def read_image(data: bytes, context: Context) -> Layout:
    with opened_image(data) as image:
        numbers = list(range(1, getattr(image, "n_frames", 1) + 1))
        return stitch(_recognise(partial(render_frame, image), numbers, context), [])


def recognise_pdf(document: pdfium.PdfDocument, numbers: list[int], context: Context) -> list[Page]:
    return _recognise(partial(render_page, document), numbers, context)


def _recognise(
    render: Callable[[int, float], Image], numbers: list[int], context: Context
) -> list[Page]:
    """Pages are rendered here, since pdfium allows one thread, and recognised on all cores."""
    cv2.setNumThreads(0)
    pages: list[Page] = []
    running: deque[tuple[str, Future[Page]]] = deque()

    def collect() -> None:
        page_hash, future = running.popleft()
        pages.append(future.result())
        context.recognised[page_hash] = _PAGE.dump_json(pages[-1], exclude_defaults=True).decode()
        context.progress(len(pages), len(numbers))

    with ThreadPoolExecutor(context.threads) as pool:
        for number in numbers:
            picture = render(number, SCALE)
            digest = hashlib.sha256(f"{_METHOD} {number} {picture.size}".encode())
            digest.update(picture.tobytes())
            if known := context.recall(digest.hexdigest()):
                pages.append(_PAGE.validate_json(known))
                context.progress(len(pages), len(numbers))
                continue
            tesseract.program()
            running.append((digest.hexdigest(), pool.submit(recognise_page, picture, number)))
            while len(running) > 2 * context.threads:
                collect()
        while running:
            collect()
    return sorted(pages, key=lambda page: page.number)
