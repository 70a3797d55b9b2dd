"""Reading little-endian bytes without running past their end."""

import struct


class BrokenFormulaError(Exception):
    """The bytes are not what their format requires. It costs one formula, and is only logged."""


class Cursor:
    def __init__(self, data: bytes, at: int = 0) -> None:
        self._data = data
        self.at = at

    @property
    def left(self) -> int:
        return len(self._data) - self.at

    def take(self, count: int) -> bytes:
        if not 0 <= count <= self.left:
            raise BrokenFormulaError("it is cut short")
        self.at += count
        return self._data[self.at - count : self.at]

    def from_offset(self, at: int) -> "Cursor":
        if at < 0:
            raise BrokenFormulaError("it points before its own start")
        return Cursor(self._data, at)

    def byte(self) -> int:
        return self.take(1)[0]

    def word(self) -> int:
        return int.from_bytes(self.take(2), "little")

    def numbers(self, layout: str) -> tuple[int, ...]:
        """Whole numbers, laid out as `struct` spells it."""
        return struct.unpack(f"<{layout}", self.take(struct.calcsize(f"<{layout}")))

    def name(self) -> bytes:
        """The bytes up to a zero, which is passed too."""
        name = self.take(self._data.find(0, self.at) - self.at)
        self.take(1)
        return name

    def skip(self, expected: bytes) -> bool:
        """Passes these bytes if they come next."""
        if found := self._data.startswith(expected, self.at):
            self.at += len(expected)
        return found
