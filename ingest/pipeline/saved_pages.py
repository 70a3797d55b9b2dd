"""A web page saved with its folder, packed as one MHTML file so that its bytes hold all of it."""

import base64
import logging
import re
import unicodedata
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path
from urllib.parse import quote, unquote

from ingest import limits
from ingest.readers.encoding import decode_text
from ingest.readers.formats import Format, sniff
from schema.errors import RefusedError

_log = logging.getLogger(f"tarifnik.{__name__}")

_PAGE = re.compile(r"(?is)(?P<stem>.+)\.x?html?")
# Browsers end the folder's name in the first way, and Word in the second.
_FOLDER_ENDS = ("_files", ".files")
# These may be acts even in a page's folder: a frame, or an attachment.
_DOCUMENT = re.compile(r"(?i)\.(?:x?html?|pdf|docx?|rtf|od[ts]|xlsx?|zip|7z)$")
_BOUNDARY = b"saved-page"


def folders_of(page: str) -> tuple[str, ...]:
    """The names that its folder may have. None, if it is no web page."""
    found = _PAGE.fullmatch(page)
    return tuple(f"{found['stem']}{end}/" for end in _FOLDER_ENDS) if found else ()


def parts_of_pages(names: Iterable[str]) -> set[str]:
    """Of a folder's or an archive's files, the pictures, styles and scripts of its saved pages."""
    names = list(names)
    folders = tuple(folder for name in names for folder in folders_of(name))
    return {name for name in names if name.startswith(folders) and not _DOCUMENT.search(name)}


def file_beside(page: Path, name: str) -> bytes | None:
    """A link is not followed, since it may lead out of the page's folder."""
    with suppress(OSError, ValueError, RuntimeError):
        path = page.parent.resolve() / name
        if path.resolve() == path and path.is_file():
            limits.FILE_BYTES.check(path.stat().st_size)
            return path.read_bytes()
    return None


def packed(name: str, page: bytes, beside: Callable[[str], bytes | None]) -> bytes:
    """With the pictures and styles of its folder. A page that has no pictures there is unchanged.

    `beside` gives a file by its path from the page: «Приказ_files/1.png».
    """
    parts, size = [], len(page)
    for address, kind in _addresses(page).items() if folders_of(name) else ():
        path = _path_in_folder(address, name)
        if path and (content := beside(path)):
            size += len(content)
            limits.FILE_BYTES.check(size)
            parts.append((kind, address, content))
    if all(kind == "text/css" for kind, _, _ in parts):
        return page
    _log.info("%s: stored as MHTML, with %d files of its folder", name, len(parts))
    head = b'MIME-Version: 1.0\nContent-Type: multipart/related; boundary="%s"\n\n' % _BOUNDARY
    body = b"".join(_part(*each) for each in (("text/html", "page.html", page), *parts))
    return head + body + b"--%s--\n" % _BOUNDARY


def _addresses(page: bytes) -> dict[str, str]:
    """Of its pictures and style sheets, each with its media type."""
    from ingest.readers.web.html import parse_html  # lxml is slow to import.

    with suppress(RefusedError):  # Its reader will say why.
        if sniff(page) is Format.HTML:
            root = parse_html(decode_text(page))
            sheets = (x for x in root.iter("link") if "stylesheet" in x.get("rel", "").lower())
            return {sheet.get("href", ""): "text/css" for sheet in sheets} | {
                image.get("src", ""): "application/octet-stream" for image in root.iter("img")
            }
    return {}


def _path_in_folder(address: str, page: str) -> str | None:
    """None for any other place: the network, a path from the root, one with «..» in it."""
    own = {unicodedata.normalize("NFC", folder): folder for folder in folders_of(page)}
    bare = address.strip().partition("?")[0]
    for spelt in (unquote(bare), unquote(bare, "cp1251"), bare):
        folder, _, rest = spelt.replace("\\", "/").removeprefix("./").partition("/")
        found = own.get(unicodedata.normalize("NFC", f"{folder}/"))
        if found and ".." not in rest.split("/"):
            return found + rest
    return None


def _part(kind: str, address: str, content: bytes) -> bytes:
    head = (
        f"Content-Type: {kind}\nContent-Transfer-Encoding: base64\n"
        f"Content-Location: {quote(address, safe='/%')}\n"
    )
    return b"--%s\n%s\n%s\n" % (_BOUNDARY, head.encode(), base64.encodebytes(content))
