"""Reading a symbol: its base and scripts apart, each tried until the vocabulary knows it."""

import re
from collections.abc import Callable

import cv2
import numpy as np

from ingest.readers.paged.ocr.ink import PAD, Patch
from ingest.readers.paged.ocr.tasks import ENGLISH, RUSSIAN, LineRequest, Task, Words, text_of
from ingest.readers.paged.ocr.terms import InkedTerm
from parsers.formulas.tokens import Symbol
from parsers.formulas.vocabulary import names_like, read_symbol
from parsers.layout import ILLEGIBLE, Run, Script
from schema.codes import Rate
from schema.components import SELLING_COSTS, SPECS, Component

# Zoom and stretch of the first try, and of the later ones.
_FIRST = (1.5, 1.0)
_AGAIN = ((2.2, 1.0), (1.5, 1.3), (1.1, 1.15), (1.8, 0.85))
_THICKENED = ((1.3, 1.1), (1.7, 1.5))
_Tries = tuple[tuple[float, float], ...]
_NOISE = re.compile(r"^[^\w]+|[^\w+-]+$")


def _requests(patch: Patch, tries: _Tries, language: str = RUSSIAN) -> list[LineRequest]:
    return [LineRequest(patch.picture, language, zoom, stretch) for zoom, stretch in tries]


def fills(script: Patch, text: str, spare: float = 0) -> bool:
    """Whether the text accounts for all the ink. СЕТ,П read as СЕТ is another known name."""
    height = float(np.percentile([blob.height for blob in script.blobs], 75))
    letters, commas = len(re.findall(r"[\w+-]", text)), len(re.findall("[,.]", text))
    room = (0.97 if letters < 4 else 1.1) * letters + 0.4 * commas + 0.6 + spare
    return bool(script.ink.shape[1] - 2 * PAD < room * height)


def read_term(term: InkedTerm, fits: Callable[[Patch, str], bool] = fills) -> Task[list[Run]]:
    named = term.sup or term.sub
    assert named
    base, first = yield [LineRequest(term.base.picture), *_requests(named, (_FIRST,))]
    texts = [_name(first)]
    if not (names_like(texts[0], misspelt=False) and fits(named, texts[0])):
        texts += map(_name, (yield _requests(named, _AGAIN) + _mended(named)))
    known = (
        text
        for misspelt in (False, True)
        for text in texts
        if len(names_like(text, misspelt=misspelt)) == 1 and fits(named, text)
    )
    name = next(known, ILLEGIBLE if names_like(texts[0], misspelt=True) else texts[0] or ILLEGIBLE)
    letter = re.sub(r"[\W\d_]", "", text_of(base))[:1].upper() or ILLEGIBLE
    if not term.sup:
        return [Run(letter), Run(name, Script.SUBSCRIPT)]
    index = (yield from _index(term.sub, name)) if term.sub else ""
    return [Run(letter), Run(index, Script.SUBSCRIPT), Run(name, Script.SUPERSCRIPT)]


def _name(words: Words) -> str:
    """No name has a 5 or a 9: after the comma, either is Э."""
    return re.sub(r"(?<=[,.])\s?[59](?=\d?$)", "Э", _NOISE.sub("", text_of(words)))


def _mended(script: Patch) -> list[LineRequest]:
    """Thin strokes break at 200 dpi. Thickening joins them."""
    thick = cv2.GaussianBlur(cv2.erode(script.picture, np.ones((2, 2), np.uint8)), (0, 0), 1)
    return [LineRequest(np.asarray(thick), RUSSIAN, zoom, stretch) for zoom, stretch in _THICKENED]


def _index(patch: Patch, name: str) -> Task[str]:
    """Only an index that tells one term from another is read."""
    meanings = read_symbol(Symbol("Ц", name)).meanings
    if any(isinstance(each, Component) and SPECS[each].by_consumer_group for each in meanings):
        return (yield from _consumer_group(patch))
    if meanings & SELLING_COSTS and patch.ink.shape[1] > 1.8 * patch.ink.shape[0]:
        return (yield from _words(patch, name))
    if Component.WHOLESALE_AVERAGE in meanings or (Rate.ENERGY in meanings and "," not in name):
        texts = list(map(text_of, (yield _requests(patch, (_FIRST, _AGAIN[0]), ENGLISH))))
        return next((text for text in texts if "z" in text.lower()), texts[0])
    return ""


def _consumer_group(patch: Patch) -> Task[str]:
    """A misread group still makes a valid formula, so two readings must agree and none differ."""
    texts = [text_of(words) for words in (yield _requests(patch, (_FIRST, *_AGAIN[:2]), ENGLISH))]
    # After «m,» a lone stroke is the figure 1.
    tails = [re.search(r"(?:[,. ]|(?<=m))(\d\d?|[lI|!i\]])\W*$", text) for text in texts]
    groups = [tail[1] if tail[1].isdigit() else "1" for tail in tails if tail]
    return groups[0] if len(groups) > 1 and len(set(groups)) == 1 else ILLEGIBLE


def _words(patch: Patch, name: str) -> Task[str]:
    """A power group, or сбыт,ЭСО."""
    texts: list[str] = []
    for tries in ((_FIRST,), _AGAIN):
        replies = yield _requests(patch, tries)
        texts += (_NOISE.sub("", text_of(words)) or ILLEGIBLE for words in replies)
        symbols = {text: read_symbol(Symbol("Ц", name, text)) for text in texts}
        for text, symbol in symbols.items():
            if symbol.meanings and symbol.power_certain and len(text) > 3:
                return text
    return next((text for text, symbol in symbols.items() if symbol.power_groups), ILLEGIBLE)
