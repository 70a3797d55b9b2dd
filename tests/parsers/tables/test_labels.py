"""What the words of a cell mean."""

import pytest

from parsers.tables.labels.companies import is_fragment
from parsers.tables.labels.meaning import Name
from parsers.tables.labels.reading import read_labels


@pytest.mark.parametrize(
    ("text", "axis", "answer"),
    [
        ("СН-II (20 - 1 кВ)", "voltage", "MV2"),
        ("CH 1 <2>", "voltage", "MV1"),
        ("Высокое первое напряжение (ВН1)", "voltage", "HV1"),
        ("Одноставо\nчный тариф", "rate", "grid_single_rate"),
        ("Двухставочный тариф: ставка за содержание сетей", "rate", "grid_maintenance"),
        ("- ставка на оплату технологического расхода (потерь)", "rate", "grid_losses"),
        ("Ставка перекрестного субсидирования", "rate", Name.SUBSIDY),
        ("Прочие потребители: 670 кВт - 10 МВт", "audience", "670kw_to_10mw"),
        ("Потребители, за исключением населения", "audience", Name.BUSINESSES),
        ("Прочие потребители (в том числе сельскохозяйственные)", "audience", Name.BUSINESSES),
        ("Сельскохозяйственные товаропроизводители", "audience", Name.FARMERS),
        ("Потребители, приравненные к населению", "audience", Name.HOUSEHOLDS),
        ("Тарифные группы потребителей электрической энергии (мощности)", "audience", None),
        ("ООО «Население» - АО «ВН»", "company", "ООО «Население» - АО «ВН»"),
        ("ООО «Население» - АО «ВН»", "audience", None),
    ],
)
def test_a_cell_has_one_answer_on_an_axis(text, axis, answer):
    assert getattr(read_labels(text).meaning, axis) == answer


def test_words_outside_the_vocabulary_are_told_from_neutral_ones():
    assert read_labels("Размер тарифа для потребителей").unknown == []
    assert read_labels("Надбавка за надежность").unknown == ["надежность"]


@pytest.mark.parametrize(
    ("name", "is_cut"),
    [
        ('ООО "ЭСК "Сормово"', False),
        ("АО «Сети» - филиал ПАО «Магистраль» - «Заречье»", False),
        ("АО «Сети» - ПАО", True),
        ('ПАО "Приречная энергосбытовая', True),
        ('- ПАО "Магистраль"', True),
        ("сети» и ПАО «Магистраль»", True),
    ],
)
def test_a_name_that_a_row_has_cut_is_known(name, is_cut):
    assert is_fragment(name) is is_cut
