"""Which way each axis runs, and how the axes nest."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from math import prod

from scripts.layouts.dice import Dice

_PLACES = {"title": 1, "tables": 2, "sections": 3, "down": 5, "across": 5}
_MOST_COLUMNS, _MOST_TABLES = 12, 6


@dataclass(frozen=True)
class Arrangement:
    """The names of the axes in each place, the outermost first."""

    # An appendix for each member, named in its title.
    title: tuple[str, ...] = ()
    # A table for each member, under a caption.
    tables: tuple[str, ...] = ()
    sections: tuple[str, ...] = ()
    down: tuple[str, ...] = ()
    across: tuple[str, ...] = ()

    def place_of(self, axis: str) -> str:
        return next(place.name for place in fields(self) if axis in getattr(self, place.name))


def arrange(
    dice: Dice, sizes: dict[str, int], usual: Sequence[Arrangement], pinned: dict[str, list[str]]
) -> Arrangement:
    """One of the form's `usual` arrangements, or any that a typist might make.

    `sizes` counts each axis's members, and `pinned` limits some axes to certain places.
    """
    is_usual = dice.trait("arrangement", {"usual": 2, "any": 3}) == "usual"
    arrangement = _fitted(dice.choice(usual), sizes, pinned) if is_usual else None
    while not (arrangement and _is_printable(arrangement, sizes)):
        arrangement = _at_random(dice, sizes, pinned)
    for axis in sizes:
        dice.traits[f"{axis} runs"] = arrangement.place_of(axis)
    for place in ("sections", "down", "across"):
        dice.traits[f"axes in {place}"] = str(len(getattr(arrangement, place)))
    return arrangement


def _fitted(usual: Arrangement, sizes: dict[str, int], pinned: dict[str, list[str]]) -> Arrangement:
    """Without the axes that this act lacks, and with the pinned ones moved."""
    places: dict[str, tuple[str, ...]] = dict.fromkeys(_PLACES, ())
    for place in _PLACES:
        for axis in filter(sizes.__contains__, getattr(usual, place)):
            allowed = pinned.get(axis, [place])
            places[place if place in allowed else allowed[0]] += (axis,)
    return Arrangement(**places)


def _at_random(dice: Dice, sizes: dict[str, int], pinned: dict[str, list[str]]) -> Arrangement:
    places: dict[str, tuple[str, ...]] = dict.fromkeys(_PLACES, ())
    for axis in dice.sample(list(sizes), len(sizes)):
        allowed = pinned.get(axis, list(_PLACES))
        places[dice.choices(allowed, [_PLACES[place] for place in allowed])[0]] += (axis,)
    return Arrangement(**places)


def _is_printable(arrangement: Arrangement, sizes: dict[str, int]) -> bool:
    columns = prod(sizes[axis] for axis in arrangement.across)
    tables = prod(sizes[axis] for axis in arrangement.title + arrangement.tables)
    is_one_row = columns > 1 and not arrangement.sections
    return (
        columns <= _MOST_COLUMNS
        and tables <= _MOST_TABLES
        and len(arrangement.down) <= 3
        and (bool(arrangement.down) or is_one_row)
    )
