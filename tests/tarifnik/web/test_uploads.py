"""No file that was added is lost without a word, whenever the work stops."""

import io
import re
import socket
import sqlite3
import zipfile
from contextlib import closing
from threading import Event

import pytest
from playwright.sync_api import expect

from harness import specimen
from ingest.pipeline import keeping
from tarifnik.web import create_app, jobs
from tarifnik.web.bench import Bench
from tarifnik.web.spool import new_upload, spool_of
from tests.tarifnik.web.test_journeys import TVER, press

pytestmark = pytest.mark.slow
MARKUP, PAIRS = specimen("markup-one"), specimen("individual")


@pytest.fixture
def port():
    """The same for each run of the workbench, so that an open page can reach the next."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def stored(desk):
    return [name for (name,) in desk.sql("select name from documents order by rowid")]


def test_files_sent_to_a_stopped_workbench_are_named_and_sent_again(desk, browser_page, port):
    page = browser_page
    with desk.workbench("--lang", "en", "--port", port) as url:
        page.goto(url)
    page.set_input_files("#files", desk.save("Приказ.txt", TVER))
    press(page, "Read")
    expect(page.get_by_role("alert")).to_contain_text(re.compile("did not confirm.*Приказ", re.S))
    with desk.workbench("--lang", "en", "--port", port):
        press(page, "Try again")
        expect(page.locator("#progress")).to_contain_text("done")
    assert stored(desk) == ["Приказ.txt"]


def test_files_being_read_when_it_stops_are_named_and_read_again(desk, browser_page, port):
    page = browser_page
    with (
        closing(sqlite3.connect(desk.db)) as other,
        desk.workbench("--lang", "en", "--port", port) as url,
    ):
        page.goto(url)
        other.execute("begin immediate")  # So that nothing can be stored before the stop.
        page.set_input_files("#files", [desk.save("a.txt", TVER), desk.save("b.txt", MARKUP)])
        press(page, "Read")
        expect(page.locator("#progress progress")).to_be_visible()
    expect(page.get_by_role("alert")).to_contain_text("does not answer")
    expect(page.locator("#stopped li")).to_have_text(["a.txt", "b.txt"])
    expect(page.locator("#progress progress")).to_have_count(0)
    with desk.workbench("--lang", "en", "--port", port):
        expect(page.locator("#unstored li")).to_have_text(["a.txt", "b.txt"])
        press(page, "Read them again")
        expect(page.locator("#progress")).to_contain_text("done")
        expect(page.locator("#unstored")).to_have_count(0)
    assert stored(desk) == ["a.txt", "b.txt"]


class WorkbenchRun:
    """It runs in this process."""

    def __init__(self, desk):
        self.bench = Bench(desk.db, "analyst", "en")
        self.bench.open()
        self.client = create_app(self.bench).test_client()

    def post(self, address, **form):
        response = self.client.post(address, data=form | {"token": self.bench.token})
        finished = Event()
        self.bench.jobs._waiting.put((jobs.BackgroundJob(False, 0), finished.set))
        assert finished.wait(120)
        return response

    def unstored(self):
        card = re.search(r'id="unstored".*?</form>', self.client.get("/").text, re.S)
        return re.findall(r"<li>(.*?)</li>", card[0]) if card else []

    def settle(self, **form):
        shown = re.findall(r'name="upload" value="(.*?)"', self.client.get("/").text)
        self.post("/upload/unstored", upload=shown, **form)


def test_only_what_was_not_stored_is_offered_and_an_archive_counts_whole(desk, monkeypatch):
    def kept(db, document, *more, real=keeping.kept):
        if document.name.endswith("pairs.txt"):
            raise KeyError("lost")
        return real(db, document, *more)

    with zipfile.ZipFile(archive := io.BytesIO(), "w") as packed:
        packed.writestr("markup.txt", MARKUP)
        packed.writestr("pairs.txt", PAIRS)
    files = {"first.txt": TVER.encode(), "two.zip": archive.getvalue(), "last.txt": b"Nothing"}
    with monkeypatch.context() as patch:
        patch.setattr(keeping, "kept", kept)
        WorkbenchRun(desk).post(
            "/upload", files=[(io.BytesIO(each), name) for name, each in files.items()]
        )
    later = WorkbenchRun(desk)
    assert later.unstored() == ["two.zip", "last.txt"]
    later.settle()
    assert later.unstored() == [] and not list(spool_of(desk.db).iterdir())
    assert stored(desk)[:3] == ["first.txt", "markup.txt", "pairs.txt"]


def test_a_file_that_may_be_cut_short_is_never_read_and_the_others_can_be_discarded(desk):
    run = WorkbenchRun(desk)
    for name in ("cut.txt", "whole.txt"):
        upload = new_upload(desk.db)
        (upload.folder / "0").mkdir()
        (upload.folder / "0" / name).write_text(TVER, "utf-8")
    upload.seal("RU-TVE")
    assert run.unstored() == ["whole.txt"]
    run.post("/upload/unstored", upload="another", action="discard")
    assert run.unstored() == ["whole.txt"]
    run.settle(action="discard")
    assert run.unstored() == stored(desk) == []


def test_files_that_cannot_be_kept_are_refused_with_the_cause(desk):
    spool_of(desk.db).write_text("A file stands in the folder's place.")
    response = WorkbenchRun(desk).post("/upload", files=(io.BytesIO(TVER.encode()), "act.txt"))
    assert response.status_code == 422 and "could not be saved in" in response.text
