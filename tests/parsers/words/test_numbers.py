"""Figures, units, dates and labels."""

from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ingest.inputs import spellings
from parsers.headings.suppliers import read_parties
from parsers.layout import END, SUP
from parsers.words.dates import find_periods
from parsers.words.groups import read_voltage
from parsers.words.numbers import Mark, read_figure, read_unit
from parsers.words.text import fold
from schema.errors import UsageError


@given(
    kopecks=st.integers(0, 10**10),
    space=st.sampled_from(["", " ", "\u00a0", "\u2009", "\u202f"]),
    point=st.sampled_from(",."),
    mark=st.sampled_from(["", " <1>", "*", "²", f"{SUP}3{END}", " 1"]),
)
def test_a_figure_survives_any_spelling(kopecks, space, point, mark):
    text = f"{kopecks // 100:,}".replace(",", space) + f"{point}{kopecks % 100:02}{mark}"
    assert read_figure(text) == Decimal(kopecks) / 100


@given(st.integers(100, 10**9), st.data())
def test_a_wrapped_figure_is_right_or_illegible(kopecks, data):
    text = f"{kopecks // 100},{kopecks % 100:02}"
    at = data.draw(st.integers(1, len(text) - 1))
    assert read_figure(f"{text[:at]}\n{text[at:]}") == Decimal(kopecks) / 100
    assert read_figure(f"{text[:at]} {text[at:]}") in (Decimal(kopecks) / 100, Mark.ILLEGIBLE)


@given(st.integers(1, 10**7))
def test_kilowatt_hours_convert_exactly(count):
    converted = read_unit("руб./кВт·ч").convert(Decimal(count).scaleb(-5))
    assert str(converted) == f"{count // 100}.{count % 100:02}"


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("-", Mark.DASH),
        ("—", Mark.DASH),
        ("x", Mark.CROSS),
        ("Х", Mark.CROSS),
        (" ", Mark.BLANK),
        ("0", 0),
        ("1,756.66", Decimal("1756.66")),
    ]
    + [
        (bad, Mark.ILLEGIBLE)
        for bad in ("1 9О5,35", "19 05,35", "12,5 34,5", "1,2,3", "05", "*", "1e3", "٣")
    ],
)
def test_marks_differ_from_zero_and_from_one_another(text, meaning):
    assert read_figure(text) == meaning


@pytest.mark.parametrize(
    ("text", "unit", "shift"),
    [
        (t, "RUB/MWh", 0)
        for t in ("руб./мВт x ч", "руб./МВт.ч.", "руб./МВтч", "рублей/МВт•ч", "pyб./ MBт*ч")
    ]
    + [
        ("руб./ МВт·мес.", "RUB/MW/month", 0),
        ("руб./кВт в месяц", "RUB/MW/month", 3),
        ("коп./кВт·ч", "RUB/MWh", 1),
    ],
)
def test_units(text, unit, shift):
    assert (read_unit(text).unit, read_unit(text).shift) == (unit, shift)


@pytest.mark.parametrize("text", ["тыс. руб./МВт·мес", "руб./МВт", "руб./Гкал", "тыс. руб."])
def test_other_units_are_not_guessed(text):
    assert read_unit(text) is None


@pytest.mark.parametrize(
    ("text", "period"),
    [
        ("с «01» января 2024 г. по 30 июня 2024 года", "2024-01-01..2024-06-30"),
        ("с 1 января по 30 сентября 2026 года", "2026-01-01..2026-09-30"),
        ("С 01.07.2024 г по 31.12.2024 г.", "2024-07-01..2024-12-31"),
        ("01.01.24-30.06.24", "2024-01-01..2024-06-30"),
        ("с 01.01.2024 до 01.07.2024", "2024-01-01..2024-06-30"),
        ("П полугодие 2024 года", "2024-07-01..2024-12-31"),
        ("на 2023-2027 годы", "2023-01-01..2027-12-31"),
        ("с 1 мая 2024", "2024-05-01.."),
        ("с 01.01.2024 по 31.06.2024", "None"),
    ],
)
def test_periods(text, period):
    assert [str(label.period) for label, _ in find_periods(fold(text))] == [period]


def test_typed_dates():
    assert {spellings.day(t) for t in ("2024-07-01", "01.07.2024", "1.7.2024", "1 Июля 2024")} == {
        date(2024, 7, 1)
    }
    for text in ("01/07/2024", "31.06.2024", "soon"):
        with pytest.raises(UsageError):
            spellings.day(text)


def test_voltages():
    texts = ("BH", "ВН-1 <2>", "CH-I", "сн 1", "СН-П", "СН-11", "HH", "СН", "СН-3")
    assert [read_voltage(t) for t in texts] == [
        "HV",
        "HV1",
        "MV1",
        "MV1",
        "MV2",
        "MV2",
        "LV",
        None,
        None,
    ]


def test_a_suppliers_name_may_lack_its_quotes():
    assert read_parties("для ООО РУСЭНЕРГОСБЫТ на 2024 год").suppliers == ("ООО РУСЭНЕРГОСБЫТ",)


def test_suppliers_are_told_from_their_sellers_and_customers():
    parties = read_parties(
        'для ООО «ЭСК «Сормово», публичного акционерного общества "ТЭК "Луч" и АО «Свет»'
        " (филиал «Юг»), приобретающих энергию у гарантирующего поставщика ПАО «ДЭК»,"
        " покупателю - МУП города Н «Водоканал»"
    )
    assert parties.suppliers == ("ООО «ЭСК «Сормово»", "ПАО «ТЭК «Луч»", "АО «Свет»")
    assert (parties.buys_from, parties.seller) == ("ПАО «ДЭК»", "reseller")
