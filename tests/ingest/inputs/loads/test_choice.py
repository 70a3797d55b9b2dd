"""Which columns, sheets and points are billed, and why the others are not."""

import pytest

from schema.errors import RefusedError, UsageError
from tests.ingest.inputs.loads.days import DAY, OTHER, book, form_80020, rows, table


@pytest.mark.parametrize(
    ("heading", "reason"),
    [
        ("R+", "reactive"),
        ("Реактивная, кВт·ч", "reactive"),
        ("A-, кВт·ч", "given to the grid"),
        ("Отдача", "given to the grid"),
        ("S, кВА", "apparent"),
        ("Показания, кВт·ч", "readings"),
        ("Цена, руб./кВт·ч", "a price"),
        ("Напряжение", "not electric energy"),
        ("Ia, А", "not electric energy"),
        ("Цех 1 Напряжение", "not electric energy"),
        ("Выпуск, т", "not electric energy"),
        ("Потери, кВт·ч", "losses"),
        ("в т.ч. цех, кВт·ч", "a part"),
        ("План, кВт·ч", "a plan"),
        ("№ п/п", "no load"),
    ],
)
def test_a_foreign_column_is_left_out_by_name(read, heading, reason):
    reading = read(table(f"{heading};A+, кВт·ч", "{b};{a}"))
    assert reading.meters == [DAY]
    assert f"«{heading}»" in reading.left_out
    assert reason in reading.left_out


@pytest.mark.parametrize(
    "name",
    [
        "Сварочный цех",
        "Реакторная",
        "Корпус А-2",
        "Обратный осмос",
        "Дата-центр",
        "Ввод 10 кВ",
        "w",
    ],
)
def test_a_stray_letter_makes_no_meter_foreign(read, name):
    assert read(table(f"Ввод 1;{name}", "{a};{b}", title="кВт·ч")).meters == [DAY, OTHER]


def test_a_title_names_the_quantity_unless_it_names_both(read):
    assert read(table(title="Активная и реактивная энергия")).meters == [DAY]
    assert read(table(title="Потребитель: ООО «Реактив», 5 МВт")).meters == [DAY]
    with pytest.raises(RefusedError, match=r"no load to bill: .* reactive"):
        read(table(title="Реактивная энергия прием"))


@pytest.mark.parametrize("total", ["Итого", "Завод"])
def test_a_total_is_not_summed_with_its_parts(read, total):
    reading = read(table(f"Ввод 1;Ввод 2;{total}", "{a};{b};{sum}"))
    assert reading.meters == [DAY, OTHER]
    assert f"«{total}»: it is the sum" in reading.left_out


@pytest.mark.parametrize(
    ("headings", "cells", "choice"),
    [
        ("Ввод 1;Итого", "{a};{b}", "ввод"),
        ("кВт·ч;Выпуск", "{a};{b}", "квт"),
        ("Ввод 1;Ввод 2", "{a};{a}", "1"),
        ("Ввод 1;Ввод 2;Ввод 3", "{a};{b};{sum}", "ВВОД 1"),
        ("кВт·ч;кВт·ч", "{a};{b}", "#3"),
        ("Расход без потерь;Расход с потерями", "{a};{b}", "без потерь"),
    ],
)
def test_two_readings_are_refused_until_one_is_chosen(read, headings, cells, choice):
    with pytest.raises(RefusedError, match="--column"):
        read(table(headings, cells))
    reading = read(table(headings, cells), columns=(choice,))
    assert reading.meters == [DAY]
    assert "--column does not name it" in reading.left_out


def test_chosen_columns_are_summed_even_if_they_are_equal(read):
    assert read(table("Цех;Склад", "{a};{a}"), columns=("цех", "склад")).meters == [DAY, DAY]


def test_energy_and_power_of_one_meter_are_counted_once(read):
    reading = read(table("Энергия, кВт·ч;Мощность, кВт", "{a};{a}"))
    assert (reading.meters, "counted once" in reading.left_out) == ([DAY], True)


@pytest.mark.parametrize(
    ("name", "error", "fault"),
    [
        ("склад", UsageError, "names none of: column «Ввод 1»"),
        ("ввод", UsageError, "may be any of «Ввод 1», «Ввод 12»"),
        ("квар", RefusedError, "cannot be billed: .* reactive"),
    ],
)
def test_a_choice_must_name_one_load(read, name, error, fault):
    with pytest.raises(error, match=fault):
        read(table("Ввод 1;Ввод 12;квар", "{a};{b};1"), columns=(name,))


def test_a_plan_is_taken_from_its_own_column_whatever_was_chosen(read):
    text = table("Факт;План", "{a};{b}")
    assert read(text, columns=("факт",), plan=True).meters == [OTHER]
    assert read(table(), columns=("ввод",), plan=True).meters == [DAY]


def test_sheets_are_summed_only_if_they_are_meters(read):
    first, second = table(), table(cells="{b}")
    reading = read(
        book({"Ввод 1": first, "Ввод 2": second, "Копия": first, "О нас": "-"}, ["Копия"])
    )
    assert reading.meters == [DAY, OTHER]
    assert "«Копия», column «кВт·ч»: the sheet is hidden" in reading.left_out
    assert "«О нас»: no load was found" in reading.left_out
    unclear = book({"Было": first, "Стало": second})
    with pytest.raises(RefusedError, match=r"«Стало».* and .*«Было».* --column"):
        read(unclear)
    assert read(unclear, columns=("стало",)).meters == [OTHER]


def test_figures_that_only_grow_are_readings_whatever_their_heading(read):
    lines = (f"0{n // 24 + 1}.03.2025;{n % 24};{n * n}" for n in range(96))
    with pytest.raises(RefusedError, match="its figures only grow"):
        read("\n".join(["Дата;Час;A+, кВт·ч", *lines]))


def test_a_plan_in_the_loads_folder_is_no_meter(read):
    reading = read({"load.csv": table(), "plan.csv": table(cells="{b}")})
    assert (reading.meters, reading.left_out) == ([DAY], "column «кВт·ч»: it is a plan")


def test_rows_of_another_channel_are_left_out(read):
    reading = read(rows("Дата;Час;Канал;Значение", "01.03.2025;{n};A+;{a}\n01.03.2025;{n};R+;{b}"))
    assert (reading.meters, "reactive" in reading.left_out) == ([DAY], True)


def test_a_measuring_point_is_chosen_by_its_name(read):
    reading = read(form_80020(codes=("71", "72")), columns=("ввод 72",))
    assert reading.meters == [DAY]
    assert "point 71 «Ввод 71», channel 01: --column" in reading.left_out


@pytest.mark.parametrize("name", ["Контрольный счётчик", "Транзит", "Субабонент «Ромашка»"])
def test_a_meter_that_may_be_no_addend_is_summed_only_if_chosen(read, name):
    content = table(f"Ввод 1, кВт·ч;{name}, кВт·ч", "{a};{b}")
    with pytest.raises(RefusedError, match=r"may repeat .*Ввод 1.* --column"):
        read(content)
    assert read(content, columns=("Ввод 1", name)).meters == [DAY, OTHER]


def test_a_footnote_may_say_that_nameless_figures_are_reactive(read):
    with pytest.raises(RefusedError, match="reactive"):
        read(table("Значение") + "\nЗначения даны в квар·ч")


@pytest.mark.parametrize("headings", ["А+ (кВт*ч);Р+ (кВар*ч)", "Wa;Wр"])
def test_reactive_energy_in_russian_letters(read, headings):
    assert read(table(headings, "{a};{b}")).meters == [DAY]


@pytest.mark.parametrize(("headings", "title"), [("Канал 1;Канал 2", "кВт·ч"), ("Было;Стало", "")])
def test_columns_that_nothing_shows_to_be_meters_are_not_summed(read, headings, title):
    with pytest.raises(RefusedError, match="may be meters to be summed, or not"):
        read(table(headings, "{a};{b}", title=title))


@pytest.mark.parametrize("name", ["реактивная.csv", "Ввод 1 отдача.csv"])
def test_a_files_name_may_say_that_it_is_no_load(read, name):
    found = read({"export.csv": table(), name: table(cells="{b}")})
    assert found.meters == [DAY] and "by the file's name" in found.left_out


def test_a_file_of_the_total_is_not_added_to_its_parts(read):
    files = {"1.csv": table(), "2.csv": table(cells="{b}"), "3.csv": table(cells="{sum}")}
    with pytest.raises(RefusedError, match=r"3\.csv: it equals the sum of the other meters"):
        read(files)


def test_an_unknown_time_zone_needs_the_clock_even_in_moscow(read):
    content = form_80020(zone=' timezone="2"')
    with pytest.raises(UsageError, match="2, is not known; add --load-time"):
        read(content)
    assert read(content, load_time="moscow").meters == [DAY]


def test_a_copy_from_before_the_ratio_is_not_added(read):
    with pytest.raises(RefusedError, match=r"2\.csv: it is 100 times .*1\.csv in every hour"):
        read({"1.csv": table(), "2.csv": table(cells="{a}00")})
