"""One reader for each format, chosen by content. Each is imported only when it is needed."""

import logging
from functools import partial

from ingest.readers.aids import ReaderAids
from ingest.readers.containers.signed import unwrapped
from ingest.readers.encoding import decode_text
from ingest.readers.formats import WORKBOOKS, Format, sniff
from parsers.layout import Layout
from schema.errors import RefusedError
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")


def read(data: bytes, aids: ReaderAids | None = None, known: Format | None = None) -> Layout:
    from ingest.readers.equations.bitmaps import with_bitmaps_read
    from ingest.readers.office.inserted import InsertedFiles
    from ingest.readers.paged.pictured_tables import with_pictured_tables_read

    data, aids = unwrapped(data), aids or ReaderAids()
    found = known or sniff(data)
    _log.info("format: %s, by the content of its %d bytes", found, len(data))
    layout = InsertedFiles(partial(_layout, aids=aids)).read_into(_layout(data, found, aids))
    layout = with_bitmaps_read(layout, aids)
    return with_pictured_tables_read(layout, data if found is Format.PDF else None, aids)


def _layout(data: bytes, found: Format, aids: ReaderAids) -> Layout:
    match found:
        case Format.TEXT:
            from ingest.readers.text.plain import read_text

            return read_text(decode_text(data))
        case Format.HTML:
            from ingest.readers.web.html import read_html

            return read_html(decode_text(data))
        case Format.PDF:
            from ingest.readers.paged.pdf import read_pdf

            return read_pdf(data, aids)
        case Format.IMAGE:
            from ingest.readers.paged.ocr import read_image

            return read_image(data, aids)
        case Format.MHTML:
            from ingest.readers.web.mhtml import read_mhtml

            return read_mhtml(data)
        case Format.ODT:
            from ingest.readers.office.opendocument.text import read_odt

            return read_odt(data)
        case _ if found in WORKBOOKS:
            from ingest.readers.office.workbooks import read_sheets
            from ingest.readers.office.workbooks.layout import layout_of
            from ingest.readers.office.workbooks.market import refuse_market_data

            sheets = read_sheets(data, found)
            refuse_market_data(sheets)
            return layout_of(sheets)
        case Format.ZIP | Format.SEVEN_ZIP:
            raise RefusedError(Message("it is an archive, not one document"))
        case _:
            from ingest.readers.office.docx import read_docx
            from ingest.readers.office.libreoffice import to_docx

            word = to_docx(data, found) if found in (Format.DOC, Format.RTF) else data
            return read_docx(word)
