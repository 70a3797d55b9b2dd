"""Plays an Enhanced Metafile's records on a canvas."""

from enum import IntEnum

from ingest.readers.equations.binary import Cursor
from ingest.readers.equations.metafiles.canvas import (
    BLACK,
    WHITE,
    Brush,
    Canvas,
    LogicalFont,
    Metafile,
    Pen,
    Tool,
)

# A record's type and size, from whose start its offsets count.
_HEAD = 8
_OPAQUE, _CLIPPED, _GLYPH_NUMBERS, _NO_BOX, _BOTH_ADVANCES = 2, 4, 0x10, 0x100, 0x2000
_RESET, _BEFORE, _REPLACE = 1, 2, 4
_PAINTS_BRUSH, _PAINTS_NOTHING = 0xF00021, 0xAA0029
_LARGEST_FACTOR = 1e9
_STOCK_TOOLS: tuple[Tool, ...] = (
    *map(Brush, (WHITE, 0xC0C0C0, 0x808080, 0x404040, BLACK, None)),
    *map(Pen, (WHITE, BLACK, None, None)),
    *[LogicalFont()] * 5,
)


class _EmfRecord(IntEnum):
    POLYGON = 3
    POLYLINE = 4
    END = 14
    SAVE = 33
    RESTORE = 34
    SET_WORLD = 35
    CHANGE_WORLD = 36
    CLIP = 30
    SELECT = 37
    PEN = 38
    BRUSH = 39
    DELETE = 40
    RECTANGLE = 43
    LINE_TO = 54
    COMMENT = 70
    PAINT = 76
    BITMAP = 81
    FONT = 82
    BYTE_TEXT = 83
    UNICODE_TEXT = 84
    SHORT_POLYGON = 86
    SHORT_POLYLINE = 87
    STYLED_PEN = 95


# Records that only set a field of the state: to a pair of numbers, and to one.
_PAIRS = {
    9: "window_extent",
    10: "window_origin",
    11: "viewport_extent",
    12: "viewport_origin",
    27: "position",
}
_NUMBERS = {17: "map_mode", 22: "alignment", 24: "text_colour", 25: "background"}
# The header, modes of painting, palettes, colour management, and the choice of a region to clip by.
_HARMLESS = {1, 13, 16, 18, 19, 20, 21, 28, 48, 49, 52, 57, 58, 75, 98, 115, 120}


def is_emf(data: bytes) -> bool:
    return data.startswith(b"\1\0\0\0") and data[40:44] == b" EMF"


def play_emf(data: bytes) -> Metafile:
    cursor, player = Cursor(data), _EmfPlayer()
    left, top, right, bottom = Cursor(data, _HEAD).numbers("4i")
    if left <= right and top <= bottom:
        player.metafile.frame = left, top, right + 1, bottom + 1
    while True:
        kind, size = cursor.numbers("II")
        if kind == _EmfRecord.END:
            return player.metafile
        player.play(kind, Cursor(cursor.take(size - _HEAD)))


class _EmfPlayer(Canvas):
    def __init__(self) -> None:
        super().__init__(_HARMLESS)
        self._objects: dict[int, Tool] = dict(enumerate(_STOCK_TOOLS, 0x80000000))

    def _sets(self, kind: int, body: Cursor) -> bool:
        match kind:
            case _ if kind in _PAIRS:
                setattr(self.state, _PAIRS[kind], body.numbers("ii"))
            case _ if kind in _NUMBERS:
                setattr(self.state, _NUMBERS[kind], *body.numbers("I"))
            case _EmfRecord.SAVE:
                self.save()
            case _EmfRecord.RESTORE:
                self.restore(*body.numbers("i"))
            case _EmfRecord.CLIP:
                self.clip(*body.numbers("4i"))
            case _EmfRecord.SET_WORLD:
                return self._transforms(body.numbers("6f"), _REPLACE)
            case _EmfRecord.CHANGE_WORLD:
                return self._transforms(body.numbers("6f"), *body.numbers("I"))
            case _:
                return False
        return True

    def _transforms(self, matrix: tuple[float, ...], mode: int) -> bool:
        """False if it turns or skews, or is no number."""
        state = self.state
        if mode in (_RESET, _REPLACE):
            state.world_scale, state.world_shift = (1, 1), (0, 0)
        if mode == _RESET:
            return True
        wide, skew_y, skew_x, tall, x, y = matrix
        new, old = (wide, tall, x, y), (*state.world_scale, *state.world_shift)
        first, then = (new, old) if mode == _BEFORE else (old, new)
        scale = first[0] * then[0], first[1] * then[1]
        shift = first[2] * then[0] + then[2], first[3] * then[1] + then[3]
        is_finite = all(abs(each) < _LARGEST_FACTOR for each in (*scale, *shift))
        if skew_x or skew_y or not is_finite or min(map(abs, scale)) < 1 / _LARGEST_FACTOR:
            return False
        state.world_scale, state.world_shift = scale, shift
        return True

    def _keeps_object(self, kind: int, body: Cursor) -> bool:
        match kind:
            case _EmfRecord.SELECT:
                self.select(self._objects.get(body.numbers("I")[0]))
            case _EmfRecord.DELETE:
                self._objects.pop(body.numbers("I")[0], None)
            case _EmfRecord.FONT:
                index, height, angle, weight, italic, underlined, struck, charset = body.numbers(
                    "Ii4xi4xi4B4x"
                )
                face = body.take(64).decode("utf-16le", "replace").partition("\0")[0]
                self._objects[index] = LogicalFont(
                    height, angle, weight, italic, underlined, struck, charset, face
                )
            case _EmfRecord.PEN | _EmfRecord.STYLED_PEN:
                index, *pen = body.numbers("IIi4xI" if kind == _EmfRecord.PEN else "I16xIi4xI")
                self._objects[index] = Pen.of(*pen)
            case _EmfRecord.BRUSH:
                index, *brush = body.numbers("III")
                self._objects[index] = Brush.of(*brush)
            case _:
                return False
        return True

    def _draws(self, kind: int, body: Cursor) -> bool:
        match kind:
            case _EmfRecord.UNICODE_TEXT | _EmfRecord.BYTE_TEXT:
                return self._writes(body, is_unicode=kind == _EmfRecord.UNICODE_TEXT)
            case _EmfRecord.COMMENT:
                self.metafile.comments.append(body.take(*body.numbers("I")))
            case _EmfRecord.LINE_TO:
                self.line_to(*body.numbers("ii"))
            case _EmfRecord.RECTANGLE:
                self.rectangle(*body.numbers("4i"))
            case _EmfRecord.POLYGON | _EmfRecord.POLYLINE:
                points = body.numbers(f"{2 * body.numbers('16xI')[0]}i")
                self.shape(points, closed=kind == _EmfRecord.POLYGON)
            case _EmfRecord.SHORT_POLYGON | _EmfRecord.SHORT_POLYLINE:
                points = body.numbers(f"{2 * body.numbers('16xI')[0]}h")
                self.shape(points, closed=kind == _EmfRecord.SHORT_POLYGON)
            case _EmfRecord.PAINT:
                left, top, width, height, operation = body.numbers("16x4iI")
                if operation == _PAINTS_BRUSH:
                    self.fill((left, top, left + width, top + height), self.state.brush.colour)
                return operation in (_PAINTS_BRUSH, _PAINTS_NOTHING)
            case _EmfRecord.BITMAP:
                info_at, info_size, pixels_at, pixels_size = body.numbers("40x4I")
                info = body.from_offset(info_at - _HEAD).take(info_size)
                self.bitmap(info + body.from_offset(pixels_at - _HEAD).take(pixels_size))
            case _:
                return False
        return True

    def _writes(self, body: Cursor, *, is_unicode: bool) -> bool:
        """False if it gives a font's glyphs by number, which says nothing of their letters."""
        x, y, count, text_at, options = body.numbers("28x2i3I")
        if options & (_GLYPH_NUMBERS | _BOTH_ADVANCES):
            return False
        clip = self.state.clip
        if not options & _NO_BOX:
            box = body.numbers("4i")
            if options & _OPAQUE:
                self.fill(box, self.state.background)
            if options & _CLIPPED:
                self.clip(*box)
        if count:
            (advances_at,) = body.numbers("I")
            codes = body.from_offset(text_at - _HEAD).numbers(
                f"{count}{'H' if is_unicode else 'B'}"
            )
            advances = (
                body.from_offset(advances_at - _HEAD).numbers(f"{count}i") if advances_at else ()
            )
            self.text((x, y), self.state.font.text_of(codes, is_unicode=is_unicode), advances)
        self.state.clip = clip
        return True
