"""The log, and what a person is told when a command fails."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from harness import ROOT
from tarifnik import TarifnikError
from tarifnik.cli import cli
from tarifnik.exports.saving import replacing

# `tarifnik status`, with its work replaced.
_COMMAND = """
import errno, io, logging, sys
from schema.errors import TarifnikError
from tarifnik.cli import cli, main
from tarifnik.commands.output import status_line

def work(**given):
    {}

cli.commands["status"].callback = work
main()
"""


def python(folder, *arguments):
    env = os.environ | {"PYTHONPATH": str(ROOT), "TARIFNIK_LANG": "en"}
    done = subprocess.run([sys.executable, *arguments], cwd=folder, env=env, capture_output=True)
    return done.returncode, done.stderr.decode().replace("\r\n", "\n")


def doing(desk, work, *arguments):
    return python(desk.folder, "-c", _COMMAND.format(work), *(arguments or ["status"]))


def test_every_command_takes_verbose():
    for command in (cli, *cli.commands.values()):
        assert ["--verbose"] in [parameter.opts for parameter in command.params], command


@pytest.mark.parametrize(
    "line", ["--verbose status", "status --verbose", "--verbose status --verbose"]
)
def test_verbose_logs_once_and_harmlessly(desk, line):
    work = r"logging.getLogger('tarifnik.x').debug('read %s', 'a\x1b[2J\rb\nERROR c')"
    logged = "DEBUG tarifnik.x: read a [2J b\n    ERROR c\n"
    assert doing(desk, work, *line.split()) == (0, logged)


def test_without_verbose_there_is_no_log(desk):
    assert doing(desk, "logging.getLogger('tarifnik.x').warning('odd')") == (0, "")


def test_the_log_wipes_the_progress_bar_first(desk):
    work = """sys.stderr.isatty = lambda: True
    status_line("[###]")
    logging.getLogger("tarifnik").info("x")"""
    _, bar, _, wiped, entry = doing(desk, work, "status", "--verbose")[1].split("\r")
    assert (bar.strip(), wiped, entry) == ("[###]", " " * len(bar), "INFO tarifnik: x\n")


def test_an_unexpected_fault_is_one_line_and_its_traceback_is_in_the_log(desk):
    status, told = doing(desk, "raise KeyError('lost')")
    assert (status, told.count("\n")) == (1, 1) and "KeyError" in told and "--verbose" in told
    status, logged = doing(desk, "raise KeyError('lost')", "status", "--verbose")
    assert status == 1 and "Traceback" in logged and "in work" in logged


def test_the_details_of_a_refusal_are_in_the_log(desk):
    work = "raise TarifnikError('no').with_details('what Tesseract said')"
    assert doing(desk, work) == (1, "Error: no\n")
    assert "what Tesseract said" in doing(desk, work, "status", "--verbose")[1]


def test_status_logs_why_a_document_was_not_read(desk):
    (outcome,) = desk.json("ingest", desk.save("act.pdf", b"%PDF-1.7 cut short"), status=1)
    assert "details" not in outcome
    desk.sql("update unread set details = 'what Tesseract said'")
    assert "what Tesseract said" in desk.run("status", "--verbose").stderr


@pytest.mark.parametrize("rows", [1, 100_000])
def test_a_closed_pipe_is_quiet_on_windows_too(desk, rows):
    work = f"""class Pipe(io.FileIO):
        def write(self, data):
            if os.path.samestat(os.fstat(1), pipe):
                raise OSError(errno.EINVAL, "Invalid argument")
            return super().write(data)
    import os; pipe = os.fstat(1)
    sys.stdout = io.TextIOWrapper(io.BufferedWriter(Pipe(1, "w", closefd=False)))
    print("row" * {rows})"""
    assert doing(desk, work) == (1, "")


def test_another_invalid_argument_is_told(desk):
    work = "raise OSError(errno.EINVAL, 'Invalid argument')"
    assert doing(desk, work) == (1, "Error: [Errno 22] Invalid argument\n")


def test_a_workbook_that_is_open_in_excel_is_to_be_closed(tmp_path, monkeypatch):
    def locked(draft, path):
        raise PermissionError(errno.EACCES, "Access is denied", str(draft), None, str(path))

    book = tmp_path / "tariffs.xlsx"
    book.write_text("old")
    monkeypatch.setattr(Path, "replace", locked)
    with (
        pytest.raises(TarifnikError, match=r"tariffs\.xlsx.*Excel.*close it"),
        replacing(book) as draft,
    ):
        draft.write_text("new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("own", "run"),
    [
        ("ingest.py", ["ingest.py"]),
        ("schema.py", ["-c", "import tarifnik"]),
        ("parsers/__init__.py", ["-m", "tarifnik", "status"]),
    ],
)
def test_a_users_file_that_hides_our_package_is_named(tmp_path, own, run):
    (tmp_path / own).parent.mkdir(exist_ok=True)
    (tmp_path / own).write_text("import tarifnik")
    status, told = python(tmp_path, *run)
    named = tmp_path / own.partition("/")[0]
    assert status == 1 and told.splitlines()[-1].startswith(f"ImportError: rename {named}")


def test_a_folder_of_data_with_such_a_name_does_no_harm(tmp_path):
    (tmp_path / "schema").mkdir()
    assert python(tmp_path, "-m", "tarifnik", "--version") == (0, "")
