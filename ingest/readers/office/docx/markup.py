"""The parts of a Word file, and the elements and properties in them."""

import posixpath
from collections.abc import Iterator
from urllib.parse import unquote
from zipfile import ZipFile

from ingest import limits
from ingest.readers.containers.archive import opened
from ingest.readers.xml import Element, name_of, parse_xml
from schema.errors import RefusedError
from schema.messages import Message

# The second copy that Word keeps of a drawing, and properties.
NO_CONTENT = {"Fallback", "pPr", "rPr"}
DELETED = {"del", "moveFrom"}


def parts_of(data: bytes) -> tuple[Element, Element | None, list[Element]]:
    """Word Online calls the main part document2.xml, so the relationships say where each is."""
    with opened(data) as archive:
        main = _related(archive, "", "officeDocument") or "word/document.xml"
        document = _part(archive, main)
        if document is None:
            raise RefusedError(Message("the DOCX file is corrupt: it has no {part}", part=main))
        styles = _related(archive, main, "styles")
        names = (_related(archive, main, kind) for kind in ("footnotes", "endnotes"))
        notes = [part for name in names if name and (part := _part(archive, name)) is not None]
        return document, _part(archive, styles) if styles else None, notes


def _part(archive: ZipFile, name: str) -> Element | None:
    entry = next((e for e in archive.infolist() if e.filename.lower() == name.lower()), None)
    if entry is None:
        return None
    limits.XML_BYTES.check(entry.file_size)
    xml = archive.read(entry)
    limits.CELLS.check(xml.count(b"</w:tc>"))
    return parse_xml(xml, "DOCX", entry.filename)


def _related(archive: ZipFile, source: str, kind: str) -> str | None:
    folder, name = posixpath.split(source)
    relationships = _part(archive, posixpath.join(folder, "_rels", f"{name}.rels"))
    for each in () if relationships is None else relationships:
        if each.get("Type", "").endswith(f"/{kind}"):
            target = posixpath.join(folder, unquote(each.get("Target", "")))
            return posixpath.normpath(target).lstrip("/")
    return None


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


def find(element: Element, *names: str) -> Iterator[Element]:
    """Descendants of these names, through the wrappers of content controls and revisions."""
    for child in element:
        if name_of(child) in names:
            yield child
        elif name_of(child) not in NO_CONTENT | DELETED:
            yield from find(child, *names)
