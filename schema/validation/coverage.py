"""Each regulated term needs a figure for every period and voltage that its appendix covers."""

from collections.abc import Iterator

from schema.codes import ActKind, PowerGroup, ValueStatus, Voltage, power_groups
from schema.components import GRID_RATES, SPECS, Component
from schema.findings import Code, Finding
from schema.messages import Message, listed
from schema.periods import Period
from schema.records import Appendix
from schema.terms import components_of

_Series = tuple[Component, str | None, PowerGroup | None, int | None]


def missing_figures(appendix: Appendix) -> Iterator[Finding]:
    given = [value for value in appendix.values if value.status is not ValueStatus.BLANK]
    cells: dict[_Series, set[tuple[Voltage | None, Period]]] = {}
    for value in given:
        cells.setdefault(value.series, set()).add((value.voltage, value.period))
    periods = list(dict.fromkeys(value.period for value in appendix.values))
    voltages = [v for v in Voltage if any(value.voltage is v for value in appendix.values)]
    for series in dict.fromkeys(_required(appendix)):
        component, supplier, power_group, consumer_group = series
        group = Message("group {number}", number=consumer_group) if consumer_group else None
        subject = listed(filter(None, (component, supplier, power_group, group)), " ")
        own = cells.get(series, set())
        by_voltage = any(voltage for voltage, _ in own)
        gaps = [
            listed((voltage, period), " ") if voltage else period.message
            for period in periods
            for voltage in (voltages if by_voltage else (None,))
            if voltage is not Voltage.HV1
            and not any(v is voltage and p.contains(period) for v, p in own)
            and not any(other != period and period.contains(other) for other in periods)
        ]
        if not own:
            message = Message("{subject} has no figure", subject=subject)
            yield Finding(Code.FIGURE_MISSING, message, appendix.place)
        elif gaps:
            message = Message(
                "{subject} has no figure for {gaps}", subject=subject, gaps=listed(gaps)
            )
            yield Finding(Code.FIGURE_MISSING, message, appendix.place)


def _required(appendix: Appendix) -> Iterator[_Series]:
    if appendix.kind is ActKind.TRANSMISSION:
        yield from ((component, None, None, None) for component in GRID_RATES)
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
