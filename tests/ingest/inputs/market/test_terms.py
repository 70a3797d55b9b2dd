"""Terms and peak hours, from people's spreadsheets and from the operator's own files."""

from datetime import date
from decimal import Decimal

import pytest

import tarifnik
from ingest.inputs.market.months import peaks_by_month
from ingest.inputs.market.terms import Slot, read_terms
from schema.errors import TarifnikError
from tarifnik.pricing.given import given_terms

DAY = date(2024, 8, 1)


def terms(tmp_path, text):
    (tmp_path / "terms.csv").write_text(text, "utf-8")
    return given_terms({}, tmp_path / "terms.csv", DAY)


@pytest.mark.parametrize(
    "text",
    [
        "wholesale_average (руб/кВтч)\n2,5001",
        "component;value;unit\nwholesale_average;250,01;коп./кВт·ч",
        "Показатель;Значение, RUB/kWh\nwholesale_average;2,5001",
        "Месяц;08.2024\nСубъект РФ;Москва\nwholesale_average;2500,1",
        "wholesale_average;2,5001 руб./кВт·ч",
        "Цены на август 2024, руб/кВт·ч\nwholesale_average\n2,5001",
        "Средневзвешенная нерегулируемая цена на электрическую энергию"
        " (мощность)\tГод\n2500,1\t2024",
        "За что платим;wholesale_average\n03.2023;1\n08.2024;2500,1",
        "Год;Месяц;wholesale_average\n2023;август;1\n2024;август;2500,1",
    ],
)
def test_units_names_and_dates_are_obeyed(tmp_path, text):
    found = terms(tmp_path, text)
    assert (found.given, found.notes) == ({"wholesale_average": {Slot(): Decimal("2500.1")}}, [])


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("Когда;wholesale_average\n03.2023;2400", "no values for 2024-08-01"),
        ("Цены за март 2023\nwholesale_average\n2400", "it is for 2023-03"),
        ("wholesale_average, тыс. руб/МВт·ч\n2,4", "is no unit"),
        ("wholesale_capacity, руб/МВт·ч\n900000", "is no unit"),
        ("wholesale_average, руб/МВт·ч с НДС\n2400", "with VAT"),
        ("Цены на апрель\nwholesale_average\n2400", "says «на апрель», and not 2024-08"),
        ("Цены на 2023 год\nwholesale_average\n2400", "says «на 2023»"),
        ("Prices for April 2024\nwholesale_average\n2400", "it is for 2024-04"),
        ("Месяц;за апр. 2024\nwholesale_average;2400", "it is for 2024-04"),
        ("Цены с НДС\nwholesale_average\n2400", "include VAT"),
        ("wholesale_average\n2400\n* с учетом НДС", "include VAT"),
        ("Цены за 03.2023\nwholesale_average\n2400", "it is for 2023-03"),
        ("Час (МСК+2);wholesale_hourly\n0;2400", "not in Moscow time"),
        ("wholesale_average;infrastructure_fee\n1,200;4,55", "row 2: «1,200» may be 1.2.*1200"),
    ],
)
def test_what_would_give_a_wrong_price_is_refused(tmp_path, text, fault):
    with pytest.raises(TarifnikError, match=fault):
        terms(tmp_path, text)


def test_an_unknown_column_and_an_odd_figure_are_questioned(tmp_path):
    notes = terms(tmp_path, "wholesale_average;infrastructure_fee;Скидка\n2,5001;-4;10").notes
    assert ["«Скидка»" in notes[0], "2.5001" in notes[1], "-4" in notes[2]] == [True] * 3


@pytest.mark.parametrize(
    ("text", "amount", "is_noted"),
    [
        ("wholesale_average\n1,200", "1200", True),
        ("month,wholesale_average\n2024-08,1.200", "1200", True),
        ("wholesale_capacity;900,000 руб/МВт", "900000", True),
        ("wholesale_average, руб/кВт·ч\n1,200", "1200", False),
        ("infrastructure_fee\n1,200", "1.2", False),
        ("imbalance\n1,200", "1.2", False),
    ],
)
def test_a_terms_range_tells_thousands_from_decimals(tmp_path, text, amount, is_noted):
    found = terms(tmp_path, text)
    assert [*found.given.values()] == [{Slot(): Decimal(amount)}]
    assert ["is read as" in note for note in found.notes] == [True] * is_noted


@pytest.mark.parametrize("typed", ["1,200", "1.200"])
def test_a_typed_term_is_read_by_its_range_too(typed):
    found = given_terms({"wholesale_average": typed}, None, DAY)
    assert found.given == {"wholesale_average": {Slot(): 1200}}
    assert "is read as 1200" in found.notes[0]


def test_an_hour_may_be_written_as_a_fraction(tmp_path):
    found = terms(tmp_path, "hour,wholesale_hourly\n0.0,1200\n1.0,1300")
    assert found.given == {"wholesale_hourly": {Slot(hour=0): 1200, Slot(hour=1): 1300}}


def test_a_day_of_publication_is_not_the_month(tmp_path):
    found = terms(
        tmp_path, "Цены за август 2024\nДата публикации;wholesale_average\n10.09.2024;2400"
    )
    assert found.given == {"wholesale_average": {Slot(): 2400}}


def test_a_price_checks_the_files_region(tmp_path):
    (tmp_path / "terms.csv").write_text("Субъект РФ: Тульская область\nimbalance\n1", "utf-8")
    with pytest.raises(TarifnikError, match=r"RU-TUL.*not for RU-PRI"):
        tarifnik.price(on=DAY, category=1, region="Приморье", terms_file=tmp_path / "terms.csv")


@pytest.mark.slow
def test_the_operators_files(shared):
    market, day = shared / "outside" / "market", date(2016, 1, 1)
    given = read_terms(next(market.glob("*1st_stage.xls")), day).given
    first = {
        term: str(values.get(Slot(None, 0, day), values.get(Slot())))
        for term, values in given.items()
    }
    assert first == {
        "wholesale_zonal": "None",
        "wholesale_capacity": "420189.34",
        "imbalance_planned": "-2.36",
        "imbalance": "123.67",
        "wholesale_planned": "970.99",
        "wholesale_over": "0",
        "wholesale_under": "134.22",
        "wholesale_hourly": "981.88",
    }
    assert list(map(str, given["wholesale_zonal"].values())) == [
        "938.13",
        "1955.91",
        "3750.89",
        "2879.6",
    ]
    peaks = peaks_by_month([*market.glob("*calcfacthour.xls")], [day], "RU-YAR").content[day]
    assert (len(peaks), peaks[date(2016, 1, 11)]) == (15, 9)
    with pytest.raises(TarifnikError, match="it is for 2016-01"):
        read_terms(next(market.glob("*1st_stage.xls")), DAY)
