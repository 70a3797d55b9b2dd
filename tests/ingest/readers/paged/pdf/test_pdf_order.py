"""Text that stands apart from where it belongs: beside, over a cell's edge, on the next line."""

import pytest

from tests.support.sheets import contents, line, page_break, sheet, table, text

pytestmark = pytest.mark.usefixtures("fonts")

FIRST = [["ставка", "1,11"], ["плата", "2,22"]]
SECOND = [["ставка", "3,33"], ["плата", "4,44"]]
LABEL = "ставка на оплату технологического расхода"


def pair(one, other, top=300):
    return table(one, left=20, top=top, width=80), table(other, left=210, top=top + 2, width=80)


@pytest.mark.parametrize("place", [{}, {"turned": 1}], ids=str)
def test_tables_side_by_side_are_read_each_after_its_caption(place):
    title = text(100, 345, "Тарифы на услуги по передаче энергии")
    captions = text(40, 310, "до июля"), text(230, 322, "начиная"), text(230, 310, "с июля")
    data = sheet(title, *captions, *pair(FIRST, SECOND), text(20, 200, "Примечание"), **place)
    assert contents(data)[1:] == ["до июля", FIRST, "начиная", "с июля", SECOND, "Примечание"]


def test_tables_side_by_side_each_go_on_overleaf():
    captions = text(40, 310, "до июля"), text(230, 310, "с июля")
    more = [["Сбор", "5,55"], ["Цена", "6,66"]], [["Сбор", "7,77"], ["Цена", "8,88"]]
    data = sheet(*captions, *pair(FIRST, SECOND), page_break, *pair(*more))
    assert contents(data) == ["до июля", FIRST + more[0], "с июля", SECOND + more[1]]


def clipped(canvas):
    path = canvas.beginPath()
    path.rect(20, 270, 100, 30)
    canvas.clipPath(path, stroke=0)
    canvas.drawString(25, 280, LABEL)


@pytest.mark.parametrize("label", [text(25, 280, LABEL), clipped], ids=["overprints", "clipped"])
@pytest.mark.parametrize("beside", ["", "руб./МВт·ч", "240,55"])
def test_a_label_that_overflows_stays_in_its_cell(label, beside):
    rows = [["", beside, "1,11"], ["плата", "руб.", "2,22"]]
    assert contents(sheet(label, table(rows))) == [[[LABEL, beside, "1,11"], rows[1]]]


def test_scripts_that_open_a_line_belong_to_the_symbol_that_ends_the_last():
    scripts = text(20, 290, "СВРЦМ", size=7), text(20, 284, "n", size=7)
    data = sheet(text(20, 300, "ставка = Ц"), *scripts, text(50, 286, "средняя цена"))
    assert contents(data) == ["ставка = Ц_{n}^{СВРЦМ}", "средняя цена"]


def test_an_underline_does_not_strike_a_subscript():
    data = sheet(text(20, 300, "Ц"), text(27.3, 297, "сбыт", size=7), line(20, 299, 45, 299))
    assert contents(data) == ["Ц_{сбыт}"]
