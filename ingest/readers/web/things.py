"""A page's pictures, frames and positioned boxes, and which of them are only the site's."""

import base64
import io
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from urllib.parse import unquote

from lxml.html import HtmlElement

from ingest.readers.markup.asides import AMOUNT, OBJECT, POINTS_IN_PIXEL, points
from ingest.readers.markup.covers import Drawn
from ingest.readers.web.css import Properties, StyleSheets, has_ground
from parsers.layout import Embedded
from schema.messages import Message

_FRAME = Message("a frame, whose page was not saved with this one")
_PARTS = {
    **dict.fromkeys(("iframe", "frame"), _FRAME),
    **dict.fromkeys(("object", "embed", "applet"), OBJECT),
    "canvas": Message("a canvas, which a script draws on"),
}
_LETTERED = Message("a drawing with text (SVG), which is not read")
_SITE_TAGS = {"header", "footer", "nav", "aside", "button"}
_SITE_NAMES = re.compile(
    r"""(?<![a-zа-я])(?: header | footer | nav | navbar | menu | sidebar | breadcrumb | banner
    | logo | logotype | icon | social | share | counter | informer | cookie | toolbar
    | gerb | emblem | spacer | герб | логотип )s?(?![a-zа-я])""",
    re.VERBOSE | re.IGNORECASE,
)
# An act's own heading may stand in a <header>.
_OF_LETTERHEAD = re.compile(r"(?i)№|\bN\b|\b20\d\d\b|приложение|таблица")
_LONGEST_ADDRESS = 300


@dataclass(frozen=True)
class Saved:
    """What was saved with a page, by the address that the page gives for each."""

    sheets: Mapping[str, str] = field(default_factory=dict)
    pictures: Mapping[str, bytes] = field(default_factory=dict)
    frames: frozenset[str] = frozenset()


class Things:
    def __init__(self, root: HtmlElement, styles: StyleSheets, saved: Saved) -> None:
        self._root, self._styles, self._saved = root, styles, saved
        self._lengths: dict[HtmlElement, int] = {}

    def embedded(self, element: HtmlElement) -> Embedded | None:
        """What it shows, if that is no text."""
        tag = str(element.tag)
        if tag not in ("img", "svg", *_PARTS):
            return self._backdrop(element)
        width, height = self._size(element)
        if tag == "img" and (width is None or height is None):
            width, height = _scaled(self._own_size(element), width, height)
        lettered = tag == "svg" and any(each.text_content() for each in element.iter("text"))
        return Embedded(width, height, _LETTERED if lettered else _PARTS.get(tag))

    def content(self, element: HtmlElement) -> bytes:
        """A picture's bytes, if they are in the page or were saved with it."""
        address = element.get("src", "")
        kind, _, inline = address.partition(",")
        if kind.lower().endswith(";base64"):
            with suppress(ValueError):
                return base64.b64decode(unquote(inline) + "==")
        return self._saved.pictures.get(address, b"")

    def is_read_apart(self, element: HtmlElement) -> bool:
        """A frame whose page was saved too, or which has none."""
        address = element.get("src", "")
        is_empty = address in ("", "about:blank") and not element.get("srcdoc")
        return _PARTS.get(str(element.tag)) is _FRAME and (
            is_empty or address in self._saved.frames
        )

    def is_of_site(self, element: HtmlElement) -> bool:
        """It is named as a logo or an icon, or stands in a menu, a banner or the like."""
        for each in (element, *element.iterancestors()):
            # A wrapper of the act itself may have such a name too: «with-sidebar».
            if each.tag == "body" or 2 * self._length(each) > self._length(self._root):
                break
            names = (each.get(x, "")[:_LONGEST_ADDRESS] for x in ("class", "id", "alt", "src"))
            own = (name.rpartition("/")[2] for name in names if not name.startswith("data:"))
            if each.tag in _SITE_TAGS or _SITE_NAMES.search(" ".join(own)):
                return True
        return False

    def is_number_of_site(self, text: str, element: HtmlElement) -> bool:
        """A line of its footer or menu that ends with a telephone or a count of visitors."""
        is_count = text.rstrip()[-1:].isdigit() and not AMOUNT.search(text)
        return is_count and not _OF_LETTERHEAD.search(text) and self.is_of_site(element)

    def cover(self, element: HtmlElement) -> tuple[Drawn, HtmlElement] | None:
        """If it is laid over other things: what it is, and the element within which it lies."""
        own = self._styles.properties(element)
        if own.get("position") != "absolute" or own.get("z-index", "").startswith("-"):
            return None
        # A page that was made from a PDF positions all its text, and gives none a background.
        is_opaque = element.tag == "img" or has_ground(own)
        if not is_opaque or element.find(".//table") is not None or self.is_of_site(element):
            return None
        drawn = Drawn(element.text_content(), None, True, self._size(element)[1])
        is_moved = own.keys() & {"top", "bottom"}
        around = (each for each in element.iterancestors() if self._bounds(each, bool(is_moved)))
        return drawn, next(around, self._root)

    def _bounds(self, element: HtmlElement, is_moved: bool) -> bool:
        """A box that is given no top stays in the row where it was written."""
        is_placed = self._styles.properties(element).get("position", "static") != "static"
        return is_placed or (not is_moved and element.tag in ("tr", "p"))

    def _backdrop(self, element: HtmlElement) -> Embedded | None:
        """An empty box that shows a picture as its background."""
        own = self._styles.properties(element)
        if not own or "url(" not in own.get("background", "") + own.get("background-image", ""):
            return None
        width, height = self._size(element)
        return Embedded(width, height) if height and not self._length(element) else None

    def _length(self, element: HtmlElement) -> int:
        if element not in self._lengths:
            texts = element.xpath(".//text()[not(parent::script or parent::style)]")
            self._lengths[element] = sum(len(text.strip()) for text in texts)
        return self._lengths[element]

    def _size(self, element: HtmlElement) -> tuple[float | None, float | None]:
        own: Properties = self._styles.properties(element)
        drawn = element.get("viewbox", "").replace(",", " ").split()[2:]
        box = dict(zip(("width", "height"), drawn, strict=False))
        width, height = (
            points(own.get(side) or element.get(side) or box.get(side))
            for side in ("width", "height")
        )
        return width, height

    def _own_size(self, image: HtmlElement) -> tuple[float, float] | None:
        if not (data := self.content(image)):
            return None
        from PIL import Image  # It is slow to import.

        with suppress(Exception):  # Pillow lets through whatever its parsers raise.
            width, height = Image.open(io.BytesIO(data)).size
            return width * POINTS_IN_PIXEL, height * POINTS_IN_PIXEL
        return None


def _scaled(
    own: tuple[float, float] | None, width: float | None, height: float | None
) -> tuple[float | None, float | None]:
    """A picture that is given one side keeps its proportions."""
    if own is None or not all(own):
        return width, height
    scale = width / own[0] if width else height / own[1] if height else 1
    return own[0] * scale, own[1] * scale
