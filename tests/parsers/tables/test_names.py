"""A company's name that takes several lines, of which some have no figures."""

import pytest

from harness.facts import errors, findings
from tests.parsers.tables.test_cuts import RATES, names
from tests.parsers.tables.test_layouts import PAIRS, act_of

HALVES = "Наименование организации\tI полугодие\tII полугодие"
ROW = "Одноставочный тариф, руб./МВт·ч\t417,66\t427,78"
BY_HALVES = f"Одноставочный тариф, руб./МВт·ч\n\n{HALVES}"


def doubts(act, words):
    return [x for x in findings(act) if f"nothing shows that «{words}» is part" in str(x)]


@pytest.mark.parametrize(
    "name",
    [
        "ПАО «Ток» –\nООО «Луч»",
        "ПАО «Ток»\n– ООО «Луч»",
        "ПАО «Ток» –\nОбщество с ограниченной\nответственностью «Луч»",
        "ПАО «Ток» – ООО «Луч»\nфилиал «Юг»",
        "Филиал «Юг»\nПАО «Ток» – ООО «Луч»",
    ],
)
def test_a_section_keeps_every_line_of_its_name(name):
    act = act_of(PAIRS, f"{HALVES}\n{name}\n{ROW}")
    assert (set(names(act)), errors(act)) == ({name.replace("\n", " ")}, set())


def test_a_caption_keeps_both_parties():
    act = act_of(PAIRS, f"Таблица 1\nПАО «Ток» –\nООО «Луч»\n{HALVES}\n{ROW}")
    assert set(names(act)) == {"ПАО «Ток» – ООО «Луч»"}


def test_other_words_under_a_sections_name_hold_its_figures():
    act = act_of(PAIRS, f"{HALVES}\nПАО «Ток» – ООО «Луч»\nД-1\n{ROW}")
    assert not names(act) and doubts(act, "Д-1")


def test_a_branch_under_a_suppliers_name_is_no_supplier():
    table = f"{HALVES}\nАО «Свет»\nфилиал «Юг»\nПрочие потребители, руб./МВт·ч\t417,66\t427,78"
    assert set(names(act_of("Сбытовые надбавки гарантирующих поставщиков", table))) == {"АО «Свет»"}


def test_a_name_begins_above_its_figures():
    act = act_of(PAIRS, f"{RATES}ПАО «Ток» –\nООО «Луч»\t417,66\nПАО «Ток» –\nАО «Сети»\t517,66")
    assert names(act) == ["ПАО «Ток» – ООО «Луч»", "ПАО «Ток» – АО «Сети»"]


@pytest.mark.parametrize("gap", ["\t", " "])
@pytest.mark.parametrize(
    ("numbers", "ends"),
    [
        (("", ""), ("ИНН 5701000000", "ИНН 6902000000")),
        (("1. ", "2. "), ("филиал «Юг»", "г. Орел")),
    ],
)
def test_a_name_ends_under_its_figures(gap, numbers, ends):
    rows = (f"{n}ООО «Луч»\t417,66\t427,78\n{end}" for n, end in zip(numbers, ends, strict=True))
    act = act_of(PAIRS, "\n".join((BY_HALVES, *rows)).replace("\t", gap))
    assert (set(names(act)), errors(act)) == ({f"ООО «Луч» {end}" for end in ends}, set())


@pytest.mark.parametrize(
    ("gap", "words"),
    [
        ("\t", "филиал «Юг»"),
        (" ", "филиал «Юг»"),
        (" ", "Южный филиал"),
        ("\t", "Заозерские\nэлектросети"),
    ],
)
def test_words_between_two_names_hold_both_rows(gap, words):
    rows = "ООО «Луч»\t417,66\t427,78\n{}\nАО «Сети»\t517,66\t527,78\nАО «Ток»\t617,66\t627,78"
    act = act_of(PAIRS, f"{BY_HALVES}\n{rows.format(words)}".replace("\t", gap))
    assert set(names(act)) == {"АО «Ток»"} and doubts(act, words.replace("\n", " "))


def test_a_pages_mark_and_a_signature_are_no_part_of_a_name():
    rows = "ООО «Луч»\t417,66\nПродолжение таблицы\nАО «Сети»\t517,66\nПредседатель И.И. Иванов"
    act = act_of(PAIRS, f"{RATES}{rows}")
    assert (names(act), errors(act)) == (["ООО «Луч»", "АО «Сети»"], set())
