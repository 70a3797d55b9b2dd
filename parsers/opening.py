"""Telling from its first pages that an act is not ours. In any doubt, the rest is read."""

import re

from parsers.headings.clauses import Front
from parsers.headings.parts import prose_of, split_parts
from parsers.layout import Layout
from parsers.tables.grid.recovery import lines_of
from parsers.words.text import flowing, fold
from parsers.words.topics import GRID_CONNECTION, OTHER_UTILITIES, foreign_act, foreign_topic

# Acts on revenue, losses or households may carry a table of ours, so they are read to the end.
_NEVER_OURS = {*OTHER_UTILITIES, GRID_CONNECTION}
# Short stems, since a scan misspells words.
_MAY_BE_OURS = re.compile(
    r"котлов|сбытов|надбав|неценов|индивидуальн\w+ (?:цен|тариф)|взаиморасч|передач\w+ эл"
    r"|на электрическую|внес(?:ти|ени)"
)
# «Первый заместитель⏎председателя РЭК Москвы П.В. Гребцов»
_SIGNATURE = 250  # Characters at the end of the clauses.
_SIGNED = re.compile(
    r"(?:[Пп]редседател|[Рр]уководител|[Мм]инистр|[Дд]иректор|[Нн]ачальник)[^.]{0,150}"
    r"[А-Я]\. ?[А-Я]\. ?[А-Я][а-я]+\s*$"
)


def refuse_if_foreign(opening: Layout) -> None:
    """Refuse an act on another subject, if its clauses have ended and never mention our tariffs."""
    lines = lines_of(opening)
    front_lines, parts = split_parts(lines)
    front = Front(prose_of(front_lines))
    topic = foreign_topic(front.title)
    clauses = front.prose.text[front.operative_start :]
    is_whole = any(part.labels for part in parts) or _SIGNED.search(clauses[-_SIGNATURE:])
    words = " ".join((front.title, clauses, *(line.text for line in lines[len(front_lines) :])))
    if topic in _NEVER_OURS and is_whole and not _MAY_BE_OURS.search(flowing(fold(words))):
        raise foreign_act(topic)
