"""Plays a Windows Metafile's records on a canvas."""

import heapq
from enum import IntEnum

from ingest.readers.equations.binary import Cursor
from ingest.readers.equations.metafiles.canvas import (
    Brush,
    Canvas,
    LogicalFont,
    Metafile,
    Pen,
    Tool,
)

_PLACEABLE = b"\xd7\xcd\xc6\x9a"
WMF_STARTS = (_PLACEABLE, b"\1\0\x09\0", b"\2\0\x09\0")
_PLACEABLE_BYTES, _HEADER_BYTES = 22, 18
_COMMENT, _ANISOTROPIC = 15, 8
_OPAQUE, _CLIPPED = 2, 4
_PAINTS_BRUSH = 0xF00021


class _WmfRecord(IntEnum):
    END = 0
    SAVE = 0x01E
    RESTORE = 0x127
    SELECT = 0x12D
    ALIGNMENT = 0x12E
    DELETE = 0x1F0
    BACKGROUND = 0x201
    TEXT_COLOUR = 0x209
    WINDOW_ORIGIN = 0x20B
    WINDOW_EXTENT = 0x20C
    LINE_TO = 0x213
    MOVE_TO = 0x214
    PEN = 0x2FA
    FONT = 0x2FB
    BRUSH = 0x2FC
    POLYGON = 0x324
    POLYLINE = 0x325
    CLIP = 0x416
    RECTANGLE = 0x41B
    TEXT = 0x521
    PAINT = 0x61D
    ESCAPE = 0x626
    SPACED_TEXT = 0xA32
    BITMAP = 0xF43


# A palette, a region and patterned brushes. Each takes a place among the objects.
_OTHER_OBJECTS = {0x0F7, 0x6FF, 0x142, 0x1F9}
# Modes of painting, palettes, justification, and the choice of a region to clip by.
_HARMLESS = {*range(0x102, 0x109), 0x035, 0x234, 0x231, 0x20A, 0x12C}


def play_wmf(data: bytes) -> Metafile:
    cursor, player = Cursor(data), _WmfPlayer()
    cursor.take(_HEADER_BYTES + _PLACEABLE_BYTES * data.startswith(_PLACEABLE))
    while True:
        words, kind = cursor.numbers("IH")
        if kind == _WmfRecord.END:
            return player.metafile
        player.play(kind, Cursor(cursor.take(2 * words - 6)))


class _WmfPlayer(Canvas):
    """A record gives its coordinates last first: y, then x."""

    def __init__(self) -> None:
        super().__init__(_HARMLESS)
        self.state.map_mode = _ANISOTROPIC
        self._objects: dict[int, Tool] = {}
        self._freed: list[int] = []

    def _keeps_object(self, kind: int, body: Cursor) -> bool:
        match kind:
            case _WmfRecord.SELECT:
                self.select(self._objects.get(body.word()))
            case _WmfRecord.FONT:
                height, angle, weight, italic, underlined, struck, charset = body.numbers(
                    "h2xh2xh4B4x"
                )
                face = body.take(body.left).partition(b"\0")[0].decode("cp1251", "replace")
                self._add(
                    LogicalFont(height, angle, weight, italic, underlined, struck, charset, face)
                )
            case _WmfRecord.DELETE:
                if (index := body.word()) in self._objects:
                    del self._objects[index]
                    heapq.heappush(self._freed, index)
            case _WmfRecord.PEN:
                self._add(Pen.of(*body.numbers("Hh2xI")))
            case _WmfRecord.BRUSH:
                self._add(Brush.of(*body.numbers("HI")))
            case _ if kind in _OTHER_OBJECTS:
                self._add(None)
            case _:
                return False
        return True

    def _add(self, tool: Tool) -> None:
        """An object takes the lowest free place."""
        self._objects[heapq.heappop(self._freed) if self._freed else len(self._objects)] = tool

    def _sets(self, kind: int, body: Cursor) -> bool:
        state = self.state
        match kind:
            case _WmfRecord.MOVE_TO:
                state.position = _point(body)
            case _WmfRecord.ALIGNMENT:
                state.alignment = body.word()
            case _WmfRecord.TEXT_COLOUR:
                (state.text_colour,) = body.numbers("I")
            case _WmfRecord.BACKGROUND:
                (state.background,) = body.numbers("I")
            case _WmfRecord.WINDOW_ORIGIN:
                state.window_origin = _point(body)
            case _WmfRecord.WINDOW_EXTENT:
                state.window_extent = width, height = _point(body)
                self.metafile.frame = self.metafile.frame or (0, 0, abs(width), abs(height))
                state.viewport_extent = self.metafile.frame[2:]
            case _WmfRecord.CLIP:
                self.clip(*body.numbers("4h")[::-1])
            case _WmfRecord.SAVE:
                self.save()
            case _WmfRecord.RESTORE:
                self.restore(*body.numbers("h"))
            case _:
                return False
        return True

    def _draws(self, kind: int, body: Cursor) -> bool:
        match kind:
            case _WmfRecord.SPACED_TEXT:
                self._spaced_text(body)
            case _WmfRecord.ESCAPE:
                if body.word() == _COMMENT:
                    self.metafile.comments.append(body.take(min(body.word(), body.left)))
            case _WmfRecord.TEXT:
                text = self._letters(body, body.word())
                self.text(_point(body), text, ())
            case _WmfRecord.LINE_TO:
                self.line_to(*_point(body))
            case _WmfRecord.POLYGON | _WmfRecord.POLYLINE:
                self.shape(body.numbers(f"{2 * body.word()}h"), closed=kind == _WmfRecord.POLYGON)
            case _WmfRecord.RECTANGLE:
                self.rectangle(*body.numbers("4h")[::-1])
            case _WmfRecord.PAINT:
                operation, height, width, top, left = body.numbers("I4h")
                self.fill((left, top, left + width, top + height), self.state.brush.colour)
                return operation == _PAINTS_BRUSH
            case _WmfRecord.BITMAP:
                body.take(22)  # How it is painted, and where.
                self.bitmap(body.take(body.left))
            case _:
                return False
        return True

    def _spaced_text(self, body: Cursor) -> None:
        at = _point(body)
        count, options = body.numbers("HH")
        box = body.numbers("4h") if options & (_OPAQUE | _CLIPPED) else ()
        if options & _OPAQUE:
            self.fill(box, self.state.background)
        text, clip = self._letters(body, count), self.state.clip
        if options & _CLIPPED:
            self.clip(*box)
        self.text(at, text, body.numbers(f"{count}h") if body.left >= 2 * count else ())
        self.state.clip = clip

    def _letters(self, body: Cursor, count: int) -> str:
        codes = body.take(count)
        body.take(min(count % 2, body.left))
        return self.state.font.text_of(codes, is_unicode=False)


def _point(body: Cursor) -> tuple[int, int]:
    y, x = body.numbers("hh")
    return x, y
