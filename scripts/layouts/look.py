"""A typist's habits: all that shapes a table besides the way its axes run."""

from dataclasses import dataclass

from scripts.layouts.arrangement import Arrangement
from scripts.layouts.dice import Dice
from scripts.layouts.words import furniture


@dataclass(frozen=True)
class Look:
    # "column", "label", "row" (under the header) or "above" (the table).
    unit_place: str = "label"
    # How a unit follows a label, and how it stands above a table.
    label_with_unit: str = "{}, {}"
    unit_above: str = "{}"
    unit_heading: str = ""
    figure_heading: str = ""
    # The number column's heading; without one there is no such column.
    number_heading: str = ""
    number_end: str = ""
    numbered_sections: bool = True
    # The row «1 2 3 …».
    column_numbers: bool = False
    # An outer label beside several rows is "merged", "repeated" or given "once".
    outer_labels: str = "merged"
    # What begins a row under a shared heading: «- ставка за содержание».
    bullet: str = ""
    # The federal form's own caption, printed as the body's first row.
    caption_row: str = ""
    # The periods head their columns from a section's row, and not from the header.
    periods_in_body: bool = False
    # Two section axes share a row: «Прочие потребители | 1 полугодие».
    paired_sections: bool = False
    # «Таблица 1» over each of several tables.
    table_label: str = ""
    # What follows the first label of each axis: «ВН-1 <2>».
    footnote_mark: str = ""
    # What marks a cell where nothing applies.
    cross: str = "х"


def draw_look(
    dice: Dice, arrangement: Arrangement, figure_heading: str, has_one_unit: bool = False
) -> Look:
    rate_place = arrangement.place_of("rate")
    one_unit_to_a_table = has_one_unit or rate_place in ("title", "tables")
    unit_places = {
        "label": 2 * (rate_place != "title"),
        "column": 4 * (rate_place != "across" and bool(arrangement.down)),
        "row": 2 * (rate_place == "across" or one_unit_to_a_table),
        "above": 4 * one_unit_to_a_table,
    }
    numbered = bool(arrangement.down) and dice.has("number column", 0.65)
    periods_lead = arrangement.across[:1] == ("period",) and len(arrangement.across) > 1
    in_body = periods_lead and bool(arrangement.sections) and dice.has("periods in the body", 0.5)
    may_pair = arrangement.sections == ("audience", "period")
    nested = len(arrangement.down) > 1
    outer_labels = {"merged": 3, "repeated": 1, "once": 1}
    has_footnotes = dice.has("footnote marks", 0.15)
    return Look(
        unit_place=dice.trait("unit stands", unit_places),
        label_with_unit=dice.choice(furniture.LABEL_WITH_UNIT),
        unit_above=dice.choice(furniture.UNIT_ABOVE),
        unit_heading=dice.choice(furniture.UNIT_HEADINGS),
        figure_heading=figure_heading,
        number_heading=dice.choice(furniture.NUMBER_HEADINGS) if numbered else "",
        number_end=dice.choice(("", ".")),
        numbered_sections=dice.random() < 0.6,
        column_numbers=dice.has("row of column numbers", 0.6),
        outer_labels=dice.trait("outer labels", outer_labels) if nested else "merged",
        bullet=dice.choice(("- ", "- ", "")),
        periods_in_body=in_body,
        paired_sections=may_pair and dice.has("paired sections", 0.6),
        table_label=dice.choice(furniture.TABLE_LABELS),
        footnote_mark=dice.choice(furniture.FOOTNOTE_MARKS) if has_footnotes else "",
        cross=dice.choice(furniture.CROSSES),
    )
