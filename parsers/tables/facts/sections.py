"""The labels that are in force at a row: its own, its sections', and those of rows above it.

They are a stack. A new answer on an axis ends the old one and all that was opened under it, so it
does not matter whether periods stand inside audiences or audiences inside periods.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from parsers.layout import ILLEGIBLE
from parsers.tables.labels.meaning import (
    ILLEGIBLE_PERIOD,
    OTHERS,
    Axis,
    Meaning,
    Name,
    UnknownWords,
    subdivides,
)
from schema.codes import PowerGroup
from schema.messages import Message

Number = tuple[str, ...]


@dataclass(eq=False)
class _Open:
    """A label that is still in force."""

    axis: Axis
    answer: Hashable
    number: Number
    in_table: bool
    # No figures have come since it was opened, so it must be about those that come next.
    fresh: bool = True
    # Rows have been numbered under it, so a row that is not has left it.
    has_items: bool = False
    has_groups: bool = False
    # Words beside it that may narrow it: «Одноставочный тариф для Северного района».
    narrowed: UnknownWords | None = None

    def has_item(self, number: Number) -> bool:
        """Whether 1.2.1 is an item of its 1.2. An illegible digit may be any."""
        pairs = zip(self.number, number, strict=False)
        agree = all(own == other or ILLEGIBLE in own + other for own, other in pairs)
        return 0 < len(self.number) < len(number) and agree

    def holds(self, answer: Hashable, number: Number) -> bool:
        """Whether a new answer on its own axis stands inside it, and not after it."""
        if subdivides(answer, self.answer):
            return True
        if self.axis is not Axis.AUDIENCE:
            return False
        # «Население» over «менее 670 кВт» is still households.
        grouped = isinstance(answer, PowerGroup) and not isinstance(self.answer, PowerGroup)
        return self.has_item(number) or (grouped and (self.fresh or self.has_groups))


class Sections:
    def __init__(self, *, nested: bool) -> None:
        # If not, a new answer ends only the old one on its own axis.
        self._nested = nested
        self._open: list[_Open] = []
        # What has ended with nothing in its place. Figures must not pass for being without it.
        self._ended: dict[Axis, Hashable] = {}

    def enter(
        self,
        meaning: Meaning,
        number: Number = (),
        printed_order: Sequence[Axis] = (),
        *,
        in_table: bool = True,
        narrowed: UnknownWords | None = None,
    ) -> None:
        """Take a section's heading, a caption, or a row's labels. Those on the left are outer."""
        if number:
            left = [each for each in self._open if each.has_items and not each.has_item(number)]
            self._end_from(left[0] if left else None, by_number=True)
            for each in self._open:
                each.has_items |= each.has_item(number)
        said = dict(meaning.answers())
        answers = {axis: said[axis] for axis in (*printed_order, *said) if axis in said}
        rivals = [
            each
            for each in self._open
            if each.axis in answers and not each.holds(answers[each.axis], number)
        ]
        # A unit is printed anywhere, and lasts as long as its rate.
        units = [each for each in self._open if each.axis is Axis.UNIT]
        if self._nested:
            self._end_from(next((x for x in rivals if not x.fresh and x not in units), None))
        if Axis.RATE not in answers:
            self._open += [unit for unit in units if unit not in self._open]
        self._open = [each for each in self._open if each not in rivals]
        for each in self._open:
            each.has_groups |= isinstance(meaning.audience, PowerGroup)
        for axis, answer in answers.items():
            self._open.append(_Open(axis, answer, number, in_table))
            self._ended.pop(axis, None)
        # With no label of their own, the words go on from the heading just above.
        fresh = [each for each in self._open if each.fresh and each.axis is not Axis.UNIT]
        for each in [each for each in fresh if each.axis in answers] or fresh[-1:]:
            each.narrowed = each.narrowed or narrowed

    def next_caption(self) -> None:
        """«Таблица 2» ends all that was said of the last table."""
        self._end_from(next((each for each in self._open if not each.fresh), None))

    def next_table(self) -> None:
        if self._nested:
            self._end_from(next((each for each in self._open if each.in_table), None))
        else:
            self._open = [each for each in self._open if not each.in_table]

    def at_figures(self) -> tuple[Meaning, Meaning]:
        """What is in force, and the doubts that hold a figure unless its column settles them."""
        meaning = Meaning()
        for each in self._open:
            each.fresh = False
            outer = getattr(meaning, each.axis)
            if not (outer in OTHERS or isinstance(outer, UnknownWords)):
                meaning = meaning.saying(each.axis, each.answer)
        narrowed = next((each.narrowed for each in self._open if each.narrowed), None)
        meaning = meaning.under(Meaning(topic=narrowed))
        doubts = Meaning()
        for axis, answer in self._ended.items():
            doubts = doubts.saying(axis, answer)
        return meaning, doubts

    @property
    def awaits_figures(self) -> bool:
        return any(each.fresh for each in self._open)

    @property
    def whose(self) -> Name | None:
        """Whose section this is, if it is someone else's."""
        answers = (each.answer for each in self._open if each.axis is not Axis.RATE)
        return next((each for each in answers if isinstance(each, Name) and each in OTHERS), None)

    def _end_from(self, first: _Open | None, *, by_number: bool = False) -> None:
        if first is None:
            return
        index = self._open.index(first)
        ended, self._open = self._open[index:], self._open[:index]
        for each in ended:
            if each.fresh and not (by_number and each is first):
                self._open.append(each)
            elif doubt := _doubt_after(each):
                self._ended[each.axis] = doubt
        if ended[0].axis is Axis.TOPIC:  # Its sections went with it, and say nothing of the next.
            self._ended.pop(Axis.AUDIENCE, None)


def _doubt_after(ended: _Open) -> Hashable:
    if ended.axis in (Axis.PERIOD, Axis.YEAR):
        return ILLEGIBLE_PERIOD
    if ended.axis is Axis.AUDIENCE and ended.answer is not Name.BUSINESSES:
        return UnknownWords(Message("no consumers are named after those of the last section"))
    return None
