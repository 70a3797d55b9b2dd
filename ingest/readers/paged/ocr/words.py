"""Plain text. Words that identify something (numbers, dates, names) must be read twice alike."""

import re
from dataclasses import replace
from difflib import SequenceMatcher

import numpy as np

from ingest.readers.paged.ocr.ink import PAD, Patch
from ingest.readers.paged.ocr.spelling import respelt, with_first_days
from ingest.readers.paged.ocr.tasks import ENGLISH, LineRequest, ScannedWord, Task, Words, text_of
from parsers.layout import ILLEGIBLE
from parsers.words.dates import MONTH, find_periods
from parsers.words.groups import read_voltage
from parsers.words.numbers import read_unit
from parsers.words.text import cyrillic, fold, letters
from schema.codes import Voltage

_MATTERS = re.compile(
    r"""\d\d[.,]\d\d | \d,\d | 20\d\d\s*г              # a date, a figure, a year
    | ^\W*П[рР][иИ] | приложени | № | ^\W*\d+\W*$      # a label or a number
    | [«"][А-Я] | [А-Яа-я][»"]\W*(?:[ОА0]{2}|$)        # either end of a company's name""",
    re.VERBOSE,
)
# A law's title is no name: «Об электроэнергетике».
_MATTERS_IN_TABLE = re.compile(r'\d\d\.\d\d|20\d\d\s*г|\d,\d|[«"](?!Об\b)[А-Я]')
_MONTH = re.compile(rf"(?<![а-я]){MONTH}")
_CITATION = re.compile(r"ст\. ?\d|Собрание|Федерации, 20|Интернет")
# A shorter line in a table may be a unit, a voltage or a half-year.
_LONGEST_LABEL = 16
# Handwriting and smudges come back with less than this.
_LEAST_CONFIDENCE = 60
# For a word of a company's name, by how many readings agree on it.
_NAME_CONFIDENCE = {2: 88, 3: 40}
# A reading this sure of itself is not outvoted, for the other two may share a mistake.
_FIRM_DISSENT = 55
# «94-э/11»: readings differ on the letter, which must not put the digits in doubt. Where all
# of them read a digit for it, only the region's `numbering` can tell.
_LETTER_IN_NUMBER = re.compile(r"(?<=\d-)[э359з]{1,2}(?=/\d)")
# Words that still make sense, but another sense, if a stamp hides one character: «СН-II», «26/11».
_FRAGILE = re.compile(r"\d|[«»\"]|^\W*[ВСН]Н|олугоди")


def again(patch: Patch) -> list[LineRequest]:
    """Two more readings, of pictures that differ enough to be misread differently."""
    return [
        LineRequest(255 - 255 * patch.ink, zoom=1.3, stretch=1.15),
        LineRequest(patch.picture, zoom=0.85, stretch=1.3),
    ]


def checked_text(patch: Patch, first: Words, *, in_table: bool) -> Task[str]:
    text = text_of(first)
    if len(text) < _LONGEST_LABEL and in_table:
        text = yield from _label(patch, first)
        hidden = _FRAGILE.search(cyrillic(text)) and patch.is_covered(reach=patch.ink.shape[0])
        return blotted(text) if hidden else respelt(text)
    matters = (_MATTERS_IN_TABLE if in_table else _MATTERS).search(text) or _MONTH.search(text)
    if matters and not _CITATION.search(text):
        first = _voted(with_first_days([first, *(yield again(patch))]))
    return respelt(text_of([_unless_covered(patch, w) for w in _with_numerals(patch, first)]))


def blotted(text: str) -> str:
    return re.sub(r"\w", ILLEGIBLE, text)


def _unless_covered(patch: Patch, word: ScannedWord) -> ScannedWord:
    """A signature's stroke takes with it the last digit of «№ 26/11», and the rest reads well."""
    if _FRAGILE.search(word.text) and patch.is_covered(word.left, word.right, patch.ink.shape[0]):
        return replace(word, text=blotted(word.text))
    return word


def _label(patch: Patch, first: Words) -> Task[str]:
    """In a short cell, a reading that is a unit, a voltage or a half-year is preferred."""
    if fold(text_of(first)).startswith("сн"):  # СН-I, СН-II: only English has the letter I.
        (english,) = yield [LineRequest(patch.picture, ENGLISH)]
        if read_voltage(text_of(english)) in (Voltage.MV1, Voltage.MV2):
            return text_of(english)
    readings = [_with_numerals(patch, first)]
    if not _meaning(text_of(readings[0])):
        readings += (_with_numerals(patch, words) for words in (yield again(patch)))
    known = {meaning: text for text in map(text_of, readings) if (meaning := _meaning(text))}
    if len(known) == 1:
        return known.popitem()[1]
    return text_of(_voted(with_first_days(readings)))


def _meaning(text: str) -> object:
    halves = [label.half for label, _ in find_periods(fold(text)) if label.half]
    return read_unit(text) or read_voltage(text) or tuple(halves)


def versions_of_words(readings: list[Words]) -> list[list[ScannedWord]]:
    """Each word as the readings have it. The spaces are the majority's: «94-э/1 1» is outvoted."""
    spellings = [[letters(word.text) for word in words] for words in readings]
    first = readings[spellings.index(max(spellings, key=spellings.count))]
    others = [words for words in readings if words is not first]
    keys = [letters(word.text) for word in first]
    rivals: list[list[ScannedWord]] = [[word] for word in first]
    for words in others:
        matcher = SequenceMatcher(None, keys, [letters(w.text) for w in words], autojunk=False)
        for kind, a, b, c, d in matcher.get_opcodes():
            if kind == "equal" or b - a == d - c:
                for own, other in zip(rivals[a:b], words[c:d], strict=True):
                    own.append(other)
            elif "".join(keys[a:b]) == letters(text_of(words[c:d])):  # Only the spaces differ.
                for own in rivals[a:b]:
                    own.append(own[0])
    return rivals


def _voted(readings: list[Words]) -> Words:
    voted, quoted = [], False
    for versions in versions_of_words(readings):
        quoted = quoted or any(re.match(r"[«\"][А-Я]", each.text) for each in versions)
        best = _elected(versions, is_name=quoted)
        quoted = quoted and not re.search(r"[\w\ufffd][»\"]", best.text)
        voted.append(best)
    return voted


def _spelt(word: ScannedWord) -> list[str]:
    """Punctuation may differ between readings, but 0/2 is not 02."""
    return list(map(letters, word.text.split("/")))


def _elected(versions: list[ScannedWord], *, is_name: bool) -> ScannedWord:
    if re.search(r"\d-э/", max(versions, key=lambda word: word.confidence).text):
        versions = [replace(v, text=_LETTER_IN_NUMBER.sub("э", v.text)) for v in versions]
    best = max(versions, key=lambda word: sum(_spelt(v) == _spelt(word) for v in versions))
    alike = [each for each in versions if _spelt(each) == _spelt(best)]
    dissent = max((each.confidence for each in versions if each not in alike), default=0)
    confidence = max(each.confidence for each in alike)
    text = best.text
    if re.search(r"\d", text):
        needed = 3 if re.search(r"\d,\d", text) else 2  # An amount needs every reading.
        if len(alike) < needed or confidence < max(_LEAST_CONFIDENCE, dissent):
            text = re.sub(r"\d", ILLEGIBLE, text)
        # One dissent is enough to doubt a digit: two readings of three can share a mistake.
        for other in (each.text for each in versions if len(each.text) == len(text)):
            text = "".join(
                ILLEGIBLE if a != b and a.isdigit() and b.isalnum() else a
                for a, b in zip(text, other, strict=True)
            )
    elif is_name and (
        len(alike) < 2 or confidence < _NAME_CONFIDENCE[len(alike)] or dissent > _FIRM_DISSENT
    ):
        text = blotted(text)
    return replace(best, text=text)


def _with_numerals(patch: Patch, words: Words) -> Words:
    """The Russian model has no I. Before «полугодие» the numeral is told by counting its stems."""
    mended = list(words)
    for index, word in enumerate(words):
        head, found, tail = word.text.partition("олугоди")
        if not found or head == "П" or head[:-1] == "2":
            continue
        if len(head) > 1 or not index:  # The numeral is glued to the word, or was not read at all.
            if stems := _stems(patch, word.left if len(head) > 1 else 0):
                mended[index] = replace(word, text=f"{stems} п{found}{tail}")
            continue
        before = words[index - 1]
        if len(before.text) <= 2 and before.text != "2" and (stems := _stems(patch, before.left)):
            mended[index - 1] = replace(before, text=str(stems))
    return mended


def _stems(patch: Patch, left: int) -> int | None:
    """1 or 2, if the ink that begins here is I or II: columns that are dark from top to bottom."""
    blobs = [blob for blob in patch.blobs if blob.left >= left - 3][:3]
    tallest = max((blob.height for blob in blobs), default=0)
    numeral = patch.only(patch.mask([b for b in blobs[:2] if b.height > 0.8 * tallest]))
    ink = numeral.ink[PAD:-PAD]
    stems = int((np.diff((ink.mean(axis=0) > 0.85).astype(np.int8)) == 1).sum()) if ink.size else 0
    return stems if stems in (1, 2) else None
