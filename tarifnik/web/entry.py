"""The form in which a whole table is entered: its fields, and what they hold at first."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import count, product, takewhile

from ingest.inputs import spellings
from parsers.words.numbers import read_unit
from schema.codes import ActKind
from schema.components import SPECS, Component
from schema.findings import Code
from schema.periods import Period
from schema.records import Outline
from tarifnik.answers.rows import Row
from tarifnik.review.dossier import Dossier
from tarifnik.review.entering import blank_table, heading_of, label_to_enter, periods_to_enter

Typed = Mapping[str, str]
NAMING_COMPANIES = (ActKind.SALES_MARKUP, ActKind.INDIVIDUAL_TRANSMISSION)
# What runs across a table, the outer heading first. All else runs down. A level is a voltage, a
# power group, or a rate of an individual tariff.
LAYOUTS = ("period level", "level period", "level", "period")
_RATES_IN_PRINT = (Component.GRID_SINGLE_RATE, Component.GRID_MAINTENANCE, Component.GRID_LOSSES)
_FEWEST_LEVELS = 3
_FIRST_RELEASE_FIELD = re.compile(r"new-(?P<term>\d{1,3})-(?P<period>\d{1,3})")


@dataclass(frozen=True)
class EntryCell:
    term: Row
    period: int
    # Counted from 0, in a table that names companies.
    company: int | None

    @property
    def level(self) -> str:
        return str(self.term.get("voltage") or self.term.get("power_group") or self.component)

    @property
    def component(self) -> Component:
        return Component(self.term["component"])

    @property
    def field(self) -> str:
        """It is named for its meaning, so what was typed stays right in a table of another kind."""
        return f"cell-{self.component}-{self.level}-{self.period}-{self.company or 0}"

    @property
    def line(self) -> int | Component:
        return self.component if self.company is None else self.company


@dataclass(frozen=True)
class UnitChoice:
    text: str
    # The source names it.
    is_named: bool
    # The least and the most that a figure can be in it.
    bounds: tuple[Decimal, ...]


def company_field(number: int) -> str:
    return f"company-{number}" if number else "company"


def kind_to_enter(file: Dossier) -> ActKind | None:
    """For a file that has a table of which nothing was read."""
    if not file.parts:
        return ActKind.TRANSMISSION
    tables = {part.reading["appendix"]: part for part in file.parts if part.reading["act_kind"]}
    for label in file.standing.unread_labels():
        if label in tables and tables[label].is_empty:
            return ActKind(tables[label].reading["act_kind"])
        if label not in tables and file.standing.errors_in(label):
            return ActKind.TRANSMISSION
    return None


def heading_as_read(file: Dossier) -> dict[str, str]:
    """What is in doubt is left for a person to state."""
    act = file.standing.act
    codes = {finding.code for appendix in act.appendices for finding in appendix.findings}
    return heading_of(act) | ({"region": ""} if Code.REGION_UNCERTAIN in codes else {})


class BlankTable:
    def __init__(self, file: Dossier, kind: ActKind, typed: Typed, label: str | None) -> None:
        self.kind, self._file = kind, file
        self.label = label or label_to_enter(file.target, file.standing.act, kind)
        self.values = self._as_read() if not typed else self._with_named_cells(typed)
        self.values.setdefault("appendix", self.label)
        self.layout = next((x for x in LAYOUTS if x == self.values.get("layout")), LAYOUTS[0])
        self.periods = self._numbered("period", (f"from-{n}" for n in count()))
        names_companies = kind in NAMING_COMPANIES
        companies = self._numbered("company", map(company_field, count()))
        self.companies = {n: company_field(n) for n in companies if names_companies}
        terms = sorted(blank_table(kind), key=_place_in_print)
        self.cells = [
            EntryCell(term, period, company)
            for company, term, period in product(self.companies or [None], terms, self.periods)
        ]

    def _as_read(self) -> dict[str, str]:
        act = self._file.standing.act
        values = heading_as_read(self._file)
        read = next((each for each in act.appendices if each.label == self.label), None)
        periods = periods_to_enter(act, self.label)
        if read and not any(periods):
            periods = list(dict.fromkeys(value.period for value in read.values)) or periods
        for number, period in enumerate(periods or [Period()]):
            values[f"from-{number}"] = str(period.start or "")
            values[f"to-{number}"] = str(period.end or "")
        if any(_repeats_periods(each) for each in act.outlines if each.label == self.label):
            values["layout"] = "level period"
        if read:
            values |= {company_field(n): name for n, name in enumerate(read.suppliers)}
            values |= {"contract": read.contract or "", "suppliers": "; ".join(read.suppliers)}
        return values

    def _with_named_cells(self, typed: Typed) -> dict[str, str]:
        """A program may name a cell by its turn in the blank table and its period: `new-3-1`."""
        values, terms = dict(typed), blank_table(self.kind)
        for name, text in typed.items():
            if (found := _FIRST_RELEASE_FIELD.fullmatch(name)) and int(found["term"]) < len(terms):
                values[EntryCell(terms[int(found["term"])], int(found["period"]), 0).field] = text
                for period in range(int(found["period"]) + 1):
                    values.setdefault(f"from-{period}", "")
        return values

    def _numbered(self, what: str, fields: Iterator[str]) -> range:
        """As many as the form had, and one more if that was asked for."""
        present = len(list(takewhile(self.values.__contains__, fields)))
        return range(max(present, 1) + (self.values.get("add") == what))

    @property
    def tables(self) -> list[list[list[EntryCell]]]:
        """Each is rows of cells. Markups by power group stand apart from rates by voltage."""
        across = self.layout.split()
        down = [facet for facet in ("period", "line", "level") if facet not in across]

        def in_order(cells: list[EntryCell], facets: list[str]) -> list[list[EntryCell]]:
            if not facets:
                return [cells]
            groups = _grouped_by(cells, facets[0])
            return [each for group in groups for each in in_order(group, facets[1:])]

        by_group = [cell for cell in self.cells if "power_group" in cell.term]
        others = [cell for cell in self.cells if "power_group" not in cell.term]
        return [
            [[cell for (cell,) in in_order(row, across)] for row in in_order(cells, down)]
            for cells in (others, by_group)
            if cells
        ]

    @property
    def units(self) -> dict[Component, list[UnitChoice]]:
        """For each term, those that the source names come first."""
        components = dict.fromkeys(cell.component for cell in self.cells)
        return {component: list(self._units(component)) for component in components}

    def _units(self, component: Component) -> Iterator[UnitChoice]:
        named = self._file.standing.units_in(self.label, component)
        per_mega = spellings.printed_unit(SPECS[component].unit)
        usual = (per_mega, per_mega.replace("МВт", "кВт"))
        texts = {read_unit(text): text for text in (*named, *usual)}
        for unit, text in texts.items():
            assert unit
            bounds = (Decimal(x).scaleb(-unit.shift) for x in SPECS[component].plausible or ())
            yield UnitChoice(text, unit in map(read_unit, named), tuple(bounds))

    @property
    def out_of_sight(self) -> dict[str, str]:
        """What was typed for another kind of table. It is kept, and not saved."""
        shown = {cell.field for cell in self.cells} | {*self.companies.values()}
        shown |= {f"unit-{cell.component}" for cell in self.cells}
        return {
            name: text
            for name, text in self.values.items()
            if (field := name.removeprefix("entry-")).startswith(("cell-", "company", "unit-"))
            and field not in shown
        }

    @property
    def figures_out_of_sight(self) -> int:
        return sum(name.startswith("cell-") for name, text in self.out_of_sight.items() if text)


def _repeats_periods(outline: Outline) -> bool:
    """«I полугодие | II полугодие» stands under each voltage or group, of which there are three
    or more."""
    by_days = (outline.dates.count(each.start) for each in outline.columns if each.start)
    by_halves = outline.wording.count("полугоди") // 2
    return max((by_halves, *by_days)) >= _FEWEST_LEVELS


def _grouped_by(cells: list[EntryCell], facet: str) -> list[list[EntryCell]]:
    values = dict.fromkeys(getattr(cell, facet) for cell in cells)
    return [[cell for cell in cells if getattr(cell, facet) == value] for value in values]


def _place_in_print(term: Row) -> int:
    return (*_RATES_IN_PRINT, term["component"]).index(term["component"])
