"""Periods: however they are printed, and what is held when one cannot be read."""

import re

import pytest

from harness import specimen
from harness.facts import errors, extracted, facts, published
from harness.typeset import to_html
from harness.variations import changed


def test_periods_may_stand_under_each_voltage():
    def interleaved(line):
        cells = line.split("\t")
        if len(cells) != 11 or not cells[2].startswith("руб"):
            return line
        return "\t".join(
            cells[:3] + [cell for pair in zip(cells[3:7], cells[7:], strict=True) for cell in pair]
        )

    text = changed("primorsky", "I полугодие\t\t\t\tII полугодие", "ВН\t\tСН-1\t\tСН-2\t\tНН")
    text = text.replace(
        "\t".join(["ВН", "СН-1", "СН-2", "НН"] * 2), "\t".join(["1 полугодие", "2 полугодие"] * 4)
    )
    assert published("\n".join(map(interleaved, text.split("\n")))) == published(
        specimen("primorsky")
    )


def test_a_years_name_yields_to_the_clauses_dates():
    text = changed(
        "transmission-stacked",
        "Установить тарифы",
        "Установить с 1 декабря 2025 года по 31 декабря 2026 года тарифы",
    )
    act = extracted(text.replace("с 01.01.2026", "с 01.12.2025"))
    assert (errors(act), str(act.appendices[0].period)) == (set(), "2025-12-01..2026-12-31")


@pytest.mark.parametrize("name", ["transmission-stacked", "markup-separate"])
@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("январь - сентябрь", "октябрь-декабрь"),
        ("с января по сентябрь 2026 года", "с октября по декабрь"),
        ("с 1 января по 30 сентября", "с 1 октября"),
        ("с 01.01 по 30.09", "с 01.10. по 31.12."),
    ],
)
def test_a_period_without_a_year_takes_that_of_its_appendix(name, first, second):
    text = changed(name, "с 01.01.2026 по 30.09.2026", first, -1)
    text = text.replace("с 01.10.2026 по 31.12.2026", second)
    assert published(text) == published(specimen(name))


def test_a_period_with_no_year_anywhere_is_held():
    text = changed("transmission-stacked", "с 01.01.2026 по 30.09.2026", "январь - сентябрь")
    act = extracted(text.replace("на 2026 год", ""))
    assert "figure_unplaced" in errors(act)
    assert not any("219.99" in fact for fact in facts(act))


def test_an_illegible_year_does_not_leave_a_period_open():
    act = extracted(changed("transmission-under", "2025 год", "20\ufffd5 год", -1))
    assert (facts(act), errors(act)) == (set(), {"period_invalid"})


def test_a_section_may_name_its_period_among_other_words():
    text = changed("transmission-stacked", "НДС)\t\tс 01.", "НДС), на период действия с 01.", -1)
    assert published(text) == published(specimen("transmission-stacked"))


def test_a_row_may_name_its_period_among_other_words():
    text = changed("transmission-stacked", "Одноставочный тариф", "Одноставочный (I полугодие)")
    (fact,) = (fact for fact in published(text) if "2217.22" in fact)
    assert "2026-01-01..2026-06-30" in fact


def test_a_header_may_name_its_periods_among_other_words():
    text = changed("markup-sep", "\tс 01.", "\tНадбавка, действующая с 01.", -1)
    assert published(text) == published(specimen("markup-sep"))


@pytest.mark.parametrize(
    "illegible",
    [
        "с \ufffd\ufffd 01.2026 по 30.09.2026",
        "с 01.01.2026 по 3\ufffd.09.2026",
        "с 1 января по \ufffd0 сентября 2026 года",
        "с 1 января 2026 года по 30 сентября 202\ufffd года",
    ],
)
@pytest.mark.parametrize("place", ["cell", "section", "title"])
def test_figures_under_an_illegible_date_do_not_take_the_whole_year(place, illegible):
    text = re.sub(r"(?s)\n2\.\t.*", "", specimen("transmission-stacked"))
    dates = "\t\tс 01.01.2026 по 30.09.2026"
    text = text.replace(
        dates, {"cell": f"\t\t{illegible}", "section": f", {illegible}"}.get(place, "")
    )
    if place == "title":
        text = text.replace("края на 2026 год", f"края {illegible}")
    act = extracted(text)
    assert not facts(act) and errors(act) & {"figure_unplaced", "period_invalid"}


@pytest.mark.parametrize("label", ["< \ufffd\ufffd.\ufffd\ufffd.\ufffd по 31.12.2026", "ы ю", ""])
def test_a_section_whose_period_is_lost_does_not_take_the_last_ones(label):
    text = changed("transmission-stacked", "с 01.10.2026 по 31.12.2026", label)
    act = extracted(re.sub(r"\n1\.2\..*", "", text))
    assert facts(act) <= published(specimen("transmission-stacked"))
    assert "figure_unplaced" in errors(act)


def test_a_figure_is_not_published_for_an_illegible_one_that_it_only_seems_to_repeat():
    text = re.sub(r"\n2\.\t.*", "", changed("transmission-stacked", "2,21722", "2,2l7?2"))
    assert set() < published(text) < published(specimen("transmission-stacked"))
    assert not any("single_rate HV" in fact or "2026-10-01" in fact for fact in published(text))


def test_one_illegible_column_of_a_ruled_table_holds_only_itself():
    text = changed("transmission-under", "по 30.06.2025", "по 30.0\ufffd.2025")
    truth, act = published(specimen("transmission-under")), extracted(to_html(text))
    assert errors(act) == {"figure_unplaced"}
    assert facts(act) == {fact for fact in truth if " HV 2025-01-01" not in fact}
