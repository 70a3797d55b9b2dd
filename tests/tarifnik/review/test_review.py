"""Diff, accept, reject and correct: no published figure changes unseen."""

import pytest

from harness import specimen
from harness.typeset import to_docx
from harness.variations import with_number, with_years_shifted
from ingest.store.database import transaction, writing
from ingest.store.extractions import latest_extraction, parsed_act, store_extraction

ARK = specimen("ark")
REISSUED = ARK.replace("2 851,51", "2 951,51")
MV1 = "component = 'grid_single_rate' and voltage = 'MV1'"
PERIOD = ("--period", "01.12.2022..31.12.2023", "--reason", "Clause 2")


def test_a_changed_figure_waits_and_is_the_whole_diff(shared, desk):
    text = (shared / "resolutions" / "arkhangelsk-2022-94-e-11-app6.txt").read_text("utf-8")
    desk.ingest(text)
    desk.ingest(text.replace("2 851,51", "2 951,51"))
    (change,) = desk.json("diff")
    assert [change[k] for k in ("change", "subject", "old", "new", "percent")] == [
        "changed",
        "grid_single_rate MV1",
        "2851.51",
        "2951.51",
        "+3.51",
    ]
    assert desk.figures(MV1) == ["2851.51"]
    desk.run("accept", change["extraction"], "--by", "analyst", "--reason", "reissued")
    assert (desk.figures(MV1), desk.json("diff")) == (["2951.51"], [])
    assert desk.sql("select who, reason from tariff_decisions where action = 'accept'") == [
        ("analyst", "reissued")
    ]
    assert len(desk.json("diff", "1", "2")) == 1
    desk.run("accept", "--undo", "2")
    assert (desk.figures(MV1), len(desk.json("diff"))) == (["2851.51"], 1)


def test_a_rejected_reading_does_not_come_back(desk):
    desk.ingest(ARK)
    desk.ingest(REISSUED)
    desk.run("reject", "2")
    desk.ingest(to_docx(REISSUED), "again.docx")
    desk.run("reparse")
    assert desk.json("diff") == []
    desk.run("reject", "--undo", "2")
    assert len(desk.json("diff")) == 1
    desk.run("reject", "1")
    assert desk.figures() == []


def test_an_act_is_its_region_number_and_date(desk):
    desk.ingest(ARK)
    assert (
        "same records"
        in desk.ingest(to_docx(ARK.replace("МТС ЭНЕРГО", "МТС-Энерго")), "act.docx").stdout
    )
    for other in (
        REISSUED.replace("№ 6", "№ 7"),
        with_years_shifted(REISSUED, 1),
        REISSUED.replace("Архангельской", "Амурской"),
    ):
        assert "1 published" in desk.ingest(other).stdout
    assert len(desk.figures(MV1)) == 4


def test_a_return_to_older_figures_waits_too(desk):
    for text in (ARK, REISSUED):
        desk.ingest(text)
    desk.run("accept", "--all")
    desk.ingest(ARK + "\n")
    assert [change["new"] for change in desk.json("diff")] == ["2851.51"]


def test_accept_all_never_takes_a_held_record(desk):
    desk.ingest(ARK)
    desk.ingest(ARK.replace("2 851,51", "285151"), status=1)
    assert "stays pending" in desk.run("accept", "--all").stderr
    assert desk.figures(MV1) == ["2851.51"]
    desk.ingest(ARK.replace("2 851,51", "285151").replace("91,02", "92,02"), status=1)
    assert "1 record held" in desk.run("accept", "--all").stdout
    assert (desk.figures(MV1), desk.figures("value between 90 and 95")) == ([], ["92.02"])


def test_formulas_differ_term_by_term(desk):
    desk.ingest(ARK)
    desk.ingest(
        ARK.replace(" + Ц_{сбыт,ЭСО}^{СН,Э}", "").replace(
            ", приобретающих ее у гарантирующего поставщика", ""
        )
    )
    assert {change["terms"] for change in desk.json("diff")} == {"removed + sales_cost"}


def test_two_acts_are_compared_with_their_periods_aligned(desk):
    text = specimen("primorsky")
    desk.ingest(text)
    desk.ingest(
        with_years_shifted(with_number(text, "65/23", "70/1"), 1).replace("1 905,35", "2 095,89")
    )
    (change,) = desk.json("diff", "RU-PRI:65/23", "70/1")
    assert (change["valid_from"], change["old"], change["percent"]) == (
        "2025-07-01",
        "1905.35",
        "+10.00",
    )


def misread_by_an_older_parser(desk, old, new):
    """Publish what a parser with a fault would have read from the stored file."""
    with writing(desk.db) as db, transaction(db):
        ((document,),) = db.execute("select sha256 from documents")
        act = parsed_act(latest_extraction(db, document))
        store_extraction(
            db,
            document,
            act.model_validate_json(act.model_dump_json().replace(old, new)),
            "reparse",
        )
    desk.run("accept", "--all")


@pytest.mark.parametrize(
    ("old", "new"), [('"2851.51"', '"2851.57"'), ('"number":"94', '"number":"99')]
)
def test_what_a_new_parser_reads_differently_waits(desk, old, new):
    desk.ingest(ARK)
    misread_by_an_older_parser(desk, old, new)
    before = desk.sql("select * from tariff_values")
    assert "1 pending" in desk.run("reparse").stdout
    assert desk.sql("select * from tariff_values") == before
    desk.run("accept", "--all")
    assert desk.sql(f"select resolution_number, value_exact from tariff_values where {MV1}") == [
        ("94-э/11", "2851.51")
    ]


def test_a_corrected_period_is_found_survives_reparse_and_travels_in_a_file(desk):
    def found(*more):
        return [
            (row["value_exact"], row["correction"])
            for row in desk.json(
                "query", "--on", "2023-05-01", "--component", "СЕТ", "--voltage", "НН", *more
            )
        ]

    desk.ingest(ARK)
    assert found() == [] and "states no period" in desk.run("query", "--on", "2023-05-01").stderr
    desk.run("correct", "RU-ARK:94-э/11", *PERIOD)
    desk.run("reparse")
    desk.ingest(to_docx(ARK), "copy.docx")
    assert (found(), desk.json("diff")) == ([("5148.92", "period: Clause 2")], [])
    assert "period_unstated" not in desk.run("findings").stdout
    desk.run("correct", "--export", "fixes.toml")
    desk.save(
        "fixes.toml",
        (desk.folder / "fixes.toml").read_text("utf-8").replace("\n", "\r\n").encode("utf-16"),
    )
    assert "1 new" in desk.run("correct", "--import", "fixes.toml", "--db", "other.db").stdout
    assert "0 new" in desk.run("correct", "--import", "fixes.toml", "--db", "other.db").stdout
    desk.run("ingest", "act.txt", "--db", "other.db")
    assert found("--db", "other.db") == found()
    desk.run("correct", "--withdraw", "1")
    assert found() == []


def test_a_held_figure_and_a_lost_formula_are_corrected_and_validated(desk):
    desk.ingest(ARK.replace("2 851,51", "2 8S1,51"), status=1)
    figure = (
        "correct",
        "act.txt",
        "--component",
        "grid_single_rate",
        "--reason",
        "seen",
        "--value",
    )
    assert "several figures fit" in desk.run(*figure, "2851,51", status=2).stderr
    assert "figure_implausible" in desk.run(*figure, "285151", "--voltage", "СН-1", status=1).stderr
    desk.run(*figure, "2851,51", "--voltage", "СН-1")
    assert desk.sql(f"select value_exact, origin, correction from tariff_values where {MV1}") == [
        ("2851.51", "correction", "seen")
    ]
    formula = (
        "correct",
        "1",
        "--category",
        "2",
        "--rate",
        "energy",
        "--power-group",
        "from_10mw",
        "--reason",
        "page 3",
        "--formula",
    )
    assert "formula_no_family" in desk.run(*formula, "wholesale_zonal", status=1).stderr
    desk.run(
        *formula,
        desk.sql("select expected_formula from tariff_formulas where formula is null")[0][0],
    )
    assert desk.sql("select count(formula) from tariff_formulas") == [(30,)]
    assert (
        "period_invalid"
        in desk.run(
            "correct", "1", "--period", "2024-01-01..2023-01-01", "--reason", "slip", status=1
        ).stderr
    )
    assert [each["code"] for each in desk.json("findings")] == ["period_unstated"]


def test_a_correction_over_a_changed_reading_is_flagged(desk):
    desk.ingest(ARK)
    misread_by_an_older_parser(desk, '"2 851,51"', '"2 8S1,51"')
    desk.run(
        "correct",
        "2",
        "--component",
        "СЕТ",
        "--voltage",
        "MV1",
        "--value",
        "2851,50",
        "--reason",
        "seen",
    )
    desk.run("accept", "--all")
    assert (
        "correction_stale" in desk.run("reparse").stderr
        or "correction_stale" in desk.run("findings").stdout
    )
    assert [each["state"] for each in desk.json("status")["corrections"]] == ["stale"]


def test_a_correction_does_not_bring_in_a_pending_reading(desk):
    desk.ingest(ARK)
    misread_by_an_older_parser(desk, '"2851.51"', '"2851.57"')
    desk.run("reparse")
    desk.run("correct", "RU-ARK:94-э/11", *PERIOD)
    assert desk.figures(f"{MV1} and valid_from is not null") == ["2851.57"]
    assert [change["new"] for change in desk.json("diff")] == ["2851.51"]


def test_a_lost_label_is_given_and_a_row_that_is_not_ours_is_dismissed(desk):
    text = specimen("jewish").replace("1. Установить тарифы согласно приложениям № 1, 2 и 3.", "")
    desk.ingest(text.replace("Приложение № 3", "") + "\nСкидка равна 5 руб./МВт·ч.", status=1)
    row, label = sorted(
        desk.json("findings", "--severity", "error"), key=lambda each: each["code"], reverse=True
    )
    desk.run(
        "correct",
        "1",
        "--appendix",
        label["appendix"],
        "--label",
        "3",
        "--dismiss",
        row["id"],
        "--reason",
        "seen",
    )
    assert (len(desk.figures("appendix = '3'")), desk.json("findings", "--severity", "error")) == (
        8,
        [],
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("format = 4", "newer"),
        ("= x", "line 1"),
        ("format = 1\n[[correction]]\nvalue = 'x'", "correction 1: document"),
    ],
)
def test_a_bad_corrections_file_is_refused_by_place(stocked, text, cause):
    assert (
        cause
        in stocked.run("correct", "--import", stocked.save("fixes.toml", text), status=1).stderr
    )
