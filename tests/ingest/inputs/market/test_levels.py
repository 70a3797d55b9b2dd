"""Price levels: their month, their capacity rate, their units, and what is left out."""

import pytest

from ingest.inputs.market.months import levels_by_month
from schema.errors import TarifnikError
from tests.ingest.inputs.market.samples import (
    APRIL,
    CAPACITY,
    MARCH,
    TITLE,
    levels,
    read,
    saved,
    sheets,
)


def capacity(found):
    return [n for key, own in found.rates.items() if key.rate == "capacity" for n in own.values()]


@pytest.mark.parametrize(
    "title",
    [
        f"{TITLE}\n14.04.2025",
        f"{TITLE}\n01.04.2025",
        f"Дата публикации;01.04.2025\n{TITLE}",
        f"{TITLE}\nОпубликовано: апрель 2025",
        f"{TITLE}\nС учетом перерасчета за февраль 2025 года",
        f"{TITLE}\nРасчет уточнен по данным за январь 2025 года",
        f"{TITLE}\nПостановление № 1179 от;29.12.2011",
        f"Размещено в апреле 2025 года. {TITLE}",
        "Предельные уровни\n01.03.2025\nДата публикации;14.04.2025",
        "Предельные уровни за 03.2025",
        "Расчетный период;03.2025",
        "Расчетный период;01.03.2025;31.03.2025",
        "Предельные уровни с 01.03.2025 по 31.03.2025",
    ],
)
def test_the_month_is_told_from_other_dates(tmp_path, title):
    assert len(read(levels_by_month, tmp_path, levels(title))[0].rates) == 5


@pytest.mark.parametrize(
    "rows",
    [
        f"{CAPACITY};900000,00;1",
        f"2;{CAPACITY};900 000,00*",
        f"{CAPACITY};900000,00 руб./МВт",
        f"{CAPACITY} - 900 000,00;1",
        f"{CAPACITY};1\n;900000",
        f"{CAPACITY};898500;1500;900000",
        f";ВН;СН I;СН II;НН\n{CAPACITY};900000;900000;900000;900000",
        f"{CAPACITY}\nцена на мощность;898500\nуправление спросом;1500\nИтого;900000",
        f"{CAPACITY};900000\nв т.ч. ставка за мощность оптового рынка;898500",
        f"{CAPACITY}\nВеличина;900000\nIV. Четвертая ценовая категория\nТелефон;223344",
        "Ставка за мощность, руб/кВт;900,00",
        "Ставка за мощность, тыс. рублей/МВт в месяц;900,00",
    ],
)
def test_the_capacity_rate_is_told_from_figures_beside_it(tmp_path, rows):
    assert capacity(read(levels_by_month, tmp_path, levels(capacity=rows))[0]) == [900_000]


@pytest.mark.parametrize(
    "rows",
    [f"{CAPACITY};1", f"{CAPACITY};2025", f"{CAPACITY};900,00", f"{CAPACITY}\nТелефон;223344"],
)
def test_a_stray_number_is_no_capacity_rate(tmp_path, rows):
    found, account = read(levels_by_month, tmp_path, levels(capacity=rows))
    assert (capacity(found), len(account.left_out)) == ([], 1)


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        (levels(capacity=f"{CAPACITY};900000;850000"), "row 6: both 900000 and 850000"),
        (
            levels(capacity=f"{CAPACITY}\nцена на мощность;898500\nуправление спросом;1500"),
            "both 898500 .* and 1500",
        ),
        (levels("Предельные уровни\n14.03.2025"), "no month is named"),
        (levels(price="4,12"), "too little for roubles per MWh"),
        (levels(f"{TITLE}, включая НДС"), "include VAT"),
        (levels(f"{TITLE}, время МСК+2"), "not in Moscow time"),
    ],
    ids=lambda each: each[-20:],
)
def test_two_readings_are_refused(tmp_path, text, fault):
    with pytest.raises(TarifnikError, match=fault):
        read(levels_by_month, tmp_path, text)


@pytest.mark.parametrize("heading", ["1.Апрель 2025 года", "Апрель 2025"])
def test_a_past_months_average_is_not_that_months_levels(tmp_path, heading):
    average = "Средневзвешенная цена на электрическую энергию (мощность)"
    again = f"{average};2100,00\n{heading}\n{average};2200,00"
    text = levels().replace("III.", f"{again}\n{TITLE}\nIII.")
    found = levels_by_month(saved(tmp_path, {"file": text}), [MARCH, APRIL], "RU-MOW")
    assert (list(found.content), found.accounts[0].left_out[0][:6]) == ([MARCH], "row 7:")


def test_a_forecast_is_pointed_out(tmp_path):
    assert "forecast" in read(levels_by_month, tmp_path, levels(f"{TITLE} (прогноз)"))[1].used[1]


def test_a_sheet_may_stack_months(tmp_path):
    april = levels("Предельные уровни\nнерегулируемых цен в апреле 2025 года", "4100,00")
    paths = saved(tmp_path, {"file": f"{levels()}\n{april}"})
    assert list(levels_by_month(paths, [MARCH, APRIL], "RU-MOW").content) == [MARCH, APRIL]


def test_hourly_rows_that_are_not_read_are_named(tmp_path):
    header, prices = ";".join(map(str, range(1, 25))), ";3000,5" * 23
    rows = f"Дата;{header}\n1.0{prices};#ЗНАЧ!\nСреднее{prices}"
    found, account = read(levels_by_month, tmp_path, levels(capacity=rows))
    assert [len(own) for key, own in found.rates.items() if key.category == 3] == [23]
    assert account.left_out == ("row 7: a cell there is no number", "row 8: «Среднее» is no day")


def test_a_date_that_its_sheets_name_contradicts_is_refused(tmp_path):
    with pytest.raises(TarifnikError, match="says 2025-02, and this row says 2025-03-01"):
        read(levels_by_month, tmp_path, sheets({"Февраль 2025": levels("01.03.2025")}))


def test_the_account_names_what_is_used_and_what_is_not(tmp_path):
    title = f"{TITLE} по договорам энергоснабжения (купли-продажи), менее 670 кВт"
    prices = levels(title) + "\nОбъем, МВт;12,5\nДоля;0,4"
    book = sheets({"Цены": prices, "Справка": "Звонки;77", "Старое": levels()}, hidden=["Старое"])
    _, account = read(levels_by_month, tmp_path, book)
    assert account.used[0] == "2025-03; categories: 1, 3; contracts: supply; power: under_670kw"
    assert account.left_out == (
        "sheet «Цены»: rows 7–8: the figures there are not labelled as a rate",
        "sheet «Справка»: no price levels were found in it",
        "sheet «Старое»: it is hidden",
    )
