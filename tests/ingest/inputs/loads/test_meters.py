"""Files made into meters, and what they say of their clock, ratio and region."""

from datetime import date, datetime

import pytest

from ingest.inputs.accounts import alike
from schema.errors import RefusedError, UsageError
from tarifnik.pricing.bills.usage import load_of
from tests.ingest.inputs.loads.days import DAY, OTHER, form_80020, rows, table

MARCH = date(2025, 3, 1)


@pytest.mark.parametrize("title", ["", "Счетчик № {}"])
def test_each_meters_files_are_joined(read, title):
    files = {
        f"{meter}-{day}.csv": table(cells=cells, day=f"0{day}.03.2025", title=title.format(meter))
        for meter, cells in ((1, "{a}"), (2, "{b}"))
        for day in (1, 2)
    }
    assert read(files).meters == [DAY * 2, OTHER * 2]


@pytest.mark.parametrize("title", ["Сохранен", "Счетчик № 5\nСохранен"])
def test_a_meter_given_twice_is_counted_once(read, title):
    reading = read({f"{n}.csv": table(title=f"{title} 0{n}.04.25") for n in (1, 2)})
    assert (reading.meters, "counted once" in reading.left_out) == ([DAY], True)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (table(title="Счетчик № 5"), table(cells="{b}", title="Счетчик № 5")),
        (table(), table().replace(";15\n", ";16\n")),
    ],
)
def test_two_versions_of_a_meter_are_refused(read, first, second):
    with pytest.raises(RefusedError, match="seem to be one meter, but at 2025-03-01"):
        read({"1.csv": first, "2.csv": second})


def test_a_meter_replaced_within_a_month_is_one_meter(read):
    old, new = table(title="Счетчик № 9"), table(day="02.03.2025", title="Счетчик № 5")
    assert read({"5.csv": new, "9.csv": old}).meters == [DAY * 2]


def test_a_meter_that_lacks_the_month_is_named(read):
    march = "".join(table(day=f"{day}.03.2025") for day in range(1, 32))
    april = table(day="01.04.2025", title="Счетчик № 2")
    reading = read({"1.csv": f"Счетчик № 1\n{march}", "2.csv": april})
    with pytest.raises(RefusedError, match=r"2.csv, meter 2: it has no load for 2025-03-01"):
        load_of(reading.metering, MARCH)


def test_a_stray_file_is_named_but_a_broken_load_is_not_skipped(read):
    reading = read({"load.csv": table(), "readme.txt": "Выгрузка", "r.csv": table("квар")})
    assert reading.meters == [DAY]
    assert [bool(each.left_out) for each in reading.metering.accounts] == [False, True, True]
    for broken in (table(day="1 мрт"), table().replace(";5;", ";5:99;"), b"PK\3\4"):
        with pytest.raises(RefusedError, match=r"2\.xlsx"):
            read({"1.csv": table(), "2.xlsx": broken})


def test_days_of_form_80020_have_one_account_and_a_status_faults_only_its_hour(read):
    reading = read({"1.xml": form_80020(), "2.xml": form_80020("20250302", status=1)})
    (meter,) = reading.metering.meters
    assert len(alike(reading.metering.accounts)) == 1
    assert meter.energies([datetime(2025, 3, 2, 4)]) == [DAY[4]]
    with pytest.raises(RefusedError, match=r"2.xml: .* 05:00 is flagged with status 1"):
        meter.energies([datetime(2025, 3, 2, 5)])


@pytest.mark.parametrize(
    ("content", "ahead", "first_hour"),
    [
        (form_80020(), 0, datetime(2025, 3, 1)),
        (form_80020(zone='timezone="3"'), 7, datetime(2025, 3, 1)),
        (table(title="Время местное"), 7, datetime(2025, 3, 1)),
        (table(title="Время московское"), 0, datetime(2025, 3, 1)),
        (rows("time;kWh", "2025-03-01T{n:02}:00Z;{a}"), 0, datetime(2025, 3, 1, 3)),
    ],
)
def test_a_stated_clock_needs_no_option_and_bears_no_contradiction(
    read, content, ahead, first_hour
):
    reading = read(content, region="RU-PRI")
    assert (reading.metering.ahead[MARCH], reading.first_hour) == (ahead, first_hour)
    with pytest.raises(RefusedError, match="contradicts"):
        read(content, region="RU-PRI", load_time="moscow" if ahead else "local")


def test_the_clock_is_asked_for_if_any_file_does_not_state_it(read):
    with pytest.raises(UsageError, match="add --load-time"):
        read({"1.xml": form_80020(), "2.csv": table(title="ООО МСК-Строй")}, region="RU-PRI")


def test_a_stated_ratio_is_told_and_checked(read):
    stated = table(title="Ктт = 200/5")
    assert "add --ratio if" in read(stated).used
    assert read(stated, ratio=40).meters == [[40 * used for used in DAY]]
    for title, ratio in (("Ктт 40", 20), ("Ктт 40 не учтён", 1), ("С учётом Ктт", 40)):
        with pytest.raises(RefusedError, match=f"--ratio is {ratio}"):
            read(table(title=title), ratio=ratio)


def test_another_regions_load_is_refused_but_an_address_proves_nothing(read):
    assert read(table(title="Адрес: Тверская область")).meters == [DAY]
    with pytest.raises(RefusedError, match="its title names RU-TVE"):
        read(table(title="Регион: Тверская область"))
