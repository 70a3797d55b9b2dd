"""Which region one of the market's files is for, by its own words."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache, lru_cache
from typing import NamedTuple

from ingest.inputs import spellings
from ingest.inputs.market.reading import in_sheet
from ingest.inputs.rows import InputTable
from parsers.regions.mentions import mentions, regions_called, regions_named
from parsers.regions.names import NAMES, serves
from parsers.words.text import excerpt, fold
from schema.errors import TarifnikError, UsageError
from schema.messages import Message, Named, listed

REGION_LABEL = re.compile(
    r"(?i)(?:субъект(?: рф| российской федерации| федерации)?|регион|region)\s*(?::|$)\s*(.*)"
)
# Suppliers whose name has no place in it, or who serve more than that place.
_SUPPLIERS = {
    r"\bэскб\b|\bбашэлектросбыт": "BA",
    r"\bмосэнергосбыт|\bмосковск": "MOW MOS",
    r"\bпетербургск|\bпетроэлектросбыт": "SPE LEN OMS",
    r"\bтатэнергосбыт": "TA",
    r"\bалтай": "ALT AL",
    r"\bчитаэнерго": "ZAB BU",
    r"\bхабаровскэнерго": "KHA YEV",
    r"\bнижн\w+ новгород": "NIZ",
}
_LEGAL_FORM = r"\b(?:ооо|[позн]ао|[гм]уп|(?<!ий )(?<!ого )(?<!ом )(?<!ая )ао)"
_COMPANY = re.compile(
    rf"""{_LEGAL_FORM}\ ?[«"][^»"]+(?:"\w[^"]+)?[»"]?
    | {_LEGAL_FORM}(?:\ (?!для\b|на\b|по\b|за\b)\w{{2,}}){{1,3}}
    | \w+энергосбыт\w*""",
    re.VERBOSE,
)
# An office's address, a town where the file was signed, and Moscow as a clock.
_NO_TERRITORY = re.compile(
    r"""(?:\bадрес|\b\d{6},).*
    | (?:[^,;(]{0,40},\ ?){0,2}\b(?:ул\.|улица|пр-к?т|просп|пер\.|наб\.|шоссе|бульвар)[^;)]*
    | (?<=\ \ )[,(]\ ?г\.\ ?[\w-]+  # After a company's name, which is blanked out.
    | ^г\.\ ?[\w-]+\W*(?:\d.*)?$
    | врем\w+\W+(?:г\.\ ?)?москв\w+ | по\ москве""",
    re.VERBOSE,
)
_FIGURE = re.compile(r"-?[\d ]+(?:[.,]\d+)?")
# Titles stand within this many rows, and below one row of figures at most: «Приложение | 1».
_TITLE_ROWS = 25
# Shorter beginnings of a place's name begin other words too.
_SHORTEST_STEM = 4
# «Северная сбытовая компания» is not North Ossetia's.
_NO_PLACES = ("северн", "нижн", "велик", "горн", "санкт")


class RegionsSaid(NamedTuple):
    codes: frozenset[str]
    # The file's own words, which a person can look for.
    words: str

    def covers(self, region: str) -> bool:
        return serves(self.codes, region)

    @property
    def message(self) -> Message:
        regions = listed(map(Named, sorted(self.codes)))
        return Message("{regions} («{words}»)", regions=regions, words=excerpt(self.words, 60))


def check_region(said: Sequence[RegionsSaid], region: str) -> Message:
    """Refuses a file that is for other regions alone. Else says how its region is known."""
    if own := [each for each in said if each.covers(region)]:
        return Message("region: {said}", said=own[0])
    if said:
        raise TarifnikError(
            Message(
                "it is for {said}, and not for {region}",
                said=listed({each.codes: each for each in said}.values()),
                region=Named(region),
            )
        )
    return Message("it names no region, so that was not checked")


def sheets_for(
    tables: list[InputTable], region: str
) -> tuple[list[InputTable], Message, list[Message]]:
    """The sheets that may be this region's, how that is known, and the sheets left out."""
    own, left_out = [], []
    everywhere: list[RegionsSaid] = []
    said: list[RegionsSaid] = []
    for table in tables:
        said = regions_of(table) or said  # A sheet that names none goes on from the one before.
        everywhere += said
        if not said or any(each.covers(region) for each in said):
            own.append(table)
        else:
            left_out.append(in_sheet(table, for_another(said[0])))
    return own, check_region(everywhere, region), left_out


def for_another(said: RegionsSaid) -> Message:
    return Message("it is for {said}", said=said)


def regions_of(table: InputTable) -> list[RegionsSaid]:
    """By the surest words that it has: a «Субъект РФ» line, its name, its title, its supplier."""
    lines = [said for row in table.rows if (said := region_line(row))]
    if found := lines or list(_region_column(table)):
        return found
    if said := region_in(table.name):
        return [said]
    top = table.rows[:_TITLE_ROWS]
    with_figures = [index for index, row in enumerate(top) if any(map(_FIGURE.fullmatch, row))]
    above = top[: with_figures[1]] if with_figures[1:] else top
    cells = [table.name, *(cell for row in above for cell in row if cell)]
    titled = [said for cell in cells if (said := region_in(cell))]
    return titled or [said for cell in cells for said in _suppliers_in(cell)]


def region_line(row: list[str]) -> RegionsSaid | None:
    """«Субъект РФ: | Ярославская область», in one cell or in two."""
    found = REGION_LABEL.match(next(filter(None, row), ""))
    cells = list(filter(None, row)) if found else []
    return region_cell(found[1] or " ".join(cells[1:2])) if found else None


def _region_column(table: InputTable) -> Iterator[RegionsSaid]:
    for index, row in enumerate(table.rows[:_TITLE_ROWS]):
        for column in (i for i, cell in enumerate(row) if REGION_LABEL.fullmatch(cell)):
            cells = dict.fromkeys(each[column] for each in table.rows[index:] if each[column:])
            yield from filter(None, map(region_cell, cells))


@lru_cache(maxsize=256)
def region_cell(text: str) -> RegionsSaid | None:
    """A cell that is meant to hold a region, so that its code or its English name will do."""
    if not text:
        return None
    if codes := regions_named(fold(text)):
        return RegionsSaid(frozenset(codes), text)
    with suppress(UsageError):
        return RegionsSaid(frozenset([spellings.region(text)]), text)
    return None


@lru_cache(maxsize=256)  # Each sheet repeats the title.
def region_in(text: str) -> RegionsSaid | None:
    """The regions that a title or a heading is about."""
    folded = fold(text)
    for pattern in (_COMPANY, _NO_TERRITORY):
        folded = pattern.sub(lambda match: " " * len(match[0]), folded)
    if not any(word.startswith(_beginnings()) for word in re.findall(r"\w+", folded)):
        return None  # The pattern of all names takes a tenth of a second to build.
    if found := mentions(folded):
        codes = frozenset(each.code for each in found)
        return RegionsSaid(codes, text[found[0].start : found[-1].end])
    codes = frozenset(regions_called(folded.strip()))
    return RegionsSaid(codes, text) if codes else None


def _suppliers_in(text: str) -> Iterator[RegionsSaid]:
    for company in _COMPANY.finditer(fold(text)):
        known = (codes for name, codes in _SUPPLIERS.items() if re.search(name, company[0]))
        codes = {f"RU-{code}" for each in known for code in each.split()}
        if codes := codes or _stems_in(company[0]):
            yield RegionsSaid(frozenset(codes), text[slice(*company.span())])


def _stems_in(folded: str) -> set[str]:
    """«Иркутская …», «ТНС энерго Ярославль» and «Пермэнергосбыт» begin a word with a place."""
    words = re.findall(r"\w+", folded)
    return {code for stem, code in _stems() if any(word.startswith(stem) for word in words)}


@cache
def _first_words() -> list[tuple[str, str]]:
    """The word that begins each name of a region or its capital, with the region's code."""
    return [
        (re.split("[ (-]", re.sub(r"^(?:республика|город) ", "", fold(name)))[0], code)
        for code, row in NAMES.items()
        for name in (row.official, row.capital, *row.short)
        if name
    ]


@cache
def _stems() -> list[tuple[str, str]]:
    ending = r"(?:(?<=\w{4})ск)?(?:ая|ий)$|ия$|ье$|[аяьо]$"
    stems = ((re.sub(ending, "", word), code) for word, code in _first_words())
    return [
        (stem, code)
        for stem, code in stems
        if len(stem) >= _SHORTEST_STEM and not stem.startswith(_NO_PLACES)
    ]


@cache
def _beginnings() -> tuple[str, ...]:
    """Every name begins so, in any of its cases. «НАО» and «СПб» have no ending to lose."""
    words = {word for word, _ in _first_words()}
    short = {word for word in words if len(word) < _SHORTEST_STEM}
    return (*short, *(word[:-1][: max(_SHORTEST_STEM, len(word) - 3)] for word in words - short))
