"""Where an act applies: in one region or several, and never where it only mentions."""

import pytest
from openpyxl import load_workbook

from harness import amendments
from parsers.headings.territory import find_territory
from tests.support.acts import JOINT, act, table

THREE = ["RU-KHM", "RU-TYU", "RU-YAN"]
UGRA = "Ханты-Мансийского автономного округа - Югры"
SHARED = act(f"РЕГИОНАЛЬНАЯ ЭНЕРГЕТИЧЕСКАЯ КОМИССИЯ {JOINT.upper()}")


@pytest.mark.parametrize(
    ("letterhead", "title", "expected"),
    [
        (f"РЭК {JOINT}", "", "TYU KHM YAN"),
        ("РЭК\nТюменской области\nХМАО-Югры\nЯмало-\nНенецкого АО", "", "TYU KHM YAN"),
        ("Департамент Тюменской области", f"по сетям {JOINT}", "TYU KHM YAN"),
        ("", "по сетям ЯНАО, ХМАО и Тюменской области (без автономных округов)", "TYU KHM YAN"),
        ("РЭК Краснодарского края", "по сетям Краснодарского края и Республики Адыгея", "KDA AD"),
        ("РЭК Москвы и Московской области", "по сетям Москвы и Московской области", "MOS MOW"),
        # Mentions.
        ("Департамент Тюменской области", "по сетям Тюменской области без ХМАО и ЯНАО", "TYU"),
        (f"РСТ {UGRA}\n628011, Тюменская область, г. Ханты-Мансийск", "", "KHM"),
        (f"Тюменская область\nРСТ {UGRA}", f"по сетям {UGRA} Тюменской области", "KHM"),
        ("Департамент Ямало-Ненецкого автономного округа", "", "YAN"),
        ("Управление НАО\nЗарегистрирован в Минюсте по Архангельской области", "", "NEN"),
        ("Комитет Московской области\nг. Москва", "для ПАО «Россети Москва»", "MOS"),
        ("Комитет Ленинградской области\nСанкт-Петербург", "для ООО «Луч» (г. Москва)", "LEN"),
        ("Управление Алтайского края", 'для АО "Сети Республики Алтай"', "ALT"),
        ("Служба Кировской области", "для АО Коми энергосбытовая компания", "KIR"),
        ("Комитет по тарифам\nг. Тверь", "по сетям Псковской области", "PSK"),
        # Only a place of signing.
        ("Комитет по тарифам\nг. Тверь", "для ПАО «Россети Кубань»", "TVE"),
        ("Комиссия г. Москва", "", "MOW"),
        # Doubt.
        ("Комитет Санкт-Петербурга", "на территории Санкт-Петербурга и Ленинградской области", ""),
        (f"РСТ {UGRA}", "на территории Тюменской области", ""),
        ("Законодательство Москвы и Московской области", "", ""),
        ("", "по сетям Москвы и Московской области", ""),
        ("", "для ПАО «Россети Кубань»", ""),
    ],
)
def test_the_regions_of_a_heading(letterhead, title, expected):
    found = find_territory(letterhead, [f"Тарифы {title} на 2024 год"], letterhead, None)
    assert " ".join(code[3:] for code in found.regions) == expected


def test_a_source_outweighs_a_city_where_others_sign_too():
    assert find_territory("Комитет\nг. Москва", [], "", "RU-MOS").regions == ("RU-MOS",)


def single_rates(desk, day="2024-12-01"):
    rows = desk.json("query", "--voltage", "ВН", "--on", day)
    return [(row["region"], row["value_exact"]) for row in rows]


def test_it_is_answered_under_each_region(desk):
    assert "RU-TYU, RU-KHM, RU-YAN № 248-т" in desk.ingest(SHARED).stdout
    assert single_rates(desk) == [(region, "1339.98") for region in THREE]
    assert [row["region"] for row in desk.json("query", "--region", "Югра")] == ["RU-KHM"] * 4
    assert [(row["region"], row["records"]) for row in desk.json("status")["stored"]] == [
        (region, 4) for region in THREE
    ]
    once, in_yamal = desk.json("findings"), desk.json("findings", "--region", "ЯНАО")
    assert once and [each | {"region": "RU-YAN"} for each in once] == in_yamal
    desk.run("export", "all.xlsx")
    captions = [row[0] or "" for row in load_workbook(desk.folder / "all.xlsx")["Tariffs"].values]
    assert [text[:6] for text in captions if "№" in text] == THREE
    assert "already stored" in desk.run("ingest", "act.txt", "--region", "ХМАО").stdout


def test_it_is_decided_corrected_and_repealed_once(desk):
    desk.ingest(SHARED)
    desk.ingest(SHARED.replace("1339,98", "1393,98"), "reissue.txt")
    assert [change["new"] for change in desk.json("diff")] == ["1393.98"]
    desk.run("review", "--region", "ЯНАО", "--output", "review.html")
    assert "tarifnik accept 2" in (desk.folder / "review.html").read_text("utf-8")
    desk.run("accept", "2")
    stated = ("--component", "СЕТ", "--voltage", "ВН", "--value", "1400,00", "--reason", "Erratum")
    desk.run("correct", "ХМАО:248-т", *stated)
    assert single_rates(desk) == [(region, "1400.00") for region in THREE]
    target = "приказ от 13.12.2023 № 248-т «Об установлении тарифов»"
    repeal = amendments.act("О признании утратившим силу", f"Признать утратившим силу {target}.")
    desk.ingest(repeal.replace("ПРИМОРСКОГО КРАЯ", JOINT), "repeal.txt")
    desk.run("accept", "--all")
    assert (len(single_rates(desk, "2024-08-31")), single_rates(desk)) == (3, [])
    assert desk.sql("select region from tariff_amendments order by 1") == [(r,) for r in THREE]


def test_an_appendix_for_one_of_the_regions_is_published_there_alone(desk):
    first = SHARED.replace("Приложение\n", "Приложение № 1\n").replace(
        "энергии  на", "энергии по сетям Тюменской области и ЯНАО на"
    )
    desk.ingest(f"{first}\nПриложение № 2\n{table(f'по сетям {UGRA}', single='1500,00')}")
    assert single_rates(desk) == list(zip(THREE, ("1500.00", "1339.98", "1339.98"), strict=True))


def test_doubt_holds_the_act_until_a_person_names_its_regions(desk):
    text = act("КОМИТЕТ САНКТ-ПЕТЕРБУРГА", "по сетям Санкт-Петербурга и Ленинградской области")
    assert "region_uncertain" in desk.ingest(text, status=1).stderr
    assert desk.figures() == []
    desk.run("correct", "act.txt", "--region", "СПб; Ленобласть", "--reason", "Clause 1")
    assert single_rates(desk) == [("RU-LEN", "1339.98"), ("RU-SPE", "1339.98")]
    desk.run("correct", "act.txt", "--region", "Петербург", "--reason", "On second thoughts")
    assert single_rates(desk) == [("RU-SPE", "1339.98")]
    desk.run("correct", "--withdraw", "2")
    assert desk.figures() == []
