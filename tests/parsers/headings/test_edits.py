"""An amendment's edits: where each points, and what it puts there."""

import pytest

from harness.facts import errors, extracted
from harness.typeset import to_docx, to_html
from tests.support.edits import ROW, editing, replacing

CELLS = tuple(ROW.split("\t")[3:])
RESTATE = "строку 1.1 изложить в следующей редакции:\n"


def edits(text):
    act = extracted(text)
    assert ([each.label for each in act.appendices], errors(act)) == ([""], set())
    return [edit for link in act.appendices[0].links for edit in link.edits]


@pytest.mark.parametrize(
    "order",
    [
        "в строке 1.1 цифры «3,90426» заменить цифрами «3,95000».",
        'в пункте 1.1. число "3,90426" заменить на "3,95000";',
        "цифры «3,90426» в строке 1.1 заменить цифрами «3,95000».",
        "в позиции № 1.1 слова «3,90426 руб./кВтч» заменить словами «3,95000 руб./кВтч».",
        "в строке 1.1\nзначение 3,90426 заменить значением 3,95000.",
    ],
)
def test_a_figure_replaced(order):
    (edit,) = edits(editing(order))
    assert (edit.appendix, edit.row, edit.old, edit.new) == ("1", "1.1", "3,90426", ("3,95000",))


def test_an_amendment_with_no_known_verb_is_still_an_amendment():
    (link,) = extracted(editing("строку 1.1 уточнить.")).appendices[0].links
    assert (link.relation, link.edits) == ("edits", ())


def test_labels_and_columns_narrow_an_edit():
    (edit,) = edits(replacing(where="в строке «Одноставочный тариф» в графе 10 «НН»"))
    assert (edit.component, edit.column, edit.voltage) == ("grid_single_rate", 10, "LV")


def test_each_order_is_an_edit_whether_or_not_it_is_understood():
    orders = (
        "1.1. цифры «219,99», «248,59» заменить соответственно цифрами «220,00», «250,00»;\n"
        "1.2. в преамбуле слова «комитет» заменить словами «министерство»;\n"
        "1.3. строку 1.2.1 исключить."
    )
    assert [edit.new for edit in edits(editing(orders))] == [("220,00",), ("250,00",), (), ()]


@pytest.mark.parametrize(
    "text",
    [
        editing(f"{RESTATE}«{ROW}»."),
        editing(f"{RESTATE}«\n{ROW}\n»."),
        editing(f"{RESTATE}{ROW}"),
        editing(f"{RESTATE}«{ROW}».".replace("\t", " ")),
        editing(f"{RESTATE}«\n{ROW}\n».".replace("\t", "\n")),
        to_html(editing(f"{RESTATE}«\n{ROW}\n».")),
        to_docx(editing(f"{RESTATE}«\n{ROW}\n».")),
    ],
    ids=["quoted", "quotes apart", "bare", "spaces", "a cell to a line", "html", "docx"],
)
def test_a_row_restated(text):
    (edit,) = edits(text)
    assert (edit.row, edit.component, edit.new) == ("1.1", "grid_single_rate", CELLS)


def test_an_order_after_a_restated_row_is_read_too():
    orders = f"1.1. {RESTATE}«{ROW}»;\n1.2. цифры «219,99» заменить цифрами «220,00»."
    assert [edit.new for edit in edits(editing(orders))] == [CELLS, ("220,00",)]


def test_a_column_restated():
    (edit,) = edits(
        editing("графу 4 изложить в следующей редакции:\n«\n4\n2,30000\n1,5\n220,00\n».")
    )
    assert (edit.column, edit.new) == (4, ("2,30000", "1,5", "220,00"))
