"""An appendix before it has a layout: axes, and a figure where their members cross."""

from dataclasses import dataclass, field
from typing import Any

from scripts.layouts.facts import Fact
from scripts.layouts.table import Cell


@dataclass(frozen=True, eq=False)
class Member:
    """One voltage, rate, period, group or company, with the words that name it."""

    # A code of the schema, a period or a company's name. None: its figures are someone else's.
    meaning: Any
    text: str
    # A heading that it shares with its neighbours: «Двухставочный тариф».
    parent: str = ""
    unit: str = ""
    # How an appendix's title names it: «на уровне напряжения ВН».
    in_title: str = ""
    is_company: bool = False

    @property
    def full_text(self) -> str:
        return f"{self.parent}: {self.text}" if self.parent else self.text


@dataclass(frozen=True)
class Axis:
    members: list[Member]
    # What stands over its labels where they run down, and where they run across.
    column_heading: str
    row_heading: str = ""


@dataclass
class Cube:
    axes: dict[str, Axis]
    # A crossing that is not here does not exist, and a row of such is not printed.
    cells: dict[frozenset[Member], Cell] = field(default_factory=dict)
    truth: set[Fact] = field(default_factory=set)

    def put(self, cell: Cell, *crossing: Member | None) -> None:
        self.cells[frozenset(filter(None, crossing))] = cell

    def has(self, *members: Member) -> bool:
        return any(crossing.issuperset(members) for crossing in self.cells)
