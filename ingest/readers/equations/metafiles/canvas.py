"""What WMF and EMF both draw on: Windows' drawing state, and the picture that results."""

from abc import ABC, abstractmethod
from collections.abc import Container, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import NamedTuple

from ingest import limits
from ingest.readers.equations.binary import BrokenFormulaError, Cursor
from ingest.readers.equations.fonts import are_cp1251, in_symbol_font, in_unicode, width_of
from parsers.layout import ILLEGIBLE
from schema.places import Box

XY = tuple[float, float]
# As 0xBBGGRR.
BLACK, WHITE = 0, 0xFFFFFF

_UPDATES_POSITION, _RIGHT, _CENTRE, _BOTTOM, _BASELINE = 1, 2, 6, 8, 24
# In font sizes: how far a line of Times reaches above and below its baseline.
_ABOVE, _BELOW = 0.89, 0.22
_WESTERN, _SYMBOLIC = 0, 2
_CODE_PAGES = {_WESTERN: "cp1252", 1: "cp1251", 161: "cp1253", 204: "cp1251"}
_FONTS_OF_SIGNS = ("mt extra", "wingdings", "webdings", "fences", "euclid math", "euclid extra")
_SCALED_MODES, _PIXEL_MODE = (7, 8), 1
_NO_PEN, _NO_BRUSH = 5, 1


class LogicalFont(NamedTuple):
    height: int = 0
    angle: int = 0
    weight: int = 0
    italic: int = 0
    underlined: int = 0
    struck: int = 0
    charset: int = _WESTERN
    face: str = ""

    def text_of(self, codes: Sequence[int], *, is_unicode: bool) -> str:
        """One character for each code."""
        face = self.face.lower()
        if face in ("symbol", "euclid symbol", "symbol tiger"):
            return "".join(in_symbol_font(c) if c <= 0xFF else in_unicode(c) for c in codes)
        if face.startswith(_FONTS_OF_SIGNS) or (self.charset == _SYMBOLIC and not is_unicode):
            return ILLEGIBLE * len(codes)
        if not is_unicode:
            is_legacy = self.charset == _WESTERN and ("cyr" in face or are_cp1251(codes))
            page = "cp1251" if is_legacy else _CODE_PAGES.get(self.charset, "ascii")
            codes = [ord(char) for char in bytes(codes).decode(page, "replace")]
        return "".join(map(in_unicode, codes))


class Pen(NamedTuple):
    colour: int | None = BLACK
    width: float = 0

    @classmethod
    def of(cls, style: int, width: int, colour: int) -> "Pen":
        return cls(None if style & 0xF == _NO_PEN else colour & WHITE, width)


class Brush(NamedTuple):
    colour: int | None = WHITE

    @classmethod
    def of(cls, style: int, colour: int) -> "Brush":
        return cls(None if style == _NO_BRUSH else colour & WHITE)


# None is an object that draws nothing, as a palette.
Tool = LogicalFont | Pen | Brush | None


class DrawnText(NamedTuple):
    text: str
    lefts: list[float]
    baseline: float
    size: float
    font: LogicalFont
    colour: int


class DrawnShape(NamedTuple):
    points: list[XY]
    pen: Pen
    fill: int | None
    closed: bool


@dataclass
class Metafile:
    """Its y grows downwards."""

    frame: Box | None = None
    # In the order in which they are painted.
    drawn: list[DrawnText | DrawnShape] = field(default_factory=list)
    comments: list[bytes] = field(default_factory=list)
    # Each as a BMP file.
    bitmaps: list[bytes] = field(default_factory=list)
    # It also does something that is not followed here: a curve, turned text, a clipped letter.
    has_more: bool = False

    @property
    def texts(self) -> list[DrawnText]:
        return [each for each in self.drawn if isinstance(each, DrawnText)]


@dataclass
class DrawingState:
    font: LogicalFont = field(default_factory=LogicalFont)
    pen: Pen = field(default_factory=Pen)
    brush: Brush = field(default_factory=Brush)
    text_colour: int = BLACK
    background: int = WHITE
    alignment: int = 0
    position: XY = (0, 0)
    map_mode: int = _PIXEL_MODE
    window_origin: XY = (0, 0)
    window_extent: XY = (1, 1)
    viewport_origin: XY = (0, 0)
    viewport_extent: XY = (1, 1)
    # EMF's world transform, where it turns nothing.
    world_scale: XY = (1, 1)
    world_shift: XY = (0, 0)
    clip: Box = (-1e30, -1e30, 1e30, 1e30)


class Canvas(ABC):
    def __init__(self, harmless: Container[int]) -> None:
        # The kinds of record that change nothing that is read.
        self._harmless = harmless
        self.metafile = Metafile()
        self.state = DrawingState()
        self._saved: list[DrawingState] = []
        self._count = 0

    def play(self, kind: int, body: Cursor) -> None:
        self.count()
        handlers = (self._sets, self._keeps_object, self._draws)
        if kind not in self._harmless and not any(handle(kind, body) for handle in handlers):
            self.metafile.has_more = True

    @abstractmethod
    def _sets(self, kind: int, body: Cursor) -> bool:
        """Play a record that changes the drawing state; False for any other."""

    @abstractmethod
    def _keeps_object(self, kind: int, body: Cursor) -> bool:
        """Play a record that makes, selects or deletes a tool; False for any other."""

    @abstractmethod
    def _draws(self, kind: int, body: Cursor) -> bool:
        """Play a record that draws; False for any other."""

    def count(self, amount: int = 1) -> None:
        """Records, letters and points all count towards one limit."""
        self._count += amount
        limits.FORMULA_RECORDS.check(self._count)

    def save(self) -> None:
        self._saved.append(replace(self.state))

    def restore(self, level: int) -> None:
        index = level if level < 0 else level - 1
        if -len(self._saved) <= index < len(self._saved):
            self.state = self._saved[index]
            del self._saved[index:]

    def select(self, tool: Tool) -> None:
        match tool:
            case LogicalFont():
                self.state.font = tool
            case Pen():
                self.state.pen = tool
            case Brush():
                self.state.brush = tool

    def mapped(self, x: float, y: float) -> XY:
        return self._along(0, x), self._along(1, y)

    def _along(self, axis: int, logical: float) -> float:
        state = self.state
        world = logical * state.world_scale[axis] + state.world_shift[axis]
        return (world - state.window_origin[axis]) * self._zoom(axis) + state.viewport_origin[axis]

    def _zoom(self, axis: int) -> float:
        state = self.state
        if state.map_mode not in _SCALED_MODES:
            return -1 if axis and state.map_mode != _PIXEL_MODE else 1  # Metric modes point up.
        if not state.window_extent[axis]:
            raise BrokenFormulaError("its window has no size")
        return state.viewport_extent[axis] / state.window_extent[axis]

    def _scale(self, axis: int) -> float:
        return abs(self._zoom(axis) * self.state.world_scale[axis])

    def clip(self, left: float, top: float, right: float, bottom: float) -> None:
        (x0, y0), (x1, y1) = self.mapped(left, top), self.mapped(right, bottom)
        old = self.state.clip
        start = max(old[0], min(x0, x1)), max(old[1], min(y0, y1))
        self.state.clip = (*start, min(old[2], max(x0, x1)), min(old[3], max(y0, y1)))

    def text(self, at: XY, text: str, advances: Sequence[float]) -> None:
        state, font = self.state, self.state.font
        self.count(len(text))
        height = -font.height if font.height < 0 else font.height / (_ABOVE + _BELOW)
        offsets = [0, *accumulate(advances or [width_of(char) * height for char in text])]
        x, y = state.position if state.alignment & _UPDATES_POSITION else at
        x -= offsets[-1] * {_RIGHT: 1, _CENTRE: 0.5}.get(state.alignment & _CENTRE, 0)
        if state.alignment & _UPDATES_POSITION:
            state.position = (x if state.alignment & _RIGHT else x + offsets[-1], y)
        if not text.strip():
            return
        size = height * self._scale(1)
        drop = {_BASELINE: 0, _BOTTOM: -_BELOW}.get(state.alignment & _BASELINE, _ABOVE)
        (start, level), scale = self.mapped(x, y), self._scale(0)
        lefts, baseline = [start + offset * scale for offset in offsets[:-1]], level + drop * size
        left, top, right, bottom = state.clip
        is_whole = (
            left - size < min(lefts) and max(lefts) < right and top < baseline - size / 3 < bottom
        )
        if font.angle or not size or not is_whole:
            self.metafile.has_more = True
        else:
            colour = state.text_colour & WHITE
            self.metafile.drawn.append(DrawnText(text, lefts, baseline, size, font, colour))

    def line_to(self, x: float, y: float) -> None:
        self.shape([*self.state.position, x, y], closed=False)
        self.state.position = x, y

    def rectangle(self, left: float, top: float, right: float, bottom: float) -> None:
        self.shape([left, top, right, top, right, bottom, left, bottom], closed=True)

    def fill(self, box: Sequence[float], colour: int | None) -> None:
        """A rectangle with no outline."""
        self.save()
        self.state.pen, self.state.brush = Pen(None), Brush(colour and colour & WHITE)
        if box[0] != box[2] and box[1] != box[3]:
            self.rectangle(*box)
        self.restore(-1)

    def shape(self, coordinates: Sequence[float], *, closed: bool) -> None:
        self.count(len(coordinates) // 2)
        pen, fill = self.state.pen, self.state.brush.colour if closed else None
        points = list(map(self.mapped, coordinates[::2], coordinates[1::2]))
        if points and (pen.colour is not None or fill is not None):
            scaled = Pen(pen.colour, abs(pen.width) * self._scale(0))
            self.metafile.drawn.append(DrawnShape(points, scaled, fill, closed))

    def bitmap(self, dib: bytes) -> None:
        """A BMP file is such a bitmap behind 14 bytes, which say where its pixels begin."""
        header, depth, compression, colours = (
            int.from_bytes(dib[start:end], "little")
            for start, end in ((0, 4), (14, 16), (16, 20), (32, 36))
        )
        palette = 4 * (colours or (1 << depth if depth <= 8 else 0))
        masks = 12 if (header, compression) == (40, 3) else 0
        if (pixels := header + palette + masks) > len(dib):
            raise BrokenFormulaError("its bitmap is cut short")
        numbers = (number.to_bytes(4, "little") for number in (14 + len(dib), 0, 14 + pixels))
        self.metafile.bitmaps.append(b"".join([b"BM", *numbers, dib]))
