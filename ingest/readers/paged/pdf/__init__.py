"""PDF. Page by page, a text layer is read if it is sound, and the picture is read if not."""

from ingest.readers.aids import ReaderAids
from ingest.readers.paged.pages.model import Page
from ingest.readers.paged.pages.pdf_file import opened
from ingest.readers.paged.pages.stitch import stitch
from ingest.readers.paged.pdf.page import read_page
from parsers.layout import Layout
from schema.errors import MissingProgramError, RefusedError
from schema.findings import Code, Finding
from schema.places import Place


def read_pdf(data: bytes, aids: ReaderAids) -> Layout:
    findings: list[Finding] = []
    with opened(data) as document:
        pages: list[Page] = []
        pictures: dict[int, str] = {}
        for number in range(1, len(document) + 1):
            page = read_page(document, number)
            if isinstance(page, Page):
                pages.append(page)
            else:
                pictures[number] = page
            aids.progress(len(pages), len(document))
        if pictures:
            from ingest.readers.paged.ocr import recognise_pdf

            try:
                pages += recognise_pdf(document, list(pictures), aids)
            except MissingProgramError as error:
                faults = _by_cause(pictures)
                if not any(page.items for page in pages):
                    raise RefusedError(f"{'; '.join(faults)}. {error}") from None
                place = Place(page=min(pictures))
                findings = [Finding(Code.PAGE_UNREAD, f"{each}. {error}", place) for each in faults]
    return stitch(sorted(pages, key=lambda page: page.number), findings)


def _by_cause(pictures: dict[int, str]) -> list[str]:
    causes: dict[str, list[str]] = {}
    for number, cause in pictures.items():
        causes.setdefault(cause, []).append(str(number))
    return [f"page {', '.join(numbers)}: {cause}" for cause, numbers in causes.items()]
