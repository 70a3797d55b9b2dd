"""What a lesson says."""

import datetime
import re
import unicodedata
from typing import Self

from pydantic import Field, field_validator, model_validator

from schema.codes import ActKind, Contract, PowerGroup, Voltage
from schema.components import Component
from schema.findings import Finding
from schema.messages import Message
from schema.records import REGION_CODE, Record


class Taught(Record):
    """What one figure of the table meant."""

    # Among the table's amounts, from 0. They are several if equal figures could not be told apart,
    # and none for a dash.
    positions: tuple[int, ...] = ()
    # Powers of ten from the printed unit to the stored one.
    shift: int = Field(default=0, ge=-2, le=3)
    component: Component
    supplier: str | None = None
    voltage: Voltage | None = None
    power_group: PowerGroup | None = None
    consumer_group: int | None = Field(default=None, ge=1)
    since: datetime.date
    until: datetime.date | None = None


class Lesson(Record):
    # The act that taught it.
    document: str = Field(pattern=r"^[0-9a-f]{64}$")
    region: str = Field(pattern=f"^{REGION_CODE}$")
    number: str
    date: datetime.date
    appendix: str
    kind: ActKind
    contract: Contract | None = None
    suppliers: tuple[str, ...] = ()
    # These are as in the table's `Outline`.
    wording: str
    turn: int = 0
    year: int = Field(ge=datetime.MINYEAR, le=datetime.MAXYEAR)
    dates: tuple[datetime.date, ...] = ()
    since: datetime.date | None = None
    until: datetime.date | None = None
    figures: tuple[Taught, ...]
    # Positions whose amounts were someone else's.
    set_aside: tuple[int, ...] = ()
    # Numbers that may be labels, as in «графа 101», by position. They must stay the same.
    fixed: dict[str, str] = Field(default_factory=dict)
    # Doubts about its title that a person dismissed, as `doubt_wording` gives them.
    dismissed: tuple[str, ...] = ()
    # It reads nothing, and the same corrections do not teach it again.
    withdrawn: bool = False

    @field_validator("wording")
    @classmethod
    def _as_it_was_written(cls, wording: str) -> str:
        """An editor may save «й» as two characters, or a space as a no-break one."""
        return " ".join(unicodedata.normalize("NFC", wording).split())

    @model_validator(mode="after")
    def _fits_its_wording(self) -> Self:
        positions = [p for figure in self.figures for p in figure.positions] + [*self.set_aside]
        amounts = range(self.wording.count("#"))
        has_dates = len(self.dates) == self.wording.count("<date>")
        if not (has_dates and all(position in amounts for position in positions)):
            raise ValueError(Message("the lesson's figures or dates do not fit its wording"))
        return self

    @property
    def key(self) -> tuple[str, str, int]:
        """A later lesson from the same table replaces it."""
        return self.document, self.wording, self.turn


def doubt_wording(finding: Finding) -> str:
    """Without its years."""
    return re.sub(r"\d+", "#", finding.message)
