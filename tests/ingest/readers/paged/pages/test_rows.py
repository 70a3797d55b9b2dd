"""A table with rules between its columns and none between its rows."""

import pytest

from tests.support.sheets import contents, line, sheet, table, text

pytestmark = pytest.mark.usefixtures("fonts")
HEAD = ["№", "Поставщик", "Надбавка"]
TOP, MIDDLE, FOOT = 0, 0.5, 1
ROWS = [
    ["1.", "АО «Свет»", "0,51"],
    ["2.", "ООО «Луч\nи сети\nЮга»", "0,62"],
    ["3.", "АО «Ток\nСевер»", "0,73"],
    ["4.", "АО «Заря»", "0,84"],
]
BRANCH = [["1.", "АО «Свет»", "0,51"], ["2.", "АО «Луч»\nЮжный филиал", "0,62"], ROWS[3]]


def unruled(rows, align=TOP, padding=0):
    """The rows as they are read. Each cell's lines stand at `align` of its row's height."""
    count, y = len(rows[0]), 270
    steps = [table([HEAD[-count:]], width=120)]
    for row in rows:
        height = max(cell.count("\n") for cell in row)
        for column, cell in enumerate(row):
            first = y - 12 - 12 * align * (height - cell.count("\n"))
            for n, words in enumerate(cell.split("\n")):
                steps.append(text(25 + 120 * column, first - 12 * n, words))
        y -= 12 * (height + 1) + padding
    steps += [line(20 + 120 * n, 270, 20 + 120 * n, y - 6) for n in range(count + 1)]
    return contents(sheet(*steps, line(20, y - 6, 20 + 120 * count, y - 6)))[0][1:]


def flat(rows):
    return [[cell.replace("\n", " ") for cell in row] for row in rows]


@pytest.mark.parametrize("align", [TOP, MIDDLE, FOOT])
@pytest.mark.parametrize("rows", [ROWS, [row[1:] for row in ROWS]], ids=["numbered", "named"])
def test_each_row_takes_its_own_lines(rows, align):
    assert unruled(rows, align) == flat(rows)


@pytest.mark.parametrize("align", [TOP, MIDDLE, FOOT])
def test_padding_tells_whose_a_line_is(align):
    assert unruled(BRANCH, align, padding=4) == flat(BRANCH)


@pytest.mark.parametrize("align", [TOP, FOOT])
def test_a_line_that_may_be_either_rows_leaves_them_as_one(align):
    assert len(unruled(BRANCH, align)) == 1


@pytest.mark.parametrize(
    "row",
    [
        ["1.", "АО «Свет»\nЮжный филиал", "0,51\n0,62"],
        ["АО «Свет»\nЮжный филиал", "0,51\n0,62"],
        ["1.1.\n1", "ставка за\nсодержание", "1032814,3\n2"],
    ],
    ids=str,
)
def test_one_row_of_several_lines_stays_one(row):
    assert unruled([row]) == flat([row])


def test_rules_that_break_off_mark_a_row_of_merged_cells():
    rows = [["1.", "Прочие"], ["1.1.", "Два"], ["1.1.1.", "ставка", "1,11", "2,22", "3,33"]]
    rows += [["2.", "Другие"], ["2.1.", "ставка", "4,44", "5,55", "6,66"]]
    steps = [table([["№", "Группа", "ВН", "СН", "НН"]], width=70), line(20, 170, 370, 170)]
    for n, row in enumerate(rows):
        top, lefts = 270 - 20 * n, [20 + 70 * column for column in range(len(row))]
        steps += [line(x, top, x, top - 20) for x in (*lefts, 370)]
        steps += [text(x + 5, top - 14, words) for x, words in zip(lefts, row, strict=True)]
    assert contents(sheet(*steps))[0][1:] == rows
