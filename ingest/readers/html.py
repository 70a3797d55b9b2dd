"""HTML as legal databases serve it: spans, sub and sup, MathML, formulas as pictures."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace

from lxml import etree
from lxml.html import HtmlElement, HTMLParser, document_fromstring

from ingest import limits
from ingest.readers.inline import inline_runs
from ingest.readers.spans import expand_rowspans
from parsers.layout import (
    PICTURE,
    Block,
    Cell,
    Layout,
    Paragraph,
    Run,
    Script,
    Table,
    paragraphs_of,
)
from schema.errors import RefusedError
from schema.places import Place

# Struck-out text is an earlier wording that a database shows beside the current one.
_UNSEEN = {"script", "style", "head", "noscript", "template", "del", "s", "strike", "annotation"}
_BREAKS = {
    "p",
    "div",
    "br",
    "li",
    "pre",
    "center",
    "blockquote",
    "hr",
    "dd",
    "dt",
    "section",
    "caption",
    "article",
}
_BREAKS |= {f"h{level}" for level in range(1, 7)}
_PICTURES = {"img", "svg", "object", "embed", "canvas"}
_SUB, _SUP = Script.SUBSCRIPT, Script.SUPERSCRIPT
_MATH = {"msub": (_SUB,), "msup": (_SUP,), "msubsup": (_SUB, _SUP)}


def parse_html(text: str) -> HtmlElement:
    text = re.sub(r"^\s*<\?xml[^>]*>", "", unicodedata.normalize("NFC", text))
    parser = HTMLParser(remove_comments=True, remove_pis=True)
    try:
        root = document_fromstring(re.sub(r"\r\n?", "\n", text), parser=parser)
    except (etree.ParserError, ValueError) as error:
        raise RefusedError(f"the HTML cannot be parsed: {error}") from None
    for fault in parser.error_log:
        if fault.level_name == "FATAL":  # The parser has dropped the rest of the page.
            raise RefusedError(f"line {fault.line}: the HTML cannot be parsed: {fault.message}")
    return root


def read_html(text: str) -> Layout:
    limits.CELLS.check(len(re.findall(r"<t[dh]\b", text, re.IGNORECASE)))
    if len(re.findall(r"(?i)<table\b", text)) > len(
        re.findall(r"(?i)</table", text)
    ) and not re.search(r"(?i)</(?:body|html)", text):
        raise RefusedError("the HTML is cut: it ends inside a table")
    root = parse_html(text)
    return Layout(tuple(_Flow(_tables_of(root)).read(root)))


def _tables_of(root: HtmlElement) -> dict[HtmlElement, int]:
    return {table: number for number, table in enumerate(root.iter("table"), 1)}


class _Flow:
    """Collects the blocks of the body, or of one cell."""

    def __init__(self, tables: dict[HtmlElement, int], place: Place | None = None) -> None:
        self._tables, self._place = tables, place
        self._blocks: list[Block] = []
        self._runs: list[Run] = []
        self._line = 1

    def read(self, element: HtmlElement) -> list[Block]:
        self._children(element, Script.PLAIN)
        self._break()
        return self._blocks

    def _break(self) -> None:
        if any(run.text.strip() for run in self._runs):
            place = self._place or Place(line=self._line)
            self._blocks.append(Paragraph(tuple(self._runs), place))
        self._runs = []

    def _text(self, text: str | None, script: Script, element: HtmlElement) -> None:
        if not text:
            return
        if not self._runs:
            self._line = element.sourceline or self._line
        text = re.sub(r"[\n\t]", " ", text)
        # Pages that leave typesetting to the browser have LaTeX in their text.
        typeset = script is Script.PLAIN and re.search(r"\$.*[_^].*\$|\\[(\[]", text[:5000])
        self._runs += inline_runs(text) if typeset else [Run(text, script)]

    def _children(self, element: HtmlElement, script: Script) -> None:
        self._text(element.text, script, element)
        scripts = (script, *_MATH.get(str(element.tag), ()))
        for index, child in enumerate(element):
            self._element(child, scripts[index] if index < len(scripts) else script)
            self._text(child.tail, script, child)

    def _element(self, element: HtmlElement, script: Script) -> None:
        tag, style = str(element.tag), "".join(element.get("style", "").lower().split())
        if (
            tag in _UNSEEN
            or "hidden" in element.attrib
            or re.search("display:none|line-through", style)
        ):
            return
        if tag in _PICTURES:
            self._runs.append(Run(PICTURE))
        elif tag == "table" and element.find(".//table") is None:
            self._break()
            self._blocks += self._table(element)
        else:
            # A table that holds tables only lays out the page.
            breaks = (tag in _BREAKS or tag in ("td", "th", "tr")) and script is Script.PLAIN
            if breaks:
                self._break()
            self._children(element, _script(tag, style) or script)
            if breaks:
                self._break()

    def _table(self, table: HtmlElement) -> Iterator[Block]:
        for caption in table.iter("caption"):
            yield from _Flow(self._tables).read(caption)
        rows = [
            [
                self._cell(
                    cell, Place(line=cell.sourceline, table=self._tables[table], row=r, cell=c)
                )
                for c, cell in enumerate(row.iter("td", "th"), 1)
            ]
            for r, row in enumerate(table.iter("tr"), 1)
        ]
        cells = expand_rowspans(rows)
        if all(len(row) == 1 for row in cells):
            yield from paragraphs_of(row[0] for row in cells)
        else:
            yield Table(cells)

    def _cell(self, element: HtmlElement, place: Place) -> tuple[Cell, int]:
        blocks = _Flow(self._tables, place).read(element)
        cell = Cell(tuple(block for block in blocks if isinstance(block, Paragraph)), place)
        return replace(cell, span=_span(element, "colspan")), _span(element, "rowspan")


def _script(tag: str, style: str) -> Script | None:
    if tag == "sub" or "vertical-align:sub" in style:
        return _SUB
    return _SUP if tag == "sup" or "vertical-align:super" in style else None


def _span(cell: HtmlElement, name: str) -> int:
    digits = re.match(r"\s*([0-9]{1,9})", cell.get(name, ""))
    return max(1, int(digits[1])) if digits else 1
