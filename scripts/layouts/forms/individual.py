"""Индивидуальные тарифы: rates by pair of grid companies, with appendices that are not ours."""

from dataclasses import replace
from itertools import product

from schema.codes import ActKind
from scripts.layouts.arrangement import Arrangement, arrange
from scripts.layouts.axes import Axis, Cube, Member
from scripts.layouts.dice import Dice
from scripts.layouts.facts import Fact, company_key
from scripts.layouts.figures import Unit
from scripts.layouts.forms.base import (
    Appendix,
    Content,
    Setting,
    appendices_of,
    companies,
    with_quotes,
)
from scripts.layouts.forms.rates import LOSSES, MAINTENANCE, SINGLE, draw_rates
from scripts.layouts.look import Look, draw_look
from scripts.layouts.table import Cell
from scripts.layouts.tabulation import Sheet
from scripts.layouts.words import grid, names

_USUAL = (
    Arrangement(down=("companies",), across=("period", "rate")),
    Arrangement(down=("companies",), across=("period", "rate")),
    Arrangement(down=("companies", "period"), across=("rate",)),
    Arrangement(sections=("period",), down=("companies",), across=("rate",)),
    Arrangement(sections=("companies",), down=("period",), across=("rate",)),
)
_RANGES = {SINGLE: (120, 2800), MAINTENANCE: (25_000, 1_200_000), LOSSES: (15, 600)}
_REVENUE, _PARAMETERS = (
    (grid.REVENUE_TITLES, grid.REVENUE),
    (grid.PARAMETER_TITLES, grid.PARAMETERS),
)
# The appendices before ours, and those after.
_OTHER_APPENDICES = {
    "none": ((), ()),
    "revenue after": ((), (_REVENUE,)),
    "both after": ((), (_REVENUE, _PARAMETERS)),
    "both before": ((_PARAMETERS, _REVENUE), ()),
}


def individual(dice: Dice, setting: Setting) -> Content:
    rates, periods = draw_rates(dice), setting.calendar.axis
    others = companies(dice, names.GRID_COMPANIES, dice.randint(1, 5))
    sizes = {"rate": len(rates), "companies": len(others), "period": len(periods.members)}
    # The companies are known by their cell, and a title has none.
    pinned = {
        "companies": ["down", "sections", "tables", "across"],
        "period": setting.calendar.places,
    }
    arrangement = arrange(dice, sizes, _USUAL, pinned)
    look = draw_look(dice, arrangement, dice.choice(grid.FIGURE_HEADINGS))
    axes = {
        "rate": Axis(list(rates), dice.choice(grid.RATE_HEADINGS)),
        "companies": Axis(_pairs(dice, others, arrangement), dice.choice(grid.COMPANY_HEADINGS)),
        "period": periods,
    }
    cube = _filled(dice, setting, Cube(axes), rates)
    sheet = Sheet(cube, arrangement, look)
    ours = appendices_of(sheet, dice.choice(grid.INDIVIDUAL_TITLES), setting)
    weights = dict.fromkeys(_OTHER_APPENDICES, 1) | {"none": 3}
    before, after = (
        [_by_year(dice, setting, look, others, dice.choice(titles), rows) for titles, rows in side]
        for side in _OTHER_APPENDICES[dice.trait("other appendices", weights)]
    )
    return Content(dice.choice(grid.INDIVIDUAL_ACTS), before + ours + after, cube.truth)


def _pairs(dice: Dice, others: list[str], arrangement: Arrangement) -> list[Member]:
    # Where a header's cells run together, nobody could tell whose branch is whose.
    is_branch = "companies" not in arrangement.across and dice.has("a branch's name", 0.3)
    main = dice.choice(names.MAIN_GRID_BRANCHES) if is_branch else names.MAIN_GRID
    pair = dice.trait("pair", names.PAIRS)
    texts = with_quotes(dice, [pair.format(main=main, other=other) for other in others])
    return [Member(text, text, is_company=True) for text in texts]


def _filled(dice: Dice, setting: Setting, cube: Cube, rates: dict[Member, Unit]) -> Cube:
    pairs, periods = cube.axes["companies"].members, cube.axes["period"].members
    has_dashes = len(pairs) > 1 and dice.has("dashes", 0.2)
    dashed = (dice.choice(pairs), dice.choice(periods)) if has_dashes else None
    for pair, period, rate in product(pairs, periods, rates):
        if (pair, period) == dashed:
            cube.put(Cell(setting.notation.dash), pair, period, rate)
            continue
        figure = setting.notation.amount(dice, *_RANGES[rate.meaning])
        cube.put(setting.notation.cell(figure, rates[rate].is_kilo), pair, period, rate)
        kind = ActKind.INDIVIDUAL_TRANSMISSION
        company = company_key(kind, pair.meaning)
        cube.truth.add(Fact(kind, rate.meaning, period.meaning, figure, company=company))
    return cube


def _by_year(
    dice: Dice,
    setting: Setting,
    look: Look,
    owners: list[str],
    title: str,
    measures: tuple[tuple[str, str, int, int], ...],
) -> Appendix:
    """Each company's revenue or long-term parameters, year by year."""
    first = setting.calendar.start.year
    ranges = {Member(None, text, unit=unit): (least, most) for text, unit, least, most in measures}
    axes = {
        "company": Axis([Member(None, name) for name in owners], grid.COMPANY_HEADINGS[1]),
        "year": Axis([Member(None, str(year)) for year in range(first, first + 3)], "Год"),
        "rate": Axis(list(ranges), ""),
    }
    cube = Cube(axes)
    for company, year, measure in product(*(axis.members for axis in axes.values())):
        figure = setting.notation.amount(dice, *ranges[measure])
        cube.put(setting.notation.cell(figure), company, year, measure)
    look = replace(look, unit_place="row", periods_in_body=False)
    sheet = Sheet(cube, Arrangement(down=("company", "year"), across=("rate",)), look)
    return Appendix(f"{title} на {first} - {first + 2} годы", list(sheet.blocks()))
