"""Corrections: what a person states that a copy lacks or has wrong. They are data, kept apart."""

import re
from collections.abc import Callable, Iterator
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Any, Self

from pydantic import Field, field_validator, model_validator

from schema.codes import (
    ActKind,
    Contract,
    FormulaStatus,
    Origin,
    PowerGroup,
    Rate,
    Relation,
    ValueStatus,
    Voltage,
    power_groups,
)
from schema.components import SPECS, Component
from schema.errors import TarifnikError, UsageError
from schema.findings import Code, Finding, Holds
from schema.periods import Period
from schema.records import NO_REGION, REGION_CODE, Act, Appendix, Formula, Link, Record, Value
from schema.terms import formula_text, parse_formula


class Subject(StrEnum):
    """What is corrected, in the order in which corrections are applied."""

    REGION = "region"
    NUMBER = "number"
    DATE = "date"
    PERIOD = "period"
    CONTRACT = "contract"
    SUPPLIERS = "suppliers"
    REPLACES = "replaces"
    EFFECTIVE = "effective"
    VALUE = "value"
    FORMULA = "formula"
    DISMISS = "dismiss"
    LABEL = "label"


# What belongs to the act, and to no one appendix.
OF_THE_ACT = {Subject.REGION, Subject.NUMBER, Subject.DATE}


class Correction(Record):
    document: str = Field(pattern=r"^[0-9a-f]{64}$")
    # The label as the parser read it. None for what is of the whole act.
    appendix: str | None = None
    subject: Subject
    component: Component | None = None
    supplier: str | None = None
    voltage: Voltage | None = None
    power_group: PowerGroup | None = None
    consumer_group: int | None = Field(default=None, ge=1)
    on: date | None = None
    category: int | None = Field(default=None, ge=1, le=6)
    rate: Rate | None = None
    value: str = Field(pattern=r"\S")
    reason: str = Field(pattern=r"\S")
    who: str
    when: str
    # What the parser read when the correction was made.
    basis: str = ""

    @field_validator("document", "subject", "component", "power_group", "rate", mode="before")
    @classmethod
    def _any_case(cls, code: object) -> object:
        return code.strip().lower() if isinstance(code, str) else code

    @model_validator(mode="after")
    def _is_well_formed(self) -> Self:
        if self.subject is Subject.VALUE and self.component is None:
            raise ValueError("a corrected figure needs its component")
        if self.subject is Subject.FORMULA and not (self.category and self.rate):
            raise ValueError("a corrected formula needs its category and rate")
        try:
            _PARSERS.get(self.subject, str)(self.value)
        except (UsageError, ArithmeticError, ValueError):
            raise ValueError(f"{self.value!r} is no {self.subject}") from None
        return self

    @property
    def target(self) -> str:
        """What it is about. A later correction of the same thing replaces it."""
        fields = self.model_dump(exclude={"document", "value", "reason", "who", "when", "basis"})
        if self.subject is Subject.DISMISS:
            fields["finding"] = self.value
        return " ".join(f"{name}={value}" for name, value in fields.items() if value is not None)


def _period(text: str) -> Period:
    start, end = (date.fromisoformat(day) if day else None for day in text.split(".."))
    return Period(start, end)


def _amount(text: str) -> Decimal | None:
    if text != "-" and not Decimal(text).is_finite():
        raise ValueError(text)
    return None if text == "-" else Decimal(format(Decimal(text), "f"))


def _restated(text: str) -> Link:
    number, day, appendix = text.rsplit(":", 2)
    return Link(
        relation=Relation.RESTATES, number=number, date=date.fromisoformat(day), appendix=appendix
    )


def _region_codes(text: str) -> tuple[str, ...]:
    codes = tuple(dict.fromkeys(text.split()))
    if not all(re.fullmatch(REGION_CODE, code) for code in codes):
        raise ValueError(text)
    return codes


_PARSERS: dict[Subject, Callable[[str], object]] = {
    Subject.REGION: _region_codes,
    Subject.DATE: date.fromisoformat,
    Subject.EFFECTIVE: date.fromisoformat,
    Subject.PERIOD: _period,
    Subject.CONTRACT: Contract,
    Subject.REPLACES: _restated,
    Subject.VALUE: _amount,
    Subject.FORMULA: parse_formula,
}
# The findings of the parser that each kind of correction answers.
_ANSWERS = {
    Subject.PERIOD: Code.PERIOD_INVALID,
    Subject.CONTRACT: Code.CONTRACT_UNCERTAIN,
    Subject.SUPPLIERS: Code.SUPPLIER_UNSTATED,
    Subject.REPLACES: Code.AMENDMENT_UNCLEAR,
    Subject.EFFECTIVE: Code.EFFECTIVE_DATE_ASSUMED,
    Subject.LABEL: Code.APPENDIX_UNLABELLED,
}


def apply_corrections(act: Act, corrections: list[Correction]) -> Act:
    """The parser's act with the corrections in it, ready to be validated like any other."""
    for correction in sorted(corrections, key=lambda each: list(Subject).index(each.subject)):
        try:
            act, basis = apply_correction(act, correction)
            stale = basis != correction.basis and (
                f"was made over «{correction.basis}», and the copy now reads «{basis}»"
            )
        except TarifnikError as error:
            stale = f"no longer applies: {error}"
        if stale:
            finding = Finding(Code.CORRECTION_STALE, f"the correction {correction.target} {stale}")
            act = act.but(appendices=(act.appendices[0].flagged(finding), *act.appendices[1:]))
    return act


def apply_correction(act: Act, correction: Correction) -> tuple[Act, str]:
    """The corrected act, and what it said before."""
    if correction.subject is Subject.REGION:
        return _regions(act, correction)
    if correction.subject in OF_THE_ACT:
        return _identity(act, correction)
    old = next((each for each in act.appendices if each.label == correction.appendix), None)
    if old is None:
        raise TarifnikError(f"the document has no appendix {correction.appendix}")
    labels = [each.label for each in act.appendices]
    if correction.subject is Subject.LABEL and correction.value in labels:
        raise TarifnikError(f"the document already has an appendix {correction.value}")
    correct = {Subject.VALUE: _value, Subject.FORMULA: _formula, Subject.DISMISS: _dismiss}
    new, basis = correct.get(correction.subject, _heading)(old, correction)
    return act.but(appendices=tuple(new if each is old else each for each in act.appendices)), basis


def _noted(appendix: Appendix, correction: Correction, **changes: object) -> Appendix:
    note = f"{correction.subject}: {correction.reason}"
    return appendix.but(corrections=(*appendix.corrections, note), **changes)


def _regions(act: Act, correction: Correction) -> tuple[Act, str]:
    codes = _region_codes(correction.value)
    home = act.region if {act.region, *act.regions} & set(codes) else codes[0]
    appendices = tuple(
        _noted(
            each,
            correction,
            regions=() if codes == (home,) else codes,
            findings=tuple(f for f in each.findings if f.code is not Code.REGION_UNCERTAIN),
        )
        for each in act.appendices
    )
    basis = "" if act.region == NO_REGION else " ".join(act.regions or (act.region,))
    return act.but(region=home, appendices=appendices), basis


def _identity(act: Act, correction: Correction) -> tuple[Act, str]:
    value = _PARSERS.get(correction.subject, str)(correction.value)
    corrected = act.but(**{correction.subject.value: value})

    def stands(finding: Finding) -> bool:
        """The number and the date each have their own finding, under one code."""
        about_it = finding.message.startswith(f"the act's {correction.subject} ")
        return not (finding.code is Code.IDENTITY_UNCERTAIN and about_it)

    appendices = tuple(
        _noted(each, correction, findings=tuple(filter(stands, each.findings)))
        for each in act.appendices
    )
    return corrected.but(appendices=appendices), str(getattr(act, correction.subject) or "")


def _heading(appendix: Appendix, correction: Correction) -> tuple[Appendix, str]:
    subject, text = correction.subject, correction.value
    findings = tuple(f for f in appendix.findings if f.code is not _ANSWERS[subject])
    noted = _noted(appendix, correction, findings=findings)
    match subject:
        case Subject.PERIOD:
            values = tuple(_dated(each, appendix.period, _period(text)) for each in appendix.values)
            return noted.but(period=_period(text), values=values), str(appendix.period)
        case Subject.CONTRACT:
            return noted.but(contract=Contract(text)), appendix.contract or ""
        case Subject.SUPPLIERS:
            names = tuple(name.strip() for name in text.split(";"))
            return noted.but(suppliers=names), "; ".join(appendix.suppliers)
        case Subject.REPLACES:
            return noted.but(links=(_restated(text),)), " ".join(x.number for x in appendix.links)
        case Subject.EFFECTIVE:
            if not appendix.links:
                raise TarifnikError(f"appendix {appendix.label} amends nothing")
            links = tuple(link.but(effective=date.fromisoformat(text)) for link in appendix.links)
            return noted.but(links=links), str(appendix.links[0].effective or "")
        case _:
            return noted.but(label=text), appendix.label


def _dated(value: Value, old: Period, new: Period) -> Value:
    if value.half and (half := new.half(value.half)):
        return value.but(period=half, half=None)
    return value.but(period=new) if value.period == old and not value.half else value


def _as_printed(name: str, appendix: Appendix) -> str:
    """A company as the appendix spells it: «ооо "Свет"» is ООО «Свет»."""

    def bare(text: str) -> str:
        return re.sub(r"\W", "", text.lower().replace("ё", "е"))

    printed = [*filter(None, (value.supplier for value in appendix.values)), *appendix.suppliers]
    return name if name in printed else next((p for p in printed if bare(p) == bare(name)), name)


def _require_whole_subject(value: Value, appendix: Appendix, dated: list[Value]) -> None:
    if appendix.kind is ActKind.INDIVIDUAL_TRANSMISSION:
        if not value.supplier:
            raise UsageError("an individual tariff is for a pair of companies; add --companies")
        if value.voltage or value.power_group or value.consumer_group:
            raise UsageError("an individual tariff does not vary by voltage or group")
    if SPECS[value.component].by_voltage and not value.voltage and any(v.voltage for v in dated):
        raise UsageError(f"{value.component} varies by voltage; add --voltage")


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


def _value(appendix: Appendix, correction: Correction) -> tuple[Appendix, str]:
    day = Period(correction.on, correction.on)
    named = ("component", "supplier", "voltage", "power_group", "consumer_group")
    wanted = {name: value for name in named if (value := getattr(correction, name))}
    if correction.supplier:
        wanted["supplier"] = _as_printed(correction.supplier, appendix)
    if correction.power_group and correction.component is Component.GUARANTEEING_MARKUP:
        appendix = appendix.but(values=tuple(_by_group(appendix.values, wanted, day)))
    dated = [v for v in appendix.values if not day or v.period.contains(day)]
    old = [v for v in dated if _fits(v, wanted)]
    periods = {value.period for value in old or dated} or {appendix.period}
    if len({value.key for value in old}) > 1 or len(periods) > 1:
        raise UsageError("several figures fit; add --on, --voltage, --power-group or --supplier")
    if correction.on and not appendix.period.contains(day):
        raise TarifnikError(f"{correction.on} is outside the appendix's period, {appendix.period}")
    value = old[0] if old else Value(period=periods.pop(), place=appendix.place, **wanted)
    _require_whole_subject(value, appendix, dated)
    amount = _amount(correction.value)
    value = value.but(
        amount=amount,
        status=ValueStatus.DASH if amount is None else ValueStatus.STATED,
        unit=SPECS[value.component].unit,
        origin=Origin.CORRECTION,
        repairs=(correction.reason,),
        findings=(),
        cross_checked=None,
    )
    kept = (each for each in appendix.values if each.key != value.key)
    basis = "; ".join(dict.fromkeys(each.text for each in old))
    return appendix.but(values=(*kept, value)), basis


def _formula(appendix: Appendix, correction: Correction) -> tuple[Appendix, str]:
    formula = Formula(
        **correction.model_dump(include={"category", "rate", "power_group", "consumer_group"}),
        terms=parse_formula(correction.value),
        status=FormulaStatus.REPAIRED,
        origin=Origin.CORRECTION,
        repairs=(correction.reason,),
        place=appendix.place,
    )
    if formula.power_group is None and "guaranteeing_markup" in correction.value:
        raise UsageError("a formula with a markup is for one power group; add --power-group")
    old = [each for each in appendix.formulas if each.key == formula.key]
    if old:
        formula = formula.but(text=old[0].text, place=old[0].place)
    kept = (each for each in appendix.formulas if each.key != formula.key)
    basis = "; ".join(formula_text(each.terms) if each.terms else each.text for each in old)
    return appendix.but(formulas=(*kept, formula)), basis


def _dismiss(appendix: Appendix, correction: Correction) -> tuple[Appendix, str]:
    """A finding that holds no record, such as a row that turns out not to be ours."""
    old = [
        finding
        for finding in appendix.findings
        if f"{finding.code} at {finding.place}" == correction.value
        and finding.code.holds is not Holds.APPENDIX
    ]
    if not old:
        raise TarifnikError("that finding is not one to dismiss; correct what it is about")
    kept = tuple(finding for finding in appendix.findings if finding not in old)
    return appendix.but(findings=kept), old[0].message
