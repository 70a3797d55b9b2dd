"""The table of regions."""

import re

import pytest

from harness import specimen
from harness.cli import Desk
from tarifnik.web import create_app
from tarifnik.web.bench import Bench

pytestmark = pytest.mark.slow
LINK = "http://127.0.0.1/act.pdf"


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    desk = Desk(tmp_path_factory.mktemp("regions"))
    names = ("primorsky-2023", "transmission-under", "markup-one")
    desk.run("ingest", *(desk.save(f"{name}.txt", specimen(name)) for name in names))
    desk.sql("insert into runs (started_at) values ('2024-07-02T10:00:00+00:00')")
    desk.sql(
        """insert into source_runs (run_id, source, region, checked_at, error)
        values (1, 'RU-TUL http://127.0.0.1/', 'RU-TUL', '2024-07-02T10:00:00+00:00', 'HTTP 503')"""
    )
    desk.sql(
        """insert into remote_files (url, title, date, outcome, region, checked_at)
        values (?, 'О сбытовых надбавках на 2024 год', '2023-12-01', 'forbidden', 'RU-VLA', '')""",
        LINK,
    )
    return create_app(Bench(desk.db, "analyst", "en")).test_client()


def table(client, **asked):
    """Each region's line, as text."""
    page = client.get("/coverage", query_string={"on": "2024-08-01"} | asked).text
    lines = re.findall(r'<th scope="row">(.*?)</th>(.*?)</tr>', page, re.S)
    return {name: " ".join(re.sub(r"<.*?>", " ", cells).split()) for name, cells in lines}


def firsts(client, count=None, **asked):
    return [name.split()[0] for name in table(client, **asked)][:count]


def test_regions_that_have_something_come_first(client):
    assert firsts(client, 6) == ["Primorsky", "Yakutia", "Vladimir", "Tver", "Tula", "Adygea"]
    assert len(table(client)) == 83


def test_final_prices_are_missed_only_in_the_non_price_zones(client):
    lines = table(client)
    assert lines["Primorsky Krai"].startswith("Absent Absent Published № ")
    assert (lines["Amur Oblast"].count("Absent"), lines["Adygea"].count("Absent")) == (3, 2)
    assert table(client, on="2025-08-01")["Amur Oblast"].count("Absent") == 2


def test_a_failing_source_shows_its_last_check_and_its_error(client):
    (line,) = table(client, only="failing").values()
    assert line.endswith("2024-07-02 127.0.0.1 HTTP 503")


def test_it_sorts_and_filters(client):
    assert firsts(client, sort="-region") == firsts(client, sort="region")[::-1]
    assert firsts(client, 3, sort="sales_markup") == ["Yakutia", "Vladimir", "Adygea"]
    assert firsts(client, 1, sort="sources") == ["Tula"]
    assert firsts(client, only="stored", sort="region") == ["Primorsky", "Tver", "Yakutia"]
    assert firsts(client, q="ОМСКОЙ обл") == ["Omsk"]
    assert firsts(client, only="complete") == []


def test_a_link_that_was_set_aside_is_put_back(client):
    form = {"token": client.application.extensions["bench"].token, "url": LINK}
    client.post("/link/set-aside", data=form)
    assert firsts(client, only="waiting") == [] and LINK in client.get("/coverage").text
    client.post("/link/set-aside", data=form | {"undo": ""})
    assert firsts(client, only="waiting") == ["Vladimir"]
