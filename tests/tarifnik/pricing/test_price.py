"""`price`, with the arithmetic of every family worked out here and not by the code."""

import io
from datetime import datetime
from decimal import Decimal

import openpyxl
import pytest

import tarifnik
from harness import specimen
from harness.cli import Desk
from schema.families import all_choices
from schema.messages import Message
from tarifnik.pricing.price import work_out_price
from tarifnik.pricing.rates import Citation

SET = (
    "--set",
    "wholesale_average=2500,10",
    "--set",
    "infrastructure_fee=4.55",
    "--set",
    "sales_cost=100",
)
PRIMORSKY = ("price", "--region", "RU-PRI", "--on", "2024-07-01")
MONTHLY = {
    "wholesale_average": 1001,
    "wholesale_zonal": 1002,
    "wholesale_hourly": 1003,
    "wholesale_planned": 1005,
    "wholesale_over": 11,
    "wholesale_under": 12,
    "imbalance": -13,
    "wholesale_capacity": 500_000,
    "retail_generation": 20,
    "infrastructure_fee": 4,
    "sales_cost": 100,
    "sales_cost_capacity": 7000,
    "federal_grid_losses": 2000,
    "federal_loss_norm": "3.5",
}


@pytest.mark.parametrize(("day", "final"), [("2024-06-30", "5657.49"), ("01.07.2024", "5927.52")])
def test_the_real_primorsky_act(shared, desk, day, final):
    desk.run("ingest", shared / "resolutions" / "primorsky-2023-65-23.txt")
    assert (
        f"Final rate: {final}"
        in desk.run(
            "price",
            "--region",
            "Приморский",
            "--on",
            day,
            "--category",
            "1",
            "--voltage",
            "СН-2",
            *SET,
        ).stdout
    )
    lost = desk.run(
        *PRIMORSKY, "--category", "1", "--voltage", "ВН", "--consumer-group", "9", *SET, status=1
    )
    assert "Final rate" not in lost.stdout and "levelling_energy is missing" in lost.stderr


def variant(contract, seller, edition):
    """Primorsky's table under any contract, seller and edition, with levelling of 50 and 9,000."""
    head, _, rest = specimen("primorsky").partition("Приложение № 1")
    supply, _, federal = rest.partition("Приложение № 2")
    lines = (federal if contract == "supply_federal_grid" else supply).split("\n")
    text, width = [], 2 if contract == "supply_federal_grid" else 8
    for line in lines:
        if "доведение" in line and ("j,m,1}" not in line):
            continue
        if contract == "purchase" and any(
            word in line for word in ("КРЦЭМ,С", "содержание", "М,доведение", "тариф (", "потерь")
        ):
            continue
        line = line.replace("\t-", "\t50,00" if "Э,дов" in line else "\t9000,00")
        if contract == "purchase":
            line = (
                line.replace(" + Ц_{j,m}^{СЕТ}", "")
                .replace(" + Ц_{j,m}^{СЕТ,П}", "")
                .replace("энергоснабжения", "купли-продажи")
            )
        own = {"reseller": " + Ц_{сбыт,ЭСО}^{СН,Э}", "guaranteeing": ""}.get(seller)
        if own is not None:
            line = line.replace("Ц^{СН,Э}", "Ц^{розн_ген} + Ц_{менее 670 кВт}^{СН,Э}" + own)
        for rate in ("Э2", "Э3", "Э4", "М") if edition == "2017" else ():
            line = line[:-1] + f" + Ц^{{СН,{rate}}}$" if f"{{КРЦЭМ,{rate}}} =" in line else line
        text.append(line)
    markup = "\tСбытовая надбавка, менее 670 кВт\tруб./МВт·ч" + "\t600,50" * width
    return (
        head.partition("1. Установить")[0]
        + "Приложение № 1"
        + "\n".join(text)
        + markup * (seller != "wholesale")
    )


@pytest.mark.parametrize("seller", ["wholesale", "reseller", "guaranteeing"])
@pytest.mark.parametrize("contract", ["supply", "purchase", "supply_federal_grid"])
@pytest.mark.slow
def test_one_rate_of_every_family(tmp_path, contract, seller):
    desk, edition = Desk(tmp_path), "2017" if seller == "wholesale" else "current"
    desk.ingest(variant(contract, seller, edition))
    single, losses = {
        "supply": ("1905.35", "78.91"),
        "purchase": (0, 0),
        "supply_federal_grid": (None, 2000 * 35 // 1000),
    }[contract]
    own = {"wholesale": "100", "reseller": "720.50", "guaranteeing": "620.50"}[seller]
    extra = dict(
        zip(
            ("over", "under", "imbalance", "capacity"),
            (1, 2, 3, 7000) if edition == "2017" else (0,) * 4,
            strict=True,
        )
    )
    terms = MONTHLY | {"sales_cost_over": 1, "sales_cost_under": 2, "sales_cost_imbalance": 3}
    federal = contract == "supply_federal_grid"
    for category in (4, 6) if federal else range(1, 7):
        for group in (None,) if federal else (None, 1):
            wholesale = (1001, 1002, 1003, 1003, 1005, 1005)[category - 1]
            two_rate = category in (4, 6)
            expected = {
                "energy": wholesale
                + Decimal(losses if two_rate else single)
                + 4
                + Decimal(own)
                - (50 if group and not two_rate else 0)
            }
            if category > 4:
                expected |= {
                    "over": 11 + extra["over"],
                    "under": 12 + extra["under"],
                    "imbalance": 13 + extra["imbalance"],
                }
            if category > 2:
                expected["capacity"] = 500_000 + extra["capacity"]
            if two_rate and contract != "purchase":
                expected["maintenance"] = Decimal("282975.72" if federal else "1063798.75") - (
                    9000 if group else 0
                )
            answer = tarifnik.price(
                db=desk.db,
                on="2024-07-01",
                category=category,
                voltage="HV",
                power_kw=100,
                consumer_group=group,
                terms=terms,
            )
            assert {rate.rate: rate.final for rate in answer.rates} == expected
    wanted = {
        c.family.name
        for c in all_choices()
        if (c.contract, c.seller, c.edition) == (contract, seller, edition)
    }
    read = {name for (name,) in desk.sql("select family from tariff_formulas")}
    assert read == {name for name in wanted if not (federal and "levelled" in name)}


def test_it_asks_only_for_what_matters_and_names_what_it_needs(stocked):
    assert "--voltage" in stocked.run(*PRIMORSKY, "--category", "1", status=2).stderr
    assert (
        "--contract"
        in stocked.run(*PRIMORSKY, "--category", "4", "--voltage", "ВН", status=2).stderr
    )
    (energy, capacity, maintenance) = stocked.json(
        *PRIMORSKY, "--category", "4", "--contract", "ЕНЭС", "--set", "sales_cost=0"
    )["rates"]
    assert (energy["final"], energy["needs"]) == (
        None,
        ["wholesale_hourly", "federal_grid_losses", "federal_loss_norm", "infrastructure_fee"],
    )
    assert (capacity["final"], maintenance["final"]) == (None, "282975.72")
    assert (
        "set by the act"
        in stocked.run(
            *PRIMORSKY, "--category", "1", "--voltage", "ВН", "--set", "СЕТ=1", status=2
        ).stderr
    )


def test_it_says_when_a_formula_is_expected_and_a_dash_adds_nothing(stocked):
    out = stocked.run(
        *PRIMORSKY, "--category", "2", "--voltage", "ВН", "--consumer-group", "1"
    ).stdout
    assert (
        "expected formula is used" in out and "adds nothing" in out and "subtotal: 1905.35" in out
    )


def test_vat_is_that_of_the_day(stocked):
    old = (
        "price",
        "--region",
        "ЕАО",
        "--on",
        "2018-02-01",
        "--category",
        "1",
        "--contract",
        "purchase",
        "--vat",
        *SET,
    )
    assert "2604.65; with 18% VAT: 3073.487" in stocked.run(*old).stdout
    assert (
        "with 20% VAT: 7113.024"
        in stocked.run(*PRIMORSKY, "--category", "1", "--voltage", "MV2", "--vat", *SET).stdout
    )


def test_two_appendices_agree_differ_or_none_applies(stocked, tmp_path):
    yakutia = (
        "price",
        "--region",
        "Якутия",
        "--supplier",
        "мтс",
        "--category",
        "1",
        "--power-kw",
        "670",
        "--on",
    )
    answer = stocked.json(*yakutia, "2024-03-01")
    assert [source[-1] for source in answer["sources"]] == ["1", "3"]
    assert answer["rates"][0]["regulated_subtotal"] == "651.13"
    assert (
        "those stored cover 2024-01-01..2024-06-30"
        in stocked.run(*yakutia, "2025-03-01", status=1).stderr
    )
    stocked.ingest(specimen("yakutia").replace("651,13", "652,13", 3))
    stocked.run("accept", "--all")
    assert "652.13 against 651.13" in stocked.run(*yakutia, "2024-03-01", status=1).stderr


def test_a_held_formula_is_not_replaced_by_the_expected_one(desk):
    desk.ingest(
        specimen("primorsky").replace("Ц^{СН,Э} - Ц_{j,m,1}", "Ц^{СН,Э} + Ц_{j,m,1}", 1), status=1
    )
    assert (
        "is held"
        in desk.run(
            *PRIMORSKY, "--category", "1", "--voltage", "ВН", "--consumer-group", "1", status=1
        ).stderr
    )


def workbook(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("category", "content", "finals"),
    [
        (
            1,
            "Цены\n\nМесяц;СВРЦЭМ;Заметки\nиюн.24;1,00\nиюл.24;2 500,10;да\n;\nИтого;9".encode(
                "cp1251"
            ),
            ["4505.45"],
        ),
        (1, "component,value\nWholesale_Average,2500.10\n".encode("utf-16"), ["4505.45"]),
        (
            1,
            workbook([["month", "wholesale_average"], [datetime(2024, 7, 1), 2500.1]]),
            ["4505.45"],
        ),
        (
            2,
            "\ufeffЗона\twholesale_zonal\r\nночь\t1000\r\nдень\t3000,5\r\n".encode(),
            ["3005.35", "5005.85"],
        ),
        (
            3,
            "Дата;Час;wholesale_hourly\n30.06.2024;0;1\n01.07.2024;0;10\n01.07.2024;1;20\n".encode(),
            ["2015.35", "2025.35"],
        ),
    ],
    ids=["monthly", "long", "xlsx", "zonal", "hourly"],
)
def test_terms_from_a_file(stocked, category, content, finals):
    path = stocked.save("terms", content)
    answer = tarifnik.price(
        db=stocked.db,
        region="RU-PRI",
        on="2024-07-01",
        category=category,
        voltage="HV",
        terms={"ПУ": 0, "sales_cost": 100},
        terms_file=path,
    )
    assert [str(final.value) for final in answer.rates[0].finals] == finals


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("month;wholesale_average\n2024-06;1", "no values for 2024-07-01"),
        ("month;wholesale_average\n2024-07;много", "row 2: 'много' is no number"),
        ("month;wholesale_average\n2024-07;2.500", "row 2: 2.500 may have thousands"),
        ("month,wholesale_average\n2024-07,2500,10", "row 2: a cell stands under no heading"),
        ("wholesale_average\n1\n2", "row 3: wholesale_average is given twice"),
        ("month;СВРЦЭМ;wholesale_average\n2024-07;1;2", "row 1: there are two columns"),
    ],
)
def test_a_doubtful_file_is_refused_by_row(stocked, text, cause):
    with pytest.raises(tarifnik.TarifnikError, match=cause):
        tarifnik.price(
            db=stocked.db, on="2024-07-01", category=1, terms_file=stocked.save("terms.csv", text)
        )


def test_the_public_price_has_plain_text_where_the_inner_one_has_messages(stocked):
    asked = {"on": "2024-07-01", "category": 1, "region": "RU-PRI", "voltage": "LV"}
    asked |= {"db": stocked.db, "terms": {"imbalance": 1}}
    for price, kind in ((work_out_price(**asked), Message), (tarifnik.price(**asked), str)):
        (rate,) = price.rates
        cited = [source for term in rate.terms for source in term.sources]
        for texts in (price.notes, price.sources, rate.needs):
            assert set(map(type, texts)) == {kind}
        assert set(map(type, cited)) == {Citation if kind is Message else str}
