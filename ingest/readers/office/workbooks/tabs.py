"""A sheet for each period, where only the sheet's name says which: «2 полугодие», «с 01.07.24»."""

import logging
import re

from parsers.layout import Block, Paragraph, Run, Table
from parsers.tables.labels.meaning import ILLEGIBLE_PERIOD, Axis
from parsers.tables.labels.reading import read_labels
from parsers.words.dates import PeriodLabel
from schema.places import Place

_log = logging.getLogger(f"tarifnik.{__name__}")

# A name has at most 31 characters, so it is clipped: «1 пол. 2024», «2пг».
_CLIPPED_HALF = re.compile(r"(?<![а-я])(?:пол|полуг|пг)\b\.?", re.IGNORECASE)


def with_period_of_tab(blocks: list[Block], name: str) -> list[Block]:
    """With the name as a caption over the first table.

    A name outlives the copying of last year's sheet, so any period in the cells prevails.
    """
    caption = _CLIPPED_HALF.sub("полугодие", name.replace("_", " "))
    said = read_labels(caption)
    if said.other_words or said.meaning.period in (None, ILLEGIBLE_PERIOD):
        return blocks
    tables = [index for index, block in enumerate(blocks) if isinstance(block, Table)]
    if not tables or any(map(_names_a_period, blocks)):
        return blocks
    _log.info("sheet «%s»: its cells name no period, so its name is read as one", name)
    heading = Paragraph((Run(caption),), Place(sheet=name))
    return [*blocks[: tables[0]], heading, *blocks[tables[0] :]]


def _names_a_period(block: Block) -> bool:
    """A title or a clause may name the whole year, of which the sheet has a part."""
    if isinstance(block, Table):
        cells = (cell for row in block.rows for cell in row)
        return any(read_labels(cell.marked).along(Axis.PERIOD) for cell in cells)
    periods = (label.answer for label in read_labels(block.marked).along(Axis.PERIOD))
    return not all(isinstance(each, PeriodLabel) and _is_whole_year(each) for each in periods)


def _is_whole_year(label: PeriodLabel) -> bool:
    start, end = (label.period.start, label.period.end) if label.period else (None, None)
    opens_year = start is not None and (start.month, start.day) == (1, 1)
    return opens_year and (end is None or (end.month, end.day) == (12, 31))
