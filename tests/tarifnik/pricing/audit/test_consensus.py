"""Slips planted in invented price levels, with no act to say who is right."""

from datetime import date
from decimal import Decimal
from itertools import product

import pytest

from ingest.inputs.market.levels import AVERAGE, Key, Levels
from ingest.inputs.market.terms import Slot
from schema.codes import Contract, PowerGroup, Rate, Voltage
from tarifnik.pricing.audit import audit

MONTH = date(2025, 2, 1)
HOURS = [Slot(None, hour, MONTH) for hour in range(5)]
ZONES = [Slot("night"), Slot("half_peak"), Slot("peak")]
MARKUPS = dict(zip(PowerGroup, (400, 250, 130), strict=False))
SMALL = PowerGroup("under_670kw")
GRID = {Voltage("HV"): (1100, 150), Voltage("MV2"): (2300, 410), Voltage("LV"): (3050, 720)}
WHOLESALE = {1: 2500, 2: 1300, 3: 1000, 4: 1000, 5: 980, 6: 980}
CONTRACTS = (Contract.SUPPLY, Contract.PURCHASE)


def sound_rates(groups, categories):
    for contract, group, category in product(CONTRACTS, groups, categories):
        key = Key(MONTH, contract, group, category, Rate.ENERGY, None)
        is_supply, has_two_rates = contract is Contract.SUPPLY, category in (4, 6)
        slots = {1: [Slot()], 2: ZONES}.get(category, HOURS)
        for voltage, grid in GRID.items():
            least = WHOLESALE[category] + MARKUPS[group] + is_supply * grid[has_two_rates]
            prices = {slot: least + 37 * index for index, slot in enumerate(slots)}
            yield key._replace(voltage=voltage), prices
            if is_supply and has_two_rates:
                yield key._replace(rate=Rate.MAINTENANCE, voltage=voltage), {Slot(): 500 * grid[0]}
        if category != 2:
            rate, amount = (AVERAGE, WHOLESALE[1]) if category == 1 else (Rate.CAPACITY, 900_000)
            yield key._replace(rate=rate), {Slot(): amount}


def audited(*slips, groups=(SMALL,), categories=WHOLESALE):
    """The differences, and the rates that were changed. A slip is an amount and where it is."""
    levels, changed = Levels(), set()
    for key, prices in sound_rates(groups, categories):
        levels.rates[key] = {slot: Decimal(price) for slot, price in prices.items()}
        levels.places[key] = name = f"category {key.category} {key.rate} {key.contract}"
        for (amount, where), slot in product(slips, prices):
            facts = key._asdict() | slot._asdict()
            wanted = ({"rate": "energy"} | where).items()
            if all(facts[f] in (v if isinstance(v, tuple) else [v]) for f, v in wanted):
                levels.rates[key][slot] += amount
                changed.add(" ".join(filter(None, (name, key.power_group, key.voltage))))
    return audit(None, levels, "RU-PRI", None, None).differences, changed


def test_sound_levels_have_no_difference():
    assert audited(groups=MARKUPS)[0] == []


@pytest.mark.parametrize(
    ("where", "count"),
    [
        ({"category": 1, "contract": "supply", "voltage": "HV"}, 1),
        ({"category": 1, "contract": "purchase", "voltage": "HV"}, 1),
        ({"category": 1, "voltage": "LV"}, 1),
        ({"category": 2, "contract": "supply", "voltage": "HV", "zone": "night"}, 1),
        ({"category": 2, "contract": "purchase", "voltage": "LV"}, 3),
        ({"category": 3, "contract": "supply"}, 5),
        ({"category": 4, "contract": "purchase"}, 5),
        ({"category": 3, "contract": "supply", "voltage": "HV", "hour": 0}, 1),
        ({"category": 5, "contract": "supply", "voltage": "HV", "hour": (0, 1, 2, 3)}, 4),
        ({"category": 6, "contract": "supply", "hour": 2}, 1),
        ({"contract": "purchase", "voltage": "HV"}, None),
        ({"category": 3, "contract": "supply", "rate": "capacity"}, 1),
    ],
    ids=str,
)
def test_the_odd_rates_are_blamed_and_no_others(where, count):
    found, changed = audited((7, where))
    assert {each.blamed for each in found} == changed
    assert {abs(each.difference) for each in found} == {7}
    assert count is None or {each.count for each in found} == {count}


@pytest.mark.parametrize(
    "where",
    [
        {"category": 3, "contract": "supply", "voltage": "HV"},
        {"category": 3, "contract": "purchase", "voltage": "LV", "hour": 1},
    ],
    ids=str,
)
def test_power_groups_witness_each_other(where):
    found, changed = audited((7, where | {"power_group": SMALL}), groups=MARKUPS, categories=[3])
    assert {each.blamed for each in found} == changed


def test_one_categorys_markup_is_outvoted_by_the_others():
    found, changed = audited((7, {"category": 1, "power_group": SMALL}), groups=MARKUPS)
    assert {each.blamed for each in found} == changed


@pytest.mark.parametrize("contract", CONTRACTS)
def test_hourly_prices_without_the_markup_are_blamed_in_a_tie(contract):
    found, changed = audited((-MARKUPS[SMALL], {"contract": contract, "category": (3, 4, 5, 6)}))
    assert {each.blamed for each in found} == changed


@pytest.mark.parametrize(
    ("where", "sides"),
    [
        ({"category": 1, "contract": "supply"}, ("1 energy supply", "1 energy purchase")),
        ({"category": 4, "contract": "supply", "voltage": "LV"}, ("4 energy", "6 energy")),
        ({"category": 3}, ("3 energy", "4 energy")),
        ({"category": (1, 2), "contract": "supply"}, ("1 energy", "3 energy")),
        ({"category": 6, "rate": "maintenance"}, ("4 maintenance", "6 maintenance")),
    ],
    ids=str,
)
def test_a_tie_names_both_sides_and_blames_neither(where, sides):
    found, _ = audited((7, where))
    assert {(each.blamed, abs(each.difference)) for each in found} == {(None, 7)}
    assert all(each.verdict.startswith("no majority") for each in found)
    assert all(side in found[0].rates + found[0].verdict for side in sides)


def test_a_tie_on_a_term_does_not_hide_a_slip_in_an_hour():
    table = {"category": 4, "contract": "supply", "voltage": "LV"}
    found, _ = audited((7, table), (3, table | {"hour": 0}))
    assert [(each.difference, each.count) for each in found if each.blamed] == [(3, 1)]


def test_contracts_that_differ_on_a_markup_are_in_a_tie():
    found, _ = audited((7, {"contract": "supply", "power_group": SMALL}), groups=MARKUPS)
    assert {each.blamed for each in found} == {None}
