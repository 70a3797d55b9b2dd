"""The sources file, and the regions' default sources."""

import tomllib
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Literal, Self
from urllib.parse import urlsplit

from pydantic import BaseModel, ConfigDict, field_validator, model_validator

from ingest.inputs.toml import read_toml, validated
from parsers.regions import modules, typed_region
from schema.errors import TarifnikError, UsageError
from schema.messages import Message

PORTAL = "http://publication.pravo.gov.ru"


class Source(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", str_strip_whitespace=True)

    region: str
    kind: Literal["portal", "listing"]
    url: str = PORTAL
    authority_ids: tuple[str, ...] = ()
    # Other hosts to which links and redirects may lead.
    hosts: tuple[str, ...] = ()
    # Addresses or numbers of acts that are not to be fetched.
    ignore: tuple[str, ...] = ()
    # Whether acts that set only individual tariffs are taken. A region has dozens each year.
    individual: bool = False
    # The site's operator has allowed this user to fetch what robots.txt forbids.
    operator_permits: bool = False

    @field_validator("region")
    @classmethod
    def _known_region(cls, text: str) -> str:
        try:
            return typed_region(text)
        except UsageError as error:
            raise ValueError(error.message) from None

    @field_validator("kind", mode="before")
    @classmethod
    def _any_case(cls, kind: object) -> object:
        return kind.strip().lower() if isinstance(kind, str) else kind

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if self.kind == "portal" and not self.authority_ids:
            raise ValueError(Message("a portal source needs authority_ids"))
        if self.kind == "listing" and "url" not in self.model_fields_set:
            raise ValueError(Message("a listing source needs a url"))
        address = urlsplit(self.url)
        if address.scheme not in ("http", "https") or not address.hostname or address.port == 0:
            raise ValueError(Message("{url} is no http or https address", url=repr(self.url)))
        return self

    @property
    def name(self) -> str:
        return " ".join((self.region, self.url, *sorted(self.authority_ids)))


@cache
def regulators() -> dict[str, list[str]]:
    return tomllib.loads(files(__package__).joinpath("regulators.toml").read_text("utf-8"))


def default_sources() -> list[Source]:
    """Those of every region that has any."""
    on_portal = [
        {"region": r, "kind": "portal", "authority_ids": ids} for r, ids in regulators().items()
    ]
    own = [{"region": r, **vars(s)} for r, module in modules().items() for s in module.sources]
    return list(map(Source.model_validate, on_portal + own))


def load_sources(path: Path) -> list[Source]:
    entries = read_toml(path).get("source")
    if not entries or not isinstance(entries, list):
        raise TarifnikError(Message("{path}: it has no [[source]] table", path=str(path)))
    return list(dict.fromkeys(validated(Source, entries, path)))
