"""Единые (котловые) тарифы: rates by voltage and period, among the figures of others."""

from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import product

from schema.codes import ActKind, Voltage
from scripts.layouts.arrangement import Arrangement, arrange
from scripts.layouts.axes import Axis, Cube, Member
from scripts.layouts.dice import Dice
from scripts.layouts.facts import Fact
from scripts.layouts.figures import Notation, Unit
from scripts.layouts.forms.base import Appendix, Content, Setting, appendices_of
from scripts.layouts.forms.rates import LOSSES, MAINTENANCE, SINGLE, draw_rates
from scripts.layouts.look import draw_look
from scripts.layouts.table import Cell
from scripts.layouts.tabulation import Sheet
from scripts.layouts.words import grid

_USUAL = (
    Arrangement(sections=("audience",), down=("rate",), across=("period", "voltage")),
    Arrangement(sections=("audience",), down=("rate",), across=("period", "voltage")),
    Arrangement(sections=("audience",), down=("rate",), across=("voltage", "period")),
    Arrangement(sections=("audience", "period"), down=("rate",), across=("voltage",)),
    Arrangement(sections=("period", "audience"), down=("rate",), across=("voltage",)),
    Arrangement(tables=("period",), sections=("audience",), down=("rate",), across=("voltage",)),
    Arrangement(sections=("audience",), down=("voltage",), across=("period", "rate")),
)
_JUSTIFIED = Arrangement(sections=("period",), down=("rate",), across=("voltage",))
_AUDIENCES = {
    "none named": (),
    "businesses alone": (grid.BUSINESSES,),
    "households first": (grid.HOUSEHOLDS, grid.BUSINESSES),
    "households last": (grid.BUSINESSES, grid.HOUSEHOLDS),
    "farmers": (grid.BUSINESSES, grid.FARMERS),
    "farmers and households": (grid.BUSINESSES, grid.FARMERS, grid.HOUSEHOLDS),
}
# The least and the greatest figure at ВН, and how many times that each voltage pays.
_AT_HIGH_VOLTAGE = {SINGLE: (900, 1900), MAINTENANCE: (400_000, 900_000), LOSSES: (60, 220)}
_FACTORS = {Voltage.HV1: 0.4, Voltage.HV: 1, Voltage.MV1: 1.5, Voltage.MV2: 2.1, Voltage.LV: 2.9}
_LEVELS = (Voltage.HV, Voltage.MV1, Voltage.MV2, Voltage.LV)


def transmission(dice: Dice, setting: Setting) -> Content:
    rates, audiences = draw_rates(dice), _audiences(dice)
    periods = setting.calendar.axis
    sizes = {"rate": len(rates), "voltage": len(_LEVELS), "period": len(periods.members)}
    if audiences:
        sizes["audience"] = len(audiences)
    arrangement = arrange(dice, sizes, _USUAL, {"period": setting.calendar.places})
    look = draw_look(dice, arrangement, dice.choice(grid.FIGURE_HEADINGS))
    rate_heading = dice.choice((*grid.RATE_HEADINGS, grid.FORM_CAPTION))
    if arrangement.down == ("rate",) and dice.has("form's caption as a row", 0.25):
        look, rate_heading = replace(look, caption_row=grid.FORM_CAPTION), grid.RATE_HEADINGS[0]
    has_federal_rows = arrangement.down == ("rate",) and "voltage" in arrangement.across
    subsidies = _subsidies(dice, rates) if has_federal_rows else {}
    axes = {
        "rate": Axis([*rates, *subsidies], rate_heading),
        "voltage": _voltages(dice, arrangement),
        "period": periods,
        "audience": Axis(audiences, dice.choice(grid.AUDIENCE_HEADINGS)),
    }
    can_merge = arrangement.across[-1:] == ("voltage",)
    tariffs = _Tariffs(dice, setting, Cube(axes), look.cross, can_merge)
    tariffs.fill(rates, subsidies)
    sheet = Sheet(tariffs.cube, arrangement, look)
    appendices = appendices_of(sheet, dice.choice(grid.TRANSMISSION_TITLES), setting)
    _add_justified(dice, setting, sheet, rates, appendices)
    return Content(dice.choice(grid.TRANSMISSION_ACTS), appendices, tariffs.cube.truth)


def _audiences(dice: Dice) -> list[Member]:
    weights = dict.fromkeys(_AUDIENCES, 1) | {"none named": 3, "businesses alone": 3}
    kinds = _AUDIENCES[dice.trait("audiences", weights)]
    return [Member(kind, dice.choice(kind.labels), in_title=kind.in_title) for kind in kinds]


def _voltages(dice: Dice, arrangement: Arrangement) -> Axis:
    spellings = dict.fromkeys(grid.VOLTAGES, 1) | {"Roman": 5}
    texts = grid.VOLTAGES[dice.trait("voltage wording", spellings)]
    first_high, *members = (
        Member(voltage, text, in_title=f"по уровню напряжения «{text}»")
        for voltage, text in zip((Voltage.HV1, *_LEVELS), texts, strict=True)
    )
    if "voltage" in arrangement.across:
        total = Member(None, grid.TOTAL)
        extra = {"none": [], "Всего": [total], "ВН-1": [first_high], "both": [total, first_high]}
        members[:0] = extra[
            dice.trait("extra columns", {"none": 6, "Всего": 1, "ВН-1": 1, "both": 3})
        ]
    headings = dice.choice(grid.VOLTAGE_COLUMN_HEADINGS), dice.choice(grid.VOLTAGE_ROW_HEADINGS)
    return Axis(members, *headings)


def _subsidies(dice: Dice, rates: dict[Member, Unit]) -> dict[Member, tuple[int, int]]:
    """The rows of the cross-subsidy, with the least and the greatest figure of each."""
    count = int(dice.trait("cross-subsidy rows", {"0": 3, "1": 1, "2": 2, "3": 1}))
    per_mwh = next(rate.unit for rate in rates if rate.meaning is LOSSES).replace("кВт", "МВт")
    rows = (
        (Member(None, dice.choice(grid.SUBSIDY_AMOUNT), unit="тыс. руб."), (40_000, 3_000_000)),
        (Member(None, grid.SUBSIDY_RATE, unit=per_mwh), (90, 1400)),
        (Member(None, grid.COMPENSATION, unit="тыс. руб."), (10_000, 900_000)),
    )
    return dict(rows[:count])


@dataclass
class _Tariffs:
    """Fills a cube, and notes which of its figures are ours."""

    dice: Dice
    setting: Setting
    cube: Cube
    cross: str
    # Whether the voltages are neighbouring columns, so that one cell can cover them.
    can_merge: bool

    @property
    def notation(self) -> Notation:
        return self.setting.notation

    def fill(self, rates: dict[Member, Unit], subsidies: dict[Member, tuple[int, int]]) -> None:
        audiences: list[Member | None] = [*self.cube.axes["audience"].members] or [None]
        for audience in audiences:
            if audience is None or audience.meaning is grid.BUSINESSES:
                self._businesses(audience, rates)
                self._subsidies(audience, subsidies)
            else:
                self._others(audience, rates)

    def by_voltage(
        self, audience: Member | None, rate: Member, unit: Unit, voltages: list[Member]
    ) -> list[Fact]:
        """Figures that rise from ВН to НН and from one period to the next."""
        facts, periods = [], self.cube.axes["period"].members
        level = self.dice.uniform(*_AT_HIGH_VOLTAGE[rate.meaning])
        for voltage in voltages:
            least = level * _FACTORS.get(voltage.meaning, 1.8)
            figures = self.notation.rising(self.dice, least, least * 1.1, len(periods))
            for period, figure in zip(periods, figures, strict=True):
                cell = self.notation.cell(figure, unit.is_kilo)
                self.cube.put(cell, audience, rate, voltage, period)
                facts.append(_fact(rate, period, figure, voltage))
        return facts

    def mark(self, text: str, audience: Member | None, rate: Member, marked: list[Member]) -> None:
        for voltage, period in product(marked, self.cube.axes["period"].members):
            self.cube.put(Cell(text), audience, rate, voltage, period)

    def _split(self) -> tuple[list[Member], list[Member]]:
        """The four voltages, and the columns Всего and ВН-1."""
        members = self.cube.axes["voltage"].members
        return members[-len(_LEVELS) :], members[: -len(_LEVELS)]

    def _businesses(self, audience: Member | None, rates: dict[Member, Unit]) -> None:
        levels, extra = self._split()
        may_merge = self.can_merge and self.setting.shows_spans
        is_flat = may_merge and self.dice.has("one figure for all voltages", 0.12)
        dashed = [self.dice.choice(levels)] if not is_flat and self.dice.has("dashes", 0.15) else []
        filled = extra if extra and self.dice.has("figures in extra columns", 0.25) else []
        for rate, unit in rates.items():
            self.mark(self.cross, audience, rate, extra)
            self.mark(self.notation.dash, audience, rate, dashed)
            stated = filled if is_flat else [v for v in filled + levels if v not in dashed]
            facts = self.by_voltage(audience, rate, unit, stated)
            if is_flat:
                facts += self._flat(audience, rate, unit, is_merged=True)
            self.cube.truth |= {fact for fact in facts if fact.voltage}

    def _others(self, audience: Member, rates: dict[Member, Unit]) -> None:
        """Households often have the single rate alone."""
        single = {rate: unit for rate, unit in rates.items() if rate.meaning is SINGLE}
        is_short = audience.meaning is grid.HOUSEHOLDS and self.dice.random() < 0.7
        is_merged = self.can_merge and self.dice.has("others' figures merged", 0.4)
        for rate, unit in (single if single and is_short else rates).items():
            self._flat(audience, rate, unit, is_merged)

    def _flat(
        self, audience: Member | None, rate: Member, unit: Unit, is_merged: bool
    ) -> list[Fact]:
        """The same figure at every voltage."""
        facts, periods = [], self.cube.axes["period"].members
        figures = self.notation.rising(self.dice, *_AT_HIGH_VOLTAGE[rate.meaning], len(periods))
        for period, figure in zip(periods, figures, strict=True):
            cell = self.notation.cell(figure, unit.is_kilo)
            for voltage in self._split()[0]:
                self.cube.put(cell if is_merged else replace(cell), audience, rate, voltage, period)
                facts.append(_fact(rate, period, figure, voltage))
        return facts

    def _subsidies(self, audience: Member | None, rows: dict[Member, tuple[int, int]]) -> None:
        axes = self.cube.axes
        for row, voltage, period in product(rows, axes["voltage"].members, axes["period"].members):
            cell = self.notation.cell(self.notation.amount(self.dice, *rows[row]))
            self.cube.put(cell, audience, row, voltage, period)


def _fact(rate: Member, period: Member, figure: Decimal, voltage: Member) -> Fact:
    return Fact(ActKind.TRANSMISSION, rate.meaning, period.meaning, figure, voltage.meaning)


def _add_justified(
    dice: Dice, setting: Setting, ours: Sheet, rates: dict[Member, Unit], appendices: list[Appendix]
) -> None:
    """Economically justified tariffs look just like ours, and nobody is billed on them."""
    places = {"none": 14, "table after ours": 2, "appendix before": 1, "appendix after": 1}
    place = dice.trait("justified tariffs", places)
    if place == "none":
        return
    tariffs = _Tariffs(dice, setting, Cube(ours.cube.axes), ours.look.cross, can_merge=False)
    for rate, unit in rates.items():
        tariffs.by_voltage(None, rate, unit, ours.cube.axes["voltage"].members[-len(_LEVELS) :])
    look = replace(ours.look, unit_place="column", periods_in_body=False, paired_sections=False)
    sheet = Sheet(tariffs.cube, _JUSTIFIED, replace(look, caption_row=""))
    (justified,) = appendices_of(sheet, dice.choice(grid.JUSTIFIED_TITLES), setting)
    if place == "table after ours":
        appendices[-1].blocks += [justified.title, *justified.blocks]
    else:
        appendices.insert(0 if place == "appendix before" else len(appendices), justified)
