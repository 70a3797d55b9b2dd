"""Records that may have only some of their figure's digits.

A narrow column wraps a figure anywhere, and a space may part either thousands or cells:

    1032814,3     11206       тариф 4 162,69    1052,9 3 746,46
        2         78,09

If one piece is in a record and the other is in none, the record is held. If each may be in a
record of its own, both are.
"""

import re
from collections.abc import Iterator, Mapping
from itertools import chain

from parsers.ledger.amounts import Number
from parsers.ledger.excuses import SMALL
from parsers.words.numbers import read_unit
from schema.findings import Finding
from schema.messages import Message
from schema.records import Value

# In lines. A label's own lines, or a page's number, may stand between a figure's two pieces.
_REACH = 3
# A row's number is never set this far in, and a column of figures is.
_INDENT = 12


class Fragments:
    def __init__(self, numbers: list[Number], excuses: Mapping[Number, Message | None]) -> None:
        """`excuses` has each number that is not claimed."""
        self._numbers, self._excuses = numbers, excuses
        self._by_line: dict[int, list[Number]] = {}
        for number in numbers:
            self._by_line.setdefault(number.passage.line, []).append(number)

    def cut_figures(self) -> Iterator[tuple[Value, Number]]:
        """Each such record, with a piece that it may lack."""
        for number in self._numbers:
            record = number.record
            if not record or record.amount is None:
                continue
            pieces = chain(
                self._beside(number),
                self._after(number, record),
                self._above(number),
                self._below(number, record),
            )
            if piece := next(pieces, None):
                yield record, piece
                if piece.record:
                    yield piece.record, number

    def _beside(self, number: Number) -> Iterator[Number]:
        for other in self._by_line[number.passage.line]:
            pairs = ((other, number), (number, other))
            halves = self._is_unread(other) and any(_are_halves(*pair) for pair in pairs)
            thousands = self._is_small(other) and any(_are_thousands(*pair) for pair in pairs)
            if halves or thousands or _shows_a_wrong_cut(other, number):
                yield other

    def _after(self, number: Number, record: Value) -> Iterator[Number]:
        """The next figure may have taken this one's last decimals for its thousands."""
        missing = 0 if number.is_whole else _missing_decimals(record)
        for other in self._by_line[number.passage.line] if missing else ():
            digits = other.tokens[0].text
            fits = digits.isdigit() and len(digits) <= missing and _gap(number, other) == " "
            if fits and self._is_spare(other) and _is_spaced_evenly(number, digits):
                yield other

    def _above(self, number: Number) -> Iterator[Number]:
        """Two pieces have one comma between them."""
        for other in self._in_column(number, -1):
            if self._is_unread(other) and (other.is_whole or number.is_whole):
                yield other

    def _below(self, number: Number, record: Value) -> Iterator[Number]:
        missing = _missing_decimals(record)
        if not missing:
            return
        if number.is_whole:
            below = self._in_column(number, 1)
            pieces = [each for each in below if self._may_end_roubles(each, record)]
        else:
            below = [x for step in range(1, _REACH + 1) for x in self._in_column(number, step)]
            pieces = [each for each in below if self._may_be_decimals(each, missing)]
        yield from (piece for piece in pieces if piece.claim is not number.claim)

    def _may_end_roubles(self, piece: Number, record: Value) -> bool:
        last_digits = bool(record.amount) and self._is_small(piece) and _is_set_in(piece)
        return last_digits or piece.text.startswith(",") or self._is_unread(piece)

    def _may_be_decimals(self, piece: Number, missing: int) -> bool:
        return self._is_spare(piece) and piece.text.isdigit() and len(piece.text) == missing

    def _is_spare(self, piece: Number) -> bool:
        return self._is_unread(piece) or self._is_small(piece) or piece.record is not None

    def _in_column(self, number: Number, step: int) -> list[Number]:
        """Those so many lines lower. Lines of text show no columns, so any may be meant."""
        own = number.passage.columns
        return [
            other
            for other in self._by_line.get(number.passage.line + step, ())
            if not (own and other.passage.columns) or other.passage.columns.start in own
        ]

    def _is_unread(self, number: Number) -> bool:
        if number in self._excuses:
            return not self._excuses[number]
        return number.claim is not None and isinstance(number.claim.ground, Finding)

    def _is_small(self, number: Number) -> bool:
        is_small = self._excuses.get(number) is SMALL
        return is_small and not _counts_columns(self._by_line[number.passage.line])


def _missing_decimals(record: Value) -> int:
    """How far it falls short of kopecks for a megawatt: 1 for «1032814,3», or «1,5260» per kW."""
    unit = read_unit(record.unit_text)
    digits = "".join(record.text.split()).replace(".", ",")
    return max(0, 2 + (unit.shift if unit else 0) - len(digits.partition(",")[2]))


def _gap(left: Number, right: Number) -> str | None:
    """The text between two numbers of one passage."""
    start, stop = left.tokens[-1].stop, right.tokens[0].start
    return left.passage.text[start:stop] if left.passage is right.passage else None


def _shows_a_wrong_cut(other: Number, number: Number) -> bool:
    """In «182 ,41 125 ,67 1,32 600», a cell with two commas puts the whole line in doubt."""
    in_one_line = other.passage is number.passage and not number.passage.cell
    return in_one_line and other.record is not None and other.text.count(",") > 1


def _are_halves(left: Number, right: Number) -> bool:
    """«62, 25», «62 ,25» or «6 2,25»: one space inside a figure, which has one comma."""
    gap = _gap(left, right)
    if gap in (", ", ". "):
        return left.is_whole and right.is_whole
    return gap == " " and (left.is_whole or right.is_whole)


def _is_spaced_evenly(number: Number, digits: str) -> bool:
    """A wide gap before the digits, or a no-break space after them, shows whose they are."""
    return bool(
        re.search(
            rf"{re.escape(number.tokens[-1].text)}\s{digits}(?![\d\xa0\u202f])", _as_typed(number)
        )
    )


def _as_typed(number: Number) -> str:
    return "".join(run.text for run in number.passage.paragraph.runs)


def _are_thousands(left: Number, right: Number) -> bool:
    """«4» and «162,69», with one space between them."""
    if not (_gap(left, right) == " " and left.is_whole and len(left.tokens[0].text) <= 3):
        return False
    return len(right.tokens[0].text.replace(".", ",").partition(",")[0]) == 3


def _counts_columns(line: list[Number]) -> bool:
    """«1 2 3 4», which a new page repeats. «1 2 3 3 8» are the last digits of the row above."""
    texts = [number.text for number in line]
    return texts[:3] == ["1", "2", "3"] and len(set(texts)) == len(texts)


def _is_set_in(number: Number) -> bool:
    if number.passage.cell:
        return number.passage.columns.start > 0
    return bool(number.before(1)) or _as_typed(number)[:_INDENT].isspace()
