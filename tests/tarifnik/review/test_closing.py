"""A person can close each error that holds no record, and one that holds them all."""

import sqlite3
from contextlib import closing

import pytest

from tarifnik.review.dossier import dossier
from tests.parsers.ledger.test_form_side import HALF, TWO, YEAR, act

ONE_COMPANY = act(YEAR.replace("энергии на", "энергии по сетям ООО «Свет» на"))


def ingest(desk, text):
    path = desk.db.with_name("act.txt")
    path.write_text(text, "utf-8")
    desk.run("ingest", path, status=1)


def rows(desk, sql):
    with closing(sqlite3.connect(desk.db)) as connection:
        return connection.execute(sql).fetchall()


def open_errors(desk):
    return rows(
        desk,
        """select code, f.id from findings f join states using (reading_id)
        where current and severity = 'error'""",
    )


@pytest.mark.parametrize(
    ("text", "code", "published"),
    [
        (HALF, "period_incomplete", 4),
        (act(YEAR, clauses=TWO), "act_incomplete", 8),
        (act(YEAR, "Справочно 1234,56\n"), "figure_unread", 8),
        (ONE_COMPANY, "subject_uncertain", 8),
    ],
    ids=["days", "appendix", "figure", "subject"],
)
def test_a_dismissal_closes_the_error(desk, text, code, published):
    ingest(desk, text)
    ((found, number),) = open_errors(desk)
    assert found == code
    desk.run("correct", "1", "--dismiss", str(number), "--reason", "Compared")
    assert open_errors(desk) == []
    assert rows(desk, "select count(*) from tariff_values") == [(published,)]


def test_figures_fill_only_the_days_that_lack_them(desk):
    ingest(desk, HALF)
    for voltage in ("HV", "MV1", "MV2", "LV"):
        assert open_errors(desk)
        cell = ("--component", "grid_single_rate", "--voltage", voltage, "--on", "2024-08-01")
        desk.run("correct", "1", *cell, "--value", "4000,11", "--reason", "Compared")
    assert open_errors(desk) == []
    sql = "select valid_from, valid_to, count(*) from tariff_values group by 1, 2"
    assert rows(desk, sql) == [("2024-01-01", "2024-06-30", 4), ("2024-07-01", "2024-12-31", 4)]


def test_an_act_with_no_published_record_is_shown_as_held(desk):
    ingest(desk, ONE_COMPANY)
    ((document,),) = rows(desk, "select sha256 from documents")
    with closing(sqlite3.connect(desk.db)) as connection:
        connection.row_factory = sqlite3.Row
        assert dossier(connection, document).badges == ["held"]
