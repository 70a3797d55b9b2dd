"""Text that a file has and its page does not show. Every reader leaves it out in the same way."""

import logging
import re
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from parsers.layout import ILLEGIBLE, Block, Layout, LeftOut, Paragraph, Run
from parsers.words.text import excerpt
from schema.findings import Code, Finding
from schema.messages import Message, counted
from schema.places import Place

_log = logging.getLogger(f"tarifnik.{__name__}")
# «2 107,18», «0.65113», «496450»; not a date, a year or a row's number.
_FIGURE = re.compile(r"(?<![\d.,])(?:\d+,\d+|\d+\.\d{2,}|(?!(?:19|20)\d\d\b)\d{3,})(?![.,]?\d)")
_MOST_WARNINGS = 50
STRUCK, HIDDEN, REVISED = Message("struck out"), Message("hidden"), Message("a deleted revision")
COVERED = Message("covered")


class Unseen(NamedTuple):
    text: str
    # Why it is not seen, in words that follow "is": "struck out", "covered", "outside the page".
    how: Message
    place: Place


class Piece(NamedTuple):
    run: Run
    # Why it is not shown, in the words of `Unseen.how`.
    how: Message | None = None


def shown_runs(pieces: Iterable[Piece]) -> tuple[Run, ...]:
    return tuple(piece.run for piece in pieces if piece.run.text and not piece.how)


def unseen_runs(pieces: Iterable[Piece], place: Place) -> list[Unseen]:
    """Neighbours are joined: an editor may cut one figure into several runs."""
    groups = groupby((piece for piece in pieces if piece.run.text), lambda piece: piece.how)
    return [Unseen("".join(p.run.text for p in group), how, place) for how, group in groups if how]


def has_figure(text: str) -> bool:
    return bool(_FIGURE.search(text))


def with_figures_blotted(text: str) -> str:
    return _FIGURE.sub(lambda figure: re.sub(r"\d", ILLEGIBLE, figure[0]), text)


def warnings(unseen: Iterable[Unseen]) -> tuple[Finding, ...]:
    """One for each piece that has a figure in it. Words alone put no money at stake."""
    found = []
    for text, how, place in dict.fromkeys(unseen):
        if text := " ".join(text.split()):
            _log.info("%s: %r is %s, and is left out", place, excerpt(text), how)
        if has_figure(text):
            message = Message("«{text}» is {how}, and was left out", text=excerpt(text), how=how)
            found.append(Finding(Code.FIGURES_LEFT_OUT, message, place))
    if len(found) > _MOST_WARNINGS:
        message = counted(
            "{count} more piece with figures was left out",
            "{count} more pieces with figures were left out",
            count=len(found) - _MOST_WARNINGS,
        )
        found[_MOST_WARNINGS:] = [Finding(Code.FIGURES_LEFT_OUT, message, found[-1].place)]
    return tuple(found)


def as_left_out(unseen: Iterable[Unseen]) -> tuple[LeftOut, ...]:
    """For the ledger. What a person does not see is no part of the act."""
    return tuple(
        LeftOut(Paragraph((Run(text),), place), Message("it is {how}", how=how), excused=True)
        for text, how, place in dict.fromkeys(unseen)
        if text.strip()
    )


class Omitted:
    """What a reader has left out. Markup cuts a figure anywhere, so neighbours are joined."""

    def __init__(self) -> None:
        self.by_place: dict[Place, list[Unseen]] = {}
        self._adjoins = False

    def add(self, text: str, how: Message, place: Place) -> None:
        pieces = self.by_place.setdefault(place, [])
        if self._adjoins and pieces and pieces[-1].how == how:
            text = pieces.pop().text + text
        pieces.append(Unseen(text, how, place))
        self._adjoins = True

    def end_piece(self, seen: str | None) -> None:
        """Text that is seen parts the piece before it from the next one."""
        self._adjoins &= not seen

    def layout(self, blocks: Iterable[Block], asides: Iterable[LeftOut] = ()) -> Layout:
        """The blocks, with all that was left out of them."""
        unseen = [piece for pieces in self.by_place.values() for piece in pieces]
        return Layout(tuple(blocks), warnings(unseen), (*as_left_out(unseen), *asides))
