"""Word's pictures, shapes and objects, in DrawingML or the older VML: what each is, and where."""

import re
from collections.abc import Mapping

from ingest.readers.markup.asides import DOCUMENT, OBJECT, WORKBOOK, points
from ingest.readers.office.drawingml import (
    EMU_IN_POINT,
    crop_of,
    is_filled,
    part_in,
    shows_picture,
    size_of,
)
from ingest.readers.office.objects import is_equation
from ingest.readers.xml import Element, attributes, name_of
from parsers.layout import Embedded
from parsers.ledger.pictures import is_table_sized
from schema.messages import Message

_VML = "{urn:schemas-microsoft-com:vml}"
# By the beginning of the name of the program that made it. An equation counts as its picture.
_OBJECTS = {"Excel": WORKBOOK, "Word.Document": DOCUMENT, "Equation": None, "MathType": None}
_BY_TEXT = ("paragraph", "line", "text")


class Drawing:
    """A `drawing`, `pict` or `object` element."""

    def __init__(self, element: Element, stored: Mapping[Element, bytes]) -> None:
        self._element, self._stored = element, stored
        self._anchor = element.find("{*}anchor")
        shapes = (each for each in element if each.get("style") and name_of(each) != "shapetype")
        self._shape = next(shapes, None)
        style = "" if self._shape is None else self._shape.get("style", "")
        self._style = dict(re.findall(r"([\w-]+)\s*:\s*([^;]*[^;\s])", style))
        width, height = size_of(element.find("*/{*}extent"))
        self._width = width if width is not None else points(self._style.get("width"))
        self.height = height if height is not None else points(self._style.get("height"))
        self.boxes = [box for box in element.iter("{*}txbxContent") if self._owns(box)]

    def _owns(self, inner: Element) -> bool:
        """A text box may hold drawings of its own."""
        return next(inner.iterancestors("{*}drawing", "{*}pict", "{*}object")) is self._element

    @property
    def embedded(self) -> Embedded | None:
        """None for a text box, a line or a plain shape, which hide no content."""
        ole = self._element.find("{*}OLEObject")
        part = part_in(self._element) if ole is None else self._object(ole)
        part = OBJECT if self._element.find("{*}control") is not None else part
        pictured = any(shows_picture(each) and self._owns(each) for each in self._element.iter())
        is_shape = self.boxes or self.word_art or self._is_plain_shape()
        if part or pictured or ole is not None or not is_shape:
            return Embedded(self._width, self.height, part, crop=crop_of(self._element))
        return None

    def _object(self, ole: Element) -> Message | None:
        """LibreOffice names no program for the equations that it writes."""
        if is_equation(self._stored.get(ole, b"")):
            return None
        program = ole.get("ProgID", "")
        return next((part for name, part in _OBJECTS.items() if program.startswith(name)), OBJECT)

    @property
    def files(self) -> list[bytes]:
        """The stored forms of what may be a formula, best first: an object, then its picture."""
        pictures = list(self._element.iter("{*}blip", "{*}imagedata"))
        if len(pictures) > 1 or self.boxes or self.is_in_front:
            return []
        # A cropped file has more than the page shows, and only a table's bitmap is cut to match.
        shown = self.embedded
        if shown and any(shown.crop) and not is_table_sized(shown):
            return []
        forms = (*self._element.findall("{*}OLEObject"), *pictures)
        return [content for each in forms if (content := self._stored.get(each))]

    def _is_plain_shape(self) -> bool:
        """A free outline may be a signature, or figures turned into curves."""
        if self._shape is not None:
            return not any(each.get("path") for each in self._shape.iter(f"{_VML}shape"))
        outlines = [name_of(each) for each in self._element.iter("{*}prstGeom", "{*}custGeom")]
        return set(outlines) == {"prstGeom"}

    @property
    def word_art(self) -> str:
        return " ".join(
            each.get("string", "") for each in self._element.iter("{*}textpath")
        ).strip()

    @property
    def is_watermark(self) -> bool:
        return any("watermark" in each.get("id", "").lower() for each in self._element)

    @property
    def is_hidden(self) -> bool:
        named = self._element.find("*/{*}docPr")
        hidden = named is not None and named.get("hidden") in ("1", "true")
        return hidden or self._style.get("visibility") == "hidden"

    @property
    def is_in_front(self) -> bool:
        """It is not behind the text, and the text does not make room for it."""
        if self._anchor is not None:
            unwrapped = self._anchor.find("{*}wrapNone") is not None
            return unwrapped and self._anchor.get("behindDoc") not in ("1", "true")
        wraps = (each.get("type", "none") for each in self._element.iter("{*}wrap"))
        behind = self._style.get("z-index", "").startswith("-")
        return self._style.get("position") == "absolute" and not behind and set(wraps) <= {"none"}

    @property
    def is_filled(self) -> bool:
        if self._shape is None:
            return is_filled(self._element)
        is_clear = self._shape.get("filled") in ("f", "false", "0")
        return not is_clear and name_of(self._shape) != "line"

    @property
    def top(self) -> float | None:
        """In points down from its paragraph, if that is what it is placed by."""
        if self._anchor is None:
            by_text = self._style.get("mso-position-vertical-relative", "text") in _BY_TEXT
            offset = self._style.get("margin-top", self._style.get("top", "0"))
            return points(offset) if by_text else None
        position = self._anchor.find("{*}positionV")
        if position is None or attributes(position).get("relativeFrom") not in _BY_TEXT:
            return None
        offset = (position.findtext("{*}posOffset") or "").strip()
        return int(offset) / EMU_IN_POINT if re.fullmatch(r"-?\d{1,12}", offset) else None
