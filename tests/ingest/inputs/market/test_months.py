"""Each of the market's files finds its month by its content."""

import json
import shutil

import pytest

import tarifnik
from ingest.inputs.market.months import levels_by_month, peaks_by_month, terms_by_month
from schema.errors import TarifnikError
from tests.ingest.inputs.market.samples import (
    APRIL,
    MARCH,
    MAY,
    TITLE,
    levels,
    peaks,
    saved,
    sheets,
)

IN_APRIL = TITLE.replace("март", "апрель")
YEAR = {
    "a.csv": levels(),
    "b.csv": levels(IN_APRIL, "4100,00"),
    "c.csv": peaks("Отчет по часам пиковой нагрузки\nДата;Час"),
    "d.csv": peaks(month=APRIL),
    "e.csv": "Третья ценовая категория\nМесяц;Цена на мощность\n03.2025;900000\n04.2025;910000",
    "f.csv": "Дата;Час;кВт·ч\n" + "\n".join(f"01.03.2025;{hour};21.125" for hour in range(24)),
    "h.gif": b"GIF89a",
    "g.pdf": b"%PDF-1.4\n",
}


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize(
    ("by_month", "used"), [(levels_by_month, "ab"), (peaks_by_month, "cd"), (terms_by_month, "ee")]
)
def test_a_folder_or_an_archive_may_hold_every_kind(tmp_path, by_month, used, packed):
    (folder := tmp_path / "year").mkdir()
    saved(folder, YEAR)
    path = tmp_path / shutil.make_archive(str(folder), "zip", folder) if packed else folder
    found = by_month([path], [MARCH, APRIL, MAY], "RU-MOW")
    stems = {month: [file.stem for file in files] for month, files in found.files.items()}
    assert stems == {MARCH: [used[0]], APRIL: [used[1]]}
    others = [each for each in found.accounts if not each.used]
    assert [len(each.left_out) for each in others] == [1] * (len(YEAR) - len(set(used)))


def test_no_paths_give_nothing():
    assert levels_by_month([], [MARCH], "RU-MOW").content == {}


def test_another_months_file_is_named_and_a_yearly_one_has_several(tmp_path):
    yearly = sheets({"Апрель 2025": levels(""), "Май 2025": levels("", "4200,00")})
    found = levels_by_month(saved(tmp_path, {"a": levels(), "b": yearly}), [MAY], "RU-MOW")
    assert {key.month for key in found.content[MAY].rates} == {MAY}
    assert [each.left_out for each in found.accounts] == [
        ("all of it: it is for 2025-03",),
        ("its other months: 2025-04",),
    ]


@pytest.mark.parametrize(
    ("by_month", "files", "months", "fault"),
    [
        (levels_by_month, [levels()], [MAY], "its prices are for 2025-03, and not for 2025-05"),
        (levels_by_month, [levels(), levels(IN_APRIL)], [MAY], "for 2025-03..2025-04, and not"),
        (peaks_by_month, [peaks()], [MAY], "for 0 days of 2025-05.*are in 2025-03"),
        (terms_by_month, ["wholesale_average\n2500"], [MARCH, APRIL], "names no month"),
        (levels_by_month, [levels(), levels(price="4001,00")], [MARCH], "0 and .*1 are both for"),
        (
            levels_by_month,
            [levels(), levels(f"{TITLE}, менее 670 кВт", "4001,00")],
            [MARCH],
            "differ in the energy rate of category 1",
        ),
        (peaks_by_month, [peaks(), peaks(without=[5])], [MARCH], "peak hour of 2025-03-05"),
        (
            terms_by_month,
            ["wholesale_hourly\n2500", "hour;wholesale_hourly\n0;2400"],
            [MARCH],
            "differ in wholesale_hourly",
        ),
        (peaks_by_month, [peaks(row="{day:%m/%d/%y};9"), peaks()], [MARCH], "0: row 2"),
        (levels_by_month, [levels(f"{IN_APRIL} с НДС"), levels()], [MARCH], "0: row 1.*VAT"),
        (terms_by_month, ["wholesale_average;a\n2.500;1,5", "imbalance\n1"], [MARCH], "0: row 2"),
        (levels_by_month, [peaks()], [MARCH], "no levels were found.*it has peak_hours"),
    ],
)
def test_a_folder_is_refused_with_the_cause(tmp_path, by_month, files, months, fault):
    saved(tmp_path, {str(number): text for number, text in enumerate(files)})
    with pytest.raises(TarifnikError, match=fault):
        by_month([tmp_path], months, "RU-MOW")


def test_files_that_agree_or_complement_each_other_are_merged(tmp_path):
    small, large = (f"{TITLE}, {group}" for group in ("менее 670 кВт", "от 670 кВт до 10 МВт"))
    paths = saved(tmp_path, {"a": levels(small), "b": levels(large, "3900,0"), "c": levels(small)})
    rates = levels_by_month(paths, [MARCH], "RU-MOW").content[MARCH].rates
    assert {key.power_group for key in rates} == {"under_670kw", "670kw_to_10mw"}
    paths = saved(tmp_path, {"a": "wholesale_average\n2500", "b": "infrastructure_fee\n4"})
    assert len(terms_by_month(paths, [MARCH], "RU-MOW").content[MARCH].given) == 2


@pytest.mark.slow
def test_the_field_cases_of_levels_and_peak_hours(shared):
    folder = shared / "field" / "loads"
    asked = {"month": "2025-03", "region": "RU-MOW", "voltage": "СН-2", "power_kw": 150}
    base = {"load": "base-load.csv", "levels": "base-levels.csv", "peak_hours": "base-peaks.csv"}
    cases = json.loads((folder / "expected.json").read_text("utf-8"))
    ours = {name: case for name, case in cases.items() if case["option"] != "--load"}
    assert ours
    for name, case in ours.items():
        names = base | {case["option"][2:].replace("-", "_"): name}
        files = {option: folder / each for option, each in names.items()}
        if "refuse" in case:
            with pytest.raises(TarifnikError, match=r"RU-YAR.*not for RU-MOW"):
                tarifnik.bill(**asked, **files)
        else:
            totals = {x.category: str(x.total) for x in tarifnik.bill(**asked, **files).categories}
            assert totals[3] == case["category_3"], name
