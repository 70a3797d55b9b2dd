"""A program written against a release keeps working, on the database that the release made."""

import gzip
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent
RELEASES = sorted(path.parent for path in HERE.glob("*/answers.json.gz"))
# Sentences for people. Their fields must stay, and their words may improve.
PROSE = {"message", "remedy", "description"}


def breaks(promised, found, path=""):
    """Each removal or change. A new field, column, flag, choice or name is none."""
    if isinstance(promised, dict) and isinstance(found, dict):
        for name, value in promised.items():
            if name not in found:
                yield f"{path}/{name} is gone"
            elif name not in PROSE and not (name == "optional" and value is None):
                yield from breaks(value, found[name], f"{path}/{name}")
    elif isinstance(promised, list) and isinstance(found, list) and len(promised) == len(found):
        for index, pair in enumerate(zip(promised, found, strict=True)):
            yield from breaks(*pair, f"{path}/{index}")
    elif promised != found or type(promised) is not type(found):
        yield f"{path} was {promised!r:.200}, and is {found!r:.200}"


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_nothing_that_was_released_is_removed_or_changed(release, tmp_path):
    (tmp_path / "tariffs.db").write_bytes(gzip.decompress((release / "tariffs.db.gz").read_bytes()))
    env = {name: value for name, value in os.environ.items() if not name.startswith("TARIFNIK")}
    env |= {"PYTHONPATH": str(HERE.parents[1]), "PYTHONUTF8": "1"}
    probe = subprocess.run(
        [sys.executable, HERE / "probe.py"], cwd=tmp_path, env=env, capture_output=True
    )
    assert probe.returncode == 0, probe.stderr.decode()
    promised = json.loads(gzip.decompress((release / "answers.json.gz").read_bytes()))
    assert list(breaks(promised, json.loads(probe.stdout))) == []


def test_additions_pass_and_anything_else_fails():
    promised = {"rows": [{"value": "1.50"}]}
    assert RELEASES
    assert not list(breaks(promised, {"rows": [{"value": "1.50", "new": 1}], "more": []}))
    for found in ({}, {"rows": []}, {"rows": [{}]}, {"rows": [{"value": 1.5}]}):
        assert list(breaks(promised, found))
