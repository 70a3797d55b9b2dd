"""The pipeline inside another program, and with spawned workers, which Windows and macOS get."""

import logging
import os
import subprocess
import sys

import pytest

import tarifnik
from harness import ROOT, specimen
from ingest.pipeline import batch

SPAWN = {"TARIFNIK_WORKERS": "spawn"}
GUARDED = "import sys, tarifnik\nif __name__ == '__main__':\n"


def run_script(desk, code):
    desk.save("act.txt", specimen("ark"))
    return subprocess.run(
        [sys.executable, desk.save("script.py", code)],
        cwd=desk.folder,
        env=os.environ | SPAWN | {"PYTHONPATH": str(ROOT), "TARIFNIK_DB": str(desk.db)},
        capture_output=True,
        encoding="utf-8",
        check=False,
    )


def test_spawned_workers_read_text(desk):
    desk.ingest(specimen("ark"), env=SPAWN)
    assert len(desk.figures()) == 16


def test_spawned_workers_read_a_pdf(desk, shared):
    pdf = shared / "typeset" / "primorsky-2023-65-23.writer.pdf"
    desk.run("ingest", "--no-cross-check", pdf, env=SPAWN)
    assert len(desk.figures()) == 162


def test_the_library_is_silent_and_leaves_sqlite_utils_whole(desk):
    desk.save("cut.pdf", "%PDF-1.4")
    result = run_script(
        desk,
        f"""{GUARDED}
    print(*(outcome.status for outcome in tarifnik.ingest(["act.txt", "cut.pdf"])))
    import numpy, sqlite_utils
    table = sqlite_utils.Database(memory=True)["own"].insert({{"x": numpy.float64(1.5)}})
    print(*table.rows)""",
    )
    assert (result.stdout, result.stderr) == ("published refused\n{'x': 1.5}\n", "")


def test_a_script_without_a_main_guard_is_told_so(desk):
    result = run_script(desk, "import tarifnik\ntarifnik.ingest('act.txt')")
    assert 'under `if __name__ == "__main__":`' in result.stderr.splitlines()[-1]
    assert result.stderr.count("Traceback") == 1
    assert not desk.db.exists()


def test_the_first_worker_starts_before_sqlite_utils_is_imported(desk):
    desk.ingest(specimen("jewish"), "first.txt")
    result = run_script(
        desk,
        f"""{GUARDED}
    import logging
    def note(record):
        print(record.getMessage(), "sqlite_utils" in sys.modules)
    logging.getLogger("tarifnik").setLevel("DEBUG")
    logging.getLogger("tarifnik.ingest.pipeline.workers").addFilter(note)
    tarifnik.ingest("act.txt")""",
    )
    assert result.stdout == "starting a worker by spawn False\n"


@pytest.mark.parametrize(
    "command", ["query", "status", "findings", "diff", "coverage", "export --format csv"]
)
def test_a_command_that_only_reads_does_not_import_sqlite_utils(desk, command):
    desk.ingest(specimen("ark"))
    desk.ingest(specimen("ark").replace("2851,51", "2851,52").replace("2 851,51", "2 851,52"))
    imports = desk.run(*command.split(), env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    assert "sqlite3" in imports and "sqlite_utils" not in imports


def fail(job, progress):
    raise ZeroDivisionError("in a reader")


def test_a_traceback_is_logged_and_kept_with_the_failure(desk, monkeypatch, caplog):
    monkeypatch.setenv("TARIFNIK_WORKERS", "spawn")
    monkeypatch.setattr(batch, "extract", fail)
    caplog.set_level(logging.INFO, "tarifnik")
    (outcome,) = tarifnik.ingest(desk.save("act.txt", specimen("ark")), db=desk.db)
    assert outcome.message.endswith("in a reader; `--verbose` shows the details")
    ((cause, details),) = desk.sql("select cause, details from unread")
    assert cause == outcome.message
    for text in (outcome.details, details, caplog.text):
        assert "Traceback" in text and ", in fail" in text
