"""An OpenDocument paragraph's text, piece by piece, with what is not shown told apart."""

from collections.abc import Iterator

from ingest.readers.equations.mathml import mathml_runs
from ingest.readers.markup.asides import FOOTER, HEADER, in_margin, picture
from ingest.readers.markup.unseen import HIDDEN, Piece
from ingest.readers.office.opendocument.drawings import (
    SHAPES,
    embedded_in,
    files_shown_by,
    formula_in,
    text_of,
)
from ingest.readers.office.opendocument.package import Package, Properties, how_unseen, script_of
from ingest.readers.xml import Element, attributes, name_of
from parsers.layout import LeftOut, Run, with_original

_SPACES = {"s": " ", "tab": " ", "line-break": "\n"}
# Comments, a list's cached number, and what describes a drawing.
_ASIDES = {"annotation", "number", "title", "desc", "ruby-text"}


def pieces_of(package: Package, paragraph: Element, inherited: Properties) -> list[Piece]:
    properties = {**inherited, **package.properties_of(paragraph, "paragraph")}
    if any(_is_hidden(field) for field in paragraph.iter("{*}hidden-paragraph")):
        properties["display"] = "none"
    return list(_pieces(package, paragraph, properties))


def _is_hidden(field: Element) -> bool:
    return attributes(field).get("is-hidden") == "true"


def _pieces(package: Package, parent: Element, properties: Properties) -> Iterator[Piece]:
    def piece(text: str | None) -> Piece:
        return Piece(Run(text or "", script_of(properties)), how_unseen(properties))

    yield piece((parent.text or "").replace("\n", " "))
    for child in parent:
        name = name_of(child)
        if name in _SPACES:
            yield piece(_SPACES[name])
        elif name == "hidden-text" and _is_hidden(child):
            yield Piece(Run(child.text or attributes(child).get("string-value", "")), HIDDEN)
        elif name == "note" and (how := how_unseen(properties)):
            yield Piece(Run(f" {text_of(child)} "), how)
        elif name == "note":
            yield Piece(package.notes.cite(child, _own_label(child)))
        elif name in SHAPES:
            yield from (Piece(run, how_unseen(properties)) for run in shape_runs(package, child))
        elif name not in _ASIDES and name not in ("p", "h", "list", "table"):
            own = package.properties_of(child, "text")
            yield from _pieces(package, child, {**properties, **own})
        yield piece((child.tail or "").replace("\n", " "))


def _own_label(note: Element) -> str:
    citation = note.find("{*}note-citation")
    return "" if citation is None else attributes(citation).get("label", "")


def shape_runs(package: Package, shape: Element) -> Iterator[Run]:
    """A text box gives nothing here: its paragraphs are blocks of their own."""
    if (formula := formula_in(package, shape)) is not None:
        yield from mathml_runs(formula)
    elif embedded := embedded_in(package, shape):
        embedded = package.pictures.setdefault(shape, embedded)
        if not embedded.part and (files := files_shown_by(package, shape)):
            yield from with_original(package.equations.read(files, embedded), files[-1])
        else:
            yield picture(embedded)


def margins_of(package: Package) -> Iterator[LeftOut]:
    """The headers and footers of its pages."""
    first = _first_page_header(package)
    for part in (part for page in package.master_pages for part in page):
        if attributes(part).get("display") != "false":
            shapes = (each for each in part.iter() if name_of(each) in SHAPES)
            runs = [run for shape in shapes for run in shape_runs(package, shape)]
            margin = FOOTER if name_of(part).startswith("footer") else HEADER
            text = Run(text_of(part, between="\n"))
            yield from in_margin([text, *runs], margin, is_first=part is first)


def _first_page_header(package: Package) -> Element | None:
    """The style of the first paragraph or table may name a page of its own."""
    opening = next(package.body.iter("{*}p", "{*}h", "{*}table"), None)
    if opening is None:
        return None
    family = "table" if name_of(opening) == "table" else "paragraph"
    style = package.style(family, attributes(opening).get("style-name", ""))
    named = (style is not None and attributes(style).get("master-page-name")) or "Standard"
    pages = (page for page in package.master_pages if attributes(page).get("name") == named)
    own = {name_of(part): part for page in pages for part in page}
    return own.get("header-first", own.get("header"))
