"""Checks of figures: units, magnitudes, decimals, repeats, and the usual order."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise
from statistics import median

from schema.codes import ActKind, Origin, Seller, ValueStatus, Voltage
from schema.components import SELLING_COSTS, SPECS, Component
from schema.families import components_in
from schema.findings import Code, Finding
from schema.messages import Message, listed
from schema.records import Appendix, Value
from schema.terms import components_of
from schema.validation.decimals import decimals_of, may_end_in_mark

# A figure without decimals, this many times its neighbours' size, has lost its comma.
_LOST_COMMA = 8
# With its comma lost, 1,00 reads as this. Anything less may be a whole number of roubles.
_LEAST_WITH_KOPECKS = 100
# Findings that say only that a mention could not be read, so that its repeats still count.
_ILLEGIBLE = {Code.FIGURE_UNREADABLE, Code.FIGURE_UNPLACED}
_FIRST_EDITION_COSTS = SELLING_COSTS - {Component.SALES_COST}
_RISING = {Component.GRID_SINGLE_RATE, Component.GRID_LOSSES}
# Sound acts fall by up to 2% from one voltage to the next, and by 30% from one period to the next.
_USUAL_FALL_BY_VOLTAGE, _USUAL_FALL_IN_TIME = Decimal("0.05"), Decimal("0.35")


def check_values(appendix: Appendix) -> Appendix:
    amounts: dict[Component, list[Decimal]] = {}
    for value in appendix.values:
        if value.amount:
            amounts.setdefault(value.component, []).append(value.amount)
    decimals = {component: Counter(map(decimals_of, same)) for component, same in amounts.items()}
    overall = sum(decimals.values(), Counter[int]())
    to_kopecks = overall[2] > 2 * overall[0]
    usual = {component: counts.most_common(1)[0][0] for component, counts in decimals.items()}
    figures = [amount for same in amounts.values() for amount in same]
    repeats: dict[object, list[Value]] = {}
    for value in appendix.values:
        neighbours = amounts.get(value.component, [])
        glued = may_end_in_mark(value.amount, neighbours, figures)
        oddities = _oddities(value, neighbours, usual.get(value.component, 0), to_kopecks, glued)
        faults = (*_misfits(value, appendix), *(_out_of_range(value, appendix.kind) or oddities))
        repeats.setdefault(value.key, []).append(value.flagged(*faults))
    values = tuple(_merged(same, appendix.kind) for same in repeats.values())
    return appendix.but(values=values).flagged(*_falling(values))


def _misfits(value: Value, appendix: Appendix) -> Iterator[Finding]:
    spec = SPECS[value.component]
    # A figure with no column may have its unit over that column.
    unplaced = any(finding.code is Code.FIGURE_UNPLACED for finding in value.findings)
    if value.unit is not spec.unit and (value.unit_text or not unplaced):
        given = f"«{value.unit_text}»" if value.unit_text else Message("no unit")
        message = Message(
            "{subject} has {given}; expected {unit}",
            subject=value.subject,
            given=given,
            unit=spec.unit,
        )
        yield Finding(Code.UNIT_MISMATCH, message, value.place)
    if reason := _unexpected(value, appendix):
        yield Finding(Code.COMPONENT_UNEXPECTED, listed((value.subject, reason), ": "), value.place)


def _unexpected(value: Value, appendix: Appendix) -> Message | None:
    component, spec = value.component, SPECS[value.component]
    if spec.plausible is None:
        return Message("the market sets this term, not the regulator")
    if spec.by_consumer_group != (value.consumer_group is not None):
        return Message("a consumer group belongs to levelling, and to nothing else")
    if value.voltage and not spec.by_voltage:
        return Message("this term does not vary by voltage")
    if spec.by_voltage and not value.voltage and appendix.kind is ActKind.TRANSMISSION:
        return Message("the voltage is not named")
    if component is Component.GUARANTEEING_MARKUP:
        if appendix.seller is Seller.WHOLESALE:
            return Message("a supplier that buys wholesale adds no guaranteeing supplier's markup")
        # Before the power groups, a markup act had one figure for all businesses.
        for_all = appendix.kind is ActKind.SALES_MARKUP and not any(
            other.power_group and other.supplier == value.supplier and other.period == value.period
            for other in appendix.values
        )
        return None if value.power_group or for_all else Message("the power group is not named")
    if component in _FIRST_EDITION_COSTS and value.amount is not None:
        # Only the 2017 edition has these. Elsewhere СН,Э3 is a misreading of СН,Э.
        used = (components_of(formula.expected or ()) for formula in appendix.formulas)
        if not any(component in each for each in used):
            return Message("no formula of this appendix has this term")
    # The cost of retail generation is printed beside the formulas, and is no term of any.
    allowed = components_in(contract=appendix.contract) | {Component.RETAIL_GENERATION_COST}
    if appendix.kind is not ActKind.FINAL_PRICE or component in allowed:
        return None
    if not appendix.contract:
        return Message("no formula of this appendix has this term")
    return Message("no {contract} formula has this term", contract=appendix.contract)


def _out_of_range(value: Value, kind: ActKind | None) -> list[Finding]:
    spec = SPECS[value.component]
    if not (value.amount and spec.plausible):
        return []
    least, most = Decimal(spec.plausible[0]), spec.plausible[1]
    if kind is ActKind.INDIVIDUAL_TRANSMISSION:  # One company's network may be a single line.
        least /= 10
    if least <= value.amount <= most:
        return []
    message = Message(
        "{subject} is {amount}, outside {least}..{most} {unit}",
        subject=value.subject,
        amount=value.amount,
        least=least,
        most=Decimal(most),
        unit=spec.unit,
    )
    return [Finding(Code.FIGURE_IMPLAUSIBLE, message, value.place)]


def _oddities(
    value: Value, neighbours: list[Decimal], usual: int, to_kopecks: bool, glued: bool
) -> Iterator[Finding]:
    """`neighbours` are the component's figures, and most of them have `usual` decimals.

    `to_kopecks` is whether most figures of the whole appendix have kopecks, and `glued` is
    whether this one's last digit may be a note's mark.
    """
    spec, amount = SPECS[value.component], value.amount
    if amount is None or spec.plausible is None:
        return

    def finding(code: Code, remark: Message) -> Finding:
        message = Message(
            "{subject} is {amount}, {remark}", subject=value.subject, amount=amount, remark=remark
        )
        return Finding(code, message, value.place)

    if not amount:
        if spec.plausible[0]:
            yield finding(Code.UNUSUAL_FIGURE, Message("and this tariff is seldom zero"))
    elif value.origin is not Origin.CORRECTION:
        decimals = decimals_of(amount)
        is_lone_integer = neighbours == [amount] and value.text.isdigit()
        if glued:
            yield finding(
                Code.FIGURE_IMPLAUSIBLE, Message("finer than a kopeck: is a mark glued to it?")
            )
        elif decimals == 0 < usual and amount > _LOST_COMMA * median(neighbours):
            yield finding(
                Code.FIGURE_IMPLAUSIBLE, Message("far above its neighbours: is a comma lost?")
            )
        elif to_kopecks and is_lone_integer and amount >= _LEAST_WITH_KOPECKS:
            yield finding(
                Code.FIGURE_IMPLAUSIBLE, Message("alone without kopecks: is a comma lost?")
            )
        elif decimals < usual - 1:  # A spreadsheet drops a last zero: «1606,6».
            yield finding(Code.UNUSUAL_FIGURE, Message("with fewer decimals than its neighbours"))


def _merged(same: list[Value], kind: ActKind | None) -> Value:
    """A figure that the document repeats is one record, published only if the repeats agree."""
    if len(same) == 1:
        return same[0]
    legible = [v for v in same if not any(f.code in _ILLEGIBLE for f in v.findings)] or same
    if kind is not ActKind.FINAL_PRICE:  # No other form repeats a figure: a heading may be lost.
        legible = same
    first = legible[0]
    findings = [finding for value in legible for finding in value.findings]
    # Of a doubtful mention, a figure that was read still has to agree.
    compared = [v for v in same if v.amount is not None or v.status is not ValueStatus.STATED]
    if len({(value.status, value.amount) for value in compared}) > 1:
        mentions = (
            Message("{text} ({place})", text=v.text or Message("blank"), place=v.place)
            for v in compared
        )
        message = Message(
            "{subject} is given as {mentions}",
            subject=first.subject,
            mentions=listed(mentions, "; "),
        )
        findings.append(Finding(Code.REPEATS_DISAGREE, message, first.place))
    elif len(legible) < len(same):
        damaged = next(value for value in same if value not in legible)
        message = Message(
            "a repeat of {component} could not be read; the others agree", component=first.component
        )
        findings.append(Finding(Code.REPEAT_UNREADABLE, message, damaged.findings[0].place))
    return first.but(
        findings=tuple(dict.fromkeys(findings)),
        repeats=tuple(v.mention for v in same if v is not first),
    )


def _falling(values: tuple[Value, ...]) -> Iterator[Finding]:
    """Tariffs usually rise from ВН to НН and with time. A steep fall suggests a slip."""
    lines: dict[object, list[tuple[Value, Decimal]]] = {}
    usable = [v for v in values if v.voltage not in (None, Voltage.HV1) and not v.held]
    for value in sorted(
        usable, key=lambda v: (v.period.bounds, list(Voltage).index(v.voltage or Voltage.HV))
    ):
        if value.amount and value.component in _RISING:
            lines.setdefault((value.series, value.period), []).append((value, value.amount))
        if value.amount and value.consumer_group is None:
            lines.setdefault((value.series, value.voltage), []).append((value, value.amount))
    for line in lines.values():
        for (before, was), (after, now) in pairwise(line):
            usual = _USUAL_FALL_BY_VOLTAGE if before.period == after.period else _USUAL_FALL_IN_TIME
            if now < was * (1 - usual):
                other = (before.period == after.period and before.voltage) or before.period
                message = Message(
                    "{subject} is {now}, below {was} for {other}",
                    subject=after.subject,
                    now=now,
                    was=was,
                    other=other,
                )
                yield Finding(Code.UNUSUAL_FIGURE, message, after.place)


def against_others(appendix: Appendix, appendices: list[Appendix]) -> Iterator[Finding]:
    """A region has one grid tariff, and a supplier one markup, whichever appendix quotes it."""
    own = {v.key: v for v in appendix.values if SPECS[v.component].regulated and not v.held}
    for other in appendices if own else ():
        sellers = {appendix.buys_from, other.buys_from} - {None}
        for theirs in other.values if other is not appendix and len(sellers) < 2 else ():
            ours = own.get(theirs.key)
            if ours and ours.amount != theirs.amount and not theirs.held:
                message = Message(
                    "{subject} is {ours} here, and {theirs} in appendix {label}",
                    subject=ours.subject,
                    ours=ours.text,
                    theirs=theirs.text,
                    label=other.label,
                )
                yield Finding(Code.APPENDICES_DISAGREE, message, ours.place)
