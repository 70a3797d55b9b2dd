"""The region that a file names is checked against the one that was asked."""

import pytest

from ingest.inputs.market.levels import read_levels, require_region
from ingest.inputs.market.months import levels_by_month, peaks_by_month, terms_by_month
from ingest.inputs.market.regions import region_in, regions_of
from ingest.inputs.rows import InputTable
from parsers.regions.names import NAMES
from schema.errors import TarifnikError
from tests.ingest.inputs.market.samples import TITLE, levels, peaks, read, saved, sheets


@pytest.mark.parametrize(
    ("text", "codes"),
    [
        ("Субъект РФ:;г. Москва", "MOW"),
        ("Регион: Тверь", "TVE"),
        ("Субъект РФ;Московская обл.\nУчастник;АО «Мосэнергосбыт»", "MOS"),
        ("Цены для потребителей г. Москвы и Московской области", "MOS MOW"),
        ("Цены АО «Мосэнергосбыт»", "MOS MOW"),
        ("Цены АО «Мосэнергосбыт» на территории г. Москвы", "MOW"),
        ("Цены АО «ЭнергосбыТ Плюс» в Кировской области", "KIR"),
        ('Цены ПАО "ТНС энерго Ярославль"', "YAR"),
        ('Цены ООО "ЭСК "Томская"', "TOM"),
        ("Цены ПАО «Пермэнергосбыт»", "PER"),
        ("Цены ООО «ЭСКБ»", "BA"),
        ("Цены ПАО «ТНС энерго Нижний Новгород»", "NIZ"),
        ("Цены для Ненецкого АО на март", "NEN"),
        ("Цены в Республике Коми", "KO"),
        ("Цены в Туве", "TY"),
        ("Цены ООО «Северная сбытовая компания»", ""),
        ("ООО «Свет», 119048, г. Москва, Олсуфьевский пер., 7", ""),
        ("ООО «Свет» (г. Москва, ул. Лесная, 9) для Тульской области", "TUL"),
        ("Поставщик: ООО «Свет», г. Москва", ""),
        ("Адрес:;г. Санкт-Петербург", ""),
        ("г. Москва;10.04.2025", ""),
        ("Часы по времени Москвы, время московское", ""),
    ],
)
def test_what_a_title_says(text, codes):
    said = regions_of(InputTable("", [line.split(";") for line in text.splitlines()]))
    assert sorted({code[3:] for each in said for code in each.codes}) == codes.split()


@pytest.mark.parametrize(
    ("named", "own", "other"),
    [
        ("Московской области", "RU-MOS", "RU-MOW"),
        ("Тюменской области", "RU-YAN", "RU-OMS"),
        ("ХМАО-Югры", "RU-KHM", "RU-YAN"),
    ],
)
def test_another_regions_levels_are_refused(tmp_path, named, own, other):
    found = read_levels(*saved(tmp_path, {"levels": levels(f"{TITLE} для {named}")}))
    assert named[:4] in require_region(found, own)
    with pytest.raises(TarifnikError, match=f"and not for {other}"):
        require_region(found, other)


def test_every_regions_name_is_found_in_a_title():
    for code, names in NAMES.items():
        for name in (names.official, *names.short):
            assert code in region_in(f"Цены, {name}").codes


def test_a_file_that_names_no_region_says_so(tmp_path):
    assert "names no region" in read(levels_by_month, tmp_path, levels())[1].used[-1]


def test_another_regions_sheet_is_left_out(tmp_path):
    book = sheets({"Московская область": levels(price="4100,00"), "Москва": levels()})
    found, account = read(levels_by_month, tmp_path, book)
    assert min(min(amounts.values()) for amounts in found.rates.values()) == 4000
    assert account.left_out[0].startswith("sheet «Московская область»: it is for RU-MOS")


@pytest.mark.parametrize(
    "text",
    [
        peaks("Дата;Тульская область;Москва", "{day};11;9"),
        peaks("Субъект РФ;Дата;Час", "Тульская область;{day};11\nМосква;{day};9"),
        peaks("Субъект РФ:;Тула\nДата;Час", "{day};11") + "\n" + peaks("Регион;Москва\nДата;Час"),
    ],
    ids=["columns", "rows", "blocks"],
)
def test_peak_hours_of_several_regions(tmp_path, text):
    found, account = read(peaks_by_month, tmp_path, text)
    assert (set(found.values()), "Тул" in account.left_out[0]) == ({8}, True)
    with pytest.raises(TarifnikError, match="not for RU-TVE"):
        read(peaks_by_month, tmp_path, text, "RU-TVE")


def test_terms_of_several_regions(tmp_path):
    text = "Регион;wholesale_average\nRU-TUL;2400\nМосква;2500"
    found, account = read(terms_by_month, tmp_path, text)
    assert [*found.given["wholesale_average"].values()] == [2500]
    assert "RU-TUL" in account.left_out[0]
