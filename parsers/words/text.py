"""Folding text so that look-alikes, case and odd spaces do not matter to a pattern."""

import re
from bisect import bisect_right
from collections.abc import Iterable
from functools import cached_property, lru_cache
from itertools import accumulate

from parsers.layout import END, SUP, Paragraph

_LATIN, _CYRILLIC = "ABCEHKMOPTXYacekmopxy", "АВСЕНКМОРТХУасекморху"
_TO_CYRILLIC = str.maketrans(_LATIN, _CYRILLIC)
_FOLDS = dict(
    zip(_LATIN + "ЁёİΠΓΕΤΜΗΡ‐‑‒–—―−“”„‟″", _CYRILLIC + 'ееiПГЕТМНР-------"""""', strict=True)
)
_HYPHENATED = re.compile(r"-\n(?<=[а-я]-\n)(?=[а-я])")
# «Ремонтно-⏎строительное» is broken at a hyphen of its own.
_COMPOUND = re.compile(r"-\n(?<=[А-Яа-я]{4}[нк]о-\n)(?=[а-я]{4,}[нкв](?:ая|ое|[ыио]й)\b)")
# A cell or a paragraph is folded many times over, so its folded form is kept.
_LONGEST_KEPT = 2000

# №, and what stands for it in folded text: N, No., Н.
NUMBER_SIGN = r"(?:№|\bn[оº°е]?\.?(?=[\s\d])|\bн(?=\s\d))"
# How the paragraph begins that follows an act's title, in folded text.
PREAMBLE = r"в\s+соответствии|на\s+основании|руководствуясь"
# <1>, <*>, ⟨2⟩, *(3), **, ¹, or any short superscript of digits and stars.
FOOTNOTE = re.compile(
    rf"[<⟨〈]\s*[\d*]{{1,4}}\s*[>⟩〉]|\*+(?:\(\d+\))?|[¹²³⁰⁴-⁹]+|{SUP}[\d\s*,()<>]{{1,12}}{END}"
)


def fold(text: str) -> str:
    """Lower case with Cyrillic for its Latin twins. Offsets stay as they were."""
    return _fold(text) if len(text) > _LONGEST_KEPT else _fold_kept(text)


def _fold(text: str) -> str:
    for char, twin in _FOLDS.items():  # On Cyrillic text, `str.translate` is many times slower.
        text = text.replace(char, twin)
    return text.lower()


_fold_kept = lru_cache(maxsize=8192)(_fold)


def cyrillic(text: str) -> str:
    return text.translate(_TO_CYRILLIC)


def flowing(text: str) -> str:
    """On one line, with words that were hyphenated at a line's end made whole."""
    return " ".join(_HYPHENATED.sub("", _COMPOUND.sub("-", text)).split())


def squeezed(text: str) -> str:
    """Folded, without spaces or footnote marks: «Ц Е Н Ы», «измерен ия», «ВН-1 <2>»."""
    return "".join(fold(FOOTNOTE.sub("", text)).split())


def letters(name: str) -> str:
    """What stays the same when a company is spelt «МТС ЭНЕРГО» and «МТС-Энерго»."""
    return re.sub(r"[\W_]", "", fold(name))


def excerpt(text: str, length: int = 80) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


class Prose:
    """Paragraphs as one text, in which any offset leads back to its paragraph."""

    def __init__(self, paragraphs: Iterable[Paragraph]) -> None:
        self.paragraphs = [paragraph for paragraph in paragraphs if paragraph.marked]
        self.text = "\n".join(paragraph.marked for paragraph in self.paragraphs)
        self.starts = [0, *accumulate(len(p.marked) + 1 for p in self.paragraphs)][:-1]

    @cached_property
    def folded(self) -> str:
        return fold(self.text)

    def at(self, offset: int) -> Paragraph:
        return self.paragraphs[bisect_right(self.starts, offset) - 1]
