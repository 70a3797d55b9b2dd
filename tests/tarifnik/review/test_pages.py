"""The review page and Datasette, in a real browser."""

import shlex

import httpx

from harness import specimen
from harness.typeset import to_pdf

MARKUP = "&lt;img src=x onerror=document.title=1&gt;&lt;script&gt;document.title=1&lt;/script&gt;"


def test_the_review_page(desk, browser_page, fonts):
    ark = specimen("ark").replace("Межрегионсбыт", MARKUP)
    desk.ingest(ark)
    desk.ingest(ark.replace("2 851,51", "2 951,51"), "reissued.txt")
    desk.ingest(to_pdf(specimen("primorsky").replace("72,33", "7233")), "held.pdf", status=1)
    assert "to decide" in desk.run("review").stdout
    requests = []
    browser_page.on("request", lambda request: requests.append(request.url))
    browser_page.goto((desk.folder / "review.html").as_uri())

    assert [url for url in requests if not url.startswith(("file:", "data:"))] == []
    assert browser_page.title() == "tarifnik review"
    assert browser_page.locator("script, img[src=x]").count() == 0
    assert (
        "<script>document.title=1</script>" in browser_page.locator(".suppliers").last.inner_text()
    )
    pending, held = browser_page.locator("article.pending"), browser_page.locator("article.held")
    assert pending.locator("mark").inner_text() == "2 951,51"
    assert held.locator("img").evaluate("image => image.naturalWidth") > 1000
    assert browser_page.locator(".formulas sup", has_text="СВРЦЭ,БР").count() > 3
    assert browser_page.evaluate("document.documentElement.scrollWidth <= innerWidth")

    for card in (held, pending):
        command = card.locator("pre").first.inner_text()
        desk.run(*shlex.split(command.replace("FIGURE", "72,33").replace("WHY", "Compared"))[1:])
    assert desk.figures("value_exact in ('72.33', '2951.51')") == ["2951.51", "72.33"]


def test_datasette_is_described_faceted_and_read_only(stocked, browser_page):
    before, server = stocked.db.read_bytes(), stocked.start("serve", "--port", "0")
    try:
        url = server.stdout.readline().split()[1]
        assert url.startswith("http://127.0.0.1:")
        browser_page.goto(f"{url}tariffs/glossary")
        assert "bill on this one" in browser_page.content()
        browser_page.goto(url)
        assert browser_page.locator("td.col-value_exact").count() == 100
        browser_page.locator(".facet-info a", has_text="RU-YEV").click()
        assert "46 rows" in browser_page.locator("h3").first.inner_text()
        browser_page.goto(f"{url}tariffs/in_force?region=RU-PRI&day=2024-08-01")
        assert "1905.35" in browser_page.locator("table.rows-and-columns").inner_text()
        query = {"sql": "delete from states"}
        refusal = httpx.get(f"{url}tariffs", params=query, trust_env=False, timeout=60)
        assert refusal.status_code == 400
    finally:
        server.kill()
        server.communicate()
    assert stocked.db.read_bytes() == before


def test_datasette_opens_a_path_with_a_hash_in_it(stocked):
    (stocked.folder / "№ #1").mkdir()
    moved = stocked.db.rename(stocked.folder / "№ #1" / "my #2.db")
    with stocked.start("serve", "--port", "0", "--db", moved) as server:
        try:
            url = server.stdout.readline().split()[1]
            assert "grid_losses" in httpx.get(url, follow_redirects=True, trust_env=False).text
        finally:
            server.kill()
