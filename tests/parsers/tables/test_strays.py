"""Words beside a company's name, in text that has lost its cells."""

import pytest

from harness.facts import errors, findings
from tests.parsers.tables.test_cuts import names
from tests.parsers.tables.test_layouts import PAIRS, act_of

PAIR = "ПАО «Магистраль» – ООО «Луч»"
SHAPES = {
    "a section": "Наименование сетевых организаций I полугодие II полугодие\n1 2 3\n{}\n"
    "Одноставочный тариф, руб./МВт·ч 417,66 427,78",
    "a cell to a line": "Наименование сетевых организаций\nОдноставочный тариф, руб./МВт·ч\n"
    "I полугодие\nII полугодие\n{}\n417,66\n427,78",
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(
    ("label", "stray"),
    [
        (f"{PAIR}\nД-1", "Д-1"),
        (f"{PAIR}\nдвуставка", "двуставка"),
        (f"{PAIR}\nг. Орел\nВариант А", "Вариант А"),
        (f"{PAIR} ДТ", "ДТ"),
        (f"Д-1 {PAIR}", "Д-1"),
        ("ПАО «Магистраль» – ООО Десна-Сеть\nТариф 2", "Тариф 2"),
    ],
)
def test_words_that_may_be_a_label_hold_the_figures(shape, label, stray):
    act = act_of(PAIRS, SHAPES[shape].format(label))
    assert not names(act)
    assert any(f"nothing shows that «{stray}» is part of the name" in str(x) for x in findings(act))


@pytest.mark.parametrize(
    "name",
    [
        f"{PAIR}\nг. Нижний\nНовгород",
        f"{PAIR},\nОрел",
        f"{PAIR}\nИНН 5701000000",
        f"{PAIR}\nв лице Московской\nдирекции по\nэнергообеспечению",
        "ПАО «Магистраль» – Общество с\nограниченной\nответственностью «ЭСК «Луч» Плюс»",
        "ПАО «Магистраль» – ИП Иванов\nИван Иванович",
        "ФКП «Завод» – МУП Заозерские\nэлектросети",
    ],
)
def test_a_name_keeps_its_own_end(name):
    act = act_of(PAIRS, SHAPES["a section"].format(name))
    assert (set(names(act)), errors(act)) == ({name.replace("\n", " ")}, set())


def test_a_cell_shows_that_any_words_are_the_names():
    header = "Наименование сетевой организации\tОдноставочный тариф, руб./МВт·ч"
    assert names(act_of(PAIRS, f"{header}\n{PAIR} Д-1\t417,66")) == [f"{PAIR} Д-1"]


@pytest.mark.parametrize("name", [f"{PAIR}, г. Орел", "ПАО «Магистраль» – ООО Десна-Сеть"])
def test_a_rates_first_words_do_not_end_the_name_above(name):
    header = "Наименование сетевых организаций I полугодие II полугодие\n1 2 3"
    act = act_of(PAIRS, f"{header}\n{name}\nставка на оплату потерь руб./МВт·ч 417,66 427,78")
    assert names(act) == [name] * 2
