"""The load campaign's scorer is given readings that it must fail."""

from dataclasses import replace
from datetime import date
from decimal import Decimal

import pytest

from harness.months import HOUR, as_list, month_of
from ingest.inputs.accounts import FileAccount
from scripts.loads.campaign import LoadCampaign
from scripts.loads.cases import Case, invent
from scripts.loads.scoring import Outcome, examine, judge

HOURS = month_of(2025, 2)
FIRST = min(HOURS)
CASE = Case(
    traits={"file": "csv ;"},
    files={"load.csv": as_list(HOURS).encode()},
    sheets=[],
    region="RU-MOW",
    month=date(2025, 2, 1),
    load_time=None,
    ratio=Decimal(1),
    hours=HOURS,
    foreign=(),
)


def test_a_file_is_read_through_the_product_and_held_to_the_truth():
    assert examine(CASE).verdict == "right"
    assert examine(replace(CASE, ratio=Decimal(2))).verdict == "wrong"
    assert examine(replace(CASE, month=date(2025, 5, 1))).verdict == "refused"


@pytest.mark.parametrize(
    "read",
    [
        HOURS | {FIRST: HOURS[FIRST] + Decimal("0.001")},
        HOURS | {FIRST - HOUR: Decimal(0)},
        {hour: used for hour, used in HOURS.items() if hour != FIRST},
        {hour + HOUR: used for hour, used in HOURS.items()},
    ],
    ids=["a watt-hour more", "an hour more", "an hour less", "an hour late"],
)
def test_an_untrue_reading_is_wrong(read):
    assert judge(CASE, read, []).verdict == "wrong"


def test_any_reading_of_files_without_the_load_is_wrong():
    assert judge(replace(CASE, hours={}), {}, []).verdict == "wrong"


def test_a_foreign_column_must_be_named_as_left_out():
    case = replace(CASE, foreign=("U",))

    def verdict(**account):
        return judge(case, HOURS, [FileAccount("load", "load.csv", **account)]).verdict

    assert verdict(left_out=("«U, В»: voltage",)) == "right"
    assert verdict(used=("«U, В»",), left_out=("«UTC»: a time",)) == "unaccounted"


@pytest.mark.parametrize(
    ("traits", "verdicts", "passed"),
    [
        ({}, ["refused"], True),
        ({}, ["refused"] * 2, False),
        ({"trap": "export only"}, ["refused"] * 2, True),
        ({"trap": "export only"}, ["wrong"], False),
        ({}, ["unaccounted"], False),
        ({}, ["crashed"], False),
    ],
)
def test_a_campaign_fails_on_any_fault_or_on_many_refusals(traits, verdicts, passed):
    campaign = LoadCampaign()
    for seed in range(20):
        campaign.add(seed, {}, Outcome("right"))
    for seed, verdict in enumerate(verdicts, 20):
        campaign.add(seed, traits, Outcome(verdict))
    assert campaign.passed is passed


def test_a_seed_gives_the_same_load_again():
    first, again = invent(1), invent(1)
    assert (first.sheets, first.hours) == (again.sheets, again.hours)
    assert first.hours != invent(2).hours
