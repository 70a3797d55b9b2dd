"""The loads of the reference material, through the reader."""

import json
from datetime import date
from decimal import Decimal

import pytest

from ingest.inputs.loads import WantedLoad, read_meters
from schema.errors import RefusedError
from tarifnik.pricing.bills.usage import load_of

pytestmark = pytest.mark.slow
MARCH = date(2025, 3, 1)


def hours(path, month):
    metering = read_meters([(path, Decimal(1))], WantedLoad("RU-MOW", (month,)))
    return load_of(metering, month).hours


def test_every_field_load_gives_its_energy_or_is_refused_with_its_cause(shared):
    folder = shared / "field" / "loads"
    cases = json.loads((folder / "expected.json").read_text("utf-8"))
    loads = {name: case for name, case in cases.items() if case["option"] == "--load"}
    refusals = {"not-active.csv": "reactive", "no-data-flag.html": "03-12 .* «Нет данных»"}
    base = hours(folder / "base-load.csv", MARCH)
    assert len(loads) > len(refusals)
    for name, case in loads.items():
        if name in refusals:
            with pytest.raises(RefusedError, match=refusals[name]):
                hours(folder / name, MARCH)
            continue
        # Each is the base load with the same energy added to every hour, or none.
        added = (Decimal(case.get("energy_kwh", sum(base.values()))) - sum(base.values())) / 744
        assert hours(folder / name, MARCH) == {h: used + added for h, used in base.items()}, name


@pytest.mark.parametrize(
    ("name", "month", "total"),
    [
        ("active-2015-08.xls", date(2015, 8, 1), "325269.316"),
        ("samaraenergo-form-2021-02.xls", date(2021, 2, 1), "54386"),
        ("seven-meters-2021-03.xlsx", date(2021, 3, 1), "10128.792"),
    ],
)
def test_a_real_load_gives_its_total(shared, name, month, total):
    found = hours(shared / "outside" / "loads" / name, month)
    assert round(sum(found.values()), 3) == Decimal(total)


def test_real_reactive_energy_is_refused_though_it_is_headed_kwh(shared):
    with pytest.raises(RefusedError, match="it is reactive energy"):
        hours(shared / "outside" / "loads" / "reactive-2015-08.xls", date(2015, 8, 1))


def test_a_real_day_of_form_80020_accounts_for_each_channel(shared):
    (file,) = (shared / "outside" / "meter").glob("*20100714*")
    metering = read_meters([(file, Decimal(1))], WantedLoad("RU-MO", (date(2010, 7, 1),)))
    (account,) = metering.accounts
    assert (len(metering.meters), len(account.used), len(account.left_out)) == (8, 8, 24)
