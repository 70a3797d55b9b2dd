import logging

import pytest

from harness import CORPUS
from ingest.readers.text.plain import read_text
from parsers.act import parse_act
from parsers.hints import Hints

ACT = (CORPUS / "transmission-stacked.txt").read_text("utf-8")
TABLE = "№ п/п\tПоказатель\tЕдиница измерения\tВеличина\n1\tСтавка\tруб./МВт·ч\t31,50\n"


def log_of(caplog, text, hints=None):
    with caplog.at_level(logging.INFO, "tarifnik"):
        parse_act(read_text(text), hints)
    return caplog.text


def test_the_log_names_the_form_and_the_region(caplog):
    log = log_of(caplog, ACT, Hints(region="RU-TVE"))
    assert "is read as transmission, by its title" in log
    assert "region given by the user: RU-TVE" in log
    assert "filed under RU-TVE" in log


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        (f"Тарифы на питьевую воду\n{TABLE}", "skipped: its subject is water"),
        (f"Тарифы на услуги связи\n{TABLE}", "is of no known form"),
        ("Перечень организаций\n", "skipped: it has a heading and no table"),
    ],
)
def test_the_log_says_why_a_part_is_skipped(caplog, body, reason):
    assert reason in log_of(caplog, f"{ACT}\nПриложение № 9\n{body}")
