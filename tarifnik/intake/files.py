"""`tarifnik.ingest`, and the stream of outcomes that the command shows as it goes."""

import logging
import os
import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from ingest.inputs import spellings
from ingest.pipeline.outcomes import Outcome
from ingest.sources.settings import Settings
from ingest.store.connection import database_path

if TYPE_CHECKING:
    from ingest.pipeline.documents import Document

_log = logging.getLogger(__name__)
PathLike = str | os.PathLike[str]


def ingest(
    paths: PathLike | Iterable[PathLike],
    *,
    db: PathLike | None = None,
    region: str | None = None,
    cross_check: bool = True,
    jobs: int | None = None,
) -> list[Outcome]:
    """Read files, folders, archives or URLs into the database.

    A bad document is an `Outcome` that is not `ok`, and the others are still read. Documents are
    read in worker processes, so a script must call this under `if __name__ == "__main__":`.
    """
    return list(ingest_each(expand(paths), db, region, cross_check, jobs))


def expand(paths: PathLike | Iterable[PathLike]) -> list[str | Path]:
    """Addresses as they are, and each file under each folder."""
    from ingest.pipeline.documents import files_under

    given = [paths] if isinstance(paths, str | os.PathLike) else paths
    return [
        item
        for path in given
        for item in ([str(path)] if re.match("https?://", str(path)) else files_under([Path(path)]))
    ]


def ingest_each(
    items: Iterable[str | Path],
    db: PathLike | None,
    region: str | None,
    cross_check: bool,
    jobs: int | None,
    *,
    http: Settings | None = None,
    progress: Callable[["Document", int, int], None] = lambda document, done, total: None,
) -> Iterator[Outcome]:
    from ingest.pipeline.batch import Pipeline
    from ingest.pipeline.documents import from_file
    from parsers.hints import Hints

    hints = Hints(region=spellings.region(region) if region else None)
    path = database_path(db)

    def documents() -> Iterator["Document"]:
        for item in items:
            if isinstance(item, str):
                from ingest.sources.download import from_url

                yield from from_url(item, hints, http or Settings())
            elif item.resolve() == path.resolve():
                _log.info("%s is skipped: it is the database itself", item)
            else:
                yield from from_file(item, hints)

    with Pipeline(path, cross_check=cross_check, jobs=jobs, progress=progress) as pipeline:
        yield from pipeline.ingest(documents())
