"""Scans, read with Tesseract into the same layout model as text."""

import hashlib
import logging
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from functools import partial

import cv2
import numpy as np
import pypdfium2 as pdfium
from pydantic import TypeAdapter

from ingest.readers.aids import ReaderAids
from ingest.readers.paged.ocr import tesseract
from ingest.readers.paged.ocr.cleaning import SCALE
from ingest.readers.paged.ocr.colour import with_colour_dark, without_colour
from ingest.readers.paged.ocr.formula import recognise_formula
from ingest.readers.paged.ocr.opening import Opening
from ingest.readers.paged.ocr.page import recognise_page
from ingest.readers.paged.pages.model import Page, Pixels
from ingest.readers.paged.pages.pictures import opened_image, render_frame, render_page
from ingest.readers.paged.pages.stitch import stitch
from parsers.layout import Layout, Run

_log = logging.getLogger(f"tarifnik.{__name__}")

# Part of each page's hash. Raise it when recognition changes, so that `reparse` reads anew.
_METHOD = 5
_PAGE, _RUNS = TypeAdapter(Page), TypeAdapter(list[Run])


def read_image(data: bytes, aids: ReaderAids) -> Layout:
    with opened_image(data) as image:
        numbers = list(range(1, getattr(image, "n_frames", 1) + 1))
        pages = recognise_pages(lambda n: np.asarray(render_frame(image, n, SCALE)), numbers, aids)
    return stitch(pages, [])


def recognise_pdf(document: pdfium.PdfDocument, numbers: list[int], aids: ReaderAids) -> list[Page]:
    return recognise_pages(lambda n: render_page(document, n, SCALE).to_numpy(), numbers, aids)


def recognise_formulas(bitmaps: list[bytes], aids: ReaderAids) -> Iterator[tuple[bytes, list[Run]]]:
    """Each bitmap with its runs, which are none if it is no legible formula."""
    recogniser = tesseract.Recogniser()
    hashes = [hashlib.sha256(b"formula %d %s" % (_METHOD, each)).hexdigest() for each in bitmaps]

    def recognise(bitmap: bytes, its_hash: str, known: str | None) -> list[Run]:
        if known:
            return _RUNS.validate_json(known)
        runs = recogniser.run(recognise_formula(bitmap))
        aids.recognised[its_hash] = _RUNS.dump_json(runs).decode()
        return runs

    with _one_opencv_thread(), recogniser, ThreadPoolExecutor(aids.threads) as pool:
        try:
            for index, runs in enumerate(
                pool.map(recognise, bitmaps, hashes, map(aids.recall, hashes))
            ):
                aids.progress(index + 1, len(bitmaps))
                yield bitmaps[index], runs
        finally:
            recogniser.stop()
            pool.shutdown(cancel_futures=True)


def recognise_pages(
    render: Callable[[int], Pixels], numbers: list[int], aids: ReaderAids
) -> list[Page]:
    """Pages are rendered here, since pdfium allows one thread, and recognised on all cores."""
    pages: list[Page] = []
    running: set[Future[Page]] = set()
    recogniser = tesseract.Recogniser()
    opening = Opening(aids.check_opening, recogniser.stop)

    def recognise(grey: Pixels, all_ink: Pixels, number: int, page_hash: str) -> Page:
        page = recogniser.run(recognise_page(grey, all_ink, number, partial(opening.add, number)))
        aids.recognised[page_hash] = _PAGE.dump_json(page, exclude_defaults=True).decode()
        return page

    def collect(most_left: int) -> None:
        while len(running) > most_left:
            done = wait(running, return_when=FIRST_COMPLETED).done
            if opening.refusal:
                raise opening.refusal
            running.difference_update(done)
            pages.extend(future.result() for future in done)
            aids.progress(len(pages), len(numbers))

    with _one_opencv_thread(), recogniser, ThreadPoolExecutor(aids.threads) as pool:
        try:
            for number in numbers:
                pixels = render(number)
                grey, all_ink = without_colour(pixels), with_colour_dark(pixels)
                page_hash = _hash(grey, all_ink, number)
                if known := aids.recall(page_hash):
                    _log.info("page %d: recognised before, and taken from the cache", number)
                    running.add(pool.submit(_PAGE.validate_json, known))
                else:
                    tesseract.program()
                    running.add(pool.submit(recognise, grey, all_ink, number, page_hash))
                collect(aids.threads)
            collect(0)
        finally:
            recogniser.stop()
            pool.shutdown(cancel_futures=True)
    return sorted(pages, key=lambda page: page.number)


@contextmanager
def _one_opencv_thread() -> Iterator[None]:
    """Pages already use every core. The setting is the whole process's, so it is put back."""
    before = cv2.getNumThreads()
    cv2.setNumThreads(0)
    try:
        yield
    finally:
        cv2.setNumThreads(before)


def _hash(grey: Pixels, all_ink: Pixels, number: int) -> str:
    digest = hashlib.sha256(f"{_METHOD} {number} {grey.shape}".encode())
    digest.update(np.ascontiguousarray(grey).data)
    digest.update(np.ascontiguousarray(all_ink).data)
    return digest.hexdigest()
