"""The marks that lead from a figure or a label to a note: *, <1>, ¹, 1)."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from parsers.layout import SUP
from parsers.words.text import FOOTNOTE

_MARK = re.compile(
    rf"""(?P<times>(?i:вт)\.?\s*\*\s*(?i:ч|мес|в\ мес))
    | [(\[]\*+[)\]] | \[\d\d?\] | {FOOTNOTE.pattern} | (?P<bracket>(?<![\d,.])\d\))""",
    re.VERBOSE,
)
# `_MARK` is slow to search with, and most text has none of these.
_MAY_MARK = re.compile(rf"[*<⟨〈\[¹²³⁰⁴-⁹]|{SUP}[\d(]|\)(?<=\d\))")
_PLAIN_DIGITS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


class NoteMark(NamedTuple):
    # Its digits or its stars, whatever stands around them.
    sign: str
    start: int
    stop: int


def find_marks(marked: str) -> Iterator[NoteMark]:
    """The star of «кВт*ч» is none, nor is the end of «(таблица 1)»."""
    for match in _MARK.finditer(marked) if _MAY_MARK.search(marked) else ():
        closes = match["bracket"] and marked.count("(") >= marked.count(")")
        if not (match["times"] or closes):
            yield from (NoteMark(sign, *match.span()) for sign in _signs(match[0]))


def opening_mark(marked: str) -> NoteMark | None:
    match = _MARK.match(marked)
    signs = _signs(match[0]) if match else []
    return NoteMark(signs[0], *match.span()) if match and signs else None


def without_marks(marked: str) -> str:
    return _MARK.sub(lambda match: match[0] if match["times"] else " ", marked).strip()


def _signs(mark: str) -> list[str]:
    """«*(3)» is note 3, and a raised «1, 2» is two notes."""
    return re.findall(r"\d+", mark.translate(_PLAIN_DIGITS)) or re.findall(r"\*+", mark)
