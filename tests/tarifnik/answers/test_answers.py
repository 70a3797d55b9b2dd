"""`query`, `sql`, `export` and completion."""

import csv
import json

import jsonschema
import openpyxl
import pytest

from harness import specimen


def test_query_takes_russian_spellings_and_shows_the_place(shared, desk):
    desk.run("ingest", shared / "resolutions")
    out = desk.run(
        "query", "--region", "Приморский", "--on", "1 августа 2024", "--voltage", "вн"
    ).stdout
    (line,) = (line for line in out.splitlines() if "grid_single_rate" in line)
    assert "1905.35" in line and line.endswith("line 81, cell 7")


@pytest.mark.parametrize(("language", "dashes"), [("en", "36 dashes"), ("ru", "36 прочерков")])
def test_a_run_of_dashes_is_one_line_of_the_table(stocked, language, dashes):
    asked = ("query", "--region", "PRI", "--on", "2024-08-01", "--contract", "supply")
    lines = stocked.run(*asked, "--lang", language).stdout.strip().splitlines()[3:]
    assert (len(lines), sum(line.endswith(dashes) for line in lines)) == (12 + 2, 2)
    assert len(stocked.json(*asked)) == 12 + 2 * 36
    assert len(stocked.run(*asked, "--format", "csv").stdout.splitlines()) == 1 + 12 + 2 * 36


def test_a_figure_among_dashes_keeps_its_line(stocked):
    term = ("--component", "levelling_energy", "--consumer-group", "5", "--voltage", "MV1")
    figure = ("--on", "2024-08-01", "--value", "123,45", "--reason", "Erratum")
    stocked.run("correct", "RU-PRI:65/23", "--appendix", "1", *term, *figure)
    for more in ((), ("--history",)):
        assert "123.45" in stocked.run("query", "--region", "PRI", *more).stdout


def test_filters(stocked):
    def figures(*arguments):
        return sorted({row["value_exact"] for row in stocked.json("query", *arguments)})

    assert figures(
        "--supplier",
        "лукойл",
        "--power-group",
        "не менее 10 МВт",
        "--component",
        "сбытовая надбавка",
    ) == ["562.86"]
    assert figures("--supplier", "якутскэнерго", "--on", "2024-07-01") == ["684.88"]
    assert figures("--region", "RU-YEV", "--contract", "ЕНЭС", "--component", "сод_ЕНЭС") == [
        "164095.64",
        "173164.15",
    ]
    assert "no published supplier" in stocked.run("query", "--supplier", "%", status=1).stderr
    assert stocked.run("query", "--on", "1999-01-01", "--format", "csv").stdout.startswith(
        "region,"
    )


def test_formulas_history_and_comparison(stocked):
    formulas = stocked.json(
        "query", "--formulas", "--region", "RU-PRI", "--category", "6", "--component", "imbalance"
    )
    assert [row["formula"] for row in formulas] == ["abs(imbalance)"] * 2
    losses = ("--component", "grid_losses", "--voltage", "LV")
    steps = stocked.json("query", "--history", "--region", "RU-PRI", *losses)
    assert [step["change"] for step in steps] == [None, "+52.17", "+433.12", "+137.62"]
    (row,) = stocked.json(
        "query",
        "--compare",
        "supplier",
        "--on",
        "2024-01-01",
        "--kind",
        "sales_markup",
        "--power-group",
        "from_10mw",
    )
    assert (row["ПАО «Якутскэнерго»"], row["ООО «Образец»"]) == ("651.13", "181.23")
    assert list(stocked.json("query", "--compare", "region", *losses)[0])[-5:] == [
        "RU-ARK",
        "RU-KR",
        "RU-PRI",
        "RU-TVE",
        "RU-YEV",
    ]


@pytest.mark.parametrize(
    "statement",
    [
        *(
            "delete from states",
            "drop view tariff_values",
            "create temp table t (a)",
            "vacuum into 'copy.db'",
        ),
        *(
            "attach 'new.db' as new",
            "pragma query_only = off",
            "pragma user_version = 9",
            "select 1; delete from states",
        ),
        *(
            "with x as (select 1) update states set state = 'x'",
            "selec 1",
            "pragma journal_mode = wal",
        ),
    ],
)
def test_sql_cannot_write(stocked, statement):
    before = stocked.db.read_bytes()
    stocked.run("sql", statement, status=1)
    assert ([path.name for path in stocked.folder.iterdir()], stocked.db.read_bytes()) == (
        ["tariffs.db"],
        before,
    )


def test_sql_reads(stocked):
    assert stocked.json(
        "sql", "select count(*) n, 1 n from tariff_suppliers where region = 'RU-ARK'"
    ) == [{"n": 8, "n_2": 1}]
    assert stocked.json("sql", "select value from json_each('[1]')") == [{"value": 1}]
    assert stocked.json("sql", "pragma table_info(tariff_values)")[0]["name"] == "region"


def test_exports_keep_numbers_as_numbers_and_text_as_text(desk):
    desk.ingest(specimen("primorsky"), "=SUM(1,2)&x.txt")
    for arguments in (("t.xlsx",), ("t.json",), ("t.csv",), ("ru.csv", "--format", "excel-csv")):
        desk.run("export", *arguments)

    book = openpyxl.load_workbook(desk.folder / "t.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if str(cell.value).startswith("=")} == {"s"}
    assert [cell.value for cell in book["Tariffs"][3]][3:] == ["ВН", "СН-1", "СН-2", "НН"] * 2
    assert [cell.value for cell in book["Tariffs"][4]][7] == 1905.35
    assert book["Sources"].max_row == 3

    data, schema = (
        json.loads((desk.folder / name).read_text("utf-8")) for name in ("t.json", "t.schema.json")
    )
    jsonschema.validate(data, schema)
    assert len(data["values"]) == 170

    for name, encoding, delimiter, figure in (
        ("t.csv", "utf-8", ",", "230.50"),
        ("ru.csv", "utf-8-sig", ";", "230,50"),
    ):
        rows = list(
            csv.DictReader(
                (desk.folder / name).read_text(encoding).splitlines(), delimiter=delimiter
            )
        )
        assert figure in [row["value"] for row in rows] and rows[0]["region"] == "RU-PRI"
        assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row.values())


def test_an_export_never_overwrites_a_database_and_says_why_it_cannot_write(stocked):
    assert (
        "is a database" in stocked.run("export", "tariffs.db", "--format", "csv", status=1).stderr
    )
    assert "cannot be written" in stocked.run("review", "-o", "absent/page.html", status=1).stderr


def test_a_name_cannot_drive_the_terminal(desk):
    desk.ingest(specimen("ark").replace("Межрегионсбыт", "Свет\x9b31m\x1b[2J"))
    shown = desk.run("query").stdout
    assert "Свет" in shown and not {"\x1b", "\x9b"} & set(shown)


def test_completion(desk):
    assert "_TARIFNIK_COMPLETE" in desk.run("completion", "zsh").stdout
    env = {
        "_TARIFNIK_COMPLETE": "bash_complete",
        "COMP_WORDS": "tarifnik query --component grid_l",
        "COMP_CWORD": "3",
    }
    assert desk.run(env=env).stdout.strip() == "plain,grid_losses"
