"""A period in two cells, two periods in one, and a period that only a sheet's name gives."""

import io
from datetime import date

import openpyxl
import pytest

from harness.facts import errors, extracted
from tests.parsers.tables.test_layouts import HEAD, MARKUPS, figures

OPENING = f"{HEAD.format(subject='тарифов', clause='')}{MARKUPS} на 2024 год\nруб./кВт·ч"
GROUP, OTHERS, RATE = "Группа потребителей", "Прочие потребители", "Сбытовая надбавка"
FIRST, SECOND = "с 01.01.2024 по 30.06.2024", "с 01.07.2024 по 31.12.2024"
BOTH = {"2024-01-01..2024-06-30 = 793.04", "2024-07-01..2024-12-31 = 841.06"}


def page(*rows):
    body = "".join(f"<tr><td>{'<td>'.join(row)}" for row in rows)
    text = f"<html><body>{OPENING}<table>{body}</table></body></html>"
    return extracted(text.replace("\n", "<br>"))


def markdown(*rows):
    lines = (f"| {' | '.join(row)} |".replace("\n", "<br>") for row in rows)
    return extracted("\n".join((OPENING, "", *lines)))


def workbook(*rows):
    return sheets({"Лист1": rows})


def sheets(tables, opening=OPENING):
    book = openpyxl.Workbook()
    for line in opening.splitlines():
        book.active.append([line])
    for name, rows in tables.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return extracted(file.getvalue())


def dated(act):
    return {figure[figure.index("202") :] for figure in figures(act)}


each_format = pytest.mark.parametrize("write", [page, markdown, workbook])


@each_format
@pytest.mark.parametrize(
    "cells",
    [
        ("с {}", "по {}"),
        ("{}", "{}"),
        ("{}", "-", "{}"),
        ("с", "{}", "по", "{}"),
        ("с {} г.", "", "по {} г."),
    ],
)
def test_a_rows_first_and_last_day_stand_side_by_side(write, cells):
    def days(*both):
        return "\t".join(cells).format(*both).split("\t")

    act = write(
        (GROUP, "Дата начала", *[""] * (len(cells) - 2), "Дата окончания", RATE),
        (OTHERS, *days("01.01.2024", "30.06.2024"), "0,79304"),
        (OTHERS, *days("01.07.2024", "31.12.2024"), "0,84106"),
    )
    assert (dated(act), errors(act)) == (BOTH, set())


@each_format
@pytest.mark.parametrize(
    ("starts", "ends"),
    [
        ((GROUP, "с 01.01.2024", "с 01.07.2024"), ("", "по 30.06.2024", "по 31.12.2024")),
        ((GROUP, "01.01.2024", "01.07.2024"), ("", "30.06.2024", "31.12.2024")),
        (
            ("Дата начала", "01.01.2024", "01.07.2024"),
            ("Дата окончания", "30.06.2024", "31.12.2024"),
        ),
        (("с", "01.01.2024", "01.07.2024"), ("по", "30.06.2024", "31.12.2024")),
    ],
)
def test_a_columns_first_day_stands_over_its_last(write, starts, ends):
    act = write(starts, ends, (OTHERS, "0,79304", "0,84106"))
    assert (dated(act), errors(act)) == (BOTH, set())


def test_two_first_days_are_two_periods():
    act = workbook((GROUP, date(2024, 1, 1), date(2024, 7, 1)), (OTHERS, 0.79304, 0.84106))
    assert dated(act) == BOTH


@each_format
@pytest.mark.parametrize(
    "periods",
    [
        f"{FIRST}\n{SECOND}",
        f"{FIRST}; {SECOND}",
        "с 01.01.2024\nпо 30.06.2024\nс 01.07.2024\nпо 31.12.2024",
        "01.01.2024 -\n30.06.2024\n01.07.2024 -\n31.12.2024",
        "с 01.01.2024\nс 01.07.2024",
        "I полугодие\nII полугодие",
        f"I полугодие\n({FIRST})\nII полугодие\n({SECOND})",
    ],
)
def test_a_cell_has_a_figure_for_each_period_of_a_list(write, periods):
    stack = "0,79304\n0,84106"
    for act in (
        write((GROUP, "Период", RATE), (OTHERS, periods, stack)),
        write((GROUP, RATE), (f"{OTHERS}\n{periods}", stack)),
        write((GROUP, f"{RATE}\n{periods}"), (OTHERS, stack)),
    ):
        assert (dated(act), errors(act)) == (BOTH, set())


@pytest.mark.parametrize(
    "stack",
    ["0,79304", "0,7930\n4", "1\n0,79304", "0,79304\n0,84106\n0,85", "0,79304<*>\n0,84106"],
)
def test_figures_that_do_not_pair_with_the_periods_are_held(stack):
    stack = stack.replace("<", "&lt;")
    act = page((GROUP, "Период", RATE), (OTHERS, f"{FIRST}\n{SECOND}", stack))
    assert not figures(act) and errors(act)


def test_one_figure_under_a_list_is_not_taken_for_the_last_periods():
    act = page(
        ("Период", GROUP, RATE),
        (f"{FIRST}\n{SECOND}", "менее 670 кВт", "0,79304\n0,84106"),
        ("", "не менее 10 МВт", "0,20884"),
    )
    assert dated(act) == BOTH and errors(act)


def halves(*names):
    amounts = (0.79304, 0.84106)
    return {name: [(GROUP, RATE), (OTHERS, x)] for name, x in zip(names, amounts, strict=True)}


@pytest.mark.parametrize(
    "names",
    [
        ("1 полугодие", "2 полугодие"),
        ("I полугодие 2024", "II полугодие 2024"),
        ("1 пол. 2024", "2_пг"),
        ("с 01.01.2024", "с 01.07.2024"),
        ("01.01.24-30.06.24", "01.07.24-31.12.24"),
        ("январь-июнь", "июль-декабрь"),
    ],
)
def test_a_sheets_name_gives_its_period(names):
    act = sheets(halves(*names))
    assert (dated(act), errors(act)) == (BOTH, set())


def test_each_sheet_may_repeat_the_title():
    front, title = OPENING.split("Приложение\n")
    heading = [[line] for line in title.splitlines()]
    tables = halves("1 полугодие", "2 полугодие")
    tables = {
        name: [[f"Приложение {number}"], *heading, *rows]
        for number, (name, rows) in enumerate(tables.items(), 1)
    }
    act = sheets(tables, front)
    assert (dated(act), errors(act)) == (BOTH, set())


def test_the_cells_prevail_over_a_stale_name():
    rows = [(GROUP, "I полугодие", "II полугодие"), (OTHERS, 0.79304, 0.84106)]
    assert dated(sheets({"1 полугодие 2019": rows})) == BOTH


def test_a_name_of_another_year_publishes_nothing():
    act = sheets(halves("1 полугодие 2023", "2 полугодие 2023"))
    assert not figures(act) and errors(act)
