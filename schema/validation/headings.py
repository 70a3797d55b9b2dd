"""Checks of what an appendix says about itself: periods, suppliers and VAT."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import combinations

from schema.codes import ActKind
from schema.findings import Code, Finding
from schema.messages import Message
from schema.periods import Period
from schema.records import Act, Appendix

# An amendment restates a long-term act's past years; a long-term act runs for five.
_EARLIEST, _LATEST = timedelta(days=6 * 366), timedelta(days=7 * 366)


def check_heading(appendix: Appendix, act: Act) -> Iterator[Finding]:
    place = appendix.place
    for fault in _period_faults(appendix, act.date):
        yield Finding(Code.PERIOD_INVALID, fault, place)
    if not appendix.period:
        yield Finding(Code.PERIOD_UNSTATED, Message("this copy states no period"), place)
    if appendix.vat_included:
        yield Finding(Code.VAT_INCLUDED, Message("the figures are said to include VAT"), place)
    elif appendix.vat_included is None:
        yield Finding(Code.VAT_UNSTATED, Message("this copy does not say «без НДС»"), place)
    if not appendix.suppliers and appendix.kind in (ActKind.FINAL_PRICE, ActKind.SALES_MARKUP):
        yield Finding(Code.SUPPLIER_UNSTATED, Message("no supplier is named"), place)


def _period_faults(appendix: Appendix, signed: date | None) -> Iterator[Message]:
    columns = list(dict.fromkeys(value.period for value in appendix.values if value.period))
    for period in dict.fromkeys(filter(None, (appendix.period, *columns))):
        if fault := _impossibility(period, signed):
            yield fault
        elif not appendix.period.contains(period):
            yield Message(
                "figures for {period} stand in an appendix for {whole}",
                period=period,
                whole=appendix.period,
            )
    if any(value.half for value in appendix.values):
        yield Message("figures are given by half-year, and the year cannot be told")
    series: dict[object, list[Period]] = {}
    for value in appendix.values:
        # A figure that could not be placed is held already, and only borrows its period.
        if value.period and not any(f.code is Code.FIGURE_UNPLACED for f in value.findings):
            series.setdefault((value.series, value.voltage), []).append(value.period)
    pairs = dict.fromkeys(pair for periods in series.values() for pair in combinations(periods, 2))
    for one, other in pairs:
        if one.overlap(other):
            yield Message(
                "one term has figures for {one} and for {other}, which overlap",
                one=one,
                other=other,
            )


def _impossibility(period: Period, signed: date | None) -> Message | None:
    start, end = period.bounds
    if start > end:
        return Message("the period {period} ends before it starts", period=period)
    days = [day for day in (period.start, period.end) if day]
    if signed and not all(-_EARLIEST <= day - signed <= _LATEST for day in days):
        return Message(
            "the period {period} is years away from the act's date, {day}",
            period=period,
            day=signed,
        )
    return None
