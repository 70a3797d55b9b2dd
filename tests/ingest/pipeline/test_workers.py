"""Workers that log, fail, crash and hang, both forked and spawned."""

import logging
import os
import signal
import sys
import tempfile
import time
from pathlib import Path

import pytest

from ingest import limits
from ingest.pipeline import workers
from ingest.pipeline.workers import Pool

pytestmark = pytest.mark.slow


@pytest.fixture(params=["fork", "spawn"], autouse=True)
def start_method(request, monkeypatch):
    if request.param == "fork":
        request.getfixturevalue("linux")
        monkeypatch.setattr(workers, "_can_fork", lambda: True)
    else:
        monkeypatch.setenv("TARIFNIK_WORKERS", "spawn")


def misbehave(job, progress):
    if job == "crash":
        signal.raise_signal(signal.SIGSEGV)
    if job == "hang":
        progress(0, 1)
        time.sleep(600)
    return {"one": 1, "two": 2}[job]


def test_a_crash_costs_only_its_document_and_keeps_its_traceback():
    with Pool(misbehave, 2) as pool:
        one, crash, fault, two = (r for _, r in pool.map(["one", "crash", "fault", "two"]))
    assert (one, two) == (1, 2)
    assert "crashed" in crash.message and "in misbehave" in crash.details
    assert "KeyError" in fault.message and "in misbehave" in fault.details


def test_a_hang_costs_only_its_document_and_says_where(monkeypatch):
    def shorten_the_limit(job, done, total):
        monkeypatch.setattr(limits, "SECONDS", limits.Limit(1, "seconds"))

    with Pool(misbehave, 1, shorten_the_limit) as pool:
        ((_, hang),) = pool.map(["hang"])
        monkeypatch.setattr(limits, "SECONDS", limits.Limit(300, "seconds"))
        assert list(pool.map(["two"])) == [("two", 2)]
    assert "1 seconds" in hang.message
    assert "in misbehave" in hang.details or sys.platform == "win32"


def die_with_a_temporary_file(job, progress):
    Path(job).write_text(tempfile.mkdtemp(), "utf-8")
    os._exit(9)


def test_a_worker_that_dies_leaves_no_temporary_files(tmp_path):
    with Pool(die_with_a_temporary_file, 1) as pool:
        list(pool.map([tmp_path / "where"]))
    made = Path((tmp_path / "where").read_text("utf-8"))
    assert not made.parent.exists()


def chatter(job, progress):
    log = logging.getLogger("tarifnik.chatter")
    log.debug("detail")
    log.info("decision %s%%", 100)
    log.warning("warning")


@pytest.mark.parametrize("handled_at", ["", "tarifnik", "tarifnik.chatter"])
def test_records_reach_the_callers_handler_once_at_its_level(tmp_path, caplog, handled_at):
    caplog.set_level(logging.INFO, "tarifnik")
    handler = logging.FileHandler(tmp_path / "log", encoding="utf-8")
    logging.getLogger(handled_at).addHandler(handler)
    try:
        with Pool(chatter, 1) as pool:
            list(pool.map(["100%s.txt"]))
    finally:
        logging.getLogger(handled_at).removeHandler(handler)
        handler.close()
    lines = (tmp_path / "log").read_text("utf-8").splitlines()
    assert lines == ["100%s.txt: decision 100%", "100%s.txt: warning"]
