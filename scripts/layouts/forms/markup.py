"""Сбытовые надбавки: one rate by supplier, power group and period."""

from dataclasses import replace
from itertools import product

from schema.codes import ActKind, PowerGroup
from schema.components import Component
from scripts.layouts.arrangement import Arrangement, arrange
from scripts.layouts.axes import Axis, Cube, Member
from scripts.layouts.dice import Dice
from scripts.layouts.facts import Fact, company_key
from scripts.layouts.figures import Unit, draw_spelling, energy_unit
from scripts.layouts.forms.base import Content, Setting, appendices_of, companies, with_quotes
from scripts.layouts.look import draw_look
from scripts.layouts.table import Cell
from scripts.layouts.tabulation import Sheet
from scripts.layouts.words import markup as words
from scripts.layouts.words import names

_USUAL = (
    Arrangement(down=("supplier",), across=("rate", "group", "period")),
    Arrangement(down=("supplier",), across=("rate", "group", "period")),
    Arrangement(tables=("group",), down=("supplier",), across=("rate", "period")),
    Arrangement(title=("group",), down=("supplier",), across=("rate", "period")),
    Arrangement(title=("supplier",), down=("period",), across=("rate", "group")),
    Arrangement(title=("supplier",), down=("group",), across=("rate", "period")),
)
_LARGE = (PowerGroup.FROM_670KW_TO_10MW, PowerGroup.FROM_10MW)
_GROUPS = {
    "three": (PowerGroup.UNDER_670KW, *_LARGE),
    "old": (PowerGroup.UNDER_150KW, PowerGroup.FROM_150KW_TO_670KW, *_LARGE),
    "none": (),
}
# The meaning of the one column for all businesses, in an act with no power groups.
_EVERYONE = "everyone"


def markup(dice: Dice, setting: Setting) -> Content:
    spelling = draw_spelling(dice)
    unit, heading = energy_unit(dice, spelling, kilo_chance=0.8), dice.choice(words.MARKUP)
    count = int(dice.trait("suppliers", {"1": 4, "2": 3, "3": 2, "4": 1}))
    groups, periods = _groups(dice), setting.calendar.axis
    sizes = {"rate": 1, "supplier": count, "group": len(groups), "period": len(periods.members)}
    # «Сбытовая надбавка» heads the figures' columns, or only the title says it.
    pinned = {"rate": [dice.choice(("across", "title"))], "period": setting.calendar.places}
    arrangement = _rate_outermost(arrange(dice, sizes, _USUAL, pinned))
    axes = {
        "rate": Axis([Member(Component.GUARANTEEING_MARKUP, heading, unit=unit.text)], ""),
        "supplier": _suppliers(dice, count, arrangement),
        "group": Axis(groups, dice.choice(words.GROUP_HEADINGS)),
        "period": periods,
    }
    look = draw_look(dice, arrangement, heading, has_one_unit=True)
    cube = _filled(dice, setting, Cube(axes), unit)
    titles = words.TITLES_FOR_ONE if "supplier" in arrangement.title else words.TITLES
    appendices = appendices_of(Sheet(cube, arrangement, look), dice.choice(titles), setting)
    return Content(dice.choice(words.ACTS), appendices, cube.truth)


def _rate_outermost(arrangement: Arrangement) -> Arrangement:
    across = sorted(arrangement.across, key=lambda axis: axis != "rate")
    return replace(arrangement, across=tuple(across))


def _suppliers(dice: Dice, count: int, arrangement: Arrangement) -> Axis:
    # A title would decline «Акционерное общество», and these names have one case only.
    forms = names.SHORT_LEGAL_FORMS if "supplier" in arrangement.title else names.LEGAL_FORMS
    texts = with_quotes(dice, companies(dice, names.SUPPLIERS, count, forms))
    members = [Member(text, text, in_title=text, is_company=True) for text in texts]
    return Axis(members, dice.choice(words.SUPPLIER_HEADINGS))


def _groups(dice: Dice) -> list[Member]:
    groups = _GROUPS[dice.trait("power groups", {"three": 5, "old": 2, "none": 2})]
    parent, label = dice.choice(words.GROUP_LABELS)
    wording = dice.choice((0, 0, 0, 1, 2))
    ours = [
        Member(group, label.format(power), parent, in_title=words.GROUP_IN_TITLE.format(power))
        for group, power in ((group, words.POWERS[group][wording]) for group in groups)
    ] or [Member(_EVERYONE, dice.choice(words.UNGROUPED), in_title=words.UNGROUPED_IN_TITLE)]
    households = Member(None, dice.choice(words.HOUSEHOLDS), in_title=words.HOUSEHOLDS_IN_TITLE)
    losses = Member(None, dice.choice(words.GRID_LOSSES), in_title=words.GRID_LOSSES_IN_TITLE)
    orders = {
        "first": [households, losses, *ours],
        "last": [*ours, households, losses],
        "around": [households, *ours, losses],
        "none": ours,
    }
    return orders[dice.trait("others' markups", {"first": 5, "last": 1, "around": 2, "none": 2})]


def _filled(dice: Dice, setting: Setting, cube: Cube, unit: Unit) -> Cube:
    (rate,) = cube.axes["rate"].members
    suppliers, groups, periods = (cube.axes[n].members for n in ("supplier", "group", "period"))
    has_dashes = len(suppliers) > 1 and dice.has("dashes", 0.15)
    dashed = (dice.choice(suppliers), dice.choice(groups)) if has_dashes else None
    for supplier, group, period in product(suppliers, groups, periods):
        if (supplier, group) == dashed:
            cube.put(Cell(setting.notation.dash), rate, supplier, group, period)
            continue
        figure = setting.notation.amount(dice, 60, 1300)
        cube.put(setting.notation.cell(figure, unit.is_kilo), rate, supplier, group, period)
        if group.meaning:
            fact = Fact(ActKind.SALES_MARKUP, rate.meaning, period.meaning, figure)
            power_group = None if group.meaning == _EVERYONE else group.meaning
            company = company_key(fact.kind, supplier.meaning)
            cube.truth.add(fact._replace(power_group=power_group, company=company))
    return cube
