"""Whether a line of text is the rest of the cell above it, where no rule parts the two."""

import re

from parsers.tables.labels.companies import stops_inside_name
from parsers.tables.labels.meaning import Axis
from parsers.tables.labels.reading import read_labels

# In lines. A bracket that opened earlier has lost its pair, as one around a symbol may.
_BRACKET_REACH = 3
_DANGLING = re.compile(r"(?:[^\d\s] ?[-–—/]|\b(?:и|по|до|с|от|на|за|к|в|для|мощностью))$")


def is_unfinished(text: str) -> bool:
    """It stops inside a name or a phrase: «ООО "Сетевая», «АО "Сети" -», «с 01.01.2024 по»."""
    ending = "".join(text.split("\n")[-_BRACKET_REACH:])
    bracketed = ending.rfind("(") > ending.rfind(")")
    return bracketed or stops_inside_name(text) or bool(_DANGLING.search(text))


def phrase_runs_on(above: str, below: str) -> bool:
    """Whether a phrase begins in one line and ends in the next: «от 670 кВт до⏎10 МВт»."""
    joint = len(read_labels(above).text)
    phrases = read_labels(f"{above}\n{below}").phrases
    across = [each for each in phrases if each.start < joint and joint + 1 < each.stop]
    # «ВН» over row 1 is not ВН-1.
    return any(each.axis is not Axis.VOLTAGE or not below[0].isdigit() for each in across)


def cell_goes_on(above: str, below: str) -> bool:
    """Whether the text below continues the cell above, judged by their words alone."""
    if not re.search(r"[^\W\dхХxX]", above):
        return bool(re.search(r"\.20\d\d ?[-–—]$", above))  # «01.01.2024 -⏎30.06.2024»
    if below in ("х", "x"):  # A cell where no tariff applies, unless it is «руб./МВт⏎х⏎мес.»
        return above.endswith("Вт")
    opens = names_a_row(below) or any(each.start == 0 for each in read_labels(below).phrases)
    mid_phrase = below[0].islower() and not opens
    enclosed = below[0] in '«"('
    return mid_phrase or enclosed or is_unfinished(above) or phrase_runs_on(above, below)


def names_a_row(text: str) -> bool:
    return text.startswith(("ставка", "тариф", "плата", "подгруппа", "потребители"))
