"""Pictures that can hold no tariff, by their size and by where they stand. Any other is unread."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from parsers.layout import PICTURE, Embedded
from parsers.ledger.census import Passage, Token
from schema.messages import Message

# In points. A digit is taller and wider than a rule or a bullet is thick.
_THICKEST_RULE = 4
_TALLEST_FORMULA = 45
# A seal is 4 cm across, and the stamp of an electronic signature about 9 by 4 cm.
_TALLEST_SEAL, _WIDEST_SIGNATURE = 170, 280
# A letterhead ends where the title begins, and has no more words than this.
_MOST_WORDS_IN_LETTERHEAD = 40
# In passages, before and after the picture.
_NEAR_SIGNATURE = 3

_ENDS_LETTERHEAD = re.compile(r"(?im)^\W*(?:об?\s|приложение|тариф|цены|един|сбытов|индивид)")
_SIGNED = re.compile(r"\b[А-Я]\. ?[А-Я]\. ?[А-Я][а-яё]+|\b[А-Я][а-яё]+ [А-Я]\. ?[А-Я]\.|\bМ\. ?П\.")


@dataclass(frozen=True)
class Picture:
    token: Token
    embedded: Embedded
    excuse: Message | None

    @property
    def fits_in_a_line(self) -> bool:
        return self.embedded.height is not None and self.embedded.height <= _TALLEST_FORMULA


def pictures_of(passages: list[Passage]) -> Iterator[Picture]:
    letterhead = _letterhead_length(passages)
    for index, passage in enumerate(passages):
        if PICTURE not in passage.text:
            continue
        tokens = [token for token in passage.tokens if token.text == PICTURE]
        runs = passage.paragraph.runs
        things = [
            run.embedded or Embedded() for run in runs for _ in range(run.text.count(PICTURE))
        ]
        near = passages[max(0, index - _NEAR_SIGNATURE) : index + _NEAR_SIGNATURE + 1]
        signed = any(_SIGNED.search(each.text[-80:]) for each in near)
        for token, embedded in zip(tokens, things, strict=True):
            yield Picture(token, embedded, _excuse(embedded, passage, index < letterhead, signed))


def _letterhead_length(passages: list[Passage]) -> int:
    """In passages. A copy that begins with its appendix or its table has none."""
    words = 0
    for index, passage in enumerate(passages):
        words += len(passage.text.split())
        if _ENDS_LETTERHEAD.match(passage.text) or words > _MOST_WORDS_IN_LETTERHEAD:
            return index
    return 0


def _excuse(
    embedded: Embedded, passage: Passage, in_letterhead: bool, signed: bool
) -> Message | None:
    if embedded.part:
        return None
    # Where the file gives no size, only its place can excuse it.
    width, height = embedded.width or 0, embedded.height or 0
    if 0 < min(width, height) <= _THICKEST_RULE:
        return Message("a rule or an ornament")
    if height > _TALLEST_SEAL:
        return None
    if in_letterhead:
        return Message("an emblem or a letterhead")
    if signed and width <= _WIDEST_SIGNATURE:
        return Message("a signature or a seal")
    is_square = height > _TALLEST_FORMULA and 0.7 < width / height < 1.4
    return Message("an emblem, a seal or a code") if is_square and not passage.cell else None
