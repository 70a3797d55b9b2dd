"""What stands in a page's margins and is no part of the act: running lines and page numbers.

A table that has lost its rules runs through the margins too, and none of its lines may be taken.
"""

import logging
import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ingest.readers.paged.pages.model import Item, Page, centre
from parsers.layout import Paragraph
from parsers.words.text import squeezed

_log = logging.getLogger(f"tarifnik.{__name__}")

_PAGE_NUMBER = re.compile(r"-?(?:стр\.?|страница|лист)?([0-9]{1,3}|\ufffd{1,3})(?:(?:из|/)\d+)?-?")
# An appendix's label, a title, a line of a table drawn with characters, or one with an amount.
_OF_THE_ACT = re.compile(r"^(?:приложение|кпо|кпр|от|ц|тар|[│¦|+├┌└])|\d,\d")
# As a share of the page's height; and in points, how far a running line drifts from page to page.
_MARGIN, _DRIFT = 0.13, 6


class _Marginal(NamedTuple):
    text: str
    # From the top of the page, or if negative from its foot.
    offset: float

    @property
    def words(self) -> str:
        return re.sub(r"\d", "", self.text)


def _in_margin(item: Item, page: Page) -> _Marginal | None:
    if not (isinstance(item, Paragraph) and item.place.box):
        return None
    _, y = centre(item.place.box)
    offset = y if y < page.height / 2 else y - page.height
    outer = abs(offset) <= _MARGIN * page.height
    return _Marginal(squeezed(item.marked), offset) if outer else None


class Margins:
    def __init__(self, pages: list[Page]) -> None:
        self._nearly_all = max(2, 0.8 * len(pages))
        self._seen: dict[str, list[tuple[int, float]]] = defaultdict(list)
        for page in pages:
            for line in filter(None, (_in_margin(item, page) for item in page.items)):
                self._seen[line.words].append((page.number, line.offset))
        # Each page of text that prints a number, with that number.
        self.numbers: list[tuple[int, int]] = []

    def content(self, page: Page) -> Iterator[Item]:
        """The page's items, without its header, its footer and its number."""
        items = []
        for item in page.items:
            if (line := _in_margin(item, page)) and self._is_running(line):
                _log.info("page %d: left out a header or footer: %r", page.number, line.text)
            else:
                items.append(item)
        for index, item in enumerate(items):
            line = _in_margin(item, page) if index in (0, len(items) - 1) else None
            match = line and _PAGE_NUMBER.fullmatch(line.text)
            if not match or any(_is_in_column(item, other) for other in items if other is not item):
                yield item
                continue
            _log.debug("page %d: left out its number: %r", page.number, match[0])
            if match[1].isdigit() and isinstance(item, Paragraph) and not item.ocr:
                self.numbers.append((page.number, int(match[1])))

    def _is_running(self, line: _Marginal) -> bool:
        """A header or a footer: the same words, at the same height, on nearly every page."""
        if _OF_THE_ACT.search(line.text) or not re.search(r"[^\W\d]{3}", line.words):
            return False
        level = (page for page, y in self._seen[line.words] if abs(y - line.offset) < _DRIFT)
        return len(set(level)) > self._nearly_all


def _is_in_column(item: Item, other: Item) -> bool:
    """Right over or under another line and flush with it, «193» is a cell and no page number."""
    one, two = (each.place.box if isinstance(each, Paragraph) else None for each in (item, other))
    if not (one and two):
        return False
    return abs(one[0] - two[0]) < 0.5 and abs(one[1] - two[1]) < 2.6 * (one[3] - one[1])
