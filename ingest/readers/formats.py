"""What a file is, by its content alone; or the true reason why it is not read."""

import io
import re
from enum import StrEnum

from ingest import limits
from ingest.readers.containers.archive import SEVEN_ZIP, opened, part_of
from ingest.readers.containers.signed import is_signed, unwrapped
from ingest.readers.encoding import decode_text
from schema.errors import NoDocumentError, RefusedError


class Format(StrEnum):
    TEXT = "text"
    HTML = "html"
    MHTML = "mhtml"
    PDF = "pdf"
    DOCX = "docx"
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
# In these tables a format is read, and a plain name is refused.
_SIGNATURES: dict[bytes, Format | str] = {
    rb"\{\\rtf": Format.RTF,
    rb"\x89PNG|\xff\xd8\xff|II\*\x00|MM\x00\*": Format.IMAGE,
    re.escape(SEVEN_ZIP): Format.SEVEN_ZIP,
    # Excel before 1995, and programs that still write like it.
    rb"\x09[\x00\x02\x04\x08][\x04\x06\x08\x10]\x00": Format.XLS,
    rb"Rar!": "a RAR archive",
    rb"\x1f\x8b": "a gzip archive",
    rb"BZh\d1AY": "a bzip2 archive",
    rb"\xfd7zXZ": "an xz archive",
    rb"\x28\xb5\x2f\xfd": "a Zstandard archive",
    rb"MSCF\x00": "a CAB archive",
    rb".{257}ustar": "a tar archive",
    rb"AT&TFORM": "a DjVu file",
    rb"%!PS": "a PostScript file",
    rb"GIF8[79]a": "a GIF picture",
    rb"BM.{4}\x00{4}": "a BMP picture",
    rb"RIFF.{4}WEBP": "a WebP picture",
    rb".{4}ftyp(?:hei|mif1|avif)": "a HEIF picture",
    rb"\x00{3}\x0cjP  ": "a JPEG 2000 picture",
    rb"SQLite format 3": "an SQLite file",
    rb"MZ.\x00|\x7fELF": "a program",
}
# Of a package's main part.
_CONTENT_TYPES: dict[bytes, Format | str] = {
    rb"(?:wordprocessingml|ms-word)\.[\w.]+\.main": Format.DOCX,
    rb"sheet\.binary": "a binary Excel workbook (XLSB)",
    rb"(?:spreadsheetml|ms-excel)\.[\w.]+\.main": Format.XLSX,
    rb"(?:presentationml|ms-powerpoint)\.[\w.]+\.main": "a PowerPoint presentation (PPTX)",
    rb"xps-fixeddocument": "an XPS file",
    rb"ms-visio": "a Visio drawing",
}
_MEDIA_TYPES: dict[bytes, Format | str] = {
    rb"opendocument\.text": Format.ODT,
    rb"opendocument\.spreadsheet": Format.ODS,
    rb"opendocument\.presentation": "an OpenDocument presentation",
    rb"opendocument|sun\.xml": "an OpenDocument drawing, formula or early file",
    rb"epub": "an EPUB book",
}
_STREAMS: dict[str, Format | str] = {
    "WordDocument": Format.DOC,
    "Workbook": Format.XLS,
    "Book": Format.XLS,
    "PowerPoint Document": "a PowerPoint presentation (PPT)",
    "__properties_version1.0": "an Outlook message",
}
_XML_ROOTS: dict[str, Format | str] = {
    r"<(?:\w+:)?Workbook\b[^>]*office:spreadsheet": Format.XML_SPREADSHEET,
    r"<office:document\b": "a flat OpenDocument file (FODT or FODS)",
    r"<w:wordDocument\b|<pkg:package\b": "a Word XML file",
}
_MIME = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*(?:[\w-]+:.*\n(?:[ \t].*\n)*)*?"
    rb"(?:MIME-Version:|Content-Type:\s*multipart/)",
    re.IGNORECASE,
)
ENCRYPTED = "the file is encrypted; save a copy without its password"


def _by_signature(data: bytes) -> Format | str | None:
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
        raise NoDocumentError("the file is empty")
    if data.startswith(b"PK"):
        found = _of_package(data)
    elif data.startswith(_COMPOUND):
        found = _of_compound_file(data)
    else:
        found = _by_signature(data) or _of_text(data)
    if not isinstance(found, Format):
        error = NoDocumentError if found in ("a program", "an SQLite file") else RefusedError
        raise error(f"it is {found}, which tarifnik does not read")
    return found


def _of_package(data: bytes) -> Format | str:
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


def _of_compound_file(data: bytes) -> Format | str:
    """By its own streams: a Word file may hold a workbook as an object, and the reverse."""
    import olefile

    if "EncryptedPackage".encode("utf-16-le") in data:
        raise RefusedError(ENCRYPTED)
    try:
        with olefile.OleFileIO(io.BytesIO(data)) as file:
            found = next((_STREAMS[name] for name in _STREAMS if file.exists(name)), None)
            header = file.openstream("WordDocument").read(12) if found is Format.DOC else b""
            empty = not file.listdir()
    except Exception:  # olefile lets through whatever its parsing raises.
        empty = True
    if empty:
        raise RefusedError("the Word or Excel file is cut or corrupt")
    if int.from_bytes(header[10:], "little") & 0x100:
        raise RefusedError(ENCRYPTED)
    return found or "a compound file of neither Word nor Excel"


def _of_text(data: bytes) -> Format | str:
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
