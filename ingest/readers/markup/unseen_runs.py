"""A text's runs, parted into those that are shown and those that are not."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from ingest.readers.markup.unseen import Unseen
from parsers.layout import Run
from schema.places import Place


class Piece(NamedTuple):
    run: Run
    # Why it is not shown, in the words of `Unseen.how`.
    how: str | None = None


def shown_runs(pieces: Iterable[Piece]) -> tuple[Run, ...]:
    return tuple(piece.run for piece in pieces if piece.run.text and not piece.how)


def unseen_runs(pieces: Iterable[Piece], place: Place) -> list[Unseen]:
    """Neighbours are joined: an editor may cut one figure into several runs."""
    groups = groupby((piece for piece in pieces if piece.run.text), lambda piece: piece.how)
    return [Unseen("".join(p.run.text for p in group), how, place) for how, group in groups if how]
