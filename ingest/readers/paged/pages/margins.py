"""What stands in a page's margins and is no part of the act: running lines and page numbers.

A table that has lost its rules runs through the margins too, and none of its lines may be taken.
"""

import logging
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ingest.readers.paged.pages.model import Item, Page, centre
from ingest.readers.paged.pages.omissions import is_lone_picture, is_stamp_sized, passed_over
from parsers.layout import LeftOut, Paragraph
from parsers.words.text import squeezed
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")

_PAGE_NUMBER = re.compile(r"-?(?:стр\.?|страница|лист)?([0-9]{1,3}|\ufffd{1,3})(?:(?:из|/)\d+)?-?")
# An appendix's label, a title, or a line of a table drawn with characters.
_OF_THE_ACT = re.compile(r"^(?:приложение|кпо|кпр|от|ц|тар|[│¦|+├┌└])")
# «91,02», «1.95457», «737181.58»; but not a date or a time.
_AMOUNT = re.compile(r"\d,\d|(?<![\d.])(?:\d{3,}\.\d\d+|\d+\.\d{3,})(?![.\d])")
# A running line may count pages. One whose year or longer number changes is a heading or a row.
_COUNTER = re.compile(r"(?<!\d)\d{1,3}(?!\d)")
_CONTINUED = re.compile(r"\(?(?:продолжение|окончание)(?:таблицы|приложения)[№n]?[\d.]{0,4}\)?")
_RUNNING, _NUMBER = Message("a page's header or footer"), Message("a page's number")
_UNLIKE_A_NUMBER = Message("a number alone in a page's margin")
# As a share of the page's height; and in points, how far a running line drifts from page to page.
_MARGIN, _DRIFT = 0.13, 6


class PageNumber(NamedTuple):
    printed: int
    # Its page's place among the pages; and among the file's sheets, which may hold two each.
    counted: int
    sheet: int


class _Marginal(NamedTuple):
    paragraph: Paragraph
    text: str
    # What stays the same from page to page, if it is a running line.
    words: str
    # From the top of the page, or if negative from its foot.
    offset: float


def _in_margin(item: Item, page: Page) -> _Marginal | None:
    if not (isinstance(item, Paragraph) and item.place.box):
        return None
    _, y = centre(item.place.box)
    offset = y if y < page.height / 2 else y - page.height
    if abs(offset) > _MARGIN * page.height:
        return None
    words = squeezed(_COUNTER.sub("", item.marked))
    if is_lone_picture(item):
        words += str(item.place.box[::2])
    return _Marginal(item, squeezed(item.marked), words, offset)


class Margins:
    def __init__(self, pages: list[Page]) -> None:
        # By their count. A page that was not read is missing, and two may share a sheet.
        self._pages: dict[int, Page] = {}
        shared = 0
        for page in pages:
            shared += page.number + shared in self._pages
            self._pages[page.number + shared] = page
        self._nearly_all = max(2, 0.8 * sum(bool(page.items) for page in pages))
        self._seen: dict[str, list[tuple[int, float]]] = defaultdict(list)
        for counted, page in self._pages.items():
            for line in filter(None, (_in_margin(item, page) for item in page.items)):
                self._seen[line.words].append((counted, line.offset))
        # Each page of text that prints a number, with that number.
        self.numbers: list[PageNumber] = []
        self.left_out: list[LeftOut] = []

    def contents(self) -> list[list[Item]]:
        """Each page's items, without its header, its footer and its number."""
        return [list(self._content(page, counted)) for counted, page in self._pages.items()]

    def _content(self, page: Page, counted: int) -> Iterator[Item]:
        items = []
        for item in page.items:
            if (line := _in_margin(item, page)) and self._is_running(line):
                _log.info("page %d: left out a header or footer: %r", page.number, line.text)
                running = passed_over(line.paragraph, _RUNNING)
                is_first = page.number == 1 and line.offset > 0
                self.left_out.append(replace(running, heads_first_page=is_first))
            else:
                items.append(item)
        for index, item in enumerate(items):
            line = _in_margin(item, page) if index in (0, len(items) - 1) else None
            match = line and _PAGE_NUMBER.fullmatch(line.text)
            others = (other for other in items if other is not item)
            if not (line and match) or any(_is_in_column(item, other) for other in others):
                yield item
                continue
            _log.debug("page %d: left out its number: %r", page.number, match[0])
            if self._is_alone(counted, line):
                self.left_out.append(passed_over(line.paragraph, _UNLIKE_A_NUMBER))
            else:
                self.left_out.append(LeftOut(line.paragraph, _NUMBER, excused=True))
            if match[1].isdigit() and not line.paragraph.ocr:
                self.numbers.append(PageNumber(int(match[1]), counted, page.number))

    def _is_alone(self, counted: int, number: _Marginal) -> bool:
        """It is larger than its page's place in the file, and no other page has one there."""
        digits = re.search(r"\d+", number.text)
        return bool(digits and int(digits[0]) > counted and self._pages_with(number) == 1)

    def _is_running(self, line: _Marginal) -> bool:
        """A header or a footer: the same words or logo, at one height, on nearly every page."""
        if is_lone_picture(line.paragraph) and (box := line.paragraph.place.box):
            return is_stamp_sized(box) and self._pages_with(line) >= self._nearly_all
        if _CONTINUED.fullmatch(line.text):
            return True
        if _OF_THE_ACT.search(line.text) or _AMOUNT.search(line.paragraph.marked):
            return False
        worded = re.search(r"[^\W\d]{3}", line.words)
        return bool(worded) and self._pages_with(line) > self._nearly_all

    def _pages_with(self, line: _Marginal) -> int:
        return len({page for page, y in self._seen[line.words] if abs(y - line.offset) < _DRIFT})


def _is_in_column(item: Item, other: Item) -> bool:
    """Right over or under another line and flush with it, «193» is a cell and no page number."""
    one, two = (each.place.box if isinstance(each, Paragraph) else None for each in (item, other))
    if not (one and two):
        return False
    return abs(one[0] - two[0]) < 0.5 and abs(one[1] - two[1]) < 2.6 * (one[3] - one[1])
