"""Whether a text layer says what the page shows."""

import re
from collections import Counter

from ingest.readers.paged.pages.words import Word
from parsers.layout import ILLEGIBLE

_UNMAPPED = re.compile("[\x00-\x1f\x80-\x9f\ue000-\uf8ff\ufffd-\uffff]")
_ACCENTED = re.compile("[À-ÖØ-öø-ÿ]")
_AS_CP1251 = {
    code: bytes([code]).decode("cp1251") for code in (0xA8, 0xB8, 0xB9, *range(0xC0, 0x100))
}
_MIXED_CASE = re.compile(r"[a-zа-я][A-ZА-Я]|[a-z][\^\\\[\]_`]")
# These letters make up over half of any prose in either language, and a quarter of a cipher.
_COMMON = "оеаинтсрвл" + "etaoinsr"
# So they are expected to make up this share, given at least so many letters.
_LEAST_COMMON, _ENOUGH_LETTERS = 0.42, 80


def mend_encoding(words: list[Word]) -> bool:
    """Fonts that give cp1251 codes for Cyrillic read as accented Latin: Öåíû for Цены."""
    text = "".join(word.text for word in words)
    misread = len(_ACCENTED.findall(text)) > max(5, len(text) / 50)
    if misread:
        for word in words:
            word.text = word.text.translate(_AS_CP1251)
    return misread


def is_garbage(words: list[Word]) -> bool:
    """A font with a false map gives control codes, signs, rare letters or «мЕшАнЫй» case."""
    text = "".join(word.text for word in words)
    if len(_UNMAPPED.findall(text)) > len(text) / 10:
        return True
    counts = Counter(text.lower())
    letters = sum(count for char, count in counts.items() if char.isalpha())
    signs = sum(count for char, count in counts.items() if char in "!#$%&'@[\\]^`{}~<>?")
    # Formulas are no prose: only the words of the body size are counted.
    size = Counter(word.size for word in words).most_common(1)[0][0]
    prose = [w.text for w in words if w.size >= size and len(w.text) > 3 and not w.text.isupper()]
    body = Counter(filter(str.isalpha, "".join(prose).lower()))
    common = sum(body[char] for char in _COMMON)
    mixed = sum(map(bool, map(_MIXED_CASE.search, prose)))
    return (
        signs > max(20, letters / 4)
        or (body.total() > _ENOUGH_LETTERS and common < _LEAST_COMMON * body.total())
        or mixed > max(10, 0.5 * len(prose))
    )


def mark_unmapped(words: list[Word]) -> None:
    """One font of several may lack its map. Its glyphs must not pass for nothing."""
    for word in words:
        word.text = _UNMAPPED.sub(ILLEGIBLE, word.text)
