"""OpenDocument texts (ODT): lists, merged cells, nested tables and text boxes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, count

from ingest import limits
from ingest.readers.markup.cells import table_of, unboxed
from ingest.readers.markup.spans import expand_rowspans
from ingest.readers.markup.unseen import HIDDEN, REVISED, Unseen, shown_runs, unseen_runs, warnings
from ingest.readers.office.opendocument.package import Package, lines_of
from ingest.readers.office.opendocument.runs import pieces_of
from ingest.readers.xml import Element, attributes, count_of, name_of
from parsers.layout import Block, Cell, Layout, Paragraph, Run
from schema.places import Place

_ASIDES = {"tracked-changes", "annotation", "note", "forms"}


def read_odt(data: bytes) -> Layout:
    package = Package(data, "ODT")
    document = _Document(package)
    blocks = tuple(document.blocks(package.body, None))
    return Layout(blocks, warnings(chain.from_iterable(document.left_out.values())))


def _text(element: Element) -> str:
    paragraphs = element.iter("{*}p", "{*}h")
    return " ".join("".join(map(str, paragraph.itertext())) for paragraph in paragraphs)


class _Document:
    def __init__(self, package: Package) -> None:
        self._package = package
        self._paragraphs, self._tables, self._items, self._cells = (count(1) for _ in range(4))
        self.left_out: dict[Place, list[Unseen]] = defaultdict(list)
        # Deleted text is kept apart, and a mark stands where it was.
        self._deleted = {
            attributes(region).get("id"): _text(deletion)
            for region in package.body.iter("{*}changed-region")
            for deletion in region.findall("{*}deletion")
        }

    def blocks(self, parent: Element, cell: Place | None) -> Iterator[Block]:
        for element in parent:
            name = name_of(element)
            if name in ("p", "h"):
                yield self._paragraph(element, cell or Place(paragraph=next(self._paragraphs)))
                yield from self.blocks(element, cell)  # Its text boxes.
            elif name == "table":
                yield from self._table(element)
            elif name == "section" and _is_hidden(element):
                place = cell or Place(paragraph=next(self._paragraphs))
                self.left_out[place].append(Unseen(_text(element), HIDDEN, place))
            elif name == "change" and name_of(parent) not in ("p", "h", "span"):
                self._note_deletion(element, cell or Place())
            elif name not in _ASIDES:
                yield from self.blocks(element, cell)
            for note in () if cell else self._package.notes.due():
                place = Place(paragraph=next(self._paragraphs))
                yield self._package.notes.paragraph(note, list(self.blocks(note, place)), place)

    def _note_deletion(self, mark: Element, place: Place) -> None:
        text = self._deleted.get(attributes(mark).get("change-id"), "")
        self.left_out[place].append(Unseen(text, REVISED, place))

    def _paragraph(self, element: Element, place: Place) -> Paragraph:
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
                self.left_out[place].append(Unseen(_text(row), HIDDEN, place))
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
