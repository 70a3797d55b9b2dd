"""From the figures that a person has entered to lessons."""

import re
from collections.abc import Iterator

from schema.codes import ENTERED, Origin, ValueStatus
from schema.corrections.sources import Sourced, shift_of
from schema.findings import Code
from schema.lessons.model import Lesson, Taught, doubt_wording
from schema.records import NO_REGION, Act, Amount, Appendix, Outline, Value

_MEANING = {"component", "supplier", "voltage", "power_group", "consumer_group"}


def lessons_of(document: str, parsed: Act, act: Act, sourced: list[Sourced]) -> list[Lesson]:
    """One for each table in which a person has placed a figure that the parser had not read."""
    if act.region == NO_REGION or not (act.number and act.date):
        return []
    lessons = []
    for outline in act.outlines:
        own = [each for each in sourced if all(spot.outline is outline for spot in each.spots)]
        labels = {each.appendix.label for each in own}
        teaches = any(each.value.origin is Origin.CORRECTION and _is_new(each) for each in own)
        if not (teaches and outline.year and len(labels) == 1):
            continue
        (appendix,) = (each for each in act.appendices if each.label in labels)
        if figures := tuple(_taught(own, appendix, sourced, outline)):
            untaught = _untaught(outline, sourced, act)
            lessons.append(
                Lesson(
                    **act.model_dump(include={"region", "number", "date"}),
                    **appendix.model_dump(include={"kind", "contract", "suppliers"}),
                    **outline.model_dump(include={"wording", "turn", "year", "dates"}),
                    document=document,
                    appendix=appendix.label,
                    since=outline.period.start,
                    until=outline.period.end,
                    figures=figures,
                    set_aside=tuple(_set_aside(untaught, act)),
                    fixed=_labels_among(untaught, own),
                    dismissed=tuple(_dismissed(parsed, appendix)),
                )
            )
    return lessons


def _is_new(sourced: Sourced) -> bool:
    """To confirm a smudged figure says nothing of the table."""
    return not any(spot.amount.doubted and spot.amount.record for spot in sourced.spots)


def _term(value: Value) -> object:
    return value.series, value.voltage


def _taught(
    own: list[Sourced], appendix: Appendix, sourced: list[Sourced], outline: Outline
) -> Iterator[Taught]:
    entered = [value for value in appendix.values if value.origin in ENTERED]
    printed = {each.value.key for each in sourced if each.appendix.label == appendix.label}
    # A figure from elsewhere, such as a court's, has cut the days of the term's printed ones.
    mixed = {_term(v) for v in entered if v.amount is not None and v.key not in printed}
    shifts = {e.value.component: shift_of(e.value, e.spots[0]) for e in own if e.value.amount}
    for each in own:
        value = each.value
        # Zero is the same in any unit.
        shift = shift_of(value, each.spots[0]) if value.amount else shifts.get(value.component)
        if shift is not None and value.period.start and _term(value) not in mixed:
            yield _meaning(value).but(positions=tuple(s.position for s in each.spots), shift=shift)
    if " - " in f"{outline.wording} ":
        terms = {each.value.supplier for each in own}
        dashes = (v for v in entered if v.status is ValueStatus.DASH and v.supplier in terms)
        days = {each.value.period for each in own}
        yield from (_meaning(dash) for dash in dashes if dash.period.start and dash.period in days)


def _meaning(value: Value) -> Taught:
    period = value.period
    return Taught(**value.model_dump(include=_MEANING), since=period.bounds[0], until=period.end)


def _untaught(outline: Outline, sourced: list[Sourced], act: Act) -> dict[int, Amount]:
    """By position, the amounts that are in no record."""
    taken = {spot.position for each in sourced for spot in each.spots if spot.outline is outline}
    records = {value.mention for appendix in act.appendices for value in appendix.values}
    return {
        position: amount
        for position, amount in enumerate(outline.amounts)
        if position not in taken and amount.record not in records
    }


def _set_aside(untaught: dict[int, Amount], act: Act) -> Iterator[int]:
    """By the parser, or by a person who dismissed their error. A picture may change unseen."""
    standing = {finding.name for appendix in act.appendices for finding in appendix.findings}
    for position, amount in untaught.items():
        is_dismissed = amount.error is not None and amount.error not in standing
        if amount.figure is not None and (amount.set_aside or is_dismissed):
            yield position


def _labels_among(untaught: dict[int, Amount], own: list[Sourced]) -> dict[str, str]:
    """Those that are not printed as the figures are: whole, or with a point for their comma."""
    marks = {mark for each in own for mark in re.findall("[,.]", each.spots[0].amount.text)}
    return {
        str(position): amount.text
        for position, amount in untaught.items()
        if amount.figure is not None and not amount.set_aside and marks.isdisjoint(amount.text)
    }


def _dismissed(parsed: Act, corrected: Appendix) -> Iterator[str]:
    for appendix in (each for each in parsed.appendices if each.place == corrected.place):
        doubts = (each for each in appendix.findings if each.code is Code.SUBJECT_UNCERTAIN)
        yield from (doubt_wording(each) for each in doubts if each not in corrected.findings)
