"""A web page saved as one file (MHTML), by a browser or by Word."""

from contextlib import suppress
from email import message_from_bytes
from email.errors import CloseBoundaryNotFoundDefect
from email.message import Message as Part
from urllib.parse import urljoin

from ingest import limits
from ingest.readers.encoding import decode_text
from ingest.readers.web.html import parse_html, read_html
from parsers.layout import Layout
from schema.errors import RefusedError
from schema.messages import Message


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
    sheets = [part for part in parts if part.get_content_type() == "text/css"]
    layouts = [read_html(text, _linked(page, sheets)) for page in pages if (text := _text(page))]
    return Layout(
        tuple(block for layout in layouts for block in layout.blocks),
        tuple(finding for layout in layouts for finding in layout.findings),
    )


def _linked(page: Part, sheets: list[Part]) -> dict[str, str]:
    """The style sheets, by the addresses that the page gives, which may be relative."""
    saved = {_location(sheet): _text(sheet) for sheet in sheets}
    saved |= {f"cid:{str(sheet['Content-ID']).strip('<>')}": _text(sheet) for sheet in sheets}
    root, linked = parse_html(_text(page)), {}
    for href in (link.get("href", "") for link in root.iter("link")):
        with suppress(KeyError, ValueError):
            base = urljoin(_location(page), next((b.get("href") for b in root.iter("base")), ""))
            linked[href] = saved[href if href in saved else urljoin(base, href)]
    return linked


def _location(part: Part) -> str:
    return "".join(str(part.get("Content-Location", "")).split())


def _text(part: Part) -> str:
    content = part.get_payload(decode=True)
    if not isinstance(content, bytes) or not content.strip():
        return ""
    limits.TEXT_BYTES.check(len(content))
    return decode_text(content, part.get_content_charset())
