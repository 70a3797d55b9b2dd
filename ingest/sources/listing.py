"""Listing pages of regulators and suppliers: links to acts, with their titles, page after page."""

import logging
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from urllib.parse import unquote, urldefrag, urljoin, urlsplit

from lxml.html import HtmlElement

from ingest.readers.containers.archive import is_named_as_signature
from ingest.readers.encoding import decode_text
from ingest.readers.formats import Format, sniff
from ingest.readers.web.html import parse_html
from ingest.sources.config import Source
from ingest.sources.download import FILE_ENDINGS
from ingest.sources.http import OTHER_HOST, Client, FetchError
from ingest.sources.listed import Listed
from parsers.headings.references import find_date, find_number, find_references
from parsers.words.text import fold
from schema.errors import RefusedError
from schema.messages import counted

_log = logging.getLogger(f"tarifnik.{__name__}")
_FILE = re.compile(rf"\.(?:{FILE_ENDINGS}|txt)$", re.IGNORECASE)
_NEXT = re.compile(r"(?:след\w*\.?(?: страница)?|далее|дальше|вперед|next|показать еще)? ?[»›>→]*")
_TITLE = re.compile(r"""[«"]?\bОб? [а-яё]""")
# «"О внесении изменений в … № 45/1" Постановление № 4/2 от 02.02.2011». Within a title an act is
# cited after a preposition, or in another case.
_AFTER_TITLE = re.compile(
    r"""(?:(?<=[»".)\d])\s*|(?<!\b[вк])(?<!силу)(?<!\bна)\s+)[(]?
    (?:Постановление|Приказ|Распоряжение|Решение|Письмо)\s[^«"]*$""",
    re.VERBOSE,
)
_BLOCKS = {"p", "li", "tr", "div", "dt", "dd", "ul", "ol", "table", "article", "section"}
_HEADINGS = {f"h{level}" for level in range(1, 7)}
_MOST_PAGES = 200
# Text this short beside a link is a date or a file's size.
_NO_TITLE = 20


@dataclass(frozen=True)
class _Link:
    url: str
    text: str
    rel: str


def list_pages(client: Client, source: Source) -> list[Listed]:
    pages = [source.url]
    found: dict[str, Listed] = {}
    for url in pages:
        if len(pages) > _MOST_PAGES:
            raise FetchError(
                counted(
                    "its paging goes past {count} page",
                    "its paging goes past {count} pages",
                    count=_MOST_PAGES,
                )
            )
        reply = client.fetch(url)
        text = decode_text(reply.content, reply.charset)
        acts, following = read_listing(text, reply.url) if text.strip() else ([], [])
        new = [act for act in acts if act.url not in found]
        for act in new:
            found.setdefault(act.url, act)
        for page in (page for page in following if page not in pages):
            if not new:  # A site may answer any page number with its last page.
                _log.info("%s is skipped: the page before it had no new act", page)
            elif not client.may_visit(page):
                _log.info("%s is skipped: %s", page, OTHER_HOST)
            else:
                pages.append(page)
    return list(found.values())


def with_attachments(client: Client, act: Listed, listed: set[str]) -> Iterator[Listed]:
    """The files on an act's own page, or the act itself if there are none. Links that the listing
    has too, `listed`, are left out: a site puts some on every page."""
    found = []
    if not (_is_file(act.url) or _is_served(act.url)) and client.may_visit(act.url):
        try:
            reply = client.fetch(act.url)
            if sniff(reply.content) is Format.HTML:
                found = read_listing(decode_text(reply.content, reply.charset), reply.url)[0]
        except RefusedError as error:
            _log.info("%s cannot be opened as a page, and is tried as a file: %s", act.url, error)
    files = [x.url for x in found if (_is_file(x.url) or _is_served(x.url)) and x.url not in listed]
    yield from (replace(act, url=url) for url in dict.fromkeys(files or [act.url]))


def read_listing(html: str, url: str) -> tuple[list[Listed], list[str]]:
    """The acts on one page, and the addresses of its further pages."""
    root = parse_html(html)
    base = next((_joined(url, each.get("href", "")) for each in root.iter("base")), None) or url
    blocks: list[list[str | _Link]] = [[]]
    for piece in _pieces(root, base):
        blocks.append([]) if piece is None else blocks[-1].append(piece)
    blocks = [block for block in blocks if any(isinstance(p, _Link) or p.strip() for p in block)]
    acts, following = [], []
    for before, block in zip([[], *blocks], blocks, strict=False):
        for index, link in enumerate(block):
            if not isinstance(link, _Link):
                continue
            if _is_paging(link):
                following.append(link.url)
            elif _is_act(link):
                acts.append(_listed(link, _surroundings(block, index, before)))
            else:
                _log.debug("%s is skipped: %r names no act, file or page", link.url, link.text)
    return _without_signatures(acts), list(dict.fromkeys(following))


def _without_signatures(acts: list[Listed]) -> list[Listed]:
    """Beside act.pdf, act.pdf.sig and act.sig are its signature. Alone, either is the act."""
    files = {act.url for act in acts if not is_named_as_signature(act.url)}
    signed = files | {url.rpartition(".")[0] for url in files}
    signatures = {act.url for act in acts if act.url.rpartition(".")[0] in signed} - files
    for url in sorted(signatures):
        _log.info("%s is skipped: it is the signature of a listed file", url)
    return [act for act in acts if act.url not in signatures]


def _joined(base: str, href: str) -> str | None:
    try:
        url = urldefrag(urljoin(base, href.strip())).url
    except ValueError:
        return None
    return url if url.startswith(("http://", "https://")) else None


def _pieces(element: HtmlElement, base: str) -> Iterator[str | _Link | None]:
    """Text and links in order, with None between blocks."""
    if element.tag in ("script", "style"):
        return
    href = element.get("href") if element.tag in ("a", "link") else None
    if href and (url := _joined(base, href)):
        yield _Link(url, " ".join(element.text_content().split()), element.get("rel", ""))
        return
    edge: list[str | None] = [None] if element.tag in _BLOCKS | _HEADINGS else []
    edge = edge or [" "] * (element.tag in ("br", "td", "th"))
    yield from (*edge, element.text or "")
    for child in element:
        yield from _pieces(child, base)
        yield child.tail or ""
    yield from edge


def _is_file(url: str) -> bool:
    address = urlsplit(url)
    return any(_FILE.search(unquote(part)) for part in (address.path, address.query))


def _is_served(url: str) -> bool:
    return bool(re.search(r"download|getfile|/file/", url, re.IGNORECASE))


def _is_paging(link: _Link) -> bool:
    numbered = link.text.isdecimal() and re.search(
        r"pag|\bp=|start=|offset=", link.url, re.IGNORECASE
    )
    onward = "next" in link.rel.split() or (link.text and _NEXT.fullmatch(fold(link.text)))
    return bool(numbered or onward) and not _is_file(link.url)


def _is_act(link: _Link) -> bool:
    named = find_number(link.text) and find_date(link.text)
    titled = _TITLE.match(link.text) and re.search("(?i)тариф|надбав|изменени", link.text)
    return bool(_is_file(link.url) or named or titled or (_is_served(link.url) and link.text))


def _surroundings(block: list[str | _Link], index: int, above: list[str | _Link]) -> list[str]:
    """The text before the link, the text after it, and the block above if that has no link."""

    def text(pieces: list[str | _Link]) -> list[str]:
        stop = next((i for i, p in enumerate(pieces) if isinstance(p, _Link) and _is_act(p)), None)
        return [piece.text if isinstance(piece, _Link) else piece for piece in pieces[:stop]]

    before = "".join(reversed(text(block[:index][::-1])))
    alone = "".join(text(above)) if len(text(above)) == len(above) else ""
    return [" ".join(each.split()) for each in (before, "".join(text(block[index + 1 :])), alone)]


def _listed(link: _Link, around: list[str]) -> Listed:
    texts = (link.text, *around)
    titled = next((text for text in texts if _TITLE.search(text)), None)
    title = titled or next((text for text in around[:2] if len(text) > _NO_TITLE), link.text)
    # An amendment's title names another act, so only the words before any title count.
    heads = [_TITLE.split(text)[0] for text in texts]
    tails = [match[0] for match in map(_AFTER_TITLE.search, texts) if match]
    own = next((x for x in (*heads, *tails) if find_number(x) and find_date(x)), heads[0])
    reference = next(find_references(own), None)
    return Listed(
        url=link.url,
        title=title,
        number=reference.number if reference else find_number(own),
        date=reference.date if reference else find_date(own),
        issuer=own,
    )
