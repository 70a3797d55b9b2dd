"""Outlines of a document's tables: their words, dates and amounts, whatever these mean.

A person points at their amounts, and a lesson is matched against their wording.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator

from parsers.headings.clauses import Front
from parsers.headings.identity import identify, letterhead_in_header
from parsers.headings.parts import Part, prose_of, split_parts
from parsers.headings.titles import TitledPart, scope_of, titled_parts
from parsers.hints import Hints
from parsers.layout import Layout
from parsers.ledger.accounts import Ledger
from parsers.ledger.census import Passage
from parsers.outlines.amounts import Located, false_alarms, listed_amounts, named_units
from parsers.outlines.periods import column_periods, days_of
from parsers.outlines.wording import Wording
from parsers.tables.grid.captions import opens_title
from parsers.tables.grid.recovery import lines_of
from parsers.words.numbers import USUAL_SHIFTS
from schema.records import CLAUSES, Act, Appendix, Outline


def with_outlines(act: Act, layout: Layout, ledger: Ledger) -> Act:
    front, parts = _front_and_parts(layout)
    return act.but(outlines=tuple(_outlines(act, front, parts, ledger)))


def unread_act_of(layout: Layout, hints: Hints) -> Act | None:
    """A document with no table that could be read: its heading, and outlines to enter it from."""
    front, parts = _front_and_parts(layout)
    if not (front.prose.text or parts):
        return None
    act, findings = identify(front, parts, [], hints, letterhead_in_header(layout))
    act = act.but(appendices=(Appendix(label=CLAUSES, findings=(*findings, *layout.findings)),))
    ledger = Ledger(layout, act)
    act = ledger.flagged(act)
    return act.but(outlines=tuple(_outlines(act, front, parts, ledger)))


def _front_and_parts(layout: Layout) -> tuple[Front, list[Part]]:
    front_lines, parts = split_parts(lines_of(layout))
    return Front(prose_of(front_lines)), parts


def _outlines(act: Act, front: Front, parts: list[Part], ledger: Ledger) -> Iterator[Outline]:
    amounts = listed_amounts(ledger)
    seen = Counter[str]()
    for titled, passages in _passages_by_part(front, parts, ledger):
        if own := [amount for passage in passages for amount in amounts.get(passage, ())]:
            outline = _outline(act, front, titled, passages, own)
            yield outline.but(turn=seen[outline.wording])
            seen[outline.wording] += 1


def _passages_by_part(
    front: Front, parts: list[Part], ledger: Ledger
) -> list[tuple[TitledPart, list[Passage]]]:
    """The front comes first, since a table that no word gave away is a part of it. What the reader
    left out comes last."""
    census = ledger.census
    unplaced = TitledPart(Part(), None, "", is_labelled=False)
    starts, titled = [0], [unplaced]
    for each in titled_parts(front, parts):
        lines = each.part.heading + each.part.body
        title = next((line for line in each.part.heading if opens_title(line)), lines[0])
        # «Приложение № 2 к приказу от…» goes with no table, so that a table may change its number.
        for line, owner in ((lines[0], unplaced), (title, each)):
            if (start := census.index_at(line.place)) is not None and start >= starts[-1]:
                starts.append(start)
                titled.append(owner)
    groups: list[list[Passage]] = [[] for _ in (*titled, "left out")]
    for index, passage in enumerate(census.passages):
        groups[-1 if passage.left_out else bisect_right(starts, index) - 1].append(passage)
    return list(zip((*titled, unplaced), groups, strict=True))


def _outline(
    act: Act, front: Front, titled: TitledPart, passages: list[Passage], amounts: list[Located]
) -> Outline:
    part = titled.part
    read = next((each for each in act.appendices if each.kind and each.place == part.place), None)
    scope = scope_of(part, titled.label, front)[1]
    period = days_of(scope, front.in_force)
    columns = column_periods(part.body, period)
    # Where the table does not say what it is, or whose, the words that do are part of its wording.
    around = " ".join((titled.title.removeprefix(part.title), *scope.parties.suppliers))
    wording = Wording(around, passages, amounts, period, columns)
    units = named_units(passages)
    return Outline(
        label=read.label if read else titled.label or "1",
        place=passages[0].place,
        wording=wording.text,
        year=wording.year,
        dates=tuple(wording.dates),
        period=period,
        columns=tuple(columns),
        units=tuple(units.values()),
        shifts=tuple(dict.fromkeys((*USUAL_SHIFTS, *(unit.shift for unit in units)))),
        amounts=tuple(each.amount for each in amounts),
        false_alarms=tuple(false_alarms(act, passages, amounts)),
    )
