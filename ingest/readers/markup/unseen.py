"""Text that a file has and its page does not show. Every reader leaves it out in the same way."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from parsers.layout import ILLEGIBLE
from parsers.words.text import excerpt
from schema.findings import Code, Finding
from schema.places import Place

# «2 107,18», «0.65113», «496450»; not a date, a year or a row's number.
_FIGURE = re.compile(r"(?<![\d.,])(?:\d+,\d+|\d+\.\d{2,}|(?!(?:19|20)\d\d\b)\d{3,})(?![.,]?\d)")
_MOST_WARNINGS = 50
STRUCK, HIDDEN = "struck out", "hidden"


class Unseen(NamedTuple):
    text: str
    # As it ends «… is»: "struck out", "hidden", "covered", "outside the page".
    how: str
    place: Place


def has_figure(text: str) -> bool:
    return bool(_FIGURE.search(text))


def with_figures_blotted(text: str) -> str:
    return _FIGURE.sub(lambda figure: re.sub(r"\d", ILLEGIBLE, figure[0]), text)


def warnings(unseen: Iterable[Unseen]) -> tuple[Finding, ...]:
    """One for each piece that has a figure in it. Words alone put no money at stake."""
    found = [
        Finding(
            Code.FIGURES_LEFT_OUT,
            f"«{excerpt(' '.join(each.text.split()))}» is {each.how}, and was left out",
            each.place,
        )
        for each in dict.fromkeys(unseen)
        if has_figure(each.text)
    ]
    if len(found) > _MOST_WARNINGS:
        message = f"{len(found) - _MOST_WARNINGS} more pieces with figures were left out"
        found[_MOST_WARNINGS:] = [Finding(Code.FIGURES_LEFT_OUT, message, found[-1].place)]
    return tuple(found)


class Omitted:
    """What a reader has left out. Markup cuts a figure anywhere, so neighbours are joined."""

    def __init__(self) -> None:
        self.by_place: dict[Place, list[Unseen]] = {}
        self._adjoins = False

    def add(self, text: str, how: str, place: Place) -> None:
        pieces = self.by_place.setdefault(place, [])
        if self._adjoins and pieces and pieces[-1].how == how:
            text = pieces.pop().text + text
        pieces.append(Unseen(text, how, place))
        self._adjoins = True

    def end_piece(self, seen: str | None) -> None:
        self._adjoins &= not seen

    def warnings(self) -> tuple[Finding, ...]:
        return warnings(piece for pieces in self.by_place.values() for piece in pieces)
