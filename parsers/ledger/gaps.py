"""The form's side of the ledger: the cells that an appendix should have, and does not."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date, timedelta

from schema.codes import ActKind, PowerGroup, ValueStatus, Voltage
from schema.components import SELLING_COSTS, SPECS
from schema.periods import Period, days_without, joined, span_of
from schema.records import Act, Appendix, Value

# An act that is signed during its year takes effect within so long.
_LONGEST_NOTICE = timedelta(days=92)
# The two smallest groups became one in July 2018, so one table may have all three.
_SMALL = (PowerGroup.UNDER_150KW, PowerGroup.FROM_150KW_TO_670KW)
_TERM = {"component", "supplier", "power_group", "consumer_group", "voltage"}


def with_gaps(
    act: Act, crosses: Mapping[ActKind | None, Sequence[Value]], in_force: date | None, amends: bool
) -> Act:
    """`crosses` are the cells that the act leaves with no tariff. An amendment may skip days."""
    appendices = []
    for appendix in act.appendices:
        cells = [
            value
            for other in act.appendices
            if _are_one_tariff(appendix, other)
            for value in other.values
            if _is_filled(value)
        ]
        crossed = crosses.get(appendix.kind, ())
        printed = joined([value.period for value in (*cells, *crossed) if value.period])
        if printed and all(value.period for value in appendix.values):
            days = printed if amends else _promised(appendix, printed, act.date, in_force)
            appendix = appendix.but(gaps=tuple(_gaps(appendix, cells, crossed, days, printed)))
        appendices.append(appendix)
    return act.but(appendices=tuple(appendices))


def _are_one_tariff(one: Appendix, other: Appendix) -> bool:
    """Whether two appendices may share out the days of one table, a half-year to each."""
    return (one.kind, one.contract, one.regions) == (other.kind, other.contract, other.regions)


def _is_filled(value: Value) -> bool:
    """Contracts may set selling costs, and then their cells are left empty."""
    return value.status is not ValueStatus.BLANK or value.component in SELLING_COSTS


def _promised(
    appendix: Appendix, printed: list[Period], signed: date | None, in_force: date | None
) -> list[Period]:
    """The appendix's days. «На 2024 год», in an act of that June, may begin in July."""
    stated, whole = appendix.period, span_of(printed)
    start, first = stated.start or whole.start, whole.bounds[0]
    signed_late = signed and start and start < signed and first - signed <= _LONGEST_NOTICE
    if signed_late or (in_force and in_force >= first):
        start = whole.start
    return [Period(start, stated.end or whole.end)]


def _gaps(
    appendix: Appendix,
    cells: list[Value],
    crossed: Sequence[Value],
    days: list[Period],
    printed: list[Period],
) -> Iterator[Value]:
    """A gap stands at its term's row; or at the heading, if no term has those days."""
    by_term: dict[object, list[Value]] = defaultdict(list)
    by_company: dict[str | None, set[Period]] = defaultdict(set)
    for cell in (*cells, *crossed):
        by_term[cell.component, cell.supplier, cell.consumer_group].append(cell)
        by_company[cell.supplier].add(cell.period)
    days = [part for each in days if (part := each.overlap(appendix.period))]
    unprinted = days_without(days, printed)
    columns = sorted({cell.period for cell in cells}, key=lambda period: period.bounds)
    for term in _terms(appendix, cells):
        same = by_term[term.component, term.supplier, term.consumer_group]
        covered = [cell.period for cell in same if _stands_for(cell, term)]
        lacking = days_without(days, [*covered, *unprinted])
        if appendix.kind is ActKind.INDIVIDUAL_TRANSMISSION:  # A pair may trade for some months.
            lacking = days_without(lacking, days_without(days, by_company[term.supplier]))
        blank = Value(**term.model_dump(include=_TERM))
        for place, periods in ((term.place, lacking), (appendix.place, unprinted)):
            for period in _by_column(periods, columns):
                yield blank.but(period=period, place=place)


def _terms(appendix: Appendix, cells: list[Value]) -> Iterable[Value]:
    """A cell for each tariff that has a figure in some period."""
    companies = {value.supplier for value in appendix.values}
    # Each final-price appendix may be another seller's, with terms of its own.
    stated = appendix.values if appendix.kind is ActKind.FINAL_PRICE else cells
    terms = {
        (value.series, value.voltage): value
        for value in reversed(stated)
        if value.amount is not None and value.supplier in companies
        if SPECS[value.component].regulated and value.voltage is not Voltage.HV1
    }
    return reversed(terms.values())


def _stands_for(cell: Value, term: Value) -> bool:
    """A figure for all voltages or groups stands for each of them, and they for it."""
    voltages, groups = {cell.voltage, term.voltage}, {cell.power_group, term.power_group}
    regrouped = PowerGroup.UNDER_670KW in groups and not groups.isdisjoint(_SMALL)
    return (len(voltages) == 1 or None in voltages) and (
        len(groups) == 1 or None in groups or regrouped
    )


def _by_column(periods: list[Period], columns: list[Period]) -> Iterator[Period]:
    """Cut where the table's periods begin, since each has a figure of its own."""
    for period in periods:
        for start in sorted({column.start for column in columns if column.start}):
            if period.bounds[0] < start <= period.bounds[1]:
                yield from period.without(Period(start))
                period = Period(start, period.end)
        yield period
