"""Opening a PDF, whether its text or its pictures are wanted."""

import ctypes
import traceback
from collections.abc import Iterator
from contextlib import closing, contextmanager

import pypdfium2 as pdfium
from pypdfium2 import raw

from ingest import limits
from ingest.readers.formats import is_cut_pdf
from schema.errors import RefusedError
from schema.messages import Message


@contextmanager
def opened(data: bytes) -> Iterator[pdfium.PdfDocument]:
    # pdfium mends a cut file in silence, and the pages that it lacks would go unnoticed.
    if is_cut_pdf(data):
        raise RefusedError(Message("the PDF is cut: its end is absent"))
    try:
        document = pdfium.PdfDocument(data)
    except pdfium.PdfiumError as error:
        if error.err_code in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY):
            message = Message("the PDF is encrypted; save a copy without its password")
        else:
            message = Message("the PDF is corrupt and cannot be opened")
        raise RefusedError(message).with_details(str(error)) from None
    try:
        with closing(document):
            limits.PAGES.check(len(document))
            yield document
    except (pdfium.PdfiumError, ctypes.ArgumentError) as error:
        message = Message("the PDF is corrupt: {cause}", cause=str(error))
        raise RefusedError(message).with_details(traceback.format_exc()) from None
