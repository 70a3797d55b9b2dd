"""Figures that a narrow column has wrapped, in text that is aligned by spaces.

ставка за содержание   705043,02  1140050,4  119399
электрических сетей               1          2,93
"""

import re
from collections.abc import Sequence

# Kopecks for a megawatt, and the same for a kilowatt.
_FULL_DECIMALS = (2, 5)
_WHOLE_FIGURE = re.compile(r"(?:0|[1-9]\d{0,7})[,.](?P<decimals>\d+)")
_PIECE = re.compile(r"[,.]?\d+(?: \d+)*(?:[,.]\d*)?")


def is_piece(text: str) -> bool:
    return bool(_PIECE.fullmatch(text))


def is_whole_figure(text: str) -> bool:
    figure = _WHOLE_FIGURE.fullmatch(text.replace(" ", ""))
    return figure is not None and len(figure["decimals"]) in _FULL_DECIMALS


def are_one_figure(pieces: Sequence[str], widest: int) -> bool:
    """`widest` is the longest number in their column. A figure that fits there does not wrap."""
    head, *tails = pieces
    if not is_whole_figure("".join(pieces)):
        return False
    at_thousands = re.fullmatch(r"\d{1,3}(?: \d{3})*\n\d{3}[ ,.].*", "\n".join(pieces))
    if at_thousands:
        return len(" ".join(pieces)) > widest
    return len("".join(pieces)) > widest and all(len(tail) <= len(head) for tail in tails)
