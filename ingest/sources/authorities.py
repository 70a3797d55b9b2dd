"""Noticing that a regulator has been renamed or replaced: the portal then gives it a new id."""

import json
import logging
import re
from collections.abc import Iterator

from ingest.sources.config import Source, regulators
from ingest.sources.http import Client
from ingest.sources.portal import base_of
from parsers.regions.mentions import regions_named
from parsers.words.text import fold
from schema.errors import RefusedError
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")
_REGULATES = re.compile(r"тариф|энергетическ\w+ комисси|\bцен(?:ам|ов\w+)?\b")


class Directory:
    """The portal's list of authorities. Where it gives none, nothing is noticed."""

    def __init__(self, client: Client, source: Source) -> None:
        try:
            listed = json.loads(client.fetch(f"{base_of(source)}/api/SignatoryAuthorities").content)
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
