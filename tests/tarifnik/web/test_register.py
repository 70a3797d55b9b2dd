"""Every stored file can be found again, whatever became of it."""

import re

import pytest
from playwright.sync_api import expect

from harness import specimen
from harness.cli import Desk
from tarifnik.web import create_app, register
from tarifnik.web.bench import Bench
from tests.tarifnik.web.test_journeys import TVER, press, upload

pytestmark = pytest.mark.slow
UNREAD = TVER[: TVER.index("№ п/п")]
STACKED = specimen("transmission-stacked")
FILES = {
    "Ёлка_100%.txt": STACKED,
    "reissue.txt": STACKED.replace("219,99", "229,99"),
    "pairs.txt": specimen("individual"),
    "markup.txt": specimen("markup-separate"),
    "held.txt": re.sub(r"(\t\d+,\d)\d", r"\1?", specimen("transmission-side"), count=1),
    "unread.txt": UNREAD,
    "aside.txt": UNREAD.replace("0/3", "10/3"),
}


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    desk = Desk(tmp_path_factory.mktemp("register"))
    desk.run("ingest", *(desk.save(name, text) for name, text in FILES.items()), status=1)
    desk.run("reject", "2")
    desk.run("reject", "4")
    desk.run("mark", "aside.txt", "--set-aside")
    return create_app(Bench(desk.db, "analyst", "en")).test_client()


def found(client, **asked):
    response = client.get("/acts", query_string=asked)
    assert response.status_code == 200
    return re.findall(r">([^<>]+)\.txt<", response.text)


@pytest.mark.parametrize(
    ("words", "files"),
    [
        ("0/6", "pairs"),
        ("№0/3", "unread"),
        ("от 22.12.2025 г. № 0/5", "markup"),
        ("22 декабря 2025 года", "markup"),
        ("2025-12-22", "markup"),
        ("22.12.25", "markup"),
        ("декабрь 2020", "held"),
        ("ПРИМОРСКОГО КРАЯ", "reissue Ёлка_100%"),
        ("karelia", "held"),
        ("индивидуальные тверская", "pairs"),
        ("ооо «ГОРСЕТЬ»", "pairs"),
        ("образец-сбыт", "markup"),
        ("елка", "Ёлка_100%"),
        ("%", "Ёлка_100%"),
        ("_", "Ёлка_100%"),
        ("REISSUE.TXT", "reissue"),
        ("горсеть приморский", ""),
        ("31.02.2025", ""),
        ("[a-я]* \\ '", ""),
    ],
)
def test_words_are_found_as_people_write_them(client, words, files):
    assert found(client, q=words) == files.split()


@pytest.mark.parametrize(
    ("asked", "files"),
    [
        ({"state": "rejected"}, "reissue"),
        ({"state": "withdrawn"}, "markup"),
        ({"state": "held"}, "held"),
        ({"state": "unread"}, "unread"),
        ({"state": "set_aside"}, "aside"),
        ({"state": "published", "region": "Приморский"}, "Ёлка_100%"),
        ({"region": "RU-TVE"}, "aside unread pairs"),
        ({"kind": "sales_markup"}, "markup"),
        ({"year": "2021"}, "held"),
        ({"year": "2025"}, "aside unread pairs"),
    ],
)
def test_filters(client, asked, files):
    assert found(client, **asked) == files.split()


def test_pages_hold_every_file_once(client, monkeypatch):
    monkeypatch.setattr(register, "PAGE_SIZE", 3)
    listed = [name for page in (1, 2, 3) for name in found(client, page=page)]
    assert sorted(f"{name}.txt" for name in listed) == sorted(FILES)
    assert found(client, page=99) == listed[-1:] and found(client, page="x") == listed[:3]
    assert "page=2&amp;q=txt" in client.get("/acts?q=txt").text


def test_an_empty_answer_offers_the_search_without_its_filters(client):
    assert 'href="/acts?q=pairs"' in client.get("/acts?q=pairs&year=1999").text


def test_a_file_that_was_set_aside_is_found_and_put_back(page, desk):
    upload(page, desk.save("Приказ.txt", UNREAD))
    page.locator("#queue a").click()
    press(page, "Set aside")
    page.get_by_role("link", name="Inbox", exact=True).click()
    expect(page.locator("#queue a")).to_have_count(0)
    page.get_by_role("link", name="Acts", exact=True).click()
    page.fill("#q", "ПРИКАЗ")
    page.select_option("#state", "set_aside")
    press(page, "Find")
    page.locator("#acts a").click()
    press(page, "Put back in the queue")
    page.get_by_role("link", name="Inbox", exact=True).click()
    expect(page.locator("#queue")).to_contain_text("Приказ.txt")


def test_the_inbox_names_the_kinds_of_act_in_each_readers_language(client):
    russian = client.application.test_client()
    russian.set_cookie("language", "ru")
    assert "<b>Сбытовые надбавки</b>" in russian.get("/").text
    assert "<b>Sales markups</b>" in client.get("/").text


def test_it_follows_each_change_that_another_program_makes(desk):
    desk.ingest(STACKED, "first.txt")
    client = create_app(Bench(desk.db, "analyst", "en")).test_client()
    desk.save("cut.txt", UNREAD)
    for command, state, name in (
        ("ingest cut.txt", "unread", "cut"),
        ("mark cut.txt --set-aside", "set_aside", "cut"),
        ("mark cut.txt --set-aside --undo", "unread", "cut"),
        ("reject 1", "withdrawn", "first"),
        ("reject 1 --undo", "published", "first"),
    ):
        assert found(client, q=name, state=state) == []
        desk.run(*command.split(), status=None)
        assert found(client, q=name, state=state) == [name], command
