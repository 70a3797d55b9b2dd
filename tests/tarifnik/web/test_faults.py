"""What the workbench does on a system, or with a fault, that a browser test cannot arrange."""

import mimetypes
from threading import Event

import pytest
from PIL import Image

from harness import specimen
from harness.typeset import to_html
from tarifnik.web import create_app, inbox, jobs
from tarifnik.web.bench import Bench


@pytest.fixture
def bench(desk):
    bench = Bench(desk.db, "analyst", "en")
    bench.open()
    return bench


@pytest.fixture
def client(bench):
    return create_app(bench).test_client()


def crash(*arguments, **options):
    raise KeyError("lost")


def logged_tracebacks(caplog):
    return [record.exc_info[0] for record in caplog.records if record.exc_info]


def test_static_files_keep_their_types_whatever_the_system_says(client, monkeypatch):
    mimetypes.init()
    types = {"inbox.js": "text/javascript", "bench.css": "text/css", "icon.svg": "image/svg+xml"}
    for suffix in (".js", ".css", ".svg"):
        monkeypatch.setitem(mimetypes.types_map, suffix, "text/plain")
    for name, expected in types.items():
        with client.get(f"/static/{name}") as response:
            assert response.mimetype == expected
        assert mimetypes.guess_type(name)[0] == "text/plain"
    assert client.get("/static/absent.js").mimetype == "text/html"


def test_a_crash_in_a_request_is_logged_and_told_in_words(client, monkeypatch, caplog):
    monkeypatch.setattr(inbox, "queue", crash)
    response = client.get("/")
    assert response.status_code == 500 and "could not be carried out" in response.text
    assert logged_tracebacks(caplog) == [KeyError]


def test_a_crash_in_a_job_is_logged_and_the_next_job_runs(bench, client, monkeypatch, caplog):
    monkeypatch.setattr(jobs, "Pipeline", crash)
    bench.jobs.scrape(bench.db, [])
    (failed,), next_ran = bench.jobs.recent, Event()
    bench.jobs._add(jobs.BackgroundJob(False, 0), next_ran.set)
    assert next_ran.wait(60)
    assert failed.faults == ["the work stopped on an error: KeyError: 'lost'"]
    assert logged_tracebacks(caplog) == [KeyError]


def test_an_unread_documents_details_are_on_its_page_as_text(client, desk):
    act = specimen("transmission-under")
    desk.ingest(act[: act.index("№ п/п")], status=1)
    ((document,),) = desk.sql("select document from unread")
    assert "Technical details" not in client.get(f"/review/{document}").text
    desk.sql("update unread set details = 'Traceback: in <module>'")
    assert "Traceback: in &lt;module&gt;" in client.get(f"/review/{document}").text


def test_a_page_packed_with_its_folder_downloads_as_mhtml(desk, client):
    (desk.folder / "act_files").mkdir()
    Image.new("L", (1, 1)).save(desk.folder / "act_files" / "dot.png")
    html = to_html(specimen("markup-one")).replace("<body>", '<body><img src="act_files/dot.png">')
    desk.run("ingest", desk.save("act.html", html))
    ((document,),) = desk.sql("select sha256 from documents")
    assert client.get(f"/source/{document}").headers["Content-Disposition"].endswith(".mhtml")
