"""Whether a page is a picture. If so, its text is some other program's guess, and is not read."""

import numpy as np
import pypdfium2 as pdfium

from ingest.readers.paged.pages.words import Word
from ingest.readers.paged.pdf.glyphs import Frame
from ingest.readers.paged.pdf.graphics import Graphics
from ingest.readers.paged.pdf.rendering import Mask, Rendering

# A scan may carry a line or two of real text: a signature's stamp, a portal's footer.
_FEW_WORDS = 60
# Shares of the page under pictures: more than a speck, and more than a letterhead or a seal.
_SOME, _MUCH = 0.02, 0.3
# A pen stroke is this much darker, out of 255, than the paper so many pixels to each side.
_CONTRAST, _REACH = 45, 3
# More curves than this are letters turned into outlines. Strokes on this share of a box are a word.
_MANY_CURVES, _WRITTEN = 100, 0.03


def is_picture(page: pdfium.PdfPage, frame: Frame, words: list[Word], graphics: Graphics) -> bool:
    _, _, width, height = frame.page
    covered = graphics.pictured / (width * height or 1)
    outlined = graphics.curves > _MANY_CURVES
    if covered <= _SOME and not outlined:
        return False
    if not words:
        return True
    rendering = Rendering(page, frame, [each.item for each in graphics.texts])
    ink, strokes = rendering.ink(), strokes_of(rendering)
    windows = [rendering.window(word.box) for word in words]
    # A scanner's word is unpainted, lies under the picture, or is printed over its own image.
    echoes = [strokes[w].sum() > _WRITTEN * strokes[w].size for w in windows]
    own = sum(ink[w].any() and not echo for w, echo in zip(windows, echoes, strict=True))
    if not own or sum(echoes) > own or (outlined and own < _FEW_WORDS):
        return True
    # It is a scan if the picture has more writing than the text. A third of text's ink is strokes.
    return covered > _MUCH and bool(3 * strokes.sum() > ink.sum())


def strokes_of(rendering: Rendering) -> Mask:
    """Thin upright marks, of which letters are made. Tints and washes have none."""
    grey = rendering.ground[..., 0].astype(np.int16)
    beside = np.minimum(np.roll(grey, _REACH, axis=1), np.roll(grey, -_REACH, axis=1))
    strokes: Mask = beside - grey > _CONTRAST
    return strokes
