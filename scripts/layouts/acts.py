"""A whole act: heading, clauses, and appendices with their labels, titles and notes."""

import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta

from scripts.layouts.codes import with_codes
from scripts.layouts.damage import DAMAGE, Draft
from scripts.layouts.dice import Dice
from scripts.layouts.facts import Fact
from scripts.layouts.figures import draw_notation
from scripts.layouts.forms import FORMS
from scripts.layouts.forms.base import Content, Setting
from scripts.layouts.periods import draw_calendar
from scripts.layouts.styles import STYLES
from scripts.layouts.table import Block
from scripts.layouts.words import dates, names, prose


@dataclass(frozen=True)
class Invented:
    seed: int
    text: str
    truth: frozenset[Fact]
    traits: dict[str, str]
    # The paragraphs and tables from which `text` was written.
    blocks: list[Block]
    # What damage left in the place of a figure: its longest piece, or a picture.
    remains: dict[Fact, str]
    # Those of `truth` that a note limits, so that they must be held.
    barred: frozenset[Fact]


def invent(seed: int, damaged: bool = False, coded: bool = False, years_later: int = 0) -> Invented:
    dice = Dice(seed, years_later)
    form = FORMS[dice.trait("form", {"transmission": 4, "sales markup": 3, "individual": 2})]
    style = STYLES[dice.trait("style", {name: style.weight for name, style in STYLES.items()})]
    setting = Setting(
        region=dice.choice(names.REGIONS),
        calendar=draw_calendar(dice),
        notation=draw_notation(dice, style.parts_cells),
        shows_spans=style.shows_spans,
        dates_titles=dice.has("appendix repeats the period", 0.85),
    )
    content = form(dice, setting)
    draft = Draft(list(_act(dice, setting, content)), frozenset(content.truth))
    if damaged:
        DAMAGE[dice.trait("damage", list(DAMAGE))](dice, draft)
    if coded:
        draft.blocks = with_codes(draft.blocks)
    text = style.render(dice, draft.blocks)
    return Invented(seed, text, draft.truth, dice.traits, draft.blocks, draft.remains, draft.barred)


def _act(dice: Dice, setting: Setting, content: Content) -> Iterator[Block]:
    regulator, instrument, to_instrument, verb = dice.choice(names.REGULATORS)
    signed = setting.calendar.start - timedelta(days=dice.randint(2, 30))
    day = dice.choice((f"{signed:%d.%m.%Y}", f"{dates.day_in_words(signed)} {signed.year} года"))
    sign, number = dice.choice("N№"), dice.choice(names.NUMBERS).format(dice.randint(1, 699))
    reference = f"от {day} {sign} {number}"
    count = len(content.appendices)
    labels = [f" {sign} {index}" for index in range(1, count + 1)] if count > 1 else [""]

    yield f"{regulator} {setting.region}".upper()
    yield instrument.upper()
    yield reference
    yield f"{content.subject.format(region=setting.region)} {setting.calendar.whole}"
    yield prose.PREAMBLE.format(verb=verb)
    for index, clause in enumerate(_clauses(dice, setting, content, labels), 1):
        yield f"{index}. {clause}"
    yield prose.SIGNATURE

    line_end = dice.choice(" \n")
    titles = dice.trait("appendix title", {"one line": 4, "wrapped": 2, "capitals": 1})
    note = dice.choice(prose.NOTES)
    for label, appendix in zip(labels, content.appendices, strict=True):
        yield line_end.join((f"Приложение{label}", f"к {to_instrument}", reference))
        yield _styled(appendix.title, titles)
        yield from appendix.blocks
        yield from note


def _clauses(dice: Dice, setting: Setting, content: Content, labels: list[str]) -> Iterator[str]:
    if dice.trait("clauses", ("name each appendix", "brief")) == "brief":
        yield prose.BRIEF_CLAUSE if len(labels) == 1 else prose.BRIEF_CLAUSE_FOR_SEVERAL
    else:
        for label, appendix in zip(labels, content.appendices, strict=True):
            yield prose.CLAUSE.format(subject=prose.as_object(appendix.title), label=label)
    if setting.calendar.clause:
        yield setting.calendar.clause
    start = setting.calendar.start
    yield dates.fill(dice.choice(prose.IN_FORCE), start, start)


def _styled(title: str, manner: str) -> str:
    if manner == "wrapped":
        return textwrap.fill(title, 64, break_on_hyphens=False)
    return title.upper() if manner == "capitals" else title
