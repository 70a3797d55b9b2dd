"""The package of a DOCX or XLSX file: its parts, and the relationships that lead to them."""

import posixpath
from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import NamedTuple
from urllib.parse import unquote
from zipfile import ZipFile

from ingest import limits
from ingest.readers.containers.archive import embedded_file
from ingest.readers.xml import Element, attributes, binary_of, parse_xml


class Relationship(NamedTuple):
    id: str
    # The last word of its type: "styles", "header", "drawing".
    kind: str
    target: str


class Parts(ABC):
    @abstractmethod
    def xml(self, name: str) -> Element | None: ...

    @abstractmethod
    def binary(self, name: str) -> bytes:
        """A picture or an object. Nothing, if it is missing or broken."""

    def relationships(self, source: str) -> Iterator[Relationship]:
        folder, name = posixpath.split(source)
        listed = self.xml(posixpath.join(folder, "_rels", f"{name}.rels"))
        for each in () if listed is None else listed:
            target = posixpath.normpath(posixpath.join(folder, unquote(each.get("Target", ""))))
            kind = each.get("Type", "").rpartition("/")[2]
            yield Relationship(each.get("Id", ""), kind, target.lstrip("/"))

    def main(self, usual: str) -> str:
        """Word Online calls the main part document2.xml."""
        return next((r.target for r in self.relationships("") if r.kind == "officeDocument"), usual)

    def related(self, source: str, *kinds: str) -> list[Element]:
        return list(self.related_by_name(source, *kinds).values())

    def related_by_name(self, source: str, *kinds: str) -> dict[str, Element]:
        names = dict.fromkeys(r.target for r in self.relationships(source) if r.kind in kinds)
        return {name: part for name in names if (part := self.xml(name)) is not None}


class ZippedParts(Parts):
    def __init__(self, archive: ZipFile, kind: str) -> None:
        self._archive, self._kind = archive, kind
        self._entries = {entry.filename.lower(): entry for entry in archive.infolist()[::-1]}

    def xml(self, name: str) -> Element | None:
        if (entry := self._entries.get(name.lower())) is None:
            return None
        limits.XML_BYTES.check(entry.file_size)
        xml = self._archive.read(entry)
        limits.CELLS.check(xml.count(b"</w:tc>"))
        return parse_xml(xml, self._kind, entry.filename)

    def binary(self, name: str) -> bytes:
        entry = self._entries.get(name.lower())
        return b"" if entry is None else embedded_file(self._archive, entry)


class FlatParts(Parts):
    """Flat OPC, which Word saves as «Word XML Document»: all the parts in one XML file."""

    def __init__(self, package: Element) -> None:
        self._parts = {attributes(x).get("name", "").lstrip("/").lower(): x for x in package[::-1]}

    def xml(self, name: str) -> Element | None:
        return self._inside(name, "{*}xmlData/*")

    def binary(self, name: str) -> bytes:
        return binary_of(self._inside(name, "{*}binaryData"))

    def _inside(self, name: str, path: str) -> Element | None:
        part = self._parts.get(name.lower())
        return None if part is None else part.find(path)
