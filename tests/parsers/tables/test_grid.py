"""Recovering the cells of a table that a copy has lost."""

import pytest

from ingest.readers.text.plain import read_text
from parsers.tables.grid.recovery import lines_of

ROWS = [
    ("ставка за содержание сетей", "руб./МВт·мес", ["х", "1 177 528,28"]),
    ("Одноставочный тариф", "руб./МВт·ч", ["-", "2 217,22"]),
]
STYLES = {
    "single spaces": """Показатель Единица измерения ВН-1 ВН
1 2 3 4
ставка за содержание сетей руб./МВт·мес х 1 177 528,28
Одноставочный тариф руб./МВт·ч - 2 217,22""",
    "a cell to a line": "Показатель|Единица измерения|ВН-1|ВН|1|2|3|4|ставка за содержание|сетей"
    "|руб./МВт·мес|х|1 177 528,28|Одноставочный тариф|руб./МВт·ч|-|2 217,22".replace("|", "\n"),
    "a bar after each": "Показатель;Единица\nизмерения;ВН-1;ВН;ставка за\nсодержание сетей"
    ";руб./МВт·мес;х;1 177 528,28;Одноставочный тариф;руб./МВт·ч;-;2 217,22;".replace(";", " |\n"),
    "aligned": """Показатель            Единица        ВН-1   ВН
                      измерения
ставка за             руб./МВт·мес   х      1 177 528,28
содержание сетей
Одноставочный тариф   руб./МВт·ч     -      2 217,22""",
    "a box": """┌────────────────┬─────────┬────┬────────────┐
│Показатель      │Единица  │ВН-1│     ВН     │
│                │измерения│    │            │
├────────────────┼─────────┼────┼────────────┤
│ставка за       │руб./    │ х  │1 177 528,28│
│содержание сетей│МВт·мес  │    │            │
│Одноставочный   │руб./    │ -  │2 217,22    │
│тариф           │МВт·ч    │    │            │
└────────────────┴─────────┴────┴────────────┘""",
}


def words(cells):
    return " ".join(" ".join(cell.marked for cell in cells).split())


@pytest.mark.parametrize("style", STYLES)
def test_every_style_gives_the_same_rows(style):
    header, *lines = lines_of(read_text(STYLES[style]))
    rows = [line.figures for line in lines]
    assert header.opens
    assert [
        (words(row.label), words([row.unit]).replace(" ", ""), [c.marked for c in row.filled])
        for row in rows
    ] == ROWS


def test_a_voltage_keeps_its_number_and_a_figure_its_thousands():
    text = "Уровень напряжения Тариф\n1 2\nВН 1 234,56\nСН 1 975,12\nСН-I 1 893,28\nСН 2 2 473,65"
    assert [line.figures.filled[0].marked for line in lines_of(read_text(text))[1:]] == [
        *("1 234,56", "975,12", "1 893,28", "2 473,65")
    ]


def test_a_long_rule_that_is_no_box_is_left_alone():
    text = "-" * 200 + " итого"
    assert [line.text for line in lines_of(read_text(text))] == [text]
