"""The census set against the claims: a fate for each entry, and an error for what is unread."""

import logging
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import groupby

from parsers.layout import Layout, printed
from parsers.ledger.amounts import Number, numbers_of
from parsers.ledger.census import Census, Passage
from parsers.ledger.claims import Claim, Ordered, Pictured, SetAside, Unexplained
from parsers.ledger.excuses import Excuses
from parsers.ledger.fragments import Fragments
from parsers.ledger.pictures import Picture, pictures_of
from parsers.words.text import excerpt
from schema.errors import NotOursError, RefusedError
from schema.findings import Code, Finding
from schema.ledger import Entry, Fate
from schema.messages import Message, listed
from schema.places import Place
from schema.records import Act, Appendix, Value

_log = logging.getLogger(f"tarifnik.{__name__}")

_NO_ACCOUNT = Message("no record has it, and nothing says whose it is")
_PICTURE = Message("a picture, which may hold figures or a formula")
_PICTURED_FORMULA = Message("a formula or a symbol that is a picture, and is marked unreadable")
_ORDERED = Message("an order of the amendment")
_LONGEST_QUOTE = 120

# A record's figure, by where it stands and how it is printed.
_Printed = tuple[Place, str]


@dataclass(frozen=True, eq=False)
class LedgerItem:
    """An entry. One that is in a record waits for validation to tell if it is read or held."""

    passage: Passage
    text: str
    fate: Fate
    reason: Message | None
    record: Value | None = None
    # None for a picture.
    number: Number | None = None
    # The parser's error that says that it is unread.
    error: Finding | None = None
    # It may be a piece of a figure, or a figure that lacks a piece. An error holds that record.
    is_cut: bool = False


class Ledger:
    def __init__(
        self, layout: Layout, act: Act | None = None, claims: Iterable[Claim] = ()
    ) -> None:
        self.census = Census(layout)
        self._appendices = act.appendices if act else ()
        # Each record, with its appendix's label.
        self._records: dict[_Printed, list[tuple[str, Value]]] = {}
        self._holds: dict[_Printed, Finding] = {}
        self._errors: dict[LedgerItem, Finding] = {}
        self._grant_records()
        self._grant(claims)
        self.items = sorted(self._take_stock(), key=lambda item: item.passage.line)

    def flagged(self, act: Act) -> Act:
        """With an error for each run of unread entries, and on each record that lacks digits."""
        errors: dict[str, list[Finding]] = {}
        label = act.appendices[0].label
        amounts = (item for item in self.items if item.fate is not Fate.NOT_OURS)
        for (silent, reason), same in groupby(amounts, _silence):
            items = list(same)
            if silent and reason:
                errors.setdefault(label, []).append(error := _unread(items, reason))
                self._errors |= dict.fromkeys(items, error)
            elif record := next((item.record for item in reversed(items) if item.record), None):
                label = self._records[record.place, record.text][0][0]
        appendices = (
            self._held(each).flagged(*errors.get(each.label, ())) for each in act.appendices
        )
        return act.but(appendices=tuple(appendices))

    def error_on(self, item: LedgerItem) -> Finding | None:
        """The error that reports an unread entry, once the act is `flagged`."""
        return item.error or self._errors.get(item)

    def entries(self, validated: Act | None = None) -> list[Entry]:
        """In the document's order, with what its reader left out at the end."""
        appendices = validated.appendices if validated else ()
        stored = {(a.label, value.key): value for a in appendices for value in a.values}
        entries = []
        for item in self.items:
            fate, reason = item.fate, item.reason or _NO_ACCOUNT
            if item.record:
                same = self._records[item.record.place, item.record.text]
                fate, reason = _fate_of(item.record, [stored[a, value.key] for a, value in same])
            entries.append(Entry(item.passage.place, item.text, fate, reason))
        return entries

    def _grant_records(self) -> None:
        values = [(each.label, value) for each in self._appendices for value in each.values]
        for label, value in values:
            self._records.setdefault((value.place, value.text), []).append((label, value))
        # The longest first, or «2» would take the thousands of «2 162,69».
        stated = [value for _, value in values if value.amount is not None or value.held]
        for value in sorted(stated, key=lambda each: -len(each.text)):
            if _quotes_a_row(value):
                continue
            if not self.census.grant(Claim(value.place, value.text, value)) and not value.held:
                message = Message(
                    "{subject}: «{text}» is not printed where it was read",
                    subject=value.subject,
                    text=value.text,
                )
                self._hold(value, message)

    def _grant(self, claims: Iterable[Claim]) -> None:
        """A claim lapses with the record or the finding that it rests on."""
        for appendix in self._appendices:
            for edit in (edit for link in appendix.links for edit in link.edits if edit.new):
                for cell in filter(None, (edit.old, *edit.new)):
                    self.census.grant_anywhere(Claim(edit.place, cell, Ordered()))
        errors = {f for appendix in self._appendices for f in appendix.findings if f.is_error}
        for claim in claims:
            match claim.ground:
                case Value(place=place, text=text) if (place, text) not in self._records:
                    pass
                case Finding() if claim.ground not in errors:
                    pass
                case _:
                    self.census.grant(claim)

    def _take_stock(self) -> Iterator[LedgerItem]:
        passages = self.census.passages
        numbers = [number for each in passages if each.tokens for number in numbers_of(each)]
        excuse_of = Excuses(passages).of
        excuses = {number: excuse_of(number) for number in numbers if not number.is_claimed}
        lacked = self._hold_cut_figures(numbers, excuses)
        for number in numbers:
            if number in lacked and not number.record:
                yield replace(_of_number(number, Fate.UNREAD, lacked[number]), is_cut=True)
            elif number.record and (number.record.place, number.record.text) in self._holds:
                yield replace(_item(number, None), is_cut=True)
            else:
                yield _item(number, excuses.get(number))
        yield from map(_of_picture, pictures_of(passages))

    def _hold_cut_figures(
        self, numbers: list[Number], excuses: dict[Number, Message | None]
    ) -> dict[Number, Message]:
        """Returns why each piece that a record lacks is unread."""
        lacked = {}
        for record, piece in Fragments(numbers, excuses).cut_figures():
            lacked[piece] = Message(
                "{subject}: «{text}» and «{piece}» ({place}) may be pieces of one figure",
                subject=record.subject,
                text=record.text,
                piece=piece.text,
                place=piece.passage.place,
            )
            self._hold(record, lacked[piece])
        return lacked

    def _hold(self, record: Value, message: Message) -> None:
        finding = Finding(Code.FIGURE_INCOMPLETE, message, record.place)
        self._holds.setdefault((record.place, record.text), finding)

    def _held(self, appendix: Appendix) -> Appendix:
        if not self._holds:
            return appendix
        findings = (self._holds.get((value.place, value.text)) for value in appendix.values)
        pairs = zip(appendix.values, findings, strict=True)
        return appendix.but(values=tuple(v.flagged(f) if f else v for v, f in pairs))


def ledger_of_refused(layout: Layout, refusal: RefusedError) -> list[Entry]:
    """With no act to read, the refusal is the reason for all that has no other."""
    fate = Fate.NOT_OURS if isinstance(refusal, NotOursError) else Fate.UNREAD
    return [
        replace(entry, fate=fate, reason=refusal.message) if entry.reason is _NO_ACCOUNT else entry
        for entry in Ledger(layout).entries()
    ]


def _quotes_a_row(value: Value) -> bool:
    """A held record has its whole row for a text, if the row's cells could not be placed."""
    return value.amount is None and " | " in value.text


def _item(number: Number, excuse: Message | None) -> LedgerItem:
    if excuse:
        return _of_number(number, Fate.NOT_OURS, excuse)
    if left_out := number.passage.left_out:
        return _of_number(
            number, Fate.NOT_OURS if left_out.excused else Fate.UNREAD, left_out.reason
        )
    match number.claim and number.claim.ground:
        case Value():
            return _of_number(number, Fate.READ, None)
        case Ordered():
            return _of_number(number, Fate.READ, _ORDERED)
        case SetAside(reason):
            _log.info("%s: %s is set aside: %s", number.passage.place, number.text, reason)
            return _of_number(number, Fate.NOT_OURS, reason)
        case Finding() as error:
            return replace(_of_number(number, Fate.UNREAD, error.message), error=error)
        case Unexplained(reason):
            return _of_number(number, Fate.UNREAD, reason)
    return _of_number(number, Fate.UNREAD, _NO_ACCOUNT)


def _of_number(number: Number, fate: Fate, reason: Message | None) -> LedgerItem:
    return LedgerItem(number.passage, number.text, fate, reason, number.record, number)


def _of_picture(picture: Picture) -> LedgerItem:
    token, part = picture.token, picture.embedded.part
    passage, ground = token.passage, token.claim and token.claim.ground
    excuse = picture.excuse
    if passage.left_out and passage.left_out.excused:
        excuse = passage.left_out.reason
    # A large one may be the whole of the next appendix, with its title.
    elif isinstance(ground, SetAside) and (picture.fits_in_a_line or passage.cell):
        excuse = excuse or ground.reason
    text = "[embedded part]" if part else printed(token.text)
    if isinstance(ground, Value):
        return LedgerItem(passage, text, Fate.READ, None, ground)
    if isinstance(ground, Pictured) and picture.may_be_a_formula and not excuse:
        return LedgerItem(passage, text, Fate.HELD, _PICTURED_FORMULA)
    fate = Fate.NOT_OURS if excuse else Fate.UNREAD
    return LedgerItem(passage, text, fate, excuse or part or _PICTURE)


def _silence(item: LedgerItem) -> tuple[bool, Message | None]:
    """Whether nothing yet says that it is unread, and if so, why it is."""
    silent = item.fate is Fate.UNREAD and not (item.error or item.is_cut)
    return silent, item.reason if silent else None


def _unread(items: list[LedgerItem], reason: Message) -> Finding:
    quote = excerpt(" | ".join(item.text for item in items[:_LONGEST_QUOTE]), _LONGEST_QUOTE)
    first, last = items[0].passage, items[-1].passage
    message = listed((reason, quote), ": ")
    if first.line != last.line:
        message = Message("{unread} (as far as {place})", unread=message, place=last.place)
    return Finding(Code.FIGURE_UNREAD, message, first.place)


def _fate_of(own: Value, records: list[Value]) -> tuple[Fate, Message]:
    """`records` are all that its cell gives, as validation has left them."""
    errors = (f.message for value in records for f in value.findings if f.is_error)
    error = next(errors, None)
    return (Fate.HELD, error) if error else (Fate.READ, own.subject)
