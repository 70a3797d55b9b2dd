"""What the second release added keeps working too."""

import gzip
import json
import os
import subprocess
import sys

from tests.contract.test_release import HERE, breaks

RELEASE = HERE / "26ed8b5"


def test_bills_coverage_marks_and_routes_are_as_released(tmp_path):
    (tmp_path / "tariffs.db").write_bytes(gzip.decompress((RELEASE / "tariffs.db.gz").read_bytes()))
    env = {name: value for name, value in os.environ.items() if not name.startswith("TARIFNIK")}
    env |= {"PYTHONPATH": str(HERE.parents[1]), "PYTHONUTF8": "1"}
    probe = subprocess.run(
        [sys.executable, HERE / "probe_26ed8b5.py"], cwd=tmp_path, env=env, capture_output=True
    )
    assert probe.returncode == 0, probe.stderr.decode()
    promised = json.loads(gzip.decompress((RELEASE / "additions.json.gz").read_bytes()))
    assert list(breaks(promised, json.loads(probe.stdout))) == []
