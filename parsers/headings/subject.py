"""Whether the words over a table leave its figures the tariffs in force for the whole region."""

import re
from collections.abc import Iterator

from parsers.headings.clauses import Clause, Front
from parsers.headings.parts import Part
from parsers.regions.mentions import mentions
from parsers.tables.grid.captions import opens_title
from parsers.tables.labels import narrowing
from parsers.tables.labels.meaning import Axis, UnknownWords
from parsers.tables.labels.reading import LabelledText, read_labels
from parsers.words.text import excerpt, flowing, fold
from schema.codes import ActKind, PowerGroup
from schema.findings import Code, Finding
from schema.messages import Message

_DRAFT = re.compile(
    r"(?m)^\W*(?:п ?р ?о ?е ?к ?т\W*$|проект (?:постановлени|приказ|решени|распоряжени|от\b))"
    r"|\(проект\)"
)
# What a legal database adds to a title: «Список изменяющих документов (в ред. Приказа …)».
_EDITORIAL = re.compile(
    r"список изменяющих документов|информация об изменениях.*"
    r"|\((?:в ред|с изм|введен|утратил|утв)[^)]*\)?"
)
_TARIFFS = re.compile(r"\b(?:тариф(?:ы|ов|а|е|ах)?\)? (?:на|для|по)|надбав|нвв|выручк|параметр)")


def subject_doubts(
    part: Part, clause: Clause | None, front: Front, kind: ActKind
) -> Iterator[Finding]:
    if _DRAFT.search(fold(f"{front.letterhead}\n{part.caption.text}")):
        yield Finding(Code.SUBJECT_UNCERTAIN, Message("the act is marked as a draft"), part.place)
    elif doubt := next(filter(None, _narrowing_words(part, clause, front, kind)), None):
        message = Message(
            "«{words}» may mean that these are not the region's tariffs in force", words=doubt.words
        )
        yield Finding(Code.SUBJECT_UNCERTAIN, message, part.place)


def _narrowing_words(
    part: Part, clause: Clause | None, front: Front, kind: ActKind
) -> Iterator[UnknownWords | None]:
    around = [part.title, clause.words if clause else "", _sole_subject(front.title)]
    texts = list(map(_without_names, around))
    # These two kinds are for named companies, whom their titles describe at length.
    if kind in (ActKind.FINAL_PRICE, ActKind.INDIVIDUAL_TRANSMISSION):
        yield from map(narrowing.of_other_level, texts)
        return
    if kind is ActKind.TRANSMISSION:  # «по сетям ОАО «Завод»», «менее 670 кВт»
        yield from (
            UnknownWords(excerpt(text.text[label.start : label.stop]))
            for text in texts
            for label in text.labels
            if label.axis is Axis.COMPANY or isinstance(label.answer, PowerGroup)
        )
    yield from map(narrowing.in_sentence, texts)
    # A scan's title is full of misread words.
    if any(map(opens_title, part.heading)) and not any(p.ocr for p in part.caption.paragraphs):
        yield narrowing.in_label(texts[0])


def _sole_subject(title: str) -> str:
    """An act's title speaks for each table only if it names one thing that the act sets."""
    return title if len(_TARIFFS.findall(flowing(fold(title)))) <= 1 else ""


def _without_names(text: str) -> LabelledText:
    """Less the regions, which `territory` judges, and a legal database's remarks."""
    text = flowing(text)
    folded = fold(text)
    spans = [(each.start, each.end) for each in mentions(folded)]
    for start, end in (*spans, *(match.span() for match in _EDITORIAL.finditer(folded))):
        text = text[:start] + " " * (end - start) + text[end:]
    return read_labels(text)
