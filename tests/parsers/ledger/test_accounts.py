"""Each amount has one fate, and what nothing accounts for is an error."""

from dataclasses import replace

import pytest

from harness import specimens
from harness.facts import entries, errors, extracted, facts, published, with_fate
from ingest.readers import read
from parsers.act import parse_with_ledger
from parsers.layout import PICTURE, Embedded, LeftOut, Paragraph, Run
from parsers.ledger.accounts import Ledger
from schema.messages import Message
from schema.places import Place
from tests.support.acts import act

HEAD = "Департамент по тарифам Приморского края"
SOUND = act(HEAD)
FIGURES = ["1339,98", "2003,21", "3057,50", "3826,64"]
ROWS = ("СН 1 руб./МВт·ч 2003,21", "СН 2 руб./МВт·ч 3057,50")


@pytest.mark.parametrize("path", specimens(), ids=lambda path: path.stem)
def test_a_sound_act_is_quiet(path):
    assert {entry.fate for entry in entries(path.read_bytes())} == {"read", "not_ours"}


def test_figures_are_read_and_dates_are_not_ours():
    assert with_fate("read", SOUND) == FIGURES
    assert "13.12.2023" in with_fate("not_ours", SOUND)


def test_a_rows_number_does_not_take_the_thousands_of_an_unread_figure():
    rule = "+---+------------+----------+"
    rows = ("| N | Показатель | Цена     |", "| 1 | Доступ     | 1 648,70 |")
    table = "\n".join((rule, rows[0], rule, rows[1], rule))
    text = f"{SOUND}\n\nПриложение 2\n\nТарифы на услуги связи\n\n{table}\n"
    assert with_fate("unread", text) == ["1 648,70"]


def test_a_figure_in_a_held_record_is_held():
    assert with_fate("held", act(HEAD, single="133998,00")) == ["133998,00"]


@pytest.mark.parametrize(
    ("more", "unread"),
    [
        ("Для шин станций тариф равен 412,07 руб./МВт·ч.", ["412,07"]),
        ("1 905,35", ["1 905,35"]),
        ("19O5,З5", ["19O5,З5"]),
        ("1905.35 2105.35", ["1905.35", "2105.35"]),
        ("190535 210535", ["190535", "210535"]),
        ("Тариф, руб./МВт·ч: не более 1905.35", ["1905.35"]),
        ("Тариф снижен до 1905.", ["1905"]),
        ("Тариф по пункту 1.1 - 1905", ["1905"]),
        ("Для шин тариф равен 1905 р./МВт·ч.", ["1905"]),
        ("Для шин он равен 1905 (одна тысяча девятьсот пять) рублей.", ["1905"]),
        ("Для шин тариф в размере 1905 применяется с июля.", ["1905"]),
        ("Для шин 1905 (без НДС)", ["1905"]),
        ("Для шин 1905¹", ["1905"]),
        ("На шинах ВН-1905", ["1905"]),
        ("Для шин\tруб./МВт·ч\t2024", ["2024"]),
        ("Для шин ставка равна 1,2 тыс. рублей в месяц за МВт.", ["1,2"]),
        ("437. 10", ["437"]),
        (
            "Тариф для населения в городе и на селе 3,45 руб., для прочих 4,12 руб.",
            ["4,12"],
        ),
        ("С учетом необходимой валовой выручки тариф на шинах равен 412,07 руб.", ["412,07"]),
        ("Таблица 2\n![](table.png)", ["[picture]"]),
    ],
)
def test_what_no_parser_noticed_is_unread_and_the_rest_is_published(more, unread):
    text = f"{SOUND}\n{more}\n"
    assert with_fate("unread", text) == unread
    assert errors(extracted(text)) and facts(extracted(text)) == published(SOUND)


@pytest.mark.parametrize(
    "more",
    [
        "Необходимая валовая выручка составляет 1 234 567,8 тыс. руб.",
        "См. пункты 3.10 и 3.11 Основ ценообразования, тел. 12-34-56.",
        "Потребители мощностью от 150 до 670",
        "Срок действия с 1 января по 31\nдекабря 2024 года",
        "Уровни напряжения: НН (0,4\nкВ и ниже), ВН (110\nкВ и выше).",
        "Уровень напряжения 0,4 кВ и ниже; потери 3,5 %.",
        "Тариф для населения и приравненных к нему потребителей составляет 3,45 руб./кВт·ч.",
    ],
)
def test_what_is_plainly_no_tariff_is_not_reported(more):
    assert errors(extracted(f"{SOUND}\n{more}\n")) == set()


def test_a_figure_is_not_taken_for_the_end_of_a_voltage_above_it():
    rows = "".join(f"Одноставочный тариф {row}\n" for row in ROWS)
    text = SOUND[: SOUND.index("№ п/п")] + f"Показатель Напряжение Единица измерения Тариф\n{rows}"
    assert (with_fate("read", text), errors(extracted(text))) == (["2003,21", "3057,50"], set())


def test_a_figure_whose_last_digit_wrapped_is_held():
    text = act(HEAD, single="1339,9") + "\t\t\t8\t\t\t\n"
    assert not any("1339.9" in fact for fact in published(text))
    assert "figure_incomplete" in errors(extracted(text))


def test_a_record_whose_digits_the_document_lacks_is_held():
    parsed, _ = parse_with_ledger(read(SOUND.encode()))
    other = read(act(HEAD, single="1339,99").encode())
    (appendix,) = Ledger(other, parsed).flagged(parsed).appendices
    assert [value.text for value in appendix.values if value.held] == ["1339,98"]


def fates_with(*, first=(), last=(), left_out=()):
    layout = read(SOUND.encode())
    layout = replace(layout, blocks=(*first, *layout.blocks, *last), left_out=left_out)
    found = parse_with_ledger(layout)[1].entries(extracted(SOUND))
    return [entry.fate for entry in found if entry.place.paragraph]


def picture(**embedded):
    return Paragraph((Run(PICTURE, embedded=Embedded(**embedded)),), Place(paragraph=1))


def test_a_picture_is_excused_by_its_size_and_place_alone():
    signed = Paragraph((Run("Руководитель И.И. Иванов"),), Place(line=99))
    assert fates_with(first=[picture(width=50, height=60)]) == ["not_ours"]
    assert fates_with(last=[picture(width=120, height=50), signed]) == ["not_ours"]
    assert fates_with(last=[picture(width=450, height=2)]) == ["not_ours"]
    assert fates_with(last=[picture(width=450, height=120), signed]) == ["unread"]
    assert fates_with(first=[picture(width=450, height=300)]) == ["unread"]
    assert fates_with(first=[picture(part=Message("a workbook"))]) == ["unread"]


@pytest.mark.parametrize(("excused", "fate"), [(True, "not_ours"), (False, "unread")])
def test_what_a_reader_left_out_is_still_listed(excused, fate):
    piece = LeftOut(Paragraph((Run("1905,35"),), Place(paragraph=1)), Message("why"), excused)
    assert fates_with(left_out=(piece,)) == [fate]
