"""A figure that a page break cuts is read again on both pages."""

import pytest

from harness.facts import codes
from ingest.readers import read
from ingest.readers.paged.pdf.cross_check import cross_check
from parsers.act import parse_act
from schema.validation import validate
from tests.support.sheets import page_break, sheet, table, text

pytestmark = [pytest.mark.usefixtures("fonts"), pytest.mark.slow]
FRONT = (
    "Департамент тарифов Томской области",
    "Приказ от 21.11.2021 № 78/5",
    "Приложение",
    "Сбытовые надбавки гарантирующих поставщиков на 2022 год",
    "руб./кВт·ч, без НДС",
)


def cut(head, tail):
    front = (text(20, 340 - 14 * n, line) for n, line in enumerate(FRONT))
    rows = [["№ п/п", "Наименование", "менее 670 кВт"], ["1.", "АО «Свет»", head]]
    overleaf = [table([["", "", tail], ["2.", "АО «Луч»", "0,61985"]])] if tail else []
    return sheet(*front, table(rows, top=250), page_break, *overleaf, text(20, 100, "Верно"))


@pytest.mark.parametrize(
    ("theirs", "expected"),
    [
        (("0,7321", "9"), None),
        (("0,7321", "8"), "readers_disagree"),
        (("0,7821", "9"), "readers_disagree"),
        (("0,7321", ""), "not_cross_checked"),
        (("0,7821", ""), "readers_disagree"),
    ],
    ids=str,
)
def test_both_halves_are_compared(theirs, expected):
    layout = read(cut("0,7321", "9"))
    act = parse_act(layout)
    act = validate(cross_check(cut(*theirs), layout, act, {act.appendices[0].values[0].place}))
    assert codes(act) & {"readers_disagree", "not_cross_checked"} == {expected} - {None}
    assert act.appendices[0].values[0].cross_checked is (expected is None)
