"""Applying an appendix's notes to its records."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import takewhile

from parsers.headings.parts import Part
from parsers.layout import END, SUP, Layout, Paragraph, printed
from parsers.notes.gathering import Note, gather_notes, is_remark
from parsers.notes.marks import find_marks
from parsers.notes.reach import MarkedTable, Reach, has_label, may_have
from parsers.notes.wording import Proviso, is_glossary, statements
from parsers.tables.grid.lines import Line
from parsers.words.dates import PeriodLabel
from parsers.words.text import excerpt
from schema.codes import ActKind
from schema.findings import Code, Finding
from schema.messages import Message
from schema.periods import Period, span_of
from schema.places import Place
from schema.records import Appendix, Value

_log = logging.getLogger(f"tarifnik.{__name__}")

_LONGEST_QUOTE = 240
_CONDITION = Message("{subject} is under a note that may limit it: «{note}»")
_OUTSIDE = Message("{subject} is under a note whose dates do not fit its period: «{note}»")
_UNSURE = Message("{subject} may be under a note that gives other dates: «{note}»")


class ActNotes:
    """The notes of a whole act, since a table's may stand after a later table."""

    def __init__(self, layout: Layout, title: str, front: list[Line], parts: list[Part]) -> None:
        self._layout, self._title, self._front, self._parts = layout, title, front, parts
        self._notes = [_notes_in([*part.heading, *part.body]) for part in parts]

    def applied(self, part: Part, appendix: Appendix) -> Appendix:
        """With the periods that its notes narrow, and the figures that they hold."""
        values = list(appendix.values)
        number = next(n for n, each in enumerate(self._parts) if each is part)
        own = self._notes[number]
        later = [note for notes in self._notes[number + 1 :] for note in notes]
        noted = {note.sign for note in (*own, *later)}
        for note, reach in self._reaches(part, appendix, own, later):
            for statement in statements(note, on_figure=reach.on_figure):
                _apply(statement, note, _with_repeats(reach, appendix), values)
        return appendix.but(values=tuple(values)).flagged(*_missing_notes(appendix, noted))

    def _reaches(
        self, part: Part, appendix: Appendix, own: list[Note], later: list[Note]
    ) -> Iterator[tuple[Note, Reach]]:
        """Each note, with the figures that it is on."""
        everything = frozenset(range(len(appendix.values)))
        for mark in find_marks(f"{self._title}\n{part.clause}"):
            for note in _with_sign(mark.sign, [*_notes_in(self._front), *own, *later], 0):
                yield note, Reach(everything)
        signs = {note.sign for note in (*own, *later) if note.sign and note.text}
        table = MarkedTable([*part.heading, *part.body], appendix.values, self._source)
        cited: list[Note] = []
        for line, where, mark in table.marks(signs, {note.line for note in own}):
            notes = _with_sign(mark.sign, own, line) or _with_sign(mark.sign, later, 0)
            cited += notes
            # «1) Только…» may be a list's item, until a mark leads to it.
            notes = [replace(note, is_loose=note.goes_on) for note in notes]
            for note in (note for note in notes if note.text):
                in_title = line < len(part.heading)
                yield note, Reach(everything) if in_title else table.reach(line, where, mark)
        for note in own:
            if note.text and note not in cited:
                # A mark may be lost, or glued to a label: «ВН-12». Its figures are then unknown.
                lost = note.sign is not None and not note.is_item
                # A final price's notes say at length whom it is for.
                lenient = note.is_loose or appendix.kind is ActKind.FINAL_PRICE
                yield replace(note, is_loose=lenient), Reach(everything, not lost, is_marked=False)

    @cached_property
    def _source(self) -> dict[Place, list[str]]:
        source: dict[Place, list[str]] = {}
        for block in self._layout.blocks:
            if isinstance(block, Paragraph) and any(find_marks(block.marked)):
                source.setdefault(block.place, []).append(block.marked)
        return source


def _notes_in(lines: Sequence[Line]) -> list[Note]:
    """A glossary keeps its mark, and neither it nor its further paragraphs say anything."""
    notes: list[Note] = []
    in_glossary = False
    for note in gather_notes(lines):
        goes_on = in_glossary and note.goes_on and not is_remark(note.text)
        in_glossary = goes_on or (not note.goes_on and is_glossary(note))
        notes.append(replace(note, text="") if in_glossary else note)
    return notes


def _with_sign(sign: str, notes: list[Note], line: int) -> list[Note]:
    """The paragraphs of the first such note from this line on. Each table may have its own «*»."""
    same = [note for note in notes if note.sign == sign]
    same = [note for note in same if note.line >= line] or same
    return [*same[:1], *takewhile(lambda note: note.goes_on, same[1:])]


def _with_repeats(reach: Reach, appendix: Appendix) -> Reach:
    """A final price repeats a figure in each category, and may mark it once."""
    if appendix.kind is not ActKind.FINAL_PRICE:
        return reach
    keys = {appendix.values[i].key for i in reach.figures}
    same = (i for i, value in enumerate(appendix.values) if value.key in keys)
    return replace(reach, figures=frozenset(same))


def _apply(statement: Proviso, note: Note, reach: Reach, values: list[Value]) -> None:
    named = [i for i in reach.figures if may_have(values[i], statement.about)]
    if not named:  # It names none of the figures that it is on, so it has not been understood.
        statement = replace(statement, is_condition=reach.is_marked or statement.says_more)
    if not named or (statement.is_condition and reach.is_marked):
        named = list(reach.figures)
    whole = span_of([values[i].period for i in named])
    quote = excerpt(printed(note.text), _LONGEST_QUOTE)
    for i in named:
        value = values[i]
        outcome = _outcome(statement, value, whole, is_sure=reach.is_sure)
        if isinstance(outcome, Message):
            message = Message(outcome, subject=value.subject, note=quote)
            finding = Finding(Code.FIGURE_CONDITIONAL, message, value.place)
            values[i] = value if finding in value.findings else value.flagged(finding)
        elif outcome != value.period:
            _log.info("%s is narrowed to %s by the note «%s»", value.subject, outcome, quote)
            repair = Message("the period is narrowed by the note «{note}»", note=quote)
            values[i] = value.but(period=outcome, repairs=(*value.repairs, repair))


def _outcome(statement: Proviso, value: Value, whole: Period, *, is_sure: bool) -> Period | Message:
    """The figure's period under this statement; or why it is held."""
    if statement.is_condition or not all(has_label(value, each) for each in statement.claims):
        return _CONDITION
    if not statement.days:
        return value.period
    period = _narrowed(value, statement.days, whole)
    if period is None:
        return _OUTSIDE
    is_meant = is_sure and all(has_label(value, each) is not None for each in statement.about)
    return period if is_meant or period == value.period else _UNSURE


def _narrowed(value: Value, label: PeriodLabel, whole: Period) -> Period | None:
    """`whole` is the span of all the figures under the note. Dates beyond it contradict them."""
    if label.half:
        return value.period.half(label.half)
    days = label.within(value.period).period
    if not days or value.half:
        return None
    ends = Period(days.start or whole.start, days.end or whole.end)
    return value.period.overlap(days) if whole.contains(ends) or not label.dated else None


def _missing_notes(appendix: Appendix, noted: set[str | None]) -> Iterator[Finding]:
    """Copies often keep the marks and drop the notes, so this only warns, once for each mark."""
    texts = ((v, v.text.replace("^{", SUP).replace("}", END)) for v in reversed(appendix.values))
    marked = {mark.sign: v for v, text in texts if v.amount for mark in find_marks(text)}
    for sign, value in marked.items():
        if sign not in noted:
            message = Message(
                "{subject} is printed as «{text}», and this copy has no such note",
                subject=value.subject,
                text=value.text,
            )
            yield Finding(Code.NOTE_MISSING, message, value.place)
