"""From tokens to the numbers that a person sees, and which of those could be a tariff."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from parsers.layout import PICTURE
from parsers.ledger.census import Passage, Token
from parsers.ledger.claims import Claim, Unexplained
from schema.records import Value

_FRACTION = re.compile(r"[,.][\d\ufffd]")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?: \d{3})*")
_NEXT_THOUSAND = re.compile(r"\d{3}(?:[,.]\d+)?")
# After a cell's figure come only other figures, dashes and marks, or its unit.
_ENDS_A_ROW = re.compile(
    r"[-–—\d\s,.;хХxX×*<>()»\"¹²³⁴-⁹\ufffd]{0,200}?(?:$|[|│¦]|руб|коп)|[\d\s,.]{200}", re.MULTILINE
)
# «1905 р./МВт·ч», «1905 за МВт·ч», «1905 (без НДС)», «1905 (одна тысяча девятьсот пять) рублей»
_MONEY = re.compile(
    r"\s?(?:\([а-я ]{3,200}\) )?\(?(?:руб|коп|р\.|₽|(?:за |/)[км]вт|без ндс)", re.IGNORECASE
)
_SIZE = "в размере "


@dataclass(eq=False)
class Number:
    """One or more tokens of a passage: «1 905,35»."""

    tokens: list[Token]

    @property
    def passage(self) -> Passage:
        return self.tokens[0].passage

    @property
    def claim(self) -> Claim | None:
        return self.tokens[0].claim

    @property
    def is_claimed(self) -> bool:
        return self.claim is not None and not isinstance(self.claim.ground, Unexplained)

    @property
    def record(self) -> Value | None:
        ground = self.claim and self.claim.ground
        return ground if isinstance(ground, Value) else None

    @property
    def text(self) -> str:
        return " ".join([token.text for token in self.tokens])

    @property
    def is_whole(self) -> bool:
        return not _FRACTION.search(self.tokens[-1].text)

    @property
    def is_money(self) -> bool:
        """By the words after it."""
        return bool(_MONEY.match(self.passage.text, self.tokens[-1].stop))

    def before(self, length: int) -> str:
        start = self.tokens[0].start
        return self.passage.text[max(0, start - length) : start]

    def after(self, length: int) -> str:
        stop = self.tokens[-1].stop
        return self.passage.text[stop : stop + length]


def numbers_of(passage: Passage) -> Iterator[Number]:
    """All but whole numbers inside a sentence, which count or cite: «пунктом 236 Положений»."""
    for number in _joined(passage):
        if number.record or not number.is_whole or _may_be_roubles(number):
            yield number


def _may_be_roubles(number: Number) -> bool:
    ends_a_row = _ENDS_A_ROW.match(number.passage.text, number.tokens[-1].stop)
    return bool(ends_a_row) or number.is_money or number.before(len(_SIZE)) == _SIZE


def _joined(passage: Passage) -> list[Number]:
    numbers: list[Number] = []
    for token in passage.tokens:
        if token.text == PICTURE:
            continue
        if numbers and _goes_on(numbers[-1], token):
            numbers[-1].tokens.append(token)
        else:
            numbers.append(Number([token]))
    return numbers


def _goes_on(number: Number, token: Token) -> bool:
    if token.claim is not number.claim:
        return False
    if token.claim and number.record and token.claim.text == number.record.text:
        return True  # The record says what its figure is: «1120678,0 9».
    adjoins = token.start == number.tokens[-1].stop + 1 and number.after(1) == " "
    return bool(
        adjoins and _NEXT_THOUSAND.fullmatch(token.text) and _THOUSANDS.fullmatch(number.text)
    )
