"""The names of the 83 regions, in documents and as people type them."""

import csv
import re

import pytest

from parsers.regions import regions_hinted, typed_region
from parsers.regions.mentions import regions_named
from parsers.regions.names import NAMES
from parsers.words.text import fold
from schema.errors import UsageError

# The genitive, dative, accusative, instrumental and prepositional of what official names hold.
CASES = {
    r"(?<=ск|цк)ий\b": ("ого", "ому", "ий", "им", "ом"),
    r"ый\b": ("ого", "ому", "ый", "ым", "ом"),
    r"ая\b": ("ой", "ой", "ую", "ой", "ой"),
    r"(?<=област)ь": ("и", "и", "ь", "ью", "и"),
    r"(?<= кра)й": ("я", "ю", "й", "ем", "е"),
    r"(?<=Республик)а": ("и", "е", "у", "ой", "е"),
    r"(?<=Москв)а": ("ы", "е", "у", "ой", "е"),
    r"(?<=округ)$|(?<=бург)$|(?<=^город)": ("а", "у", "", "ом", "е"),
}


def declined(name):
    yield name
    for case in range(5):
        text = name
        for ending, forms in CASES.items():
            text = re.sub(ending, forms[case], text)
        yield text


def test_there_are_83():
    assert len(NAMES) == 83


@pytest.mark.parametrize("code", NAMES)
def test_every_region_is_known_by_each_of_its_names(code):
    row = NAMES[code]
    for name in (*declined(row.official), *row.short):
        assert regions_named(fold(f"по тарифам {name.upper()} от")) == {code}, name
        assert typed_region(name) == code, name
    assert typed_region(row.english) == typed_region(code.lower()) == code
    if row.capital:
        place = fold(f"г. {row.capital}")
        assert (regions_named(place), regions_hinted(place)) == (set(), {code})
        assert typed_region(row.capital) == typed_region(place) == code


def test_real_regulators_names_give_their_regions(shared):
    with (shared / "outside" / "portal" / "regulators.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    assert len(rows) > 76
    for row in rows:
        assert regions_named(fold(row["name"])) == {row["region"]}, row["name"]


@pytest.mark.parametrize(
    ("code", "spellings"),
    {
        "KEM": ("Кузбасса", "Кемеровской области - Кузбасса", "Кемеровская обл."),
        "SE": ("РСО-Алания", "РСО - Алании", "Республики Северная Осетия-Алания"),
        "MOW": ("г. Москва", "г.Москвы", "Москве", "города федерального значения Москвы"),
        "MOS": ("Подмосковья", "Московской обл"),
        "KHM": ("ХМАО-Югры", "Югре", "Ханты - Мансийского АО", "Ханты-Мансийский округ"),
        "YAN": ("Ямало-Ненецкого а.о.", "Ямало - Ненецкого автономного округа", "Ямала"),
        "SPE": ("С.-Петербурга", "Санкт Петербург", "г. Санкт-Петербурге"),
        "BA": ("Башкирии", "Респ. Башкортостан", "Башкортостана"),
        "CU": ("Чувашской Республики - Чувашии", "Республика Чувашия"),
        "SA": ("РС (Я)", "Якутии", "Республики Саха"),
        "ME": ("Марий-Эл",),
        "YEV": ("Еврейской АО",),
    }.items(),
)
def test_short_and_careless_spellings(code, spellings):
    for text in spellings:
        assert regions_named(fold(text)) == {typed_region(text)} == {f"RU-{code}"}, text


@pytest.mark.parametrize(
    "text",
    [
        "Коми-Пермяцкого автономного округа",
        "Долгано-Ненецкого автономного округа",
        "комитет",
        "Москвина",
        "Московский проспект",
        "Алтай",
        "ул. Кирова, 5",
        "Владимир Петров",
    ],
)
def test_what_only_looks_like_a_region(text):
    assert regions_named(fold(text)) | regions_hinted(fold(text)) == set()


def test_regions_as_people_type_them():
    typed = {
        "Приморский": "PRI",
        "primorsky": "PRI",
        "Омская": "OMS",
        "коми": "KO",
        "Твери": "TVE",
        "Московская": "MOS",
        "Ненецкий": "NEN",
        "орел": "ORL",
        "Ростов": "ROS",
        "хмао": "KHM",
    }
    assert {text: typed_region(text)[3:] for text in typed} == typed
    with pytest.raises(UsageError, match="ambiguous"):
        typed_region("Алтай")
