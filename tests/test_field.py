"""No file from the field publishes a wrong figure, or falls short in silence."""

import json
import runpy

import pytest

import tarifnik
from harness.accounting import REPORTED
from harness.facts import entries
from tarifnik.intake.inspecting import inspected
from tests.support.keys import key_of, score

pytestmark = pytest.mark.slow


def is_shown_in_ledger(path, db):
    ((_, found),) = inspected(path, db, as_text=False, region=None, cross_check=True)
    return found.refusal or any(entry.fate in REPORTED for entry in found.entries)


@pytest.mark.parametrize("folder", ["silent", "held", "copies"])
def test_nothing_is_wrong_and_each_loss_is_reported(shared, tmp_path, folder):
    score_figures = runpy.run_path(shared / "tools" / "score_figures.py")["score"]
    keys = sorted((shared / "field" / folder).glob("*.key.json"))
    assert keys
    wrong, silent = [], []
    for key in keys:
        name = key.name.removesuffix(".key.json")
        (path,) = set(key.parent.glob(f"{name}.*")) - {key}
        (outcome,) = tarifnik.ingest(path, db=(db := tmp_path / f"{name}.db"), jobs=1)
        scored = score_figures(json.loads(key.read_text("utf-8")), db)
        if scored.wrong:
            wrong.append(name)
        if scored.absent and (outcome.ok or not is_shown_in_ledger(path, db)):
            silent.append(name)
    assert (wrong, silent) == ([], [])


def test_a_figure_of_a_narrow_column_is_read_with_its_last_digit(shared, tmp_path):
    path = shared / "field" / "formulas" / "primorsky-2023-65-23.layout.txt"
    (outcome,) = tarifnik.ingest(path, db=tmp_path / "act.db", jobs=1)
    scores = score(shared, key_of(shared, path.name), tmp_path / "act.db")
    assert [fact for each in scores.values() for fact in each.wrong] == []
    assert scores["values"].right
    assert not outcome.ok and any("lost their indices" in f.message for f in outcome.findings)
    fates = {entry.fate for entry in entries(path.read_bytes()) if "1032814,3" in entry.text}
    assert fates == {"read"}
