"""What stands above a table: an appendix's label, a title, or a few words under a shared title."""

import re

from parsers.layout import ILLEGIBLE
from parsers.tables.grid.lines import Line
from parsers.tables.grid.wrapping import phrase_runs_on
from parsers.tables.labels.meaning import Axis
from parsers.tables.labels.reading import read_labels
from parsers.words.text import NUMBER_SIGN, fold, squeezed

_LABEL = re.compile(
    rf"""[«"\s]*п\ ?р\ ?и\ ?л\ ?о\ ?ж\ ?е\ ?н\ ?и\ ?е
    (?:\s*{NUMBER_SIGN}?\s*(?P<number>[\d{ILLEGIBLE}]{{1,3}}(?:\.\d{{1,2}})?))?
    (?P<odd>\ \S{{1,3}}(?:\ \S{{1,2}})?(?=\n|$))?
    (?:\W*(?:\n|$)|\s+(?:к\s+(?:пост|прик|реш|расп|прот)|утвержд))""",
    re.VERBOSE,
)
_TITLE = re.compile(
    r"""[«"]?(?:цены\(тарифы\)|тарифы(?:на|\(|$)|единые|сбытов..надбавк|размерэконом|показателидля
    |экономическиобосн|индивидуальн|необходимаяваловая|нвв|долгосрочныепарам|таблица)
    (?!.{0,80}применя)""",
    re.VERBOSE,
)
# In characters: how much of a line tells that it is a label or a title, and a subcaption's most.
_LABEL_REACH, _TITLE_REACH, _LONGEST_SUBCAPTION = 120, 160, 400
# In lines.
_TALLEST_PHRASE = 3
_NUMBERED = re.compile(r"таблица|\d{1,2}[.)] ")


def appendix_label(line: Line) -> re.Match[str] | None:
    capital = line.text.lstrip('«" ').startswith("П")
    return _LABEL.match(fold(line.text[:_LABEL_REACH])) if capital and not line.figures else None


def opens_title(line: Line) -> bool:
    opens = line.text.lstrip('«" ')[:1].isupper() and len(line.filled) == 1
    return opens and bool(_TITLE.match(squeezed(line.text[:_TITLE_REACH])))


def is_subcaption(line: Line) -> bool:
    """Whether a line says only which table this is, for when, for whom, and in what unit."""
    if line.in_table or len(line.text) > _LONGEST_SUBCAPTION:
        return False
    words = read_labels(line.text)
    return not words.other_words and not words.along(Axis.TOPIC)


def is_numbered(line: Line) -> bool:
    return bool(_NUMBERED.match(fold(line.text)))


def subcaption_start(lines: list[Line]) -> int:
    """Where the subcaption that ends these lines begins; their length if none does."""
    start = len(lines)
    for index in range(len(lines) - 1, -1, -1):
        line = lines[index]
        if not is_subcaption(line):
            break
        if is_numbered(line):
            return index
        if opens_title(line) and read_labels(line.text).along(Axis.YEAR):
            break
        axes = {label.axis for label in read_labels(line.text).labels}
        if axes - {Axis.UNIT, Axis.YEAR} and not ends_a_phrase(lines, index):
            start = index
    return start


def is_year_alone(line: Line) -> bool:
    """«на 2027 год»: the end of a title, or the caption of one year's table."""
    axes = {label.axis for label in read_labels(line.text).labels} if is_subcaption(line) else set()
    return axes - {Axis.UNIT} == {Axis.YEAR} and not opens_title(line)


def ends_a_phrase(lines: list[Line], index: int) -> bool:
    """A title may wrap inside its period: «… с 1 июля⏎2024 года по 31 декабря 2024 года»."""
    above = " ".join(line.text for line in lines[max(0, index - _TALLEST_PHRASE) : index])
    return bool(above) and phrase_runs_on(above, lines[index].text)
