"""Each regulated term needs a figure for every period and voltage that its appendix covers."""

from collections.abc import Iterator

from schema.codes import ENTERED, ActKind, PowerGroup, ValueStatus, Voltage, power_groups
from schema.components import GRID_RATES, SPECS, Component
from schema.findings import Code, Finding
from schema.messages import Message, listed
from schema.periods import Period, days_without
from schema.places import Place
from schema.records import Appendix, Value
from schema.terms import components_of

_Series = tuple[Component, str | None, PowerGroup | None, int | None]
_TWO_PART = (Component.GRID_MAINTENANCE, Component.GRID_LOSSES)
# Errors about figures that may be the very ones that a gap lacks.
_MAY_FILL_A_GAP = {
    Code.FIGURE_UNREAD,
    Code.ROW_UNPLACED,
    Code.FIGURE_UNPLACED,
    Code.PAGE_UNREAD,
    Code.PERIOD_INVALID,
    Code.REPEATS_DISAGREE,
    Code.COMPONENT_UNEXPECTED,
}


def missing_figures(appendix: Appendix) -> Iterator[Finding]:
    """An error for the parser's gaps, once no other may explain them. A warning for the rest."""
    codes = {f.code for record in (appendix, *appendix.values) for f in record.findings}
    gaps = [] if codes & _MAY_FILL_A_GAP else open_gaps(appendix)
    rows: dict[tuple[_Series, Place], list[Message]] = {}
    for gap in gaps:
        rows.setdefault((gap.series, gap.place), []).append(_cell(gap.voltage, gap.period))
    for (series, place), cells in rows.items():
        yield Finding(Code.PERIOD_INCOMPLETE, _lacks(series, cells), place)
    yield from _unstated(appendix, gaps)


def open_gaps(appendix: Appendix) -> list[Value]:
    """The parser's gaps, less the days for which a person gave a figure or ended the appendix."""
    entered = [value for value in appendix.values if value.origin in ENTERED]
    return [
        gap.but(period=days)
        for gap in appendix.gaps
        if (within := gap.period.overlap(appendix.period))
        for days in days_without(
            [within],
            (v.period for v in entered if (v.series, v.voltage) == (gap.series, gap.voltage)),
        )
    ]


def _cell(voltage: Voltage | None, period: Period) -> Message:
    return listed((voltage, period), " ") if voltage else period.message


def _lacks(series: _Series, cells: list[Message]) -> Message:
    component, supplier, power_group, consumer_group = series
    group = Message("group {number}", number=consumer_group) if consumer_group else None
    subject = listed(filter(None, (component, supplier, power_group, group)), " ")
    if not cells:
        return Message("{subject} has no figure", subject=subject)
    return Message("{subject} has no figure for {gaps}", subject=subject, gaps=listed(cells))


def _unstated(appendix: Appendix, reported: list[Value]) -> Iterator[Finding]:
    given = [value for value in appendix.values if value.status is not ValueStatus.BLANK]
    cells: dict[_Series, set[tuple[Voltage | None, Period]]] = {}
    for value in (*given, *reported):
        cells.setdefault(value.series, set()).add((value.voltage, value.period))
    periods = list(dict.fromkeys(value.period for value in appendix.values))
    voltages = [v for v in Voltage if any(value.voltage is v for value in appendix.values)]
    for series in dict.fromkeys(_required(appendix)):
        own = cells.get(series, set())
        by_voltage = any(voltage for voltage, _ in own)
        gaps = [
            _cell(voltage, period)
            for period in periods
            for voltage in (voltages if by_voltage else (None,))
            if voltage is not Voltage.HV1
            and not any(v is voltage and p.contains(period) for v, p in own)
            and not any(other != period and period.contains(other) for other in periods)
        ]
        if gaps or not own:
            yield Finding(Code.FIGURE_MISSING, _lacks(series, gaps if own else []), appendix.place)


def _has_only_two_part_columns(appendix: Appendix) -> bool:
    """A copy may lose the single rate's row. Where the rates are columns, it was never there."""
    maintenance, losses = (
        {v.seat.slot for v in appendix.values if v.seat and v.component is rate}
        for rate in _TWO_PART
    )
    has_others = any(value.component not in _TWO_PART for value in appendix.values)
    return bool(maintenance and losses) and maintenance.isdisjoint(losses) and not has_others


def _required(appendix: Appendix) -> Iterator[_Series]:
    if appendix.kind is ActKind.TRANSMISSION:
        rates = _TWO_PART if _has_only_two_part_columns(appendix) else GRID_RATES
        yield from ((component, None, None, None) for component in rates)
    elif appendix.kind is ActKind.SALES_MARKUP:
        seen = {value.power_group for value in appendix.values}
        groups = [None] if seen == {None} else power_groups(seen)
        for supplier in appendix.suppliers:
            yield from ((Component.GUARANTEEING_MARKUP, supplier, group, None) for group in groups)
    for formula in appendix.formulas:
        for component in components_of(formula.expected or ()):
            spec = SPECS[component]
            if spec.regulated:
                by_power = component is Component.GUARANTEEING_MARKUP
                power_group = formula.power_group if by_power else None
                group = formula.consumer_group if spec.by_consumer_group else None
                yield component, None, power_group, group
