"""Both review screens show a formula's own picture."""

import re

import pytest


@pytest.fixture
def act(shared):
    """With one figure to decide on, in a row that a picture names."""
    path = shared / "field" / "formulas" / "jewish-ao-2017-46-3.wordml.xml"
    return path.read_text("utf-8").replace("<w:t>0</w:t>", "<w:t>неясно</w:t>", 1)


def test_the_review_page_and_the_workbench_show_the_pictures(desk, page, act):
    desk.run("ingest", desk.save("act.xml", act), status=1)
    desk.run("review", "--output", "review.html")
    cards, tariffs = (desk.folder / "review.html").read_text("utf-8").split("</section>", 1)
    picture = '<img class="original" src="data:image/svg'
    assert picture in cards and picture in tariffs

    page.goto(f"{page.home}extraction/1")
    first = page.locator(".paper .original").first
    first.scroll_into_view_if_needed()
    assert first.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
    beyond = re.sub(r"\d+$", "9999", first.evaluate("image => image.src"))
    assert page.request.get(beyond).status == 404
