"""The review page loses nothing that was typed, and does nothing that it has not shown."""

import pytest
from playwright.sync_api import expect

from harness import specimen
from harness.amendments import editing
from tarifnik.web import create_app
from tarifnik.web.bench import Bench
from tests.support.coded import coded_act
from tests.tarifnik.web.test_journeys import press

ACT = specimen("transmission-stacked")


def opened(page, desk, content, name="act.txt"):
    desk.ingest(content, name, status=None)
    ((document,),) = desk.sql("select sha256 from documents where name like ?", f"%{name}")
    page.goto(f"{page.home}review/{document}")


def cell(page, stored):
    return page.locator(f"input[data-stored='{stored}']")


def done(page):
    return page.locator(".notice.good")


def test_a_decision_saves_what_was_typed_and_leads_to_the_next(page, desk):
    desk.ingest(ACT, "first.txt")
    desk.ingest(coded_act(2024), "unread.txt", status=1)
    opened(page, desk, ACT.replace("219,99", "229,99"))
    cell(page, "229,99").fill("239,99")
    page.fill("#reason", "Erratum")
    press(page, "Reject")
    expect(page.locator("#error-reason")).to_contain_text("Save or discard")
    press(page, "Accept")
    expect(page.locator("#preview tbody tr")).to_have_count(1)
    expect(page.locator(".changes ins")).to_have_text("239.99")
    assert desk.figures("value in (219.99, 229.99, 239.99)") == ["219.99"]
    press(page, "They are right, save")
    expect(done(page)).to_contain_text("Corrected. Accepted.")
    expect(page.locator(".source header")).to_contain_text("unread.txt")
    assert desk.figures("value in (219.99, 229.99, 239.99)") == ["239.99"]

    page.get_by_role("link", name="Go back to it").click()
    expect(page.locator("#history")).to_contain_text("analyst: Erratum")
    cell(page, "239,99").fill("229,99")
    page.fill("#reason", "As printed")
    press(page, "Mark as compared")
    press(page, "Confirm")
    expect(done(page)).to_contain_text("Marked as compared")
    assert desk.figures("value = 229.99 and compared_by = 'analyst'") == ["229.99"]


def test_a_slip_and_a_withdrawal_are_shown_before_they_are_done(page, desk):
    opened(page, desk, ACT)
    press(page, "Mark as compared")
    expect(done(page)).to_be_visible()
    cell(page, "2,65076").fill("26,5076")
    page.fill("#reason", "Erratum")
    press(page, "Save")
    for words in ("not found in the source", "900", "2026-01-01 – 2026-09-30", "mark of compar"):
        expect(page.locator("#preview")).to_contain_text(words)
    expect(page.locator("#preview .notice:not(.bad)").first).to_be_in_viewport()
    assert desk.figures("value = 26507.6") == []
    press(page, "They are right, save")
    expect(done(page)).to_contain_text("Saved")
    assert desk.figures("value = 26507.6 and compared_by is null")

    press(page, "Withdraw")
    expect(page.locator("#preview")).to_contain_text("Withdraw this act?")
    assert desk.figures()
    press(page, "Yes, withdraw it")
    expect(page.locator("#history")).to_contain_text("Withdrawn from publication")
    assert desk.figures() == []
    press(page, "Undo the rejection")
    expect(done(page)).to_contain_text("undone")
    assert desk.figures("value = 26507.6")


def test_unsaved_edits_outlive_another_language_and_are_asked_about(page, desk):
    asked = []
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.dismiss()))
    page.set_viewport_size({"width": 1000, "height": 480})
    opened(page, desk, ACT)
    page.locator("td.figure input").first.focus()
    for key in ["ArrowDown"] * 5 + ["ArrowRight"] * 3:
        page.keyboard.press(key)
        assert page.evaluate("""() => {
            const { right, bottom } = document.activeElement.getBoundingClientRect();
            return document.elementFromPoint(right - 4, bottom - 4) === document.activeElement;
        }""")
    cell(page, "219,99").fill("229,99")
    press(page, "Русский")
    expect(page.locator("html")).to_have_attribute("lang", "ru")
    expect(cell(page, "219,99")).to_have_value("229,99")
    page.wait_for_load_state()  # The value comes with the page, before the script that guards it.
    with page.expect_event("dialog"):
        page.locator(".brand").click(no_wait_after=True)
    expect(cell(page, "219,99")).to_have_value("229,99")
    page.locator("#discard").click()
    expect(cell(page, "219,99")).to_have_value("219,99")
    assert asked == ["beforeunload"]


@pytest.mark.slow
def test_an_act_and_its_amendment_lead_to_each_other(desk):
    desk.ingest(specimen("primorsky"), "act.txt")
    desk.ingest(editing(), "edit.txt", status=None)
    act, edit = (each for (each,) in desk.sql("select sha256 from documents order by rowid"))
    client = create_app(Bench(desk.db, "analyst", "en")).test_client()
    for own, words, other in ((act, "Amended by:", edit), (edit, "Amends:", act)):
        after = client.get(f"/review/{own}").text.partition(words)[2]
        assert after.split()[1].startswith(f'href="/review/{other}"')
