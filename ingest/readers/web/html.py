"""HTML as legal databases serve it: spans, sub and sup, MathML, formulas as pictures."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count, groupby

from lxml import etree
from lxml.html import HtmlElement, HTMLParser, document_fromstring

from ingest import limits
from ingest.readers.equations import Equations
from ingest.readers.equations.mathml import mathml_runs
from ingest.readers.markup.asides import STRAY, aside, picture
from ingest.readers.markup.cells import table_of, unboxed
from ingest.readers.markup.covers import Cover, Drawn, under_covers
from ingest.readers.markup.inline import inline_runs
from ingest.readers.markup.spans import expand_rowspans
from ingest.readers.markup.unseen import HIDDEN, Omitted
from ingest.readers.web.css import Look, StyleSheets
from ingest.readers.web.things import Saved, Things
from parsers.layout import PICTURE, Block, Cell, Embedded, Layout, LeftOut, Paragraph, Run, Script
from schema.errors import RefusedError
from schema.messages import Message
from schema.places import Place

_NO_CONTENT = {"script", "style", "head", "noscript", "template"}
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
_BREAKS |= {"header", "footer", "nav", "aside", "main"}
_OF_SITE = Message("it is the site's, and not the act's")
_SCRIPTS = {"sub": Script.SUBSCRIPT, "sup": Script.SUPERSCRIPT}
# By tag, or by the value of `display`.
_ROLES = {"table": "table", "inline-table": "table", "tr": "row", "table-row": "row"}
_ROLES |= dict.fromkeys(("td", "th", "table-cell"), "cell")
_Styled = tuple[HtmlElement, Look]


def parse_html(text: str) -> HtmlElement:
    text = re.sub(r"^\s*<\?xml[^>]*>", "", unicodedata.normalize("NFC", text))
    parser = HTMLParser(remove_comments=True, remove_pis=True)
    try:
        root = document_fromstring(re.sub(r"\r\n?", "\n", text), parser=parser)
    except (etree.ParserError, ValueError) as error:
        raise RefusedError(_unparsed(str(error))) from None
    for fault in parser.error_log:
        if fault.level_name == "FATAL":  # The parser has dropped the rest of the page.
            place, cause = Place(line=fault.line), _unparsed(fault.message)
            raise RefusedError(Message("{place}: {cause}", place=place, cause=cause))
    return root


def _unparsed(cause: str) -> Message:
    return Message("the HTML cannot be parsed: {cause}", cause=cause)


def read_html(text: str, saved: Saved | None = None) -> Layout:
    limits.CELLS.check(len(re.findall(r"<t[dh]\b", text, re.IGNORECASE)))
    unclosed = len(re.findall(r"(?i)<table\b", text)) > len(re.findall(r"(?i)</table", text))
    if unclosed and not re.search(r"(?i)</(?:body|html)", text):
        raise RefusedError(Message("the HTML is cut: it ends inside a table"))
    root = parse_html(text)
    _add_table_bodies(root)
    saved = saved or Saved()
    styles = StyleSheets(root, saved.sheets)
    page = _Page(styles, Things(root, styles, saved), Equations())
    blocks = _Flow(page).read(root, page.styles.page)
    layout = page.omitted.layout(blocks, (*page.asides, *page.unvisited(root)))
    return under_covers(layout, list(page.covers()))


def _add_table_bodies(root: HtmlElement) -> None:
    """As a browser does, for selectors such as «table > tbody > tr»."""
    for table in root.iter("table"):
        for is_row, same in groupby(list(table), lambda child: child.tag == "tr"):
            if is_row:
                rows, body = list(same), table.makeelement("tbody")
                rows[0].addprevious(body)
                body.extend(rows)


@dataclass(frozen=True)
class _Page:
    styles: StyleSheets
    things: Things
    equations: Equations
    omitted: Omitted = field(default_factory=Omitted)
    asides: list[LeftOut] = field(default_factory=list)
    tables: Iterator[int] = field(default_factory=lambda: count(1))
    # Each element whose text was read or left out, and where.
    visited: dict[HtmlElement, Place] = field(default_factory=dict)
    # Each thing that is laid over others, with the element within which it lies.
    laid_over: list[tuple[Drawn, Place, HtmlElement]] = field(default_factory=list)

    def unvisited(self, element: HtmlElement) -> Iterator[LeftOut]:
        """The text that reading did not come to, such as a table's outside its cells."""
        if element.tag in _NO_CONTENT:
            return
        if element not in self.visited:
            texts = (element.text, *(child.tail for child in element))
            yield from aside(" ".join(filter(None, texts)), STRAY, Place(line=element.sourceline))
        for child in element:
            yield from self.unvisited(child)

    def covers(self) -> Iterator[Cover]:
        within: dict[HtmlElement, set[Place]] = {}
        for drawn, place, bounds in self.laid_over:
            if bounds not in within:
                within[bounds] = {self.visited[x] for x in bounds.iter() if x in self.visited}
            yield Cover(drawn, place, within[bounds])


class _Flow:
    """Collects the blocks of the body, or of one cell."""

    def __init__(self, page: _Page, cell: Place | None = None) -> None:
        self._page, self._cell = page, cell
        self._blocks: list[Block] = []
        self._runs: list[Run] = []
        self._line = 1
        self._within: HtmlElement | None = None

    def read(self, element: HtmlElement, look: Look) -> list[Block]:
        self._children(element, look, Script.PLAIN)
        self._break()
        return self._blocks

    def _break(self) -> None:
        if any(run.text.strip() for run in self._runs):
            line = Paragraph(tuple(self._runs), self._cell or Place(line=self._line))
            within = None if self._cell or PICTURE in line.marked else self._within
            if within is not None and self._page.things.is_number_of_site(line.marked, within):
                self._page.asides.append(LeftOut(line, _OF_SITE, excused=True))
            else:
                self._blocks.append(line)
        self._runs = []

    def _text(self, text: str | None, look: Look, script: Script, element: HtmlElement) -> None:
        if not text:
            return
        if unseen := look.unseen:
            self._page.omitted.add(text, unseen, self._place(element))
            return
        self._page.omitted.end_piece(text)
        if not self._runs:
            self._line = max(element.sourceline or 0, self._line)
        first, *others = text.split("\n") if look.keeps_lines else [text]
        self._add(first, script)
        for line in others:  # Legal databases keep a table drawn with characters in <pre>.
            self._break()
            self._line += 1
            self._add(line, script)

    def _add(self, text: str, script: Script) -> None:
        text = re.sub(r"[\n\t]", " ", text)
        # Pages that leave typesetting to the browser have LaTeX in their text.
        typeset = script is Script.PLAIN and re.search(r"\$.*[_^].*\$|\\[(\[]", text[:5000])
        self._runs += inline_runs(text) if typeset else [Run(text, script)]

    def _children(self, element: HtmlElement, look: Look, script: Script) -> None:
        self._page.visited[element], self._within = self._place(element), element
        self._text(look.before + (element.text or ""), look, script, element)
        for child in element:
            if child.tag not in _NO_CONTENT:
                self._element(child, look, script)
            self._within = element
            self._text(child.tail, look, script, child)
        self._text(look.after, look, script, element)

    def _element(self, element: HtmlElement, outer: Look, script: Script) -> None:
        tag, look = str(element.tag), self._page.styles.look(element, outer)
        if not look.unseen and (cover := self._page.things.cover(element)):
            self._page.laid_over.append((cover[0], self._place(element), cover[1]))
        if look.removed:
            self._remove(element, self._place(element))
        elif embedded := self._page.things.embedded(element):
            self._picture(element, look, embedded)
        elif tag.rpartition(":")[2] == "math":
            self._math(element, look, script)
        elif tag == "input" and element.get("type", "text").lower() in ("text", "number"):
            self._text(element.get("value"), look, script, element)
        elif _role(element, look) == "table" and (rows := list(self._inside(element, look, "row"))):
            self._break()
            self._blocks += unboxed(list(self._table(element, look, rows)))
        else:
            breaks = (tag in _BREAKS or _role(element, look)) and script is Script.PLAIN
            if breaks:
                self._break()
            self._children(element, look, _SCRIPTS.get(tag) or look.script or script)
            if breaks:
                self._break()

    def _place(self, element: HtmlElement) -> Place:
        return self._cell or Place(line=element.sourceline)

    def _math(self, math: HtmlElement, look: Look, script: Script) -> None:
        for each in math.iter():
            each.tag = str(each.tag).rpartition(":")[2]  # Word writes <m:math>.
            self._page.visited[each] = self._place(math)
        for run in mathml_runs(math, script):
            self._text(run.text, look, run.script, math)

    def _picture(self, element: HtmlElement, look: Look, embedded: Embedded) -> None:
        page, place = self._page, self._place(element)
        if element.tag != "embed":  # It has no content, and the parser puts what follows inside.
            page.visited.update(dict.fromkeys(element.iter(), place))
        if look.unseen or 0 in (embedded.width, embedded.height):
            page.omitted.add(PICTURE, look.unseen or HIDDEN, place)
        elif page.things.is_of_site(element):
            page.asides.append(LeftOut(Paragraph((picture(embedded),), place), _OF_SITE, True))
        elif not page.things.is_read_apart(element):
            if not any(run.text.strip() for run in self._runs):
                self._line = max(element.sourceline or 0, self._line)
            self._runs += page.equations.read([page.things.content(element)], embedded)
        if element.tag == "embed":
            self._children(element, look, Script.PLAIN)

    def _remove(self, element: HtmlElement, place: Place) -> None:
        self._page.visited.update(dict.fromkeys(element.iter(), place))
        cells = element.findall(".//td") or [element]
        self._page.omitted.add(" ".join(cell.text_content() for cell in cells), HIDDEN, place)

    def _inside(self, parent: HtmlElement, outer: Look, role: str) -> Iterator[_Styled]:
        """A table's rows or a row's cells, through whatever wraps them."""
        children = [(child, self._page.styles.look(child, outer)) for child in parent]
        for child, look in _in_shown_order(children):
            if _role(child, look) == role:
                yield child, look
            elif child.tag != "caption" and (embedded := self._page.things.embedded(child)):
                self._picture(child, look, embedded)
            elif _role(child, look) != "table":
                yield from self._inside(child, look, role)

    def _table(self, table: HtmlElement, look: Look, rows: list[_Styled]) -> Iterator[Block]:
        for caption in table.findall("caption"):
            yield from _Flow(self._page).read(caption, self._page.styles.look(caption, look))
        number = next(self._page.tables)
        contents: dict[Place, list[Block]] = {}
        seen: list[list[tuple[Cell, int]]] = []
        for r, (row, row_look) in enumerate(rows, 1):
            if row_look.removed:
                self._remove(row, Place(line=row.sourceline, table=number, row=r))
                continue
            seen.append([])
            for c, (element, own) in enumerate(self._inside(row, row_look, "cell"), 1):
                place = Place(line=element.sourceline, table=number, row=r, cell=c)
                if own.removed:
                    self._remove(element, place)
                    continue
                blocks = contents[place] = _Flow(self._page, place).read(element, own)
                paragraphs = tuple(block for block in blocks if isinstance(block, Paragraph))
                cell = Cell(paragraphs, place, _span(element, "colspan"))
                seen[-1].append((cell, _span(element, "rowspan")))
        yield from table_of(expand_rowspans(seen), contents, self._page.omitted.by_place)


def _role(element: HtmlElement, look: Look) -> str | None:
    return _ROLES.get(str(element.tag)) or _ROLES.get(look.display)


def _in_shown_order(children: list[_Styled]) -> list[_Styled]:
    """A table's first header is shown on top and its first footer last, wherever they stand."""

    def first(tag: str, display: str) -> list[_Styled]:
        return [
            (child, look)
            for child, look in children
            if look.display == display or (child.tag == tag and not look.display)
        ][:1]

    head, foot = first("thead", "table-header-group"), first("tfoot", "table-footer-group")
    return [*head, *(each for each in children if each not in (*head, *foot)), *foot]


def _span(cell: HtmlElement, name: str) -> int:
    digits = re.match(r"\s*([0-9]{1,9})", cell.get(name, ""))
    return max(1, int(digits[1])) if digits else 1
