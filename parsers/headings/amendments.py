"""What an act does to earlier ones: «о внесении изменений», «о признании утратившим силу»."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from parsers.headings.clauses import Front
from parsers.headings.references import APPENDICES, Reference, appendix_labels, find_references
from parsers.layout import ILLEGIBLE, printed
from parsers.words.dates import DATE, read_date
from parsers.words.text import Prose, excerpt, fold
from schema.codes import Relation
from schema.records import Link

AMENDS = re.compile(
    r"о\s+внесении\s+(?:изменени|дополнени)|утративш\w+\s+силу|об\s+(?:отмене|изменении)"
)
_REPEALS = re.compile(
    r"(?:призна\w+|считать)\b[^«]{0,400}?утративш\w+\s+силу|утративш\w+\s+силу|\bотменить"
)
_RESTATES = re.compile(r"излож\w+|(?P<adds>дополнить\s+приложени)")
_EDITS = re.compile(r"замени\w+|исключи\w+|дополни\w+(?!\w|\s+приложени)")
# What an amendment may change that is less than a whole appendix.
PART_OF_APPENDIX = re.compile(
    r"\b(?:строк|(?:под)?пункт|таблиц|граф|столб|абзац|раздел|позици|примечани|наименовани|преамбул)"
)
# The act that is cited is another authority's, or is only mentioned in passing.
_NOT_A_TARGET = re.compile(
    r"""(?:федеральн\w+\s+(?:закон|служб|антимон)|российской\s+федерации|\bрф|россии|\(в\s+ред|протокол
    |[«"]о\s+внесении\s+изменени)[^№]{0,130}$""",
    re.VERBOSE,
)
# In characters: how far before an act's number its author is named, and how much a link quotes.
_AUTHOR_REACH, _LONGEST_QUOTE = 200, 400
_IN_FORCE = re.compile(
    rf"(?:вступа\w+\s+в\s+(?:законную\s+)?силу|возникш\w+|действие|применя\w+)[^.]{{0,80}}?"
    rf"(?:\bс|не\s+ранее)\s*(?P<date>{DATE})",
    re.VERBOSE,
)
SINCE = re.compile(
    rf"(?:силу|внести|изложить|изложив|заменить|редакции|отменить|признать)\s+с\s*(?P<date>{DATE})",
    re.VERBOSE,
)


@dataclass(frozen=True)
class AmendingClause:
    link: Link
    # The appendix of the amending act that holds the new wording, if the clause names one.
    source: str | None = None


def cited_targets(text: str) -> list[Reference]:
    folded = fold(text)
    return [
        reference
        for reference in find_references(text)
        if ILLEGIBLE not in reference.number
        and not _NOT_A_TARGET.search(
            folded, max(0, reference.start - _AUTHOR_REACH), reference.start
        )
    ]


def without_titles(text: str) -> str:
    """Blank out the quoted titles of cited acts, whose words are not this act's orders."""
    return re.sub(
        r'[«"]Об? (?:(?![\n;]\s*(?:\d|[Пп]ри|[Пп]ост))[^»"]){0,900}',
        lambda match: " " * len(match[0]),
        text,
    )


def read_changes(front: Front, tail: Prose) -> list[AmendingClause]:
    """`tail` is where the closing clauses stand when a table interrupts them."""
    folded = front.prose.folded
    in_force = _IN_FORCE.search(folded, front.operative_start) or (
        _IN_FORCE.search(tail.folded) if AMENDS.search(fold(front.title)) else None
    )
    effective = read_date(in_force["date"]) if in_force else None
    titled = cited_targets(front.title)[:1] if AMENDS.search(fold(front.title)) else []
    current, changes = titled, []
    for start, end in front.spans:
        text = without_titles(front.prose.text[start:end])
        if re.search(r"\bвнести\b", fold(text)):
            current = cited_targets(text)[:1] or titled
        since = SINCE.search(fold(text))
        day = (since and read_date(since["date"])) or effective
        words = excerpt(printed(front.prose.text[start:end]), _LONGEST_QUOTE)
        for relation, target, appendix, source in _orders(text, current):
            link, place = _link(relation, target, appendix, day), front.prose.at(start).place
            changes.append(AmendingClause(link.but(text=words, place=place), source))
    if titled and not changes:
        repeal = re.search(r"утративш|отмене", fold(without_titles(front.title)))
        link = _link(Relation.REPEALS if repeal else Relation.EDITS, titled[0], None, effective)
        changes.append(
            AmendingClause(link.but(text=printed(front.title), place=front.prose.at(0).place))
        )
    return changes


def _link(relation: Relation, target: Reference, appendix: str | None, day: date | None) -> Link:
    return Link(
        relation=relation, number=target.number, date=target.date, appendix=appendix, effective=day
    )


_Order = tuple[Relation, Reference, str | None, str | None]


def _orders(clause: str, current: list[Reference]) -> Iterator[_Order]:
    folded = fold(clause)
    if _REPEALS.search(folded) and not re.search(r"\bвнести\b", folded) and cited_targets(clause):
        yield from _repeals(clause)
        return
    for sentence in re.split(r"(?m);|^(?=\d+(?:\.\d+)+|[\dа-я]\)|- )", clause):
        words = fold(sentence)
        target = cited_targets(sentence)[:1] or current
        restates = _RESTATES.search(words)
        if not target or not (restates or _EDITS.search(words) or _REPEALS.search(words)):
            continue
        current = target
        if restates and not PART_OF_APPENDIX.search(words) and (pairs := _restated(words)):
            yield from ((Relation.RESTATES, target[0], old, new) for old, new in pairs)
        else:
            yield Relation.EDITS, target[0], None, None


def _restated(sentence: str) -> list[tuple[str, str | None]]:
    """Each amended appendix, with the amending act's appendix that restates it."""
    old: list[str] = []
    new: list[str] = []
    for match in APPENDICES.finditer(sentence):
        labels = appendix_labels(match["labels"])
        before, after = sentence[: match.start()], sentence[match.end() :]
        if re.search(r"(?:согласно|редакции|соответствии\s+с)\s*$", before) or re.match(
            r"\s*к\s+настоящ", after
        ):
            new += labels
        else:
            old += labels or ["1"]
    return list(zip(old, new if len(new) == len(old) else [None] * len(old), strict=True))


def _repeals(clause: str) -> Iterator[_Order]:
    folded, previous = fold(clause), 0
    for target in cited_targets(clause):
        before = re.split(r"[;:]", folded[previous : target.start])[-1]
        previous = target.end
        appendices = APPENDICES.search(before)
        if PART_OF_APPENDIX.search(before):
            yield Relation.EDITS, target, None, None
        elif appendices:
            for label in appendix_labels(appendices["labels"]) or ["1"]:
                yield Relation.REPEALS, target, label, None
        else:
            yield Relation.REPEALS, target, None, None
