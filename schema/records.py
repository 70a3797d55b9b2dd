"""The canonical records. Parsers produce them, and validation merges, completes and holds them.

An extraction stores its `Act` as JSON, so a field may be added with a default but never renamed.
"""

import datetime
from decimal import Decimal
from typing import Any, NamedTuple, Self

from pydantic import BaseModel, ConfigDict, Field

from schema.codes import (
    ActKind,
    Contract,
    FormulaStatus,
    Origin,
    PowerGroup,
    Rate,
    Relation,
    Seller,
    Unit,
    ValueStatus,
    Voltage,
)
from schema.components import Component
from schema.findings import Finding
from schema.messages import Message, listed
from schema.periods import Period
from schema.places import Place
from schema.terms import Terms

# The label of the part of an act that holds its clauses, and of an appendix that lost its own.
CLAUSES = ""
UNLABELLED = "?"
# The region of an act that is held until a person names it.
NO_REGION = "?"
REGION_CODE = "RU-[A-Z]{2,3}"
# In characters. Where a copy has lost its breaks, a title seems to run on through the whole act.
LONGEST_TITLE = 2000


class Record(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)

    def but(self, **changes: Any) -> Self:
        return self.model_copy(update=changes)


class Checked(Record):
    """A record that findings can be raised against."""

    findings: tuple[Finding, ...] = ()

    def flagged(self, *findings: Finding) -> Self:
        return self.but(findings=(*self.findings, *findings)) if findings else self


class Tariff(Checked):
    """What figures and formulas share."""

    power_group: PowerGroup | None = None
    consumer_group: int | None = Field(default=None, ge=1)
    text: str = ""
    place: Place = Place()
    origin: Origin = Origin.TEXT
    # How the printed text was mended, or why a person corrected it.
    repairs: tuple[Message, ...] = ()

    @property
    def held(self) -> bool:
        return any(finding.is_error for finding in self.findings)

    @property
    def _groups(self) -> list[str]:
        groups: list[str] = [self.power_group] if self.power_group else []
        if self.consumer_group:
            groups.append(Message("group {number}", number=self.consumer_group))
        return groups


class Mention(Record):
    text: str
    place: Place


class Seat(NamedTuple):
    """Where a figure stands in its table, so that an amendment of "row 1.1" can find it."""

    row: str
    # Counted from 0, among so many columns of figures.
    slot: int
    slots: int


class Value(Tariff):
    """One figure of a regulated term, per MWh or MW and without VAT."""

    component: Component
    # The guaranteeing supplier, in an act that sets the markups of several.
    supplier: str | None = None
    voltage: Voltage | None = None
    period: Period = Period()
    # A half-year whose year the copy lacks; a corrected period gives it dates.
    half: int | None = None
    unit: Unit | None = None
    unit_text: str = ""
    status: ValueStatus = ValueStatus.STATED
    amount: Decimal | None = None
    # Whether a second reader saw the same figure; None where there is no second reader.
    cross_checked: bool | None = None
    repeats: tuple[Mention, ...] = ()
    seat: Seat | None = None
    # The key of the outline's amount that a person or a lesson pointed at.
    entry: str | None = None

    @property
    def series(self) -> tuple[Component, str | None, PowerGroup | None, int | None]:
        return self.component, self.supplier, self.power_group, self.consumer_group

    @property
    def mention(self) -> Mention:
        return Mention(text=self.text, place=self.place)

    @property
    def key(self) -> tuple[object, ...]:
        return *self.series, self.voltage, self.period, self.half

    @property
    def subject(self) -> Message:
        parts = (self.component, self.supplier, *self._groups, self.voltage, self.period)
        return listed((part for part in parts if part), " ")


class Formula(Tariff):
    category: int = Field(ge=1, le=6)
    rate: Rate
    status: FormulaStatus = FormulaStatus.PRINTED
    terms: Terms | None = None
    family: str | None = None
    expected: Terms | None = None

    @property
    def key(self) -> tuple[int, Rate, PowerGroup | None, int | None]:
        return self.category, self.rate, self.power_group, self.consumer_group

    @property
    def subject(self) -> Message:
        category = Message("category {number}", number=self.category)
        return listed((category, self.rate, *self._groups), " ")


class Edit(Record):
    """One order of an amendment. The fields before `old` say where it points."""

    appendix: str | None = None
    row: str | None = None
    column: int | None = None
    component: Component | None = None
    voltage: Voltage | None = None
    power_group: PowerGroup | None = None
    company: str | None = None
    period: Period | None = None
    half: int | None = None
    # The cell that is replaced, as printed. None where a row or a column is restated.
    old: str | None = None
    # The new cells. An order that is not understood has none.
    new: tuple[str, ...] = ()
    unit_text: str = ""
    text: str = ""
    place: Place = Place()


class Link(Record):
    """What an act does to an earlier act of its region, or to one appendix of it."""

    relation: Relation
    number: str
    date: datetime.date
    appendix: str | None = None
    effective: datetime.date | None = None
    edits: tuple[Edit, ...] = ()
    text: str = ""
    place: Place = Place()


class Appendix(Checked):
    label: str
    kind: ActKind | None = None
    title: str = ""
    place: Place = Place()
    contract: Contract | None = None
    seller: Seller | None = None
    suppliers: tuple[str, ...] = ()
    buys_from: str | None = None
    period: Period = Period()
    vat_included: bool | None = None
    values: tuple[Value, ...] = ()
    formulas: tuple[Formula, ...] = ()
    # Rates whose section holds a formula that could not be read: a picture, or a poor scan.
    unreadable: tuple[Formula, ...] = ()
    # Cells that its period and its other columns call for, and that the copy lacks.
    gaps: tuple[Value, ...] = ()
    links: tuple[Link, ...] = ()
    # Where it applies, if that is not just its act's region.
    regions: tuple[str, ...] = ()
    # Why a person corrected its heading.
    corrections: tuple[str, ...] = ()


class Amount(Record):
    """An entry of the ledger that may be a tariff, and what the parser made of it."""

    # Its place; and its turn there, if it is not the first: "line 7 (2)".
    key: str
    place: Place
    text: str
    # As it is printed, in whatever unit. None for a picture, or for digits that are no figure.
    figure: Decimal | None = None
    # Its reader is not sure of its digits.
    doubted: bool = False
    set_aside: bool = False
    # The record that has it; or the name of the error that says that none does.
    record: Mention | None = None
    error: str | None = None


class Outline(Record):
    """A table's words, dates and amounts, whatever they mean."""

    # Of the appendix that it stands in.
    label: str
    place: Place
    # With `#` for each of `amounts`, `<date>` for each of `dates`, and years counted from `year`.
    wording: str
    # How many tables before it in the act have the same wording.
    turn: int = 0
    year: int | None = None
    dates: tuple[datetime.date, ...] = ()
    # Its days by its title or clause, and the periods that it names itself, as they are printed.
    period: Period = Period()
    columns: tuple[Period, ...] = ()
    # The units that it names; and powers of ten from any that a figure may be in to the stored one.
    units: tuple[str, ...] = ()
    shifts: tuple[int, ...] = ()
    amounts: tuple[Amount, ...] = ()
    # Errors, by name, and records that the parser made of rows with no amount: it took unknown
    # labels for figures. They go when all the amounts are accounted for.
    false_alarms: tuple[str | Mention, ...] = ()


class Act(Record):
    """A resolution or order (постановление, приказ)."""

    # With the number and the date, it tells one act from another.
    region: str = Field(pattern=rf"^(?:{REGION_CODE}|\{NO_REGION})$")
    # All that it is for, if they are several.
    regions: tuple[str, ...] = ()
    number: str | None
    date: datetime.date | None
    instrument: str | None = None
    regulator: str | None = None
    title: str = ""
    appendices: tuple[Appendix, ...] = ()
    # Only an act with errors has them, for a person or a lesson to finish it from.
    outlines: tuple[Outline, ...] = ()
