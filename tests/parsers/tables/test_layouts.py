"""Tables in the shapes and text styles of real copies, from the text to the database."""

import json
import runpy
from decimal import Decimal

import pytest

from harness import SHARED, specimen
from harness.carriers import CARRIERS
from harness.facts import codes, errors, extracted, facts
from harness.variations import changed
from schema.errors import RefusedError
from scripts.layouts import examine
from scripts.layouts.acts import invent
from scripts.layouts.scoring import fits_inside
from scripts.layouts.table import PICTURE

FIELD = sorted(p.name for p in SHARED.glob("field/layouts/*") if p.suffix != ".json") or ["absent"]
HEAD = """РЕГИОНАЛЬНАЯ ЭНЕРГЕТИЧЕСКАЯ КОМИССИЯ ТВЕРСКОЙ ОБЛАСТИ
ПРИКАЗ от 28.11.2023 № 0/7
Об установлении {subject} на 2024 год

1. Установить их (без НДС) согласно приложению.
{clause}

Приложение
"""
MARKUPS = "Сбытовые надбавки гарантирующего поставщика АО «Свет»"
TARIFFS = "Единые (котловые) тарифы на услуги по передаче электрической энергии"
PAIRS = "Индивидуальные тарифы на услуги по передаче электрической энергии"


def act_of(title, table, clause=""):
    return extracted(f"{HEAD.format(subject='тарифов', clause=clause)}{title}\n\n{table}\n")


def figures(act):
    values = (value for appendix in act.appendices for value in appendix.values)
    return {f"{value.subject} = {value.amount}" for value in values if not value.held}


@pytest.mark.parametrize("name", FIELD)
def test_field_layouts_match_their_keys(shared, desk, name):
    path = shared / "field" / "layouts" / name
    desk.run("ingest", path)
    key = json.loads(path.with_suffix(".key.json").read_text("utf-8"))
    score = runpy.run_path(shared / "tools" / "score_figures.py")["score"](key, desk.db)
    assert (score.wrong, score.absent) == (set(), set()) and score.right


@pytest.mark.slow
def test_invented_acts_are_right_or_held():
    scores = [examine(seed) for seed in range(150)]
    assert [seed for seed, score in enumerate(scores) if score.wrong or score.absent] == []
    assert sum(len(s.held) for s in scores) < 0.02 * sum(len(s.right) for s in scores)


@pytest.mark.slow
@pytest.mark.parametrize("inside", CARRIERS)
def test_so_are_those_printed_or_pasted_into_another_file(inside, fonts):
    scores = {seed: examine(seed, inside) for seed in range(80) if fits_inside(invent(seed))}
    assert [seed for seed, score in scores.items() if score.wrong or score.absent] == []
    assert sum(len(s.held) for s in scores.values()) < 0.1 * sum(
        len(s.right) for s in scores.values()
    )


def test_a_row_with_only_its_first_day_runs_until_the_next_or_the_years_end():
    table = "Период\tСбытовая надбавка, руб./кВт·ч\nс 01.01.2024\t0,12345\nс 01.07.2024\t0,23456"
    assert figures(act_of(MARKUPS, table)) == {
        "guaranteeing_markup АО «Свет» 2024-01-01..2024-06-30 = 123.45",
        "guaranteeing_markup АО «Свет» 2024-07-01..2024-12-31 = 234.56",
    }


def act_with_second_row(label):
    table = f"Период\tСбытовая надбавка, руб./кВт·ч\nс 01.01.2024\t0,12345\n{label}\t0,23456"
    return act_of(MARKUPS, table)


def test_it_is_held_if_the_next_row_cannot_be_read():
    act = act_with_second_row("с 0\ufffd.07.2024")
    held = {value.amount for value in act.appendices[0].values if value.held}
    assert (figures(act), errors(act)) == (set(), {"figure_unplaced"})
    assert Decimal("123.45") in held


def test_a_row_for_an_unknown_audience_is_not_published_as_everyones():
    act = act_with_second_row("с 01.07.2024 для шин станций")
    assert errors(act)
    assert not any("234.56" in each for each in figures(act))


@pytest.mark.parametrize(
    ("title", "clause"),
    [
        (f"{MARKUPS} на 2024 год, вводимые в действие с 1 июля 2024 года", ""),
        (MARKUPS, "2. Надбавки, установленные в пункте 1, действуют с 1 июля 2024 года."),
        (MARKUPS, "2. Настоящий приказ вступает в силу с 1 июля 2024 года."),
    ],
)
def test_a_late_start_ends_with_its_year(title, clause):
    table = "Группа потребителей\tСбытовая надбавка, руб./кВт·ч\nПрочие потребители\t0,12345"
    assert figures(act_of(title, table, clause)) == {
        "guaranteeing_markup АО «Свет» 2024-07-01..2024-12-31 = 123.45"
    }


def test_a_term_for_another_clause_changes_nothing():
    table = "Группа потребителей\tСбытовая надбавка, руб./кВт·ч\nПрочие потребители\t0,12345"
    other = "2. Тарифы, установленные в пункте 3, действуют с 1 июля 2024 года."
    assert figures(act_of(MARKUPS, table, other)) == figures(act_of(MARKUPS, table))


def test_an_appendix_with_only_its_first_day_ends_before_the_next():
    table = "Группа потребителей\tСбытовая надбавка, руб./кВт·ч\nПрочие потребители\t{}\n"
    text = HEAD.format(subject="надбавок", clause="").replace("Приложение\n", "")
    for number, day, figure in ((1, "января", "0,12345"), (2, "октября", "0,23456")):
        text += f"Приложение № {number}\n{MARKUPS} с 1 {day} 2024 года\n{table.format(figure)}"
    assert figures(extracted(text)) == {
        "guaranteeing_markup АО «Свет» 2024-01-01..2024-09-30 = 123.45",
        "guaranteeing_markup АО «Свет» 2024-10-01..2024-12-31 = 234.56",
    }


def test_figures_that_may_be_parted_in_two_ways_are_held():
    header = "Показатель Единица измерения ВН СН-I СН-II НН\nОдноставочный тариф руб./МВт·ч "
    sure = act_of(TARIFFS, header + "1 500 2 400 3 300 4 200")
    assert "grid_single_rate MV1 2024-01-01..2024-12-31 = 2400" in figures(sure)
    unsure = act_of(TARIFFS, header + "1 500 2 400 3 300")
    assert (figures(unsure), "figure_unplaced" in errors(unsure)) == (set(), True)


def test_tables_under_a_title_for_farmers_are_passed_over():
    ours = changed("transmission-stacked", "Приложение\n", "Приложение № 1\n")
    table = ours[ours.index("№ п/п") :].replace("Прочие потребители", "Тарифы")
    theirs = f"\nПриложение № 2\n{TARIFFS} для сельскохозяйственных товаропроизводителей\n{table}"
    assert facts(extracted(ours + theirs)) == facts(extracted(ours)) != set()


def test_a_table_whose_header_is_not_seen_does_not_lend_its_title_to_the_next():
    ours = specimen("transmission-stacked")
    unread = "Сведения\n1,23456 2,34567 3,45678 4,56789\n\nРазмер экономически обоснованных тарифов"
    with pytest.raises(RefusedError, match="no table in it could be read"):
        extracted(ours.replace("№ п/п", f"{unread}\n\n№ п/п"))


def test_nor_does_a_table_that_is_a_picture():
    ours = specimen("transmission-stacked")
    with pytest.raises(RefusedError, match="no table in it could be read"):
        extracted(ours.replace("№ п/п", f"{PICTURE}\nРазмер экономически обоснованных\n\n№ п/п"))


@pytest.mark.parametrize("pictured", [0, 1])
def test_a_table_keeps_its_half_year_when_the_other_is_a_picture(pictured):
    tables = ["Показатель\tСбытовая надбавка, руб./кВт·ч\nПрочие потребители\t0,12345"] * 2
    tables[pictured] = PICTURE
    act = act_of(MARKUPS, "I полугодие\n{}\n\nII полугодие\n{}".format(*tables))
    period = ("2024-07-01..2024-12-31", "2024-01-01..2024-06-30")[pictured]
    assert figures(act) == {f"guaranteeing_markup АО «Свет» {period} = 123.45"}
    assert "figure_unread" in errors(act)


def test_a_picture_under_a_later_day_may_end_the_table_above():
    table = "Показатель\tСбытовая надбавка, руб./кВт·ч\nПрочие потребители\t0,12345"
    act = act_of(MARKUPS, f"С 01.01.2024\n{table}\n\nС 01.07.2024\n{PICTURE}")
    assert (figures(act), errors(act)) == (set(), {"figure_unplaced", "figure_unread"})


@pytest.mark.parametrize("repeated", [False, True])
@pytest.mark.parametrize(
    ("head", "tail"),
    [
        ("АО «Порт» - ООО «ТЭК", "Сосновка»"),
        ("АО «Порт» - ООО", "«ТЭК Сосновка»"),
        ("АО «Порт»", "- ООО «ТЭК Сосновка»"),
    ],
)
def test_a_name_that_a_page_break_cut_is_mended(head, tail, repeated):
    header = "№ п/п\tНаименование сетевых организаций\tОдноставочный тариф, руб./МВт·ч\n"
    act = act_of(PAIRS, f"{header}1\t{head}\t512,34\n\n2\n\n{header * repeated}\t{tail}\t")
    name = "АО «Порт» - ООО «ТЭК Сосновка»"
    assert figures(act) == {f"grid_single_rate {name} 2024-01-01..2024-12-31 = 512.34"}


def test_part_of_a_companys_name_is_not_published():
    table = "Наименование сетевых организаций Одноставочный тариф, руб./МВт·ч\n1 2\n"
    act = act_of(PAIRS, table + "АО «Завод» - ПАО «Магистраль 512,34\nАО «Порт» 734,56")
    assert figures(act) == {"grid_single_rate АО «Порт» 2024-01-01..2024-12-31 = 734.56"}
    assert errors(act) == {"row_unplaced"}


def test_a_company_needs_no_legal_form_in_a_cell_of_its_own():
    rows = (
        ("Наименование сетевой организации", "Одноставочный тариф, руб./МВт·ч"),
        ("АО «Порт»", "734,56"),
        ("Войсковая часть 100", "12,34"),
    )
    table = "".join(f"<tr><td>{name}<td>{figure}" for name, figure in rows)
    act = act_of(PAIRS, f"<table>{table}</table>")
    assert "grid_single_rate Войсковая часть 100 2024-01-01..2024-12-31 = 12.34" in figures(act)


def test_revenue_is_passed_over_by_name():
    act = extracted(specimen("individual"))
    assert (codes(act), [appendix.label for appendix in act.appendices]) == (set(), ["1"])
