"""What a correction says."""

import re
from collections.abc import Callable
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import Self

from pydantic import Field, field_validator, model_validator

from schema.codes import ActKind, Contract, PowerGroup, Rate, Relation, Voltage
from schema.components import Component
from schema.errors import UsageError
from schema.messages import Message, listed
from schema.periods import Period
from schema.records import REGION_CODE, Link, Record
from schema.terms import parse_formula


class Subject(StrEnum):
    """What is corrected, in the order in which corrections are applied."""

    KIND = "kind"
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
OF_THE_ACT = (Subject.REGION, Subject.NUMBER, Subject.DATE)
_NOT_OF_TARGET = {"document", "value", "entry", "reason", "who", "when", "basis"}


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
    # A figure for only these days. With no `until`, they run to the end of its period.
    since: date | None = None
    until: date | None = None
    category: int | None = Field(default=None, ge=1, le=6)
    rate: Rate | None = None
    value: str = Field(pattern=r"\S")
    # The key of the amount that was pointed at in the source.
    entry: str | None = None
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
            raise ValueError(Message("a corrected figure needs its component"))
        if (self.on and self.since) or (self.until and not self.since):
            raise ValueError(
                Message("give a day in the figure's period, or the day from which it changes")
            )
        if self.since and self.until and self.until < self.since:
            raise ValueError(Message("the period ends before it starts"))
        if self.subject is Subject.FORMULA and not (self.category and self.rate):
            raise ValueError(Message("a corrected formula needs its category and rate"))
        if self.subject in _PARSERS:
            parse, fault = _PARSERS[self.subject]
            try:
                parse(self.value)
            except (UsageError, ArithmeticError, ValueError):
                raise ValueError(Message(fault, text=self.value)) from None
        return self

    @property
    def turn(self) -> tuple[int, date]:
        """When it is applied: a figure is mended as a whole before it is changed from a day."""
        return list(Subject).index(self.subject), self.since or date.min

    @property
    def target(self) -> str:
        """What it is about. A later correction of the same thing replaces it."""
        fields = self.model_dump(exclude=_NOT_OF_TARGET)
        if self.subject is Subject.DISMISS:
            fields["finding"] = self.value
        return " ".join(f"{name}={value}" for name, value in fields.items() if value is not None)

    @property
    def message(self) -> Message:
        """The target, which English gives in codes and a translation in words."""
        parts = (
            self.appendix and Message("appendix {label}", label=self.appendix),
            self.component or self.subject,
            self.category and Message("category {number}", number=self.category),
            *(self.rate, self.supplier, self.voltage, self.power_group),
            self.consumer_group and Message("group {number}", number=self.consumer_group),
            self.on or self.since,
        )
        return Message("{words:.0}{codes}", words=listed(filter(None, parts)), codes=self.target)


def typed_period(text: str) -> Period:
    start, end = (date.fromisoformat(day) if day else None for day in text.split(".."))
    return Period(start, end)


def typed_amount(text: str) -> Decimal | None:
    if text != "-" and not Decimal(text).is_finite():
        raise ValueError(text)
    return None if text == "-" else Decimal(format(Decimal(text), "f"))


def restated_link(text: str) -> Link:
    number, day, appendix = text.rsplit(":", 2)
    return Link(
        relation=Relation.RESTATES, number=number, date=date.fromisoformat(day), appendix=appendix
    )


def region_codes(text: str) -> tuple[str, ...]:
    codes = tuple(dict.fromkeys(text.split()))
    if not all(re.fullmatch(REGION_CODE, code) for code in codes):
        raise ValueError(text)
    return codes


# How each subject's typed value is read, and what is said if it cannot be.
_PARSERS: dict[Subject, tuple[Callable[[str], object], Message]] = {
    Subject.KIND: (ActKind, Message("{text!r} is no kind")),
    Subject.REGION: (region_codes, Message("{text!r} is no region")),
    Subject.DATE: (date.fromisoformat, Message("{text!r} is no date")),
    Subject.EFFECTIVE: (date.fromisoformat, Message("{text!r} is no date")),
    Subject.PERIOD: (typed_period, Message("{text!r} is no period")),
    Subject.CONTRACT: (Contract, Message("{text!r} is no contract")),
    Subject.REPLACES: (restated_link, Message("{text!r} is no NUMBER:DATE:APPENDIX")),
    Subject.VALUE: (typed_amount, Message("{text!r} is no value")),
    Subject.FORMULA: (parse_formula, Message("{text!r} is no formula")),
}
