"""What each row of a final-price table is about, also where a page break has cut it in two."""

import re
from collections.abc import Collection, Iterator

from parsers.forms.final_price.sections import Body, RowInText
from parsers.forms.final_price.subjects import LEVELLING, NO_TERM, OPENER, figure_symbols, identify
from parsers.formulas.vocabulary import read_symbol
from parsers.layout import PICTURE
from parsers.ledger.claims import Claims
from parsers.tables.facts.figures import Figures, Subject
from parsers.tables.labels.meaning import Name
from parsers.words.numbers import read_unit
from schema.codes import PowerGroup, ValueStatus
from schema.components import GRID_RATES, SELLING_COSTS, SPECS, C, Component
from schema.findings import Code, Finding
from schema.messages import Message
from schema.periods import Period
from schema.records import Formula, Value

# In characters. The longest description in the form has about 1,700.
_LONGEST = 2500
# No more than a row's number, a footnote mark or a sign stands between things that adjoin.
_AFTER_FORMULA, _AROUND_SYMBOL = 12, 8
# Terms whose symbols differ by a letter or two.
_LOOK_ALIKES: tuple[Collection[Component], ...] = (
    GRID_RATES,
    SELLING_COSTS,
    LEVELLING,
    (C.FEDERAL_GRID_LOSSES, C.FEDERAL_LOSS_NORM, C.FEDERAL_GRID_MAINTENANCE),
    (C.RETAIL_GENERATION, C.RETAIL_GENERATION_COST),
)


def read_figures(
    body: Body, formulas: list[Formula], period: Period, claims: Claims
) -> tuple[list[Value], list[Finding]]:
    figures = Figures(period, claims, passes_over={Name.TOTAL})
    for row, subject in _subjects(body, formulas):
        # Contracts may set selling costs. For any other term an empty row is a gap in the copy.
        may_be_blank = isinstance(subject, Value) and subject.component in SELLING_COSTS
        if row.facts.figures.filled or may_be_blank:
            figures.read_row(row.facts, subject)
    values = figures.values()
    # Where figures have slipped out of their columns, an empty cell proves nothing.
    if any(f.code is Code.FIGURE_UNPLACED for value in values for f in value.findings):
        values = [value for value in values if value.status is not ValueStatus.BLANK]
    return values, figures.findings


def _subjects(body: Body, formulas: list[Formula]) -> Iterator[tuple[RowInText, Subject]]:
    earlier: list[Value] = []
    for index, row in enumerate(body.rows):
        if row.start >= body.read_until:
            break
        subject, cut = _subject(body, index)
        if isinstance(subject, Message):
            yield row, subject
        elif cut and not _in_turn(subject, earlier, formulas):
            yield row, Message("the row is cut by a page break, and a page may be lost there")
        elif _contradicts_formula(body, row, subject.component):
            term = subject.component
            yield (
                row,
                Message("the row's bare symbol, {term}, is not in the formula above", term=term),
            )
        else:
            earlier.append(subject)
            yield row, subject


def _subject(body: Body, index: int) -> tuple[Subject, bool]:
    """The row's subject, and whether it took the text of another row to tell."""
    row = body.rows[index]
    unit_cell = row.facts.figures.unit
    printed = read_unit(unit_cell.marked) if unit_cell else None
    unit = printed.unit if printed else None
    start, end = _extent(body, index)
    found = []
    for first, last in _descriptions(body, start, end):
        symbols = figure_symbols(body.symbols_between(first, last))
        found.append(identify(body.prose.folded[first:last], symbols[0] if symbols else None, unit))
    # A cell may hold a whole section, with the definitions of terms that contracts set.
    about = [each for each in found if isinstance(each, Value)]
    regulated = [each for each in about if each.component not in SELLING_COSTS]
    distinct = list({each.series: each for each in regulated or about}.values())
    doubts = [e for e in found if isinstance(e, Message) and e is not NO_TERM]
    if doubts or len(distinct) != 1:
        vague = Message("the row names several terms") if distinct else NO_TERM
        return (doubts[0] if doubts else vague), False
    if distinct[0].component is Component.SALES_COST and _lost_its_group(body, start, end):
        return Message("the row's symbol may be a markup that lost its power group"), False
    own = identify(body.prose.folded[row.start : row.end], None, unit)
    whole = (start, end) == (row.start, row.end)
    told = isinstance(own, Value) and own.series == distinct[0].series
    return distinct[0], not (whole or told)


def _contradicts_formula(body: Body, row: RowInText, term: Component) -> bool:
    """A bare symbol under a formula is one of its terms. СЕТ under СЕТ,П has lost a letter."""
    above = [each for each in body.equations if 0 <= row.start - each.end < _AFTER_FORMULA]
    if not above or OPENER.search(body.prose.text, row.start, row.end):
        return False
    symbols = (symbol for product in above[0].products for symbol in product.symbols)
    named = {meaning for symbol in symbols for meaning in read_symbol(symbol).meanings}
    return term not in named and any(term in each and named & set(each) for each in _LOOK_ALIKES)


def _lost_its_group(body: Body, start: int, end: int) -> bool:
    """Ц^СН,Э under a power group's label, with nothing to say that it is the seller's own cost."""
    bare = not re.search(r"сбыт|удельная", body.prose.folded[start:end])
    return bare and body.label_at(start) is not None


def _extent(body: Body, index: int) -> tuple[int, int]:
    """The row's label, with the part of it that stands on the previous or the next page."""
    row, text = body.rows[index], body.prose.text
    floor = max(body.rows[index - 1].end if index else 0, row.start - _LONGEST)
    ceiling = body.rows[index + 1].start if index + 1 < len(body.rows) else len(text)
    ceiling = min(ceiling, row.end + _LONGEST)
    label = text[row.start : row.end]
    if not re.search(r"[^\W\d]|" + PICTURE, label):
        return _bare_symbol_beside(body, row, floor, ceiling)
    start, end = row.start, row.end
    own = body.symbols_between(start, end)
    bare = bool(own) and len(label) < own[0].end - own[0].start + _AROUND_SYMBOL
    if not OPENER.search(label) and not bare:
        openers = [match.start() for match in OPENER.finditer(text, floor, start)]
        if openers and not body.symbols_between(openers[-1], start):
            start = openers[-1]
    if not own and PICTURE not in label:
        stop = OPENER.search(text, end, ceiling)
        formula = next((e.start for e in body.equations if e.start >= end), ceiling)
        limit = min(stop.start() if stop else ceiling, formula)
        closing = body.symbols_between(end, limit)
        picture = text.find(PICTURE, end, limit)
        end = closing[0].end if closing else picture + 1 if picture >= 0 else limit
    return start, end


def _bare_symbol_beside(body: Body, row: RowInText, floor: int, ceiling: int) -> tuple[int, int]:
    """A row with no label takes a symbol that stands alone on the next or the previous line."""
    for token in (
        *body.symbols_between(row.end, ceiling)[:1],
        *body.symbols_between(floor, row.start)[-1:],
    ):
        alone = len(body.prose.at(token.start).marked) == token.end - token.start
        if alone and (token.start == row.end or token.end + 1 == row.start):
            return token.start, token.end
    return row.start, row.end


def _descriptions(body: Body, start: int, end: int) -> Iterator[tuple[int, int]]:
    """Cut a label after each symbol or picture, and drop its formulas."""
    symbols = body.symbols_between(start, end)
    stops = [(token.end, token.end) for token in symbols]
    stops += [(e.start, e.end) for e in body.equations if start <= e.start < end]
    stops += [(m.end(), m.end()) for m in re.compile(PICTURE).finditer(body.prose.text, start, end)]
    for stop, resume in [*sorted(stops), (end, end)]:
        yield start, stop
        start = resume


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
