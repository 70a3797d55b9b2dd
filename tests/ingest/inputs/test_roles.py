"""A bill's files are told apart by their content."""

import io
import zipfile

import pytest

from harness import ROOT, months
from ingest.inputs.roles import sort_file, unpacked
from schema.errors import RefusedError

pytestmark = pytest.mark.slow
LOAD = months.month_of(2025, 2)
DAYS = months.by_day(LOAD)


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


@pytest.mark.parametrize(
    "layout", ["list", "counted_list", "timestamps", "grid", "set4tm", "mercury"]
)
def test_a_load_is_known_in_each_layout_with_its_days(layout):
    found = sort_file("1", as_bytes(getattr(months, f"as_{layout}")(LOAD)))
    assert found.role == "load"
    # That grid has days by their numbers, and names no month.
    assert found.days == set() if layout == "grid" else found.days >= DAYS.keys()


def test_form_80020_is_a_load_of_one_day():
    day, hours = next(iter(DAYS.items()))
    found = sort_file("1", as_bytes(months.as_80020(day, hours)))
    assert (found.role, found.days) == ("load", {day})


@pytest.mark.parametrize(
    ("name", "title", "role"),
    [
        ("plan_02.csv", "", "plan"),
        ("1.csv", "Плановое потребление", "plan"),
        ("1.csv", "План и факт", "load"),
        ("1.csv", "Заявленная мощность 250 кВт", "load"),
        ("plant.csv", "ООО «Планета»", "load"),
    ],
)
def test_a_plan_is_told_only_by_the_word(name, title, role):
    data = title.encode() + b"\n" + (ROOT / "examples" / "load.csv").read_bytes()
    assert sort_file(name, data).role == role


def test_a_load_dated_once_a_day_is_no_peak_hours_and_a_plan_beside_it_is_no_matter():
    rows = (f"{'' if t.hour else f'{t:%d.%m.%Y}'};{t.hour + 1};{kw};90" for t, kw in LOAD.items())
    data = "\n".join(["Дата;Час;Объём, кВт·ч;План, кВт·ч", *rows]).encode()
    assert sort_file("1", data).role == "load"
    assert sort_file("1", months.peak_hours(LOAD).encode()).role == "peak_hours"


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"", "empty"), (b"%PDF-1.4", "PDF"), (b"item;price\nbread;5", "looks like no load")],
)
def test_any_other_file_has_its_cause(data, cause):
    found = sort_file("load.csv", data)
    assert found.role == "" and cause in found.cause


@pytest.mark.parametrize(
    ("name", "role"),
    [
        ("market/201601_YARENERG_78_calcfacthour.xls", "peak_hours"),
        ("market/20160210_YARENERG_PYARENER_012016_gtp_1st_stage.xls", "terms"),
        ("market/levels-irkutsk-2024-01.xls", "levels"),
        ("loads/samaraenergo-form-2021-02.xls", "load"),
    ],
)
def test_real_files(shared, name, role):
    assert sort_file("1", (shared / "outside" / name).read_bytes()).role == role


def test_archives_are_opened_only_so_deep():
    def packed(times):
        with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
            archive.writestr("a", packed(times - 1) if times > 1 else b"text")
        return data.getvalue()

    assert unpacked("year.zip", packed(3)) == [("year.zip/a/a/a", b"text")]
    with pytest.raises(RefusedError, match="one inside another"):
        unpacked("year.zip", packed(4))
