"""What keeps other sites, documents and stale pages from changing the database."""

import html
import re
import socket
import sqlite3
from contextlib import closing

import httpx
from playwright.sync_api import expect

from harness import ROOT, specimen
from harness.typeset import to_html
from tarifnik.web.guards import MOST_UPLOADED
from tests.tarifnik.web.test_journeys import press, upload

ACT = specimen("transmission-stacked")


def pending(page, desk):
    desk.ingest(ACT)
    desk.run("ingest", ROOT / "examples" / "reissued.txt")
    page.reload()
    page.locator("#queue a").click()


def test_it_listens_on_loopback_and_answers_to_its_own_names_alone(page, linux):
    port = httpx.URL(page.home).port
    with open("/proc/net/tcp") as table:  # noqa: PTH123
        listening = re.findall(rf"(\w{{8}}):{port:04X} 0{{8}}:0000 0A", table.read())
    assert listening == [socket.inet_aton("127.0.0.1")[::-1].hex().upper()]
    answers = {
        name: page.request.get(page.home, headers={"Host": f"{name}:{port}"}).status
        for name in ("localhost", "other.example")
    }
    assert answers == {"localhost": 200, "other.example": 400}


def test_a_change_needs_a_post_with_the_token_from_its_own_page(page, desk):
    pending(page, desk)
    form = {
        name: page.locator(f".work [name={name}]").first.input_value()
        for name in ("token", "stamp")
    }
    form, address = form | {"action": "accept"}, f"{page.url}/decide"
    assert page.request.get(address, params=form).status == 405
    assert page.request.post(address, form=form | {"token": "ё"}).status == 403
    assert (
        page.request.post(address, form=form, headers={"Origin": "http://other.example"}).status
        == 403
    )
    assert desk.figures("value = 229.99") == []
    assert page.request.post(address, form=form).ok
    assert desk.figures("value = 229.99") == ["229.99"]


def test_a_stale_page_decides_nothing(page, desk):
    pending(page, desk)
    term = ("--component", "СЕТ", "--voltage", "ВН", "--on", "2026-01-01")
    desk.run("correct", "2", *term, "--value", "2300", "--reason", "A colleague")
    press(page, "Accept")
    expect(page.get_by_role("alert")).to_contain_text("changed while you were looking")
    assert desk.figures("value = 229.99") == []


def test_a_documents_markup_never_runs(page, desk):
    script = "<img src=x onerror=window.ran=1><script>window.ran=1</script>"
    upload(
        page,
        desk.save("act.html", to_html(ACT).replace("219,99", html.escape(script)) + script),
    )
    page.locator("#queue a").click()
    expect(page.locator(".paper")).to_contain_text("<script>")
    assert page.evaluate("window.ran") is None
    policy = page.request.get(page.url).headers["content-security-policy"]
    assert "default-src 'none'" in policy and "unsafe" not in policy
    ((document,),) = desk.sql("select sha256 from documents where name = 'act.html'")
    headers = page.request.get(f"{page.home}source/{document}").headers
    assert headers["content-type"] == "application/octet-stream"
    assert headers["content-disposition"].startswith("attachment")


def test_an_upload_past_the_limit_is_refused_in_words(page, desk):
    with (desk.folder / "huge.pdf").open("wb") as file:
        file.truncate(MOST_UPLOADED + 1)
    page.set_input_files("#files", desk.folder / "huge.pdf")
    press(page, "Read")
    expect(page.get_by_role("alert")).to_contain_text("too large", timeout=30_000)


def test_it_works_while_another_program_writes(page, desk):
    pending(page, desk)
    with closing(sqlite3.connect(desk.db)) as other:
        other.execute("begin immediate")
        other.execute("insert into runs (started_at) values ('now')")
        page.reload()
        page.evaluate("setTimeout(() => document.querySelector('[value=accept]').click())")
        page.wait_for_timeout(500)
        other.commit()
    expect(page.locator(".notice.good")).to_be_visible()
