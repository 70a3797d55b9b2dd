"""The shapes of a load's table, its times, and its own totals."""

from datetime import date, datetime

import pytest

from schema.errors import RefusedError
from tests.ingest.inputs.loads.days import DAY, OTHER, RANGES, across, book, rows, table

MIDNIGHT = datetime(2025, 3, 1)
HALVES = [f"{n // 2}:{30 * (n % 2):02}" for n in range(49)]
MONTHS = (date(2025, 3, 1), date(2025, 4, 1))


def halves(header, share, times=HALVES[1:]):
    lines = (f"01.03.2025;{time};{DAY[n // 2] * share}" for n, time in enumerate(times))
    return "\n".join([header, *lines])


FORMS = {
    "a day's number": rows("День;Час;Объем", "01;{n};{a}"),
    "year, month and day": rows("Год;Месяц;День;Час;кВт·ч", "2025;3;1;{m};{a}"),
    "an hour written 0.0": rows("Дата;Час;кВт·ч", "01.03.2025;{n}.0;{a}"),
    "a start and an end": rows("Начало;Конец;кВт·ч", "01.03.2025 {n}:00;01.03.2025 {m}:00;{a}"),
    "a header of two rows": rows("Дата;Время;;кВт·ч\n;с;по;\n1;2;3;4", "01.03.2025;{n};{m};{a}"),
    "midnight under the same date": table().replace("Час", "Время")[:16]
    + "\n"
    + "".join(f"01.03.2025;{(n + 1) % 24}:00;{a}\n" for n, a in enumerate(DAY)),
    "mixed labels": rows("Дата;Час;кВт·ч", "01.03.2025;{n}-{m};{a}").replace("3-4", "4"),
    "the day in the title": rows("Профиль за 01.03.2025\nЧас;кВт·ч", "{m};{a}"),
    "no header": rows("", "01.03.2025;{n}:00;{a}"),
    "unknown headings": rows("Метка;Значение", "2025-03-01T{n:02}:00;{a}"),
    "slashes that one date settles": table(day="01/03/2025", title="По 31/03/2025"),
    "a header on each page": table().replace("\n01.03.2025;9;", "\nДата;Час;кВт·ч\n01.03.2025;9;"),
    "half-hours of energy": halves("Дата;Время;Расход", 0.5),
    "half-hours of power": halves("Дата;Время;Потребляемая мощность", 1),
    "numbered half-hours": halves("Дата;Получас;кВт·ч", 0.5, range(1, 49)),
    "thousands of Wh": table("тыс. Вт·ч"),
    "a unit under its heading": table("A+\n;;Вт·ч", "{a}000"),
    "a unit in a footnote": table("Объём", "{a}000") + "* Значения в Вт·ч",
    "a title like a header": table(day="1", title="Период;март 2025"),
    "a grid in sections": f"Дата;{RANGES}\nПриём\n1;{across(DAY)}\nОтдача\n1;{across(OTHER)}",
    "a title over the figures": rows(";Максимум 1 МВт\n;A+;R+;Дата;Час", ";{a};{b};1.03.2025;{n}"),
    "a grid": f"Дата;{RANGES}\n01.03.2025;{across(DAY)}",
    "a grid of mixed labels": f"Число;{RANGES.replace('3-4;4-5', '4;5:00')}\n1;{across(DAY)}",
    "merged HTML cells": "<h1>Вт·ч</h1><table><tr><th>Дата<th>Час<th>A+<tr><td rowspan=24>1.03.2025"
    + "<tr>".join(f"<td>{n}<td>{a}000" for n, a in enumerate(DAY)),
}


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_day(read, form):
    reading = read(FORMS[form])
    assert (reading.meters, reading.first_hour) == ([DAY], MIDNIGHT)


def test_hours_may_run_down_and_days_across(read):
    text = rows(f"Час;{across(range(1, 32))}", "{m}" + ";{a}" * 31)
    assert read(text).meters == [DAY * 31]


@pytest.mark.parametrize(
    "text",
    [
        table("Ввод 1;Сварочный цех", "{a};{b}", title="Расход, кВт·ч"),
        rows(";;Потребление, кВт·ч;\nДата;Час;a3sw;512", "01.03.2025;{n};{a};{b}"),
        rows("Дата;Час;Счётчик;кВт·ч", "01.03.2025;{n};7;{a}\n01.03.2025;{n};8;{b}"),
        table(title="Ввод 1") + table(cells="{b}", title="Ввод 2"),
        table(title="Ввод 1") + f"Ввод 2\nДата;{RANGES}\n1;{across(OTHER)}",
        table(title="Ввод 1") + rows("Ввод 2", "01.03.2025;{n};{b}"),
        rows("Дата;Час;Ввод 1;;Дата;Час;Ввод 2", "01.03.2025;{n};{a};;01.03.2025;{m};{b}"),
        f"Дата;Точка;{RANGES}\n01.03.2025;Цех;{across(DAY)}\n;Склад;{across(OTHER)}",
        f"Ввод 1\nДата;{RANGES}\n1;{across(DAY)}\nВвод 2\nДата;{RANGES}\n1;{across(OTHER)}",
    ],
)
def test_each_meter_of_a_sheet_is_read(read, text):
    assert read(text).meters == [DAY, OTHER]


def test_a_heading_says_that_times_are_ends(read):
    text = rows("Дата;Время окончания;кВт·ч", "02.03.2025;{n}:00;{a}")
    assert read(text).first_hour == datetime(2025, 3, 1, 23)


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (
            table().replace("Час", "Время").replace(";0;", ";0:00;") + "02.03.2025;0:00;1",
            "starts or",
        ),
        (table(title="Всего за месяц: 600 кВт·ч"), "its total is 600"),
        (f"Дата;{RANGES};{RANGES}\n1;{across(DAY + OTHER)}", "two grids side by side"),
        (rows("Datum;Stunde;Wirk;Blind", "01.03.2025;{n};{a};{b}"), "choose with --column"),
        (table(cells="9{a}").replace(";915\n", ";1,015\n"), "1,015 may have thousands"),
        (halves("Дата;Время;Значение", 1), "may be energy, to be summed, or power"),
        (table() + "Итого;;400", "row 26: its total is 400, but the figures add up to 516"),
        (f"Дата;{RANGES};Итого\n1;{across(DAY)};600", "row 2: its total is 600"),
        (table("кВт·ч;Итого за сутки", "{a};")[:-1] + "600", "its total is 600"),
        (table("кВт·ч;Статус", "{a};").replace(";15;", ";15;Нет данных"), "05:00 is flagged"),
        (table().replace(";15\n", ";15;5\n"), "row 7: a cell stands under no heading"),
        (table().replace("01.03.2025;5;", "41.03.2025;5;"), "row 7: .* is no date"),
        (table().replace("01.03.2025;5;", "31.12.9999;5;"), "row 7: .* is no date"),
        (table().replace(";15\n", ";1O\n"), "row 7: '1O' is no number"),
        (table().replace(";15\n", ";-15\n"), "row 7: .* is negative"),
        (table() + "01.03.2025;5;1", "row 26: .* is given twice"),
        (table(title="Отчёт за апрель 2025"), "title says 2025-04, but its dates are of 2025-03"),
    ],
)
def test_what_is_not_clear_is_refused_with_its_cause(read, text, fault):
    with pytest.raises(RefusedError, match=fault):
        assert not read(text).meters


def test_totals_are_checked_and_other_rows_are_named(read):
    reading = read(table() + "За сутки;;516\nИтого, МВт·ч;;0,516\nМаксимум;;33\nИтого ночью;;99")
    assert reading.meters == [DAY]
    assert "its totals agree" in reading.used
    assert [line[:6] for line in reading.left_out.splitlines()] == ["row 28", "row 29"]


def test_a_total_that_rounding_may_explain_is_told(read):
    assert "agree to within 3," in read(table() + "Итого;;519").used


def test_bare_days_take_their_month_from_the_title_the_sheet_or_the_file(read):
    titled = table(day="1", title="Договор от 05.01.2019\nапрель 2025")
    for content in (titled, book({"Апрель": table(day="1")}), {"2025-04.csv": table(day="1")}):
        assert read(content, months=MONTHS).first_hour == datetime(2025, 4, 1)
    with pytest.raises(RefusedError, match="its days are bare numbers"):
        read(table(day="1"), months=MONTHS)


def test_three_decimals_are_settled_by_the_other_figures(read):
    mixed = table().replace(";15\n", ";15.125\n")
    with pytest.raises(RefusedError, match=r"15.125 may have thousands"):
        read(mixed)
    assert read(mixed.replace(";16\n", ";0.089\n")).meters[0][5] == 15.125
    assert read(table(cells="{a}.125")).meters[0][5] == 15.125


def test_a_workbooks_text_may_have_thousands_too(read):
    text = table(cells="9{a}.5").replace(";915.5\n", ";1,015\n")
    with pytest.raises(RefusedError, match="row 7: 1,015 may have thousands"):
        assert not read(book({"Лист1": text})).meters


def test_what_every_row_repeats_does_not_hide_the_encoding(read):
    text = table("Расход;Статус", "1\xa00{a};ОК", title="ВРЕМЯ")
    assert read(text.encode("cp1251")).meters == [[1000 + used for used in DAY]]


@pytest.mark.parametrize(
    ("heading", "usual", "mark"), [("", "", "Нет данных"), ("Качество", "192", "0")]
)
def test_a_zero_is_flagged_under_no_heading_or_in_a_code_that_we_do_not_know(
    read, heading, usual, mark
):
    content = table(f"кВт·ч;{heading}", f"{{a}};{usual}").replace(f";5;15;{usual}", f";5;0;{mark}")
    with pytest.raises(RefusedError, match=f"05:00 is flagged «{mark}»"):
        _ = read(content).meters


def test_a_persons_note_beside_a_zero_is_no_flag(read):
    content = table("кВт·ч;Примечание", "{a};").replace(";5;15;", ";5;0;обед")
    assert read(content).meters[0][5] == 0


@pytest.mark.parametrize(
    "header", ["Date;Hour;P+\n;;W", "Unit: W\nDate;Hour;P+", "Date;Hour;P [W]"]
)
def test_a_lone_w_is_watts_where_a_unit_stands(read, header):
    assert read(rows(header, "01.03.2025;{n};{a}000")).meters == [DAY]


def test_no_break_spaces_alone_do_not_choose_the_code_page(read):
    content = rows("Date;Hour;Wh", "01.03.2025;{n};{a}\xa0000").encode("cp1251")
    assert read(content).meters == [DAY]


def test_a_months_roundings_do_not_hide_a_wrong_hour(read):
    hours = [f"{day:02}.03.2025;{hour};26" for day in range(1, 32) for hour in range(24)]
    month = "\n".join(["Дата;Час;кВт·ч", *hours, "Итого;;{}"])
    assert sum(read(month.format(744 * 26 + 20)).meters[0]) == 744 * 26
    with pytest.raises(RefusedError, match="its total is"):
        _ = read(month.format(744 * 26 + 234)).meters
