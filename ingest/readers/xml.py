"""XML from a document: no entity is expanded, and nothing is fetched."""

import base64

from lxml import etree

from schema.errors import RefusedError
from schema.messages import Message

Element = etree._Element


def parse_xml(xml: bytes, kind: str, part: str | None = None) -> Element:
    """`kind` names the format in an error, and `part` the file inside its package."""
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        return etree.fromstring(xml.lstrip(), parser)
    except etree.XMLSyntaxError as error:
        cause = f"{part}: {error.msg}" if part else error.msg
        raise RefusedError(
            Message("the {kind} file is cut or corrupt: {cause}", kind=kind, cause=cause)
        ) from None


def name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    """By their names without namespaces. Of two with one name, the first is kept."""
    return {str(key).rpartition("}")[2]: str(value) for key, value in element.items()[::-1]}


def binary_of(element: Element | None) -> bytes:
    """The file that it holds in base64. Nothing, if that is broken."""
    try:
        return b"" if element is None else base64.b64decode(element.text or "")
    except ValueError:
        return b""


def count_of(element: Element, name: str, default: int = 1) -> int:
    """At least `default`. Twelve digits are past any limit, and `int` refuses thousands."""
    text = attributes(element).get(name, "")
    return max(default, int(text[:12])) if text.isdecimal() else default
