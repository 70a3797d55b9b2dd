"""A table's figures, each with the labels over it, beside it, in its section and in its caption."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from parsers.layout import ILLEGIBLE, printed
from parsers.tables.facts.prose import period_heading, said_in_prose
from parsers.tables.facts.sections import Sections
from parsers.tables.grid.captions import is_numbered, is_subcaption
from parsers.tables.grid.header import Header, ValueColumns, with_headers
from parsers.tables.grid.lines import ROW_NUMBER, FigureRow, Line
from parsers.tables.labels import narrowing
from parsers.tables.labels.meaning import OTHERS, Axis, Meaning, Name, UnknownWords, subdivides
from parsers.tables.labels.reading import LabelledText, is_note, read_labels
from parsers.tables.labels.strays import stray_words
from parsers.words.text import excerpt
from schema.messages import Message

# A name whose legal form is illegible too still ends the rows of the company above it.
_BLOTTED_NAME = re.compile(rf'{ILLEGIBLE}{{2}} ?[«"][\w{ILLEGIBLE}]|^[{ILLEGIBLE} -]{{4,}}$')
# A cell with more unknown words than this is a description, which may cite other acts' dates.
_MOST_WORDS_IN_LABEL = 5
# How many characters may open a heading before its label: «2. Тарифы для группы «Население»».
_LEAD_IN = 32
# In lines.
_TALLEST_CAPTION = 4


@dataclass(frozen=True)
class FactRow:
    line: Line
    figures: FigureRow
    # What the row is about, whichever column is taken.
    meaning: Meaning
    # What a figure of this row means in each column. None under a header that is lost or damaged.
    under: ValueColumns | None
    # Whether the header has words that the vocabulary lacks.
    unknown_heads: bool


@dataclass(frozen=True)
class TextLine:
    """A line that is no row of figures."""

    line: Line
    # Whose it is, if it or its section is someone else's.
    whose: Name | None = None


def read_facts(
    lines: Sequence[Line],
    axes: Collection[Axis],
    *,
    bare_names: bool = False,
    in_prose: bool = False,
) -> Iterator[Header | FactRow | TextLine]:
    """Each header, each row of figures with its labels, and each other line, in their order.

    With `bare_names`, a cell of unknown words in a column of companies names one.
    A table `in_prose` describes each term at length, among formulas. Its only headings are
    periods, a row's labels hold for that row alone, and a row counts even with no figures.
    """
    sections = Sections(nested=not in_prose)
    items = list(with_headers(lines, axes))
    header: Header | None = None
    columns = None
    for index, item in enumerate(items):
        if isinstance(item, Header):
            header, columns = item, item.columns_for(_usual_width(items, index + 1))
            if not item.continues:
                sections.next_table()
            # Said again on a new page, its labels would end the sections nested under them.
            if in_prose or not (item.continues and item.opens):
                sections.enter(item.shared, item.lines[-1].number)
            yield item
        elif in_prose and not item.has_figures and (period := period_heading(item)):
            sections.enter(period, in_table=False)
        elif item.figures and (item.has_figures or in_prose):
            if in_prose:
                in_force, doubts = sections.at_figures()
                meaning = said_in_prose(item.figures).under(in_force)
            else:
                bare = bare_names and header is not None and header.lists_companies
                meaning, doubts = _enter_row(item, sections, axes, bare_name=bare)
            under = columns and _under(columns, meaning, doubts, in_prose=in_prose)
            strange = bool(header and header.strangers)
            yield FactRow(item, item.figures, meaning.under(doubts), under, strange)
        elif in_prose:
            yield TextLine(item)
        else:
            _enter_heading(item, sections, axes, _is_over_header(items, index))
            yield TextLine(item, next(iter(read_labels(item.text).meaning.others), sections.whose))


def _usual_width(items: Sequence[Header | Line], start: int) -> int:
    """How many figures most rows have, from here to the next header."""
    widths: Counter[int] = Counter()
    for item in items[start:]:
        if isinstance(item, Header):
            break
        if item.figures and item.figures.filled:
            widths[len(item.figures.filled)] += 1
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _is_over_header(items: Sequence[Header | Line], index: int) -> bool:
    """Whether no more than a unit or a period parts this line from a table below it."""
    below = items[index + 1 : index + 1 + _TALLEST_CAPTION]
    first = next((x for x in below if isinstance(x, Header) or not is_subcaption(x)), None)
    return isinstance(first, Header) and not first.continues


def _narrowed(line: Line, axes: Collection[Axis]) -> UnknownWords | None:
    """An individual tariff's companies are stored with all the words in their cell."""
    stored = Axis.AUDIENCE not in axes
    cells = (x for x in line.readings if not (stored and (x.meaning.company or not x.labels)))
    narrowed = next(filter(None, map(narrowing.in_label, cells)), None)
    return narrowed or (_beside_name(line) if stored else None)


def _beside_name(line: Line) -> UnknownWords | None:
    strays = (stray_words(cell.marked) for cell in line.filled if line.cells_lost)
    if words := line.adrift or next(filter(None, strays), None):
        doubt = Message("nothing shows that «{words}» is part of the name", words=excerpt(words))
        return UnknownWords(doubt)
    return None


def _said(cells: Sequence[LabelledText], axes: Collection[Axis]) -> Meaning:
    """What a line's cells say together. The later cell is the nearer."""
    meaning = Meaning()
    for cell in cells:
        for axis, answer in _said_by_cell(cell).answers():
            earlier = getattr(meaning, axis)
            if axis is Axis.COMPANY and earlier:  # A pair, in a column each.
                meaning = meaning.saying(axis, f"{earlier} {answer}")
            elif axis in axes and not (earlier in OTHERS or subdivides(earlier, answer)):
                meaning = meaning.saying(axis, answer)
    return meaning


def _printed_order(line: Line) -> list[Axis]:
    order: list[Axis] = []
    for cell in line.readings:
        named = [label.axis for label in cell.labels if label.axis]
        order += named or ([Axis.COMPANY] if cell.unknown else [])
    return order


def _said_by_cell(cell: LabelledText) -> Meaning:
    meaning = cell.meaning
    if meaning.company:  # «1. ООО «Сети»»
        company = re.sub(rf"^(?:{ROW_NUMBER.pattern}) ", "", meaning.company)
        meaning = replace(meaning, company=company)
    elif not cell.labels and _BLOTTED_NAME.search(cell.text):
        meaning = replace(meaning, company=cell.text)
    period = meaning.period and meaning.period.period
    no_range = meaning.year or (period and not (period.start and period.end))
    if no_range and len(cell.unknown) > _MOST_WORDS_IN_LABEL:
        return replace(meaning, year=None, period=None)
    return meaning


def _enter_heading(
    line: Line, sections: Sections, axes: Collection[Axis], is_over_header: bool
) -> None:
    if is_note(line.text):
        return
    meaning = _said(line.readings, axes)
    narrowed = _narrowed(line, axes)
    if is_subcaption(line):
        if is_numbered(line) and not line.number:
            sections.next_caption()
    elif not line.in_table:
        # Outside the table, a line is a heading only if it opens with a label or ends with a colon.
        said = read_labels(line.text)
        opening = said.labels and said.labels[0].start < _LEAD_IN
        if not (opening or line.text.endswith(":")) or line.text[0].islower():
            meaning = Meaning()
            narrowed = narrowed if is_over_header else narrowed and narrowing.in_sentence(said)
            if not narrowed:
                return
        if narrowed and not meaning:
            meaning = Meaning(topic=narrowed)
    elif not meaning and _is_unknown_heading(line, sections):
        meaning = Meaning(audience=UnknownWords(excerpt(printed(line.text))))
    order = _printed_order(line)
    sections.enter(meaning, line.number, order, in_table=line.in_table, narrowed=narrowed)


def _is_unknown_heading(line: Line, sections: Sections) -> bool:
    if not any(cell.unknown for cell in line.readings):
        return False
    goes_on = line.text[0].islower() or line.text[0] == "("
    # The households' section has long lists of who else counts as one. A new section
    # has a number, or «потребители» among its first words.
    listed = sections.whose and not line.number and "отребител" not in line.text[:40]
    return not (goes_on or listed)


def _enter_row(
    line: Line, sections: Sections, axes: Collection[Axis], *, bare_name: bool
) -> tuple[Meaning, Meaning]:
    """What the row is about, and the doubts that hold its figures unless a column settles them."""
    own = _said(line.readings, axes)
    if bare_name and not own.company:
        own = replace(own, company=_bare_name(line))
    stranger = _stranger(line, own, sections)
    if sections.whose and not sections.awaits_figures and (stub := _stub(line, own)):
        own = replace(own, audience=stub)
    narrowed = _narrowed(line, axes)
    sections.enter(own, line.number, _printed_order(line), narrowed=narrowed)
    meaning, doubts = sections.at_figures()
    meaning = meaning.under(Meaning(topic=narrowed))
    if stranger:
        meaning = replace(meaning, topic=meaning.topic or stranger, rate=own.rate, company=None)
    return meaning, doubts


@lru_cache(maxsize=256)  # A final price has hundreds of rows with the same labels.
def _under(heads: ValueColumns, row: Meaning, doubts: Meaning, *, in_prose: bool) -> ValueColumns:
    # In prose one column has terms per MWh and per MW, so only a row can tell its unit.
    columns = (replace(each, unit=None) if in_prose else each for each in heads.columns)
    return replace(heads, columns=tuple(_joined(each, row).under(doubts) for each in columns))


def _bare_name(line: Line) -> str | None:
    """«Войсковая часть 3111» has no legal form. Only a cell of its own shows where it ends."""
    names = [each.text for each in line.readings if each.unknown and not each.labels]
    return names[0] if line.exact and len(names) == 1 and names[0][0].isupper() else None


def _stranger(line: Line, own: Meaning, sections: Sections) -> UnknownWords | None:
    """A row that names itself only in unknown words is not about what the last one was."""
    words = [cell for cell in line.readings if cell.unknown]
    named = replace(own, unit=None)
    wrapped = sections.awaits_figures and line.text[0].islower()
    return UnknownWords(excerpt(words[0].text)) if words and not (named or wrapped) else None


def _stub(line: Line, own: Meaning) -> UnknownWords | None:
    """A label that is cut before it says anything: «3. Тарифная». It is not the last row's."""
    # Unknown words may list who else counts as a household, but not under a new main number.
    listed = len(line.number) != 1 and any(cell.unknown for cell in line.readings)
    if replace(own, unit=None) or listed:
        return None
    words = (cell.text for cell in line.readings if re.match(r"[\d. ]*[А-Я][а-я]", cell.text))
    return next(map(UnknownWords, words), None)


def _joined(column: Meaning, row: Meaning) -> Meaning:
    """A column's own labels are the nearer, but someone else's section is theirs throughout."""
    joined = column.under(row)
    for axis, answer in row.answers():
        if answer in OTHERS or isinstance(answer, UnknownWords):
            joined = joined if column.foreign else joined.saying(axis, answer)
    if row.period and column.period and row.period.period and not row.year:
        return replace(joined, year=row.period)  # «с 01.07.2024 по 30.06.2025» over half-years
    return joined
