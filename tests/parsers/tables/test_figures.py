"""What becomes of a table's figures, whichever form reads them."""

import logging

import pytest

from harness import specimen
from harness.facts import errors, extracted, findings, published
from harness.variations import changed

VOLTAGES, SINGLE = "\t\t\tВН\tСН1\tСН2\tНН", "2 107,18\t2 851,51\t3 980,19\t5 148,92"
WITH_TOTAL = (
    "№ п/п\tПоказатель\tЕдиница измерения\tЦена (тариф)\n\t\t\tВсего\tВН\tСН1\tСН2\tНН\n"
    "1.\tКонечная регулируемая цена для первой ценовой категории\n"
    f"\tОдноставочный тариф\tруб./МВт·ч\t3 333,33\t{SINGLE}\n"
)


def final_price(table):
    return extracted(specimen("ark").partition("№ п/п")[0] + table)


def test_a_final_price_passes_over_a_total_and_logs_whose_it_is(caplog):
    with caplog.at_level(logging.INFO, "tarifnik"):
        (appendix,) = final_price(WITH_TOTAL).appendices
    assert [(value.text, value.place.cell) for value in appendix.values] == list(
        zip(SINGLE.split("\t"), range(5, 9), strict=True)
    )
    assert "cell 4: 3 333,33 is set aside: it is for all voltages together" in caplog.text


def test_a_declared_form_logs_the_households_figures(caplog):
    with caplog.at_level(logging.INFO, "tarifnik"):
        extracted(specimen("markup-one"))
    assert "is set aside: it is for households" in caplog.text


def test_voltages_run_into_one_cell_hold_only_the_terms_that_vary_by_them():
    text = changed("ark", VOLTAGES, "\t\t\tВН СН1 СН2 НН")
    assert "row_unplaced" in errors(extracted(text))
    whole = published(specimen("ark"))
    assert published(text) == {fact for fact in whole if "value supply grid_" not in fact}


def test_a_final_price_with_only_first_days_runs_until_the_next():
    table = (
        "№ п/п\tПоказатель\tЕдиница измерения\tЦена (тариф)\n\t\t\tс 01.01.2023\tс 01.07.2023\n"
        "1.\tКонечная регулируемая цена для первой ценовой категории\n"
        "\tСбытовая надбавка для подгруппы «менее 670 кВт»\tруб./МВт·ч\t562,86\t600,10\n"
    )
    first, second = final_price(table).appendices[0].values
    assert (str(first.period), str(second.period.start)) == ("2023-01-01..2023-06-30", "2023-07-01")


@pytest.mark.parametrize(
    ("cells", "said"), [("2 107,18", "1 cell under 4"), ("2 107,18\t2 851,51", "2 cells under 4")]
)
def test_a_row_that_does_not_match_its_columns_is_reported_with_the_counts(cells, said):
    act = extracted(changed("ark", SINGLE, cells))
    (finding,) = {each for each in findings(act) if each.code == "figure_unplaced"}
    assert finding.message.startswith(f"grid_single_rate: {said} columns")
