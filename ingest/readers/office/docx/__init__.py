"""Word files: merged and nested cells, equations, and text as its styles show it."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count, groupby

from ingest import limits
from ingest.readers.equations import Equations
from ingest.readers.markup.asides import (
    DOCUMENT,
    FOOTER,
    HEADER,
    OBJECT,
    STRAY,
    aside,
    comment,
    in_margin,
    picture,
)
from ingest.readers.markup.cells import runs_of, table_of, unboxed
from ingest.readers.markup.covers import Drawn, Floating, covers_in_flow, under_covers
from ingest.readers.markup.notes import Notes
from ingest.readers.markup.unseen import COVERED, HIDDEN, REVISED, Omitted
from ingest.readers.office.docx.drawings import Drawing
from ingest.readers.office.docx.markup import (
    DELETED,
    NO_CONTENT,
    attribute,
    find,
    is_on,
    number,
    setting,
)
from ingest.readers.office.docx.package import parts_of
from ingest.readers.office.docx.styles import WordStyles
from ingest.readers.xml import Element, name_of
from parsers.layout import (
    PICTURE,
    Block,
    Cell,
    Embedded,
    Layout,
    LeftOut,
    Paragraph,
    Row,
    Run,
    Script,
    with_original,
)
from schema.messages import Message
from schema.places import Place

_SCRIPTS = {"sub": Script.SUBSCRIPT, "sup": Script.SUPERSCRIPT}
_SPACES = {"tab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_DRAWINGS = {"drawing", "pict", "object"}
# Another file, which Word shows in this place.
_INSERTED = ("altChunk", "subDoc")
_UNCITED = Message("it is in a note that nothing cites")
# A fraction, a root and a sum, as text. No family of formulas has one, so such a formula is held.
_STRUCTURES = {"den": "/", "rad": "¤root", "nary": "¤sum"}
# By their codes in the Symbol font.
_SYMBOLS = {"2A": "*", "2B": "+", "2D": "-", "3D": "=", "B4": "×", "D7": "·"}


def read_docx(data: bytes) -> Layout:
    parts = parts_of(data)
    styles = WordStyles(parts.styles)
    equations = Equations()
    document = _Document(styles, equations, parts.notes, parts.stored)
    blocks = list(document.blocks(parts.document))
    asides = [*document.asides, *document.unvisited(parts.document, parts.notes)]
    for margin, roots in ((HEADER, parts.headers), (FOOTER, parts.footers)):
        for root in roots:
            runs = _Document(styles, equations, [], {}).margin(root)
            asides += in_margin(runs, margin, is_first=root is parts.first_header)
    asides += (each for note in parts.comments for each in comment(_all_text(note), Place()))
    covers = list(covers_in_flow(blocks, document.floating, document.opens_page))
    return under_covers(document.omitted.layout(blocks, asides), covers)


def _all_text(element: Element) -> str:
    pieces = element.iter("{*}t", "{*}delText", "{*}p")
    return "".join(" " if name_of(each) == "p" else each.text or "" for each in pieces)


class _Document:
    def __init__(
        self,
        styles: WordStyles,
        equations: Equations,
        notes: list[Element],
        stored: dict[Element, bytes],
    ) -> None:
        self._equations, self._stored = equations, stored
        self.omitted, self._styles = Omitted(), styles
        self.asides: list[LeftOut] = []
        self.floating: list[Floating] = []
        self.opens_page: set[Place] = set()
        self._notes = Notes()
        self._note_at = {(f"{name_of(n)}Reference", attribute(n, "id")): n for n in notes}
        self._paragraphs, self._tables, self._items = count(1), count(1), count(1)
        # Those met in the paragraph that is being read. Their blocks follow it.
        self._boxes: list[Element] = []
        self._visited: set[Element] = set()
        self._page_has_ended = False

    def blocks(self, parent: Element, cell: Place | None = None) -> Iterator[Block]:
        for element in find(parent, "p", "tbl", *_INSERTED):
            if name_of(element) == "tbl":
                yield from self._table(element)
            elif name_of(element) in _INSERTED:
                place = cell or Place(paragraph=next(self._paragraphs))
                inserted = Embedded(part=DOCUMENT, inserted=self._stored.get(element, b""))
                yield Paragraph((picture(inserted),), place)
            else:
                yield self._paragraph(element, cell)
                boxes, self._boxes = self._boxes, []
                yield from (block for box in boxes for block in self.blocks(box, cell))
            for note in () if cell else self._notes.due():
                place = Place(paragraph=next(self._paragraphs))
                yield self._notes.paragraph(note, list(self.blocks(note, place)), place)

    def margin(self, root: Element) -> list[Run]:
        """All that a header or a footer shows."""
        runs = runs_of(self.blocks(root), "\n")
        others = (*self.asides, *self.unvisited(root, []))
        return runs + runs_of(each.paragraph for each in others if not each.excused)

    def unvisited(self, root: Element, notes: list[Element]) -> Iterator[LeftOut]:
        """The text that reading did not come to, wherever it stands."""
        for deleted in root.iter(*(f"{{*}}{name}" for name in DELETED)):
            if any(each not in self._visited for each in deleted.iter("{*}t", "{*}delText")):
                self._omit(deleted, REVISED, Place())
        texts = (each for each in root.iter("{*}t") if each not in self._visited)
        own = (each for each in texts if next(each.iterancestors("{*}Fallback"), None) is None)
        for _, same in groupby(own, lambda each: next(each.iterancestors("{*}p"), None)):
            yield from aside("".join(each.text or "" for each in same), STRAY, Place())
        for note in notes:
            if self._visited.isdisjoint(note.iter("{*}t")):
                yield from aside(_all_text(note), _UNCITED, Place(), excused=True)

    def _taken(self, element: Element) -> str:
        """Its text, which is then accounted for."""
        self._visited.update(element.iter("{*}t", "{*}delText"))
        return _all_text(element)

    def _omit(self, element: Element, how: Message, place: Place) -> None:
        self.omitted.add(self._taken(element), how, place)

    def _paragraph(self, element: Element, cell: Place | None) -> Paragraph:
        if cell:
            return Paragraph(tuple(self._runs(element, cell)), cell)
        place = Place(paragraph=next(self._paragraphs))
        runs = tuple(self._runs(element, place))
        self._note_page_breaks(element, place)
        # A list's numbers are not in the text. Any of two digits shows where a clause begins.
        listed = number(self._styles.of_paragraph(element, "numPr", "numId"))
        if runs and listed and not number(self._styles.of_paragraph(element, "numPr", "ilvl")):
            runs = (Run(f"{next(self._items) % 100}. "), *runs)
        return Paragraph(runs, place)

    def _note_page_breaks(self, paragraph: Element, place: Place) -> None:
        marks = [
            name_of(x) == "br" and attribute(x, "type") for x in paragraph.iter("{*}t", "{*}br")
        ]
        before = is_on(self._styles.of_paragraph(paragraph, "pageBreakBefore"))
        if self._page_has_ended or before or (marks[1:] and marks[0] == "page"):
            self.opens_page.add(place)
        section = paragraph.find("{*}pPr/{*}sectPr")
        ends_section = section is not None and setting(section, "type") != "continuous"
        self._page_has_ended = ends_section or marks[-1:] == ["page"]

    def _table(self, table: Element) -> Iterator[Block]:
        self._page_has_ended = False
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
                self._omit(row, how, Place(table=index, row=r))
                continue
            skipped = number(setting(row, "trPr", "gridBefore"))
            cells = [Cell((), Place(table=index, row=r), skipped)] if skipped > 0 else []
            for c, element in enumerate(find(row, "tc"), 1):
                place, column = Place(table=index, row=r, cell=c), sum(x.span for x in cells)
                span = max(1, number(setting(element, "tcPr", "gridSpan")))
                limits.COLUMNS.check(column + span, Place(table=index))
                if setting(element, "tcPr", "hMerge") in ("", "continue") and cells:
                    cells[-1] = replace(cells[-1], span=cells[-1].span + span)
                    self._omit(element, COVERED, place)
                    continue
                if setting(element, "tcPr", "vMerge") in ("", "continue") and column in above:
                    cell = replace(above[column], span=span, continued=True)
                    if _all_text(element).split() != cell.marked.split():
                        self._omit(element, COVERED, place)
                    self._taken(element)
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
                self._visited.add(element)
                self.omitted.end_piece(element.text)
                yield Run(element.text or "", script)
            elif name == "r" or name in DELETED:
                unseen, own = self._styles.look(element) if name == "r" else (REVISED, None)
                if unseen:
                    self._omit(element, unseen, place)
                else:
                    yield from self._runs(element, place, own or script)
            elif (note := self._cited(element)) is not None:
                if is_on(attribute(element, "customMarkFollows") or None):
                    # The mark is the rest of the run: a star, typed or from the Symbol font.
                    yield self._notes.cite(note, self._taken(parent) or "*")
                    return
                yield self._notes.cite(note)
            elif name in _SPACES:
                yield Run(_SPACES[name], script)
            elif name in _DRAWINGS:
                yield from self._drawing(element, place)
            elif name in _INSERTED or name == "contentPart":
                yield picture(Embedded(part=DOCUMENT if name in _INSERTED else OBJECT))
            elif name == "ddList":  # A form's field shows the chosen one of its entries.
                chosen = element.findall("{*}listEntry")[number(setting(element, "result")) :][:1]
                yield from (Run(attribute(entry, "val"), script) for entry in chosen)
            elif name not in NO_CONTENT:
                yield from self._structure(element, place, script)

    def _drawing(self, element: Element, place: Place) -> Iterator[Run]:
        drawing = Drawing(element, self._stored)
        if drawing.is_watermark and not drawing.word_art:
            self.asides += aside(PICTURE, Message("a watermark"), place, excused=True)
            return
        if drawing.is_hidden:
            self._omit(element, HIDDEN, place)
            return
        text = " ".join([drawing.word_art, *map(_all_text, drawing.boxes)])
        drawn = Drawn(text, drawing.embedded, drawing.is_filled, drawing.height)
        if drawing.is_in_front:
            self.floating.append(Floating(drawn, place, drawing.top))
        if left_out := drawn.left_out(place, in_front=drawing.is_in_front):
            self._taken(element)
            self.asides += left_out
        else:
            self._boxes += drawing.boxes
            self.asides += aside(drawing.word_art, STRAY, place)
        if drawn.embedded and not drawn.embedded.part and (files := drawing.files):
            yield from with_original(self._equations.read(files, drawn.embedded), files[-1])
        elif drawn.embedded:
            yield picture(drawn.embedded)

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
