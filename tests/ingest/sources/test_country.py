"""Watching many regulators: long lists, robots.txt, acts' own pages, and what is still missing."""

import json
import re

import pytest

from harness import specimen
from harness.country import OURS, stock
from harness.site import AUTHORITY, Site
from harness.variations import with_years_shifted
from ingest.sources.listed import Listed, reason_to_skip
from ingest.sources.listing import read_listing
from tests.ingest.sources.test_scrape import ARK, TITLE, listing, scrape

TVER = specimen("transmission-under")


def state(desk, region, day="2025-03-01"):
    (row,) = (row for row in desk.json("coverage", "--on", day) if row["region"] == region)
    return row


def test_a_long_list_is_narrowed_and_then_only_its_top_is_read(desk, site):
    sources = stock(site, 3000, 2)
    site.drops = lambda: False
    scrape(desk, sources)
    assert len(desk.sql("select distinct region from tariff_values")) == 2
    assert any("Name=" in path and "SortedBy=5" in path for _, path, *_ in site.log)
    site.log = []
    scrape(desk, sources)
    assert sum("/api/Documents" in path for _, path, *_ in site.log) == 2
    later = with_years_shifted(TVER, 1).replace("2,21722", "2,74271")
    authority = re.search(r"\['(.*?)'", sources)[1]
    site.publish(
        OURS, "0/3", "2025-11-28", later.replace("ТВЕРСКОЙ ОБЛАСТИ", "АДЫГЕИ").encode(), authority
    )
    for number in range(250):
        site.publish("О тарифах на тепловую энергию", str(number), "2025-12-01", b"x", authority)
    assert re.search(
        r"grid_single_rate HV +2026-01-01 +2742.71 +\+130.61 +\+5.00", scrape(desk, sources).stdout
    )


def test_a_forbidden_file_waits_for_a_person_whatever_the_letter_case(desk, site):
    address = site.publish(OURS, "0/3", "2024-11-28", TVER.encode())
    site.pages["/robots.txt"] = "User-agent: *\nDisallow: /File"
    sources = site.sources(region="RU-TVE")
    assert "download it yourself" in scrape(desk, sources, status=1).stderr
    scrape(desk, sources)
    assert [link["url"] for link in desk.json("status")["links"]] == [site.url + address]
    assert (site.downloads(), state(desk, "RU-TVE")["transmission"]) == ([], "waiting")
    desk.ingest(TVER + "\n")
    assert (desk.json("status")["links"], state(desk, "RU-TVE")["transmission"]) == (
        [],
        "published",
    )
    scrape(desk, sources + "operator_permits = true")
    assert site.downloads() == [address]


def test_a_redirect_of_robots_txt_is_followed_to_another_host(desk, site):
    with Site() as other:
        other.pages["/rules.txt"] = "User-agent: *\nDisallow: /files/"
        site.faults["/robots.txt"] += [(301, {"Location": f"{other.url}/rules.txt"}, b"")]
        assert "robots.txt forbids" in scrape(desk, listing(site), status=1).stderr
    desk.run("mark", f"{site.url}/files/act.txt", "--set-aside")
    assert desk.json("status")["links"] == []


def test_a_new_regulator_and_a_zip_are_told_of(desk, site):
    site.publish(TITLE, "94-э/11", "2022-11-28", ARK.encode())
    site.items[0]["zipFileLength"] = 1000
    names = {
        "new": "Министерство тарифной политики Приморского края",
        "x": "Губернатор Приморского края",
    }
    site.pages["/api/SignatoryAuthorities"] = json.dumps(
        [{"id": k, "name": n} for k, n in names.items()]
    )
    told = scrape(desk, site.sources()).stderr
    assert ("ZIP of appendices" in told, told.count("another regulator")) == (True, 1)
    assert f"no longer lists the authority {AUTHORITY}" in told


def test_an_acts_own_page_is_opened_for_its_files(desk, site):
    footer = '<p><a href="/privacy.pdf">Политика обработки персональных данных сайта</a>'
    sources = listing(site, "/acts/94/", footer)
    site.pages["/acts/94/"] = f'<html><h1>{TITLE}</h1><p><a href="/files/act.txt">Текст</a>{footer}'
    scrape(desk, sources)
    assert (site.downloads(), len(desk.figures())) == (["/files/act.txt"], 16)


def test_a_source_that_never_listed_anything_fails(desk, site):
    site.pages["/list/"] = '<html><a href="/khab/">Хабаровский край</a>'
    assert "lists no acts" in scrape(desk, site.sources("listing"), status=1).stderr


def test_an_upgrade_looks_again_at_what_was_skipped(desk, site):
    site.publish(
        "Об установлении тарифов", "1", "2024-01-01", "О тарифах на питьевую воду".encode()
    )
    for _ in range(2):
        scrape(desk, site.sources())
    desk.sql("update remote_files set rule = 0")
    scrape(desk, site.sources())
    assert len(site.downloads()) == 2


def test_a_socks_proxy_is_refused_by_name(desk, site):
    result = desk.run("ingest", f"{site.url}/a.txt", "--proxy", f"socks5://{site.host}", status=2)
    assert ("SOCKS" in result.stderr, site.log) == (True, [])


def test_coverage_has_every_region_with_its_state_and_gaps(desk):
    desk.ingest(TVER.replace("с 01.07.2025", "с 01.07.2025 по 31.10.2025"), status=1)
    desk.ingest(specimen("markup-one").replace("0,54321", "0,5?321"), status=1)
    assert len(desk.json("coverage")) == 83
    tver = state(desk, "RU-TVE")
    assert (tver["transmission"], tver["sales_markup"]) == ("published", "absent")
    assert tver["transmission_gaps"] == "2025-11-01..2025-12-31"
    assert state(desk, "RU-TVE", "2025-12-01")["transmission"] == "absent"
    assert state(desk, "RU-SA", "2024-03-01")["sales_markup"] == "held"


@pytest.mark.parametrize(
    "whose",
    [
        "покупателям, кроме населения и потребителей, приравненных к категории население",
        "потребителям, не относящимся к населению и (или) приравненным к населению категориям",
        "покупателям (исключая население)",
    ],
)
def test_a_title_that_excludes_households_is_not_theirs(whose):
    assert reason_to_skip(Listed("", f"{TITLE}, поставляемую {whose}")) is None


def test_a_number_after_the_title_is_the_acts_own_and_one_inside_it_is_not(shared):
    html = (shared / "outside" / "listings" / "khab_archive_2011.html").read_text("utf-8")
    acts = read_listing(html, "http://site.test/")[0]
    for act in (act for act in acts if "Постановление №" in act.title):
        assert act.url.endswith(f"{act.date:%y%m%d}-{act.number.replace('/', '-')}.pdf")
    assert sum(bool(act.number and act.date) for act in acts) >= 0.97 * len(acts)
    for verb in ("внесении изменений в", "признании утратившим силу"):
        page = f'<p>О {verb} Постановление от 01.02.2020 № 5 <a href="a.pdf">скачать</a>'
        assert read_listing(page, "http://site.test/")[0][0].number is None
