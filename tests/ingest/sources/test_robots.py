"""robots.txt by RFC 9309, and the scraper's log."""

from contextlib import closing

import pytest

from harness.site import Site
from ingest.pipeline.batch import Pipeline
from ingest.sources.config import Source
from ingest.sources.http import Client, FetchError, ForbiddenError
from ingest.sources.robots import Robots
from ingest.sources.scrape import Scraper
from ingest.sources.settings import Settings
from schema.errors import UsageError
from tests.ingest.sources.test_scrape import listing


def fetch(site, **settings):
    site.pages["/a"] = "act"
    with closing(Client(site.url, (), Settings(pause=0, **settings))) as client:
        return client.fetch(f"{site.url}/a").content


@pytest.mark.parametrize("status", [500, 501, 503, 507, 520, 599])
def test_a_server_error_forbids_everything(site, status):
    site.faults["/robots.txt"] += [(status, {}, b"")] * 5
    with pytest.raises(FetchError, match=f"robots.txt: HTTP {status}"):
        fetch(site)
    assert {path for _, path, *_ in site.log} == {"/robots.txt"}


@pytest.mark.parametrize("status", [401, 403, 404, 410])
def test_an_unavailable_file_forbids_nothing(site, status):
    site.faults["/robots.txt"] += [(status, {}, b"User-agent: *\nDisallow: /")]
    assert fetch(site) == b"act"


@pytest.mark.parametrize("status", [200, 203])
def test_any_success_is_obeyed_even_with_a_byte_order_mark(site, status):
    site.faults["/robots.txt"] += [(status, {}, "User-agent: *\rDisallow: /".encode("utf-8-sig"))]
    with pytest.raises(ForbiddenError):
        fetch(site)


def test_rules_that_have_lapsed_are_read_again(site, monkeypatch):
    monkeypatch.setattr("ingest.sources.http._ROBOTS_SECONDS", -1)
    with closing(Client(site.url, (), Settings(pause=0))) as client:
        client.obey_robots(f"{site.url}/a")
        site.pages["/robots.txt"] = "User-agent: *\nDisallow: /"
        with pytest.raises(ForbiddenError):
            client.obey_robots(f"{site.url}/a")


@pytest.mark.parametrize(
    ("name", "is_ours"),
    [
        *((name, True) for name in ("tarifnik", "TarifNik", "tarifnik/2.0", "tarifnik # us")),
        *((name, False) for name in ("tariffs", "tarif", "tarifnik-bot", "tarif*", "*bot", "")),
    ],
)
def test_only_our_own_name_overrides_the_star(name, is_ours):
    robots = Robots(f"User-agent: *\nDisallow: /a\n\nUser-agent: {name}\nDisallow: /b")
    assert (robots.allows("/a"), robots.allows("/b")) == (is_ours, not is_ours)


@pytest.mark.parametrize(
    ("lines", "allowed"),
    [
        ("User-agent: tarifnik|Disallow: /a|User-agent: TARIFNIK|Disallow: /b", []),
        ("User-agent: tarifnik|Crawl-delay: 1|User-agent: other|Disallow: /a", ["/b"]),
        ("User-agent: *|Sitemap: /map|Disallow: /a|User-agent: other|Disallow: /b", ["/b"]),
        ("User-agent: *|Disallow: /|User-agent: tarifnik", ["/a", "/a/b.pdf", "/b"]),
        ("Disallow: /a|User-agent: *|Disallow: /b", ["/a", "/a/b.pdf"]),
        ("User-agent: *|Disallow: /|Allow: /a/", ["/a/b.pdf"]),
        ("User-agent: *|Disallow: /a|Allow: /a|Disallow: /%62", ["/a", "/a/b.pdf"]),
        ("User-agent: *|Disallow: /*.pdf$", ["/a", "/b"]),
    ],
)
def test_groups_and_rules(lines, allowed):
    robots = Robots(lines.replace("|", "\n"))
    assert list(filter(robots.allows, ("/a", "/a/b.pdf", "/b"))) == allowed


def test_the_log_has_requests_retries_robots_and_skipped_links(desk, site, caplog):
    caplog.set_level("DEBUG", "tarifnik")
    links = {"/w.pdf": "О тарифах на питьевую воду", "/w.sig": "Подпись", "/about": "Контакты"}
    listing(site, more="".join(f'<p><a href="{url}">{text}</a>' for url, text in links.items()))
    site.pages["/robots.txt"] = "User-agent: *\nDisallow: /files/"
    site.faults["/list/"] += [(503, {}, b"")]
    source = Source(region="RU-ARK", kind="listing", url=f"{site.url}/list/")
    with Pipeline(desk.db) as pipeline:
        list(Scraper(pipeline, Settings(pause=0), dry_run=True).run([source]))
    for decision in (
        "GET /list/: HTTP 200",
        "/list/: HTTP 503; trying again",
        "robots.txt forbids /files/act.txt",
        "/w.pdf: skip. it is about water",
        "/w.sig is skipped: it is the signature",
        "/about is skipped",
    ):
        assert decision in caplog.text.replace(site.url, "")


def test_a_proxys_password_is_in_no_log_and_no_error(site, caplog):
    caplog.set_level("DEBUG", "tarifnik")
    with Site() as proxy:
        proxy.pages["/a"], proxy.faults["/a"] = "act", ["drop"]
        assert fetch(site, proxy=f"http://me:secret@{proxy.host}") == b"act"
        with pytest.raises(UsageError, match="proxy") as refusal:
            fetch(site, proxy=f"http://me:secret/word@{proxy.host}")
    assert "trying again" in caplog.text
    assert "secret" not in caplog.text + str(refusal.value)
