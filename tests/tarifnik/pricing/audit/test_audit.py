"""`audit`, on a supplier's real price levels and an act with the figures that they imply."""

import json
import re

import pytest

from harness.months import workbook

ACT = """ГОСУДАРСТВЕННЫЙ КОМИТЕТ РЕСПУБЛИКИ БАШКОРТОСТАН ПО ТАРИФАМ
ПОСТАНОВЛЕНИЕ от 20.06.2019 № 0/1
Об установлении единых (котловых) тарифов на услуги по передаче электрической энергии
1. Установить тарифы с 01.07.2019 по 30.06.2020 согласно приложению.
Приложение
Единые (котловые) тарифы на услуги по передаче электрической энергии (без НДС)
Показатель\tЕдиница измерения\tВН\tСН-1\tСН-2\tНН
Одноставочный тариф\tруб./МВт·ч\t1224,84\t2019,99\t1964,16\t2456,18
ставка за содержание сетей\tруб./МВт·мес\t537675,72\t895752,93\t779254,62\t951998,31
ставка на оплату потерь\tруб./МВт·ч\t171,98\t234,16\t415,64\t732,71
"""
MARKUP = """ГОСУДАРСТВЕННЫЙ КОМИТЕТ РЕСПУБЛИКИ БАШКОРТОСТАН ПО ТАРИФАМ
ПОСТАНОВЛЕНИЕ от 20.12.2019 № 0/2
Об установлении сбытовой надбавки гарантирующего поставщика ООО «ЭСКБ» на 2020 год
1. Установить надбавку согласно приложению.
Приложение
Сбытовые надбавки гарантирующего поставщика ООО «ЭСКБ» на 2020 год (без НДС)
Подгруппа\tЕдиница измерения\t1 полугодие\t2 полугодие
менее 670 кВт\tруб./кВт·ч\t0,31800\t0,33000
"""


def audit(desk, shared, name, *flags, status, region="RU-BA"):
    file = shared / "outside" / "market" / f"levels-{name}.xls"
    return desk.json("audit", file, "--region", region, *flags, status=status)


@pytest.mark.parametrize("month", ["2020-05", "2020-06"])
def test_sound_months_pass(desk, shared, month):
    desk.ingest(ACT)
    result = audit(desk, shared, f"eskb-{month}", status=0)
    assert (result["differences"], result["compared_with_acts"] > 10_000) == ([], True)
    assert any("guaranteeing_markup" in what for what in result["not_compared"])


def test_the_suppliers_own_slip_is_found_with_or_without_an_act(desk, shared):
    without = audit(desk, shared, "eskb-2019-08", status=1)["differences"]
    desk.ingest(ACT)
    for found in (without, audit(desk, shared, "eskb-2019-08", status=1)["differences"]):
        assert {(each["difference"], each["count"]) for each in found} == {("320.28", 744)}
        blamed = [each["blamed"].split()[1:4] for each in found]
        assert blamed == [[category, "energy", "purchase"] for category in "3456" for _ in range(4)]


def test_category_1_alone_is_named_and_no_database_is_needed(desk, shared):
    file = shared / "outside" / "audit" / "levels-eskb-2020-03.xls"
    done = desk.run("audit", file, "--region", "RU-BA", "--format", "json", status=1)
    found = json.loads(done.stdout)["differences"]
    assert [each["difference"] for each in found] == ["-0.22"] * 4
    assert {n for each in found for n in re.findall(r"category (\d)", str(each))} == {"1"}
    assert "tariffs.db: no database" in done.stderr
    assert not desk.db.exists()


@pytest.mark.parametrize(
    ("old", "new", "term"),
    [("415,64", "415,65", "grid_losses MV2"), ("951998,31", "951988,31", "grid_maintenance LV")],
)
def test_one_changed_digit_in_the_act_is_found(desk, shared, old, new, term):
    desk.ingest(ACT.replace(old, new))
    found = audit(desk, shared, "eskb-2020-06", status=1)["differences"]
    assert {each["term"] for each in found} == {term}
    assert all("every rate with this term" in each["verdict"] for each in found)


def test_the_markup_is_checked_to_the_kopeck_with_the_fee(desk, shared):
    desk.ingest(ACT)
    desk.ingest(MARKUP)
    audit(desk, shared, "eskb-2020-06", "--fee", "2,90", status=0)
    found = audit(desk, shared, "eskb-2020-06", "--fee", "2,80", status=1)["differences"]
    assert {each["difference"] for each in found} == {"0.10"}


def test_having_compared_nothing_is_no_pass(desk, shared):
    desk.ingest(ACT)
    result = audit(desk, shared, "irkutsk-2024-01", status=1, region="RU-IRK")
    assert (result["compared_with_acts"], result["differences"]) == (0, [])
    file = desk.save("other.xlsx", workbook([["Отчёт", 1]]))
    assert "no price levels" in desk.run("audit", file, "--region", "RU-BA", status=1).stderr


def test_another_regions_levels_are_refused(desk, shared):
    file = shared / "outside" / "market" / "levels-irkutsk-2024-01.xls"
    done = desk.run("audit", file, "--region", "RU-BA", status=1)
    assert re.search(r"irkutsk-2024-01.xls: it is for RU-IRK .* not for RU-BA", done.stderr)
    assert not done.stdout
