"""Stamps and watermarks, which are printed over a document and are no part of it."""

import logging
import re

from ingest.readers.markup.unseen import has_figure
from ingest.readers.paged.pages.model import around, centre, holds
from ingest.readers.paged.pdf.glyphs import Ink, Word
from ingest.readers.paged.pdf.graphics import Graphics
from ingest.readers.paged.pdf.marks import follows
from schema.places import Box

_log = logging.getLogger(f"tarifnik.{__name__}")

_FIGURES_ALONE = re.compile(r"[\d,. *]+")
# A registry's stamp may be all that gives the act its date and number: «от 12.01.2024», «№ 4/7».
_IDENTITY = re.compile(r"(?:от )?(?:\d\d\.\d\d\.\d{4}(?: ?г\.)?)? ?(?:№ ?\d\S*)?")
_AMOUNT = re.compile(r"\d,\d\d")


def overlap(one: Box, other: Box) -> bool:
    across = min(one[2], other[2]) - max(one[0], other[0])
    down = min(one[3], other[3]) - max(one[1], other[1])
    return across > 1 and down > 2


def without_stamps(words: list[Word], graphics: Graphics, page: int) -> list[Word]:
    """Links and corrections are coloured too, so a stamp must be framed, large, or overprint."""
    dark = [word for word in words if word.ink is Ink.DARK]
    if len(dark) == len(words) or len(dark) < len(words) / 2:
        return words
    usual = sorted(word.size for word in dark)[len(dark) // 2]
    phrases = _phrases([word for word in words if word.ink is not Ink.DARK])
    framed = _framed(phrases, graphics)
    overprinting = [p for p in phrases if any(overlap(_box(p), word.box) for word in dark)]
    stamped = {
        word
        for phrase in phrases
        if phrase in framed or phrase in overprinting or phrase[0].size >= 1.3 * usual
        if not _is_content(phrase, overprints=phrase in overprinting)
        for word in phrase
    }
    if stamped:
        text = " ".join(word.text for word in words if word in stamped)
        _log.info("page %d: left out a stamp or a watermark: %r", page, text)
    return [word for word in words if word not in stamped]


def _box(phrase: list[Word]) -> Box:
    return around([word.box for word in phrase])


def _phrases(words: list[Word]) -> list[list[Word]]:
    phrases: list[list[Word]] = []
    for word in words:
        if not phrases or not follows(word, phrases[-1][-1]):
            phrases.append([])
        phrases[-1].append(word)
    return phrases


def _framed(phrases: list[list[Word]], graphics: Graphics) -> list[list[Word]]:
    upright = [rule for rule in graphics.coloured if rule[3] - rule[1] > 10]
    if len(upright) not in (2, 4):
        return []
    return [phrase for phrase in phrases if holds(around(upright), centre(_box(phrase)))]


def _is_content(phrase: list[Word], *, overprints: bool) -> bool:
    text = " ".join(word.text for word in phrase)
    if _FIGURES_ALONE.fullmatch(text) and has_figure(text):
        return True
    return not overprints and bool(_IDENTITY.fullmatch(text) or _AMOUNT.search(text))
