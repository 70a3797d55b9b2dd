"""Which sources a scrape visits. Unless told, those of the regions that have a module."""

from collections.abc import Iterable
from pathlib import Path

from ingest.inputs import spellings
from ingest.sources.config import Source, default_sources, load_sources
from parsers.regions import modules
from schema.errors import UsageError
from schema.messages import Message, Named


def chosen_sources(
    file: Path | None, regions: Iterable[str], individual: bool = False, everywhere: bool = False
) -> list[Source]:
    sources = load_sources(file) if file else default_sources()
    wanted = set(map(spellings.region, regions))
    if not (wanted or file or everywhere):
        wanted = set(modules()) & {source.region for source in sources}
    if absent := wanted - {source.region for source in sources}:
        fault = Message("there is no source for {region}; name one in a --sources file")
        raise UsageError(Message(fault, region=Named(min(absent))))
    chosen = [source for source in sources if not wanted or source.region in wanted]
    return (
        [each.model_copy(update={"individual": True}) for each in chosen] if individual else chosen
    )
