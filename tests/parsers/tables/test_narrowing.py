"""Figures for some consumers, places or hours, and plans and drafts, are not the region's."""

import pytest

from harness.facts import errors, extracted, findings

ACT = """{mark}РЕГИОНАЛЬНАЯ ЭНЕРГЕТИЧЕСКАЯ КОМИССИЯ ТВЕРСКОЙ ОБЛАСТИ
ПРИКАЗ от 28.11.2023 № 0/7
Об установлении тарифов на услуги по передаче электрической энергии {act} на 2024 год

1. Установить тарифы {clause} согласно приложению.

Приложение
Тарифы на услуги по передаче электрической энергии {title} на 2024 год (без НДС)

{caption}

Показатель|Единица измерения|ВН|СН-I|СН-II|НН {column}
Прочие потребители {section}
{heading}
Одноставочный тариф {row}|руб./МВт·ч|1011,11|2022,22|3033,33|4044,44
"""
PLACES = ("act", "clause", "title", "caption", "column", "section", "heading", "row")
NARROWING = (
    "для Северного энергорайона",
    "для потребителей ЗАТО Озерный",
    "для бюджетных учреждений",
    "на территории города Ржева",
    "в технологически изолированных системах",
    "для потребителей, присоединенных к сетям ОАО «Завод»",
    "по сетям МУП «Горсеть»",
    "для предприятий ЖКХ",
    "для первой ценовой категории",
    "для потребителей с максимальной мощностью до 750 кВт",
    "для потребителей с максимальной мощностью менее 670 кВт",
    "в ночной зоне суток",
    "(плановые)",
    "(предельный максимальный уровень)",
    "(предложение организации)",
    "предыдущего периода регулирования",
)
HARMLESS = (
    "для всех потребителей, за исключением населения",
    "с календарной разбивкой",
    "(тарифы указываются без учета НДС)",
)


def text_of(separator="\t", **words):
    text = ACT.format(**dict.fromkeys((*PLACES, "mark"), "") | words)
    return text.replace("\n\nОдно", "\nОдно").replace("|", separator)


def amounts(act):
    return {str(v.amount) for appendix in act.appendices for v in appendix.values if not v.held}


@pytest.mark.parametrize("separator", ["\t", " | ", " "])
@pytest.mark.parametrize("place", PLACES)
def test_words_that_narrow_a_tariff_hold_it_wherever_they_stand(place, separator):
    acts = {words: extracted(text_of(separator, **{place: words})) for words in NARROWING}
    assert [w for w, act in acts.items() if "4044.44" in amounts(act) or not errors(act)] == []


@pytest.mark.parametrize("place", ["act", "clause", "title", "section", "row"])
def test_the_usual_words_hold_nothing(place):
    for words in HARMLESS:
        act = extracted(text_of(**{place: words}))
        assert (len(amounts(act)), errors(act)) == (4, set()), words


@pytest.mark.parametrize(
    "title",
    [
        "по сетям территориальных сетевых организаций, расположенных в Тверской области,",
        "по сетям Тверской области (в ред. Приказа комиссии от 01.12.2023 № 5)",
    ],
)
def test_nor_do_the_regions_name_and_a_legal_databases_remarks(title):
    assert not errors(extracted(text_of(title=title)))


@pytest.mark.parametrize("mark", ["ПРОЕКТ\n\n", "П р о е к т\n\n", "Проект приказа\n\n"])
def test_a_draft_is_held(mark):
    act = extracted(text_of(mark=mark))
    assert (amounts(act), errors(act)) == (set(), {"subject_uncertain"})


def test_the_rest_of_the_table_is_published():
    extra = "Одноставочный тариф для теплиц\tруб./МВт·ч\t511,11\t622,22\t733,33\t844,44\n"
    act = extracted(text_of() + extra)
    assert amounts(act) == {"1011.11", "2022.22", "3033.33", "4044.44"}
    assert any("«теплиц» is unknown" in finding.message for finding in findings(act))


@pytest.mark.parametrize("caption", ["Таблица 2. Заречный узел", "Заречный узел", "Для теплиц:"])
def test_a_second_table_under_its_own_caption_is_not_the_regions(caption):
    second = "Показатель\tЕдиница измерения\tВН\tСН-I\tСН-II\tНН\n"
    second += "Ставка на оплату потерь\tруб./МВт·ч\t111,11\t222,22\t333,33\t444,44\n"
    act = extracted(f"{text_of()}\n{caption}\n\n{second}")
    assert errors(act) and "444.44" not in amounts(act)
