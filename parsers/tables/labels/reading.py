"""Finding the vocabulary's phrases in a cell, or in several cells that have run together."""

import re
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

from parsers.layout import printed
from parsers.tables.labels import vocabulary
from parsers.tables.labels.companies import COMPANY
from parsers.tables.labels.meaning import OTHERS, Axis, Meaning, UnknownWords, subdivides
from parsers.tables.labels.periods import one_period, periods_in
from parsers.words.dates import PeriodLabel
from parsers.words.groups import read_voltage
from parsers.words.numbers import ANY_UNIT, read_unit
from parsers.words.text import FOOTNOTE, excerpt, flowing, fold


class Label(NamedTuple):
    """A phrase of a text. With no axis it is one of the vocabulary's CORNERS or ASIDES."""

    axis: Axis | None
    answer: Hashable
    start: int
    stop: int


_CORNER, _ASIDE = "corner", "aside"
_ENTRIES = (
    *((None, _ASIDE, phrase) for phrase in vocabulary.ASIDES),
    *((None, _CORNER, phrase) for phrase in vocabulary.CORNERS),
    *vocabulary.LABELS,
)
_GROUPS = "|".join(f"({vocabulary.as_pattern(phrase)})" for _, _, phrase in _ENTRIES)
_PHRASE = re.compile(rf"(?<![а-я])(?:{_GROUPS})(?![а-я])")
_UNIT = re.compile(ANY_UNIT, re.VERBOSE)
_WORD = re.compile(r"[а-я]{4,}")
_LABEL_LEAD = re.compile(r" (?:- )?(?:ставка|тариф|плата)(?: на| за| по)? $")
_NOTE = re.compile(vocabulary.NOTES)
# Lengths in characters: of a cell that may wrap inside a word, of «С Н - II» with its stray spaces,
# of the start of a line that shows it to be a note, and of a dash or a quote before a phrase.
_NARROW_CELL, _VOLTAGE_ALONE, _NOTE_OPENING, _LEADING_MARKS = 60, 12, 120, 3


@dataclass(frozen=True)
class LabelledText:
    # On one line, and without footnote marks.
    text: str
    phrases: tuple[Label, ...]
    # The words outside any phrase that are not neutral.
    other_words: tuple[str, ...]

    @cached_property
    def labels(self) -> list[Label]:
        return [phrase for phrase in self.phrases if phrase.axis]

    @cached_property
    def corners(self) -> list[Label]:
        return [phrase for phrase in self.phrases if phrase.answer == _CORNER]

    @cached_property
    def unknown(self) -> list[str]:
        return [word for word in self.other_words if not word.startswith(vocabulary.TITLE_STEMS)]

    @property
    def is_corner(self) -> bool:
        """It heads a column of labels, whatever follows: «Наименование сетевой организации»."""
        return bool(self.corners) and self.corners[0].start < _LEADING_MARKS

    @property
    def is_pure(self) -> bool:
        """It has labels, and no unknown words."""
        return bool(self.labels) and not self.unknown

    def along(self, axis: Axis) -> list[Label]:
        return [label for label in self.labels if label.axis is axis]

    @cached_property
    def meaning(self) -> Meaning:
        """What it says if it is one cell."""
        meaning = Meaning()
        for axis in Axis:
            if labels := self.along(axis):
                meaning = meaning.saying(axis, self._one_answer(axis, labels))
        return meaning

    def _one_answer(self, axis: Axis, labels: Sequence[Label]) -> Hashable:
        answers = list(dict.fromkeys(label.answer for label in labels))
        if axis is Axis.COMPANY:
            return answers[0] if len(answers) == 1 < len(labels) else self._companies(labels)
        if axis is Axis.UNIT:
            return answers[0] if len({read_unit(str(each)) for each in answers}) == 1 else None
        if axis in (Axis.YEAR, Axis.PERIOD):
            return one_period([each for each in answers if isinstance(each, PeriodLabel)])
        inner = [each for each in answers if not any(subdivides(other, each) for other in answers)]
        # A long description of households mentions others; it is still theirs.
        theirs = inner[0] in OTHERS and (self.unknown or OTHERS.issuperset(inner))
        if (len(inner) == 1 or theirs) and not isinstance(inner[0], UnknownWords):
            return inner[0]
        return UnknownWords(excerpt(self.text))

    def _companies(self, names: Sequence[Label]) -> str:
        """The names with all the words around them, as far as the labels of other axes."""
        others = [label for label in self.labels if label.axis is not Axis.COMPANY]
        before = [label.stop for label in others if label.stop <= names[0].start]
        after = [label.start for label in others if label.start >= names[-1].stop]
        start = names[0].start if before else 0
        stop = min(after, default=len(self.text))
        if after and not _other_words(fold(self.text[names[-1].stop : stop])):
            stop = names[-1].stop  # «АО «Сети» ставка за содержание»: «ставка» is the label's.
        elif after and (lead := _LABEL_LEAD.search(fold(self.text), names[-1].stop, stop)):
            stop = lead.start()  # So it is in «АО «Сети» г. Орел ставка за содержание».
        return self.text[start:stop].strip(" ,:;(")


@lru_cache(maxsize=4096)
def read_labels(marked: str) -> LabelledText:
    read = _read(marked)
    if read.unknown and "\n" in marked and len(marked) < _NARROW_CELL:
        # A narrow cell wraps a word anywhere: «Одноставо⏎чный».
        joined = _read(re.sub(r"(?<=[а-я])\n(?=[а-я])", "", marked))
        return joined if joined.phrases and not joined.unknown else read
    return read


def is_note(marked: str) -> bool:
    return bool(_NOTE.match(fold(marked[:_NOTE_OPENING])) or FOOTNOTE.match(marked))


def _read(marked: str) -> LabelledText:
    text = printed(flowing(FOOTNOTE.sub(" ", marked)))
    if len(text) < _VOLTAGE_ALONE and (voltage := read_voltage(text)):
        return LabelledText(text, (Label(Axis.VOLTAGE, voltage, 0, len(text)),), ())
    folded = fold(text)
    phrases: list[Label] = []
    for phrase in sorted(_candidates(text, folded), key=lambda each: (each.start, -each.stop)):
        if not phrases or phrase.start >= phrases[-1].stop:
            phrases.append(phrase)
    gaps = zip([0, *(p.stop for p in phrases)], [*(p.start for p in phrases), None], strict=True)
    rest = " ".join(folded[start:stop] for start, stop in gaps)
    return LabelledText(text, tuple(phrases), _other_words(rest))


def _other_words(folded: str) -> tuple[str, ...]:
    words = _WORD.findall(folded)
    return tuple(word for word in words if not word.startswith(vocabulary.NEUTRAL_STEMS))


def _candidates(text: str, folded: str) -> Iterator[Label]:
    for match in COMPANY.finditer(folded):
        yield Label(Axis.COMPANY, text[slice(*match.span())].strip(), *match.span())
    for match in _PHRASE.finditer(folded):
        axis, answer, _ = _ENTRIES[(match.lastindex or 1) - 1]
        yield Label(axis, answer, *match.span())
    for period, span in periods_in(folded):
        yield Label(Axis.YEAR if period.year else Axis.PERIOD, period, *span)
    for match in _UNIT.finditer(folded):
        yield Label(Axis.UNIT, text[slice(*match.span())], *match.span())
