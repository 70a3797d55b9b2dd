"""XML from a document: no entity is expanded, and nothing is fetched."""

from lxml import etree

from schema.errors import RefusedError

Element = etree._Element


def parse_xml(xml: bytes, what: str) -> Element:
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True
    )
    try:
        return etree.fromstring(xml.lstrip(), parser)
    except etree.XMLSyntaxError as error:
        raise RefusedError(f"the {what} file is cut or corrupt: {error.msg}") from None


def name_of(element: Element) -> str:
    return str(element.tag).rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    """By their names without namespaces. The first of a name stands."""
    return {str(key).rpartition("}")[2]: str(value) for key, value in element.items()[::-1]}


def count_of(element: Element, name: str, default: int = 1) -> int:
    text = attributes(element).get(name, "")
    return max(default, int(text[:12])) if text.isdecimal() else default
