"""Corrections of figures and formulas."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from schema.codes import ActKind, FormulaStatus, Origin, ValueStatus, power_groups
from schema.components import SPECS, Component
from schema.corrections.model import Correction, Subject, typed_amount
from schema.errors import TarifnikError, UsageError
from schema.findings import Code
from schema.messages import Message, verbatim
from schema.periods import Period, days_without
from schema.records import Act, Appendix, Formula, Value
from schema.terms import formula_text, parse_formula


def _as_printed(name: str, appendix: Appendix) -> str:
    """A company as the appendix spells it: «ооо "Свет"» is ООО «Свет»."""

    def bare(text: str) -> str:
        return re.sub(r"\W", "", text.lower().replace("ё", "е"))

    printed = [*filter(None, (value.supplier for value in appendix.values)), *appendix.suppliers]
    return name if name in printed else next((p for p in printed if bare(p) == bare(name)), name)


def _require_whole_subject(value: Value, appendix: Appendix, dated: list[Value]) -> None:
    if appendix.kind is ActKind.INDIVIDUAL_TRANSMISSION:
        if not value.supplier:
            raise UsageError(
                Message("an individual tariff is for a pair of companies; add --companies")
            )
        if value.voltage or value.power_group or value.consumer_group:
            raise UsageError(Message("an individual tariff does not vary by voltage or group"))
    if SPECS[value.component].by_voltage and not value.voltage and any(v.voltage for v in dated):
        raise UsageError(
            Message("{component} varies by voltage; add --voltage", component=value.component)
        )


def _fits(value: Value, wanted: dict[str, Any]) -> bool:
    return all(getattr(value, name) == each for name, each in wanted.items())


def _by_group(values: tuple[Value, ...], wanted: dict[str, Any], day: Period) -> Iterator[Value]:
    """To correct one group's share of a markup for all groups leaves the others as they were."""
    groups = power_groups({wanted["power_group"], *(value.power_group for value in values)})
    for value in values:
        if _fits(value, wanted | {"power_group": None}) and (not day or value.period.contains(day)):
            yield from (value.but(power_group=group) for group in groups)
        else:
            yield value


def _unprinted_days(appendix: Appendix, day: Period) -> Period:
    """The days around this one for which the appendix has no figures at all."""
    free = days_without([appendix.period], (value.period for value in appendix.values))
    return next((period for period in free if period.contains(day)), appendix.period)


def _is_placed(value: Value) -> bool:
    """A record of a row that does not fit its columns only borrows its subject and its days."""
    return all(finding.code is not Code.FIGURE_UNPLACED for finding in value.findings)


def in_its_column(correction: Correction, parsed: Act) -> Correction:
    """A figure for a day, in a table that the parser could not read, gets that column's days."""
    first = correction.on or correction.since
    if correction.subject is not Subject.VALUE or not first or correction.until:
        return correction
    label, day = correction.appendix, Period(first, first)
    printed = (column for each in parsed.outlines if each.label == label for column in each.columns)
    columns = {column for column in printed if column.contains(day)}
    values = (value for each in parsed.appendices if each.label == label for value in each.values)
    placed = list(filter(_is_placed, values))
    if len(columns) != 1 or any(value.period.contains(day) for value in placed):
        return correction
    (column,) = columns
    return correction.but(on=None, since=correction.since or column.start, until=column.end)


def correct_value(appendix: Appendix, correction: Correction) -> tuple[Appendix, str]:
    first = correction.on or correction.since
    day = Period(first, first)
    named = ("component", "supplier", "voltage", "power_group", "consumer_group")
    wanted = {name: value for name in named if (value := getattr(correction, name))}
    if correction.supplier:
        wanted["supplier"] = _as_printed(correction.supplier, appendix)
    if correction.power_group and correction.component is Component.GUARANTEEING_MARKUP:
        appendix = appendix.but(values=tuple(_by_group(appendix.values, wanted, day)))
    dated = [v for v in appendix.values if not day or v.period.contains(day)]
    old = [v for v in dated if _fits(v, wanted)]
    gaps = [gap for gap in appendix.gaps if day and gap.period.contains(day) and _fits(gap, wanted)]
    if correction.until and len({value.key for value in old}) > 1:
        old, gaps = list(filter(_is_placed, old)), []
    periods = Counter(value.period for value in old or gaps or dated)
    periods = periods or Counter([_unprinted_days(appendix, day)])
    if len({value.key for value in old or gaps}) > 1 or (len(periods) > 1 and not day):
        raise UsageError(
            Message("several figures fit; add --on, --voltage, --power-group or --supplier")
        )
    if first and not appendix.period.contains(day):
        raise TarifnikError(
            Message(
                "{day} is outside the appendix's period, {period}",
                day=first,
                period=appendix.period,
            )
        )
    usual = periods.most_common(1)[0][0]
    value = next(iter(old or gaps), None) or Value(period=usual, place=appendix.place, **wanted)
    _require_whole_subject(value, appendix, dated or list(appendix.values))
    corrected = _restated(value, correction)
    basis = "; ".join(dict.fromkeys(each.text for each in old))
    if not correction.since:
        kept = (each for each in appendix.values if each.key != value.key)
        return appendix.but(values=(*kept, corrected)), basis
    if not value.period.start:
        raise TarifnikError(Message("the appendix states no period; give it with --period first"))
    days = Period(correction.since, correction.until or value.period.end)
    values = (*_without_days(appendix.values, value, days), corrected.but(period=days))
    if correction.until and appendix.kind is ActKind.SALES_MARKUP and value.supplier:
        appendix = appendix.but(
            suppliers=tuple(dict.fromkeys((*appendix.suppliers, value.supplier)))
        )
    return appendix.but(values=values), basis


def _restated(value: Value, correction: Correction) -> Value:
    amount = typed_amount(correction.value)
    return value.but(
        amount=amount,
        status=ValueStatus.DASH if amount is None else ValueStatus.STATED,
        unit=SPECS[value.component].unit,
        origin=Origin.CORRECTION,
        repairs=(verbatim(correction.reason),),
        findings=(),
        cross_checked=None,
        entry=correction.entry,
    )


def _without_days(values: tuple[Value, ...], term: Value, days: Period) -> Iterator[Value]:
    for value in values:
        if (value.series, value.voltage) == (term.series, term.voltage):
            yield from (value.but(period=rest) for rest in value.period.without(days))
        else:
            yield value


def correct_formula(appendix: Appendix, correction: Correction) -> tuple[Appendix, str]:
    formula = Formula(
        **correction.model_dump(include={"category", "rate", "power_group", "consumer_group"}),
        terms=parse_formula(correction.value),
        status=FormulaStatus.REPAIRED,
        origin=Origin.CORRECTION,
        repairs=(verbatim(correction.reason),),
        place=appendix.place,
    )
    if formula.power_group is None and "guaranteeing_markup" in correction.value:
        raise UsageError(
            Message("a formula with a markup is for one power group; add --power-group")
        )
    old = [each for each in appendix.formulas if each.key == formula.key]
    if old:
        formula = formula.but(text=old[0].text, place=old[0].place)
    kept = (each for each in appendix.formulas if each.key != formula.key)
    basis = "; ".join(formula_text(each.terms) if each.terms else each.text for each in old)
    return appendix.but(formulas=(*kept, formula)), basis
