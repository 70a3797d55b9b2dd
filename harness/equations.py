"""Writers of MTEF, equation objects, WMF and EMF, for the tests and the fuzzer."""

import struct
from typing import NamedTuple

END = b"\0"
TEXT, GREEK, SYMBOL, EXPANDING = 1, 4, 6, 22


class Mtef(NamedTuple):
    """Each method gives records. A string in place of records is plain letters."""

    version: int

    def _tag(self, tag, options=0):
        return bytes([tag | options << 4] if self.version == 3 else [tag, options])

    def chars(self, text, typeface=TEXT):
        return b"".join(self._tag(2) + struct.pack("<BH", 128 + typeface, ord(c)) for c in text)

    def embellished(self, char, kind):
        tag = self._tag(2, 2 if self.version == 3 else 1)
        return tag + struct.pack("<BH", 128 + TEXT, ord(char)) + self._tag(6) + bytes([kind]) + END

    def line(self, *parts):
        body = b"".join(self.chars(part) if isinstance(part, str) else part for part in parts)
        return self._tag(1) + body + END if body else self._tag(1, 1)

    def pile(self, *lines):
        return self._tag(4) + b"\1\1" + b"".join(map(self.line, lines)) + END

    def matrix(self, *cells):
        shape = bytes([0, 0, 0, 1, len(cells), 0]) + bytes(len(cells) // 4 + 1)
        return self._tag(5) + shape + b"".join(map(self.line, cells)) + END

    def template(self, in_3, in_5, *slots, signs=""):
        """Each version has its own selector and variation."""
        head = self._tag(3) + bytes([*(in_3 if self.version == 3 else in_5), 0])
        return head + b"".join(map(self.line, slots)) + self.chars(signs, EXPANDING) + END

    def scripts(self, sub="", sup=""):
        return self.template((15, 2), (29, 0), sub, sup)

    def bars(self, inner):
        return self.template((4, 0), (4, 3), inner, signs="\uec07\uec08")

    def fraction(self, above, below):
        return self.template((14, 0), (11, 0), above, below)

    def equation(self, *parts):
        head = b"\3\1\1\3\x0a" if self.version == 3 else b"\5\1\0\6\x09DSMT6\0\0"
        return head + b"\x0a" + self.line(*parts) + END


def as_object(mtef):
    """An OLE file of one table, one directory, and a stream too long for the small sectors."""
    stream = (struct.pack("<H26x", 28) + mtef).ljust(4096, b"\0")
    sectors, last, free = -(-len(stream) // 512), -2, -1

    def entry(name, kind, child, start, size):
        spelt = f"{name}\0".encode("utf-16le")
        fields = (spelt, len(spelt), kind, 1, free, free, child, start, size)
        return struct.pack("<64sHBB3i36xiQ", *fields)

    head = struct.pack("<16x5H10x8i", 62, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, last, 0, last, 0)
    chain = [-3, last, *range(3, sectors + 2), last]
    directory = entry("Root Entry", 5, 1, last, 0) + entry(
        "Equation Native", 2, free, 2, len(stream)
    )
    return (
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + head + bytes(4)).ljust(512, b"\xff")
        + struct.pack(f"<{len(chain)}i", *chain).ljust(512, b"\xff")
        + directory.ljust(512, b"\0")
        + stream.ljust(512 * sectors, b"\0")
    )


def as_comments(mtef, length=30_000):
    pieces = (mtef[at : at + length] for at in range(0, len(mtef), length))
    return [
        b"AppsMFCC" + struct.pack("<HII", 1, len(mtef), len(piece)) + b"Maker\0" + piece
        for piece in pieces
    ]


class Lettered(NamedTuple):
    """Text to draw. Bytes are codes in the font."""

    text: str | bytes
    x: int
    y: int
    size: int = 400
    advances: tuple[int, ...] = ()
    face: str = "Times New Roman"
    charset: int = 204
    colour: int = 0
    alignment: int = 24
    angle: int = 0
    struck: bool = False

    def font(self, number):
        style = (0, 0, self.struck, self.charset)
        return struct.pack(f"<5{number}4B4x", -self.size, 0, self.angle, 0, 400, *style)

    def codes(self, encoding):
        if isinstance(self.text, str):
            return self.text.encode(encoding)
        return self.text if encoding == "cp1251" else self.text.decode("latin1").encode(encoding)


class Stroke(NamedTuple):
    x0: int
    y0: int
    x1: int
    y1: int


class Pixels(NamedTuple):
    """A BMP file without its first 14 bytes."""

    dib: bytes


def as_wmf(*things, window=(0, 0, 8000, 2000)):
    """Of `Lettered`, `Stroke`, `Pixels` and comments."""

    def record(kind, layout="", *numbers, tail=b""):
        body = struct.pack(f"<{layout}", *numbers) + tail + bytes(len(tail) % 2)
        return struct.pack("<IH", 3 + len(body) // 2, kind) + body

    records = [record(0x20B, "hh", *window[1::-1]), record(0x20C, "hh", *window[:1:-1])]
    for thing in things:
        match thing:
            case Lettered(text, x, y, _, advances):
                spaced = thing.codes("cp1251") + bytes(len(text) % 2)
                spaced += struct.pack(f"<{len(advances)}h", *advances)
                records += [
                    record(0x2FB, tail=thing.font("h") + thing.face.encode() + b"\0"),
                    record(0x12D, "H", 0),
                    record(0x209, "I", thing.colour),
                    record(0x12E, "H", thing.alignment),
                    record(0xA32, "hhHH", y, x, len(text), 0, tail=spaced),
                    record(0x1F0, "H", 0),
                ]
            case Stroke(x0, y0, x1, y1):
                records += [record(0x214, "hh", y0, x0), record(0x213, "hh", y1, x1)]
            case Pixels(dib):
                records.append(record(0xF43, "22x", tail=dib))
            case _:
                records.append(record(0x626, "HH", 15, len(thing), tail=thing))
    body = b"".join(records) + record(0)
    return struct.pack("<3HIHIH", 1, 9, 0x300, 9 + len(body) // 2, 1, 0, 0) + body


def as_emf(*things, window=(0, 0, 8000, 2000)):
    """Of the same things as `as_wmf`."""

    def record(kind, layout="", *numbers, tail=b""):
        body = struct.pack(f"<{layout}", *numbers) + tail + bytes(-len(tail) % 4)
        return struct.pack("<II", kind, 8 + len(body)) + body

    width, height = abs(window[2]) // 20, abs(window[3]) // 20
    records = [
        record(1, "4i16x4s44x", 0, 0, width, height, b" EMF"),
        record(17, "I", 8),
        record(10, "ii", *window[:2]),
        record(9, "ii", *window[2:]),
        record(11, "ii", width, height),
    ]
    for thing in things:
        match thing:
            case Lettered(text, x, y, _, advances):
                spaced = struct.pack(f"<{len(advances)}i", *advances)
                place = (x, y, len(text), 76 + len(spaced), 0, 76 if advances else 0)
                face = thing.face.encode("utf-16le").ljust(64, b"\0")
                records += [
                    record(82, "I", 1, tail=thing.font("i") + face),
                    record(37, "I", 1),
                    record(24, "I", thing.colour),
                    record(22, "I", thing.alignment),
                    record(84, "28x2i3I16xI", *place, tail=spaced + thing.codes("utf-16le")),
                ]
            case Stroke(x0, y0, x1, y1):
                records += [record(27, "ii", x0, y0), record(54, "ii", x1, y1)]
            case Pixels(dib):
                records.append(record(81, "40x4I16x", 80, 40, 120, len(dib) - 40, tail=dib))
            case _:
                records.append(record(70, "I", len(thing), tail=thing))
    return b"".join(records) + record(14, "12x")
