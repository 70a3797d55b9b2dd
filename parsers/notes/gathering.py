"""Finding the notes among a table's lines, each with all the lines that it runs on to."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from parsers.notes.marks import opening_mark
from parsers.tables.grid.captions import is_subcaption
from parsers.tables.grid.lines import Line
from parsers.tables.grid.wrapping import is_unfinished

_HEADING = re.compile(r"(?:Примечани[ея]|ПРИМЕЧАНИ[ЕЯ]|Сноск[аи])\b(?: \d\b)?[ .:–—-]*")
_ITEM = re.compile(r"(?P<number>\d\d?)(?:\. ?| )(?=[А-ЯЁ])")
# A paragraph under a table that speaks of its figures, and is not called a note.
_REMARK = re.compile(
    r"(?:Указанн|Данн|Настоящ|Установленн|Тариф|Ставк|Цен[аы]|Надбавк|Сбытов|Для )"
    r".{0,200}?(?:[ия]ю?е?тся|действу[ею]т|утратил|признан|указан)"
)
# «* Без НДС. ** С 1 июля.»
_BREAK = re.compile(r"(?<=[а-яА-Я]{2}\.) (?=(?:\*+|<[\d*]+>) ?[А-Яа-я])")
_LONGEST_LINE = 120


@dataclass
class Note:
    text: str
    # Its mark's digits or stars, or its number under «Примечания».
    sign: str | None
    # Its first line's index.
    line: int
    # It may be something else: a signature under the notes, or an item of some list.
    is_loose: bool = False
    # It is numbered under «Примечания», and so needs no mark to lead to it.
    is_item: bool = False
    # It is a further paragraph of the note before it.
    goes_on: bool = False


def gather_notes(lines: Sequence[Line]) -> list[Note]:
    last_row = max((i for i, line in enumerate(lines) if line.has_figures), default=len(lines))
    gatherer = _Gatherer(last_row)
    for index, text in _texts(lines):
        gatherer.take(text, index, is_caption=index < last_row and is_subcaption(lines[index]))
    return gatherer.notes


class _Gatherer:
    def __init__(self, last_row: int) -> None:
        self.notes: list[Note] = []
        self._last_row = last_row
        # The note of the line above, and the number of the next item under «Примечания».
        self._above: Note | None = None
        self._next_item = 0

    def take(self, text: str, index: int, *, is_caption: bool) -> None:
        """A line that may be the next table's caption is no further paragraph of a note."""
        if not text:
            self._above, self._next_item = None, 0
            return
        if heading := _HEADING.match(text):
            text, self._above, self._next_item = text[heading.end() :], None, 1
        if not text:
            return
        heads_table = is_caption and text[0].isdecimal() and text.endswith(":")  # «2) с 1 июля:»
        note = None if heads_table else self._with_sign(text, index)
        if not note and self._above and _goes_on(self._above.text, text):
            self._above.text = f"{self._above.text}\n{text}".strip()
            return
        if not note and self._above and is_caption:
            self._above, self._next_item = None, 0
            return
        self._above = note or self._without_sign(text, index)
        if self._above:
            self.notes.append(self._above)

    def _with_sign(self, text: str, index: int) -> Note | None:
        if mark := opening_mark(text):
            in_list = text[0].isdecimal() and not self._next_item
            return Note(text[mark.stop :].lstrip(" -–—"), mark.sign, index, is_loose=in_list)
        if not (item := _ITEM.match(text)):
            return None
        if int(item["number"]) == self._next_item:
            self._next_item += 1
            return Note(text[item.end() :], item["number"], index, is_item=True)
        if "." not in item[0] and index > self._last_row:  # A raised digit, copied as plain text.
            return Note(text[item.end() :], item["number"], index, is_loose=True)
        return None

    def _without_sign(self, text: str, index: int) -> Note | None:
        if _ITEM.match(text):  # The act's next clause.
            self._next_item = 0
        elif self._above:
            return replace(self._above, text=text, line=index, is_loose=True, goes_on=True)
        elif self._next_item or (index > self._last_row and is_remark(text)):
            return Note(text, None, index, is_loose=not self._next_item)
        return None


def is_remark(text: str) -> bool:
    return bool(_REMARK.match(text))


def _texts(lines: Sequence[Line]) -> Iterator[tuple[int, str]]:
    """Each line of prose with its index. Any row of a table but a note's is an empty text."""
    for index, line in enumerate(lines):
        is_row = line.in_table and not (opening_mark(line.text) or _HEADING.match(line.text))
        if is_row or line.opens or (len(line.filled) > 1 and line.has_figures):
            yield index, ""
        else:
            several = ". *" in line.text or ". <" in line.text
            texts = (_BREAK.sub("\n", line.text) if several else line.text).split("\n")
            yield from ((index, text.strip()) for text in texts if text.strip())


def _goes_on(above: str, text: str) -> bool:
    opens = text[0].isupper() or _ITEM.match(text)
    if not (above and opens) or above.endswith(":"):
        return True
    return not above.endswith(".") and is_unfinished(above[-_LONGEST_LINE:])
