"""Word files: merged cells, equations (OMML), and sub- and superscript runs."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import count

from lxml import etree

from ingest import limits
from ingest.readers.archive import opened
from parsers.layout import PICTURE, Block, Cell, Layout, Paragraph, Row, Run, Script, Table
from schema.errors import RefusedError
from schema.places import Place

Element = etree._Element

_SCRIPTS = {"sub": Script.SUBSCRIPT, "sup": Script.SUPERSCRIPT}
_SPACES = {"tab": " ", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
# Deleted revisions, and the second copy that Word keeps of a drawing.
_UNSEEN = {"del", "moveFrom", "Fallback", "pPr", "rPr"}
_PICTURES = {"drawing", "pict", "object"}
# What an equation's structures say in a line of text. No family has one, so they are held.
_STRUCTURES = {"den": "/", "rad": "¤root", "nary": "¤sum"}


def read_docx(data: bytes) -> Layout:
    with opened(data) as archive:
        limits.XML_BYTES.check(archive.getinfo("word/document.xml").file_size)
        xml = archive.read("word/document.xml")
    try:
        root = etree.fromstring(xml, etree.XMLParser(resolve_entities=False, no_network=True))
    except etree.XMLSyntaxError as error:
        raise RefusedError(f"the DOCX file is corrupt: {error.msg}") from None
    limits.CELLS.check(xml.count(b"</w:tc>"))
    return Layout(tuple(_Document().blocks(root)))


def _name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def _setting(element: Element, *path: str) -> str | None:
    """A property's value: "" if it is merely present, None if it is absent."""
    found = element.find("/".join(f"{{*}}{name}" for name in path))
    if found is None:
        return None
    return next((str(v) for key, v in found.attrib.items() if str(key).endswith("val")), "")


def _number(element: Element, *path: str) -> int:
    try:
        return int(_setting(element, *path) or 0)
    except ValueError:
        return 0


def _find(element: Element, *names: str) -> Iterator[Element]:
    """Descendants of these names, through the wrappers of content controls and revisions."""
    for child in element:
        if _name(child) in names:
            yield child
        elif _name(child) not in _UNSEEN:
            yield from _find(child, *names)


class _Document:
    def __init__(self) -> None:
        self._paragraphs, self._tables = count(1), count(1)
        self._items = count(1)

    def blocks(self, parent: Element) -> Iterator[Block]:
        for element in _find(parent, "p", "tbl"):
            if _name(element) == "p":
                yield self._paragraph(element)
            elif element.find(".//{*}tbl") is not None:  # It only lays out the page.
                yield from self.blocks(element)
            else:
                yield Table(tuple(self._rows(element, next(self._tables))))

    def _paragraph(self, element: Element) -> Paragraph:
        # Word numbers a list's items itself. A clause must be seen to begin, whatever its number.
        listed = _number(element, "pPr", "numPr", "numId")
        top = listed and not _number(element, "pPr", "numPr", "ilvl")
        number = (Run(f"{next(self._items) % 100}. "),) if top else ()
        return Paragraph((*number, *_runs(element)), Place(paragraph=next(self._paragraphs)))

    def _rows(self, table: Element, number: int) -> Iterator[Row]:
        above: dict[int, Cell] = {}
        for r, row in enumerate(_find(table, "tr"), 1):
            if _setting(row, "trPr", "del") is not None:
                continue
            skipped = _number(row, "trPr", "gridBefore")
            cells = [Cell((), Place(table=number, row=r), skipped)] if skipped > 0 else []
            for c, element in enumerate(_find(row, "tc"), 1):
                place, column = Place(table=number, row=r, cell=c), sum(x.span for x in cells)
                span = max(1, _number(element, "tcPr", "gridSpan"))
                limits.COLUMNS.check(column + span, f"table {number}")
                cell = Cell(
                    tuple(Paragraph(tuple(_runs(p)), place) for p in _find(element, "p")),
                    place,
                    span,
                )
                if _setting(element, "tcPr", "hMerge") in ("", "continue") and cells:
                    cells[-1] = replace(cells[-1], span=cells[-1].span + span)
                    continue
                if _setting(element, "tcPr", "vMerge") in ("", "continue") and column in above:
                    cell = replace(above[column], span=span, continued=True)
                above[column] = cell
                cells.append(cell)
            yield tuple(cells)


def _runs(parent: Element, script: Script = Script.PLAIN) -> Iterator[Run]:
    for element in parent:
        name = _name(element)
        if name == "t":
            yield Run(element.text or "", script)
        elif name == "r":
            if all(
                _setting(element, "rPr", off) in (None, "0", "false")
                for off in ("vanish", "strike")
            ):
                yield from _runs(element, _run_script(element) or script)
        elif name in _SPACES:
            yield Run(_SPACES[name], script)
        elif name in _PICTURES:
            boxed = element.find(".//{*}txbxContent")
            yield from [Run(PICTURE)] if boxed is None else _runs(boxed, script)
        elif name not in _UNSEEN:
            yield from _structure(element, name, script)


def _structure(element: Element, name: str, script: Script) -> Iterator[Run]:
    if name == "d":
        opening, closing = (_setting(element, "dPr", edge) for edge in ("begChr", "endChr"))
        yield Run("(" if opening is None else opening, script)
        yield from _runs(element, script)
        yield Run(")" if closing is None else closing, script)
    elif name == "sym":
        code = next((str(v) for key, v in element.attrib.items() if str(key).endswith("char")), "")
        yield Run(
            {"2B": "+", "2D": "-", "3D": "=", "B4": "×", "D7": "·"}.get(code[-2:].upper(), "¤"),
            script,
        )
    else:
        inner = _SCRIPTS.get(name, script) if script is Script.PLAIN else script
        yield Run(_STRUCTURES.get(name, "\n" if name == "p" else ""), script)
        yield from _runs(element, inner)


def _run_script(run: Element) -> Script | None:
    raised = _number(run, "rPr", "position")  # In half-points.
    aligned = _setting(run, "rPr", "vertAlign")
    if aligned == "superscript" or raised > 4:
        return Script.SUPERSCRIPT
    # An inline equation is lowered too, and has no text.
    return Script.SUBSCRIPT if aligned == "subscript" or raised < -3 else None
