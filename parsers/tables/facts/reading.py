"""A table's figures, each with the labels over it, beside it, in its section and in its caption."""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from parsers.layout import ILLEGIBLE, Cell, printed
from parsers.tables.facts.sections import Sections
from parsers.tables.grid.captions import is_numbered, is_subcaption
from parsers.tables.grid.header import Header, ValueColumns, with_headers
from parsers.tables.grid.lines import ROW_NUMBER, FigureRow, Line
from parsers.tables.grid.placing import Fits, place
from parsers.tables.labels.meaning import Axis, Meaning, UnknownWords, subdivides
from parsers.tables.labels.reading import LabelledText, is_note, read_labels
from parsers.words.text import excerpt

# A name whose legal form is illegible too still ends the rows of the company above it.
_BLOTTED_NAME = re.compile(rf'{ILLEGIBLE}{{2}} ?[«"][\w{ILLEGIBLE}]|^[{ILLEGIBLE} -]{{4,}}$')


@dataclass(frozen=True)
class Fact:
    meaning: Meaning
    # None where the row's figures do not match the columns.
    cell: Cell | None


@dataclass(frozen=True)
class FactRow:
    line: Line
    figures: FigureRow
    # What the row is about, whichever column is taken.
    meaning: Meaning
    # None under a header that is lost or damaged.
    facts: list[Fact] | None
    # The header's words that the vocabulary lacks.
    unknown_heads: bool


def read_facts(
    lines: Sequence[Line], axes: Collection[Axis], fits: Fits, *, bare_names: bool = False
) -> Iterator[FactRow | Line]:
    """Each row of figures, and each other line that is not under someone else's heading.

    With `bare_names`, a cell of unknown words in a column of companies names one.
    """
    sections = Sections()
    items = list(with_headers(lines, axes))
    header: Header | None = None
    grid = None
    for index, item in enumerate(items):
        if isinstance(item, Header):
            header, grid = item, item.grid_for(_usual_width(items, index + 1))
            if not item.continues:
                sections.next_table()
            if not (item.continues and item.opens):
                sections.enter(item.shared, item.lines[-1].number)
        elif item.figures and item.has_figures:
            own = _said(item.readings, axes)
            if bare_names and header and header.lists_companies and not own.company:
                own = replace(own, company=_bare_name(item))
            meaning, facts = _read_row(item, own, sections, grid, fits)
            yield FactRow(item, item.figures, meaning, facts, bool(header and header.strangers))
        else:
            _enter_heading(item, sections, axes)
            if not (sections.is_foreign or read_labels(item.text).meaning.foreign):
                yield item


def _usual_width(items: Sequence[Header | Line], start: int) -> int:
    widths: Counter[int] = Counter()
    for item in items[start:]:
        if isinstance(item, Header):
            break
        if item.figures and item.figures.filled:
            widths[len(item.figures.filled)] += 1
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _said(readings: Sequence[LabelledText], axes: Collection[Axis]) -> Meaning:
    """What a line's cells say together. The later cell is the nearer."""
    meaning = Meaning()
    for reading in readings:
        for axis, answer in _plain(reading).answers():
            earlier = getattr(meaning, axis)
            if axis is Axis.COMPANY and earlier:  # A pair, in a column each.
                meaning = meaning.saying(axis, f"{earlier} {answer}")
            elif axis in axes and not (
                Meaning().saying(axis, earlier).foreign or subdivides(earlier, answer)
            ):
                meaning = meaning.saying(axis, answer)
    return meaning


def _printed_order(line: Line) -> list[Axis]:
    order: list[Axis] = []
    for reading in line.readings:
        named = [label.axis for label in reading.labels if label.axis]
        order += named or ([Axis.COMPANY] if reading.unknown else [])
    return order


def _plain(reading: LabelledText) -> Meaning:
    meaning = reading.meaning
    if meaning.company:  # «1. ООО «Сети»»
        company = re.sub(rf"^(?:{ROW_NUMBER.pattern}) ", "", meaning.company)
        meaning = replace(meaning, company=company)
    elif not reading.labels and _BLOTTED_NAME.search(reading.text):
        meaning = replace(meaning, company=reading.text)
    period = meaning.period and meaning.period.period
    if len(reading.unknown) > 5 and (
        meaning.year or (period and not (period.start and period.end))
    ):
        return replace(meaning, year=None, period=None)  # A long description cites other days.
    return meaning


def _enter_heading(line: Line, sections: Sections, axes: Collection[Axis]) -> None:
    if is_note(line.text):
        return
    meaning = _said(line.readings, axes)
    if is_subcaption(line):
        if is_numbered(line) and not line.number:
            sections.next_caption()
    elif not line.in_table:
        # Outside the table, a line is a heading only if it opens with a label or as one does.
        reading = read_labels(line.text)
        opening = reading.labels and reading.labels[0].start < 32
        if not (opening or line.text.endswith(":")) or line.text[0].islower():
            return
    elif not meaning and _is_unknown_heading(line, sections):
        meaning = Meaning(audience=UnknownWords(excerpt(printed(line.text))))
    sections.enter(meaning, line.number, _printed_order(line), in_table=line.in_table)


def _is_unknown_heading(line: Line, sections: Sections) -> bool:
    if not any(reading.unknown for reading in line.readings):
        return False
    goes_on = line.text[0].islower() or line.text[0] == "("
    # The households' section has long lists of who else counts as one.
    listed = sections.is_foreign and not line.number and "отребител" not in line.text[:40]
    return not (goes_on or listed)


def _read_row(
    line: Line,
    own: Meaning,
    sections: Sections,
    grid: ValueColumns | None,
    fits: Fits,
) -> tuple[Meaning, list[Fact] | None]:
    stranger = _stranger(line, own, sections)
    sections.enter(own, line.number, _printed_order(line))
    meaning, doubts = sections.at_figures()
    if stranger:
        meaning = replace(meaning, topic=meaning.topic or stranger, rate=own.rate, company=None)
    if grid is None:
        return meaning.under(doubts), None
    columns = tuple(_joined(column, meaning).under(doubts) for column in grid.columns)
    placed = place(line, replace(grid, columns=columns), fits)
    facts = [Fact(*pair) for pair in placed] if placed else [Fact(each, None) for each in columns]
    return meaning, facts


def _bare_name(line: Line) -> str | None:
    """«Войсковая часть 3111» has no legal form. Only a cell of its own shows where it ends."""
    names = [each.text for each in line.readings if each.unknown and not each.labels]
    return names[0] if line.exact and len(names) == 1 and names[0][0].isupper() else None


def _stranger(line: Line, own: Meaning, sections: Sections) -> UnknownWords | None:
    """A row that names itself only in unknown words is not about what the last one was."""
    words = [reading for reading in line.readings if reading.unknown]
    named = replace(own, unit=None)
    wrapped = sections.awaits_figures and line.text[0].islower()
    return UnknownWords(excerpt(words[0].text)) if words and not (named or wrapped) else None


def _joined(column: Meaning, row: Meaning) -> Meaning:
    """A column's own labels are the nearer, but someone else's section is theirs throughout."""
    joined = column.under(row)
    for axis, answer in row.answers():
        if Meaning().saying(axis, answer).foreign or isinstance(answer, UnknownWords):
            joined = joined if column.foreign else joined.saying(axis, answer)
    if row.period and column.period and row.period.period and not row.year:
        return replace(joined, year=row.period)  # «с 01.07.2024 по 30.06.2025» over half-years
    return joined
