"""A LibreOffice that hangs or fails, played by a script that starts a child as soffice does."""

import multiprocessing
import os
import signal
import time
from pathlib import Path

import pytest

from ingest.readers.office import libreoffice, watchdog
from schema.errors import RefusedError

RTF = rb"{\rtf1 act}"


@pytest.fixture
def soffice(tmp_path, monkeypatch, linux):
    def install(script):
        program = tmp_path / "soffice"
        program.write_text(f"#!/bin/sh\ncd '{tmp_path}'\necho 'no fonts' >&2\n{script}\n")
        program.chmod(0o755)
        monkeypatch.setattr(libreoffice, "find_program", lambda *_: str(program))

    return install


@pytest.fixture
def hanging(soffice, tmp_path):
    """The file in which it leaves its child's id."""
    soffice("sleep 120 & echo $! > new; mv new child; wait")
    return tmp_path / "child"


def eventually(holds):
    for _ in range(600):
        if holds():
            return True
        time.sleep(0.05)
    return False


def has_ended(child):
    status = Path(f"/proc/{int(child.read_text())}/status")
    try:
        return "zombie" in status.read_text()
    except OSError:
        return True


def test_out_of_time_it_is_ended_with_its_children_and_the_file_is_not_blamed(hanging, monkeypatch):
    monkeypatch.setattr(libreoffice, "_SECONDS", 3)
    with pytest.raises(RefusedError, match="ran out of time") as refusal:
        libreoffice.to_docx(RTF, "rtf")
    assert "corrupt" not in str(refusal.value) and "no fonts" in refusal.value.details
    assert eventually(lambda: has_ended(hanging))


@pytest.mark.parametrize("sent", ["SIGKILL", "SIGINT"])
def test_it_ends_with_the_process_that_started_it(hanging, monkeypatch, tmp_path, sent):
    def convert():
        signal.signal(signal.SIGINT, signal.default_int_handler)
        libreoffice.to_docx(RTF, "rtf")

    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    worker = multiprocessing.get_context("fork").Process(target=convert)
    worker.start()
    assert eventually(hanging.exists) and not has_ended(hanging)
    os.kill(worker.pid, getattr(signal, sent))
    worker.join()
    assert eventually(lambda: has_ended(hanging))


def test_on_windows_the_tree_is_ended_by_taskkill(monkeypatch):
    commands = []
    with Path(os.devnull).open() as closed, monkeypatch.context() as patch:
        patch.setattr("sys.stdin", closed)
        patch.setattr("subprocess.run", commands.append)
        patch.setattr("os.killpg", None, raising=False)
        patch.setattr("sys.platform", "win32")
        watchdog._end_when_input_closes(1234)
    assert commands == [["taskkill", "/F", "/T", "/PID", "1234"]]


@pytest.mark.parametrize(("script", "status"), [("exit 0", 0), ("exit 77", 77), ("kill $$", 143)])
def test_a_failure_keeps_the_exit_status_and_what_was_printed(soffice, script, status):
    soffice(script)
    with pytest.raises(
        RefusedError, match=rf"did not convert it \(exit status {status}\)"
    ) as error:
        libreoffice.to_docx(RTF, "rtf")
    assert "no fonts" in error.value.details
