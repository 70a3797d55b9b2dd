"""Many sites give each act a page of its own, and put its files there."""

from collections.abc import Iterator
from dataclasses import replace

from ingest.readers.encoding import decode_text
from ingest.readers.formats import Format, sniff
from ingest.sources.http import Client
from ingest.sources.listed import Listed
from ingest.sources.listing import is_file, is_served, read_listing
from schema.errors import RefusedError


def with_attachments(client: Client, act: Listed, listed: set[str]) -> Iterator[Listed]:
    """Its files; or the act itself, if its page has none. `listed` are the listing's own links,
    among them any that the site puts on every page."""
    found = []
    if not (is_file(act.url) or is_served(act.url)) and client.may_visit(act.url):
        try:
            reply = client.fetch(act.url)
            if sniff(reply.content) is Format.HTML:
                found = read_listing(decode_text(reply.content, reply.charset), reply.url)[0]
        except RefusedError:
            pass  # It is tried as a file, and its fault is told then.
    files = [x.url for x in found if (is_file(x.url) or is_served(x.url)) and x.url not in listed]
    yield from (replace(act, url=url) for url in dict.fromkeys(files or [act.url]))
