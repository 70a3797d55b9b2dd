"""Which of the market's files a spreadsheet is, so that a folder may hold other files too."""

import re

from ingest.inputs.market.level_labels import category_named
from ingest.inputs.market.peaks import has_an_hour_a_day
from ingest.inputs.market.term_columns import names_a_term
from ingest.inputs.market.term_sheets import OPERATORS_TITLE
from ingest.inputs.rows import InputTable
from parsers.words.text import fold

# Rows at the top of a sheet that are enough to tell what it is.
_TOP_ROWS = 40


def kind_of(tables: list[InputTable]) -> str | None:
    """A role of `FileAccount`. It goes by titles and headings, which a damaged file has too."""
    top = [row for table in tables for row in ([table.name], *table.rows[:_TOP_ROWS])]
    cells = {fold(cell) for row in top for cell in row if re.search(r"[^\W\d]", cell)}
    if any(map(OPERATORS_TITLE.match, cells)):
        return "terms"
    if any(re.search(r"предельн\w+ уров", cell) or category_named(cell) for cell in cells):
        return "levels"
    if any(map(names_a_term, top)):
        return "terms"
    titled = any(
        re.search(r"час\w* (?:пик|максимальн)|пиков\w+ час", cell) and "планов" not in cell
        for cell in cells
    )
    return "peak_hours" if titled or any(map(has_an_hour_a_day, tables)) else None
