"""OpenDocument's frames and shapes: what each is, and where."""

import re
from collections.abc import Iterator

from ingest.readers.markup.asides import CHART, DOCUMENT, OBJECT, WORKBOOK, points
from ingest.readers.markup.covers import Drawn
from ingest.readers.office.objects import is_equation
from ingest.readers.office.opendocument.package import Package
from ingest.readers.xml import Element, attributes, name_of
from parsers.layout import Embedded

_LINES = {"line", "connector", "measure", "polyline"}
_PLAIN_SHAPES = _LINES | {"rect", "ellipse", "circle", "custom-shape", "caption"}
# A free outline may be a signature, or figures turned into curves.
_OUTLINES = {"path", "polygon", "regular-polygon"}
SHAPES = _PLAIN_SHAPES | _OUTLINES | {"frame", "control"}
_OBJECTS = {"object", "object-ole", "plugin", "applet", "floating-frame"}
_PARTS = {"chart": CHART, "spreadsheet": WORKBOOK, "text": DOCUMENT}


def text_of(element: Element, between: str = " ") -> str:
    """Of its paragraphs. One may stand inside another, in a frame or a note."""
    lines = (each for each in element.iter("{*}p", "{*}h") if not _is_inner(each, element))
    return between.join("".join(_texts(line)) for line in lines)


def _is_inner(paragraph: Element, root: Element) -> bool:
    for outer in () if paragraph is root else paragraph.iterancestors():
        if name_of(outer) in ("p", "h"):
            return True
        if outer is root:
            break
    return False


def _texts(element: Element) -> Iterator[str]:
    yield " " if name_of(element) in ("p", "h", "s", "tab", "line-break") else ""
    yield element.text or ""
    for child in element:
        yield from _texts(child)
        yield child.tail or ""


def shapes_in(parent: Element) -> Iterator[Element]:
    """Its own, through groups and links."""
    for child in parent:
        if name_of(child) in SHAPES:
            yield child
        elif name_of(child) in ("g", "a", "span", "shapes"):
            yield from shapes_in(child)


def formula_in(package: Package, frame: Element) -> Element | None:
    embedded = frame.find("{*}object")
    root = None if embedded is None else package.content_of(embedded)
    return root if root is not None and name_of(root) == "math" else None


def files_shown_by(package: Package, shape: Element) -> list[bytes]:
    """The stored forms of what may be a formula, best first: an object, then its picture."""
    in_margin = next(shape.iterancestors("{*}master-page"), None) is not None
    is_cropped = re.search("[1-9]", _style(package, shape).get("clip", ""))
    if in_margin or is_cropped or is_in_front(package, shape):
        return []
    forms = (*shape.findall("{*}object-ole"), *shape.findall("{*}image"))
    return [content for each in forms if (content := package.file_of(each))]


def embedded_in(package: Package, shape: Element) -> Embedded | None:
    """None for a text box, a line or a plain shape, which hide no content."""
    own = attributes(shape)
    size = points(own.get("width")), points(own.get("height"))
    inner = next((child for child in shape if name_of(child) in _OBJECTS), None)
    if inner is not None and name_of(inner) == "object-ole" and is_equation(package.file_of(inner)):
        return Embedded(*size)
    if inner is not None:
        root = package.content_of(inner) if name_of(inner) == "object" else None
        body = None if root is None else root.find("{*}body/*")
        return Embedded(*size, OBJECT if body is None else _PARTS.get(name_of(body), OBJECT))
    if name_of(shape) == "control":
        return Embedded(*size, OBJECT)
    is_plain = name_of(shape) in _PLAIN_SHAPES or shape.find("{*}text-box") is not None
    return None if is_plain and _style(package, shape).get("fill") != "bitmap" else Embedded(*size)


def drawn(package: Package, shape: Element, embedded: Embedded | None) -> Drawn:
    style, own = _style(package, shape), attributes(shape)
    clear = style.get("fill", style.get("background-color")) in ("none", "transparent")
    heights = (attributes(box).get("min-height") for box in shape.findall("{*}text-box"))
    height = points(own.get("height") or next(heights, None))
    return Drawn(text_of(shape), embedded, not clear and name_of(shape) not in _LINES, height)


def is_in_front(package: Package, shape: Element) -> bool:
    """It is not behind the text, and the text does not make room for it."""
    shape = _outermost(shape)
    style = _style(package, shape)
    usual = "parallel" if name_of(shape) == "frame" else "run-through"
    floats = attributes(shape).get("anchor-type") != "as-char"
    through = style.get("wrap", usual) == "run-through"
    return floats and through and style.get("run-through") != "background"


def top_of(package: Package, shape: Element) -> float | None:
    """In points down from its paragraph, if that is what it is placed by."""
    placed = _outermost(shape)
    by = _style(package, placed).get("vertical-rel") or attributes(placed).get("anchor-type", "")
    return None if by.startswith("page") else points(attributes(shape).get("y", "0"))


def _outermost(shape: Element) -> Element:
    """A group says how its shapes are placed."""
    parent = shape.getparent()
    return _outermost(parent) if parent is not None and name_of(parent) == "g" else shape


def _style(package: Package, shape: Element) -> dict[str, str]:
    return dict(package.properties_of(shape, "graphic"))
