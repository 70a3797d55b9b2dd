"""Which of the market's files a spreadsheet is, so that a folder may hold other files too."""

import re

from ingest.inputs.market.levels.labels import category_named, voltage_columns
from ingest.inputs.market.names import term_named
from ingest.inputs.market.peaks.sheets import looks_like_peaks
from ingest.inputs.market.terms.sheets import OPERATORS_TITLE
from ingest.inputs.rows import InputTable
from ingest.inputs.times import hour_columns
from parsers.words.text import fold
from schema.components import SPECS

# Rows at the top of a sheet that are enough to tell what it is.
_TOP_ROWS = 40
_MONEY = re.compile(r"ставк|руб|\bцен[аы]?\b|предельн")
_OF_A_LOAD = re.compile(r"(?<!режима )потреблени|объем|нагрузк|профил|квт")
_PEAKS_TITLE = re.compile(r"^(?!.*планов).*(?:час\w* (?:пик|максимальн)|пиков\w+ час)")


def kind_of(tables: list[InputTable]) -> str | None:
    """A role of `FileAccount`. It goes by titles and headings, which a damaged file has too."""
    top = [row for table in tables for row in ([table.name], *table.rows[:_TOP_ROWS])]
    labels = {cell: fold(cell) for row in top for cell in row if re.search(r"[^\W\d]", cell)}
    if any(cell in SPECS or OPERATORS_TITLE.match(cell) for cell in labels):
        return "terms"
    # A load may be titled «Третья ценовая категория», and speaks of no money.
    is_priced = any(map(_MONEY.search, labels.values()))
    of_levels = any(
        re.search(r"предельн\w+ уров", x) or (is_priced and category_named(x))
        for x in labels.values()
    )
    # A person's terms may be headed «Третья ценовая категория» too, but have no such columns.
    if of_levels and any(voltage_columns(row) or hour_columns(row) for row in top):
        return "levels"
    of_peaks = {cell for cell, folded in labels.items() if _PEAKS_TITLE.match(folded)}
    if any(_names_a_term(cell, labels[cell]) for cell in labels.keys() - of_peaks):
        return "terms"
    if of_levels:
        return "levels"
    return "peak_hours" if of_peaks or any(map(looks_like_peaks, tables)) else None


def _names_a_term(cell: str, folded: str) -> bool:
    """Not one that acts name too, which has a range there; and not «Потребление по часам»."""
    term = term_named(cell)
    if not term or SPECS[term].plausible:
        return False
    return bool(_MONEY.search(folded)) or not _OF_A_LOAD.search(folded)
