"""A table is entered once, through the commands, and the next year's waits for review."""

import shutil
from decimal import Decimal

import pytest
from openpyxl import load_workbook

from harness import specimen
from harness.cli import Desk
from ingest.inputs import spellings
from tests.support.coded import VOLTAGES, coded_act, figures, printed

pytestmark = pytest.mark.slow
SUBJECT = ("component", "voltage", "valid_from", "valid_to")


def stored(desk, year):
    sql = """select component, voltage, valid_from, valid_to, value_exact from tariff_values
        where valid_from like ?"""
    return {row[:4]: Decimal(row[4]) for row in desk.sql(sql, f"{year}-%")}


def open_errors(desk):
    return [each["code"] for each in desk.json("findings", "--severity", "error", status=None)]


@pytest.fixture(scope="module")
def _taught(tmp_path_factory):
    desk = Desk(tmp_path_factory.mktemp("taught"))
    desk.ingest(coded_act(2024), "2024.txt", status=1)
    desk.run("correct", "2024.txt", "--kind", "transmission", "--reason", "As printed")
    for (rate, voltage, day, _), figure in figures(2024).items():
        term = ("--component", rate, "--voltage", voltage, "--on", day)
        done = desk.run(
            "correct", "2024.txt", *term, "--value", printed(figure), "--reason", "Copy"
        )
        assert "slip" not in done.stderr
    return desk.folder


@pytest.fixture
def taught(desk, _taught):
    shutil.copytree(_taught, desk.folder, dirs_exist_ok=True)
    return desk


def test_the_next_years_act_is_pending_with_every_figure_right(taught):
    assert (stored(taught, 2024), open_errors(taught)) == (figures(2024), [])
    (outcome,) = taught.json("ingest", taught.save("2025.txt", coded_act(2025)))
    assert (outcome["status"], stored(taught, 2025)) == ("pending", {})
    assert "№ 24/5 of 2023-12-21" in taught.run("findings").stdout
    taught.run("accept", "--all")
    assert taught.run("reparse").stdout.count("read as before") == 2
    assert (stored(taught, 2025), taught.json("diff")) == (figures(2025), [])
    assert stored(taught, 2024) == figures(2024)


def test_an_act_with_its_columns_reversed_gives_nothing(taught):
    taught.ingest(coded_act(2025, voltages=[*VOLTAGES][::-1]), status=1)
    taught.run("accept", "--all")
    assert stored(taught, 2025) == {}


def test_a_withdrawn_figure_opens_its_error_again(taught):
    taught.run("correct", "--withdraw", taught.json("correct", "--list")[-1]["id"])
    assert open_errors(taught)
    assert [each["figures"] for each in taught.json("correct", "--lessons")] == [23]


def test_a_lesson_travels_in_the_file_and_can_be_withdrawn(taught, tmp_path_factory):
    (lesson,) = taught.json("correct", "--lessons")
    assert (lesson["region"], lesson["resolution_number"]) == ("RU-TVE", "24/5")
    taught.run("correct", "--export", file := taught.folder / "corrections.toml")
    other = Desk(tmp_path_factory.mktemp("other"))
    other.ingest(coded_act(2025), status=1)
    assert "1 lesson read" in other.run("correct", "--import", file).stdout
    other.run("reparse")
    other.run("accept", "--all")
    assert stored(other, 2025) == figures(2025)

    taught.run("correct", "--withdraw-lesson", lesson["id"])
    taught.run("reparse")
    assert taught.json("correct", "--lessons") == []
    taught.ingest(coded_act(2025), status=1)
    taught.run("correct", "--export", file)
    other.run("correct", "--import", file)
    assert other.json("correct", "--lessons") == []


def test_a_lesson_that_was_edited_out_of_shape_is_refused(taught):
    taught.run("correct", "--export", file := taught.folder / "corrections.toml")
    file.write_text(file.read_text("utf-8").replace("<date>", "", 1), "utf-8")
    assert "lesson 1" in taught.run("correct", "--import", file, status=1).stderr


def test_the_sheet_has_the_periods_and_fills_the_unread_appendix(desk):
    desk.ingest(coded_act(2024), status=1)
    desk.run("enter", "act.txt", "--kind", "transmission", "--template", "rows.xlsx")
    book, columns = load_workbook(sheet := desk.folder / "rows.xlsx"), None
    for cells in book.active.iter_rows():
        if columns:
            row = dict(zip(columns, cells, strict=True))
            rate, voltage, *days = (row[name].value for name in SUBJECT)
            key = rate, spellings.voltage(voltage), *(str(spellings.day(day)) for day in days)
            row["value"].value = figures(2024)[key]
        elif str(cells[0].value).startswith("appendix"):
            columns = [cell.value.split()[0] for cell in cells]
    book.save(sheet)
    desk.run("enter", "act.txt", "--load", sheet, "--reason", "As printed")
    assert (stored(desk, 2024), open_errors(desk)) == (figures(2024), [])
    assert desk.sql("select distinct appendix from tariff_appendices") == [("1",)]


def test_a_figure_that_the_source_lacks_is_reported_and_a_dry_run_stores_nothing(desk):
    desk.ingest(specimen("transmission-under"))
    term = ("--component", "СЕТ", "--voltage", "ВН", "--on", "2025-02-01", "--reason", "Compared")
    slip = desk.run("correct", "act.txt", *term, "--value", "2,21272", "--dry-run")
    assert "2212.72 was not found in the source" in slip.stderr
    assert desk.json("correct", "--list") == []
    assert "not found" not in desk.run("correct", "act.txt", *term, "--value", "2,21722").stderr


def test_a_figure_of_an_unread_table_may_be_typed_as_printed(desk):
    text = (
        coded_act(2024).replace("(без НДС)", "(руб./кВт·ч, без НДС)").replace("1905,35", "1,90535")
    )
    desk.ingest(text, status=1)
    term = ("--component", "СЕТ", "--voltage", "ВН", "--on", "2024-02-01", "--value", "1,90535")
    desk.run("correct", "act.txt", "--kind", "transmission", *term, "--reason", "As printed")
    sql = "select value_exact, valid_to, source_text, source_place from tariff_values"
    assert desk.sql(sql) == [("1905.35", "2024-06-30", "1,90535", "line 18, cell 2")]
