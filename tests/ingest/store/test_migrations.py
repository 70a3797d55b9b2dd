"""A database and a corrections file of each format open whole."""

from harness import ROOT
from ingest.store.connection import FORMAT_VERSION
from tests.support.coded import coded_act


def test_a_database_of_format_1_opens_whole(desk):
    desk.db.write_bytes((ROOT / "tests" / "fixtures" / "format-1.db").read_bytes())
    assert desk.figures(
        "component = 'grid_single_rate' and voltage = 'MV1' and valid_from = '2022-12-01'"
    ) == ["2851.51"]
    assert [(c["old"], c["new"]) for c in desk.json("diff")] == [("219.99", "229.99")]
    assert [each["state"] for each in desk.json("correct", "--list")] == ["applied"]
    desk.run("correct", "--withdraw", "1")
    desk.run("correct", "--import", ROOT / "tests" / "fixtures" / "format-1.toml")
    desk.run("accept", "--all")
    desk.run("reparse")
    assert desk.json("diff") == []
    assert len(desk.figures("valid_from is not null")) == 40


def test_a_database_of_format_2_opens_whole(desk):
    desk.db.write_bytes((ROOT / "tests" / "fixtures" / "format-2.db").read_bytes())

    def regions():
        rows = desk.json("query", "--component", "СЕТ", "--voltage", "ВН", "--on", "2024-08-01")
        return [row["region"] for row in rows]

    assert regions() == ["RU-KHM", "RU-TVE", "RU-TYU", "RU-YAN"]
    row = desk.json("query", "--kind", "individual_transmission", "--component", "СЕТ")[0]
    assert (row["companies"], row["value_exact"]) == (
        "ПАО «Образец-Сети» - ООО «Горсеть»",
        "583.12",
    )
    assert {each["state"] for each in desk.json("correct", "--list")} == {"applied"}
    assert desk.figures("amended_by is not null and compared_by = 'analyst'") == ["3950.00"]
    assert desk.figures("valid_from = '2025-03-01'") == ["220.00"]
    assert len(desk.json("status")["unread"]) == 1
    desk.run("correct", "--withdraw", "1")
    assert "RU-TVE" not in regions()
    desk.run("correct", "--import", ROOT / "tests" / "fixtures" / "format-2.toml")
    assert "RU-TVE" in regions()


def test_migrating_from_format_1_keeps_every_row_of_every_view(desk):
    desk.db.write_bytes((ROOT / "tests" / "fixtures" / "format-1.db").read_bytes())
    views = [name for (name,) in desk.sql("select name from sqlite_master where type = 'view'")]
    desk.sql("create view mine as select value_exact from tariff_values")

    sql = "select group_concat(name) from pragma_table_info(?)"
    columns = {view: desk.sql(sql, view)[0][0] for view in views}

    def contents():
        return {v: sorted(map(repr, desk.sql(f"select {columns[v]} from {v}"))) for v in views}

    before = contents()
    desk.run("status")
    assert desk.sql("pragma user_version") == [(FORMAT_VERSION,)]
    assert contents() == before
    assert len(desk.sql("select * from mine")) == len(before["tariff_values"]) > 0
    assert desk.sql("select * from tariff_individual") == []


def test_a_database_of_format_3_opens_whole(desk):
    desk.db.write_bytes((ROOT / "tests" / "fixtures" / "format-3.db").read_bytes())
    assert len(desk.figures()) == 4 + 24
    assert desk.sql("select name, options, saved_by, saved_at from sites") == []
    assert {each["code"] for each in desk.json("findings", status=None)} >= {
        "figure_unread",
        "period_incomplete",
    }
    assert "не вошло ни в одну запись" in desk.run("findings", "--lang", "ru", status=None).stdout
    desk.run("reparse", status=1)
    assert desk.json("diff") == []
    assert desk.json("ingest", desk.save("2025.txt", coded_act(2025)))[0]["values"] == 24


def test_a_corrections_file_of_format_3_opens_whole(desk):
    desk.run("correct", "--import", ROOT / "tests" / "fixtures" / "format-3.toml")
    assert desk.json("ingest", desk.save("2025.txt", coded_act(2025)))[0]["values"] == 24
    desk.ingest(coded_act(2024))
    assert len(desk.figures()) == 24
