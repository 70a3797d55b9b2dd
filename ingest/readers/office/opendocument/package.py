"""An OpenDocument file's body, and what its styles say."""

import logging
import re
from collections.abc import Iterator, Mapping

from ingest import limits
from ingest.readers.containers.archive import embedded_file, opened, part_of
from ingest.readers.equations import Equations
from ingest.readers.formats import ENCRYPTED
from ingest.readers.markup.notes import Notes
from ingest.readers.markup.unseen import HIDDEN, STRUCK
from ingest.readers.xml import Element, attributes, binary_of, name_of, parse_xml
from parsers.layout import Embedded, Script
from schema.errors import RefusedError
from schema.messages import Message

_log = logging.getLogger(f"tarifnik.{__name__}")
Properties = Mapping[str, str]
# In per cent of the font's height. A smaller shift only aligns the line.
_RAISED, _LOWERED = 15, -7
_ROW_GROUPS = {"table-header-rows", "table-rows", "table-row-group"}
_COLUMN_GROUPS = {"table-header-columns", "table-columns", "table-column-group"}


class Package:
    def __init__(self, data: bytes, kind: str) -> None:
        self._kind = kind
        # The XML of the document and of each formula in it; and its pictures and OLE objects.
        self._contents: dict[str, bytes] = {}
        self._binaries: dict[str, bytes] = {}
        self.settings = b""
        self.notes, self.equations = Notes(), Equations()
        # What the picture that stands for each shape says.
        self.pictures: dict[Element, Embedded] = {}
        if data.startswith(b"PK"):
            content, shared = self._unpack(data)
        else:  # A flat file is all its parts in one.
            content = shared = parse_xml(data, kind)
        body = content.find("{*}body/*")
        if body is None:
            raise RefusedError(Message("the {kind} file is corrupt: it has no body", kind=kind))
        self.body = body
        # The automatic styles of styles.xml serve page headers, under the same names as the body's.
        groups = shared.findall("{*}styles")
        self.master_pages = shared.findall("{*}master-styles/{*}master-page")
        self._styles = {
            (own.get("family", name_of(style)), own.get("name", "")): style
            for group in (*groups, *content.findall("{*}automatic-styles"))
            for style in group
            for own in [attributes(style)]
        }
        self._resolved: dict[tuple[str, str], Properties] = {}

    def _unpack(self, data: bytes) -> tuple[Element, Element]:
        """Its content, and the styles that it shares with its pages."""
        with opened(data) as archive:
            if b"encryption-data" in part_of(archive, "META-INF/manifest.xml"):
                raise RefusedError(ENCRYPTED)
            parts = [e for e in archive.infolist() if e.filename.endswith("content.xml")]
            limits.XML_BYTES.check(sum(entry.file_size for entry in parts))
            self._contents = {entry.filename: archive.read(entry) for entry in parts}
            self._binaries = {
                entry.filename: embedded_file(archive, entry)
                for entry in archive.infolist()
                if not entry.filename.endswith(("/", ".xml"))
            }
            styles = part_of(archive, "styles.xml")
            self.settings = part_of(archive, "settings.xml")
        return (
            parse_xml(self._contents.get("content.xml", b""), self._kind, "content.xml"),
            parse_xml(styles or b"<none/>", self._kind, "styles.xml"),
        )

    def style(self, family: str, name: str) -> Element | None:
        return self._styles.get((family, name))

    def properties(self, family: str, name: str | None) -> Properties:
        """A style's own, over those of its parents."""
        key = (family, name or "")
        if name and key not in self._resolved:
            found: dict[str, str] = {}
            seen = set()
            while name and name not in seen and (style := self.style(family, name)) is not None:
                seen.add(name)
                for each in (style, *style):
                    found = attributes(each) | found
                name = attributes(style).get("parent-style-name")
            self._resolved[key] = found
        return self._resolved.get(key, {})

    def properties_of(self, element: Element, family: str) -> Properties:
        return self.properties(family, attributes(element).get("style-name"))

    def content_of(self, embedded: Element) -> Element | None:
        """Of an object: a formula, a chart or a workbook."""
        xml = self._contents.get(part := f"{_address(embedded)}/content.xml")
        try:
            return parse_xml(xml, self._kind, part) if xml else embedded.find("*")
        except RefusedError as error:
            _log.info("an object is left unopened: %s", error)
            return None

    def file_of(self, embedded: Element) -> bytes:
        """Of a picture or an OLE object. Nothing, if it is missing or broken."""
        return self._binaries.get(_address(embedded)) or binary_of(embedded.find("{*}binary-data"))


def _address(embedded: Element) -> str:
    return attributes(embedded).get("href", "").removeprefix("./").rstrip("/")


def how_unseen(properties: Properties) -> Message | None:
    if properties.get("display") == "none":
        return HIDDEN
    struck = properties.get("text-line-through-style", "none") != "none"
    return STRUCK if struck and properties.get("text-line-through-type") != "none" else None


def script_of(properties: Properties) -> Script:
    """By a position such as «super 58%» or «-33% 58%»."""
    position = properties.get("text-position", "")
    shift = int(found[0]) if (found := re.match(r"-?\d{1,4}", position)) else 0
    if position.startswith("super") or shift > _RAISED:
        return Script.SUPERSCRIPT
    return Script.SUBSCRIPT if position.startswith("sub") or shift < _LOWERED else Script.PLAIN


def lines_of(table: Element, kind: str, hidden: bool = False) -> Iterator[tuple[Element, bool]]:
    """Each "table-row" or "table-column", through their groups, and whether it is hidden."""
    for child in table:
        if name_of(child) == kind:
            yield child, hidden or attributes(child).get("visibility", "visible") != "visible"
        elif name_of(child) in _ROW_GROUPS | _COLUMN_GROUPS:
            yield from lines_of(child, kind, hidden or attributes(child).get("display") == "false")
