"""What a table leaves for its title, its clause or the act's title to say."""

import re

from parsers.headings.parts import Part
from parsers.headings.suppliers import read_parties
from parsers.tables.labels import vocabulary
from parsers.tables.labels.companies import count_names
from parsers.tables.labels.meaning import OTHERS, Axis
from parsers.tables.labels.reading import read_labels
from parsers.words.text import fold

_SAME_FOR_ALL = re.compile(vocabulary.as_pattern(vocabulary.SAME_FOR_ALL_VOLTAGES))
_BUT_NOT_ALL = re.compile(r"\b(?:кроме|за исключением|не одинаков)")
_BETWEEN = re.compile(r"\bмежду (?:[а-я]+ ){0,3}$")


def companies_around(part: Part) -> set[str]:
    """Those of the nearest words that name any. The parties to one tariff count as one."""
    for text in (part.clause, *part.around):
        said = read_labels(text)
        if names := said.along(Axis.COMPANY):
            # «для ООО «А» и ООО «Б»» may be two companies with a table each.
            listed = any(
                count_names(str(name.answer)) > 1
                and not _BETWEEN.search(fold(said.text[: name.start]))
                for name in names
            )
            return set() if listed else {_as_named(str(name.answer)) for name in names}
    return set()


def _as_named(name: str) -> str:
    """A sentence declines a legal form: «для акционерного общества «Луч»» is АО «Луч»."""
    short = read_parties(name).suppliers
    return short[0] if name[0].islower() and len(short) == 1 and "филиал" not in name else name


def is_same_for_all_voltages(part: Part) -> bool:
    """Whether the act says so of all these tariffs, and not of one rate or of others' tariffs."""
    headers = (line.text for line in part.body if line.opens)
    for said in map(read_labels, (part.title, *part.around, *headers)):
        folded = fold(said.text)
        if phrase := _SAME_FOR_ALL.search(folded):
            of_some = said.along(Axis.RATE) or any(x.answer in OTHERS for x in said.labels)
            return not (of_some or _BUT_NOT_ALL.search(folded, max(0, phrase.start() - len("не "))))
    return False
