"""Individual tariffs, from the store to every answer."""

import csv
import io
import json
from decimal import Decimal

import pytest
from openpyxl import load_workbook

import tarifnik
from harness.cli import Desk
from tests.support.records import figure, store

KIND = ("--kind", "individual_transmission")
TOWN, PORT = "АО «ДРСК» - ООО «Горсеть-1»", "АО «ДРСК» - ООО «Горсеть-12»"


def individual(desk, number="70", town="512.34", year=2024):
    rates = {TOWN: ("150000.10", "120.50", town), PORT: ("250000.20", "130.60", "734.56")}
    components = ("grid_maintenance", "grid_losses", "grid_single_rate")
    values = [
        figure(component, amount, year, supplier=pair)
        for pair, amounts in rates.items()
        for component, amount in zip(components, amounts, strict=True)
    ]
    return store(desk, "individual_transmission", number, values)


def single_rates(desk):
    sql = "select companies, value_exact from tariff_individual where component = ?"
    return dict(desk.sql(sql, "grid_single_rate"))


def test_they_change_no_consumers_answer(stocked):
    price = ("price", "--region", "PRI", "--on", "2024-08-01", "--category", "1", "--voltage", "ВН")

    def answers():
        asked = (("query",), ("query", "--history"), ("findings",), price)
        return [stocked.json(*arguments, status=None) for arguments in asked]

    before = answers()
    individual(stocked)
    assert single_rates(stocked).items() > {TOWN: "512.34", PORT: "734.56"}.items()
    assert answers() == before
    assert all(each.companies is None for each in tarifnik.query(db=stocked.db))


def test_query_lists_them_when_asked(desk):
    individual(desk)
    individual(desk, "71", town="563.57", year=2025)
    single = ("query", *KIND, "--component", "СЕТ")
    (row,) = desk.json(*single, "--supplier", "горсеть 1", "--on", "2024-03-01", "--voltage", "НН")
    assert (row["companies"], row["value_exact"]) == (TOWN, "512.34")
    assert PORT in desk.run(*single).stdout
    assert "no individual tariff" in desk.run(*single, "--supplier", "Луч", status=1).stderr
    history = [(r["companies"], r["change"]) for r in desk.json(*single, "--history")]
    assert history == [(TOWN, None), (TOWN, "+51.23"), (PORT, None), (PORT, "+0.00")]
    compared = desk.json(*single, "--on", "2024-03-01", "--compare", "region")
    assert {r["companies"]: r["RU-PRI"] for r in compared} == {TOWN: "512.34", PORT: "734.56"}
    found = tarifnik.query(db=desk.db, kind=KIND[1], supplier="Горсеть-12", component="СЕТ")
    assert {(each.companies, each.value) for each in found} == {(PORT, Decimal("734.56"))}


def test_a_reissue_waits_for_review(desk):
    individual(desk)
    individual(desk, town="512.43")
    (change,) = desk.json("diff")
    assert (change["subject"], change["new"]) == (f"grid_single_rate {TOWN}", "512.43")
    assert [len(desk.json("status")[part]) for part in ("stored", "pending")] == [1, 1]
    desk.run("review", "--output", "review.html")
    assert PORT in (desk.folder / "review.html").read_text("utf-8")
    desk.run("accept", "--all")
    assert single_rates(desk)[TOWN] == "512.43"


CORRECT = ("correct", "RU-PRI:70", "--component", "СЕТ", "--value", "600,01", "--reason", "Erratum")


@pytest.mark.parametrize("typed", [TOWN, 'ао "дрск" — ооо "ГОРСЕТЬ-1"', "горсеть 1"])
def test_a_correction_names_the_pair_as_people_type_it(desk, typed):
    individual(desk)
    desk.run(*CORRECT, "--companies", typed)
    assert single_rates(desk) == {TOWN: "600.01", PORT: "734.56"}


@pytest.mark.parametrize(
    ("more", "said"),
    [
        ((), "several figures"),
        (("--companies", "ДРСК"), "several pairs"),
        (("--companies", "Горсеть-1 ДРСК"), "has no pair"),
        (("--companies", TOWN, "--voltage", "ВН"), "does not vary"),
    ],
)
def test_a_correction_that_fits_no_one_figure_is_refused(desk, more, said):
    individual(desk)
    assert said in desk.run(*CORRECT, *more, status=None).stderr
    assert desk.json("correct", "--list") == []


def test_a_corrections_file_carries_the_pair_however_it_is_quoted(desk, tmp_path_factory):
    other = Desk(tmp_path_factory.mktemp("other"))
    for each in (desk, other):
        individual(each)
    desk.run(*CORRECT, "--companies", TOWN)
    desk.run("correct", "--export", "out.toml")
    retyped = (desk.folder / "out.toml").read_text("utf-8").replace("«", "").replace("»", "")
    other.run("correct", "--import", other.save("in.toml", retyped))
    assert single_rates(other) == {TOWN: "600.01", PORT: "734.56"}


def test_exports_keep_them_apart(stocked):
    individual(stocked)
    assert "Горсеть" not in stocked.run("export").stdout
    rows = list(csv.DictReader(io.StringIO(stocked.run("export", *KIND, "--region", "PRI").stdout)))
    assert [row["companies"] for row in rows] == [TOWN] * 3 + [PORT] * 3
    stocked.run("export", "all.json")
    data = json.loads((stocked.folder / "all.json").read_text("utf-8"))
    assert sum(row["region"] == "RU-PRI" for row in data["individual"]) == 6
    assert KIND[1] not in {row["act_kind"] for row in data["values"]}
    stocked.run("export", "all.xlsx")
    book = load_workbook(stocked.folder / "all.xlsx")
    assert (TOWN, 512.34) in [(row[4], row[9]) for row in book["Individual"].values]
    assert "70" not in {row[1] for row in book["Figures"].values}
