"""Damaged tables and headings: what is published, and which finding holds the rest."""

import random
import re
from functools import cache

import pytest

from harness import specimen, specimens
from harness.facts import codes, errors, extracted, facts, published
from harness.mutations import DETECTABLE, damaged, verdict
from harness.variations import changed
from schema.errors import NotOursError, RefusedError

SINGLE = "2 107,18\t2 851,51\t3 980,19\t5 148,92"


@cache
def undamaged(name):
    return frozenset(published(specimen(name)))


@pytest.mark.parametrize(
    ("name", "old", "new", "code", "lost"),
    [
        ("ark", "2 851,51\t", "", "figure_unplaced", 4),
        ("ark", "2 851,51", "", "figure_unplaced", 4),
        ("ark", "2 851,51", "2 8S1,51", "figure_unreadable", 1),
        ("ark", "2 851,51", "285151", "figure_implausible", 1),
        ("ark", "91,02", "9102", "figure_implausible", 1),
        ("ark", "16,47", "1647", "figure_implausible", 1),
        ("ark", "91,02", "91,021", "figure_implausible", 1),
        ("ark", "руб./МВт·мес", "руб./МВт·ч", "unit_mismatch", 4),
        ("ark", "руб./МВт·ч\t2 107", "руб./кВт·ч\t2 107", "figure_implausible", 4),
        ("ark", "562,86", "562,86\t562,86\t562,87\t562,86", "repeats_disagree", 1),
        (
            "ark",
            "($Ц_{j,m}^{СЕТ}$)",
            "($Ц_{j,m}^{СЕТ,П}$)",
            "row_unplaced",
            4,
        ),
        ("ark", "+ Ц_{m}^{ПУ}", "- Ц_{m}^{ПУ}", "formula_no_family", 1),
        ("ark", " + Ц_{сбыт,ЭСО}^{СН,Э}", "", "formula_no_family", 1),
        ("ark", "Ц_{j,m}^{СЕТ,П} +", "Ц_{j,m}^{СЕТ} +", "formula_no_family", 1),
        ("ark", "{ПУ}", "{XY}", "symbol_unknown", 1),
        ("ark", "без НДС", "с учетом НДС", "vat_included", 53),
        ("ark", "договорам энергоснабжения", "договорам купли-продажи", "contract_uncertain", 53),
        ("ark", "энергоснабжения", "энергоснабжения на 2002 год", "period_invalid", 53),
        ("ark", " № 94-э/11", "", "identity_uncertain", 53),
        ("ark", "№ 94-э/11", "№ 94-/", "identity_uncertain", 53),
        ("ark", "№ 94-э/11", "№ 94-э/1 1", "identity_uncertain", 53),
        ("ark", "($Ц_{менее 670 кВт}^{СН,Э}$)", "($Ц^{СН,Э3}$)", "component_unexpected", 1),
        ("jewish", "1 772,78", "1 772,79", "repeats_disagree", 1),
        ("primorsky", "\tII полугодие", "", "figure_unplaced", 168),
        ("yakutia", "по 30.06.2024", "по 31.06.2024", "figure_unplaced", 4),
        (
            "transmission-stacked",
            "Население и приравненные к нему категории потребителей",
            "Особые случаи",
            "row_unplaced",
            0,
        ),
        (
            "transmission-side",
            "Ставка перекрестного субсидирования",
            "Надбавка за надежность",
            "row_unplaced",
            0,
        ),
        ("markup-one", "руб./кВт·ч, ", "", "unit_mismatch", 14),
        ("markup-one", "ООО «Образец»", "Остальные", "row_unplaced", 7),
    ],
)
def test_an_error_holds_the_records_concerned_and_no_others(name, old, new, code, lost):
    truth, act = undamaged(name), extracted(changed(name, old, new))
    assert code in errors(act)
    assert facts(act) <= truth
    assert len(truth - facts(act)) == lost


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("ark", "руб./МВт·ч\t", "\tруб./МВт·ч\t\t"),
        ("ark", "\t562,86", "\t\t\t\t562,86"),
        ("ark", "\n\t", "\n"),
        ("ark", "\n2.\t", "\n1\t2\t3\t4\t5\t6\t7\n-----\t--\t--\n\n2.\t"),
        ("ark", "первой ценовой категории", "первой ценовой категории\t3\t4"),
        (
            "ark",
            f" ($Ц_{{j,m}}^{{СЕТ}}$)\tруб./МВт·ч\t{SINGLE}",
            f"\tруб./МВт·ч\t{SINGLE}\n\nи потерь ($Ц_{{j,m}}^{{СЕТ}}$)",
        ),
        ("ark", "напряжения одноставочный тариф", "напряжения\n\n\tодноставочный тариф"),
        ("ark", f"\tруб./МВт·ч\t{SINGLE}", " руб./МВт·ч " + SINGLE.replace("\t", " ")),
        ("ark", " ($Ц_{j,m}^{СЕТ}$)", ""),
        ("ark", "1 122 195,45", "1122195,4 5 <2>"),
        ("ark", "Цены (тарифы)", "**Ц Е Н Ы (Т А Р И Ф Ы)**\n"),
        (
            "primorsky",
            (
                "Приложение № 2\nк постановлению агентства по тарифам Приморского края\nот 07"
                " декабря 2023 года № 65/23"
            ),
            "",
        ),
        ("primorsky", "2.\tКонечная регулируемая цена для второй ценовой категории\n", ""),
        ("primorsky", "II полугодие", "П полугодие"),
        ("primorsky", "ПОСТАНОВЛЕНИЕ\n", "Зарегистрировано 11.12.2023 № 900\nПОСТАНОВЛЕНИЕ\n"),
        ("jewish", "$Ц_{h}^{СН,Э3}$", "$Ц_{менее 150 кВт, h}^{СН,ЭЗ}$"),
        ("jewish", "пятой ценовой категории, для", "пятой и шестой ценовых категорий, для"),
        ("transmission-stacked", "\tх\tх\t", "\t\t\t"),
        ("transmission-stacked", "\n2.\t", "\n<1> Тарифы для населения указаны ниже.\n2.\t"),
        ("transmission-side", "ВН-1 <2>", "ВН-12"),
        (
            "transmission-side",
            "Размер экономически обоснованных",
            "Справочно: уровни экономически обоснованных",
        ),
        ("transmission-under", "Единые (котловые) тарифы на", "Тарифы на"),
        ("transmission-under", "с 01.07.2025", "с 01 07.2025"),
        ("transmission-under", "по 30.06.2025", "по 30.06,2025"),
        ("transmission-under", "2025 год", "2025 1од"),
        ("markup-one", "\n\t\t", "\n"),
        ("primorsky", "(мощность) ООО", "(мощность), поставляемой населению, ООО"),
    ],
)
@pytest.mark.slow
def test_damage_that_leaves_one_reading_changes_nothing(name, old, new):
    act = extracted(changed(name, old, new, -1))
    assert (facts(act), errors(act)) == (undamaged(name), set())


@pytest.mark.parametrize(
    "sentence",
    [
        (
            "$Т^{сод_ЕНЭС}$ в 1 полугодии равна 256 086,62 руб./МВт·мес, во 2 полугодии – 282"
            " 975,72 руб./МВт·мес."
        ),
        (
            "$Т^{сод_ЕНЭС}$ – ставка, равная 256086,62 руб./МВт·мес. с 01.01.2024 по"
            " 30.06.2024 и 282975,72 руб./МВт·мес. с 01.07.2024 по 31.12.2024."
        ),
        (
            "Ставка тарифа на содержание объектов электросетевого хозяйства (руб./МВт·мес):\nI"
            " полугодие – 256 086,62;\nII полугодие – 282 975,72."
        ),
    ],
)
def test_a_figure_may_stand_in_a_sentence(sentence):
    text = re.sub(r"\n.*256 086,62.*", "", specimen("primorsky")) + f"\nПримечание.\n\n{sentence}\n"
    assert published(text) == undamaged("primorsky")


def test_one_sentence_may_set_several_terms_to_zero():
    text = re.sub(r"\n\t\$Ц_\{h\}\^\{СН,Э[23]\}\$\t.*", "", specimen("jewish"))
    text += "\nСоставляющие $Ц^{СН,Э2}$ и $Ц^{СН,Э3}$ принимаются равными нулю."
    assert sorted(fact.split(": ")[1] for fact in published(text) - undamaged("jewish")) == [
        f"value supply_federal_grid sales_cost_{rate} 2018-01-01..2018-12-31 = 0 RUB/MWh"
        for rate in ("over", "under")
    ]


def test_a_sentence_is_checked_against_the_table_and_never_dropped():
    note = "\nПримечание. Значение $S^{РЭК,средневзвеш}$ принято равным 16,74 руб./МВт·ч."
    assert errors(extracted(specimen("ark") + note)) == {"repeats_disagree"}
    assert errors(extracted(specimen("ark") + "\nПримечание. Скидка равна 5 руб./МВт·ч.")) == {
        "row_unplaced",
        "figure_conditional",
    }


def test_a_row_cut_by_a_lost_page_is_not_joined_to_another_rows_end():
    start, end = (
        "по пункту 2 Критериев ($Ц_{j,m,2}^{Э,доведение}$)",
        "по пункту 3 Критериев ($Ц_{j,m,3}^{Э,доведение}$)",
    )
    text = specimen("primorsky")
    cut = "\tруб./МВт·ч" + "\t100,00" * 8 + f"\n\n{end}"
    act = extracted(text[: text.index(start)] + cut + text[text.index("\n", text.index(end)) :])
    assert "row_unplaced" in errors(act)
    assert facts(act) <= published(text)


def test_gaps_are_warnings_and_are_not_filled_in():
    act = extracted(specimen("ark"))
    (lost,) = (formula for formula in act.appendices[0].formulas if formula.terms is None)
    assert (lost.key, lost.status, bool(lost.expected)) == (
        (2, "energy", "from_10mw", None),
        "missing",
        True,
    )
    assert codes(act) == {"formula_missing", "period_unstated"}
    assert "figure_missing" in codes(extracted(re.sub(r"\n.*91,02.*", "", specimen("ark"))))
    assert "appendices_disagree" in codes(extracted(changed("yakutia", "651,13", "651,31")))


def test_a_guaranteeing_suppliers_own_formulas_are_a_family():
    text = changed("ark", " + Ц_{сбыт,ЭСО}^{СН,Э}", "", -1).replace(
        ", приобретающих ее у гарантирующего поставщика", ""
    )
    act = extracted(text)
    assert (errors(act), act.appendices[0].seller) == (set(), "guaranteeing")


def test_other_documents_are_refused_with_their_cause():
    with pytest.raises(NotOursError, match="water"):
        extracted(
            "ПРИКАЗ\nот 01.12.2023 № 5\nОб установлении тарифов на питьевую воду в Амурской области"
        )
    with pytest.raises(NotOursError, match="grid losses"):
        extracted(
            changed(
                "ark",
                "(мощность) для",
                "(мощность), поставляемую сетевым организациям для компенсации потерь, для",
            )
        )
    with pytest.raises(RefusedError, match="no table in it could be read"):
        extracted(specimen("transmission-stacked").partition("№ п/п")[0])


@pytest.mark.parametrize("kind", DETECTABLE)
@pytest.mark.parametrize("source", ["corpus", "real"])
@pytest.mark.slow
def test_damage_is_right_or_held_never_wrong(kind, source, request):
    real = source == "real" and sorted(request.getfixturevalue("shared").glob("resolutions/*"))
    for path in real or (path for path in specimens() if path.suffix == ".txt"):
        text = path.read_text("utf-8")
        copies = {damaged(text, DETECTABLE[kind], random.Random(seed)): seed for seed in range(4)}
        for copy, seed in copies.items():
            outcome, records = verdict(copy, text)
            if (kind, outcome) == ("page lost", "lost"):
                # With an appendix's heading gone, the error is not on each of its records.
                assert errors(extracted(copy)), (path.name, seed, min(records))
            else:
                assert outcome in ("right", "held", "unprinted"), (path.name, seed, min(records))


def test_a_footnote_mark_alone_under_hv1_is_no_record():
    text = changed("transmission-stacked", "х\tх\t219,99", "х\t<*>\t219,99")
    assert (errors(extracted(text)), published(text)) == (
        set(),
        undamaged("transmission-stacked"),
    )


def test_a_number_may_open_with_letters():
    assert extracted(changed("markup-sep", "0/5", "ДПР-ТР-301/25", -1)).number == "ДПР-ТР-301/25"


@pytest.mark.parametrize("name", ["", "АО «Другое»"])
def test_a_markup_row_may_have_a_unit_and_no_figures(name):
    text = changed("markup-sep", "\n1.\tАО", f"\n\t{name}\tруб./кВт·ч\t\n1.\tАО", -1)
    assert published(text) == undamaged("markup-sep")


def test_a_dropped_last_zero_is_no_warning_and_lost_kopecks_are():
    text = specimen("transmission-stacked")
    assert "unusual_figure" not in codes(extracted(text.replace("219,99", "219,9")))
    assert "unusual_figure" in codes(extracted(text.replace("219,99", "219")))
