"""Opening a PDF, whether its text or its pictures are wanted."""

import ctypes
from collections.abc import Iterator
from contextlib import closing, contextmanager

import pypdfium2 as pdfium
from pypdfium2 import raw

from ingest import limits
from ingest.readers.formats import is_cut_pdf
from schema.errors import RefusedError


@contextmanager
def opened(data: bytes) -> Iterator[pdfium.PdfDocument]:
    # pdfium mends a cut file in silence, and the pages that it lacks would go unnoticed.
    if is_cut_pdf(data):
        raise RefusedError("the PDF is cut: its end is absent")
    try:
        document = pdfium.PdfDocument(data)
    except pdfium.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            raise RefusedError("the PDF is encrypted; save a copy without its password") from None
        raise RefusedError("the PDF is corrupt and cannot be opened") from None
    with closing(document), refusing_if_corrupt():
        limits.PAGES.check(len(document))
        yield document


@contextmanager
def refusing_if_corrupt() -> Iterator[None]:
    try:
        yield
    except (pdfium.PdfiumError, ctypes.ArgumentError) as error:
        raise RefusedError(f"the PDF is corrupt: {error}") from None
