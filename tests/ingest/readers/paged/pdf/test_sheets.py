"""Two pages on a sheet."""

import io

import pypdfium2 as pdfium
import pytest

from harness import specimen
from harness.facts import codes, errors, extracted, facts, published
from harness.typeset import to_pdf
from tests.support.sheets import contents, page_break, sheet, table, text

pytestmark = pytest.mark.usefixtures("fonts")
PROSE = "Установить тарифы на услуги по передаче энергии согласно приложению"


def two_up(data, rotate=0):
    source, target, file = pdfium.PdfDocument(data), pdfium.PdfDocument.new(), io.BytesIO()
    width, height = source[0].get_size()
    for first in range(0, len(source), 2):
        page = target.new_page(2 * width, height)
        for index in range(first, min(first + 2, len(source))):
            leaf = source.page_as_xobject(index, target).as_pageobject()
            leaf.transform(pdfium.PdfMatrix().translate(width * (index - first), 0))
            page.insert_obj(leaf)
        page.gen_content()
        page.set_rotation(rotate)
    target.save(file)
    return file.getvalue()


@pytest.mark.parametrize("rotate", [0, 90])
def test_the_pages_are_read_in_turn_and_a_table_runs_through_them(rotate):
    rows = [["Ставка", "1,11"], ["Плата", "2,22"], ["Сбор", "3,33"]]
    steps = [text(20, 330, PROSE), text(20, 318, PROSE), table(rows[:1])]
    for number, row in enumerate(rows[1:], 2):
        steps += [page_break, text(200, 380, str(number)), table([row])]
    assert contents(two_up(sheet(*steps), rotate)) == [PROSE, PROSE, rows]


def test_a_gap_down_the_middle_of_a_wide_page_is_no_fold():
    steps = text(20, 330, "Начальник департамента"), page_break, text(20, 330, "И.И. Иванов")
    assert contents(two_up(sheet(*steps))) == ["Начальник департамента И.И. Иванов"]


@pytest.mark.parametrize("name", ["ark", "transmission-stacked"])
@pytest.mark.slow
def test_an_act_gives_the_same(name):
    act = extracted(two_up(to_pdf(specimen(name), cut_rows=True, page_height=300)))
    assert (facts(act), errors(act)) == (published(specimen(name)), set())


@pytest.mark.slow
def test_a_lost_page_is_still_reported():
    assert "page_lost" in codes(
        extracted(two_up(to_pdf(specimen("ark"), page_height=300, skip_number=3)))
    )
