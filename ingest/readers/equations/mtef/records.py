"""MTEF 3 (Equation Editor) and 5 (MathType), from bytes to a tree."""

from enum import IntEnum
from typing import NamedTuple

from ingest import limits
from ingest.readers.equations.binary import BrokenFormulaError, Cursor


class MtefChar(NamedTuple):
    typeface: int
    code: int
    # The code is a place in the font, and not Unicode.
    is_position: bool
    embellishments: tuple[int, ...]


class MtefLine(NamedTuple):
    parts: "list[MtefNode]"


class MtefPile(NamedTuple):
    parts: "list[MtefNode]"


class MtefTemplate(NamedTuple):
    """A structure with slots, in the numbers of MTEF 5 whichever version held it."""

    selector: int
    variation: int
    parts: "list[MtefNode]"


MtefNode = MtefChar | MtefLine | MtefPile | MtefTemplate


class _Tag(IntEnum):
    END, LINE, CHAR, TEMPLATE, PILE, MATRIX, EMBELLISHMENT, RULER, FONT, SIZE = range(10)
    COLOUR, COLOUR_DEFINITION, FONT_DEFINITION, PREFERENCES, ENCODING = range(15, 20)


_BARE_SIZES = range(10, 15)
# From this tag on, a record gives its own length so that it can be passed over.
_FIRST_FUTURE_TAG = 100
# A record's options.
_EMPTY, _HAS_RULER, _HAS_SPACING, _NUDGED = 0x01, 0x02, 0x04, 0x08
_EMBELLISHED = {3: 0x02, 5: 0x01}
_BYTE_POSITION, _WORD_POSITION, _NO_UNICODE = 0x04, 0x10, 0x20
_CMYK, _NAMED_COLOUR = 0x01, 0x04

# Selectors. The last two are ours.
ROOT, FRACTION, OVERBAR, SUM, SUBSCRIPT, SUPERSCRIPT, BOTH_SCRIPTS = 10, 11, 13, 16, 27, 28, 29
MATRIX, UNKNOWN = -1, -2
# A fence's variation.
LEFT, RIGHT = 1, 2
_LAST_FENCE, _SCRIPTS_IN_3 = 7, 15
_SIDES_IN_3 = {0: LEFT | RIGHT, 1: LEFT, 2: RIGHT}
_SELECTORS_IN_3 = {13: ROOT, 14: FRACTION, 17: OVERBAR, 29: SUM, 30: SUM, 41: FRACTION}


def read_tree(data: bytes) -> list[MtefNode]:
    return _Records(data).equation()


class _Records:
    def __init__(self, data: bytes) -> None:
        self._cursor = Cursor(data)
        self._version = self._cursor.byte()
        self._count = 0

    def equation(self) -> list[MtefNode]:
        if self._version not in (3, 5):
            raise BrokenFormulaError(f"it is MTEF {self._version}")
        self._cursor.take(4)  # The platform, the product and its version.
        if self._version == 5:
            self._cursor.name()
            self._cursor.take(1)
        return self._list(0)

    def _tag(self) -> tuple[int, int]:
        """A record's tag and options. Its nudge, a shift made by hand, is passed over."""
        self._count += 1
        limits.FORMULA_RECORDS.check(self._count)
        tag, options = self._cursor.byte(), 0
        if self._version == 3:
            options, tag = divmod(tag, 16)
        elif _Tag.LINE <= tag <= _Tag.EMBELLISHMENT:
            options = self._cursor.byte()
        if options & _NUDGED and self._cursor.take(2) == b"\x80\x80":
            self._cursor.take(4)
        return tag, options

    def _list(self, depth: int) -> list[MtefNode]:
        limits.NESTING.check(depth)
        nodes: list[MtefNode] = []
        while True:
            tag, options = self._tag()
            match tag:
                case _Tag.END:
                    return nodes
                case _Tag.CHAR:
                    nodes.append(self._char(options))
                case _Tag.LINE:
                    self._cursor.take(2 if options & _HAS_SPACING else 0)
                    self._pass_ruler(options)
                    nodes.append(MtefLine([] if options & _EMPTY else self._list(depth + 1)))
                case _Tag.TEMPLATE:
                    nodes.append(MtefTemplate(*self._template(), self._list(depth + 1)))
                case _Tag.PILE:
                    self._cursor.take(2)
                    self._pass_ruler(options)
                    nodes.append(MtefPile(self._list(depth + 1)))
                case _Tag.MATRIX:
                    for count in self._cursor.numbers("3xBB"):
                        self._cursor.take(count // 4 + 1)  # Two bits for each dividing line.
                    nodes.append(MtefTemplate(MATRIX, 0, self._list(depth + 1)))
                case _:
                    self._pass_setting(tag)

    def _char(self, options: int) -> MtefChar:
        cursor = self._cursor
        typeface = self._number() - 128 if self._version == 5 else cursor.byte() - 128
        codes = [] if options & _NO_UNICODE else [cursor.word()]
        if self._version == 5 and options & (_BYTE_POSITION | _WORD_POSITION):
            codes.append(cursor.byte() if options & _BYTE_POSITION else cursor.word())
        if not codes:
            raise BrokenFormulaError("a character has no code")
        embellishments = []
        while options & _EMBELLISHED[self._version] and (tag := self._tag()[0]) != _Tag.END:
            if tag == _Tag.EMBELLISHMENT:
                embellishments.append(cursor.byte())
            else:
                self._pass_setting(tag)
        return MtefChar(typeface, codes[0], bool(options & _NO_UNICODE), tuple(embellishments))

    def _template(self) -> tuple[int, int]:
        selector, variation = self._cursor.take(2)
        if self._version == 5 and variation & 0x80:
            variation = variation & 0x7F | self._cursor.byte() << 8
        self._cursor.take(1)  # Its alignment.
        if self._version == 5:
            return selector, variation
        if selector <= _LAST_FENCE and variation in _SIDES_IN_3:
            return selector, _SIDES_IN_3[variation]
        if selector == _SCRIPTS_IN_3:
            return BOTH_SCRIPTS, 0
        return _SELECTORS_IN_3.get(selector, UNKNOWN), 0

    def _number(self) -> int:
        first = self._cursor.byte()
        return self._cursor.word() if first == 0xFF else first

    def _pass_ruler(self, options: int) -> None:
        if options & _HAS_RULER:
            self._cursor.skip(bytes([_Tag.RULER]))  # MathType leaves this tag out.
            self._pass_setting(_Tag.RULER)

    def _pass_setting(self, tag: int) -> None:
        """Sizes, fonts and colours, none of which changes what a formula says."""
        cursor = self._cursor
        if tag == _Tag.RULER:
            cursor.take(3 * cursor.byte())
        elif tag == _Tag.SIZE:
            cursor.take({100: 3, 101: 2}.get(cursor.byte(), 1))
        elif tag == _Tag.FONT and self._version == 3:
            cursor.take(2)
            cursor.name()
        elif tag == _Tag.FONT:
            self._number()
            cursor.take(1)
        elif tag == _Tag.COLOUR and self._version == 5:
            self._number()
        elif tag == _Tag.COLOUR_DEFINITION:
            self._pass_colour()
        elif tag == _Tag.FONT_DEFINITION:
            self._number()
            cursor.name()
        elif tag == _Tag.PREFERENCES:
            self._pass_preferences()
        elif tag == _Tag.ENCODING:
            cursor.name()
        elif tag >= _FIRST_FUTURE_TAG:
            cursor.take(self._number())
        elif tag not in _BARE_SIZES:
            raise BrokenFormulaError(f"it has a record of unknown type {tag}")

    def _pass_colour(self) -> None:
        options = self._cursor.byte()
        self._cursor.take(8 if options & _CMYK else 6)
        if options & _NAMED_COLOUR:
            self._cursor.name()

    def _pass_preferences(self) -> None:
        cursor = self._cursor
        cursor.take(1)
        for _array in ("sizes", "spaces"):
            dimensions = cursor.byte()
            while dimensions > 0:  # Each is a string of half-bytes that ends with 0xF.
                dimensions -= divmod(cursor.byte(), 16).count(0xF)
        for _style in range(cursor.byte()):
            if self._number():
                cursor.take(1)
