"""A file's format, told by its content alone. A kind that is not read is refused by name."""

import io
import re
from enum import StrEnum

from ingest import limits
from ingest.readers.containers.archive import SEVEN_ZIP, opened, part_of
from ingest.readers.containers.signed import is_signed, unwrapped
from ingest.readers.encoding import decode_text
from schema.errors import NoDocumentError, RefusedError
from schema.messages import Message


class Format(StrEnum):
    TEXT = "text"
    HTML = "html"
    MHTML = "mhtml"
    PDF = "pdf"
    DOCX = "docx"
    WORD_XML = "word_xml"
    DOC = "doc"
    RTF = "rtf"
    ODT = "odt"
    XLS = "xls"
    XLSX = "xlsx"
    ODS = "ods"
    XML_SPREADSHEET = "xml_spreadsheet"
    IMAGE = "image"
    ZIP = "zip"
    SEVEN_ZIP = "7z"


WORKBOOKS = (Format.XLS, Format.XLSX, Format.ODS, Format.XML_SPREADSHEET)

_COMPOUND = b"\xd0\xcf\x11\xe0"
# In a Word file's header, the flag is this bit of this byte.
_DOC_FLAGS, _DOC_ENCRYPTED = 11, 0x1
_DATABASE, _PROGRAM = Message("an SQLite file"), Message("a program")
# In these tables a Format is read, and a Message names what is refused.
_SIGNATURES: dict[bytes, Format | Message] = {
    rb"\{\\rtf": Format.RTF,
    rb"\x89PNG|\xff\xd8\xff|II\*\x00|MM\x00\*": Format.IMAGE,
    re.escape(SEVEN_ZIP): Format.SEVEN_ZIP,
    # Excel before 1995, and programs that still write like it.
    rb"\x09[\x00\x02\x04\x08][\x04\x06\x08\x10]\x00": Format.XLS,
    rb"Rar!": Message("a RAR archive"),
    rb"\x1f\x8b": Message("a gzip archive"),
    rb"BZh\d1AY": Message("a bzip2 archive"),
    rb"\xfd7zXZ": Message("an xz archive"),
    rb"\x28\xb5\x2f\xfd": Message("a Zstandard archive"),
    rb"MSCF\x00": Message("a CAB archive"),
    rb".{257}ustar": Message("a tar archive"),
    rb"AT&TFORM": Message("a DjVu file"),
    rb"%!PS": Message("a PostScript file"),
    rb"GIF8[79]a": Message("a GIF picture"),
    rb"BM.{4}\x00{4}": Message("a BMP picture"),
    rb"RIFF.{4}WEBP": Message("a WebP picture"),
    rb".{4}ftyp(?:hei|mif1|avif)": Message("a HEIF picture"),
    rb"\x00{3}\x0cjP  ": Message("a JPEG 2000 picture"),
    rb"SQLite format 3": _DATABASE,
    rb"MZ.\x00|\x7fELF": _PROGRAM,
}
# What a ZIP package declares its main part to be.
_CONTENT_TYPES: dict[bytes, Format | Message] = {
    rb"(?:wordprocessingml|ms-word)\.[\w.]+\.main": Format.DOCX,
    rb"sheet\.binary": Message("a binary Excel workbook (XLSB)"),
    rb"(?:spreadsheetml|ms-excel)\.[\w.]+\.main": Format.XLSX,
    rb"(?:presentationml|ms-powerpoint)\.[\w.]+\.main": Message("a PowerPoint presentation (PPTX)"),
    rb"xps-fixeddocument": Message("an XPS file"),
    rb"ms-visio": Message("a Visio drawing"),
}
_MEDIA_TYPES: dict[bytes, Format | Message] = {
    rb"opendocument\.text": Format.ODT,
    rb"opendocument\.spreadsheet": Format.ODS,
    rb"opendocument\.presentation": Message("an OpenDocument presentation"),
    rb"opendocument|sun\.xml": Message("an OpenDocument drawing, formula or early file"),
    rb"epub": Message("an EPUB book"),
}
_STREAMS: dict[str, Format | Message] = {
    "WordDocument": Format.DOC,
    "Workbook": Format.XLS,
    "Book": Format.XLS,
    "PowerPoint Document": Message("a PowerPoint presentation (PPT)"),
    "__properties_version1.0": Message("an Outlook message"),
}
_XML_ROOTS: dict[str, Format | Message] = {
    r"<(?:\w+:)?Workbook\b[^>]*office:spreadsheet": Format.XML_SPREADSHEET,
    r"<office:document\b[^>]*opendocument\.text[\"']": Format.ODT,
    r"<office:document\b": Message("a flat OpenDocument file that is no text"),
    r"<w:wordDocument\b": Format.WORD_XML,
    r"progid=.PowerPoint": Message("a PowerPoint presentation (XML)"),
    r"<pkg:package\b": Format.WORD_XML,
}
_MIME = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*(?:[\w-]+:.*\n(?:[ \t].*\n)*)*?"
    rb"(?:MIME-Version:|Content-Type:\s*multipart/)",
    re.IGNORECASE,
)
ENCRYPTED = Message("the file is encrypted; save a copy without its password")


def _by_signature(data: bytes) -> Format | Message | None:
    for signature, found in _SIGNATURES.items():
        if re.match(signature, data, re.DOTALL):
            return found
    return Format.PDF if b"%PDF-" in data[:1024] else None


def has_pages(data: bytes) -> bool:
    """A quick guess, which opens nothing."""
    return _by_signature(data) in (Format.PDF, Format.IMAGE) or is_signed(data)


def is_cut_pdf(data: bytes) -> bool:
    return b"%%EOF" not in data.rstrip(b"\0")[-4096:]


def is_archive(data: bytes) -> bool:
    return data.startswith(SEVEN_ZIP) or (data.startswith(b"PK") and sniff(data) is Format.ZIP)


def sniff(data: bytes) -> Format:
    """Of a signed file, the format of what was signed."""
    limits.FILE_BYTES.check(len(data))
    data = unwrapped(data)
    if not data.strip():
        raise NoDocumentError(Message("the file is empty"))
    if data.startswith(b"PK"):
        found = _of_package(data)
    elif data.startswith(_COMPOUND):
        found = _of_compound_file(data)
    else:
        found = _by_signature(data) or _of_text(data)
    if not isinstance(found, Format):
        error = NoDocumentError if found in (_PROGRAM, _DATABASE) else RefusedError
        raise error(Message("it is {kind}, which tarifnik does not read", kind=found))
    return found


def _of_package(data: bytes) -> Format | Message:
    with opened(data) as archive:
        names = archive.namelist()
        for part, kinds in (("[Content_Types].xml", _CONTENT_TYPES), ("mimetype", _MEDIA_TYPES)):
            declared = part_of(archive, part)
            if found := next((kinds[k] for k in kinds if re.search(k, declared)), None):
                return found
        relationships = part_of(archive, "_rels/.rels")
    if "word/document.xml" in names or re.search(rb"""Target=["']/?word/""", relationships):
        return Format.DOCX
    return Format.ZIP


def _of_compound_file(data: bytes) -> Format | Message:
    """By its own streams: a Word file may hold a workbook as an object, and the reverse."""
    import olefile

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise RefusedError(ENCRYPTED)
    try:
        with olefile.OleFileIO(io.BytesIO(data)) as file:
            found = next((_STREAMS[name] for name in _STREAMS if file.exists(name)), None)
            header = (
                file.openstream("WordDocument").read(_DOC_FLAGS + 1) if found is Format.DOC else b""
            )
            if not file.listdir():
                raise ValueError("it has no streams")
    except Exception as error:  # olefile lets through whatever its parsing raises.
        message = Message("the Word or Excel file is cut or corrupt")
        raise RefusedError(message).with_details(repr(error)) from None
    if int.from_bytes(header[_DOC_FLAGS:]) & _DOC_ENCRYPTED:
        raise RefusedError(ENCRYPTED)
    return found or Message("a compound file of neither Word nor Excel")


def _of_text(data: bytes) -> Format | Message:
    if _MIME.match(data[:8192]):
        return Format.MHTML
    limits.TEXT_BYTES.check(len(data))
    text = decode_text(data)
    if found := next((_XML_ROOTS[k] for k in _XML_ROOTS if re.search(k, text[:5000])), None):
        return found
    # Recognised text has <p> inside its cells too, but keeps its rows on lines with tabs.
    page = re.search(r"<(?:!doctype html|html|body|head)\b", text[:5000], re.IGNORECASE)
    fragment = re.match(r"\s*<[a-z?!]", text, re.IGNORECASE) and not re.search(r"[^\s>]\t", text)
    return Format.HTML if page or fragment else Format.TEXT
