"""ZIP archives. Members are read in memory: no name in an archive ever becomes a path."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from ingest import limits
from ingest.readers.encoding import decode
from schema.errors import RefusedError

_UTF8_NAMES, _ENCRYPTED = 0x800, 0x1
# What stands beside documents: signatures, folder settings, a corpus's notes.
_CLUTTER = (".sig", ".p7s", ".sgn", "thumbs.db", "desktop.ini", "readme.md", ".expected.json")


@contextmanager
def opened(data: bytes) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
            limits.MEMBERS.check(len(entries))
            limits.UNPACKED_BYTES.check(sum(entry.file_size for entry in entries))
            if any(entry.flag_bits & _ENCRYPTED for entry in entries):
                raise RefusedError("the archive is encrypted; unpack it with its password first")
            yield archive
    except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeError) as error:
        raise RefusedError(f"the ZIP or DOCX file is cut or corrupt: {error}") from None


def is_clutter(name: str) -> bool:
    """A file that nobody means when they point at a folder or an archive."""
    parts = name.lower().split("/")
    return parts[-1].endswith(_CLUTTER) or any(
        part.startswith((".", "~$", "__macosx")) and part not in (".", "..") for part in parts
    )


def members(data: bytes) -> list[tuple[str, bytes]]:
    with opened(data) as archive:
        names = archive.namelist()
        if "xl/workbook.xml" in names or "mimetype" in names:
            raise RefusedError(
                "it is a spreadsheet or an OpenDocument file; save it as DOCX or PDF"
            )
        files = [(_name(entry), entry) for entry in archive.infolist() if not entry.is_dir()]
        found = [(name, archive.read(entry)) for name, entry in files if not is_clutter(name)]
    if not found:
        raise RefusedError("the archive holds no documents")
    return found


def _name(entry: zipfile.ZipInfo) -> str:
    """Russian Windows writes names in cp866 and does not say so."""
    if entry.flag_bits & _UTF8_NAMES:
        return entry.filename
    try:
        return decode(entry.filename.encode("cp437"), "cp866")
    except (RefusedError, UnicodeError):
        return entry.filename
