"""Columns that run on to a later page."""

import pytest

from tests.support.sheets import contents, page_break, sheet, table, text

pytestmark = pytest.mark.usefixtures("fonts")
ROWS = [
    ["Поставщик", "ВН", "СН1", "СН2", "НН"],
    ["АО «Свет»", "1,11", "1,22", "1,33", "1,44"],
    ["АО «Луч»", "2,11", "2,22", "2,33", "2,44"],
    ["АО «Ток»", "3,11", "3,22", "3,33", "3,44"],
    ["АО «Заря»", "4,11", "4,22", "4,33", "4,44"],
]
LEFT, RIGHT = slice(3), slice(3, 5)


def piece(rows, columns, **where):
    return table([row[columns] for row in rows], **where)


def printed(*pages):
    return contents(sheet(*[step for page in pages for step in (page, page_break)][:-1]))


@pytest.mark.parametrize("top", [300, 340])
def test_columns_overleaf_join_their_rows(top):
    assert printed(piece(ROWS, LEFT), piece(ROWS, RIGHT, top=top)) == [ROWS]


def test_a_table_may_be_three_pages_wide():
    assert printed(*(piece(ROWS, slice(*x)) for x in ((0, 2), (2, 4), (4, 5)))) == [ROWS]


def test_pages_may_go_down_and_then_across():
    pages = (piece(rows, side) for side in (LEFT, RIGHT) for rows in (ROWS[:3], ROWS[3:]))
    assert printed(*pages) == [ROWS]


def test_pages_may_go_across_and_then_down():

    pages = (piece(rows, side) for rows in (ROWS[1:3], ROWS[3:]) for side in (LEFT, RIGHT))
    assert printed(*pages) == [ROWS[1:]]


def test_columns_that_fit_two_tables_join_neither():
    pages = (piece(rows, side) for side in (LEFT, RIGHT) for rows in (ROWS[1:3], ROWS[3:]))
    left, right = printed(*pages)
    assert left == [row[LEFT] for row in ROWS[1:]]
    assert {cell for row in right for cell in row} == {"?"}


def test_the_header_may_have_more_tiers_overleaf():
    def labels(canvas):
        canvas.grid([20, 120], [330, 270])
        canvas.drawString(25, 300, "Поставщик")
        piece(ROWS[1:], slice(1), top=270)(canvas)

    (rows,) = printed(labels, piece([["", "2024", "2025"], *ROWS], slice(1, 3), top=330))
    assert rows == [["Поставщик", "2024", "2025"], *(row[LEFT] for row in ROWS)]


def test_columns_with_other_rows_or_a_caption_stay_apart():
    assert len(printed(piece(ROWS, LEFT), piece(ROWS[:4], RIGHT))) == 2
    steps = piece(ROWS, LEFT), page_break, text(20, 320, "на 2027 год"), piece(ROWS, RIGHT)
    assert len(contents(sheet(*steps))) == 3
