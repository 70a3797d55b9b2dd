"""From axes and their arrangement to tables with merged cells."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from scripts.layouts.arrangement import Arrangement
from scripts.layouts.axes import Cube, Member
from scripts.layouts.look import Look
from scripts.layouts.table import Block, Cell, Table

# A member of each of several axes, the outermost first.
Path = tuple[Member, ...]
Row = list[Cell]


@dataclass(frozen=True)
class Sheet:
    """Figures and all that was decided about their layout."""

    cube: Cube
    arrangement: Arrangement
    look: Look

    def paths(self, axes: tuple[str, ...], within: Path = ()) -> list[Path]:
        every = product(*(self.cube.axes[axis].members for axis in axes))
        return [path for path in every if self.cube.has(*within, *path)]

    def label(self, member: Member, text: str) -> str:
        """With its footnote mark and its unit, if it carries them. A company's name is bare."""
        is_first = any(axis.members[:1] == [member] for axis in self.cube.axes.values())
        if is_first and not member.is_company:
            text += self.look.footnote_mark
        if member.unit and self.look.unit_place == "label":
            return self.look.label_with_unit.format(text, member.unit)
        return text

    def unit(self, path: Path) -> str:
        """That of the rate on this path, or else of the only rate."""
        rates = self.cube.axes["rate"].members
        return next((member for member in path if member in rates), rates[0]).unit

    def blocks(self, titled: Path = ()) -> Iterator[Block]:
        """The tables, with their captions, of the appendix whose title names `titled`."""
        captions = self.paths(self.arrangement.tables, titled)
        for number, caption in enumerate(captions, 1):
            if self.look.table_label and len(captions) > 1:
                yield self.look.table_label.format(number)
            for member in caption:
                yield _capitalised(self.label(member, member.full_text))
            if self.look.unit_place == "above":
                yield self.look.unit_above.format(self.unit((*titled, *caption)))
            yield _Tabulation(self, (*titled, *caption)).table()


def _capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


class _Tabulation:
    """One table: that of the members `given` by its title and its caption."""

    def __init__(self, sheet: Sheet, given: Path) -> None:
        self.sheet, self.given = sheet, given
        self.cube, self.arrangement, self.look = sheet.cube, sheet.arrangement, sheet.look
        self._merged: dict[object, Cell] = {}
        # How many rows have been numbered under each number.
        self._counts: dict[tuple[int, ...], int] = defaultdict(int)

    def table(self) -> Table:
        header = self._header()
        body = [self._heading(self.look.caption_row, ())] if self.look.caption_row else []
        body += self._sections(self.arrangement.sections, (), ())
        return Table(header + body, len(header))

    def _cell(self, key: object, text: str) -> Cell:
        """Slots that ask with the same key are merged."""
        return self._merged.setdefault(key, Cell(text))

    @cached_property
    def _columns(self) -> list[Path]:
        """Every crossing, even an empty one: a ragged header cannot be read without its spans."""
        levels = [self.sheet.paths((axis,), self.given) for axis in self.arrangement.across]
        return list(product(*([member for (member,) in level] for level in levels)))

    @cached_property
    def _stub(self) -> Row:
        """The headings of the columns before the figures."""
        headings = [self.cube.axes[axis].column_heading for axis in self.arrangement.down]
        if self.look.number_heading:
            headings.insert(0, self.look.number_heading)
        if self.look.unit_place == "column":
            headings.append(self.look.unit_heading)
        return [Cell(heading) for heading in headings]

    def _header(self) -> list[Row]:
        levels = list(self._levels())
        if self.look.unit_place == "row":
            levels.append([Cell(self.sheet.unit(self.given + column)) for column in self._columns])
        rows = [self._stub + level for level in levels]
        if self.look.column_numbers:
            rows.append([Cell(str(number)) for number in range(1, len(rows[0]) + 1)])
        return rows

    def _levels(self) -> Iterator[Row]:
        if not self.arrangement.across:
            yield [Cell(self.look.figure_heading)]
        first = 1 if self.look.periods_in_body else 0
        for depth, name in list(enumerate(self.arrangement.across))[first:]:
            heading = self.cube.axes[name].row_heading
            if heading and depth == first:
                yield [Cell(heading)] * len(self._columns)
            paths = [column[: depth + 1] for column in self._columns]
            if any(path[-1].parent for path in paths):
                yield [self._parent_over(path) for path in paths]
            yield [self._label_over(path) for path in paths]

    def _parent_over(self, path: Path) -> Cell:
        """A label with no shared heading takes that row too."""
        parent = path[-1].parent
        return self._cell((path[:-1], parent), parent) if parent else self._label_over(path)

    def _label_over(self, path: Path) -> Cell:
        return self._cell(path, self.sheet.label(path[-1], path[-1].text))

    def _next(self, under: tuple[int, ...]) -> tuple[int, ...]:
        self._counts[under] += 1
        return (*under, self._counts[under])

    def _number(self, number: tuple[int, ...]) -> Row:
        text = ".".join(map(str, number)) + self.look.number_end
        return [Cell(text)] if self.look.number_heading and number else []

    def _heading(self, text: str, number: tuple[int, ...], over_figures: Row | None = None) -> Row:
        start, end = self._number(number), over_figures or []
        width = len(self._stub) + len(self._columns) - len(start) - len(end)
        return start + [Cell(_capitalised(text))] * width + end

    def _sections(self, axes: tuple[str, ...], path: Path, under: tuple[int, ...]) -> Iterator[Row]:
        if not axes:
            yield from self._rows(path, under)
            return
        taken = 2 if self.look.paired_sections else 1
        for section in self.sheet.paths(axes[:taken], self.given + path):
            number = self._next(under) if self.look.numbered_sections else ()
            text = self.sheet.label(section[0], section[0].full_text)
            yield self._heading(text, number, self._over_figures(section, is_outermost=not path))
            if not number:
                self._counts.clear()
            yield from self._sections(axes[taken:], path + section, number)

    def _over_figures(self, section: Path, is_outermost: bool) -> Row:
        """The periods, where a section's row holds them."""
        if self.look.paired_sections:
            return [Cell(section[1].text)] * len(self._columns)
        if self.look.periods_in_body and is_outermost:
            return [self._cell((section, column[0]), column[0].text) for column in self._columns]
        return []

    def _rows(self, section: Path, under: tuple[int, ...]) -> Iterator[Row]:
        paths = self.sheet.paths(self.arrangement.down, self.given + section)
        if len(self.arrangement.down) == 1:
            return self._outline(section, paths, under)
        return self._side_by_side(section, paths, under)

    def _outline(self, section: Path, paths: list[Path], under: tuple[int, ...]) -> Iterator[Row]:
        """One column of labels, in which a shared heading takes a row of its own."""
        parent, parent_number = "", under
        for (member,) in paths:
            if member.parent and member.parent != parent:
                parent_number = self._next(under)
                yield self._heading(member.parent, parent_number)
            parent = member.parent
            text = self.look.bullet + member.text if parent else _capitalised(member.text)
            number = self._number(self._next(parent_number if parent else under))
            label = Cell(self.sheet.label(member, text))
            yield [*number, label, *self._figures((*section, member))]

    def _side_by_side(
        self, section: Path, paths: list[Path], under: tuple[int, ...]
    ) -> Iterator[Row]:
        """A column of labels for each axis."""
        above: dict[Path, Cell] = {}
        numbers: dict[Path, Row] = {}
        for path in paths:
            numbered = path if self.look.outer_labels == "repeated" else path[:1]
            if numbered not in numbers:
                numbers[numbered] = self._number(self._next(under))
                row = list(numbers[numbered])
            else:
                row = [self._again(cell) for cell in numbers[numbered]]
            for depth, member in enumerate(path, 1):
                if path[:depth] in above:
                    row.append(self._again(above[path[:depth]]))
                else:
                    above[path[:depth]] = Cell(self.sheet.label(member, member.full_text))
                    row.append(above[path[:depth]])
            yield row + self._figures(section + path)

    def _again(self, cell: Cell) -> Cell:
        """What stands under an outer label, in the further rows that it names."""
        return {"merged": cell, "repeated": Cell(cell.text), "once": Cell()}[self.look.outer_labels]

    def _figures(self, path: Path) -> Row:
        path = self.given + path
        unit = [Cell(self.sheet.unit(path))] if self.look.unit_place == "column" else []
        cells = (self.cube.cells.get(frozenset(path + column)) for column in self._columns)
        return unit + [cell or Cell(self.look.cross) for cell in cells]
