"""A web page saved as one file (MHTML), by a browser or by Word."""

import re
from contextlib import suppress
from email import message_from_bytes
from email.errors import CloseBoundaryNotFoundDefect
from email.message import Message as Part
from urllib.parse import unquote, urljoin

from ingest import limits
from ingest.readers.encoding import decode_text, from_system
from ingest.readers.markup.asides import DOCUMENT, picture
from ingest.readers.web.html import parse_html, read_html
from ingest.readers.web.things import Saved
from parsers.layout import Embedded, Layout, LeftOut, Paragraph
from schema.errors import RefusedError
from schema.messages import Message
from schema.places import Place


def read_mhtml(data: bytes) -> Layout:
    message = message_from_bytes(data.lstrip(b"\xef\xbb\xbf \t\r\n"))
    parts = list(message.walk())
    limits.MEMBERS.check(len(parts))
    if any(isinstance(fault, CloseBoundaryNotFoundDefect) for p in parts for fault in p.defects):
        raise RefusedError(Message("the MHTML file is cut"))
    if message.get_content_type() not in ("multipart/related", "text/html"):
        raise RefusedError(Message("it is an e-mail message; save the act that is attached to it"))
    pages = [part for part in parts if part.get_content_type() == "text/html"]
    if not pages:
        raise RefusedError(Message("the MHTML file holds no web page"))
    start = message.get_param("start")
    pages.sort(key=lambda page: not start or page["Content-ID"] != start)
    # The other pages are its frames, where a legal database shows the act.
    layouts = [read_html(text, _saved(page, parts)) for page in pages if (text := _text(page))]
    attached = Paragraph((picture(Embedded(part=DOCUMENT)),), Place())
    return Layout(
        tuple(block for layout in layouts for block in layout.blocks),
        tuple(finding for layout in layouts for finding in layout.findings),
        (
            *(piece for layout in layouts for piece in layout.left_out),
            *(LeftOut(attached, DOCUMENT, False) for part in parts if _is_document(part)),
        ),
    )


def _is_document(part: Part) -> bool:
    return bool(re.search(r"pdf|msword|ms-excel|document\.|rtf|zip|csv", part.get_content_type()))


def _saved(page: Part, parts: list[Part]) -> Saved:
    """By the addresses that the page gives, which may be relative."""
    saved = {unquote(_location(part)): part for part in parts}
    saved |= {f"cid:{str(part['Content-ID']).strip('<>')}": part for part in parts}
    root, linked = parse_html(_text(page)), {}
    for element in root.iter("link", "img", "iframe", "frame"):
        href = element.get("href") or element.get("src", "")
        with suppress(KeyError, ValueError):
            base = urljoin(_location(page), root.xpath("string(/html/head/base/@href)"))
            linked[href] = saved[unquote(href if unquote(href) in saved else urljoin(base, href))]

    def of_kind(*kinds: str) -> dict[str, Part]:
        return {href: p for href, p in linked.items() if p.get_content_type().startswith(kinds)}

    return Saved(
        sheets={href: _text(part) for href, part in of_kind("text/css").items()},
        pictures={href: _content(part) for href, part in of_kind("image/", "application/").items()},
        frames=frozenset(of_kind("text/html")),
    )


def _location(part: Part) -> str:
    """A long one is folded over lines, and may have Cyrillic and spaces as they are."""
    raw = next((v for key, v in part.raw_items() if key.lower() == "content-location"), "")
    return re.sub(r"\s*\n\s*", "", from_system(raw)).strip()


def _content(part: Part) -> bytes:
    content = part.get_payload(decode=True)
    return content if isinstance(content, bytes) else b""


def _text(part: Part) -> str:
    content = _content(part)
    if not content.strip():
        return ""
    limits.TEXT_BYTES.check(len(content))
    return decode_text(content, part.get_content_charset())
