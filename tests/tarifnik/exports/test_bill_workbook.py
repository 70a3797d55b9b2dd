"""A bill's workbook: what it states, and that its formulas give our figures."""

import io
import random
from dataclasses import replace
from datetime import datetime
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction

import pytest
from openpyxl import load_workbook

from harness import specimen
from harness.cli import Desk
from harness.months import HOUR, as_list, month_of, peak_hours
from harness.recalculation import HAS_CALC, differences, formula_cells, recalculated
from harness.variations import with_years_shifted
from ingest.inputs.accounts import FileAccount
from tarifnik.exports.bill_workbook import write_bill
from tarifnik.exports.bill_workbook.formulas import half_up
from tarifnik.language import language
from tarifnik.pricing.bills.bill import work_out
from tarifnik.pricing.bills.request import BillRequest

pytestmark = pytest.mark.slow
MARKET = {"wholesale_average": "3100.17", "wholesale_zonal": "2900.33", "infrastructure_fee": "4.8"}
MARKET |= {"wholesale_capacity": "950000.55", "demand_response": 1500}
MARKET |= {"imbalance": "-3.17", "imbalance_planned": "5.09"}
HOURLY = ("wholesale_hourly", "wholesale_planned", "wholesale_over", "wholesale_under")


@pytest.fixture(scope="module")
def asked(tmp_path_factory):
    """Two months in local time, with a grid rate for upkeep that changes on 12 February."""
    desk, chance = Desk(tmp_path_factory.mktemp("bill")), random.Random(1)
    markups = desk.save("markups.txt", with_years_shifted(specimen("markup-one"), 2))
    grid = desk.save("grid.txt", specimen("transmission-stacked"))
    desk.run("ingest", grid, markups, "--region", "RU-PRI")
    change = ("--component", "grid_maintenance", "--voltage", "ВН", "--from", "12.02.2026")
    desk.run("correct", "RU-PRI:0/2", *change, "--value", "1200000,01", "--reason", "r")
    hours = month_of(2026, 2) | month_of(2026, 3)

    def metered(name):
        load = {
            hour + 7 * HOUR: Decimal(chance.randrange(10**5, 2 * 10**5)) / 1000 for hour in hours
        }
        return desk.save(name, as_list(load))

    prices = (
        f"{hour:%d.%m.%Y};{hour.hour};"
        + ";".join(str(chance.randrange(10**4, 2 * 10**5) / 100) for _ in HOURLY)
        for hour in hours
    )
    return BillRequest(
        month="2026-02..2026-03",
        region="RU-PRI",
        voltage="ВН",
        power_kw=250,
        name="Цех 2",
        load=metered("load.csv"),
        plan=metered("plan.csv"),
        load_time="local",
        peak_hours=desk.save("peaks.csv", peak_hours(hours)),
        planned_hours="8-16,20",
        night="23-7",
        peak="7-10,17-21",
        terms=MARKET,
        terms_file=desk.save("terms.csv", "\n".join([";".join(("дата;час", *HOURLY)), *prices])),
        supplier="Образец",
        vat=True,
        db=desk.db,
    )


@pytest.fixture(scope="module")
def february(asked):
    """With no plan, and so with no total in categories 5 and 6."""
    return work_out(replace(asked, month="2026-02", plan=None))


def written(worked, tongue="en"):
    before = language.set(tongue)
    try:
        write_bill(file := io.BytesIO(), worked)
    finally:
        language.reset(before)
    return file


def by_label(sheet):
    return {label: rest for label, *rest in sheet.values}


@pytest.mark.skipif(not HAS_CALC, reason="needs LibreOffice Calc")
def test_the_formulas_give_our_figures_and_follow_a_changed_hour(asked, february, tmp_path):
    whole = work_out(asked)
    of_range, of_month = written(whole, "ru"), written(february)
    book, edited = load_workbook(of_range), load_workbook(of_month)
    edited["Hours"]["C2"].value += 1000
    again, changed = recalculated(tmp_path, book, edited)
    cells = formula_cells(book)
    assert differences(cells, load_workbook(of_range, data_only=True), again) == []
    assert {sheet for sheet, _ in cells} == set(book.sheetnames) - {"Ставки за мощность"}
    shown = by_label(again["Расчёт"])
    for number, each in enumerate(whole.bill.categories, 1):
        figures = (each.total, each.extra, each.vat, each.total_with_vat)
        assert [x for x in shown[number] if x is not None] == [*map(float, figures)]
    after = by_label(changed["Bill"])
    for each, column in zip(february.bill.categories[:4], "EFGH", strict=True):
        total = each.total + Decimal(str(changed["Hours"][f"{column}2"].value))
        vat = (total * Decimal("0.22")).quantize(Decimal("0.01"), ROUND_HALF_UP)
        assert (after[each.category][0], after[each.category][3]) == (float(total), float(vat))
    assert "Figures were changed: the sentence above is out of date." in after


def test_it_states_the_consumer_the_hours_and_what_is_not_final(february):
    book = load_workbook(written(february), data_only=True)
    shown = {label: rest[0] for label, rest in by_label(book["Bill"]).items()}
    facts = {"The consumer": "Цех 2", "Voltage": "HV", "Maximum power, kW": 250, "Hours read": 672}
    assert facts.items() <= shown.items()
    assert february.bill.verdict in shown
    for label in ("Cheapest category", "Saving against the next, RUB"):
        assert by_label(book["Bill"])[label][1] == "not final: no total for 5, 6"
    start, load = datetime(2026, 2, 1), february.months[0].load.hours
    assert [*book["Hours"].values][1][:4] == (start, start + 7 * HOUR, float(load[start]), "peak")
    peak = datetime(2026, 2, 2, 9)
    highest = max(load[peak.replace(hour=hour)] for hour in (*range(7, 16), 19))
    row = (10, peak, float(load[peak]), "8-16, 20", float(highest))
    assert [*book["Peak days"].values][1][1:] == row
    upkeep = [row[3:] for row in book["Capacity rates"].values if row[1] == "maintenance"]
    assert upkeep == [(11, 1177528.28), (17, 1200000.01)]


def test_text_from_a_file_stays_text(february):
    texts = ["=1+1", "{=1+1}", "<r><t>&</r>", "https://example.org"]
    files = tuple(FileAccount("load", text, used=(text,)) for text in texts)
    bill = replace(february.bill, read=replace(february.bill.read, files=files))
    sheet = load_workbook(written(february._replace(bill=bill)))["Bill"]
    cells = [value for label, value, *_ in sheet.iter_rows() if label.value == "File: load"]
    assert [(cell.value.strip(), cell.data_type) for cell in cells] == [(x, "s") for x in texts]


@pytest.mark.parametrize(
    ("exact", "inner", "result"),
    [("1.005", 6, "1.01"), ("1.0049999", 7, "1.00"), ("-900000000.125", 4, "-900000000.13")],
)
def test_noise_is_cleared_before_rounding_and_true_digits_are_not(exact, inner, result):
    assert half_up("A1", Fraction(exact)) == (f"ROUND(ROUND(A1,{inner}),2)", Decimal(result))
