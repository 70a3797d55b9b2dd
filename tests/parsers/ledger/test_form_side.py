"""What an act promises and does not give is an error, and the rest is published."""

import pytest

from harness import CORPUS
from harness.facts import codes, errors, extracted, facts, findings

FIRST, SECOND = "с 01.01.2024 по 30.06.2024", "с 01.07.2024 по 31.12.2024"
TITLE = "Единые (котловые) тарифы на услуги по передаче электрической энергии"
ROW = "1339,98\t2003,21\t3057,50\t3826,64"
ONE = "1. Установить их согласно приложению 1."


def table(*rows, days="на 2024 год", label=1):
    body = "".join(f"{period}\nОдноставочный тариф\tруб./МВт·ч\t{row}\n" for period, row in rows)
    header = "Показатель\tЕдиница измерения\tВН\tСН-I\tСН-II\tНН\n" if rows else ""
    return f"Приложение № {label}\n{TITLE} {days} (без НДС)\n\n{header}{body}\n"


def act(*tables, clauses=ONE, signed="13.12.2023"):
    return (
        f"РЕГИОНАЛЬНАЯ ЭНЕРГЕТИЧЕСКАЯ КОМИССИЯ ТВЕРСКОЙ ОБЛАСТИ\nПРИКАЗ\nот {signed} № 248-т\n"
        "Об установлении тарифов на услуги по передаче электрической энергии на 2024 год\n"
        f"{clauses}\n{''.join(tables)}"
    )


YEAR = table((FIRST, ROW), (SECOND, ROW))
HALF = act(table((FIRST, ROW)))
TWO = "1. Установить их согласно приложениям 1 и 2."


def second_clause(words):
    return act(YEAR, clauses=f"{ONE}\n2. Установить {words}.")


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        (HALF, "period_incomplete", "LV 2024-07-01..2024-12-31"),
        (act(table((SECOND, ROW))), "period_incomplete", "HV 2024-01-01..2024-06-30"),
        (
            act(table((FIRST, ROW)), table((SECOND, ROW), label=2), clauses=TWO)
            .replace(f"\tНН\n{SECOND}", f"\n{SECOND}")
            .removesuffix("\t3826,64\n\n"),
            "period_incomplete",
            "for LV 2024-07-01..2024-12-31",
        ),
        (act(table((FIRST, ROW), days=FIRST)), "act_incomplete", "2024-07-01..2024-12-31"),
        (act(YEAR, clauses=TWO), "act_incomplete", "appendix 2 is named"),
        (second_clause("сбытовые надбавки согласно приложению 2"), "act_incomplete", "appendix 2"),
        (act(YEAR, table(label=2), clauses=TWO), "act_incomplete", "no figure was found"),
    ],
    ids=["first", "second", "voltage", "title", "absent", "other kind", "empty"],
)
def test_what_is_lacking_is_an_error_that_holds_nothing(text, code, words):
    read = extracted(text)
    assert errors(read) == {code}
    assert any(f.code == code and words in f.message for f in findings(read))
    assert len(facts(read)) >= 4


@pytest.mark.parametrize(
    "text",
    [
        act(YEAR),
        act(table((FIRST, ROW), (SECOND, ROW.replace("2003,21", "х")))),
        act(table((FIRST, ROW), (SECOND, ROW.replace("2003,21", "-")))),
        act(table((FIRST, ROW)), table((SECOND, ROW), label=2), clauses=TWO),
        act(table((SECOND, ROW)), signed="20.06.2024"),
        act(table((SECOND, ROW), days=SECOND)),
        second_clause("необходимую валовую выручку согласно приложению 2"),
        second_clause("перечень плательщиков котловых тарифов согласно приложению 2"),
        second_clause("котловые тарифы по форме приложения 2 к Регламенту"),
        second_clause("сбытовые надбавки для населения согласно приложению 2"),
    ],
    ids=[
        "whole",
        "cross",
        "dash",
        "halves",
        "signed late",
        "late",
        "revenue",
        "list",
        "cited",
        "households",
    ],
)
def test_a_sound_act_is_quiet(text):
    assert errors(extracted(text)) == set()


def test_only_a_steep_fall_is_unusual():
    assert "unusual_figure" not in codes(extracted(act(YEAR.replace("2003,21", "1330,21"))))
    assert "unusual_figure" in codes(extracted(act(YEAR.replace("2003,21", "1003,21"))))
    assert not codes(extracted((CORPUS / "jewish-ao-2017-46-3.txt").read_bytes()))


def test_a_table_with_two_rates_for_columns_lacks_nothing(shared):
    assert not codes(extracted((shared / "field/layouts/sideways.html").read_bytes()))
