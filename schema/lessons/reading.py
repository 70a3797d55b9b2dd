"""Reading a table by a lesson."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from schema.codes import Origin, ValueStatus
from schema.components import SPECS
from schema.corrections.accounting import accounted
from schema.corrections.headings import with_appendix
from schema.errors import TarifnikError
from schema.findings import Code, Finding
from schema.lessons.calendar import has_same_order, period_in
from schema.lessons.model import Lesson, Taught, doubt_wording
from schema.messages import Message
from schema.periods import span_of
from schema.records import Act, Appendix, Outline, Value
from schema.validation import validate


def read_by_lessons(act: Act, lessons: Sequence[Lesson]) -> Act:
    """Of two lessons for one table, the later in `lessons` is taken."""
    taught = act
    for index, outline in enumerate(act.outlines):
        fitting = (each for each in reversed(lessons) if _fits(each, outline, act))
        if lesson := next(fitting, None):
            taught = _read(taught, index, lesson)
    return act if taught is act else accounted(taught)[0]


def _fits(lesson: Lesson, outline: Outline, act: Act) -> bool:
    return (
        not lesson.withdrawn
        and (lesson.region, lesson.wording, lesson.turn)
        == (act.region, outline.wording, outline.turn)
        and _has_same_labels(lesson, outline)
        and has_same_order(lesson, outline)
    )


def _has_same_labels(lesson: Lesson, outline: Outline) -> bool:
    """Among whole roubles a number may be a label or someone else's figure. So there it may
    change, but not to one that stood elsewhere."""
    texts = {str(position): amount.text for position, amount in enumerate(outline.amounts)}
    changed = {texts.get(at) for at, text in lesson.fixed.items() if texts.get(at) != text}
    figures = (texts[str(position)] for each in lesson.figures for position in each.positions)
    if any(text.replace(" ", "").isdigit() for text in figures):
        return changed.isdisjoint(lesson.fixed.values())
    return not changed


def _read(act: Act, index: int, lesson: Lesson) -> Act:
    outline = act.outlines[index]
    source = Message(
        "read as a person entered appendix {label} of № {number} of {day}",
        label=lesson.appendix,
        number=lesson.number,
        day=lesson.date,
    )
    sound = {
        (value.key, value.status, value.amount)
        for appendix in validate(act).appendices
        for value in appendix.values
        if not value.held
    }
    values = [
        value.but(repairs=(source,))
        for value in _values(outline, lesson)
        if (value.key, value.status, value.amount) not in sound
    ]
    if not any(value.entry for value in values):
        return act
    try:
        act = with_appendix(act, outline.label, lesson.kind)
    except TarifnikError:  # The parser has read an appendix of another kind under that number.
        return act
    finding = Finding(Code.READ_BY_LESSON, source, outline.place)
    appendices = (
        _with_values(each, values, outline, lesson).flagged(finding)
        if each.label == outline.label
        else each
        for each in act.appendices
    )
    amounts = (
        amount.but(set_aside=True) if position in lesson.set_aside else amount
        for position, amount in enumerate(outline.amounts)
    )
    outlines = list(act.outlines)
    outlines[index] = outline.but(amounts=tuple(amounts))
    return act.but(appendices=tuple(appendices), outlines=tuple(outlines))


def _values(outline: Outline, lesson: Lesson) -> Iterator[Value]:
    """An amount that is passed over here stays unread or held, with its error."""
    turns: dict[tuple[int, ...], int] = {}
    for figure in lesson.figures:
        if (period := period_in(outline, lesson, figure)) is None:
            continue
        value = _subject(figure).but(period=period, place=outline.place)
        if not figure.positions:
            yield value.but(status=ValueStatus.DASH)
            continue
        # Figures that were equal, and so could not be told apart, are read only if they still are.
        amounts = [outline.amounts[position] for position in figure.positions]
        if len({each.figure for each in amounts}) > 1 or any(each.doubted for each in amounts):
            continue
        turns[figure.positions] = turn = turns.get(figure.positions, -1) + 1
        amount = amounts[min(turn, len(amounts) - 1)]
        if amount.figure is not None:
            exact = Decimal(format(amount.figure.scaleb(figure.shift), "f"))
            yield value.but(amount=exact, entry=amount.key, text=amount.text, place=amount.place)


def _subject(figure: Taught) -> Value:
    meaning = figure.model_dump(exclude={"positions", "shift", "since", "until"})
    return Value(**meaning, unit=SPECS[figure.component].unit, origin=Origin.LESSON)


def _with_values(
    appendix: Appendix, values: list[Value], outline: Outline, lesson: Lesson
) -> Appendix:
    """They take the place of the parser's records of the same terms, or of the same digits."""
    keys, entries = {value.key for value in values}, {value.entry for value in values}
    own = [each for each in outline.amounts if each.record and each.record.text == each.text]
    replaced = {each.record for each in own if each.key in entries}
    replaced -= {each.record for each in own if each.key not in entries}
    kept = (v for v in appendix.values if v.key not in keys and v.mention not in replaced)
    findings = (
        each
        for each in appendix.findings
        if not (each.code is Code.SUBJECT_UNCERTAIN and doubt_wording(each) in lesson.dismissed)
    )
    named = (value.supplier for value in values if value.supplier in lesson.suppliers)
    return appendix.but(
        values=(*kept, *values),
        findings=tuple(findings),
        contract=appendix.contract or lesson.contract,
        suppliers=tuple(dict.fromkeys((*appendix.suppliers, *named))) or lesson.suppliers,
        period=span_of([*filter(None, [appendix.period]), *(value.period for value in values)]),
    )
