"""One reader for each format, chosen by content. Each is imported only when it is needed."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum

from ingest import limits
from ingest.readers.encoding import decode_text
from parsers.layout import Layout
from schema.errors import RefusedError


class Format(StrEnum):
    TEXT = "text"
    HTML = "html"
    PDF = "pdf"
    DOCX = "docx"
    DOC = "doc"
    RTF = "rtf"
    IMAGE = "image"
    ZIP = "zip"


@dataclass(frozen=True)
class Context:
    """What a reader may use beside the bytes."""

    threads: int = 1
    # Looks up a page that was recognised before, by its hash.
    recall: Callable[[str], str | None] = lambda page_hash: None
    # Where the reader leaves the pages that it has recognised now.
    recognised: dict[str, str] = field(default_factory=dict)
    # Called with the pages done and the pages to do, where reading is slow.
    progress: Callable[[int, int], None] = lambda done, total: None


_SIGNATURES = (
    (b"{\\rtf", Format.RTF),
    (b"\xd0\xcf\x11\xe0", Format.DOC),
    (b"\x89PNG", Format.IMAGE),
    (b"\xff\xd8\xff", Format.IMAGE),
    (b"II*\x00", Format.IMAGE),
    (b"MM\x00*", Format.IMAGE),
)
_UNREAD = {b"Rar!": "RAR", b"7z\xbc\xaf": "7z", b"\x1f\x8b": "gzip", b"SQLite format 3": "SQLite"}


def _by_signature(data: bytes) -> Format | None:
    found = next((found for signature, found in _SIGNATURES if data.startswith(signature)), None)
    return found or (Format.PDF if b"%PDF-" in data[:1024] else None)


def has_pages(data: bytes) -> bool:
    return _by_signature(data) in (Format.PDF, Format.IMAGE)


def is_cut_pdf(data: bytes) -> bool:
    return b"%%EOF" not in data.rstrip(b"\0")[-4096:]


def sniff(data: bytes) -> Format:
    if not data.strip():
        raise RefusedError("the file is empty")
    limits.FILE_BYTES.check(len(data))
    if data.startswith(b"PK"):
        return Format.DOCX if _is_docx(data) else Format.ZIP
    if found := _by_signature(data):
        return found
    for signature, name in _UNREAD.items():
        if data.startswith(signature):
            raise RefusedError(f"it is a {name} file, which tarifnik does not read")
    limits.TEXT_BYTES.check(len(data))
    text = decode_text(data)
    # Recognised text has <p> inside its cells too, but keeps its rows on lines with tabs.
    page = re.search(r"<(?:!doctype html|html|body|head)\b", text[:5000], re.IGNORECASE)
    fragment = re.match(r"\s*<[a-z?!]", text, re.IGNORECASE) and not re.search(r"[^\s>]\t", text)
    return Format.HTML if page or fragment else Format.TEXT


def _is_docx(data: bytes) -> bool:
    from ingest.readers.archive import opened

    with opened(data) as archive:
        return "word/document.xml" in archive.namelist()


def read(data: bytes, context: Context | None = None, known: Format | None = None) -> Layout:
    match known or sniff(data):
        case Format.TEXT:
            from ingest.readers.text import read_text

            return read_text(decode_text(data))
        case Format.HTML:
            from ingest.readers.html import read_html

            return read_html(decode_text(data))
        case Format.PDF:
            from ingest.readers.pdf import read_pdf

            return read_pdf(data, context or Context())
        case Format.IMAGE:
            from ingest.readers.ocr import read_image

            return read_image(data, context or Context())
        case Format.ZIP:
            raise RefusedError("it is an archive, not one document")
        case word:
            from ingest.readers.docx import read_docx
            from ingest.readers.office import to_docx

            return read_docx(data if word is Format.DOCX else to_docx(data, word))
