"""What a note says of its figures. Any sentence that is not understood is a condition."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from parsers.layout import ILLEGIBLE, PICTURE, printed
from parsers.notes import vocabulary
from parsers.notes.gathering import Note
from parsers.tables.labels.meaning import OTHERS, Axis, Name
from parsers.tables.labels.reading import Label, read_labels
from parsers.tables.labels.vocabulary import as_pattern
from parsers.words.dates import PeriodLabel
from parsers.words.text import flowing, fold
from schema.periods import DAY, Period


def _any_of(*phrases: str) -> re.Pattern[str]:
    return re.compile("|".join(map(as_pattern, phrases)))


_WITHOUT_VAT = _any_of(vocabulary.WITHOUT_VAT)
_HARMLESS = _any_of(vocabulary.WITHOUT_VAT, *vocabulary.HARMLESS_PHRASES)
_PLAIN = _any_of(*vocabulary.PLAIN_WORDS.split())
_PLAIN_LIMIT = _any_of(vocabulary.PLAIN_LIMIT)
_EXPLANATION = _any_of(*vocabulary.EXPLANATIONS)
_GLOSSARY = _any_of(*vocabulary.GLOSSARIES)
_LIMIT = _any_of(*vocabulary.LIMITS)
_VERB = _any_of(vocabulary.VERB)
_ELSEWHERE = _any_of(vocabulary.ELSEWHERE)
_WORD = re.compile(rf"[^\W_]+|[{ILLEGIBLE}{PICTURE}]")
# In characters: how much of a note shows it to be a glossary.
_GLOSSARY_REACH = 700
# Not after «г.», «ст.», «руб.» or an initial.
_SENTENCE_END = re.compile(r"(?:(?<=[а-я]{4}\.)|(?<=[\d)»]\.)|(?<=НДС\.)) (?=[А-Я])")


@dataclass(frozen=True)
class Proviso:
    """A sentence of a note that bears on figures."""

    # The labels of the figures that it speaks of: «Для ВН …».
    about: tuple[Label, ...] = ()
    # It sets a condition that no record can carry.
    is_condition: bool = False
    # Labels that must be true of those figures: «… указаны в руб./кВт·ч».
    claims: tuple[Label, ...] = ()
    days: PeriodLabel | None = None

    @property
    def says_more(self) -> bool:
        """Whether it does more than name some figures."""
        return bool(self.is_condition or self.claims or self.days)


def is_glossary(note: Note) -> bool:
    """Whether it defines a formula's terms, or gives the formula for ВН-1."""
    return bool(_GLOSSARY.search(flowing(fold(note.text[:_GLOSSARY_REACH]))))


def statements(note: Note, *, on_figure: bool) -> Iterator[Proviso]:
    """`on_figure` is whether the note's mark stands on one of our figures itself."""
    for sentence in _SENTENCE_END.split(printed(flowing(note.text))):
        statement = _statement(sentence, on_figure)
        # What may be no note counts only if it is understood, or plainly sets a limit.
        if statement and not (note.is_loose and _is_vague(statement, sentence)):
            yield statement


def _is_vague(statement: Proviso, sentence: str) -> bool:
    understood = statement.days or any(label.axis is Axis.UNIT for label in statement.claims)
    return not (understood or _LIMIT.search(_HARMLESS.sub(" ", fold(sentence))))


def _statement(sentence: str, on_figure: bool) -> Proviso | None:
    said = read_labels(sentence)
    folded = fold(said.text)
    bare = _HARMLESS.sub(lambda phrase: " " * len(phrase[0]), folded)
    labels = [label for label in said.labels if bare[label.start : label.stop].strip()]
    verb = _VERB.search(folded)
    about = tuple(x for x in labels if verb and x.stop <= verb.start() and _names_figures(x))
    if _is_of_others(about, labels) and (not on_figure or _ELSEWHERE.search(folded)):
        return None
    rest = [label for label in labels if label not in about]
    # «Ставка для ВН применяется и для НН» is a condition on both.
    others = (x for x in rest if any(x.axis is y.axis for y in about) and _names_figures(x))
    condition = Proviso((*about, *others), is_condition=True)
    words = _without(bare, labels)
    if _LIMIT.search(words):
        return condition
    if _EXPLANATION.search(bare) and not _LIMIT.search(bare):
        return None
    if _PLAIN_LIMIT.search(words) or not all(map(_PLAIN.fullmatch, _WORD.findall(words))):
        return condition
    periods = [label for label in rest if label.axis in (Axis.PERIOD, Axis.YEAR)]
    claims = tuple(label for label in rest if label not in periods)
    if _WITHOUT_VAT.search(folded):  # «Для ООО «Сети» без НДС» says only who pays none.
        claims = tuple(label for label in claims if label.axis is not Axis.COMPANY)
        about = about if periods else ()
    if not periods:
        return Proviso(about, claims=claims) if about or claims else None
    days = _days(periods[0], folded) if len(periods) == 1 else None
    return Proviso(about, claims=claims, days=days) if days else condition


def _names_figures(label: Label) -> bool:
    """«Тарифы 2 полугодия» names figures. «С 1 июля тарифы» and «в руб./кВт·ч» describe them."""
    if isinstance(label.answer, PeriodLabel):
        return not (label.answer.dated or label.answer.yearless)
    return label.axis is not Axis.UNIT


def _is_of_others(about: tuple[Label, ...], labels: list[Label]) -> bool:
    ours = any(label.answer is Name.BUSINESSES for label in labels)
    return any(label.answer in OTHERS for label in about) and not ours


def _without(folded: str, labels: list[Label]) -> str:
    for label in labels:
        folded = folded[: label.start] + " " * (label.stop - label.start) + folded[label.stop :]
    return folded


def _days(label: Label, folded: str) -> PeriodLabel | None:
    """None if the last day is in doubt: «до 15 сентября» may take that day in, or leave it out."""
    days = label.answer
    assert isinstance(days, PeriodLabel)
    if not re.search(r"\bдо\b", folded[label.start : label.stop]):
        return days
    start, end = (days.period.start, days.period.end) if days.period else (None, None)
    if "включительно" in folded or (end and (end + DAY).day == 1):
        return days
    return replace(days, period=Period(start, end - DAY)) if end and end.day == 1 else None
