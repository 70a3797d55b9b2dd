"""The parts of a Word file, however it is saved: as DOCX, as flat OPC or as Word 2003 XML."""

from ingest import limits
from ingest.readers.containers.archive import opened
from ingest.readers.office.docx.markup import WordParts, attribute, first_page_header
from ingest.readers.office.docx.word2003 import parts_of_2003
from ingest.readers.office.ooxml import FlatParts, Parts, ZippedParts
from ingest.readers.xml import Element, name_of, parse_xml
from schema.errors import RefusedError
from schema.messages import Message

_NOTES = ("footnotes", "endnotes")


def parts_of(data: bytes) -> WordParts:
    if data.startswith(b"PK"):
        with opened(data) as archive:
            return _of_package(ZippedParts(archive, "DOCX"))
    limits.CELLS.check(data.count(b"</w:tc>"))
    root = parse_xml(data, "Word XML")
    return _of_package(FlatParts(root)) if name_of(root) == "package" else parts_of_2003(root)


def _of_package(parts: Parts) -> WordParts:
    main = parts.main("word/document.xml")
    document = parts.xml(main)
    if document is None:
        raise RefusedError(Message("the DOCX file is corrupt: it has no {part}", part=main))
    notes = parts.related_by_name(main, *_NOTES)
    stored: dict[Element, bytes] = {}
    for name, root in {main: document, **notes}.items():
        stored |= _stored(parts, name, root)
    headers = parts.related_by_name(main, "header")
    reference = first_page_header(document, "headerReference")
    first = None if reference is None else attribute(reference, "}id")
    shown = (headers.get(link.target) for link in parts.relationships(main) if link.id == first)
    return WordParts(
        document,
        styles=next(iter(parts.related(main, "styles")), None),
        notes=[note for part in notes.values() for note in part],
        headers=list(headers.values()),
        first_header=next(shown, None),
        footers=parts.related(main, "footer"),
        comments=[each for part in parts.related(main, "comments") for each in part],
        stored=stored,
    )


def _stored(parts: Parts, name: str, root: Element) -> dict[Element, bytes]:
    """The file that each picture, object and inserted file of this part names."""
    targets = {link.id: link.target for link in parts.relationships(name)}
    named = {
        element: targets[str(link)]
        for element in root.iter("{*}OLEObject", "{*}imagedata", "{*}blip", "{*}altChunk")
        for key, link in element.items()
        if str(key).endswith(("}id", "}embed")) and link in targets
    }
    contents = {target: parts.binary(target) for target in set(named.values())}
    return {element: contents[target] for element, target in named.items()}
