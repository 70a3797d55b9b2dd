"""Several tables under one title, each with a few words of its own above it."""

import pytest

from harness import specimen
from harness.facts import codes, errors, extracted, facts, published

STACKED = specimen("transmission-stacked")
PERIODS = ("с 01.01.2026 по 30.09.2026", "с 01.10.2026 по 31.12.2026")
FRONT, _, _TABLE = STACKED.partition("№ п/п")
_LINES = f"№ п/п{_TABLE}".splitlines(keepends=True)
HEADER, HALVES = "".join(_LINES[:2]), ("".join(_LINES[2:7]), "".join(_LINES[7:12]))
OURS, THEIRS = HEADER + "".join(HALVES), HEADER + _LINES[-1]


@pytest.mark.parametrize(
    "caption",
    [
        "Таблица {number}",
        "Таблица {number}. Тарифы, действующие {period}",
        "Таблица № {number}\n\n{period}",
        "{number}. На период {period}",
        "{number}) {period}:",
        "{period}",
    ],
)
def test_each_period_may_have_a_table_of_its_own(caption):
    text = FRONT
    for number, (period, rows) in enumerate(zip(PERIODS, HALVES, strict=True), 1):
        body = rows.replace(period, "") if "{period}" in caption else rows
        text += f"{caption.format(number=number, period=period)}\n{HEADER}{body}"
    act = extracted(text)
    assert (facts(act), codes(act)) == (published(STACKED), set())


@pytest.mark.parametrize(
    ("tables", "expected"),
    [
        (("Население", THEIRS, "Тарифы, действующие для прочих потребителей", OURS), set()),
        (("Население", THEIRS, "", OURS), set()),
        (("", OURS, "Тарифы для населения", THEIRS), set()),
        (("Население", THEIRS, "", THEIRS + "\nТаблица 3\n" + OURS), {"row_unplaced"}),
        (("", OURS, "Для сетевых организаций", THEIRS), {"row_unplaced"}),
        (("", OURS, "Для потребителей на шинах станций", THEIRS), {"figure_unread"}),
    ],
)
def test_a_table_for_others_is_never_taken_for_ours(tables, expected):
    act = extracted(FRONT + "Таблица 1. {}\n{}\nТаблица 2. {}\n{}".format(*tables))
    assert (facts(act), codes(act)) == (published(STACKED), expected)


@pytest.mark.parametrize("vat", ["без НДС", "с НДС"])
def test_markup_tables_share_their_title_and_what_it_says_of_vat(vat):
    front, first, second = specimen("markup-sep").replace(" (без НДС)", "").split("(руб./кВт·ч)")
    act = extracted(f"{front}Таблица 1\n(руб./кВт·ч, {vat}){first}Таблица 2{second}")
    if vat == "без НДС":
        assert (facts(act), codes(act)) == (published(specimen("markup-sep")), set())
    else:
        assert (facts(act), errors(act)) == (set(), {"vat_included"})


@pytest.mark.parametrize("caption", ["на {} год", "{} год", "{} год\n\n(без НДС)"])
def test_each_year_may_have_a_table_of_its_own(caption):
    front = FRONT.replace("2026 год", "2026-2027 годы")
    rows = OURS.replace(PERIODS[0], "I полугодие").replace(PERIODS[1], "II полугодие")
    act = extracted(front + "".join(f"{caption.format(year)}\n{rows}\n" for year in (2026, 2027)))
    for day in ("2026-01-01", "2026-07-01", "2027-01-01", "2027-07-01"):
        assert sum(f"{day}.." in fact for fact in facts(act)) == 12
    assert errors(act) == set()
