"""OpenDocument texts (ODT): lists, merged cells, nested tables and text boxes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, count

from ingest import limits
from ingest.readers.markup.asides import STRAY, aside, comment
from ingest.readers.markup.cells import table_of, unboxed
from ingest.readers.markup.covers import Floating, covers_in_flow, under_covers
from ingest.readers.markup.spans import expand_rowspans
from ingest.readers.markup.unseen import (
    COVERED,
    HIDDEN,
    REVISED,
    Unseen,
    as_left_out,
    shown_runs,
    unseen_runs,
    warnings,
)
from ingest.readers.office.opendocument.drawings import SHAPES, drawn, is_in_front, text_of, top_of
from ingest.readers.office.opendocument.package import Package, lines_of
from ingest.readers.office.opendocument.runs import margins_of, pieces_of, shape_runs
from ingest.readers.xml import Element, attributes, count_of, name_of
from parsers.layout import Block, Cell, Layout, LeftOut, Paragraph, Run
from schema.places import Place

_ASIDES = {"tracked-changes", "annotation", "note", "forms", "object"}


def read_odt(data: bytes) -> Layout:
    package = Package(data, "ODT")
    document = _Document(package)
    blocks = tuple(document.blocks(package.body, None))
    unseen = list(chain.from_iterable(document.left_out.values()))
    asides = (*document.asides, *document.unvisited(package.body), *margins_of(package))
    layout = Layout(blocks, warnings(unseen), (*as_left_out(unseen), *asides))
    return under_covers(
        layout, list(covers_in_flow(blocks, document.floating, document.opens_page))
    )


class _Document:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._paragraphs, self._tables, self._items, self._cells = (count(1) for _ in range(4))
        self.left_out: dict[Place, list[Unseen]] = defaultdict(list)
        self.asides: list[LeftOut] = []
        self.floating: list[Floating] = []
        self.opens_page: set[Place] = set()
        self._visited: set[Element] = set()
        # Of the latest paragraph, to which a frame is anchored.
        self._anchor = Place()
        # Deleted text is kept apart, and a mark stands where it was.
        self._deleted = {
            attributes(region).get("id"): self._taken(deletion)
            for region in package.body.iter("{*}changed-region")
            for deletion in region.findall("{*}deletion")
        }

    def blocks(self, parent: Element, cell: Place | None) -> Iterator[Block]:
        for element in parent:
            name = name_of(element)
            if name in ("p", "h"):
                yield self._paragraph(element, cell or Place(paragraph=next(self._paragraphs)))
                yield from self.blocks(element, cell)  # Its text boxes.
            elif name in SHAPES:
                yield from self._shape(element, cell)
            elif name == "table":
                yield from self._table(element)
            elif name == "section" and _is_hidden(element):
                place = cell or Place(paragraph=next(self._paragraphs))
                self.left_out[place].append(Unseen(self._taken(element), HIDDEN, place))
            elif name == "change" and name_of(parent) not in ("p", "h", "span"):
                self._note_deletion(element, cell or Place())
            elif name not in _ASIDES:
                yield from self.blocks(element, cell)
            for note in () if cell else self._package.notes.due():
                place = Place(paragraph=next(self._paragraphs))
                yield self._package.notes.paragraph(note, list(self.blocks(note, place)), place)

    def unvisited(self, parent: Element) -> Iterator[LeftOut]:
        """The text that reading did not come to, wherever it stands."""
        for element in parent:
            name = name_of(element)
            if name == "annotation":
                yield from comment(text_of(element), Place())
            elif name in ("p", "h") and element not in self._visited:
                yield from aside(text_of(element), STRAY, Place())
            else:
                yield from self.unvisited(element)

    def _taken(self, element: Element) -> str:
        """Its text, which is then accounted for."""
        self._visited.update(element.iter("{*}p", "{*}h"))
        return text_of(element)

    def _shape(self, shape: Element, cell: Place | None) -> Iterator[Block]:
        package, anchor = self._package, cell or self._anchor
        if next(shape.iterancestors("{*}p", "{*}h"), None) is None:  # It is anchored to a page.
            anchor = cell or Place()
            runs = tuple(shape_runs(package, shape))
            # Those of all the pages come first in the file, where one would pass for a letterhead.
            if attributes(shape).get("anchor-page-number", "1") == "1":
                yield Paragraph(runs, anchor)
            elif runs:
                self.asides.append(LeftOut(Paragraph(runs, anchor), STRAY, excused=False))
        thing = drawn(package, shape, package.pictures.get(shape))
        if in_front := is_in_front(package, shape):
            self.floating.append(Floating(thing, anchor, top_of(package, shape)))
        if left_out := thing.left_out(anchor, in_front=in_front):
            self._taken(shape)
            self.asides += left_out
        else:
            yield from self.blocks(shape, cell)
            self._anchor = anchor

    def _note_deletion(self, mark: Element, place: Place) -> None:
        text = self._deleted.get(attributes(mark).get("change-id"), "")
        self.left_out[place].append(Unseen(text, REVISED, place))

    def _paragraph(self, element: Element, place: Place) -> Paragraph:
        self._visited.add(element)
        self._anchor = place
        if self._package.properties_of(element, "paragraph").get("break-before") == "page":
            self.opens_page.add(place)
        pieces = pieces_of(self._package, element, {})
        self.left_out[place] += unseen_runs(pieces, place)
        for mark in element.iter("{*}change"):
            self._note_deletion(mark, place)
        runs = shown_runs(pieces)
        # A list's numbers are not in the text. Any of two digits shows where a clause begins.
        if runs and place.paragraph and self._opens_numbered_item(element):
            runs = (Run(f"{next(self._items) % 100}. "), *runs)
        return Paragraph(runs, place)

    def _opens_numbered_item(self, paragraph: Element) -> bool:
        lists, item = list(paragraph.iterancestors("{*}list")), paragraph.getparent()
        if len(lists) != 1 or item is None or name_of(item) != "list-item":
            return False
        style = self._package.style("list-style", attributes(lists[0]).get("style-name", ""))
        numbered = style is None or any(attributes(level).get("num-format") for level in style[:1])
        return numbered and item.find("{*}p") is paragraph

    def _table(self, table: Element) -> Iterator[Block]:
        number = next(self._tables)
        hidden = self._package.properties_of(table, "table").get("display") == "false"
        rows: list[list[tuple[Cell, int]]] = []
        contents: dict[Place, list[Block]] = {}
        for r, (row, collapsed) in enumerate(lines_of(table, "table-row"), 1):
            place = Place(table=number, row=r)
            if hidden or collapsed:
                self.left_out[place].append(Unseen(self._taken(row), HIDDEN, place))
                rows = _without_next_row(rows)
            else:
                repeats = count_of(row, "number-rows-repeated")
                limits.CELLS.check(len(rows) + repeats)
                rows += [list(self._row(row, place, contents))] * repeats
        return table_of(expand_rowspans(rows), contents, self.left_out)

    def _row(
        self, row: Element, where: Place, contents: dict[Place, list[Block]]
    ) -> Iterator[tuple[Cell, int]]:
        """Each cell, with its height in rows."""
        numbers = count(1)
        for covered in row.findall("{*}covered-table-cell"):
            self.left_out[where].append(Unseen(self._taken(covered), COVERED, where))
        for element in row.findall("{*}table-cell"):
            for _ in range(count_of(element, "number-columns-repeated")):
                place = replace(where, cell=next(numbers))
                limits.COLUMNS.check(place.cell or 0, Place(table=where.table))
                limits.CELLS.check(next(self._cells))
                blocks = contents[place] = unboxed(list(self.blocks(element, place)))
                paragraphs = tuple(block for block in blocks if isinstance(block, Paragraph))
                cell = Cell(paragraphs, place, count_of(element, "number-columns-spanned"))
                yield cell, count_of(element, "number-rows-spanned")


def _is_hidden(section: Element) -> bool:
    own = attributes(section)
    return own.get("display") == "none" or own.get("is-hidden") == "true"


def _without_next_row(rows: list[list[tuple[Cell, int]]]) -> list[list[tuple[Cell, int]]]:
    """Cells that reach down into a hidden row are one row shorter."""
    return [
        [(cell, height - (index + height > len(rows))) for cell, height in row]
        for index, row in enumerate(rows)
    ]
