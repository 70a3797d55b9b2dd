"""Misreadings that can be only one thing, and are mended."""

import re
from dataclasses import replace
from itertools import pairwise

import regex

from ingest.readers.paged.ocr.tasks import Words, text_of
from parsers.words.dates import MONTH
from parsers.words.text import letters

# The Russian model takes a bold 1 for a letter with one stem: «с Т января», «с Гиюля».
_STEM_FOR_DAY = re.compile(rf"[ГТ|!\[\]] ?{MONTH}")
# «согласно приложению Зк настоящему», «приложению | к»
_CITED_APPENDIX = re.compile(r"(?<=риложению )(№ ?)?([З|]|\d{1,2}) ?(?=к\b)")
_DIGIT_TWINS = str.maketrans("З|", "31")
# Labels hang on these, and no other word is one letter away from any: «Олдноставочный».
_STEMS = (
    *("одноставочн", "двухставочн", "технологическ", "электрическ", "потребител"),
    *("индивидуальн", "гарантирующ", "максимальн"),
)
# «с ограничен ной ответственностью»
_FORM_WORDS = ("ограниченной", "ответственностью", "акционерное", "общество", "предприятие")
_SPLIT_FORM = re.compile("|".join(map(" ?".join, _FORM_WORDS)), re.IGNORECASE)
_ZEROS_FOR_FORM = re.compile(r"(?<!\w)[О0O]{3}(?![\w,.])")


# A stem with one inner letter changed, lost or added. Its first letter is captured.
_NEAR_STEMS = {
    stem: regex.compile(rf"\b((?i:{stem[0]}))(?:{stem[1:-1]}){{e<=1:\S}}{stem[-1]}")
    for stem in _STEMS
}


def respelt(text: str) -> str:
    for stem, near in _NEAR_STEMS.items():
        text = near.sub(rf"\g<1>{stem[1:]}", text)
    return _CITED_APPENDIX.sub(lambda m: f"{m[1] or ''}{m[2].translate(_DIGIT_TWINS)} ", text)


def with_legal_forms(words: Words) -> Words:
    """«000» is ООО, unless it follows a digit."""
    return [
        word
        if index and words[index - 1].text.isdigit()
        else replace(word, text=_ZEROS_FOR_FORM.sub("ООО", word.text))
        for index, word in enumerate(words)
    ]


def tidy_name(text: str) -> str:
    whole = _SPLIT_FORM.sub(lambda match: match[0].replace(" ", ""), text)
    return re.sub("[“”]", '"', whole)


def with_first_days(readings: list[Words]) -> list[Words]:
    """A day is no letter. Where one reading has «с 1» or «с |», a stem in another agrees."""
    if any(re.search(r"\bс [1|] [а-я]", text_of(words)) for words in readings):
        return list(map(_with_first_day, readings))
    return readings


def _with_first_day(words: Words) -> Words:
    mended = words[:1]
    for index, (before, word) in enumerate(pairwise(words), 1):
        is_stem = letters(before.text) == "с" and _STEM_FOR_DAY.match(text_of(words[index:]))
        texts = ["1", word.text[1:]] if is_stem else [word.text]
        mended += (replace(word, text=text) for text in texts if text)
    return mended
