"""The golden test, and the real documents against their answer keys."""

import json
import random

import pytest

from harness import CORPUS, SHARED, specimens
from harness.facts import errors, extracted, facts
from harness.typeset import to_docx, to_html, to_pdf
from harness.variations import with_number, with_random_figures, with_years_shifted
from parsers.regions import modules
from tests.support.keys import key_of, score

REAL = (
    "arkhangelsk-2022-94-e-11-app6",
    "jewish-ao-2017-46-3",
    "primorsky-2023-65-23",
    "yakutia-2023-137",
)
# The corpus has no specimen of this one.
ALL_REAL = (*REAL, "primorsky-2018-72-24")
TYPESET = sorted(p.name for p in SHARED.glob("typeset/*") if "scan" not in p.name) or ["absent"]
SETTERS = {"text": str, "html": to_html, "docx": to_docx, "pdf": to_pdf}


def expected(path):
    return set(json.loads(path.with_suffix(".expected.json").read_text("utf-8")))


def assert_perfect(scores):
    assert {part: (s.wrong, s.absent) for part, s in scores.items() if s.wrong or s.absent} == {}
    assert all(each.right for each in scores.values())


def test_the_corpus_has_every_form_and_the_regions_that_we_hold():
    acts = [extracted(path.read_bytes()) for path in specimens()]
    assert {a.kind for act in acts for a in act.appendices} == {
        "final_price",
        "transmission",
        "sales_markup",
        "individual_transmission",
    }
    assert {act.region for act in acts} >= {"RU-PRI", "RU-SA", "RU-YEV", "RU-ARK"}
    assert len(modules()) >= 8


@pytest.mark.parametrize("form", SETTERS)
@pytest.mark.parametrize("path", specimens(), ids=lambda path: path.stem)
def test_golden(path, form, request):
    if form == "pdf":
        request.getfixturevalue("fonts")
    act = extracted(SETTERS[form](path.read_text("utf-8")))
    assert facts(act) == expected(path) != set()
    assert errors(act) == set()


@pytest.mark.parametrize("path", sorted(CORPUS.glob("*.pdf")), ids=lambda path: path.name)
def test_golden_pdf_files(path):
    assert facts(extracted(path.read_bytes())) == expected(path)


def test_figures_that_are_not_ours_reach_no_view(stocked):
    """In the specimens, each household, subsidy or justified-cost figure opens with 777."""
    assert stocked.sql("select count(*) from tariff_values where act_kind != 'final_price'") > [
        (80,)
    ]
    assert stocked.figures("value_exact like '777%' and act_kind != 'final_price'") == []


@pytest.mark.parametrize(
    "name", [*(f"resolutions/{n}.txt" for n in ALL_REAL), *(f"typeset/{n}" for n in TYPESET)]
)
def test_real_documents_match_their_keys(shared, desk, name):
    desk.run("ingest", shared / name)
    assert_perfect(score(shared, key_of(shared, name.split("/")[1]), desk.db))
    if name.endswith(".pdf"):
        assert desk.figures("status = 'stated' and cross_checked is not 1") == []


@pytest.mark.parametrize("name", REAL)
def test_specimens_carry_the_real_figures(shared, desk, name):
    desk.run("ingest", next(path for path in specimens() if path.stem == name))
    assert_perfect(score(shared, key_of(shared, name), desk.db))


@pytest.mark.parametrize("name", REAL)
def test_real_documents_with_other_figures_dates_and_names(shared, desk, name):
    key, text = key_of(shared, name), (shared / "resolutions" / f"{name}.txt").read_text("utf-8")
    text, figures = with_random_figures(text, random.Random(name))
    number = "8" + key["resolution_number"]
    text = with_years_shifted(with_number(text, key["resolution_number"], number), 2)
    stored = with_years_shifted(
        json.dumps(key | {"resolution_number": number}, ensure_ascii=False), 2
    )
    for old, new in (("Транснефтьэнерго", "Полюс «Свет"), ("РТ-Энерго", "Луч 24"), ("МТС", "Ток")):
        text, stored = text.replace(old, new), stored.replace(old, new)
    key = json.loads(stored)
    for value in key["values"]:
        if changed := figures.get((value["value"] or "").replace(".", ",")):
            value["value"] = changed.replace(",", ".")
    desk.ingest(text)
    assert_perfect(score(shared, key, desk.db))
