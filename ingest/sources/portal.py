"""The API of publication.pravo.gov.ru, as its help page and third-party clients describe it."""

import json
import logging
import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from typing import NamedTuple
from urllib.parse import urlencode

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic.alias_generators import to_camel

from ingest.sources.config import Source, regulators
from ingest.sources.http import Client, FetchError, Reply, TransientError
from ingest.sources.listed import Listed
from parsers.regions.mentions import regions_named
from parsers.words.text import fold
from schema.errors import RefusedError, first_fault
from schema.messages import Message, counted

_log = logging.getLogger(f"tarifnik.{__name__}")
# The portal takes 10, 30, 100 or 200, and rejects any other size.
_PAGE_SIZE = 200
# The whole portal has 8,000 such pages. More than this means that it ignored the authority.
_MOST_PAGES = 200
# A list of so few pages is read whole each time.
_SHORT = 2
# By publication number, the newest first, so that pages do not shift under us.
_ORDER = {"SortedBy": 5, "SortDestination": 2}
# A title of ours has one of these. An amendment's may name nothing but the act that it amends.
_TITLE_WORDS = ("электр", "надбав", "котлов", "изменени", "утратив")
_REGULATES = re.compile(r"тариф|энергетическ\w+ комисси|\bцен(?:ам|ов\w+)?\b")


class _Model(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel, coerce_numbers_to_str=True)


class _Item(_Model):
    eo_number: str
    name: str | None = None
    complex_name: str | None = None
    number: str | None = None
    document_date: datetime | None = None
    publish_date_short: datetime | None = None
    pdf_file_length: int | None = None
    zip_file_length: int | None = None
    signatory_authority_id: str | None = None


class _Page(_Model):
    items: list[_Item]
    items_total_count: int
    pages_total_count: int


class Bookmark(NamedTuple):
    """How far an authority's list went when all of it was last dealt with."""

    newest: str
    total: int


def _base_of(source: Source) -> str:
    return source.url.rstrip("/").removesuffix("/api/Documents").removesuffix("/api")


def list_portal(
    client: Client, source: Source, since: date | None, bookmarks: dict[str, Bookmark]
) -> list[Listed]:
    """It moves the bookmarks on. The caller filters again: the portal may ignore any filter."""
    base, listed = _base_of(source), []
    for authority in source.authority_ids:
        query: dict[str, object] = {
            "SignatoryAuthorityId": authority,
            "PageSize": _PAGE_SIZE,
            **_ORDER,
        }
        dated = (
            {"PublishDateFrom": f"{since:%d.%m.%Y}", "PublishDateSearchType": 0} if since else {}
        )
        listing = _Listing(client, base, authority, query | dated)
        first = listing.page(1)
        items = {item.eo_number: item for item in listing.items(first, bookmarks.get(authority))}
        if items:
            bookmarks[authority] = Bookmark(max(items), first.items_total_count)
        elif since:  # Nothing new, or a portal gone blank?
            items = {i.eo_number: i for i in _Listing(client, base, authority, query).page(1).items}
        own = (
            i
            for i in items.values()
            if (i.signatory_authority_id or authority).lower() == authority.lower()
        )
        listed += [_listed(base, item) for item in own]
    return listed


@dataclass(frozen=True)
class _Listing:
    client: Client
    base: str
    authority: str
    query: dict[str, object]

    def items(self, first: _Page, bookmark: Bookmark | None) -> Iterator[_Item]:
        """Those past the bookmark, else all; but of a long list, only titles with our words."""
        if bookmark and first.pages_total_count > _SHORT:
            yield from self._until(first, bookmark)
        elif first.pages_total_count > len(_TITLE_WORDS):
            yield from first.items
            yield from self._narrowed(first.items_total_count)
        else:
            yield from self._whole(first)

    def _until(self, first: _Page, bookmark: Bookmark) -> Iterator[_Item]:
        """Counting what is new keeps it right even if the portal ignores the order."""
        expected, new = first.items_total_count - bookmark.total, set()
        for page in self._pages(first):
            yield from page.items
            new |= {item.eo_number for item in page.items if item.eo_number > bookmark.newest}
            if len(new) >= expected and any(item.eo_number not in new for item in page.items):
                return

    def _narrowed(self, total: int) -> Iterator[_Item]:
        for word in _TITLE_WORDS:
            narrow = _Listing(self.client, self.base, self.authority, self.query | {"Name": word})
            first = narrow.page(1)
            yield from narrow._whole(first)
            if first.items_total_count >= total:  # It ignores the words, so that was everything.
                return

    def _whole(self, first: _Page) -> Iterator[_Item]:
        seen = {item.eo_number: item for page in self._pages(first) for item in page.items}
        if len(seen) < first.items_total_count:
            raise FetchError(
                counted(
                    "it promises {count} act, and its pages hold {held}",
                    "it promises {count} acts, and its pages hold {held}",
                    count=first.items_total_count,
                    held=len(seen),
                )
            )
        yield from seen.values()

    def _pages(self, page: _Page) -> Iterator[_Page]:
        index = 1
        yield page
        while index < page.pages_total_count:
            index += 1
            yield (page := self.page(index))

    def page(self, index: int) -> _Page:
        url = f"{self.base}/api/Documents?{urlencode(self.query | {'Index': index})}"
        page = _Page.model_validate_json(self.client.fetch(url, check=_check).content)
        if page.pages_total_count > _MOST_PAGES:
            raise FetchError(
                counted(
                    "it lists {count:,} act, so it has ignored the authority {id}",
                    "it lists {count:,} acts, so it has ignored the authority {id}",
                    count=page.items_total_count,
                    id=self.authority,
                )
            )
        return page


def _check(reply: Reply) -> None:
    try:
        _Page.model_validate_json(reply.content)
    except ValidationError as error:
        message = Message(
            "the reply is no list of acts: {cause}", cause=first_fault(error.errors())
        )
        raise TransientError(message, attempts=3) from None


def _listed(base: str, item: _Item) -> Listed:
    return Listed(
        url=f"{base}/file/pdf?{urlencode({'eoNumber': item.eo_number})}",
        title=" ".join((item.name or item.complex_name or "").split()),
        number=item.number,
        date=item.document_date.date() if item.document_date else None,
        published=item.publish_date_short.date() if item.publish_date_short else None,
        size=item.pdf_file_length or None,
        has_zip=bool(item.zip_file_length),
    )


class Directory:
    """The portal's authorities, if it lists them. A renamed or replaced regulator gets a new id."""

    def __init__(self, client: Client, source: Source) -> None:
        try:
            listed = json.loads(
                client.fetch(f"{_base_of(source)}/api/SignatoryAuthorities").content
            )
            entries = listed["items"] if isinstance(listed, dict) else listed
            self._names = {str(each["id"]).lower(): str(each["name"]) for each in entries}
        except (RefusedError, ValueError, KeyError, TypeError) as error:
            _log.info("the portal's list of authorities cannot be read: %r", error)
            self._names = {}
        self._regulators = {
            key: regions_named(fold(name))
            for key, name in self._names.items()
            if _REGULATES.search(fold(name))
        }

    def changes(self, source: Source) -> Iterator[Message]:
        own = [key.lower() for key in source.authority_ids]
        for key in own if self._names else ():
            if key not in self._names:
                yield Message("the portal no longer lists the authority {id}", id=key)
        known = {*own, *(key for keys in regulators().values() for key in keys)}
        for key, regions in self._regulators.items():
            if source.region in regions and key not in known:
                yield Message(
                    "the portal has another regulator, «{name}»; if it is the new one,"
                    " add {id} to the source's authority_ids",
                    name=self._names[key],
                    id=key,
                )
