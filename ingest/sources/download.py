"""Downloading an act's file, and telling it from a cut one and from an error page."""

import re
from functools import partial
from urllib.parse import unquote, urlsplit

from ingest import limits
from ingest.readers import Format, decode_text, sniff
from ingest.sources.http import Client, PassingError, Reply
from ingest.sources.listed import Listed
from schema.errors import RefusedError

_BINARY = re.compile(r"\.(?:pdf|docx?|rtf|zip|tiff?)$|/file/pdf$", re.IGNORECASE)
_ACT_WORDS = re.compile(
    r"постановля|приказыва|приложени|установить|утвердить|внести|признать", re.IGNORECASE
)


def download(client: Client, listed: Listed, headers: dict[str, str] | None = None) -> Reply:
    check = partial(_check, listed)
    return client.fetch(listed.url, headers=headers, check=check, limit=limits.FILE_BYTES)


def _check(listed: Listed, reply: Reply) -> None:
    data = reply.content
    try:
        found = sniff(data)
    except RefusedError as error:
        raise PassingError(str(error), attempts=3) from None
    if found in (Format.HTML, Format.TEXT):
        text = decode_text(data, reply.charset)
        # Legal databases do serve HTML as .doc, so the words decide, helped by the address.
        expected_file = _BINARY.search(unquote(urlsplit(listed.url).path))
        if len(_ACT_WORDS.findall(text)) < (2 if expected_file else 1):
            raise PassingError("an error page came in its place, with status 200", attempts=2)
    if listed.size and len(data) < listed.size:
        raise PassingError(f"the download is cut: {len(data):,} of {listed.size:,} bytes")
    if found is Format.PDF and b"%%EOF" not in data.rstrip(b"\0")[-4096:]:
        raise PassingError("the download is cut: the PDF has no end")
