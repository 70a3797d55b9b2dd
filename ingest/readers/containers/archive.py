"""ZIP and 7z archives. Members are read in memory: no name in an archive ever becomes a path."""

import io
import logging
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from ingest import limits
from ingest.readers.containers.sevenzip import ENCRYPTED_ARCHIVE, files_of_7z
from ingest.readers.containers.signed import is_bare_signature
from ingest.readers.encoding import encoding_of
from schema.errors import RefusedError
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")
SEVEN_ZIP = b"7z\xbc\xaf"
_UTF8_NAMES, _ENCRYPTED = 0x800, 0x1
# What stands beside documents: folder settings, a corpus's notes, and signatures.
_CLUTTER = ("thumbs.db", "desktop.ini", "readme.md", ".expected.json")
_SIGNATURES = (".sig", ".p7s", ".sgn", ".sign")
_DAMAGE = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, OSError, ValueError)
# In bytes. A larger picture or object is no formula.
_LARGEST_PICTURE = 30_000_000


@contextmanager
def opened(data: bytes, most_files: limits.Limit = limits.PARTS) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            entries = archive.infolist()
            most_files.check(len(entries))
            limits.UNPACKED_BYTES.check(sum(entry.file_size for entry in entries))
            if any(entry.flag_bits & _ENCRYPTED for entry in entries):
                raise RefusedError(ENCRYPTED_ARCHIVE)
            yield archive
    except NotImplementedError as error:
        raise RefusedError(
            Message("the ZIP file cannot be unpacked ({cause}); unpack it first", cause=str(error))
        ) from None
    except _DAMAGE as error:
        raise RefusedError(
            Message("the ZIP or office file is cut or corrupt: {cause}", cause=str(error))
        ) from None


def part_of(package: zipfile.ZipFile, name: str) -> bytes:
    """One XML part of an office file, or nothing if it has none of that name."""
    if name not in package.namelist():
        return b""
    limits.XML_BYTES.check(package.getinfo(name).file_size)
    return package.read(name)


def embedded_file(package: zipfile.ZipFile, entry: zipfile.ZipInfo) -> bytes:
    """A picture, an object or an inserted file. A broken one is empty: the text still reads."""
    try:
        return package.read(entry) if entry.file_size <= _LARGEST_PICTURE else b""
    except (*_DAMAGE, NotImplementedError) as error:
        _log.info("%r cannot be unpacked: %s", entry.filename, error)
        return b""


def is_named_as_signature(name: str) -> bool:
    """Such a file is clutter too, unless the document is inside it."""
    return name.lower().endswith(_SIGNATURES)


def is_clutter(name: str) -> bool:
    """A file that nobody means when they point at a folder or an archive."""
    parts = name.lower().split("/")
    return parts[-1].endswith(_CLUTTER) or any(
        part.startswith((".", "~$", "__macosx")) and part not in (".", "..") for part in parts
    )


def members(data: bytes) -> list[tuple[str, bytes]]:
    files = files_of_7z(data) if data.startswith(SEVEN_ZIP) else _files_of_zip(data)
    found = []
    for name, content in files:
        if is_clutter(name):
            _log.info("%r in the archive is skipped: its name is no document's", name)
        elif is_named_as_signature(name) and is_bare_signature(content):
            _log.info("%r in the archive is skipped: a signature with no document in it", name)
        else:
            found.append((name, content))
    if not found:
        raise RefusedError(Message("the archive holds no documents"))
    return found


def _files_of_zip(data: bytes) -> list[tuple[str, bytes]]:
    with opened(data, limits.MEMBERS) as archive:
        return [
            (_name(each), archive.read(each)) for each in archive.infolist() if not each.is_dir()
        ]


def _name(entry: zipfile.ZipInfo) -> str:
    """Russian Windows writes names in cp866 and does not say so."""
    if entry.flag_bits & _UTF8_NAMES:
        return entry.filename
    try:
        raw = entry.filename.encode("cp437")
        return raw.decode(encoding_of(raw, "cp866")[0])
    except (RefusedError, UnicodeError):
        return entry.filename
