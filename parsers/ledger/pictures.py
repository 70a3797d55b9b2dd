"""Pictures that can hold no tariff, by their size and by where they stand. Any other is unread."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from parsers.layout import PICTURE, Embedded
from parsers.ledger.census import Passage, Token
from schema.messages import Message

# In points. A digit is taller and wider than a rule or a bullet is thick.
THICKEST_RULE = 4
_TALLEST_LINE, _TALLEST_ICON, TALLEST_FORMULA = 18, 36, 45
# A seal is 4 cm across, and the stamp of an electronic signature about 9 by 4 cm.
_TALLEST_SEAL, _WIDEST_SIGNATURE = 170, 280
# A table of a label and a figure is no narrower than this.
_NARROWEST_TABLE = 150
# A letterhead ends where the title begins, and has no more words than this.
_MOST_WORDS_IN_LETTERHEAD = 40
# In passages, before and after the picture.
_NEAR_SIGNATURE = 3

_ENDS_LETTERHEAD = re.compile(r"(?im)^\W*(?:об?\s|приложение|тариф|цены|един|сбытов|индивид)")
_KOPECKS = re.compile(r"\d,\d\d")
# «…на 2024 год», «(руб./кВт·ч, без НДС)», «в следующих размерах:»
_ANNOUNCES_TABLE = re.compile(r"(?i)(?:\bна 20\d\d год|ндс\)?|размер\w+:|полугодие)\s*$|руб\.?/")
_SIGNED = re.compile(r"\b[А-Я]\. ?[А-Я]\. ?[А-Я][а-яё]+|\b[А-Я][а-яё]+ [А-Я]\. ?[А-Я]\.|\bМ\. ?П\.")


@dataclass(frozen=True)
class Picture:
    token: Token
    embedded: Embedded
    excuse: Message | None

    @property
    def fits_in_a_line(self) -> bool:
        """A part may hold more than it shows."""
        height = self.embedded.height
        return not self.embedded.part and height is not None and height <= TALLEST_FORMULA

    @property
    def may_be_a_formula(self) -> bool:
        """Where the file gives no size, one that has a line to itself may as well be a table."""
        passage, height = self.token.passage, self.embedded.height
        if height is not None:
            return height <= TALLEST_FORMULA
        return passage.cell is not None or passage.text != PICTURE


def pictures_of(passages: list[Passage]) -> Iterator[Picture]:
    letterhead = letterhead_length(passages)
    for index, passage in enumerate(passages):
        if PICTURE not in passage.text:
            continue
        tokens = [token for token in passage.tokens if token.text == PICTURE]
        runs = passage.paragraph.runs
        things = [
            run.embedded or Embedded() for run in runs for _ in range(run.text.count(PICTURE))
        ]
        for token, embedded in zip(tokens, things, strict=True):
            yield Picture(token, embedded, _excuse(embedded, passages, index, letterhead))


def letterhead_length(passages: list[Passage]) -> int:
    """In passages. A copy that begins with its appendix or its table has none."""
    words = 0
    for index, passage in enumerate(passages):
        words += len(passage.text.split())
        if _ENDS_LETTERHEAD.match(passage.text) or words > _MOST_WORDS_IN_LETTERHEAD:
            return index
    return 0


def is_table_sized(embedded: Embedded) -> bool:
    width, height = embedded.width or 0, embedded.height or 0
    return not embedded.part and width >= _NARROWEST_TABLE and height > TALLEST_FORMULA


def fits_in_a_margin(embedded: Embedded, *, is_header: bool) -> bool:
    """A logo or a stamp, in a page's header or footer. A letterhead may be as wide as the page."""
    width, height = embedded.width or 0, embedded.height or 0
    narrow = is_header or width <= _WIDEST_SIGNATURE or height <= TALLEST_FORMULA
    return not embedded.part and height <= _TALLEST_SEAL and narrow


def _is_by_signature(passages: list[Passage], index: int) -> bool:
    """No heading and no figures come between the picture and a signer's name."""
    before = passages[max(0, index - _NEAR_SIGNATURE) : index + 1][::-1]
    for side in (before, passages[index : index + _NEAR_SIGNATURE + 1]):
        for passage in side:
            if _SIGNED.search(passage.text[-80:]):
                return True
            if _ENDS_LETTERHEAD.match(passage.text) or _KOPECKS.search(passage.text):
                break
    return False


def _excuse(
    embedded: Embedded, passages: list[Passage], index: int, letterhead: int
) -> Message | None:
    if embedded.part:
        return None
    # Where the file gives no size, only its place can excuse it.
    width, height = embedded.width or 0, embedded.height or 0
    if 0 < min(width, height) <= THICKEST_RULE:
        return Message("a rule or an ornament")
    if height > _TALLEST_SEAL:
        return None
    if index < letterhead:
        return Message("an emblem or a letterhead")
    passage = passages[index]
    if passage.left_out or _KOPECKS.search(passage.text):
        return None
    is_square = height > 0 and 0.7 < width / height < 1.4
    if is_square and height <= _TALLEST_ICON and not passage.cell:
        return Message("an icon")
    if index and _ANNOUNCES_TABLE.search(passages[index - 1].text[-80:]):
        return None
    if (
        width <= _WIDEST_SIGNATURE
        and not 0 < height <= _TALLEST_LINE
        and _is_by_signature(passages, index)
    ):
        return Message("a signature or a seal")
    is_seal = is_square and height > _TALLEST_ICON and width <= _TALLEST_SEAL
    return Message("an emblem, a seal or a code") if is_seal and not passage.cell else None
