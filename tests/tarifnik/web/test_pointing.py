"""A table is entered in a real browser, by pointing at its figures."""

import re
from decimal import Decimal

from playwright.sync_api import expect

from harness.typeset import to_pdf
from tests.support.coded import VOLTAGES, coded_act, figures, printed


def review(page, desk, content, name="act.txt"):
    desk.ingest(content, name, status=None)
    ((document,),) = desk.sql("select sha256 from documents where name like ?", f"%{name}")
    page.goto(f"{page.home}review/{document}")
    expect(page.locator(".pointing")).to_be_visible()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def save(page):
    press(page, "Save")
    page.locator("[name=confirmed]").click()


def amount(page, text):
    return page.locator(f".amount[title='{text}']")


def stored(desk, year):
    sql = """select component, voltage, valid_from, valid_to, value_exact from tariff_values
        where valid_from like ?"""
    return {row[:4]: Decimal(row[4]) for row in desk.sql(sql, f"{year}-%")}


def open_errors(desk):
    return desk.json("findings", "--severity", "error", status=None)


def test_a_table_is_taught_by_pointing_and_reads_the_next_years(page, desk):
    other_row = "Позиция Г\t" + "\t".join(f"7{n}1,55" for n in range(8))
    act = lambda year, **how: coded_act(year, **how).rstrip() + f"\n{other_row}\n"  # noqa: E731
    review(page, desk, act(2024))
    expect(page.locator("#number")).to_have_value("24/5")
    amount(page, "201,17").click(modifiers=["Shift"])
    expect(page.locator(".amount.used")).to_have_count(8)
    page.keyboard.press("Control+z")
    expect(page.locator(".amount.used")).to_have_count(0)
    amount(page, "1905,35").click()
    amount(page, "2016,35").click(modifiers=["Shift"])
    press(page, "Add a period")
    expect(page.locator("#from-2")).to_have_value("")
    expect(page.locator(".amount.used")).to_have_count(8)
    for rate, first in (("grid_maintenance", "912345,60"), ("grid_losses", "201,17")):
        page.focus(f"[name=cell-{rate}-HV-0-0]")
        page.keyboard.press("F2")
        expect(amount(page, first)).to_be_focused()
        page.keyboard.press("Shift+Enter")
    press(page, "The rows that I took nothing from are not ours")
    save(page)
    expect(page.locator(".notice.good")).to_be_visible()
    assert (stored(desk, 2024), open_errors(desk)) == (figures(2024), [])
    assert desk.sql("select distinct appendix from tariff_appendices") == [("1",)]
    assert all(text for (text,) in desk.sql("select source_text from tariff_values"))

    review(page, desk, act(2025), "2025.txt")
    expect(page.locator(".notice.lesson")).to_contain_text("№ 24/5")
    expect(page.locator(".amount.lesson")).to_have_count(24)
    assert stored(desk, 2025) == {}
    press(page, "Accept")
    expect(page.locator(".notice.good")).to_be_visible()
    assert stored(desk, 2025) == figures(2025)

    review(page, desk, act(2026, voltages=[*VOLTAGES][::-1]), "2026.txt")
    expect(page.locator(".amount.unread")).to_have_count(32)
    assert stored(desk, 2026) == {}

    page.get_by_role("link", name="Lessons").click()
    page.get_by_text("Withdraw", exact=True).click()
    press(page, "Withdraw the lesson")
    expect(page.locator("main")).to_contain_text("There are no lessons yet")


def test_columns_of_a_pdf_are_taken_and_a_slip_is_caught(page, desk, fonts):
    review(page, desk, to_pdf(coded_act(2024)), "act.pdf")
    page.select_option("#take", "column")
    page.select_option("#direction", "down")
    top_row = [(key, figure) for key, figure in figures(2024).items() if "single" in key[0]]
    for _, figure in sorted(top_row, key=lambda each: each[0][2]):
        amount(page, printed(figure)).click()
    field = page.locator("[name=cell-grid_losses-HV-0-0]")
    for slip in ("210,17", "201,71"):
        field.fill(slip)
        expect(amount(page, "201,17")).not_to_have_class(re.compile("used"))
        press(page, "Save" if slip == "210,17" else "They are right, save")
        expect(page.locator("td .error")).to_contain_text(slip.replace(",", "."))
        assert stored(desk, 2024) == {}
    field.fill("201,17")
    save(page)
    expect(page.locator(".notice.good")).to_be_visible()
    assert (stored(desk, 2024), open_errors(desk)) == (figures(2024), [])


def test_a_run_stops_at_a_dash_and_fills_a_partly_read_table(page, desk):
    review(page, desk, coded_act(2024).replace("2127,35", "-"))
    amount(page, "1905,35").click(modifiers=["Shift"])
    expect(page.locator(".amount.used")).to_have_count(2)
    save(page)
    expect(page.locator(".notice.good")).to_be_visible()
    expect(page.locator(".pointing")).to_be_visible()
    page.locator("input.missing[aria-label*='osses'][aria-label*='ВН']").first.focus()
    expect(page.locator(".amount.read")).to_have_count(2)
    amount(page, "201,17").click()
    page.fill("#reason", "As printed")
    save(page)
    expect(page.locator(".error")).to_have_count(0)
    expect(page.locator(".amount.read")).to_have_count(3)
    assert stored(desk, 2024).items() < figures(2024).items()
