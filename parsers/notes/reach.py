"""Which figures a mark reaches: the one that it stands on, or all those under its label."""

import re
from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import dataclass
from functools import cached_property

from parsers.layout import Cell, printed
from parsers.notes.marks import NoteMark, find_marks, without_marks
from parsers.tables.grid.header import Header, with_headers
from parsers.tables.grid.lines import Line
from parsers.tables.labels.meaning import OTHERS, Axis, Name, UnknownWords, subdivides
from parsers.tables.labels.reading import Label, read_labels
from parsers.words.dates import PeriodLabel
from parsers.words.numbers import Mark, read_figure, read_unit
from parsers.words.text import letters
from schema.places import Place
from schema.records import Value

_ENDS_IN_FIGURE = re.compile(r"\d,\d+$| [хxХX]$")


@dataclass(frozen=True)
class Reach:
    # Indexes among the appendix's values.
    figures: frozenset[int]
    # If not, the mark is on some of these, and the copy does not show which.
    is_sure: bool = True
    on_figure: bool = False
    # If not, no mark leads to the note, and only its words tell which of these it is about.
    is_marked: bool = True


def has_label(value: Value, label: Label) -> bool | None:
    """None if the record does not tell."""
    answer = label.answer
    if answer is Name.BUSINESSES or answer in OTHERS:
        return answer is Name.BUSINESSES
    if isinstance(answer, UnknownWords):
        return None
    if isinstance(answer, PeriodLabel):
        return _is_in(value, answer)
    if label.axis is Axis.UNIT:
        return read_unit(str(answer)) == read_unit(value.unit_text)
    if label.axis is Axis.COMPANY:
        return _own_name(str(answer)) in letters(value.supplier) if value.supplier else None
    if label.axis is Axis.RATE:
        return answer is value.component or subdivides(value.component, answer)
    own = value.voltage if label.axis is Axis.VOLTAGE else value.power_group
    return own is answer if own else None


def may_have(value: Value, labels: Sequence[Label]) -> bool:
    """Whether it may have one of these labels on each of their axes."""
    return all(
        any(has_label(value, label) is not False for label in labels if label.axis is axis)
        for axis in {label.axis for label in labels}
    )


def _own_name(company: str) -> str:
    """Without the legal form, which may be spelt out."""
    quoted = company.replace("«", '"').split('"', 1)
    return letters(quoted[-1])


def _is_in(value: Value, label: PeriodLabel) -> bool | None:
    if label.half:
        return value.half == label.half if value.half else bool(value.period.half(label.half))
    days = label.within(value.period).period
    return days.overlap(value.period) is not None if days and value.period else None


class MarkedTable:
    """A part's lines, with the records that were read from them."""

    def __init__(
        self, lines: Sequence[Line], values: Sequence[Value], source: Mapping[Place, list[str]]
    ) -> None:
        """`source` has the paragraphs with marks as printed. Cutting one into cells drops them."""
        self._lines, self._values, self._source = lines, values, source

    def marks(
        self, signs: Set[str], note_lines: Set[int]
    ) -> Iterator[tuple[int, Cell | str, NoteMark]]:
        """Each such mark with its line and its cell, or its row's text if that has no cells."""
        for index, line in enumerate(self._lines if signs else ()):
            if index in note_lines:
                continue
            found = [(cell, mark) for cell in line.filled for mark in find_marks(cell.marked)]
            uncut = [(text, mark) for text in self._uncut(line) for mark in find_marks(text)]
            for where, mark in uncut if len(uncut) > len(found) else found:
                if mark.sign in signs:
                    yield index, where, mark

    def _uncut(self, line: Line) -> Iterator[str]:
        """The paragraphs that a row was cut from. A web page may have many at one place."""
        for place in dict.fromkeys(each.place for each in line.paragraphs if line.in_table):
            pieces = [_bare(each.marked) for each in line.paragraphs if each.place == place]
            texts = self._source.get(place, ())
            yield from (x for x in texts if not texts[1:] or all(p in _bare(x) for p in pieces))

    def reach(self, index: int, where: Cell | str, mark: NoteMark) -> Reach:
        line = self._lines[index]
        if isinstance(where, str):
            return self._in_running_text(index, where[: mark.start])
        if line.has_figures and line.figures and where in line.figures.slots:
            own = self._printed_as(index, printed(where.marked), where.place)
            if own or read_figure(where.marked) is not Mark.ILLEGIBLE:
                return Reach(own, on_figure=True)
            return Reach(frozenset(self._by_line.get(index, ())), is_sure=False)
        if line.run_on:
            return self._in_running_text(index, where.marked[: mark.start])
        return self._under(index, read_labels(without_marks(where.marked)).labels, where)

    def _in_running_text(self, index: int, before: str) -> Reach:
        """Where cells have run together, a mark is on the figure or the label just before it."""
        text, row = printed(without_marks(before)), self._by_line.get(index, [])
        own = [i for i in row if f" {text}".endswith(f" {self._values[i].text}")]
        if own:
            return Reach(frozenset(own), is_sure=len(own) == 1, on_figure=True)
        if row and _ENDS_IN_FIGURE.search(text):  # It is someone else's.
            return Reach(frozenset())
        said = read_labels(text)
        named = [label for label in said.labels if label.axis is not Axis.UNIT]
        if row and not named:
            return Reach(frozenset(row), is_sure=not text[-1:].isdigit())
        adjoins = bool(said.labels) and not letters(said.text[said.labels[-1].stop :])
        reach = self._under(index, named[-1:] if adjoins or row else [], None)
        return Reach(reach.figures, reach.is_sure and adjoins)

    def _printed_as(self, index: int, text: str, place: Place) -> frozenset[int]:
        row = ((i, self._values[i]) for i in self._by_line.get(index, ()))
        return frozenset(i for i, value in row if (value.text, value.place) == (text, place))

    def _under(self, index: int, labels: Sequence[Label], cell: Cell | None) -> Reach:
        """The figures of a column, a section or a row, whichever these labels head."""
        labels = [label for label in labels if label.axis is not Axis.UNIT]
        header = self._headers.get(index)
        stop = self._table_end(index) if header else self._section_end(index, labels)
        below = [(n, i) for n in range(index, stop) for i in self._by_line.get(n, ())]
        if header and cell and (column := self._in_column(index, cell, below)):
            return Reach(column)
        figures = frozenset(i for _, i in below if may_have(self._values[i], labels))
        if not figures and not any(label.answer in OTHERS for label in labels):
            return Reach(frozenset(i for _, i in below if not header), is_sure=False)
        if header:
            return Reach(figures, is_sure=bool(labels) and not _has_twin(header, labels))
        return Reach(figures, is_sure=bool(labels) or self._lines[index].has_figures)

    def _in_column(self, index: int, head: Cell, below: list[tuple[int, int]]) -> frozenset[int]:
        """The figures under a header's cell, if the copy shows where its cells stand."""
        over = _spread(self._lines[index])
        figures = set()
        for n, i in below:
            row = _spread(self._lines[n])
            if not (self._lines[index].exact and self._lines[n].exact and len(row) == len(over)):
                return frozenset()
            pairs = zip(over, row, strict=True)
            if any(top is head and cell.place == self._values[i].place for top, cell in pairs):
                figures.add(i)
        return frozenset(figures)

    def _table_end(self, index: int) -> int:
        own = self._headers[index]
        later = (n for n, each in self._headers.items() if n > index and each is not own)
        return next((n for n in later if not self._headers[n].continues), len(self._lines))

    def _section_end(self, index: int, labels: Sequence[Label]) -> int:
        """A label is in force until a later line gives another answer on its axis."""
        if not labels:
            return index + 1 if self._lines[index].has_figures else len(self._lines)
        for n in range(index + 1, len(self._lines)):
            line = self._lines[n]
            later = (x for cell in line.readings for x in cell.labels if line.in_table)
            if n not in self._headers and any(_ends(x, own) for x in later for own in labels):
                return n
        return len(self._lines)

    @cached_property
    def _by_line(self) -> dict[int, list[int]]:
        """The figures that each line has."""
        at: dict[tuple[Place, str], list[int]] = {}
        for i, value in enumerate(self._values):
            at.setdefault((value.place, value.text), []).append(i)
        return {
            n: sorted({i for c in line.cells for i in at.get((c.place, printed(c.marked)), ())})
            for n, line in enumerate(self._lines)
        }

    @cached_property
    def _headers(self) -> dict[int, Header]:
        """The header that each of its lines belongs to."""
        numbers = {id(line): n for n, line in enumerate(self._lines)}
        headers: dict[int, Header] = {}
        for item in with_headers(self._lines, tuple(Axis)):
            if isinstance(item, Header):
                for line in item.lines:
                    headers.setdefault(numbers[id(line)], item)
        return headers


def _bare(marked: str) -> str:
    return letters(without_marks(marked))


def _ends(later: Label, label: Label) -> bool:
    return later.axis is label.axis and not subdivides(later.answer, label.answer)


def _spread(line: Line) -> list[Cell]:
    return [cell for cell in line.cells for _ in range(cell.span)]


def _has_twin(header: Header, labels: Sequence[Label]) -> bool:
    """«II полугодие» may stand under each voltage, and be marked under one."""
    answers = [head.answer for tier in header.tiers.values() for head in tier]
    return all(answers.count(label.answer) > 1 for label in labels)
