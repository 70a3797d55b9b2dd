"""The price card. Each price is worked out here, from the figures that the specimens print."""

import re
from decimal import Decimal

import pytest
from lxml import html
from playwright.sync_api import expect

import tarifnik
from harness import ROOT, specimen
from tarifnik.web import create_app
from tarifnik.web.bench import Bench
from tests.support.edits import replacing

pytestmark = pytest.mark.slow
PRIMORSKY = {"region": "RU-PRI", "month": "2024-07", "voltage": "MV2", "category": "1"}
TERMS = {"wholesale_average": "2 500,10", "infrastructure_fee": "4,55", "sales_cost": "100"}


def card(db, language="en", **query):
    reply = (
        create_app(Bench(db, "analyst", language)).test_client().get("/price", query_string=query)
    )
    assert reply.status_code == 200
    return html.fromstring(reply.text)


def text(page, id):
    return " ".join(page.get_element_by_id(id).text_content().replace("\u202f", "").split())


def options(page, name):
    return page.xpath(f"//select[@name='{name}']/option/@value")


def has_price(page):
    return bool(page.find_class("worked-out"))


@pytest.fixture
def db(stocked):
    return stocked.db


@pytest.mark.parametrize("month", ["2024-07", "07.2024"])
def test_the_price_with_and_without_vat(db, month):
    page = card(db, **PRIMORSKY | TERMS | {"month": month})
    # 2500.10 + 3322.87 + 4.55 + 100, and a fifth more.
    assert text(page, "energy-net") == "Without VAT 5927.52 RUB/MWh 5.92752 RUB/kWh"
    assert text(page, "energy-gross") == "With 20% VAT 7113.024 RUB/MWh 7.113024 RUB/kWh"
    assert text(page, "rate-energy").startswith("Energy ЦКРЦЭМj,m = ЦСВРЦЭМm + ЦСЕТj,m")


def test_a_price_zone_adds_the_grid_rate_and_the_markup_of_the_power(stocked):
    stocked.run("ingest", ROOT / "examples" / "markup.txt")
    asked = PRIMORSKY | {"month": "02.2026", "wholesale_average": "2000", "infrastructure_fee": "5"}
    assert "depends on the power" in text(card(stocked.db, **asked), "error-power_kw")
    page = card(stocked.db, **asked, power_kw="700")
    (grid,) = tarifnik.query(
        db=stocked.db, region="RU-PRI", on="2026-02-01", voltage="MV2", component="grid_single_rate"
    )
    net = 2005 + grid.value + Decimal("312.34")
    assert f" {net.normalize()} RUB/MWh" in text(page, "energy-net")
    assert f"22% VAT {(net * Decimal('1.22')).normalize()} " in text(page, "energy-gross")
    assert "From 670 kW" in text(page, "doubt-category")


@pytest.mark.parametrize("category", range(1, 7))
def test_every_rate_is_that_of_the_command(db, category):
    asked = {"region": "RU-SA", "voltage": "LV", "power_kw": "200", "category": category}
    fields = card(db, **asked, month="2024-03").xpath("//td/input/@name")
    terms = {name: f"{101 + number},25" for number, name in enumerate(fields)}
    page = card(db, **asked | terms, month="2024-03")
    for rate in tarifnik.price(db=db, on="2024-03-01", **asked, terms=terms, vat=True).rates:
        assert f" {rate.finals[0].value} RUB" in text(page, f"{rate.rate}-net")
        assert f" {rate.finals[0].value_with_vat} RUB" in text(page, f"{rate.rate}-gross")


@pytest.mark.parametrize("fee", ["", "4,5,5", "4,55 руб/МВт·ч с НДС"])
def test_a_partial_sum_is_never_shown(db, fee):
    page = card(db, **PRIMORSKY | TERMS | {"infrastructure_fee": fee})
    assert not has_price(page)
    assert "Fill in: infrastructure fee." in text(page, "rate-energy")
    assert bool(page.xpath("//*[@id='error-infrastructure_fee']")) == bool(fee)
    assert page.forms[-1].fields["wholesale_average"] == "2 500,10"


@pytest.mark.parametrize(
    ("term", "typed", "doubt"),
    [
        ("wholesale_average", "2,5001", "outside the usual"),
        ("sales_cost", "1,500", "If you mean 1500"),
        ("infrastructure_fee", "4,555", None),
    ],
)
def test_a_doubtful_term_is_marked_beside_its_field(db, term, typed, doubt):
    page = card(db, **PRIMORSKY | TERMS | {term: typed})
    assert doubt in text(page, f"doubt-{term}") if doubt else not page.find_class("doubt")
    assert ("Check the marked terms" in text(page, "rate-energy")) == bool(doubt)


def test_what_an_act_sets_cannot_be_typed_over(db):
    page = card(db, **PRIMORSKY | TERMS, grid_single_rate="1")
    assert "5927.52" in text(page, "energy-net")
    assert "what you typed for it is not used" in text(page, "answer")


def test_the_choices_are_those_that_the_database_has(db):
    page = card(db, **PRIMORSKY)
    assert sorted(options(page, "region")) == sorted(
        ["", "RU-ARK", "RU-KO", "RU-KR", "RU-PRI", "RU-SA", "RU-TVE", "RU-YEV"]
    )
    assert options(page, "supplier") == ["ООО «РТ-Энерго»"]
    assert options(page, "contract") == ["supply", "supply_federal_grid"]
    assert options(page, "group") == []
    page = card(db, region="RU-SA", month="2024-07")
    assert options(page, "supplier") == ["ООО «МТС ЭНЕРГО»"]
    assert options(page, "contract") == options(page, "group") == options(page, "day") == []


@pytest.mark.parametrize(
    ("name", "typed"),
    [
        *(("region", "Атлантида"), ("month", "13.2024"), ("voltage", ""), ("voltage", "x")),
        *(("power_kw", "-5"), ("category", "x"), ("contract", "x"), ("group", "9" * 30)),
        *(("category", "7"), ("contract", "purchase")),
    ],
)
def test_a_faulty_field_is_named_and_the_typed_terms_are_kept(db, name, typed):
    page = card(db, **PRIMORSKY | TERMS | {name: typed})
    assert text(page, f"error-{name}") and not has_price(page)
    assert page.forms[-1].fields["sales_cost"] == "100"


def test_a_month_with_no_act_says_which_are_covered(db):
    page = card(db, **PRIMORSKY | {"region": "RU-YEV", "month": "2020-01"})
    assert "2018-12-31" in page.find_class("bad")[0].text_content()


def test_an_amendment_within_the_month_splits_it(stocked):
    stocked.ingest(replacing("2,65076", "2,70000", since="с 15 июня 2025 года"))
    asked = {"region": "RU-TVE", "month": "2025-06", "voltage": "MV1"}
    assert "is amended by № 44-нп" in text(card(stocked.db, **asked), "answer")
    stocked.run("accept", "--all")
    before, after = (card(stocked.db, **asked, day=day) for day in ("", "2025-06-20"))
    assert options(before, "day") == ["2025-06-01", "2025-06-15"]
    assert "these days only" in text(before, "answer")
    assert "2650.76" in text(before, "answer")
    assert re.search("2700.* as amended by № 44-нп", text(after, "answer"))
    links = [page.find_class("cited")[0].get("href").partition("?")[0] for page in (before, after)]
    assert links[0] != links[1]


def test_a_held_figure_gives_no_price(desk):
    damaged = desk.save("act.txt", specimen("transmission-stacked").replace("2,65076", "2,6S076"))
    desk.run("ingest", damaged, ROOT / "examples" / "markup.txt", status=1)
    terms = {"wholesale_average": "2000", "infrastructure_fee": "5", "power_kw": "100"}
    page = card(desk.db, month="2026-02", voltage="MV1", **terms)
    assert "The act's figure is held" in text(page, "rate-energy") and not has_price(page)


def test_typed_terms_become_a_price_in_the_browser(stocked, browser_page):
    page = browser_page
    with stocked.workbench("--lang", "ru") as url:
        page.goto(f"{url}price")
        page.fill("#month", "07.2024")
        page.select_option("#region", "RU-PRI")
        expect(page.locator("#supplier")).to_have_value("ООО «РТ-Энерго»")
        page.select_option("#voltage", "MV2")
        page.locator("button.main").click()
        expect(page.locator(".totals")).to_contain_text("Цена пока не рассчитана")
        for name, typed in TERMS.items():
            page.fill(f"#{name}", typed)
        page.keyboard.press("Enter")
        expect(page.locator("#energy-net strong")).to_have_text("5 927,52")
        expect(page.locator("#energy-gross strong")).to_have_text("7 113,024")
        page.select_option("#voltage", "LV")
        expect(page.locator("#energy-net")).to_be_hidden()
        page.locator(".cited").click()
        expect(page.locator(".paper .chosen")).to_contain_text("322,87")


def test_a_group_is_offered_where_it_lowers_the_price(desk):
    act = specimen("primorsky")
    dashes = next(line for line in act.splitlines() if line.count("\t-") >= 8)
    desk.ingest(act.replace(dashes, dashes.replace("\t-", "\t100,00"), 1))
    assert "1" in options(card(desk.db, **PRIMORSKY), "group")
    assert "5827.52" in text(card(desk.db, **PRIMORSKY | TERMS, group="1"), "energy-net")
