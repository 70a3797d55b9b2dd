"""`bill` on invented levels: ranges, VAT, clocks, who may choose what, and its notes."""

import csv
from datetime import date
from decimal import Decimal

import pytest

import tarifnik
from harness.months import as_list, month_of
from harness.year import levels_of, write_months
from tarifnik.pricing.bills.request import months_of

CONSUMER = {"region": "RU-MOW", "voltage": "СН-2", "power_kw": 200, "night": "23-7"}
# VAT rises from 20 to 22 per cent between them.
WINTER = "2025-12..2026-01"


@pytest.fixture
def winter(tmp_path):
    return CONSUMER | write_months(tmp_path, [date(2025, 12, 1), date(2026, 1, 1)])


@pytest.fixture
def by_zones(tmp_path):
    """1 MWh a day, from 7:00 to 8:00 by the file's clock, in a region two hours ahead."""
    load = month_of(2025, 4, lambda hour: 1000 * (hour.hour == 7))
    (tmp_path / "load.csv").write_text(as_list(load), "utf-8")
    (tmp_path / "levels.csv").write_text(levels_of(2025, 4, (1, 2)), "utf-8")
    files = {"load": tmp_path / "load.csv", "levels": tmp_path / "levels.csv"}
    return CONSUMER | files | {"month": "2025-04", "region": "RU-SVE", "power_kw": 669}


@pytest.mark.slow
def test_a_range_is_the_sum_of_its_months_billed_alone(winter):
    whole = tarifnik.bill(month=WINTER, **winter, vat=True)
    alone = [tarifnik.bill(month=month, **winter, vat=True) for month in WINTER.split("..")]
    assert [month.categories for month in whole.months] == [month.categories for month in alone]
    for each, *parts in zip(whole.categories, *(m.categories for m in alone), strict=True):
        assert each.total == sum(part.total for part in parts) == sum(x.amount for x in each.lines)
        assert each.total_with_vat == sum(part.total_with_vat for part in parts)
    # A month is 82.956 MWh; category 1 costs 6,200 in December and 5,100 in January.
    first = whole.categories[0]
    assert (first.total, first.vat) == (Decimal("937402.80"), Decimal("195942.07"))
    assert first.lines[0].price == 5650
    assert [month.cheapest for month in (*alone, whole)] == [5, 1, 5]
    assert (whole.missing, whole.read.hours, whole.energy_kwh) == ((), 1488, 165912)
    assert whole.verdict.startswith("Category 5 is the cheapest")


@pytest.mark.slow
def test_a_month_without_its_peak_hours_leaves_the_range_undecided(winter, desk):
    (winter["peak_hours"] / "2601.csv").unlink()
    flags = [w for name, each in winter.items() for w in (f"--{name.replace('_', '-')}", each)]
    answer = desk.json("bill", "--month", WINTER, *flags)
    assert (answer["cheapest"], answer["missing"]) == (1, [3, 4, 5, 6])
    assert answer["categories"][2]["needs"] == ["2026-01: --peak-hours"]
    assert [month["missing"] for month in answer["months"]] == [[], [3, 4, 5, 6]]
    text = desk.run("bill", "--month", WINTER, *flags).stdout
    assert text.startswith("load: ") and "Hours: 1488. In all: 165912 kWh" in text
    assert "not final: 4 categories" in text and "is the cheapest" not in text
    printed = desk.run("bill", "--month", WINTER, *flags, "--format", "csv")
    rows = [row for row in csv.DictReader(printed.stdout.splitlines()) if row["category"] == "1"]
    assert [row["month"] for row in rows] == ["2025-12", "2026-01", WINTER]
    assert "not final" in printed.stderr


@pytest.mark.parametrize("text", ["2025-03..2025-02", "2015-01..2025-12", "2025-03..", "..."])
def test_what_is_no_range_is_refused(text):
    with pytest.raises(tarifnik.UsageError, match=r"is no (range|month)"):
        months_of(text)


@pytest.mark.parametrize(
    ("load_time", "zones_time", "price", "clock"),
    [
        ("local", None, 7000, "local time, which the load keeps"),
        ("moscow", None, 7000, "Moscow time, which the load keeps"),
        ("local", "moscow", 3000, "Moscow time"),  # 7:00 there is 5:00 in Moscow.
        ("moscow", "local", 7000, "local time"),
    ],
)
def test_the_zones_keep_their_own_clock_and_it_is_told(
    by_zones, load_time, zones_time, price, clock
):
    bill = tarifnik.bill(**by_zones, load_time=load_time, zones_time=zones_time)
    assert bill.categories[1].total == 30 * price
    (note,) = (note for note in bill.notes if "zones of the day" in note)
    assert clock in note and ("--zones-time" in note) == (zones_time is None)


def test_local_zones_move_against_a_load_in_moscow_time(by_zones):
    asked = by_zones | {"night": "9-10", "load_time": "moscow"}
    assert tarifnik.bill(**asked, zones_time="local").categories[1].total == 30 * 3000


@pytest.mark.parametrize("connection", ["federal_grid", "power_station"])
def test_some_connections_leave_two_categories_at_any_power(by_zones, connection):
    bill = tarifnik.bill(**by_zones, load_time="moscow", connection=connection)
    assert ([each.category for each in bill.categories], bill.cheapest) == ([4, 6], None)


def test_the_nenets_okrug_is_refused(by_zones):
    with pytest.raises(tarifnik.TarifnikError, match="isolated system"):
        tarifnik.bill(**by_zones | {"region": "Ненецкий"})


@pytest.mark.slow
def test_planned_hours_that_serve_a_whole_range_are_noted(winter):
    asked = winter | {"plan": None, "planned_hours": "8-16"}
    assert tarifnik.bill(month=WINTER, **asked).notes[0].startswith("--planned-hours was taken")
    assert "alike" not in str(tarifnik.bill(month="2026-01", **asked).notes)


@pytest.mark.slow
def test_a_range_says_where_it_changes_clocks(winter):
    asked = winter | {"region": "RU-SVE", "load_time": "local", "plan": None}
    assert "of 2025-12 and 2026-01 one is billed" in tarifnik.bill(month=WINTER, **asked).notes[0]
    (asked["load"] / "2602.csv").write_text(as_list(month_of(2026, 2)), "utf-8")
    assert "one is billed" not in str(tarifnik.bill(month=WINTER, **asked).notes)


def test_a_load_of_another_month_says_which_it_has(by_zones):
    with pytest.raises(tarifnik.TarifnikError, match=r"it has only 2025-04-01 00:00\.\.2025-05-01"):
        tarifnik.bill(**by_zones | {"month": "2025-06"}, load_time="moscow")


@pytest.mark.parametrize(
    ("used", "shown"), [("1.00001", "720.0072"), ("0.142857142857", "102.857")]
)
def test_a_meters_places_are_shown_and_a_spreadsheets_tail_is_not(by_zones, used, shown):
    by_zones["load"].write_text(as_list(month_of(2025, 4, lambda hour: used)), "utf-8")
    assert str(tarifnik.bill(**by_zones, load_time="moscow").energy_kwh) == shown


def test_a_day_of_zeros_is_noted(by_zones):
    by_zones["load"].write_text(as_list(month_of(2025, 4, lambda h: 90 * (h.day != 12))), "utf-8")
    assert "zero all day on 2025-04-12;" in tarifnik.bill(**by_zones, load_time="local").notes[0]


@pytest.mark.slow
@pytest.mark.parametrize("title", ["Третья ценовая категория", "Потребление по часам"])
def test_one_folder_may_serve_for_every_kind_of_file(winter, title):
    for file in winter["load"].iterdir():
        file.write_text(f"{title}\n{file.read_text('utf-8')}", "utf-8")
    apart = winter | {"plan": None}
    for file in winter["plan"].iterdir():
        file.unlink()
    together = apart | dict.fromkeys(("load", "levels", "peak_hours"), winter["load"].parent)
    bills = [tarifnik.bill(month=WINTER, **asked) for asked in (apart, together)]
    assert bills[0].categories == bills[1].categories
