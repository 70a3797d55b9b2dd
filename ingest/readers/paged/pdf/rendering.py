"""A page drawn with only some of its text, which shows what that text adds to the picture."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np
import pypdfium2 as pdfium
from numpy.typing import NDArray
from pypdfium2 import raw

from ingest.readers.paged.pages.model import Pixels
from ingest.readers.paged.pdf.glyphs import Frame
from ingest.readers.paged.pdf.graphics import Handle
from schema.places import Box

Mask = NDArray[np.bool_]

# Pixels to a point: enough for the comma of a 5-point figure. A poster is drawn smaller.
_SCALE = 2.0
_MOST_PIXELS = 12e6
# A change of fewer levels than this, out of 255, is not seen.
_FAINTEST = 10


@contextmanager
def without(objects: Iterable[Handle]) -> Iterator[None]:
    """Meanwhile these objects are neither drawn nor read."""
    hidden = list(objects)
    for item in hidden:
        raw.FPDFPageObj_SetIsActive(item, False)
    try:
        yield
    finally:
        for item in hidden:
            raw.FPDFPageObj_SetIsActive(item, True)


class Rendering:
    """The upright page. `ground` is all that it draws beside text."""

    def __init__(
        self, page: pdfium.PdfPage, frame: Frame, texts: list[Handle], *, grey: bool = True
    ) -> None:
        _, _, width, height = frame.page
        self.scale = min(_SCALE, math.sqrt(_MOST_PIXELS / max(1, width * height)))
        self._page, self._grey = page, grey
        self._turn = (90 * frame.quarters - page.get_rotation()) % 360
        with without(texts):
            self.ground = self._draw()

    def _draw(self) -> Pixels:
        bitmap = self._page.render(
            scale=self.scale,
            rotation=self._turn,
            grayscale=self._grey,
            draw_annots=False,
            may_draw_forms=False,
        )
        return np.atleast_3d(bitmap.to_numpy())

    def ink(self) -> Mask:
        """Where the text that is now on the page changes it."""
        drawn = self._draw()
        # Worked out in place: fresh memory for a page costs more than the arithmetic does.
        darker = np.minimum(drawn, self.ground)
        np.maximum(drawn, self.ground, out=drawn)
        drawn -= darker
        changed = np.greater(drawn, _FAINTEST, out=darker.view(np.bool_))
        ink: Mask = changed[..., 0]
        return ink if self._grey else ink | changed[..., 1] | changed[..., 2]

    def window(self, box: Box) -> tuple[slice, slice]:
        """The rows and columns of a box: at least one of each, if it is on the page."""
        scale = self.scale
        left, right = round(box[0] * scale), round(box[2] * scale)
        top, bottom = round(box[1] * scale), round(box[3] * scale)
        rows = slice(max(0, top), max(0, bottom, top + 1))
        return rows, slice(max(0, left), max(0, right, left + 1))
