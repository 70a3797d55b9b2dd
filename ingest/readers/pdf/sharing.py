"""A PDF's pages, shared out among processes where that pays. pdfium allows only one thread."""

from functools import partial

import pypdfium2 as pdfium

from ingest.readers.context import Context
from ingest.readers.pages.model import Page
from ingest.readers.pages.pdf_file import refusing_if_corrupt
from ingest.readers.pdf.page import read_page
from ingest.workers import Pool, Progress, can_fork, end_with_parent
from schema.errors import RefusedError

# Fewer pages than this do not repay a process of their own.
_LEAST_SHARE = 4

# By its number: the page, or why its text layer cannot be used.
Pages = dict[int, Page | str]


def read_pages(document: pdfium.PdfDocument, context: Context) -> Pages:
    numbers = range(1, len(document) + 1)
    count = min(context.processes, len(numbers) // _LEAST_SHARE)
    # A process that is not forked would spend longer on its imports than it saves.
    if count < 2 or not can_fork():
        return _read(document, numbers, context.progress)
    done = {numbers[first::count]: 0 for first in range(count)}

    def progress(share: range, own: int, _: int) -> None:
        done[share] = own
        context.progress(sum(done.values()), len(numbers))

    pages: Pages = {}
    with Pool(partial(_read_apart, document), count, progress) as pool:
        for _, result in pool.map(list(done), meanwhile=context.meanwhile):
            if isinstance(result, RefusedError):
                raise result
            pages |= result or {}
    return dict(sorted(pages.items()))


def _read_apart(document: pdfium.PdfDocument, numbers: range, progress: Progress) -> Pages:
    end_with_parent()
    with refusing_if_corrupt():
        return _read(document, numbers, progress)


def _read(document: pdfium.PdfDocument, numbers: range, progress: Progress) -> Pages:
    pages: Pages = {}
    for number in numbers:
        pages[number] = read_page(document, number)
        progress(sum(isinstance(page, Page) for page in pages.values()), len(numbers))
    return pages
