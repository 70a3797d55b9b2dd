"""Running `tarifnik` as a person does: a process, in a folder of its own."""

import json
import os
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager

from harness import ROOT, forks

_SIGNS_OF_A_CRASH = ("Traceback", "unexpected fault", "непредвиденный сбой")
_PATIENCE = 600  # seconds


def _environment(given):
    own = {name: value for name, value in os.environ.items() if not name.startswith("TARIFNIK")}
    return own | {"PYTHONPATH": str(ROOT)} | (given or {})


def _is_read_late(variable):
    return variable in ("PATH", "TARIFNIK_DB", "TARIFNIK_LANG")


class Desk:
    """A working folder with its own tariffs.db."""

    def __init__(self, folder):
        self.folder, self.db = folder, folder / "tariffs.db"

    def start(self, *arguments, env=None, **options):
        return subprocess.Popen(
            [sys.executable, "-m", "tarifnik", *map(str, arguments)],
            cwd=self.folder,
            env=_environment(env),
            encoding="utf-8",
            **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options,
        )

    def run(self, *arguments, status=0, env=None, **options):
        """In a new Python if an option or `env` bears on how Python starts, and else in a fork."""
        if forks.AVAILABLE and not options and all(map(_is_read_late, env or {})):
            words = list(map(str, arguments))
            code, out, err = forks.run_forked(words, self.folder, _environment(env), _PATIENCE)
        else:
            process = self.start(*arguments, env=env, **options)
            out, err = process.communicate(timeout=_PATIENCE)
            code = process.returncode
        assert not any(sign in err for sign in _SIGNS_OF_A_CRASH), err
        assert status in (None, code), (code, out, err)
        return subprocess.CompletedProcess(arguments, code, out, err)

    @contextmanager
    def workbench(self, *arguments, new_python=False):
        """The address of a running `ui`, which is a fork unless a new Python is asked for."""
        words = ["ui", "--no-browser", "--by", "analyst", *map(str, arguments)]
        if forks.AVAILABLE and not new_python:
            with forks.running(words, self.folder, _environment(None)) as output:
                yield output.readline().strip()
            return
        with self.start(*words, stderr=None) as process:
            try:
                yield process.stdout.readline().strip()
            finally:
                process.kill()

    def json(self, *arguments, **options):
        return json.loads(self.run(*arguments, "--format", "json", **options).stdout)

    def save(self, name, content):
        path = self.folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def ingest(self, content, name="act.txt", **options):
        return self.run("ingest", self.save(name, content), **options)

    def sql(self, statement, *values):
        with closing(sqlite3.connect(self.db)) as connection, connection:
            return connection.execute(statement, values).fetchall()

    def figures(self, where="1"):
        rows = self.sql(f"select value_exact from tariff_values where {where} order by valid_from")
        return [figure for (figure,) in rows]
