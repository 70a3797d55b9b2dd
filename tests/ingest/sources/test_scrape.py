"""The scraper, against real servers on loopback."""

import re
import ssl
import subprocess
from itertools import pairwise

import pytest

from harness import CORPUS, specimen
from harness.site import Site
from ingest.sources.listed import reason_to_skip
from ingest.sources.listing import read_listing
from tarifnik.intake.sources import chosen_sources

TITLE = "Об установлении цен (тарифов) на электрическую энергию (мощность)"
ARK = specimen("ark")
ERROR_PAGE = (200, {}, "<html><body>Сервис временно недоступен</body></html>".encode())


def scrape(desk, sources, *more, **options):
    return desk.run(
        "scrape", "--sources", desk.save("sources.toml", sources), "--pause", "0", *more, **options
    )


def listing(site, href="/files/act.txt", more=""):
    site.pages["/list/"] = (
        f'<p>«{TITLE}»<br><a href="{href}">Постановление от 28.11.2022 № 94-э/11</a></p>{more}'
    )
    site.pages["/files/act.txt"] = ARK
    return site.sources("listing", "RU-ARK")


def test_a_first_run_publishes_a_second_changes_nothing_and_a_blank_site_is_reported(desk, site):
    ours = site.publish(
        TITLE, "65/23", "2023-12-07", (CORPUS / "primorsky-2023-65-23.pdf").read_bytes()
    )
    vague = site.publish(
        "Об установлении тарифов для МУП «Исток»",
        "9",
        "2023-12-08",
        "ПРИКАЗ\nОб установлении тарифов на питьевую воду\nУстановить.".encode(),
    )
    for number in range(205):
        site.publish("О тарифах на тепловую энергию", str(number), "2023-12-09", b"x")
    site.publish(TITLE, "1", "2023-12-09", ARK.encode(), authority="another")
    site.faults["/api/Documents"] += ["drop", (503, {"Retry-After": 1}, b"")]
    site.faults[ours] += ["cut", "short"]
    assert "1 new, 0 known, 206 skipped" in scrape(desk, site.sources()).stdout
    assert "1905.35" in desk.figures()
    assert site.log[3][3] - site.log[2][3] >= 1
    assert all(entry[4]["User-Agent"].startswith("tarifnik/") for entry in site.log)
    assert desk.sql(
        "select outcome, reason like '%water' from remote_files where url like ?", f"%{vague}"
    ) == [("skipped", 1)]

    before, site.log = desk.sql("select * from tariff_values"), []
    assert "0 new, 1 known" in scrape(desk, site.sources()).stdout
    assert (site.downloads(), desk.sql("select * from tariff_values")) == ([], before)

    site.items = []
    assert "now lists none" in scrape(desk, site.sources(), status=1).stderr
    (source,) = desk.json("status")["sources"]
    assert (source["state"], source["newest_date"], bool(source["last_success"])) == (
        "failing",
        "2023-12-09",
        True,
    )
    assert desk.sql("select outcome from runs") == [("done",), ("done",), ("failed",)]


@pytest.mark.parametrize("honoured", [False, True])
def test_since_holds_whether_or_not_the_portal_filters(desk, site, honoured):
    site.honours_dates = honoured
    site.publish(TITLE, "94-э/11", "2022-11-28", ARK.encode())
    site.publish(
        "Об установлении единых (котловых) тарифов",
        "0/2",
        "2025-12-24",
        specimen("transmission-stacked").encode(),
    )
    scrape(desk, site.sources(), "--since", "01.12.2025")
    assert len(site.downloads()) == 1
    for day, figure in (("2026-09-30", "2217.22"), ("01.10.2026", "2612.10")):
        assert [
            r["value_exact"]
            for r in desk.json("query", "--on", day, "--component", "СЕТ", "--voltage", "ВН")
        ] == [figure]
    assert "0 failed" in scrape(desk, site.sources(), "--since", "2026-06-01").stdout


def test_a_dry_run_lists_decisions_and_stores_nothing(desk, site):
    site.publish(TITLE, "1", "2024-01-01", ARK.encode())
    site.publish("О тарифах на электрическую энергию для населения", "2", "2024-01-02", b"x")
    result = scrape(desk, site.sources(), "--dry-run", "--format", "csv")
    assert re.findall(r"fetch|skip,[^,]*", result.stdout) == [
        "fetch",
        "skip,it is about households",
    ]
    assert (site.downloads(), desk.db.exists()) == ([], False)


@pytest.mark.parametrize(("setting", "flags"), [("individual = true", ()), ("", ("--individual",))])
def test_individual_tariffs_are_fetched_only_when_asked_for(desk, site, setting, flags):
    title = "Об установлении индивидуальных тарифов на услуги по передаче электрической энергии"
    named = site.publish(title, "1", "2024-01-01", ARK.encode())
    water = "ПРИКАЗ\nОб установлении тарифов на питьевую воду\nУстановить."
    vague = site.publish("Об установлении тарифов", "2", "2024-01-02", water.encode())
    site.publish("Об индивидуальных тарифах на тепловую энергию", "3", "2024-01-03", b"x")
    for _ in range(2):
        scrape(desk, site.sources())
    assert site.downloads() == [vague]
    for _ in range(2):
        scrape(desk, site.sources(more=setting), *flags)
    assert site.downloads() == [vague, named, vague]


@pytest.mark.parametrize("etags", [True, False])
def test_a_file_replaced_at_its_address_goes_to_review(desk, site, etags):
    sources, site.etags = listing(site), etags
    scrape(desk, sources)
    scrape(desk, sources)
    assert len(site.downloads()) == 1
    site.pages["/files/act.txt"] = ARK.replace("2 851,51", "2951,51")
    assert "Needs review: 1 pending" in scrape(desk, sources).stdout
    assert "2851.51" in desk.figures()
    assert desk.json("status")["sources"][0]["state"] == "stale: no new act for over a year"


def test_a_portal_file_replaced_by_one_of_the_same_size_goes_to_review(desk, site):
    address = site.publish(TITLE, "94-э/11", "2022-11-28", ARK.encode())
    scrape(desk, site.sources())
    site.pages[address] = ARK.replace("2 851,51", "2 951,51").encode()
    assert "Needs review: 1 pending" in scrape(desk, site.sources()).stdout


def test_paging_relative_links_and_a_legacy_encoding(desk, site):
    sources = listing(site, "x.pdf", '<a href="?page=2">Следующая »</a>')
    site.pages["/list/"] = (
        site.pages["/list/"].replace(TITLE, "О тарифах на горячую воду").encode("cp1251")
    )
    row = (
        f"<table><tr><td>№ 94-э/11 от 28.11.2022<td>{TITLE}<td><a"
        ' href="../files/акт.txt">скачать</a></table><a href="?page=2">2</a>'
    )
    site.pages["/list/?page=2"], site.pages["/files/акт.txt"] = (
        row.encode("koi8-r", "xmlcharrefreplace"),
        ARK,
    )
    assert "1 new, 0 known, 1 skipped" in scrape(desk, sources).stdout
    assert desk.sql("select number, date from remote_files where outcome = 'stored'") == [
        ("94-э/11", "2022-11-28")
    ]


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (ERROR_PAGE, "an error page"),
        ("cut", "was cut"),
        ("hang", "no answer in time"),
        ((404, {}, b""), "HTTP 404"),
        ((429, {"Retry-After": 86400}, b""), "asks for a pause"),
        ((200, {"Content-Length": 10**10}, b"x"), "over the limit"),
        ((302, {"Location": "/files/act.txt"}, b""), "redirects"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_failed_download_is_named_and_is_tried_at_the_next_run(desk, site, fault, cause):
    sources = listing(site)
    site.faults["/files/act.txt"] += [fault] * 10
    assert cause in scrape(desk, sources, "--timeout", "1", status=1).stderr
    assert desk.figures() == []
    site.faults.clear()
    scrape(desk, sources)
    assert len(desk.figures()) == 16


def test_one_source_fails_and_the_others_go_on(desk, site):
    site.faults["/api/Documents"] += [ERROR_PAGE] * 9
    result = scrape(desk, site.sources() + listing(site), status=1)
    assert "Source failed: RU-PRI" in result.stderr
    assert len(desk.figures()) == 16


def test_links_and_redirects_stay_on_listed_hosts(desk, site):
    with Site() as other:
        other.pages["/a.txt"] = ARK
        sources = listing(site, more=f'<p>{TITLE} <a href="{other.url}/a.txt">файл</a></p>')
        site.faults["/files/act.txt"] += [(302, {"Location": f"{other.url}/a.txt"}, b"")] * 2
        assert scrape(desk, sources, status=1).stderr.count("does not list in `hosts`") == 2
        assert other.log == []
        scrape(desk, sources + f'hosts = ["{other.host}"]')
        assert len(desk.figures()) == 16


def test_robots_txt_and_the_pause_are_obeyed(desk, site):
    sources = listing(site)
    site.pages["/robots.txt"] = "User-agent: *\nDisallow: /files/\nCrawl-delay: 0.3"
    assert "robots.txt forbids" in scrape(desk, sources, status=1).stderr
    assert site.downloads() == []
    assert len(site.log) == 2
    assert all(later[3] - earlier[3] >= 0.3 for earlier, later in pairwise(site.log))


def test_an_unknown_certificate_fails_until_its_root_is_given(desk, linux):
    key, certificate = desk.folder / "key.pem", desk.folder / "root.pem"
    subject = ("-subj", "/CN=test", "-addext", "subjectAltName=IP:127.0.0.1")
    subprocess.run(
        [
            "openssl",
            "req",
            "-x509",
            "-newkey",
            "rsa:2048",
            "-nodes",
            *subject,
            "-keyout",
            key,
            "-out",
            certificate,
        ],
        check=True,
        capture_output=True,
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    with Site(context) as site:
        assert "--ca-bundle" in scrape(desk, listing(site), status=1).stderr
        scrape(desk, listing(site), "--ca-bundle", certificate)
    assert len(desk.figures()) == 16


def test_ingest_takes_a_url_and_a_proxy(desk, site):
    with Site() as proxy:
        proxy.pages["/files/act.txt"] = ARK
        desk.run("ingest", f"{site.url}/files/act.txt", "--proxy", proxy.url, "--pause", "0")
    assert (site.log, proxy.log[-1][1]) == ([], f"{site.url}/files/act.txt")
    assert (
        "HTTP 404" in desk.run("ingest", f"{site.url}/absent.pdf", "--pause", "0", status=1).stderr
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no [[source]]"),
        ("[[source]\n", "line 1"),
        ("[[source]]\nregion='RU-PRI'\nkind='listing'", "source 1: a listing source needs a url"),
        ("[[source]]\nregion='RU-XX'\nkind='portal'", "no region"),
    ],
)
def test_a_bad_sources_file_is_refused_by_place(desk, text, cause):
    assert cause in scrape(desk, text, status=1).stderr


def test_a_plain_scrape_keeps_to_eight_regions_and_any_other_can_be_asked_for():
    assert len({source.region for source in chosen_sources(None, [], everywhere=True)}) == 77
    assert [source.region for source in chosen_sources(None, ["Тверь"])] == ["RU-TVE"]
    assert {source.region[3:] for source in chosen_sources(None, [])} == {
        "PRI",
        "SA",
        "YEV",
        "ARK",
        "AMU",
        "KHA",
        "KO",
        "KGD",
    }


MAIN_ACTS = {
    "amur_2023": "147-пр/э",
    "amur_archive_2018": "185-пр/э",
    "eao_2023": "39/4-П",
    "eao_archive_2018": "46/1-П",
    "khab_2023": "48/171",
    "khab_archive_2018": "41/23",
    "prim_2023": "65/24",
    "prim_archive_2018": "77/3",
}


@pytest.mark.parametrize(("name", "main"), MAIN_ACTS.items())
def test_real_listing_pages(shared, name, main):
    html = (shared / "outside" / "listings" / f"{name}.html").read_text("utf-8")
    acts = {act.url: act for act in read_listing(html, "http://site.test/")[0][::-1]}
    links = re.findall(
        r'>([^>]{0,60})(?:<br ?/?>\s*)<a[^>]*href="/([^"]+\.pdf)"[^>]*>([^<]+)<',
        re.sub(r">[^<>]*([^<>]{60})<br", r">\1<br", html),
    )
    assert len(links) == len(re.findall(r'href="[^"]+\.pdf"', html)) > 4
    for ending, path, text in links[::-1]:
        act = acts[f"http://site.test/{path}"]
        assert (f"{act.date:%d.%m.%Y}", act.number) == (
            re.search(r"\d\d\.\d\d\.\d{4}", text)[0],
            re.search(r"№\s*([^\s&]+)", text)[1],
        )
        if html.count(path) == 1:
            assert (
                "".join(act.title.split())[-8:]
                == "".join(ending.replace("&quot;", '"').replace("&nbsp;", "").split())[-8:]
            )
            assert act.title.count("Об установлении") <= 1
    chosen = [act for act in acts.values() if not reason_to_skip(act)]
    assert main in [act.number for act in chosen]
    assert all(
        act in chosen
        for act in acts.values()
        if re.search("^«Об.*(котловых|сбытов..? надбав)", act.title)
    )
    assert not any("ФАС" in act.issuer or act.number == "34/2-П" for act in chosen)


def test_a_recorded_portal_reply_is_understood(shared, desk, site):
    recorded = (shared / "outside" / "portal" / "documents_search_sample.json").read_text("utf-8")
    single = re.sub(r'"(itemsTotalCount|pagesTotalCount)":\d+', r'"\1":1', recorded)
    site.faults["/api/Documents"] += [(200, {}, body.encode()) for body in (single, recorded)]
    sources = site.sources().replace(
        "0b5fa72a-9715-41e7-bd49-b787d6e53e3e", "0ac864f5-5dee-404e-be81-3a376290a773"
    )
    assert re.findall(
        r"RU-PRI,(\d+),2026-01-1", scrape(desk, sources, "--dry-run", "--format", "csv").stdout
    ) == ["13", "12", "11", "14"]
    assert "ignored the authority" in scrape(desk, sources, "--dry-run", status=1).stderr
