"""The rows of figures in a final-price table, also where a page break has cut one in two."""

import re

from parsers.forms.final_price.sections import Body, PlacedRow
from parsers.forms.final_price.subjects import (
    NO_TERM,
    OPENER,
    UnknownSubject,
    figure_symbols,
    identify,
)
from parsers.formulas.vocabulary import read_symbol
from parsers.layout import PICTURE
from parsers.tables.facts.values import unplaced_row
from parsers.words.numbers import read_unit
from schema.codes import PowerGroup, ValueStatus
from schema.components import SELLING_COSTS, SPECS, Component
from schema.findings import Code, Finding
from schema.records import Formula, Value

# The longest description in the form has about 1,700 characters.
_LONGEST = 2500


def read_figures(body: Body, formulas: list[Formula]) -> tuple[list[Value], list[Finding]]:
    values: list[Value] = []
    findings: list[Finding] = []
    subjects: list[Value] = []
    for index, placed in enumerate(body.rows):
        if placed.start >= body.foreign_from:
            break
        subject, cut = _subject(body, index)
        if isinstance(subject, Value) and cut and not _in_turn(subject, subjects, formulas):
            subject = UnknownSubject("the row is cut by a page break, and a page may be lost there")
        if isinstance(subject, Value) and _belies_its_formula(body, placed, subject):
            subject = UnknownSubject(
                f"the row's bare symbol, {subject.component}, is not in the formula above"
            )
        if isinstance(subject, Value):
            subjects.append(subject)
        if placed.row.figures.filled:
            if isinstance(subject, UnknownSubject):
                findings.append(unplaced_row(placed.row.figures, subject.reason))
            else:
                values += placed.row.values(subject)
        elif isinstance(subject, Value) and subject.component in SELLING_COSTS:
            # Contracts may set these. For any other term an empty row is a gap in the copy.
            values += placed.row.blank_values(subject)
    if any(f.code is Code.FIGURE_UNPLACED for value in values for f in value.findings):
        values = [value for value in values if value.status is not ValueStatus.BLANK]
    return values, findings


def _subject(body: Body, index: int) -> tuple[Value | UnknownSubject, bool]:
    """The row's subject, and whether it took the text of another row to tell."""
    placed = body.rows[index]
    unit_cell = placed.row.figures.unit
    printed = read_unit(unit_cell.marked) if unit_cell else None
    unit = printed.unit if printed else None
    start, end = _extent(body, index)
    pieces = _descriptions(body, start, end)
    found = [
        identify(
            body.prose.folded[a:b],
            next(iter(figure_symbols(body.symbols_between(a, b))), None),
            unit,
        )
        for a, b in pieces
    ]
    # A cell may hold a whole section, with the definitions of terms that contracts set.
    about = [each for each in found if isinstance(each, Value)]
    regulated = [each for each in about if each.component not in SELLING_COSTS]
    distinct = list({each.series: each for each in regulated or about}.values())
    doubts = [e for e in found if isinstance(e, UnknownSubject) and e is not NO_TERM]
    if doubts or len(distinct) != 1:
        vague = UnknownSubject("the row names several terms") if distinct else NO_TERM
        return (doubts[0] if doubts else vague), False
    if distinct[0].component is Component.SALES_COST and _lost_its_group(body, start, end):
        return UnknownSubject("the row's symbol may be a markup that lost its power group"), False
    own = identify(body.prose.folded[placed.start : placed.end], None, unit)
    whole = (start, end) == (placed.start, placed.end)
    told = isinstance(own, Value) and own.series == distinct[0].series
    return distinct[0], not (whole or told)


def _belies_its_formula(body: Body, placed: PlacedRow, subject: Value) -> bool:
    """A bare symbol under a formula is one of its terms. СЕТ under СЕТ,П has lost a letter."""
    above = [each for each in body.equations if placed.start - 12 < each.end <= placed.start]
    if not above or OPENER.search(body.prose.text, placed.start, placed.end):
        return False
    symbols = (symbol for product in above[0].products for symbol in product.symbols)
    named = {meaning for symbol in symbols for meaning in read_symbol(symbol).meanings}
    kin = {meaning for meaning in named if meaning[:5] == subject.component[:5]}
    return bool(kin) and subject.component not in kin


def _lost_its_group(body: Body, start: int, end: int) -> bool:
    bare = not re.search(r"сбыт|удельная", body.prose.folded[start:end])
    return bare and body.label_at(start) is not None


def _extent(body: Body, index: int) -> tuple[int, int]:
    """The row's label, with the part of it that stands on the previous or the next page."""
    placed, text = body.rows[index], body.prose.text
    floor = max(body.rows[index - 1].end if index else 0, placed.start - _LONGEST)
    ceiling = body.rows[index + 1].start if index + 1 < len(body.rows) else len(text)
    ceiling = min(ceiling, placed.end + _LONGEST)
    label = text[placed.start : placed.end]
    if not re.search(r"[^\W\d]|" + PICTURE, label):
        return _bare_symbol_beside(body, placed, floor, ceiling)
    start, end = placed.start, placed.end
    own = body.symbols_between(start, end)
    bare = bool(own) and len(label) < own[0].end - own[0].start + 8
    if not OPENER.search(label) and not bare:
        openers = [match.start() for match in OPENER.finditer(text, floor, start)]
        if openers and not body.symbols_between(openers[-1], start):
            start = openers[-1]
    if not own and PICTURE not in label:
        stop = OPENER.search(text, end, ceiling)
        limit = min(
            [
                stop.start() if stop else ceiling,
                *(e.start for e in body.equations if e.start >= end),
            ][:2]
        )
        closing = body.symbols_between(end, limit)
        picture = text.find(PICTURE, end, limit)
        end = closing[0].end if closing else picture + 1 if picture >= 0 else limit
    return start, end


def _bare_symbol_beside(body: Body, placed: PlacedRow, floor: int, ceiling: int) -> tuple[int, int]:
    for token in (
        *body.symbols_between(placed.end, ceiling)[:1],
        *body.symbols_between(floor, placed.start)[-1:],
    ):
        alone = len(body.prose.at(token.start).marked) == token.end - token.start
        if alone and (token.start == placed.end or token.end + 1 == placed.start):
            return token.start, token.end
    return placed.start, placed.end


def _descriptions(body: Body, start: int, end: int) -> list[tuple[int, int]]:
    """Cut a label after each symbol or picture, and drop its formulas."""
    pieces = []
    symbols = body.symbols_between(start, end)
    stops = [(token.end, token.end) for token in symbols]
    stops += [(e.start, e.end) for e in body.equations if start <= e.start < end]
    stops += [(m.end(), m.end()) for m in re.compile(PICTURE).finditer(body.prose.text, start, end)]
    for stop, resume in [*sorted(stops), (end, end)]:
        pieces.append((start, stop))
        start = resume
    return pieces


def _in_turn(subject: Value, before: list[Value], formulas: list[Formula]) -> bool:
    """Groups come in order. If one is skipped here, the row's two halves may be of two rows."""
    earlier = [each for each in before if each.component is subject.component]
    if SPECS[subject.component].by_consumer_group:
        listed = {formula.consumer_group or 0 for formula in formulas}
        lower = [group for group in listed if 0 < group < (subject.consumer_group or 0)]
        return not lower or any(each.consumer_group == max(lower) for each in earlier[-1:])
    if subject.power_group:
        order = list(PowerGroup)
        groups = {f.power_group for f in formulas if f.power_group}
        smaller = [g for g in order[: order.index(subject.power_group)] if g in groups]
        return not smaller or any(each.power_group is smaller[-1] for each in earlier[-1:])
    return True
