"""What a reader is given beside a document's bytes."""

from collections.abc import Callable
from dataclasses import dataclass, field

from parsers.layout import Layout


@dataclass(frozen=True)
class ReaderAids:
    threads: int = 1
    # Looks up a page that was recognised before, by its hash.
    recall: Callable[[str], str | None] = lambda page_hash: None
    # Where the reader leaves the pages that it has recognised now.
    recognised: dict[str, str] = field(default_factory=dict)
    # Called with the pages done and the pages to do, where reading is slow.
    progress: Callable[[int, int], None] = lambda done, total: None
    # Called with a scan's first pages. It may refuse the document, which saves reading the rest.
    check_opening: Callable[[Layout], None] = lambda opening: None
