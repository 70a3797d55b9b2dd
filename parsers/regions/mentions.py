"""Finding regions' names and capitals in folded text, in any grammatical case."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache

from parsers.regions.names import NAMES, Names
from parsers.words.text import fold

# A nominative ending, and its forms in all cases. The first that fits a word is taken.
_ENDINGS = {
    "ая": "[а-я]{1,3}",
    "ий": "[а-я]{1,3}",
    "ый": "[а-я]{1,3}",
    "ье": "ь[еяю]м?",
    "а": "[аыиеу]|[ое]й",
    "я": "[яиею]|ей",
    "ь": "[ьияюе]|ью|ем",
    "й": "[йяюе]|ем",
    "о": "[оаеу]",
    "ы": "ы|а[хм]|",
}
_CONSONANT = "[ауе]|ом|"
# Words that are abbreviated, or decline in their own way.
_WORDS = {
    "область": r"обл(?:аст[а-я]{1,2}|\.)?",
    "республика": r"респ(?:ублик[а-я]{1,2}|\.)?",
    "орел": r"ор(?:ел|л[ауе]|лом)",
    "санкт": r"(?:санкт|с\.)",
}
_AUTONOMOUS = re.compile(r" автономн\w+ (округ|область)$")
_TOWN = r"(?:г\.\s*|г\s+|гор\.\s*|город[а-я]{0,2}\s+)"
# Ненецкий is not found in Долгано-Ненецкий, nor Коми in Коми-Пермяцкий.
_START, _END = r"(?<!\w)(?<![а-я]о-)", r"(?!\w|[\s-]*пермяц)"


@dataclass(frozen=True)
class RegionMention:
    code: str
    start: int
    end: int


def _declined(word: str) -> str:
    """A pattern for a word in any case: область, области; Приморский, Приморского."""
    folded = fold(word)
    if folded in _WORDS:
        return _WORDS[folded]
    if word[-2:].isupper() or not word.isalpha() or word == "СПб":
        return re.escape(folded).replace(r"\(", r"\s?\(")
    ending = next((each for each in _ENDINGS if folded.endswith(each)), "")
    return f"{folded.removesuffix(ending)}(?:{_ENDINGS.get(ending, _CONSONANT)})"


def _pattern(name: str) -> str:
    """Copies lose hyphens and add spaces: Ханты - Мансийского, Марий-Эл, Ямало-Ненецкого АО."""
    name = re.sub(r"^город | \(.*", "", name)
    if autonomous := _AUTONOMOUS.search(name):
        kind = rf"(?:авт[а-я.]*\s*)?{_declined(autonomous[1])}|а\.?\s?о\.?"
        return rf"{_pattern(name[: autonomous.start()])}\s*(?:{kind})"
    return r"[\s-]*".join(map(_declined, re.split("[ -]", name)))


def _names(row: Names) -> list[str]:
    return [row.official, *row.short]


def _capital(row: Names) -> list[str]:
    return [row.capital] if row.capital else []


@cache
def _any_of(column: Callable[[Names], list[str]]) -> re.Pattern[str]:
    """An empty group after each name tells whose it is. One around it would slow the search."""
    groups = (
        f"{_pattern(name)}(?P<{code.replace('-', '_')}_{index}>)"
        for code, row in NAMES.items()
        for index, name in enumerate(column(row))
    )
    return re.compile(rf"{_START}(?P<town>{_TOWN})?(?:{'|'.join(groups)}){_END}")


def _code(match: re.Match[str]) -> str:
    return "-".join(str(match.lastgroup).split("_")[:2])


def _codes(matches: Iterable[re.Match[str] | None]) -> set[str]:
    return {_code(match) for match in matches if match}


def mentions(folded: str) -> list[RegionMention]:
    return [
        RegionMention(_code(match), *match.span()) for match in _any_of(_names).finditer(folded)
    ]


def regions_named(folded: str) -> set[str]:
    return {mention.code for mention in mentions(folded)}


def capitals_named(folded: str) -> set[str]:
    """As a place: «г. Владимир», or before a line's end, a date or a number. Not a person's name,
    and not «ул. Кирова»."""

    def is_place(match: re.Match[str]) -> bool:
        nominative = re.sub(r"\W", "", match[0]) == re.sub(
            r"\W", "", fold(NAMES[_code(match)].capital)
        )
        alone = re.match(r"[^\S\n]*(?:$|[\n,№\d]|от\b|n\b)", folded[match.end() :])
        return bool(match["town"] or (nominative and alone))

    return _codes(match for match in _any_of(_capital).finditer(folded) if is_place(match))


def regions_called(folded: str) -> set[str]:
    """The region whose name or capital is the whole text."""
    return _codes(_any_of(column).fullmatch(folded) for column in (_names, _capital))
