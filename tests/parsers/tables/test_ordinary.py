"""Ordinary shapes that the federal forms lack, each in every style in which copies come."""

import pytest

from harness import specimen
from harness.facts import errors, extracted, findings, records

GRID = "единых (котловых) тарифов на услуги по передаче электрической энергии"
OWN = "индивидуальных тарифов на услуги по передаче электрической энергии"
GRID_TITLE = "Единые (котловые) тарифы на услуги по передаче электрической энергии"
VOLTAGES = ["№ п/п", "Показатель", "Единица измерения", "ВН", "СН-I", "СН-II", "НН"]
RATES = ["Ставка за содержание сетей, руб./МВт·мес", "Одноставочный тариф, руб./МВт·ч"]


def _html(rows):
    width = max(map(len, rows))
    cells = (
        "".join(f"<td>{x}</td>" for x in row[:-1])
        + f"<td colspan={width - len(row) + 1}>{row[-1]}</td>"
        for row in ([x.replace("<", "&lt;") for x in row] for row in rows)
    )
    return "<table>" + "".join(f"<tr>{row}</tr>" for row in cells) + "</table>"


STYLES = {
    "tabs": lambda rows: "\n".join("\t".join(row) for row in rows),
    "pipes": lambda rows: "\n".join(" | ".join(row) + " |" for row in rows),
    "spaces": lambda rows: "\n".join(" ".join(row) for row in rows),
    "barred": lambda rows: "\n".join(f"{cell} |" for row in rows for cell in row),
    "paragraphs": lambda rows: "\n\n".join(cell for row in rows for cell in row),
    "html": _html,
}
in_every_style = pytest.mark.parametrize("style", STYLES)


def act(style, subject, clause, *blocks):
    """A block is a line of text, or a table's rows."""
    front = (
        *("КОМИТЕТ ПО ТАРИФАМ ТВЕРСКОЙ ОБЛАСТИ", "ПРИКАЗ", "от 18.12.2023 № 77-нп"),
        f"Об установлении {subject}",
        f"1. Установить без НДС {clause}.",
        "Приложение к приказу от 18.12.2023 № 77-нп",
    )
    line = (lambda x: f"<p>{x.replace('<', '&lt;')}</p>") if style == "html" else str
    text = "\n".join(
        [line(x) + "\n" for x in front]
        + [line(x) if isinstance(x, str) else STYLES[style](x) for x in blocks]
    )
    return extracted(f"<html><body>{text}</body></html>" if style == "html" else text)


def figures(act):
    values = (record for _, record in records(act).values() if not isinstance(record, str))
    return {f"{value.subject} = {value.amount}" for value in values}


def single_rate(*cells):
    return ["1", "Одноставочный тариф", "руб./МВт·ч", *cells]


@pytest.mark.slow
@in_every_style
@pytest.mark.parametrize("repeats_header", [True, False])
@pytest.mark.parametrize(
    ("first", "second", "days"),
    [
        ("с 01.01.2024 по 30.06.2024", "с 01.07.2024 по 31.12.2024", "2024-07-01..2024-12-31"),
        ("с 1 января 2024 года", "с 1 июля 2024 года", "2024-07-01..2025-12-31"),
        ("1 полугодие 2024 года", "2 полугодие 2024 года", "2024-07-01..2024-12-31"),
        ("вводимые с 01.01.2024", "вводимые в действие с 01.07.2024", "2024-07-01..2025-12-31"),
        ("на 2024 год", "на 2025 год", "2025-01-01..2025-12-31"),
    ],
)
def test_a_second_period_may_stand_under_the_first(style, repeats_header, first, second, days):
    upper = [VOLTAGES, single_rate("1100,10", "1200,20", "1300,30", "1400,40")]
    row = single_rate("1150,15", "1250,25", "1350,35", "1450,45")
    tables = (upper, second, [VOLTAGES, row]) if repeats_header else ([*upper, [second], row],)
    subject = f"{GRID} на 2024-2025 годы"
    read = figures(act(style, subject, "тарифы по приложению", GRID_TITLE, first, *tables))
    assert len(read) == 8
    assert f"grid_single_rate LV {days} = 1450.45" in read


def years(style, subject, clause, year="2025", note=()):
    rows = [
        ["№ п/п", "Год", *RATES],
        ["1", "2024", "61 204,18", "310,55"],
        ["2", year, "63 870,02", "322,41"],
    ]
    return act(style, f"{OWN} {subject} на 2024-2025 годы", f"{clause} по приложению", rows, *note)


@in_every_style
@pytest.mark.parametrize("year", ["2025 <*>", "2025*", "2025 год <*>", "2025 <1>"])
def test_a_year_may_have_a_mark(style, year):
    note = f"{year.removeprefix('2025').removeprefix(' год').strip()} Подлежат корректировке."
    read = years(style, "для ООО «Луч»", "тарифы", year, [note])
    assert not errors(read)
    assert "grid_single_rate ООО «Луч» 2025-01-01..2025-12-31 = 322.41" in figures(read)


@in_every_style
def test_years_alone_may_head_the_rows(style):
    rows = [["Год", *RATES], ["2024", "61 204,18", "310,55"], ["2025 <*>", "63 870,02", "322,41"]]
    read = act(style, f"{OWN} для ООО «Луч» на 2024-2025 годы", "тарифы по приложению", rows)
    assert figures(read) == figures(years("html", "для ООО «Луч»", "тарифы")) != set()


def test_a_years_note_still_holds_its_row():
    note = "<*> Применяются при пересмотре договора."
    read = years("pipes", "для ООО «Луч»", "тарифы", "2025 <*>", [note])
    assert errors(read) == {"figure_conditional"}
    assert len(figures(read)) == 2


@pytest.mark.parametrize(
    ("subject", "clause", "company"),
    [
        ("для акционерного общества «Ток»", "тарифы", "АО «Ток»"),
        ("по сетям ООО «Луч»", "тарифы", "ООО «Луч»"),
        ("для ООО «Луч» и АО «Ток»", "тарифы для АО «Ток»", "АО «Ток»"),
        ("", "тарифы для расчетов между ООО «Луч» и АО «Ток»", "ООО «Луч» и АО «Ток»"),
        ("для ООО «Луч» и АО «Ток»", "тарифы", None),
        ("для ООО «Луч», АО «Ток»", "тарифы", None),
    ],
)
def test_the_company_may_be_named_only_by_the_act(subject, clause, company):
    read = years("spaces", subject, clause)
    assert {x.supplier for x in read.appendices[0].values} == ({company} if company else set())


def test_a_row_that_has_lost_its_company_does_not_take_the_acts():
    rows = [["Наименование сетевой организации", *RATES], ["", "61 204,18", "310,55"]]
    assert not figures(act("html", f"{OWN} для ООО «Луч» на 2024 год", "тарифы", rows))


def one_figure(style, words, header=VOLTAGES):
    rows = [header, single_rate("2 430,17")]
    clause = f"тарифы по приложению{words}"
    return figures(act(style, f"{GRID} на 2024 год", clause, GRID_TITLE, rows))


@in_every_style
@pytest.mark.parametrize("header", [VOLTAGES, [*VOLTAGES[:3], "Тариф"]])
@pytest.mark.parametrize(
    "words", [" независимо от уровня напряжения", " без дифференциации по уровням напряжения"]
)
def test_one_figure_serves_all_voltages_where_the_act_says_so(style, words, header):
    assert one_figure(style, words, header) == {
        f"grid_single_rate {voltage} 2024-01-01..2024-12-31 = 2430.17"
        for voltage in ("HV", "MV1", "MV2", "LV")
    }


@pytest.mark.parametrize(
    "words",
    [
        "",
        ", для населения независимо от уровня напряжения",
        ", ставку за содержание сетей независимо от уровня напряжения",
        ", одинаковые для всех уровней напряжения, кроме высокого",
        " по всем уровням напряжения",
    ],
)
def test_one_figure_is_held_where_the_act_does_not(words):
    assert not one_figure("pipes", words)


def markups(style, *kinds):
    header = ["№ п/п", "Наименование организации", "Вид цены (тарифа)", "Ед. изм."]
    rows = [
        [str(number), "АО «Свет»", kind, "руб./кВт·ч", f"0,4120{number}", f"0,4377{number}"]
        for number, kind in enumerate(kinds, 1)
    ]
    subject = "сбытовых надбавок гарантирующего поставщика на 2024 год"
    table = [[*header, "1 полугодие", "2 полугодие"], *rows]
    return act(style, subject, "надбавки по приложению", "Сбытовые надбавки", table)


@in_every_style
def test_a_column_may_repeat_the_kind_of_price(style):
    assert figures(markups(style, "одноставочная цена (тариф)")) == {
        "guaranteeing_markup АО «Свет» 2024-01-01..2024-06-30 = 412.01",
        "guaranteeing_markup АО «Свет» 2024-07-01..2024-12-31 = 437.71",
    }


@in_every_style
@pytest.mark.parametrize("other", ["двухставочная цена", "трехставочная цена", "ночная зона"])
def test_markups_that_differ_by_the_kind_of_price_are_held(style, other):
    assert not figures(markups(style, "одноставочная цена", other))


def four(unit, *cells):
    row = ["1", "Одноставочный тариф", unit, *cells]
    return act("pipes", f"{GRID} на 2024 год", "тарифы по приложению", GRID_TITLE, [VOLTAGES, row])


@pytest.mark.parametrize(
    ("cells", "held"),
    [
        ("1100,120 1200,25 1300,37 1400,48", 0),
        ("1100,127 1200,251 1300,370 1400,483", 0),
        ("1100,127 1200,251 1300,37 1400,483", 0),
        ("1100,121 1200,25 1300,37 1400,48", 1),
        ("1100,127 1200,25 1300,37 1400,48", 1),
        ("1100,121 1200,251 1300,371 1400,481", 4),
        ("1100,1271 1200,251 1300,372 1400,483", 1),
    ],
)
def test_a_third_decimal_is_told_from_a_glued_mark(cells, held):
    assert len(figures(four("руб./МВт·ч", *cells.split()))) == 4 - held


@pytest.mark.parametrize(
    ("cells", "count"),
    [("61204,187 310,552", 2), ("61204,181 310,552", 0), ("61204,18 310,557", 1)],
)
def test_a_terms_only_figure_is_judged_by_the_rest_of_its_table(cells, count):
    rows = [["Наименование организации", *RATES], ["ООО «Луч»", *cells.split()]]
    assert len(figures(act("pipes", f"{OWN} на 2024 год", "тарифы по приложению", rows))) == count


@pytest.mark.parametrize("style", ["pipes", "spaces"])
@pytest.mark.parametrize("unit", ["руб./МВА в месяц", "руб./кВА·мес.", "руб./точку поставки"])
def test_a_foreign_unit_is_quoted_whole(style, unit):
    row = ["1", "Ставка за содержание сетей", unit, "11000,10", "12000,20", "13000,30", "14000,40"]
    read = act(style, f"{GRID} на 2024 год", "тарифы по приложению", GRID_TITLE, [VOLTAGES, row])
    assert errors(read) == {"unit_mismatch"}
    assert any(f"«{unit}»" in finding.message for finding in findings(read))


@pytest.mark.parametrize(("total", "is_read"), [("352", True), ("353", False)])
def test_a_total_shows_where_whole_roubles_are_parted(total, is_read):
    rates = ["Ставка за содержание сетей", "Ставка за оплату потерь", "Итого"]
    rows = [["Уровень напряжения", *rates], ["руб./МВт·ч"] * 3, ["ВН", "231", "121", total]]
    read = act("spaces", f"{GRID} на 2024 год", "тарифы по приложению", GRID_TITLE, rows)
    assert figures(read) == ({"grid_losses HV 2024-01-01..2024-12-31 = 121"} if is_read else set())


def test_codes_are_not_reported_as_figures():
    rows = [["Б-1", "Г-1"], ["З-1", "1 624,10"], ["Л-1", "2 417,27"]]
    read = act("html", f"{GRID} на 2024 год", "тарифы по приложению", GRID_TITLE, rows)
    said = " ".join(finding.message for finding in findings(read))
    assert "1 624,10" in said
    assert "Г-1" not in said and "З-1" not in said


def test_the_end_of_a_date_beside_the_end_of_a_name_is_no_figure():
    rows = [
        ["Наименование организации", "Срок действия", *RATES],
        ["АО «Ток»", "с 01.01.2024 по 31.12.2024", "61 204,18", "310,55"],
        ["(филиал «Юг») – ООО «Луч»", "г.", "", ""],
    ]
    read = act("pipes", f"{OWN} на 2024 год", "тарифы по приложению", rows)
    assert not errors(read)
    assert {x.supplier for x in read.appendices[0].values} == {"АО «Ток» (филиал «Юг») – ООО «Луч»"}


@pytest.mark.parametrize("heading", ["Двухставочный тариф", "Из двух частей", "Д-1"])
def test_rates_under_an_unknown_heading_are_not_taken_in_the_order_of_reading(heading):
    text = specimen("transmission-under")
    act = extracted(
        f"{text[: text.index('№ п/п')]}№ п/п\tУровень напряжения\t{heading}"
        "\tОдноставочный тариф, руб./МВт·ч\n"
        "ставка за содержание сетей, руб./кВт·мес.\tставка на оплату потерь, руб./МВт·ч\n"
        "1\tВН\t636,70246\t286,92\t1410,51\n"
    )
    single = {str(v.amount) for v in act.appendices[0].values if not v.held} & {"636.70246"}
    assert not single
    assert bool(errors(act)) == (heading != "Двухставочный тариф")
