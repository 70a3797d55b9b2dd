"""What a form is given, and what it gives back."""

from dataclasses import dataclass, field

from scripts.layouts.dice import Dice
from scripts.layouts.facts import Fact
from scripts.layouts.figures import Notation
from scripts.layouts.periods import Calendar
from scripts.layouts.table import Block
from scripts.layouts.tabulation import Sheet
from scripts.layouts.words import names


@dataclass(frozen=True)
class Setting:
    region: str
    calendar: Calendar
    notation: Notation
    # Whether the text style will still show which columns a merged figure covers.
    shows_spans: bool
    # Whether an appendix's title repeats the period that the act's own title gives.
    dates_titles: bool


@dataclass
class Appendix:
    title: str
    blocks: list[Block]


@dataclass
class Content:
    # The act's own title, without its period.
    subject: str
    appendices: list[Appendix]
    truth: set[Fact] = field(default_factory=set)


def appendices_of(sheet: Sheet, title: str, setting: Setting) -> list[Appendix]:
    """One appendix, or one for each member of the axes that stand in the title."""
    appendices = []
    for path in sheet.paths(sheet.arrangement.title):
        named = {
            axis: member.in_title
            for axis, member in zip(sheet.arrangement.title, path, strict=True)
        }
        subject = title.format(region=setting.region, supplier=named.pop("supplier", ""))
        period = named.pop("period", setting.calendar.whole if setting.dates_titles else "")
        words = " ".join(filter(None, (subject, *named.values(), period)))
        appendices.append(Appendix(words.removesuffix(","), list(sheet.blocks(path))))
    return appendices


def companies(
    dice: Dice, stock: tuple[str, ...], count: int, forms: tuple[str, ...] = names.LEGAL_FORMS
) -> list[str]:
    return [f"{dice.choice(forms)} «{name}»" for name in dice.sample(stock, count)]


def with_quotes(dice: Dice, texts: list[str]) -> list[str]:
    """Legal databases print straight quotes."""
    if dice.trait("quotes", ("straight", "angled")) == "angled":
        return texts
    return [text.replace("«", '"').replace("»", '"') for text in texts]
