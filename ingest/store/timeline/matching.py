"""Which published figures one edit changes. Where that is uncertain, it raises."""

import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from decimal import Decimal
from sqlite3 import Row

from ingest.store.timeline.spans import Span, days_of
from parsers.words.numbers import Mark, read_figure, read_unit
from parsers.words.text import letters
from schema.codes import Origin
from schema.components import SPECS
from schema.errors import TarifnikError
from schema.messages import Message
from schema.periods import Period
from schema.records import Edit, Seat

Seats = Callable[[Row], Seat | None]
# A lost comma changes a figure at least tenfold, and no real edit comes near that.
_MOST_TIMES = 8


class EditError(TarifnikError):
    """Why an edit is not applied."""


@dataclass(frozen=True)
class Effect:
    old: Span
    new: Span
    text: str


def effects(edit: Edit, day: date, spans: list[Span], seat_of: Seats) -> list[Effect]:
    """Empty where the figures already are as the edit has them."""
    if not edit.new:
        raise EditError(Message("it is not a change of figures that can be read"))
    pointed = [span for span in spans if _fits(edit, span.figure, seat_of(span.figure))]
    if edit.old is not None:
        pairs = _replaced(edit, day, pointed)
    else:
        pairs = _restated(edit, pointed, seat_of)
    found = (_effect(edit, span, cell, day) for span, cell in pairs)
    return list({each.old.figure["id"]: each for each in found if each}.values())


def _fits(edit: Edit, figure: Row, seat: Seat | None) -> bool:
    days, column = days_of(figure), json.loads(figure["location"]).get("cell")
    # A figure that is printed twice has only its first place, so there the old figure must do.
    placed = edit.old is None or not figure["repeats"]
    return not (
        (edit.row and placed and seat and seat.row not in ("", edit.row))
        or (edit.column and placed and column not in (None, edit.column))
        or edit.component not in (None, figure["component"])
        or edit.voltage not in (None, figure["voltage"])
        or edit.power_group not in (None, figure["power_group"])
        or (edit.company and letters(edit.company) not in letters(figure["supplier"] or ""))
        or (edit.period and not edit.period.contains(days))
        or (edit.half and not days.half(edit.half))
    )


def _read(cell: str, edit: Edit, figure: Row) -> Decimal | Mark:
    unit = read_unit(edit.unit_text or figure["unit_text"])
    decimals = 2 + (unit.shift if unit else 0)  # Kopecks per MWh, and so more digits per kWh.
    found = read_figure(cell, decimals)
    return unit.convert(found) if unit and isinstance(found, Decimal) else found


def _has_figure(span: Span, cell: str, edit: Edit) -> bool:
    found = _read(cell, edit, span.figure)
    return span.figure["status"] == "dash" if found is Mark.DASH else found == span.amount


def _replaced(edit: Edit, day: date, spans: list[Span]) -> list[tuple[Span, str]]:
    old, (new,) = edit.old or "", edit.new
    running = [span for span in spans if day <= span.period.bounds[1]]
    corrected = [s for s in running if s.figure["origin"] == Origin.CORRECTION and not s.edited]
    if any(_has_figure(span, new, edit) and span.period.bounds[0] <= day for span in corrected):
        return []
    found = [span for span in running if _has_figure(span, old, edit)]
    # A correction of one of two like figures must not leave the edit pointing at the other.
    misprinted = [s for s in corrected if letters(s.figure["source_text"]) == letters(old)]
    if not found:
        raise EditError(Message("no published figure is the one that it replaces"))
    if len({_cell(span) for span in found + misprinted}) > 1:
        raise EditError(Message("several published figures are the one that it replaces"))
    return [(span, new) for span in found]


def _cell(span: Span) -> tuple[object, ...]:
    names = ("reading_id", "location", "component", "voltage", "power_group", "consumer_group")
    return *(span.figure[name] for name in names), span.figure["seat"]


def _restated(edit: Edit, spans: list[Span], seat_of: Seats) -> list[tuple[Span, str]]:
    """The cells of a row or a column go to its figures in order, if they are as many."""
    seated = [(span, seat) for span in spans if (seat := seat_of(span.figure))]
    seated = [(span, seat) for span, seat in seated if edit.row in (None, seat.row)]
    if edit.column:
        known = [s for s, _ in seated if json.loads(s.figure["location"]).get("cell")]
        cells = sorted({_cell(span): _place(span) for span in known}.items(), key=lambda x: x[1])
        order = {cell: index for index, (cell, _) in enumerate(cells)}
        pairs, count = [(span, order[_cell(span)]) for span in known], len(order)
    else:
        pairs = [(span, seat.slot) for span, seat in seated]
        count = max((seat.slots for _, seat in seated), default=0)
    slots = {slot for _, slot in pairs}
    if not pairs or len({(_cell(span), slot) for span, slot in pairs}) > len(slots):
        raise EditError(Message("it does not point at one published row or column"))
    unclaimed = (cell for slot, cell in enumerate(edit.new) if slot not in slots)
    if count != len(edit.new) or any(isinstance(read_figure(c), Decimal) for c in unclaimed):
        raise EditError(Message("its cells do not match those of the published table"))
    return [(span, edit.new[slot]) for span, slot in pairs]


def _place(span: Span) -> tuple[int, ...]:
    location = json.loads(span.figure["location"])
    return tuple(location.get(name, 0) for name in ("page", "table", "line", "row"))


def _effect(edit: Edit, span: Span, cell: str, day: date) -> Effect | None:
    figure, whole = span.figure, days_of(span.figure)
    if _has_figure(span, cell, edit) or (whole.bounds[1] >= day > span.period.bounds[1]):
        return None
    if figure["held"] or not whole.start:
        raise EditError(Message("the figure that it changes is held, or has no period"))
    days = whole.overlap(Period(day))
    if days is None:
        raise EditError(
            Message("it changes a figure whose period ended before the edit takes effect")
        )
    new = _read(cell, edit, figure)
    if isinstance(new, Decimal) and _is_plausible(new, figure):
        return Effect(span, replace(span, period=days, amount=new), cell)
    if new is Mark.DASH:
        return Effect(span, replace(span, period=days, amount=None), cell)
    raise EditError(Message("«{cell}» is no plausible figure there", cell=cell))


def _is_plausible(amount: Decimal, figure: Row) -> bool:
    """A lost comma shows against the term's range, or against the figure that is replaced."""
    least, most = SPECS[figure["component"]].plausible or (0, 0)
    was = Decimal(figure["value_exact"] or 0)
    # A figure that was published below the term's range may still be halved.
    in_range = min(least, was / 2 or least) <= amount <= most
    return not amount or (in_range and (not was or was / _MOST_TIMES < amount < was * _MOST_TIMES))
