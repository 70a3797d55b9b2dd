"""The API of publication.pravo.gov.ru, as third-party clients know it."""

from collections.abc import Iterator
from datetime import date, datetime
from urllib.parse import urlencode

from pydantic import BaseModel, ConfigDict, ValidationError
from pydantic.alias_generators import to_camel

from ingest.sources.config import Source
from ingest.sources.http import Client, FetchError, PassingError, Reply
from ingest.sources.listed import Listed
from schema.errors import first_fault

# The portal takes 10, 30, 100 or 200, and rejects any other size.
_PAGE_SIZE = 200
# The whole portal has 8,000 such pages. More than this means that it ignored the authority.
_MOST_PAGES = 200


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
    signatory_authority_id: str | None = None


class _Page(_Model):
    items: list[_Item]
    items_total_count: int
    pages_total_count: int


def list_portal(client: Client, source: Source, since: date | None) -> list[Listed]:
    """The caller filters by date again: the portal honours its filter for some clients only."""
    base = source.url.rstrip("/").removesuffix("/api/Documents").removesuffix("/api")
    listed = []
    for authority in source.authority_ids:
        items = list(_items(client, base, authority, since))
        if since and not items:  # Nothing new, or a portal gone blank?
            items = _page(
                client, base, {"SignatoryAuthorityId": authority, "PageSize": 10}, 1
            ).items
        own = (
            i for i in items if (i.signatory_authority_id or authority).lower() == authority.lower()
        )
        listed += [_listed(base, item) for item in own]
    return listed


def _items(client: Client, base: str, authority: str, since: date | None) -> Iterator[_Item]:
    query: dict[str, object] = {"SignatoryAuthorityId": authority, "PageSize": _PAGE_SIZE}
    if since:
        query |= {"PublishDateFrom": f"{since:%d.%m.%Y}", "PublishDateSearchType": 0}
    seen: set[str] = set()
    index, pages, total = 0, 1, 0
    while index < pages:
        index += 1
        page = _page(client, base, query, index)
        pages, total = page.pages_total_count, total or page.items_total_count
        if pages > _MOST_PAGES:
            raise FetchError(
                f"it lists {total:,} acts, so it has ignored the authority {authority}"
            )
        yield from (item for item in page.items if item.eo_number not in seen)
        seen |= {item.eo_number for item in page.items}
    if len(seen) < total:
        raise FetchError(f"it promises {total} acts, and its pages hold {len(seen)}")


def _page(client: Client, base: str, query: dict[str, object], index: int) -> _Page:
    def check(reply: Reply) -> None:
        try:
            _Page.model_validate_json(reply.content)
        except ValidationError as error:
            fault = first_fault(error.errors())
            raise PassingError(f"the reply is no list of acts: {fault}", attempts=3) from None

    url = f"{base}/api/Documents?{urlencode(query | {'Index': index})}"
    return _Page.model_validate_json(client.fetch(url, check=check).content)


def _listed(base: str, item: _Item) -> Listed:
    return Listed(
        url=f"{base}/file/pdf?{urlencode({'eoNumber': item.eo_number})}",
        title=" ".join((item.name or item.complex_name or "").split()),
        number=item.number,
        date=item.document_date.date() if item.document_date else None,
        published=item.publish_date_short.date() if item.publish_date_short else None,
        size=item.pdf_file_length or None,
    )
