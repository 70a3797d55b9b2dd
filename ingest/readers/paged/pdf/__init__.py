"""PDF. Page by page, a text layer is read if it is sound, and the picture is read if not."""

import logging
from dataclasses import replace

from ingest.readers.aids import ReaderAids
from ingest.readers.paged.pages.model import Page
from ingest.readers.paged.pages.pdf_file import opened
from ingest.readers.paged.pages.stitch import stitch
from ingest.readers.paged.pdf.leftovers import attachments
from ingest.readers.paged.pdf.page import read_page
from parsers.layout import Layout
from schema.errors import MissingProgramError, RefusedError
from schema.findings import Code, Finding
from schema.messages import Message, listed
from schema.places import Place

_log = logging.getLogger(f"tarifnik.{__name__}")


def read_pdf(data: bytes, aids: ReaderAids) -> Layout:
    findings: list[Finding] = []
    with opened(data) as document:
        attached = tuple(attachments(document))
        pages: list[Page] = []
        pictures: dict[int, Message] = {}
        # A page is freed only once the next is loaded, so pdfium keeps the fonts that they share.
        for number, loaded in enumerate(document, 1):
            page = read_page(loaded, number, two_up=bool(pages) and pages[0].fold is not None)
            if isinstance(page, Page):
                pages.append(page)
            else:
                _log.info("page %d: needs OCR: %s", number, page)
                pictures[number] = page
            aids.progress(len(pages), len(document))
        if pictures:
            from ingest.readers.paged.ocr import recognise_pdf

            try:
                pages += recognise_pdf(document, list(pictures), aids)
            except MissingProgramError as error:
                if not any(page.items for page in pages):
                    message = listed([listed(_by_cause(pictures), "; "), error], ". ")
                    raise RefusedError(message).with_details(error.details) from None
                _log.info("pages were left unread: %s %s", error, error.details)
                findings = [
                    Finding(
                        Code.PAGE_UNREAD, listed([each, error], ". "), Place(page=min(pictures))
                    )
                    for each in _by_cause(pictures)
                ]
    layout = stitch(sorted(pages, key=lambda page: page.number), findings)
    return replace(layout, left_out=layout.left_out + attached)


def _by_cause(pictures: dict[int, Message]) -> list[Message]:
    pages: dict[Message, list[int]] = {}
    for number, cause in pictures.items():
        pages.setdefault(cause, []).append(number)
    return [
        Message("page {numbers}: {cause}", numbers=listed(numbers), cause=cause)
        for cause, numbers in pages.items()
    ]
