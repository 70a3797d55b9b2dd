"""What each part of an act is called, and which clause sets it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from parsers.headings.clauses import Clause, Front
from parsers.headings.labelling import restore_labels
from parsers.headings.parts import Part
from parsers.headings.scope import Scope, read_scope

# A heading of more words than «Таблица 2, рублей за МВт» has may say what its table is.
_WORDS_OF_A_LABEL = 3


@dataclass(frozen=True)
class TitledPart:
    """A part, with the appendix that it stands in and what it is called."""

    part: Part
    label: str | None
    title: str
    # Whether its label is its own, and not that of the part above.
    is_labelled: bool


def titled_parts(front: Front, parts: list[Part]) -> Iterator[TitledPart]:
    current = None
    for part, label in zip(parts, restore_labels(front, parts), strict=True):
        current = label if part.labels else label or current
        title = _title(part, front.appendices.get(current), front)
        yield TitledPart(part, current, title, is_labelled=label is not None)


def _title(part: Part, clause: Clause | None, front: Front) -> str:
    """By its own title, else by its clause, else by the act's title."""
    worded = len(re.findall(r"[А-Яа-я]{3,}", part.title)) > _WORDS_OF_A_LABEL
    if part.has_title or (worded and not part.labels):
        return part.title
    return f"{part.title} {clause.words if clause else front.title}"


def scope_of(part: Part, label: str | None, front: Front) -> tuple[Clause | None, Scope]:
    """The clause that sets the part, and what the part covers."""
    named = front.appendices
    clause = named.get(label) or named.get(None) or (None if named else front.setting_clause)
    return clause, read_scope(part, clause, front.title, front.validity_of(clause, label))
