"""Words that may narrow whom or what a figure is for: «для Северного энергорайона», «плановый».

The region's tariffs are described in a small stock of words. In a table and in its title, any
other word is a doubt. A clause has much else to say, so there a word counts only if it follows
«для» or its like, or is known to narrow.
"""

import re
from functools import lru_cache

from parsers.layout import ILLEGIBLE
from parsers.tables.labels import vocabulary
from parsers.tables.labels.meaning import Axis, UnknownWords
from parsers.tables.labels.reading import LabelledText
from parsers.words.text import excerpt, fold

# Stems of the words with which regulators describe a tariff that is everyone's.
_USUAL_STEMS = (
    *vocabulary.NEUTRAL_STEMS,
    *vocabulary.TITLE_STEMS,
    *("поставл", "поставк", "отпуска", "реализ", "продаж", "покуп", "приобрет", "оказ", "обслужив"),
    *("территори", "располож", "наход", "границ", "зон", "деятельност", "объедин", "необъедин"),
    *("неценов", "оптов", "рознич", "рынк", "рынок", "сетев", "смежн", "сетями", "энергосбыт"),
    *("энергоснаб", "электроснаб", "договор", "контракт", "купли", "расчет", "между", "двумя"),
    *("установ", "устанавл", "утвер", "ввод", "введ", "ввест", "примен", "определ", "привед"),
    *("регулир", "долгосроч", "календарн", "разбивк", "дифференц", "полугоди", "очередн"),
    *("согласно", "соответств", "следующ", "настоящ", "приложени", "раздел", "пункт", "форм"),
    *("постановлени", "приказ", "решени", "распоряжени", "редакци", "часть", "примечани"),
    *("област", "края", "краю", "крае", "республик", "автономн", "округ", "город", "федеральн"),
    *("проч", "всех", "всем", "иных", "иным", "также", "исключени", "кроме", "относящ", "котор"),
    *("независимо", "одинаков", "выражен", "виде", "числов", "показател", "наименовани", "часов"),
    *("электросет", "компенсац", "норматив", "плат", "содержани", "объект", "хозяйств", "конечн"),
    *("январ", "феврал", "март", "апрел", "мая", "июн", "июл", "август", "сентябр", "октябр"),
    *("ноябр", "декабр", "перво", "второ"),
    *("копе", "тыс", "руб", "квт", "мвт", "мес", "час", "ндс", "инн", "огрн", "кпп", "изм"),
)
_SHORT_WORDS = frozenset(
    {"для", "без", "при", "том", "или", "как", "его", "ним", "ней", "них", "все", "вид", "тсо"}
)
# Whole words, and capitals of three letters: ГЭС, ЖКХ. Other short ones are pieces of words.
_WORD = re.compile(rf"(?<![\w{ILLEGIBLE}])(?:[А-Яа-яЁё]{{4,}}|[А-Я]{{3}})(?![\w{ILLEGIBLE}])")
# A figure that is not the tariff in force.
_OTHER_LEVEL = (
    r"\b(?:предельн~ (?:\w+ )?(?:уров|тариф|размер|значен|став)|(?:мин|макс)имальн~ уров|планов"
    r"|планируем|прогноз|предлагаем|предложени~ (?!\w*ом)|заявленн~ (?:тариф|уров)|фактическ"
    r"|справочн|индикативн|ориентировочн|расчетн~ (?:тариф|уров)|предыдущ|прошл|проект(?:ы|ные)?\b"
    r"|базов~ период|действовавш|действующ(?:ий|ие|ая) (?:тариф|став|надбав|сбытов)|льготн)~"
)
# Some of the consumers, places or hours. Many of these phrases are made of usual words.
_SOME_ONLY = (
    r"\b(?:изолированн|децентрализованн|(?:энерго)?район|энергоуз|поселк|поселени|только\b"
    r"|исключительно|(?:городск|муниципальн)~ (?:округ|образовани)|не связанн|зон~ суток"
    r"|зон~ (?:деятельности )?(?:[№n] ?)?\d\b|ценов~ категори|час~ использовани|центральн"
    r"|энергосбытов~ организаци(?:й|ям)$|\d+ ?[км]вт\b)~"
)
_NOT_IN_FORCE = re.compile(vocabulary.as_pattern(_OTHER_LEVEL))
_NARROWS = re.compile(vocabulary.as_pattern(f"{_OTHER_LEVEL}|{_SOME_ONLY}"))
# What tells for whom or where, as far as the next stop. A participle's comma is no stop.
_FOR_WHOM = re.compile(
    r"""\b(?:для|по\ сетям|к\ сетям|на\ территори\w+|в\ границах|в\ зоне|в\ отношении|поставляем\w+)
    \ (?:(?!согласно|в\ соответствии|на\ основании)[^,;.()]|,(?=\ \w+(?:нн|щ)\w+))*""",
    re.VERBOSE,
)
_QUOTED = re.compile(r'[«"](?!об? )[^«»"]*[»"]')


@lru_cache(maxsize=4096)
def in_label(said: LabelledText) -> UnknownWords | None:
    """Of a cell, a caption or a table's title."""
    text = _unlabelled(said)
    return _marked(said, _NARROWS) or _quote(said, _unusual(text, 0, len(text)))


def in_sentence(said: LabelledText) -> UnknownWords | None:
    """Of a clause, an act's title, or a line that may be no part of a table."""
    text = _unlabelled(said)
    found = (_unusual(text, *phrase.span()) for phrase in _FOR_WHOM.finditer(fold(said.text)))
    return _marked(said, _NARROWS) or _quote(said, next(filter(None, found), None))


def of_other_level(said: LabelledText) -> UnknownWords | None:
    """Only the words that make a figure a plan, a limit or a past one."""
    return _marked(said, _NOT_IN_FORCE)


def is_usual(said: LabelledText) -> bool:
    text = _unlabelled(said)
    return not _unusual(text, 0, len(text))


def _unlabelled(said: LabelledText, kept: Axis | None = None) -> str:
    """With spaces in place of the phrases that the vocabulary knows."""
    text = said.text
    for axis, _, start, stop in said.phrases:
        if not (kept and axis is kept):
            text = text[:start] + " " * (stop - start) + text[stop:]
    return text


def _unusual(text: str, start: int, stop: int) -> re.Match[str] | None:
    for match in _WORD.finditer(text, start, stop):
        word = fold(match[0])
        if not (word.startswith(_USUAL_STEMS) or word in _SHORT_WORDS):
            return match
    return None


def _marked(said: LabelledText, marks: re.Pattern[str]) -> UnknownWords | None:
    """A company's brackets count, and its name does not: АО «Районные сети» (по зоне № 2)."""
    special = (each for each in said.labels if isinstance(each.answer, UnknownWords))
    if marks is _NARROWS and (label := next(special, None)):  # «на шинах», «ночная зона»
        return UnknownWords(excerpt(said.text[label.start :]))
    folded = fold(_unlabelled(said, kept=Axis.COMPANY))
    return _quote(said, marks.search(_QUOTED.sub(lambda name: " " * len(name[0]), folded)))


def _quote(said: LabelledText, found: re.Match[str] | None) -> UnknownWords | None:
    return UnknownWords(excerpt(said.text[found.start() :])) if found else None
