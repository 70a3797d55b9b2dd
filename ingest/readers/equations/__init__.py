"""Formulas that a file stores as objects or pictures, read into the same runs as any text."""

from collections.abc import Sequence
from functools import cache

from ingest.readers.equations.bitmaps import with_bitmap
from ingest.readers.equations.stored import stored_runs, wrapped_bitmap
from parsers.layout import PICTURE, Embedded, Run


class Equations:
    """The stored formulas of one document. Each distinct content is read once."""

    def __init__(self) -> None:
        self._known: dict[bytes, tuple[Run, ...]] = {}
        self._wrapped_bitmap = cache(wrapped_bitmap)

    def read(self, contents: Sequence[bytes], shown: Embedded) -> tuple[Run, ...]:
        """A thing's formula, or one PICTURE if it is none or is broken.

        `contents` are the forms in which it is stored, best first: an object, then its preview.
        A bitmap stays in its PICTURE, for `with_bitmaps_read`.
        """
        for content in () if any(shown.crop) else contents:
            if content not in self._known:
                self._known[content] = stored_runs(content)
            if runs := self._known[content]:
                return runs
        unwrapped = [self._wrapped_bitmap(content) or content for content in contents]
        return (Run(PICTURE, embedded=with_bitmap(shown, unwrapped)),)
