"""A title, a figure or a label that the end of a line or of a page has cut."""

import pytest

from harness.facts import errors
from scripts.layouts.acts import invent
from scripts.layouts.scoring import score_reading
from tests.parsers.tables.test_layouts import MARKUPS, PAIRS, act_of, figures

HALVES = "Группа потребителей Единица измерения I полугодие II полугодие\n"
RATES = "Наименование сетевой организации\tОдноставочный тариф, руб./МВт·ч\n"


def amounts(act):
    return {figure.rpartition(" = ")[2] for figure in figures(act)}


def names(act):
    return [value.supplier for value in act.appendices[0].values if not value.held]


@pytest.mark.parametrize("period", ["с 1 июля\n2024 года по", "с\n1 июля 2024 года по"])
def test_a_title_keeps_a_period_that_wraps(period):
    table = "Наименование сетевой организации\tЗначение\nАО «Сети»\t{}\n"
    act = act_of(
        f"{PAIRS} {period} 31 декабря 2024 года",
        f"Ставка на оплату потерь, руб./МВт·ч\n\n{table.format('287,64')}\n"
        f"Одноставочный тариф, руб./МВт·ч\n\n{table.format('819,80')}",
    )
    assert [str(v.period) for v in act.appendices[0].values] == ["2024-07-01..2024-12-31"] * 2


@pytest.mark.parametrize(
    ("row", "published"),
    [
        ("1052,9 3 746,46", set()),
        ("1052,9 1\xa0746,46", {"1052.9", "1746.46"}),
        ("1052,93 1 746,46", {"1052.93", "1746.46"}),
    ],
)
def test_last_decimals_may_pass_for_the_next_figures_thousands(row, published):
    act = act_of(MARKUPS, f"{HALVES}Прочие потребители руб./МВт·ч {row}")
    assert (amounts(act), bool(errors(act))) == (published, not published)


def test_kopecks_parted_from_their_roubles_are_no_figure():
    act = act_of(MARKUPS, f"{HALVES}Прочие потребители руб./МВт·ч 162, 75 164,47")
    assert "75" not in amounts(act) and errors(act)


def test_a_row_may_wrap_at_a_figures_thousands():
    act = act_of(MARKUPS, f"{HALVES}Прочие потребители руб./МВт·ч 952,93 1\n046,46")
    assert amounts(act) == {"952.93", "1046.46"}


def test_a_row_that_lost_its_group_may_end_an_open_period():
    act = act_of(
        MARKUPS,
        "Срок действия\tТарифная группа\tНадбавка, руб./МВт·ч\n"
        "с 01.01.2024\tПрочие потребители до 670 кВт\t915,59\n"
        "с 01.10.2024\tПрочие потребители\t998,60",
    )
    assert "915.59" not in amounts(act)


@pytest.mark.parametrize("label", ["Тарифная", "Потребители всех"])
def test_a_label_cut_short_does_not_pass_for_the_row_above(label):
    act = act_of(MARKUPS, f"{HALVES}1. Население руб./МВт·ч 1,10 1,20\n2. {label} 993,81 994,82")
    assert "row_unplaced" in errors(act)


@pytest.mark.parametrize("name", ["АО «Сети» и", "АО «Сети» - Акционерное", "ООО"])
def test_a_name_that_lacks_a_party_is_held(name):
    act = act_of(PAIRS, f"{RATES}АО «Луч»\t523,09\n{name}\t819,80")
    assert names(act) == ["АО «Луч»"] and errors(act)


def test_a_name_goes_on_after_a_pages_number():
    act = act_of(PAIRS, f"{RATES}АО «Сети» и\t819,80\n\n9\n\nООО «Луч»")
    assert names(act) == ["АО «Сети» и ООО «Луч»"]


def test_a_name_goes_on_after_its_first_rate():
    act = act_of(
        PAIRS,
        "Наименование сетевых организаций\nПоказатель\nЗначение\n1\n2\n3\n"
        "АО «Сети» и\nставка на оплату потерь, руб./МВт·ч\n301,30\n"
        "ООО «Луч»\nодноставочный тариф, руб./МВт·ч\n819,80",
    )
    assert names(act) == ["АО «Сети» и ООО «Луч»"] * 2


def test_a_note_does_not_run_on_into_the_next_tables_caption():
    table = f"{HALVES}Прочие потребители руб./МВт·ч 724,55{{}} 737,05\n\n"
    act = act_of(
        "Сбытовые надбавки гарантирующих поставщиков",
        f"Таблица 1\n\nАО «Свет»\n\n{table.format(' <7>')}"
        "<7> Рассчитано согласно пункту 81 Основ ценообразования.\n\n"
        f"Таблица 2\n\nООО «Луч»\n\n{table.format('')}",
    )
    assert (len(figures(act)), errors(act)) == (4, set())


def test_a_rows_labels_go_on_in_their_columns_on_the_next_page():
    act = act_of(
        MARKUPS,
        "Срок действия\tТарифная группа\tНадбавка, руб./МВт·ч\n"
        "с 1 января 2024 г. по 30\tПрочие потребители не\t915,59\n\n7\n\n"
        "сентября 2024 г.\tменее 10 МВт\t",
    )
    assert figures(act) == {
        "guaranteeing_markup АО «Свет» from_10mw 2024-01-01..2024-09-30 = 915.59"
    }


def test_a_name_that_a_period_has_run_into_is_held():
    act = act_of(
        PAIRS, f"{RATES}АО «Луч»\t523,09\nООО «Завод с 01.01.2024 по 30.06.2024 9»\t819,80"
    )
    assert names(act) == ["АО «Луч»"] and errors(act)


def test_a_cell_with_two_commas_puts_its_whole_line_in_doubt():
    header = (
        "ОАО «Луч» и ПАО «Ток»\nДвухставочный тариф Одноставочный тариф\n"
        "Ставка за содержание электрических сетей ставка на оплату потерь\n"
        "руб./МВт. мес. руб./МВт. ч руб./кВт. ч\n"
    )
    act = act_of(PAIRS, f"{header}617 182 ,41 125 ,67 1,32 600")
    assert amounts(act) == set() and errors(act)


def test_a_name_that_a_half_years_numeral_has_run_into_is_held():
    act = act_of(PAIRS, f"{RATES}АО «Сети» - ПАО «Ток»\t819,80\nАО «Луч» - ПАО «Ток» I\t287,64\n")
    assert names(act) == ["АО «Сети» - ПАО «Ток»"] and errors(act)


def test_a_pair_takes_its_first_legal_form_from_the_line_above():
    act = act_of(PAIRS, f"{RATES}ПАО\t\n«Сети» - ООО «Горсеть»\t819,80\n")
    assert (names(act), errors(act)) == (["ПАО «Сети» - ООО «Горсеть»"], set())


def test_a_pair_that_has_lost_its_first_legal_form_is_held():
    act = act_of(PAIRS, f"{RATES}«Сети» - ООО «Горсеть»\t819,80\n")
    assert "«Сети» - ООО «Горсеть»" not in names(act) and errors(act)


def test_a_name_that_a_figures_pieces_have_run_into_is_held():
    score = score_reading(invent(330018, damaged=True))
    assert score.held and not (score.wrong or score.absent)
