"""A page break inside a row, or inside a cell that spans rows."""

import pytest

from harness.facts import errors, extracted
from tests.support.sheets import contents, page_break, sheet, table, text

pytestmark = pytest.mark.usefixtures("fonts")
HEAD = ["№", "Поставщик", "Надбавка"]


def across(before, after, *steps, overleaf=()):
    pieces = table([HEAD, *before], width=120), *steps, page_break, table(after, width=120)
    return contents(sheet(*pieces, *overleaf))[0][1:]


@pytest.mark.parametrize("header", [[], [HEAD]], ids=["bare", "header"])
@pytest.mark.parametrize(
    ("last", "first"),
    [
        (["2.", "ООО «Свет", "0,51"], ["", "Заречье»", ""]),
        (["2.", "ООО «Свет", ""], ["", "Заречье»", "0,51"]),
        (["", "ООО «Свет", ""], ["2.", "Заречье»", "0,51"]),
        (["2.", 'ООО "Свет', "0,51"], ["", 'Заречье"', ""]),
        (["2.", "ПАО «Сети» -", "0,51"], ["", "Тверской филиал", ""]),
        (["2.", "Тариф с", "0,51"], ["", "01.07.2024", ""]),
        (["ООО", "ставка за", "1032814,3"], ["«Свет»", "содержание", "2"]),
        (["Сбор", "ставка за", "1 032"], ["общий", "содержание", "814,32"]),
    ],
    ids=str,
)
def test_the_halves_of_a_row_are_joined(last, first, header):
    whole = [f"{one} {other}".strip() for one, other in zip(last, first, strict=True)]
    assert across([last], [*header, first]) == [whole]


@pytest.mark.parametrize(
    ("last", "first"),
    [
        (["", "АО «Свет»", "0,51"], ["", "ООО «Луч»", ""]),
        (["АО «Свет»", "I полугодие", "0,51"], ["", "II полугодие", "0,62"]),
        (["1.", "АО «Полюс «Свет»", "0,51"], ["2.", "«Луч»", "0,62"]),
    ],
    ids=str,
)
def test_two_rows_stay_two(last, first):
    assert across([last], [first]) == [last, first]


def test_a_name_that_may_go_on_overleaf_is_doubted():
    rows = across([["2.", "АО «Свет»", "0,51"]], [["", "Заречный филиал", ""]])
    assert rows[0][2] == "?"


def test_a_name_is_doubted_if_the_rest_of_its_table_is_not_found():
    rows = across([["2.", "АО «Свет", "0,51"]], [["", "Юг»", ""]], text(20, 150, "Верно"))
    assert rows[0][2] == "?"


def test_a_line_that_says_the_table_goes_on_does_not_part_it():
    note = text(200, 380, "Продолжение таблицы 1")
    rows = across([["2.", "АО «Свет", "0,51"]], [["", "Юг»", ""]], overleaf=[note])
    assert rows == [["2.", "АО «Свет Юг»", "0,51"]]


def merged(top, name, *periods):
    """One tall cell with the name, beside a row for each period."""

    def step(canvas):
        canvas.rect(20, top - 30 * len(periods), 120, 30 * len(periods))
        canvas.drawString(25, top - 20, name)
        table([[period, "0,51"] for period in periods], left=140, top=top, width=120)(canvas)

    return step


@pytest.mark.parametrize("parts", [("ООО «Свет", "Юг»"), ("", "ООО «Свет Юг»")], ids=str)
def test_a_cut_cell_gives_its_whole_name_to_every_row_that_it_spans(parts):
    first = merged(300, "АО «Луч»", "2023", "2024"), merged(240, parts[0], "2023", "2024")
    data = sheet(*first, page_break, merged(300, parts[1], "2025", "2026"))
    assert [row[0] for row in contents(data)[0]] == ["АО «Луч»"] * 2 + ["ООО «Свет Юг»"] * 4


@pytest.mark.slow
def test_figures_go_to_the_company_whose_name_was_cut(shared):
    act = extracted((shared / "field" / "silent" / "pdf-name-over-pages.pdf").read_bytes())
    assert errors(act) == set()
    assert "ООО «Энергосбыт Заречье»" in act.appendices[0].suppliers
