"""A site file, and what is typed beside it."""

from datetime import date
from decimal import Decimal

import pytest

import tarifnik
from harness.year import write_months
from tarifnik.pricing.bills.site import request_of

SITE = """
name = "Цех"
Region = "город Москва"
voltage = "СН-2"
power-kw = 200.5
load = 'files\\load'
ratio = ["10/5"]
vat = true
"""


@pytest.fixture
def site(tmp_path):
    def save(more="", encoding="utf-8"):
        (tmp_path / "site.toml").write_text(SITE + more, encoding)
        return tmp_path / "site.toml"

    return save


@pytest.mark.slow
def test_a_site_gives_the_bill_that_its_options_would(site, tmp_path):
    folders = write_months(tmp_path / "files", [date(2025, 4, 1)])
    file = site('levels = "files/levels"\n[month."апрель 2025"]\nnight = "23-7"', "cp1251")
    typed = tarifnik.bill(
        month="2025-04",
        region="RU-MOW",
        voltage="MV2",
        power_kw="200.5",
        load=folders["load"],
        levels=folders["levels"],
        ratio=2,
        night="23-7",
        vat=True,
    )
    kept = tarifnik.bill(month="2025-04", site=file)
    assert (kept.categories, kept.consumer.name) == (typed.categories, "Цех")
    assert kept.categories[1].total_with_vat


def test_what_is_typed_comes_first(site):
    file = site('levels = "l.xls"\n[month."2025-04"]\nnight = "23-7"')
    asked = request_of(file, month="2025-04", voltage="НН", vat=False, night="21-5", terms_file="t")
    assert (asked.voltage, asked.vat, asked.levels) == ("НН", False, None)
    assert asked.power_kw == Decimal("200.5")
    assert asked.in_month(date(2025, 4, 1)).night == "21-5"


def test_terms_are_replaced_one_by_one(site):
    april = '[month."2025-04".set]\nwholesale_average = 2\ninfrastructure_fee = 4'
    file = site(f"[set]\nsales_cost = 100\ninfrastructure_fee = 3\n{april}")
    asked = request_of(file, month="2025-04", terms={"Wholesale_Average": "2500"})
    own = {"sales_cost": "100", "infrastructure_fee": "4", "Wholesale_Average": "2500"}
    assert asked.in_month(date(2025, 4, 1)).terms == own
    assert asked.in_month(date(2025, 5, 1)).terms == own | {"infrastructure_fee": "3"}


@pytest.mark.parametrize(
    ("line", "fault"),
    [
        ('loadtime = "local"', "'loadtime' is no option here; write load_time"),
        ('zones_time = "UTC"', "zones_time: it should be one of moscow, local"),
        ('plan = "C:\\new\\template.csv"', "plan: a backslash needs single quotes"),
        ('REGION = "RU-PRI"', "REGION is given twice"),
        ("night = 23-7", "not valid TOML.*line 9"),
        ('month = "2025-04"', "month: it should be a table"),
        ('[month."2025-04"]\nvoltage = "НН"', "month: 2025-04: 'voltage' is no option here"),
        ("[set]\nsales = 1\nnonsense = 2", "set: .*is no component"),
    ],
)
def test_a_fault_names_the_file_and_the_key(site, line, fault):
    with pytest.raises(tarifnik.TarifnikError, match=f"site.toml: {fault}"):
        request_of(site(line), month="2025-04")
