"""The parts of a Word file, and the elements and properties in them."""

from collections.abc import Iterator
from typing import NamedTuple

from ingest.readers.xml import Element, name_of

# The second copy that Word keeps of a drawing, and properties.
NO_CONTENT = {"Fallback", "pPr", "rPr"}
DELETED = {"del", "moveFrom"}


class WordParts(NamedTuple):
    document: Element
    styles: Element | None
    notes: list[Element]
    headers: list[Element]
    # The one of them that the first page shows.
    first_header: Element | None
    footers: list[Element]
    comments: list[Element]
    # The file that an element names: a picture or an OLE object.
    stored: dict[Element, bytes]


def attribute(element: Element, name: str) -> str:
    return next((str(v) for key, v in element.attrib.items() if str(key).endswith(name)), "")


def setting(element: Element, *path: str) -> str | None:
    """A property's value: "" if it is merely present, None if it is absent."""
    found = element.find("/".join(f"{{*}}{name}" for name in path))
    return None if found is None else attribute(found, "val")


def is_on(value: str | None) -> bool:
    return value is not None and value.lower() not in ("0", "false", "off")


def number(value: str | None) -> int:
    try:
        return int(value or 0)
    except ValueError:
        return 0


def first_page_header(body: Element, name: str) -> Element | None:
    """Word keeps a header for a title page even when it does not show it."""
    section = next(body.iter("{*}sectPr"), None)
    if section is None:
        return None
    kinds = ("first",) if is_on(setting(section, "titlePg")) else ("default", "odd")
    return next((x for x in section.findall(f"{{*}}{name}") if attribute(x, "type") in kinds), None)


def find(element: Element, *names: str) -> Iterator[Element]:
    """Descendants of these names, through the wrappers of content controls and revisions."""
    for child in element:
        if name_of(child) in names:
            yield child
        elif name_of(child) not in NO_CONTENT | DELETED:
            yield from find(child, *names)
