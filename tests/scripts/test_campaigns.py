"""Each campaign's check is given a case in which it must fail."""

from collections import Counter
from dataclasses import replace

import pytest

from harness import fuzzing, mutations, specimen
from harness.facts import entries, extracted, facts
from schema.errors import NotOursError
from schema.findings import Code, Finding
from schema.messages import verbatim
from schema.places import Place
from scripts import kill, mutate, scans
from scripts.layouts.lessons import score_next_year

TEXT = specimen("transmission-stacked")
ELSEWHERE = Finding(Code.ROW_UNPLACED, verbatim("another row"), Place(line=1))


@pytest.fixture(scope="module")
def truth():
    return extracted(TEXT)


def with_first_figure(act, change, *findings):
    """`change` gives the records that take its place."""
    appendix, *others = act.appendices
    first = next(value for value in appendix.values if value.amount)
    values = (*change(first), *(value for value in appendix.values if value is not first))
    return act.but(appendices=(appendix.but(values=values).flagged(*findings), *others))


def verdict_on(monkeypatch, act, fate, text=TEXT):
    """As if the text were read as this act, and each of its figures had this fate."""
    ledger = [replace(entry, fate=fate) for entry in entries(text) if entry.fate == "read"]
    monkeypatch.setattr(mutations, "with_ledger", lambda text: (act, ledger))
    return mutations.verdict(text, TEXT)[0]


@pytest.mark.parametrize(
    ("change", "findings", "fate", "outcome"),
    [
        (lambda value: [value], [], "read", "right"),
        (lambda value: [value.flagged(ELSEWHERE)], [], "held", "held"),
        (lambda value: [], [ELSEWHERE], "unread", "held"),
        (lambda value: [], [], "unread", "lost"),
        (lambda value: [], [ELSEWHERE], "read", "lost"),
        (lambda value: [value.flagged(ELSEWHERE)], [], "not_ours", "lost"),
        (lambda value: [value.but(amount=value.amount + 1)], [], "read", "wrong"),
    ],
)
def test_damage_is_held_only_if_the_figures_own_entry_says_so(
    truth, monkeypatch, change, findings, fate, outcome
):
    act = with_first_figure(truth, change, *findings)
    assert verdict_on(monkeypatch, act, fate) == outcome
    assert verdict_on(monkeypatch, act, fate, text=f"\n\n{TEXT}") == outcome


def test_a_figure_that_is_gone_needs_a_finding_that_names_its_term(truth, monkeypatch):
    first = next(value for value in truth.appendices[0].values if value.amount)
    text = TEXT.replace(first.text, "", 1)
    missing = Finding(Code.FIGURE_MISSING, verbatim(f"{first.component} has no figure"))
    for finding, outcome in ((missing, "held"), (ELSEWHERE, "lost")):
        act = with_first_figure(truth, lambda _: [], finding)
        assert verdict_on(monkeypatch, act, "unread", text) == outcome


def test_a_copy_without_an_optional_row_is_counted_apart():
    text = specimen("arkhangelsk")
    values = extracted(text).appendices[0].values
    cost = next(value for value in values if value.component == "retail_generation_cost")
    copy = "\n".join(line for line in text.split("\n") if cost.text not in line)
    assert mutations.verdict(copy, text)[0] == "unprinted"


def test_an_act_that_is_taken_for_anothers_is_lost(truth, monkeypatch):
    def dismiss(text):
        raise NotOursError(verbatim("it is about water"))

    monkeypatch.setattr(mutations, "with_ledger", dismiss)
    assert mutations.verdict(TEXT, TEXT) == ("lost", facts(truth))


def test_damage_to_a_text_that_publishes_nothing_is_no_trial():
    with pytest.raises(AssertionError, match="publishes nothing"):
        mutations.verdict(TEXT, TEXT.replace("без учета НДС", "с учетом НДС"))


def test_a_trial_that_damaged_nothing_is_not_counted_right(tmp_path):
    (path := tmp_path / "act.txt").write_text(TEXT, "utf-8")
    assert mutate._trial((0, path, "sign flipped in a formula"))[3] == "unchanged"


def test_a_figure_that_a_scan_drops_in_silence_is_absent(truth, monkeypatch):
    acts = {TEXT: truth, "scan": with_first_figure(truth, lambda _: [], ELSEWHERE)}
    monkeypatch.setattr(scans, "extracted", lambda document, threads=2: acts[document])
    true, found, absent = scans.examine(TEXT, "scan")
    assert absent == true - found != set()


@pytest.mark.parametrize(
    ("right", "wrong", "passes"), [(80, 0, True), (80, 1, False), (0, 0, False)]
)
def test_scans_must_be_read_as_well_as_not_misread(right, wrong, passes):
    count = Counter({("value", "all"): 88, ("value", "right"): right, "wrong": wrong})
    assert scans.passed({"clean": count}) is passes


def test_kills_that_all_miss_the_transaction_fail_the_campaign(monkeypatch):
    monkeypatch.setattr(kill, "kill_trials", lambda desk, operation, count, rng: (count, 0))
    monkeypatch.setattr("sys.argv", ["kill"])
    with pytest.raises(SystemExit, match="no kill fell inside a transaction"):
        kill.main()


@pytest.mark.parametrize("name", fuzzing.TARGETS)
def test_a_fuzzers_seeds_reach_the_code_that_reads(name):
    target, seeds = fuzzing.TARGETS[name], fuzzing.seeds(name)
    assert any(map(target, seeds))
    assert not target(seeds[0][:0])


@pytest.mark.slow
def test_a_lesson_reads_the_next_years_invented_act():
    scores = [score_next_year(seed)[1] for seed in range(200, 212)]
    assert [score.is_perfect for score in scores] == [True] * 12
