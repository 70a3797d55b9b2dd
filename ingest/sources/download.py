"""Downloading an act's file, and telling it from a cut one and from an error page."""

import re
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from urllib.parse import unquote, urlsplit

from ingest import limits
from ingest.pipeline.documents import Document, unpacked
from ingest.readers.containers.signed import DetachedError, is_signed
from ingest.readers.encoding import decode_text
from ingest.readers.formats import Format, is_cut_pdf, sniff
from ingest.sources.http import Client, Reply, TransientError
from ingest.sources.listed import Listed
from ingest.sources.settings import Settings
from parsers.hints import Hints
from schema.errors import RefusedError
from schema.messages import Message

FILE_ENDINGS = "pdf|docx?|rtf|odt|xls[xm]?|ods|mht|mhtml|zip|7z|tiff?|sig|sgn|p7[sm]"
_BINARY = re.compile(rf"\.(?:{FILE_ENDINGS})$|/file/pdf$", re.IGNORECASE)
_ORDERS = re.compile(r"постановля|приказыва|приложени|установить|утвердить|внести|признать")
_TITLES = re.compile(r"об установлении|об утверждении|о внесении|тариф")


def download(client: Client, listed: Listed, headers: dict[str, str] | None = None) -> Reply:
    check = partial(_check, listed)
    return client.fetch(listed.url, headers=headers, check=check, limit=limits.FILE_BYTES)


def _check(listed: Listed, reply: Reply) -> None:
    data = reply.content
    try:
        found = sniff(data)
    except DetachedError:
        return  # It came whole, and is refused when it is read.
    except RefusedError as error:
        raise TransientError(error.message, attempts=3) from None
    plain = not is_signed(data)
    if plain and found in (Format.HTML, Format.TEXT) and _is_error_page(listed, reply, found):
        raise TransientError(
            Message("an error page came in its place, with status 200"), attempts=2
        )
    if listed.size and len(data) < listed.size:
        raise TransientError(
            Message(
                "the download is cut: {got:,} of {size:,} bytes", got=len(data), size=listed.size
            )
        )
    if plain and found is Format.PDF and is_cut_pdf(data):
        raise TransientError(Message("the download is cut: the PDF has no end"))


def _is_error_page(listed: Listed, reply: Reply, found: Format) -> bool:
    """A regulator's error page has «Тарифы» in its menu, so only an act's own verbs count."""
    text = decode_text(reply.content, reply.charset).lower()
    if found is Format.TEXT:
        return not (_ORDERS.search(text) or _TITLES.search(text))
    # Legal databases do serve HTML as .doc, so the address alone does not decide.
    verbs_needed = 2 if _BINARY.search(unquote(urlsplit(listed.url).path)) else 1
    return not ("<table" in text and "руб" in text) and len(_ORDERS.findall(text)) < verbs_needed


def from_url(url: str, hints: Hints, settings: Settings) -> Iterator[Document]:
    try:
        with closing(Client(url, (), settings)) as client:
            content = download(client, Listed(url, "")).content
    except RefusedError as error:
        yield Document(url, refusal=error)
    else:
        yield from unpacked(Document(url, content, hints))
