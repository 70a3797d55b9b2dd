"""`bill`: against figures worked out apart from the product, and by the arithmetic set out here."""

import csv
import json
import logging
from datetime import datetime
from decimal import Decimal

import pytest
from openpyxl import load_workbook

import tarifnik
from harness import months, specimen
from harness.months import HOUR, as_list, month_of, peak_hours
from harness.variations import with_years_shifted
from schema.messages import Message
from tarifnik.language.catalogue import in_language
from tarifnik.pricing.bills.bill import work_out
from tarifnik.pricing.bills.request import BillRequest

# Most read a supplier's real levels, which takes a second.
pytestmark = pytest.mark.slow


@pytest.fixture
def june(shared):
    files = shared / "billing"
    return {
        "month": "2020-06",
        "region": "RU-BA",
        "voltage": "СН-2",
        "power_kw": 500,
        "load": files / "load.csv",
        "plan": files / "plan.csv",
        "load_time": "moscow",
        "peak_hours": files / "peak-hours.csv",
        "planned_hours": "8-16,20-21",
        "levels": shared / "outside" / "market" / "levels-eskb-2020-06.xls",
    }


@pytest.fixture
def load(june):
    rows = list(csv.reader(june["load"].read_text("utf-8-sig").splitlines(), delimiter=";"))[1:]
    return {
        datetime.strptime(f"{day} {time.split(':')[0]}", "%d.%m.%Y %H"): Decimal(
            used.replace(",", ".")
        )
        for day, time, used in rows
    }


@pytest.fixture
def expected(shared):
    return json.loads((shared / "billing" / "expected.json").read_text("utf-8"))


def totals(bill):
    return {str(each.category): str(each.total) for each in bill.categories if each.total}


def saved(path, content):
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def test_the_reference_month_to_the_kopeck(desk, june, expected):
    flags = [
        word for name, value in june.items() for word in (f"--{name.replace('_', '-')}", value)
    ]
    bill = desk.json("bill", *flags, "--output", "bill.xlsx")
    found = {str(each["category"]): each["total"] for each in bill["categories"] if each["total"]}
    assert {name: (bill | {"totals": found})[name] for name in expected} == expected
    assert (bill["cheapest"], bill["saving"], bill["categories"][1]["needs"]) == (
        1,
        "124733.05",
        ["--night"],
    )
    assert [note.startswith("unverified") for note in bill["notes"]] == [True, True]
    book = load_workbook(desk.folder / "bill.xlsx", data_only=True)
    assert (1, 620051.23, 0, None) in book["Bill"].values
    assert not desk.db.exists()


@pytest.mark.parametrize("form", ["counted_list", "timestamps", "grid", "set4tm", "mercury"])
def test_each_form_of_load_gives_the_same(form, june, load, expected, tmp_path):
    file = saved(tmp_path / "load", getattr(months, f"as_{form}")(load))
    bill = tarifnik.bill(**june | {"load": file, "ratio": "200/5" if form == "mercury" else 1})
    assert (totals(bill), str(bill.energy_kwh)) == (expected["totals"], expected["energy_kwh"])


def test_a_file_a_day_two_meters_and_local_time_give_the_same(june, load, expected, tmp_path):
    (tmp_path / "days").mkdir()
    for day, hourly in months.by_day(load).items():
        saved(
            tmp_path / "days" / f"{day}.xml", months.as_80020(day, [used - 20 for used in hourly])
        )
    second = saved(tmp_path / "second.csv", as_list(dict.fromkeys(load, Decimal(10))))
    both = tarifnik.bill(**june | {"load": [tmp_path / "days", second], "ratio": [1, 2]})
    assert totals(both) == expected["totals"]
    local = saved(tmp_path / "local.csv", as_list({h + 2 * HOUR: x for h, x in load.items()}))
    shifted = tarifnik.bill(**june | {"load": local, "load_time": "local", "plan": None})
    assert totals(shifted) == {name: expected["totals"][name] for name in "134"}


def test_a_local_month_lacks_the_hours_that_end_the_moscow_one(june, expected):
    first, _, third, *_ = tarifnik.bill(**june | {"load_time": "local"}).categories
    assert str(first.total) == expected["totals"]["1"]
    assert "2020-07-01 00:00..2020-07-01 02:00" in third.needs[0]


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("02.06.2020;3:00-4:00;103\n", "", "no load for 2020-06-02 03:00..2020-06-02 04:00"),
        (";3:00-4:00;103\n", ";3:00-4:00;\n", "no load for 2020-06-01 03:00"),
        (";3:00-4:00;103\n", ";3:00-4:00;103\n01.06.2020;3:00-4:00;1\n", "row 6: .* given twice"),
        (";103\n", ";-103\n", "row 5: .* is negative"),
        (";103\n", ";1O3\n", "row 5: '1O3' is no number"),
    ],
)
def test_a_bad_hour_is_named_and_never_taken_as_zero(june, tmp_path, old, new, fault):
    file = saved(tmp_path / "load.csv", as_list(month_of(2020, 6)).replace(old, new, 1))
    with pytest.raises(tarifnik.TarifnikError, match=f"load.csv: .*{fault}"):
        tarifnik.bill(**june | {"load": file})


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ({"load_time": None}, "add --load-time"),
        ({"region": "Камчатка"}, "isolated system"),
        ({"month": "2018-06"}, "share of the price"),
        ({"power_kw": 700}, "its prices are for under_670kw"),
    ],
)
def test_what_cannot_be_billed_is_refused_with_its_cause(june, change, fault):
    with pytest.raises(tarifnik.TarifnikError, match=fault):
        tarifnik.bill(**june | change)


def test_real_meter_files_are_read_as_far_as_they_go(june, shared):
    (file,) = (shared / "outside" / "meter").glob("*20100714*")
    asked = june | {"month": "2010-07", "region": "RU-KGD", "load": file}
    with pytest.raises(
        tarifnik.TarifnikError, match=r"07-01 00:00\.\.2010-07-14 00:00, 2010-07-15"
    ):
        tarifnik.bill(**asked)


def test_a_stacked_layout_is_read_by_power_group_and_contract(shared, tmp_path):
    load = month_of(2024, 1, lambda hour: 1000 * (hour == datetime(2024, 1, 1)))
    asked = {
        "month": "январь 2024",
        "region": "Иркутск",
        "voltage": "ВН",
        "load": saved(tmp_path / "load.csv", as_list(load)),
        "load_time": "moscow",
        "peak_hours": saved(tmp_path / "peaks.csv", peak_hours(load)),
        "levels": shared / "outside" / "market" / "levels-irkutsk-2024-01.xls",
    }
    assert totals(tarifnik.bill(**asked, power_kw=1000)) == {"3": "1956.87"}
    assert totals(tarifnik.bill(**asked, power_kw=600, contract="purchase")) == {"3": "1706.21"}


def consumer(desk, year, month, **more):
    """100 kW at midnight and one more each hour, so a day is 2,676 kWh and hour 10 is 109 kW."""
    load = month_of(year, month)
    return more | {
        "db": desk.db,
        "month": f"{year}-{month:02}",
        "region": "RU-PRI",
        "voltage": "ВН",
        "load": desk.save("load.csv", as_list(load)),
        "load_time": "moscow",
        "peak_hours": desk.save("peaks.csv", peak_hours(load)),
        "planned_hours": "8-16",
    }


def amounts(bill, category):
    (own,) = (each for each in bill.categories if each.category == category)
    return [line.amount for line in own.lines]


def kopecks(*amounts):
    return [round(amount, 2) for amount in amounts]


def test_a_bill_by_the_primorsky_resolution_of_2024(desk):
    # In this copy the second half-year's levelling of group 1 is a dash; here it has a figure.
    desk.ingest(specimen("primorsky"))
    levelling = ("--component", "levelling_energy", "--consumer-group", "1", "--voltage", "ВН")
    desk.run(
        "correct",
        "1",
        "--appendix",
        "1",
        *levelling,
        "--on",
        "2024-08-01",
        "--value",
        "300",
        "--reason",
        "r",
    )
    terms = {
        "wholesale_average": "2500.10",
        "wholesale_hourly": 1500,
        "wholesale_capacity": 800_000,
    }
    terms |= {"infrastructure_fee": "4.55", "sales_cost": 100}
    bill = tarifnik.bill(**consumer(desk, 2024, 8, power_kw=200, terms=terms, consumer_group=1))
    mwh, own = 31 * Decimal("2.676"), Decimal("4.55") + 100
    assert amounts(bill, 1) == kopecks(mwh * (Decimal("2500.10") + Decimal("1905.35") + own - 300))
    rates = dict(desk.sql(
        "select component, value_exact from tariff_values where voltage = 'HV' and appendix = '1'"
        " and valid_from = '2024-07-01' and consumer_group is null"
    ))  # fmt: skip
    assert amounts(bill, 4) == kopecks(
        mwh * (1500 + Decimal(rates["grid_losses"]) + own),
        Decimal("0.109") * 800_000,
        Decimal("0.115") * Decimal(rates["grid_maintenance"]),
    )
    assert "wholesale_planned" in bill.categories[4].needs


@pytest.fixture
def acts_of_2026(desk):
    markups = with_years_shifted(specimen("markup-one"), 2)
    desk.ingest(specimen("transmission-stacked"))
    desk.run("ingest", desk.save("markups.txt", markups), "--region", "RU-PRI")
    return desk


def test_a_bill_by_a_pair_of_acts_of_2026(acts_of_2026):
    desk = acts_of_2026
    hourly = "\n".join(f"{h:%d.%m.%Y};{h.hour};{1000 + h.hour}" for h in month_of(2026, 2))
    terms = {"wholesale_capacity": 900_000, "demand_response": 1500, "infrastructure_fee": 5}
    file = desk.save("terms.csv", f"дата;час;wholesale_hourly\n{hourly}")
    asked = consumer(desk, 2026, 2, power_kw=200, terms=terms, terms_file=file, supplier="Образец")
    added = 5 + Decimal("543.21")
    market = 28 * sum(Decimal(100 + h) * (1000 + h) for h in range(24)) / 1000
    mwh, capacity = 28 * Decimal("2.676"), Decimal("0.109") * 901_500
    bill = tarifnik.bill(**asked)
    assert amounts(bill, 3) == kopecks(market + mwh * (Decimal("2217.22") + added), capacity)
    assert amounts(bill, 4) == kopecks(
        market + mwh * (Decimal("219.99") + added),
        capacity,
        Decimal("0.115") * Decimal("1177528.28"),
    )
    change = ("--component", "СЕТ", "--voltage", "ВН", "--from", "15.02.2026", "--value", "2317,22")
    desk.run("correct", "RU-PRI:0/2", *change, "--reason", "r")
    assert amounts(tarifnik.bill(**asked), 3)[0] - amounts(bill, 3)[0] == 14 * Decimal("267.6")


def test_price_in_a_price_zone(acts_of_2026):
    asked = (
        "price",
        "--region",
        "Приморье",
        "--on",
        "2026-02-01",
        "--voltage",
        "ВН",
        "--power-kw",
        "200",
    )
    assert "add --supplier" in acts_of_2026.run(*asked, "--category", "1", status=2).stderr
    answer = acts_of_2026.json(
        *asked, "--category", "5", "--supplier", "Образец", "--set", "imbalance=-3"
    )
    rates = {rate["rate"]: rate for rate in answer["rates"]}
    assert (rates["energy"]["regulated_subtotal"], len(answer["sources"])) == ("2760.43", 2)
    assert rates["capacity"]["needs"] == ["wholesale_capacity", "demand_response"]
    assert (rates["imbalance"]["final"], rates["imbalance_planned"]["final"]) == ("-3.00", None)


def test_the_public_bill_has_plain_text_where_the_inner_one_has_messages(june):
    inner, public = work_out(BillRequest(**june))[0], tarifnik.bill(**june)
    assert inner == public
    for bill, kind in ((inner, Message), (public, str)):
        assert {type(text) for text in (*bill.notes, *bill.categories[1].needs)} == {kind}


def test_a_file_with_no_load_is_refused_in_one_language(june, tmp_path):
    file = saved(tmp_path / "notes.csv", "Заметки;за июнь\n")
    with pytest.raises(tarifnik.TarifnikError) as caught:
        tarifnik.bill(**june | {"load": file})
    assert in_language(caught.value.message, "ru") == (
        f"{file}: потребление не найдено: в файле нет ни списка дат с часами,"
        " ни таблицы «дни × часы»"
    )


def test_the_log_says_how_a_load_was_read(june, load, tmp_path, caplog):
    rows = (f"{hour:%d.%m.%Y};{hour:%H:%M};{used}" for hour, used in load.items())
    file = saved(
        tmp_path / "load.csv", "\n".join(["Дата;Время;Расход, МВт·ч", *rows]).encode("cp1251")
    )
    with caplog.at_level(logging.INFO, "tarifnik"):
        tarifnik.bill(**june | {"load": file, "load_time": "local"})
    facts = ("cp1251", "«Расход, МВт·ч»", "energy in MWh", "interval's start", "Moscow's +2")
    assert [fact for fact in facts if fact not in caplog.text] == []
