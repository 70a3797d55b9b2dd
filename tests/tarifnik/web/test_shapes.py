"""An act is reviewed in the shape of its source, with its ledger on the source."""

import re

import pytest
from playwright.sync_api import expect

from harness import specimen
from harness.typeset import to_pdf
from ingest.store.snapshot import reading
from tarifnik.review.dossier import dossier
from tarifnik.web import create_app
from tarifnik.web.bench import Bench
from tests.support.coded import coded_act
from tests.tarifnik.web.test_deciding import ACT, cell, done, opened
from tests.tarifnik.web.test_journeys import press
from tests.tarifnik.web.test_pointing import amount


def paste(page, field, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    field.focus()
    page.keyboard.press("Control+v")


def test_a_block_is_pasted_and_outlives_another_kind_of_act(page, desk):
    opened(page, desk, coded_act(2024))
    field = lambda name: page.locator(f"[name=cell-grid_{name}-0]")  # noqa: E731
    block = "1 905,35\t2 016,35\r\n912 345,60\t912 456,60\r\n"
    paste(page, field("single_rate-LV-1"), block)
    expect(page.locator("#pasted")).to_contain_text("Nothing was pasted")
    expect(field("single_rate-LV-1")).to_have_value("")
    paste(page, field("single_rate-HV-0"), block)
    page.keyboard.press("Control+z")
    expect(field("maintenance-MV1-0")).to_have_value("")
    paste(page, field("single_rate-HV-0"), block)
    for kind, shown in (("sales_markup", 0), ("transmission", 1)):
        with page.expect_navigation():
            page.select_option("#kind", kind)
        expect(page.locator("td [name=cell-grid_maintenance-MV1-0-0]")).to_have_count(shown)
    expect(field("maintenance-MV1-0")).to_have_value("912 456,60")

    field("losses-HV-0").focus()
    amount(page, "312,17").click()
    press(page, "Save")
    pointed = page.locator("#preview tr", has_text="312,17")
    expect(pointed.locator("th")).to_contain_text("ВН")
    expect(pointed).to_contain_text("с 01.01.2024 по 30.06.2024 › У-2")
    field("losses-HV-0").fill("")
    for _ in range(2):
        with page.expect_navigation():
            page.locator("[name=confirmed]").click()
    expect(done(page)).to_be_visible()
    assert sorted(desk.figures()) == ["1905.35", "2016.35", "912345.60", "912456.60"]


def test_a_sound_pdf_has_its_ledger_and_untouched_fields_are_no_change(page, desk, fonts):
    opened(page, desk, to_pdf(ACT), "act.pdf")
    expect(page.locator(".ledger")).to_contain_text("read: 24")
    amount(page, "219,99").click()
    expect(cell(page, "219,99")).to_be_focused()
    assert any("\u202f" in each.input_value() for each in page.locator("[data-stored]").all())
    press(page, "Save")
    expect(page.locator("#error-reason")).to_have_text("Nothing was changed.")


@pytest.mark.slow
def test_a_real_act_has_its_own_columns_and_its_dashes_are_folded(desk, shared):
    desk.run("ingest", shared / "resolutions" / "primorsky-2023-65-23.txt")
    ((document,),) = desk.sql("select sha256 from documents")
    with reading(desk.db) as connection:
        part = dossier(connection, document).parts[0]
    (table,) = part.tables
    first = [figure["typed"] for figure in table.rows[0].cells]
    assert (len(first), first[3:5]) == (8, ["3710,76", "1905,35"])
    assert sum(len(row.figures) for row in table.rows) == len(part.figures)
    assert sum(len(row.figures) for row in table.rows if row.is_dashes) >= 128


@pytest.mark.slow
def test_a_formula_is_set_against_its_family(desk):
    desk.ingest(specimen("primorsky").replace("+ Ц_{m}^{ПУ}", "+ Ц_{m}^{СВРЦМ}", 1), status=1)
    ((document,),) = desk.sql("select sha256 from documents")
    page = create_app(Bench(desk.db, "analyst", "en")).test_client().get(f"/review/{document}").text
    odd, sound = page.split('<div class="formula">')[1:3]
    assert re.findall(r"<mark.*?<sup>(\w+)", odd) == ["СВРЦМ", "ПУ"]
    assert "КРЦЭМ" in odd and "capacity price" in odd and "differs from" in odd
    assert "matches the standard one" in sound and "<mark" not in sound
