"""Kills, full disks, rival writers and foreign databases."""

import os
import random
import signal

import pytest

from harness import ROOT, specimen, specimens
from harness.crashes import OPERATIONS, kill_trials
from harness.variations import with_number
from tests.support.caps import capped

ARK = specimen("ark")


def many_acts(desk, first, count):
    folder = desk.folder / f"acts{first}"
    folder.mkdir()
    for number in range(first, first + count):
        (folder / f"{number}.txt").write_text(with_number(ARK, "94-э/11", number), "utf-8")
    return folder


@pytest.mark.parametrize("operation", OPERATIONS)
def test_a_killed_command_leaves_whole_acts_and_a_rerun_completes(desk, linux, operation):
    assert kill_trials(desk, operation, 2, random.Random(7))[0] == 2


def test_ctrl_c_stops_cleanly(desk, linux):
    process = desk.start(
        "ingest",
        many_acts(desk, 1, 150),
        start_new_session=True,
        env={"PYTHONUNBUFFERED": "1"},
        # A test run in a shell's background inherits an ignored SIGINT.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    assert process.stdout.readline().startswith("published")
    os.killpg(process.pid, signal.SIGINT)
    error = process.communicate()[1]
    assert (process.returncode, "Interrupted" in error, "Traceback" in error) == (1, True, False)
    assert desk.sql("select distinct count(*) from tariff_values group by resolution_number") == [
        (16,)
    ]
    with pytest.raises(ProcessLookupError):
        os.killpg(process.pid, 0)


def test_a_full_disk_is_named_and_loses_nothing(desk, linux):
    desk.ingest(ARK)
    room = capped("RLIMIT_FSIZE", desk.db.stat().st_size + 60_000)
    assert "full" in desk.run("ingest", *specimens(), status=1, preexec_fn=room).stderr
    assert desk.sql("pragma integrity_check") == [("ok",)]
    assert len(desk.figures("region = 'RU-ARK'")) == 16
    desk.run("ingest", *specimens())
    assert len(desk.figures("region = 'RU-PRI' and act_kind = 'final_price'")) == 170


def bound_by_permissions():
    import ctypes

    ctypes.CDLL(None).prctl(24, 1)  # Root gives up CAP_DAC_OVERRIDE; nobody else has it.


def test_a_read_only_database_of_format_1_answers_unchanged(desk, linux):
    released = (ROOT / "tests" / "fixtures" / "format-1.db").read_bytes()
    desk.save("tariffs.db", released).chmod(0o444)
    assert "2851.51" in desk.run("query", preexec_fn=bound_by_permissions).stdout
    assert desk.db.read_bytes() == released


def test_a_read_only_database_answers_and_refuses_changes(desk, linux):
    desk.ingest(ARK)
    desk.db.chmod(0o444)
    assert "2851.51" in desk.run("query", preexec_fn=bound_by_permissions).stdout
    assert (
        "read-only"
        in desk.ingest(specimen("jewish"), status=1, preexec_fn=bound_by_permissions).stderr
    )


def test_two_writers_and_a_reader_lose_nothing(desk):
    folders = [many_acts(desk, first, 25) for first in (1, 16)]
    writers = [desk.start("ingest", folder) for folder in folders]
    while any(writer.poll() is None for writer in writers):
        result = desk.run(
            "sql", "select count(*) % 16 from tariff_values", "--format", "csv", status=None
        )
        assert result.stdout.endswith("\n0\n") or "no database yet" in result.stderr
    for writer in writers:
        assert ("25 documents" in writer.communicate()[0], writer.returncode) == (True, 0)
    assert (len(desk.figures()), desk.sql("select count(*) from extractions")) == (40 * 16, [(40,)])


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("pragma user_version = 99", "newer tarifnik"),
        ("pragma application_id = 0", "another program's"),
        (None, "not a SQLite"),
    ],
)
def test_a_database_that_is_not_ours_to_change_is_refused_untouched(stocked, statement, cause):
    stocked.sql(statement) if statement else stocked.save("tariffs.db", "notes " * 99)
    before = stocked.db.read_bytes()
    for command in (("ingest", stocked.save("a.txt", ARK + "\n")), ("query",), ("accept", "--all")):
        assert cause in stocked.run(*command, status=1).stderr
    assert stocked.db.read_bytes() == before
