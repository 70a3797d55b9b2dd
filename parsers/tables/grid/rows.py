"""Rows from lines that hold a cell each, a whole row, or the part of either that has wrapped."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from parsers.layout import Cell, Paragraph, Row
from parsers.tables.grid.lines import ROW_NUMBER, Line, cell_of, is_year
from parsers.tables.grid.spaced import Pieces, split_line
from parsers.tables.grid.wrapping import is_unfinished, names_a_row, phrase_runs_on
from parsers.tables.labels.companies import count_names
from parsers.tables.labels.meaning import Axis, subdivides
from parsers.tables.labels.reading import is_note, read_labels
from parsers.tables.labels.strays import only_ends_a_name
from parsers.words.numbers import looks_like_unit, read_unit

# A whole number up to this may number a row, even if the rows before it have none.
_FEW_ROWS = 9
_WITH_THOUSANDS = re.compile(r"[1-9]\d{0,2}(?: \d{3}){1,2}[,.]\d+")


@dataclass
class _Row:
    number: Cell | None = None
    words: list[Paragraph] = field(default_factory=list)
    unit: Cell | None = None
    figures: list[Pieces] = field(default_factory=list)

    @property
    def text(self) -> str:
        return "\n".join(paragraph.marked for paragraph in self.words)

    def line(self) -> Line:
        words = Cell(tuple(self.words), self.words[0].place) if self.words else None
        slots = [cell for pieces in self.figures for cell in pieces.figures]
        others = self.figures[0].other_figures if len(self.figures) == 1 else self._rejoined()
        cells = (*filter(None, (self.number, words, self.unit)), *slots)
        return Line(cells, in_table=True, run_on=not slots, cells_lost=True, other_slots=others)

    def _rejoined(self) -> tuple[Row, ...]:
        """A row on one line may wrap at a figure's thousands: «ставка 1 033⏎384,63»."""
        if len(self.figures) != 2 or not self.figures[0].words or self.figures[1].words:
            return ()
        (*before, head), (tail, *after) = (pieces.figures for pieces in self.figures)
        text = f"{head.marked} {tail.marked}"
        whole = cell_of(text, head.paragraphs[0], head.doubt or tail.doubt)
        return ((*before, whole, *after),) if _WITH_THOUSANDS.fullmatch(text) else ()


def rows_of(lines: Sequence[Line]) -> Iterator[Line]:
    """The body of a table that has lost its cells. A label without figures is a row of its own."""
    row, count = _Row(), 0
    for index, line in enumerate(lines):
        if len(line.filled) > 1 or is_note(line.text):
            yield from (row.line(), line)
            row = _Row()
            continue
        following = lines[index + 1].text if index + 1 < len(lines) else ""
        # Row 57 follows row 56. Any other 57 is a figure in whole roubles.
        out_of_turn = line.text.isdecimal() and Decimal(line.text) > max(count + 1, _FEW_ROWS)
        if not out_of_turn and _is_number(line.text, row, following):
            count = int(re.findall(r"\d+", line.text)[0])
            yield row.line()
            row = _Row(number=line.filled[0])
            continue
        if _is_next_year(line.text, row):
            yield row.line()
            row = _Row()
        for paragraph in line.paragraphs:
            pieces = split_line(paragraph, dash_is_figure=not _dash_joins(row, line, following))
            if pieces.words and not _goes_on(row, pieces):
                yield row.line()
                row = _Row()
            _add(row, pieces)
    yield row.line()


def _is_next_year(text: str, row: _Row) -> bool:
    """«2025» opens a row after one that «2024» opened. Anywhere else it may be a figure."""
    first = row.figures[0].figures[0].marked if row.figures[1:] else ""
    years = [int(each[:4]) for each in (first, text) if each[:4].isdecimal() and is_year(each)]
    return len(years) == 2 and years[1] == years[0] + 1


def _dash_joins(row: _Row, line: Line, following: str) -> bool:
    """Whether a dash at the line's end is inside a label: «ПАО "А" -⏎ООО "Б"», «ООО "А" -⏎"Б"»."""
    if not line.text.endswith(("-", "–", "—")) or not following:
        return False
    names = count_names(line.text if row.figures else f"{row.text} {line.text}")
    said = read_labels(line.text)
    if names and said.labels[-1:] == said.along(Axis.COMPANY)[-1:]:
        return following[0] in '«"' or (names == 1 and count_names(following) == 1)
    return phrase_runs_on(line.text, following)


def _add(row: _Row, pieces: Pieces) -> None:
    if pieces.words:
        row.words.append(pieces.words)
    if pieces.unit and row.unit and not read_unit(row.unit.marked):  # «руб./» over «МВт·ч»
        row.unit = replace(row.unit, paragraphs=row.unit.paragraphs + pieces.unit.paragraphs)
    elif pieces.unit:
        row.unit = pieces.unit
    if pieces.figures:
        row.figures.append(pieces)


def _is_number(text: str, row: _Row, following: str) -> bool:
    """«2.1» before words numbers a row, unless the figures before it have points too: «94.40»."""
    numbers = re.fullmatch(r"[1-9]\d?(?:\.\d{1,2})*[.)]?", text)
    if numbers and text.rstrip(".").isdecimal() and is_year(following):
        return True
    if not (numbers and re.search(r"[^\W\dхХxX]|\d\.\d\d\.20\d\d", following)):
        return False
    if not re.fullmatch(r"\d+\.\d\d", text):
        return True
    before = [cell.marked for pieces in row.figures for cell in pieces.figures]
    return bool(before) and not any("." in figure for figure in before)


def _goes_on(row: _Row, pieces: Pieces) -> bool:
    """Whether these words belong to the row's label, and not to the next row's."""
    text = pieces.words.marked if pieces.words else ""
    if not row.words:
        return not row.figures
    if text == ")":  # Spaces part it from a symbol whose index stands in the line above.
        return True
    said, above = read_labels(text), read_labels(row.text)
    numbered = re.match(rf"(?:{ROW_NUMBER.pattern}) ", text) and not (
        said.labels and said.labels[0].start == 0
    )
    runs_on = phrase_runs_on(row.text, text)  # «не менее⏎10 МВт» has no row 10.
    if (numbered and not runs_on) or (row.figures and pieces.figures):
        return False
    unfinished = runs_on or is_unfinished(row.text)
    lower = text[0].islower() or text[0] == "("
    if row.figures:  # The figures stood beside the label's first line.
        ends_name = bool(above.along(Axis.COMPANY)) and only_ends_a_name(text)
        ends_label = lower and not (said.labels or said.corners or names_a_row(text))
        return unfinished or ends_label or ends_name
    if row.unit:
        return looks_like_unit(text)
    if unfinished or (lower and not _are_rivals(row.text, text)):
        return True
    if above.along(Axis.COMPANY) and not above.along(Axis.AUDIENCE):
        return all(label.axis is Axis.COMPANY for label in said.labels)
    # «I полугодие», «II полугодие»: a row of column labels in the table's body.
    axes = {label.axis for label in above.labels}
    across = axes == {label.axis for label in said.labels} and axes & {Axis.PERIOD, Axis.VOLTAGE}
    return bool(across) and not pieces.figures


def _are_rivals(above: str, below: str) -> bool:
    """Each gives its own answer on one axis: «население» over «менее 670 кВт»."""
    return any(
        one.axis is other.axis is Axis.AUDIENCE
        and one.answer != other.answer
        and not subdivides(other.answer, one.answer)
        and read_labels(above).is_pure
        for one in read_labels(above).labels
        for other in read_labels(below).labels
    )
