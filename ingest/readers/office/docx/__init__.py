"""Word files: merged and nested cells, equations (OMML), and text as its styles show it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from ingest import limits
from ingest.readers.markup.cells import table_of, unboxed
from ingest.readers.markup.notes import Notes
from ingest.readers.markup.unseen import HIDDEN, REVISED, Omitted
from ingest.readers.office.docx.markup import (
    DELETED,
    NO_CONTENT,
    attribute,
    find,
    is_on,
    number,
    parts_of,
    setting,
)
from ingest.readers.office.docx.styles import WordStyles
from ingest.readers.xml import Element, name_of
from parsers.layout import PICTURE, Block, Cell, Layout, Paragraph, Row, Run, Script
from schema.places import Place

_SCRIPTS = {"sub": Script.SUBSCRIPT, "sup": Script.SUPERSCRIPT}
_SPACES = {"tab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_PICTURES = {"drawing", "pict", "object"}
# A fraction, a root and a sum, as text. No family of formulas has one, so such a formula is held.
_STRUCTURES = {"den": "/", "rad": "¤root", "nary": "¤sum"}
# By their codes in the Symbol font.
_SYMBOLS = {"2A": "*", "2B": "+", "2D": "-", "3D": "=", "B4": "×", "D7": "·"}


def read_docx(data: bytes) -> Layout:
    root, styles, notes = parts_of(data)
    document = _Document(WordStyles(styles), notes)
    return Layout(tuple(document.blocks(root)), document.omitted.warnings())


def _all_text(element: Element) -> str:
    pieces = element.iter("{*}t", "{*}delText", "{*}p")
    return "".join(" " if name_of(each) == "p" else each.text or "" for each in pieces)


class _Document:
    def __init__(self, styles: WordStyles, notes: list[Element]) -> None:
        self._notes = Notes()
        self._note_at = {
            (f"{name_of(note)}Reference", attribute(note, "id")): note
            for part in notes
            for note in part
        }
        self.omitted, self._styles = Omitted(), styles
        self._paragraphs, self._tables, self._items = count(1), count(1), count(1)

    def blocks(self, parent: Element, cell: Place | None = None) -> Iterator[Block]:
        for element in find(parent, "p", "tbl"):
            if name_of(element) == "tbl":
                yield from self._table(element)
            elif cell:
                yield Paragraph(tuple(self._runs(element, cell)), cell)
            else:
                yield self._paragraph(element)
            for note in () if cell else self._notes.due():
                place = Place(paragraph=next(self._paragraphs))
                yield self._notes.paragraph(note, list(self.blocks(note, place)), place)

    def _paragraph(self, element: Element) -> Paragraph:
        place = Place(paragraph=next(self._paragraphs))
        runs = tuple(self._runs(element, place))
        # A list's numbers are not in the text. Any of two digits shows where a clause begins.
        listed = number(self._styles.of_paragraph(element, "numPr", "numId"))
        if runs and listed and not number(self._styles.of_paragraph(element, "numPr", "ilvl")):
            runs = (Run(f"{next(self._items) % 100}. "), *runs)
        return Paragraph(runs, place)

    def _table(self, table: Element) -> Iterator[Block]:
        contents: dict[Place, list[Block]] = {}
        rows = tuple(self._rows(table, next(self._tables), contents))
        return table_of(rows, contents, self.omitted.by_place)

    def _rows(
        self, table: Element, index: int, contents: dict[Place, list[Block]]
    ) -> Iterator[Row]:
        above: dict[int, Cell] = {}
        for r, row in enumerate(find(table, "tr"), 1):
            deleted = setting(row, "trPr", "del") is not None
            if deleted or is_on(setting(row, "trPr", "hidden")):
                how = REVISED if deleted else HIDDEN
                self.omitted.add(_all_text(row), how, Place(table=index, row=r))
                continue
            skipped = number(setting(row, "trPr", "gridBefore"))
            cells = [Cell((), Place(table=index, row=r), skipped)] if skipped > 0 else []
            for c, element in enumerate(find(row, "tc"), 1):
                place, column = Place(table=index, row=r, cell=c), sum(x.span for x in cells)
                span = max(1, number(setting(element, "tcPr", "gridSpan")))
                limits.COLUMNS.check(column + span, Place(table=index))
                if setting(element, "tcPr", "hMerge") in ("", "continue") and cells:
                    cells[-1] = replace(cells[-1], span=cells[-1].span + span)
                    continue
                if setting(element, "tcPr", "vMerge") in ("", "continue") and column in above:
                    cell = replace(above[column], span=span, continued=True)
                else:
                    blocks = contents[place] = unboxed(list(self.blocks(element, place)))
                    cell = Cell(tuple(x for x in blocks if isinstance(x, Paragraph)), place, span)
                above[column] = cell
                cells.append(cell)
            yield tuple(cells)

    def _runs(self, parent: Element, place: Place, script: Script = Script.PLAIN) -> Iterator[Run]:
        for element in parent:
            name = name_of(element)
            if name == "t":
                self.omitted.end_piece(element.text)
                yield Run(element.text or "", script)
            elif name == "r" or name in DELETED:
                unseen, own = self._styles.look(element) if name == "r" else (REVISED, None)
                if unseen:
                    self.omitted.add(_all_text(element), unseen, place)
                else:
                    yield from self._runs(element, place, own or script)
            elif (note := self._cited(element)) is not None:
                if is_on(attribute(element, "customMarkFollows") or None):
                    # The mark is the rest of the run: a star, typed or from the Symbol font.
                    yield self._notes.cite(note, _all_text(parent) or "*")
                    return
                yield self._notes.cite(note)
            elif name in _SPACES:
                yield Run(_SPACES[name], script)
            elif name in _PICTURES:
                boxed = element.find(".//{*}txbxContent")
                yield from [Run(PICTURE)] if boxed is None else self._runs(boxed, place, script)
            elif name not in NO_CONTENT:
                yield from self._structure(element, place, script)

    def _cited(self, element: Element) -> Element | None:
        return self._note_at.get((name_of(element), attribute(element, "id")))

    def _structure(self, element: Element, place: Place, script: Script) -> Iterator[Run]:
        name = name_of(element)
        if name == "d":
            opening, closing = (setting(element, "dPr", edge) for edge in ("begChr", "endChr"))
            yield Run("(" if opening is None else opening, script)
            yield from self._runs(element, place, script)
            yield Run(")" if closing is None else closing, script)
        elif name == "sym":
            yield Run(_SYMBOLS.get(attribute(element, "char")[-2:].upper(), "¤"), script)
        else:
            inner = _SCRIPTS.get(name, script) if script is Script.PLAIN else script
            yield Run(_STRUCTURES.get(name, "\n" if name == "p" else ""), script)
            yield from self._runs(element, place, inner)
