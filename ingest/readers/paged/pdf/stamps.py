"""Stamps and watermarks, which are printed over a document and are no part of it."""

import logging
import re

from ingest.readers.markup.unseen import has_figure
from ingest.readers.paged.pages.model import around, centre, holds, overlap
from ingest.readers.paged.pages.omissions import STAMP
from ingest.readers.paged.pages.words import Ink, Word
from ingest.readers.paged.pdf.glyphs import usual_size
from ingest.readers.paged.pdf.graphics import Graphics
from ingest.readers.paged.pdf.marks import follows, phrases

_log = logging.getLogger(f"tarifnik.{__name__}")

_FIGURES_ALONE = re.compile(r"[\d,. *]+")
# A registry's stamp may be all that gives the act its date and number: «от 12.01.2024», «№ 4/7».
_IDENTITY = re.compile(r"(?:от )?(?:\d\d\.\d\d\.\d{4}(?: ?г\.)?)? ?(?:№ ?\d\S*)?")
_AMOUNT = re.compile(r"\d,\d\d")
# A stamp's text is so many times the usual size, or its frame is so many points tall.
_LARGE, _LEAST_FRAME = 1.3, 10


def without_stamps(words: list[Word], graphics: Graphics, page: int) -> list[Word]:
    """Links and corrections are coloured too, so a stamp must be framed, large, or overprint."""
    dark = [word for word in words if word.ink is Ink.DARK]
    if len(dark) == len(words) or len(dark) < len(words) / 2:
        return words
    large = _LARGE * usual_size(dark)
    frame = [rule for rule in graphics.coloured if rule[3] - rule[1] > _LEAST_FRAME]
    stamped: list[Word] = []
    for phrase in phrases((word for word in words if word.ink is not Ink.DARK), follows):
        box = around([word.box for word in phrase])
        # A stamp's frame has two upright sides, or four if it is double.
        framed = len(frame) in (2, 4) and holds(around(frame), centre(box))
        overprints = any(overlap(box, word.box) for word in dark)
        if (framed or overprints or phrase[0].size >= large) and not _is_content(
            phrase, overprints
        ):
            stamped += phrase
    for word in stamped:
        word.set_aside = STAMP
    if stamped:
        text = " ".join(word.text for word in stamped)
        _log.info("page %d: left out a stamp or a watermark: %r", page, text)
    return [word for word in words if word not in stamped]


def _is_content(phrase: list[Word], overprints: bool) -> bool:
    text = " ".join(word.text for word in phrase)
    if _FIGURES_ALONE.fullmatch(text) and has_figure(text):
        return True
    return not overprints and bool(_IDENTITY.fullmatch(text) or _AMOUNT.search(text))
