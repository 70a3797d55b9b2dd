"""The `ingest`, `findings` and `status` commands, and the store under them."""

import csv
import io
import sqlite3
import subprocess
import sys

import pytest

import tarifnik
from harness import specimen
from harness.cli import Desk

ARK = specimen("ark")


def test_bad_files_are_named_and_the_rest_of_the_batch_is_ingested(desk):
    bad = {"empty.txt": "", "broken.pdf": "%PDF-1.7 and no more", "letter.txt": "Уважаемый клиент!"}
    paths = [desk.save(name, content) for name, content in bad.items()]
    result = desk.run("ingest", *paths, "absent.txt", status=1)
    for message in (
        "empty.txt: refused: the file is empty",
        "broken.pdf: refused: the PDF is cut",
        "letter.txt: refused: not a tariff act",
        "absent.txt: refused: no such file",
    ):
        assert message in result.stderr
    assert desk.sql("select name from documents") == [("broken.pdf",)]
    assert (
        "1 published, 3 refused"
        in desk.run("ingest", desk.save("act.txt", ARK), *paths, status=1).stdout
    )
    assert len(desk.figures()) == 16


def test_the_household_page_is_refused(shared, desk):
    assert (
        "households"
        in desk.run("ingest", shared / "outside" / "household-tariffs.html", status=1).stderr
    )


def test_ingesting_again_and_reparsing_change_not_a_byte(desk):
    desk.ingest(ARK)
    before = desk.db.read_bytes()
    assert "already stored" in desk.ingest(ARK, "renamed.txt").stdout
    desk.run("reparse")
    assert desk.db.read_bytes() == before
    assert desk.sql("select content from documents") == [(ARK.encode(),)]


def test_an_error_holds_its_record_and_makes_the_status_1(desk):
    result = desk.ingest(specimen("jewish").replace("1 772,78", "1 772,79", 1), status=1)
    assert "repeats_disagree" in result.stderr
    assert len(desk.figures("component = 'grid_single_rate'")) == 7
    (finding,) = desk.json("findings", "--severity", "error")
    assert finding["source_place"].startswith("line ") and "1 772,78" in finding["message"]
    assert desk.json("status")["held"][0]["held"] == 1
    assert "1 held records" in desk.run("query").stderr


def test_the_views_keep_the_contract(stocked):
    start = "region resolution_number resolution_date appendix "
    contract = {
        "tariff_values": (
            "act_kind contract component power_group consumer_group voltage valid_from"
            " valid_to status value value_exact unit source_text source_place"
        ),
        "tariff_formulas": (
            "contract price_category rate power_group consumer_group valid_from valid_to"
            " family status formula expected_formula source_text source_place"
        ),
        "tariff_suppliers": "supplier",
        "tariff_individual": (
            "companies component valid_from valid_to status value value_exact unit source_text"
            " source_place"
        ),
    }
    for view, columns in contract.items():
        names = [name for (name,) in stocked.sql("select name from pragma_table_info(?)", view)]
        assert names[: len(columns.split()) + 4] == (start + columns).split()
    assert stocked.sql(
        "select value, value_exact, source_text, source_unit, mentions from tariff_values"
        " where value_exact in ('2612.10', '166.30') and region != 'RU-TVE' order by 1"
    ) == [
        (166.3, "166.30", "166,30", "руб./МВт·ч", 2),
        (2612.1, "2612.10", "2,61210", "руб./кВт·ч", 1),
    ]
    assert stocked.sql(
        "select status, formula, family from tariff_formulas where region = 'RU-ARK' and"
        " formula is null"
    ) == [("missing", None, "energy2/supply/reseller")]


def test_extractions_are_immutable(stocked):
    for statement in ("update figures set value_exact = '1'", "delete from formulas"):
        with pytest.raises(sqlite3.IntegrityError, match="immutable"):
            stocked.sql(statement)


def test_the_region_may_be_given(desk):
    nameless = desk.save("act.txt", ARK.replace("Архангельской области", ""))
    assert "--region" in desk.run("ingest", nameless, status=1).stderr
    desk.run("ingest", nameless, "--region", "Коми")
    desk.run("reparse")
    assert desk.sql("select distinct region from tariff_values") == [("RU-KO",)]
    assert "pending" in desk.run("ingest", nameless, "--region", "RU-ARK").stdout
    desk.run("accept", "--all")
    assert desk.sql("select distinct region from tariff_values") == [("RU-ARK",)]


@pytest.mark.parametrize(
    "arguments",
    [
        ("ingest",),
        ("query", "--voltage", "ХХ"),
        ("query", "--on", "soon"),
        ("query", "--region", "Атлантида"),
        ("accept",),
        ("diff", "1"),
    ],
)
def test_wrong_usage_is_status_2(stocked, arguments):
    assert stocked.run(*arguments, status=2).stdout == ""


def test_the_database_is_named_by_flag_then_environment(desk):
    desk.ingest(ARK, env={"TARIFNIK_DB": "from-env.db"})
    assert "no database yet" in desk.run("status", status=1).stderr
    assert (
        "RU-ARK"
        in desk.run("status", "--db", "from-env.db", env={"TARIFNIK_DB": "other.db"}).stdout
    )
    assert sorted(path.name for path in desk.folder.glob("*.db")) == ["from-env.db"]


@pytest.mark.slow
def test_cyrillic_paths_and_arguments_under_an_ascii_locale(tmp_path):
    (tmp_path / "папка с тарифами #1").mkdir()
    desk = Desk(tmp_path / "папка с тарифами #1")
    env = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    desk.ingest(ARK, "приказ №6.txt", env=env)
    result = desk.run(
        "query", "--region", "Архангельская", "--voltage", "ВН", "--format", "csv", env=env
    )
    assert {row["source_file"] for row in csv.DictReader(io.StringIO(result.stdout))} == {
        "приказ №6.txt"
    }


def test_text_imports_no_pdf_library_and_a_query_no_pydantic(desk):
    def imported(*arguments):
        return desk.run(*arguments, env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr

    ingest = imported("ingest", desk.save("act.txt", ARK))
    assert "pydantic" in ingest
    assert not any(f" {name}\n" in ingest for name in ("pdfplumber", "pypdfium2", "camelot", "cv2"))
    assert "pydantic" not in imported("query", "--region", "RU-ARK", "--on", "01.01.2024")


def test_the_python_api(desk):
    good, bad = tarifnik.ingest(
        [desk.save("a.txt", specimen("primorsky")), desk.save("b.txt", "")], db=desk.db
    )
    assert (good.status, good.ok, good.values, bad.status, bad.ok) == (
        "published",
        True,
        170,
        "refused",
        False,
    )
    (found,) = tarifnik.query(db=desk.db, component="СЕТ", voltage="ВН", on="2024-08-01")
    assert (str(found.value), found.valid_from.month) == ("1905.35", 7)
    with pytest.raises(tarifnik.UsageError, match="voltage"):
        tarifnik.price(db=desk.db, on="2024-08-01", category=1)


def test_the_module_runs_without_the_checkout_on_the_path(tmp_path):
    result = subprocess.run(
        [sys.executable, "-m", "tarifnik", "--version"],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert tarifnik.__version__ in result.stdout
