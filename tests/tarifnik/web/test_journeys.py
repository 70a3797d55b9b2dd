"""An analyst's work in a real browser, from an empty database."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from openpyxl import load_workbook
from playwright.sync_api import expect

from harness import ROOT, specimen
from harness.typeset import to_pdf
from tests.support.edits import replacing

EXAMPLES = ROOT / "examples"
TVER = specimen("transmission-under")


def upload(page, *files):
    page.goto(page.home)
    page.set_input_files("#files", files)
    page.get_by_role("button", name="Read", exact=True).click()
    expect(page.locator("#progress")).to_contain_text("done", timeout=60_000)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def test_from_an_empty_database_to_a_bill(page, desk):
    expect(page.locator("main")).to_contain_text("There are no acts yet")
    damaged = specimen("transmission-stacked").replace("2,65076", "2,6S076")
    upload(page, desk.save("act.txt", damaged), EXAMPLES / "markup.txt")

    page.locator("#queue a").click()
    expect(page.locator("input.held")).to_be_focused()
    expect(page.locator(".paper .chosen")).to_have_text("2,6S076")
    page.keyboard.type("265,076")
    page.fill("#reason", "Compared")
    page.keyboard.press("Enter")
    expect(page.locator("td:has(input.held) .error")).to_contain_text("outside")
    expect(page.locator("input.held")).to_have_value("265,076")
    expect(page.locator("#reason")).to_have_value("Compared")
    page.fill("input.held", "2,65076")
    page.keyboard.press("Enter")
    press(page, "They are right, save")
    expect(page.locator(".notice.good")).to_contain_text("Days changed: 2026-01-01 – 2026-09-30")
    assert not re.search(
        r"tarifnik \w|extraction|--[a-z]|grid_", page.locator(".work").inner_text()
    )

    upload(page, desk.save("again.txt", damaged.replace("219,99", "229,99")))
    page.locator("#queue a").click()
    expect(page.locator(".changes ins")).to_have_text("229.99")
    press(page, "Accept")
    press(page, "Undo the acceptance")
    press(page, "Accept")
    press(page, "Mark as compared")
    expect(page.locator(".notice.good")).to_contain_text("Marked as compared")
    assert desk.figures("value in (229.99, 2650.76) and compared_by = 'analyst'") == [
        "229.99",
        "2650.76",
    ]

    page.get_by_role("link", name="Tariffs").click()
    page.fill("#on", "2026-02-01")
    press(page, "Show")
    with page.expect_download() as download:
        page.get_by_text("Download for Excel").click()
    download.value.save_as(desk.folder / "got.xlsx")
    assert any(229.99 in row for row in load_workbook(desk.folder / "got.xlsx")["Figures"].values)
    page.get_by_role("link", name="229.99").click()
    expect(page.locator(".paper .chosen")).to_have_text("229,99")

    page.get_by_role("link", name="Bill").click()
    fill_bill(page)
    press(page, "Work out")
    expect(page.locator("#error-load_time")).to_contain_text("Moscow's +7")
    page.select_option("#load_time", "moscow")
    page.fill("#name", "Bakery")
    press(page, "Save the site")
    page.select_option("#voltage", "HV")
    press(page, "Bakery")
    expect(page.locator("#voltage")).to_have_value("MV2")
    page.press("#month", "Enter")
    expect(page.locator(".total").get_by_text("476 546.51 ₽")).to_be_visible()
    assert page.locator(".chart circle").count() == 20
    page.get_by_role("button", name="Русский").click()
    expect(page.locator("#verdict")).to_contain_text("Сравнение")


def fill_bill(page):
    for name, text in {"power_kw": "250", "planned_hours": "8-16"}.items():
        page.fill(f"#{name}", text)
    page.select_option("#region", "RU-PRI")
    page.select_option("#voltage", "MV2")
    page.set_input_files("#files", list(EXAMPLES.glob("*.csv")))
    expect(page.locator("#month")).to_have_value("02.2026")


def test_an_unread_act_is_typed_in(page, desk):
    upload(page, desk.save("act.txt", TVER[: TVER.index("№ п/п")]))
    page.locator("#queue a").click()
    page.select_option("#region", "RU-TVE")
    for name, text in {"number": "0/3", "date": "2024-11-28", "reason": "Paper"}.items():
        page.fill(f"#{name}", text)
    page.fill("#from-0", "")
    page.select_option("#unit-grid_single_rate", "руб./кВт·ч")
    page.fill("[name=cell-grid_single_rate-HV-0-0]", "2,21722")
    page.keyboard.press("ArrowRight")
    page.keyboard.type("2,65076\n")
    expect(page.locator("#error-from-0")).to_be_visible()
    page.fill("#from-0", "2025-01-01")
    page.fill("#to-0", "2025-12-31")
    press(page, "Save")
    press(page, "They are right, save")
    page.locator("input.missing").first.fill("219,99")
    page.fill("#reason", "Paper")
    press(page, "Save")
    press(page, "They are right, save")
    assert sorted(desk.figures()) == ["219.99", "2217.22", "2650.76"]


def test_a_figure_in_a_pdf_is_shown_on_its_page(page, desk, fonts):
    upload(page, desk.save("act.pdf", to_pdf(TVER.replace("3,39234", "3,3?234"))))
    page.locator("#queue a").click()
    expect(page.locator("#marker")).to_be_visible()
    before = page.locator("#marker").bounding_box()
    page.keyboard.press("Tab")
    page.wait_for_function(
        f"() => document.querySelector('#marker').getBoundingClientRect().x > {before['x'] + 9}"
    )


def test_a_scrape_is_started_and_watched(desk, site, browser_page):
    site.publish("О единых (котловых) тарифах", "0/3", "2024-11-28", TVER.encode())
    sources = desk.save("sources.toml", site.sources(region="RU-TVE"))
    with desk.workbench("--sources", sources, "--lang", "ru") as url:
        browser_page.goto(url)
        press(browser_page, "Проверить")
        expect(browser_page.locator("#progress a")).to_contain_text(
            "Тверская область", timeout=60_000
        )


@pytest.mark.parametrize("language", ["en", "ru"])
def test_every_screen_is_accessible_and_fits_its_window(stocked, browser_page, language):
    unread = stocked.save("unread.txt", TVER[: TVER.index("№ п/п")])
    files = (*EXAMPLES.glob("*.txt"), unread, stocked.save("edit.txt", replacing()))
    stocked.run("ingest", *files, status=1)
    page = browser_page

    def check():
        found = Axe().run(page).response["violations"]
        assert [v["id"] for v in found if v["impact"] in ("serious", "critical")] == [], page.url
        assert page.evaluate("document.documentElement.scrollWidth <= innerWidth"), page.url
        # Beside `.work` stands the source, and a specimen's first line has an English half.
        text = page.locator("main, .work").last.inner_text()
        words = re.findall(r"[A-Za-z]{3,}", re.sub(r"\S+\.\w{2,4}\b", "", text))
        ours = set(words) - {"PDF", "Word", "Excel", "analyst", "III"}
        assert text and (language == "en" or not ours), page.url

    with stocked.workbench("--lang", language) as url:
        page.goto(url)
        reviews = page.locator("#queue a").evaluate_all("links => links.map(link => link.href)")
        assert len(reviews) >= 3
        term = "tariffs/term?region=RU-PRI&on=2026-02-01&component=grid_losses&voltage=HV"
        others = (
            "",
            "tariffs?region=RU-PRI&on=2024-08-01",
            "price?region=RU-PRI&month=2026-02&voltage=HV&power_kw=700&category=6&imbalance=1,500",
            term,
            "acts",
            "coverage",
            "lessons",
            "absent",
            "bill",
        )
        for address in (*reviews, *(url + each for each in others)):
            page.goto(address)
            check()
        fill_bill(page)
        page.select_option("#load_time", "moscow")
        page.locator("button.main").click()
        expect(page.locator("#verdict")).to_be_visible()
        check()
