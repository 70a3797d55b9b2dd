"""The ledger's entries that may be tariffs, each with the record or the error that it is in."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from parsers.layout import ILLEGIBLE, PICTURE
from parsers.ledger.accounts import Ledger, LedgerItem
from parsers.ledger.amounts import Number
from parsers.ledger.census import Passage
from parsers.ledger.excuses import Excuses
from parsers.words.numbers import UNIT, PrintedUnit, read_figure, read_unit
from parsers.words.text import fold
from schema.findings import Code
from schema.ledger import Fate
from schema.records import Act, Amount, Mention

# Errors that say that a figure's digits themselves are not certain.
_DOUBTS = {Code.FIGURE_UNREADABLE, Code.FIGURE_INCOMPLETE}
_ENDS_IN_NAME = re.compile(r"[^\W\d]-?$")
_UNIT = re.compile(UNIT, re.VERBOSE)


@dataclass(frozen=True)
class Located:
    """An amount, and the characters of its passage that it takes."""

    amount: Amount
    passage: Passage
    start: int
    stop: int


def listed_amounts(ledger: Ledger) -> dict[Passage, list[Located]]:
    """Without dates, row numbers and the like, which are part of a table's wording."""
    excuses = Excuses(ledger.census.passages)
    found: dict[Passage, list[Located]] = {}
    at_place = Counter[str]()
    for item in ledger.items:
        is_own_figure = item.record is not None and item.record.text == item.text
        numbers = list(_without_name(item.number)) if item.number else []
        if not is_own_figure:
            numbers = [number for number in numbers if not excuses.of(number)]
        is_unread_picture = item.number is None and item.fate is Fate.UNREAD
        for number in [None] if is_unread_picture else numbers:
            at_place[place := str(item.passage.place)] += 1
            key = place if at_place[place] == 1 else f"{place} ({at_place[place]})"
            end = len(item.passage.text)  # A picture is listed after its passage's numbers.
            span = (number.tokens[0].start, number.tokens[-1].stop) if number else (end, end)
            listed = Located(_amount(ledger, item, number, key), item.passage, *span)
            found.setdefault(item.passage, []).append(listed)
    return found


def _without_name(number: Number) -> Iterator[Number]:
    """«СН-2 471,77» has no 2 471,77 in it."""
    first, *others = number.tokens
    if others and _ENDS_IN_NAME.search(number.before(2)):
        yield Number([first])
        yield Number(others)
    else:
        yield number


def _amount(ledger: Ledger, item: LedgerItem, number: Number | None, key: str) -> Amount:
    text, record = number.text if number else item.text, item.record
    figure = read_figure(text) if number else None
    findings = record.findings if record else ()
    error = ledger.error_on(item)
    return Amount(
        key=key,
        place=item.passage.place,
        text=text,
        figure=figure if isinstance(figure, Decimal) else None,
        doubted=item.passage.doubted or item.is_cut or any(f.code in _DOUBTS for f in findings),
        set_aside=item.fate is Fate.NOT_OURS,
        record=record and record.mention,
        error=error.name if error else None,
    )


def false_alarms(
    act: Act, passages: list[Passage], amounts: list[Located]
) -> Iterator[str | Mention]:
    """None in a table that has anything illegible, since that may be a figure with no digits."""
    if any(each.doubted or ILLEGIBLE in each.text or PICTURE in each.text for each in passages):
        return
    places = {place for each in passages for place in (each.place, each.paragraph.place)}
    owing = {each.amount.error or each.amount.record for each in amounts}
    for appendix in act.appendices:
        errors = (f for f in appendix.findings if f.code is Code.ROW_UNPLACED and f.place in places)
        yield from (error.name for error in errors if error.name not in owing)
        empty = (v for v in appendix.values if v.amount is None and v.place in places)
        mentions = dict.fromkeys(v.mention for v in empty)
        yield from (mention for mention in mentions if mention not in owing)


def named_units(passages: Iterable[Passage]) -> dict[PrintedUnit, str]:
    """Each with one of its printed spellings."""
    text = " ".join(passage.text for passage in passages)
    spellings = (text[match.start() : match.end()] for match in _UNIT.finditer(fold(text)))
    return {unit: " ".join(each.split()) for each in spellings if (unit := read_unit(each))}
