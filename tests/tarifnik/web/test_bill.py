"""The bill's page, as a browser with no scripts would use it."""

import io
import tempfile
import zipfile
from datetime import date
from decimal import Decimal

import pytest
from lxml import html
from openpyxl import load_workbook

from harness import ROOT
from ingest.inputs.times import days_of
from tarifnik.web import create_app
from tarifnik.web.bench import Bench

pytestmark = pytest.mark.slow
CONSUMER = {"region": "RU-TVE", "voltage": "MV2", "power_kw": "250"}
# The stored specimens price category 1 here with these terms alone.
PRICED = {"region": "RU-PRI", "load_time": "moscow", "sales_cost": "100", "retail_generation": "0"}
PRICED |= {"wholesale_average": "3000", "infrastructure_fee": "5"}


def load(month, kwh=100, title="Потребление"):
    header = ";".join(f"{hour}-{hour + 1}" for hour in range(24))
    rows = (f"{day:%d.%m.%Y}{f';{kwh}' * 24}" for day in days_of(date(2024, month, 1)))
    return "\n".join([f"{title}, кВт·ч", f"Дата;{header}", *rows]).encode()


def example(name):
    return (ROOT / "examples" / name).read_bytes()


def zipped(files):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


class Visitor:
    def __init__(self, app):
        self.client = app.test_client()
        self.open("/bill")

    def _arrive(self, answer):
        self.status, self.page = answer.status_code, html.fromstring(answer.text)
        assert tempfile.gettempdir() not in answer.text
        assert "--" not in self.page.text_content()
        return self

    def open(self, address):
        return self._arrive(self.client.get(address))

    def send(self, files=(), field="files", **changed):
        data = dict(self.page.get_element_by_id("bill").form_values()) | changed
        data[field] = [(io.BytesIO(content), name) for name, content in dict(files).items()]
        return self._arrive(self.client.post("/bill", data=data))

    def text(self, id):
        return " ".join(self.page.get_element_by_id(id).text_content().split())

    def value(self, name):
        return self.page.get_element_by_id(name).value

    def key(self, name):
        return self.page.xpath("//li[span=$name]/select/@name", name=name)[0]

    @property
    def roles(self):
        rows = self.page.xpath("//li[span[@class='name']]")
        return {row[0].text: row[1].value for row in rows}

    @property
    def sites(self):
        return self.page.xpath("//button[@name='pick']/text()")


@pytest.fixture(scope="module")
def app():
    """One for all, since it compiles its templates anew."""
    return create_app(bench=None)


@pytest.fixture
def visitor(app, tmp_path):
    app.extensions["bench"] = Bench(tmp_path / "tariffs.db", "analyst", "en")
    app.extensions["bench"].open()
    return Visitor(app)


def test_a_site_is_saved_picked_changed_and_forgotten(visitor, app):
    name = "<b>Цех</b> 1"
    visitor.send(save="", name=name, vat="on", month="02.2024", **CONSUMER)
    visitor.send(save="", name="Склад", power_kw="40", vat="", ratio="200/5")
    later = Visitor(app)
    assert later.sites == [name, "Склад"]
    later.send({"a.csv": load(3)}, pick="Склад").send(pick=name)
    assert [later.value(each) for each in ("power_kw", "ratio", "month")] == ["250", "", "03.2024"]
    assert later.page.xpath("//*[@name='vat']/@checked") and later.roles == {"a.csv": "load"}
    later.send(save="", power_kw="300").send(pick="Склад").send(pick=name)
    assert later.value("power_kw") == "300"
    assert (later.send(forget=name).sites, later.value("power_kw")) == (["Склад"], "300")
    assert "no site" in visitor.send(pick=name).text("error-name")


def test_a_site_is_not_saved_over_another_or_with_a_fault(visitor):
    visitor.send(save="", name="A", **CONSUMER).send(save="", name="B", power_kw="1")
    assert "Another site" in visitor.send(save="", name="A").text("error-name")
    assert visitor.send(save="", name=" ").text("error-name")
    assert visitor.send(save="", name="C", ratio="x").text("error-ratio")
    assert (visitor.sites, visitor.send(pick="A").value("power_kw")) == (["A", "B"], "250")


def test_one_drop_is_sorted_and_each_file_can_be_moved_or_removed(visitor):
    year = zipped({"1.zip": zipped({"a.csv": load(1)}), "b/a.csv": load(2), "x.pdf": b"%PDF-1.4"})
    files = {"y.zip": year, "t.csv": example("terms.csv"), "p.csv": example("peak-hours.csv")}
    visitor.send(files | {"cut.zip": year[:99]}, add="").send(files, add="")
    assert visitor.roles == {
        "y.zip 1.zip a.csv": "load",
        "y.zip b a.csv": "load",
        "t.csv": "terms",
        "p.csv": "peak_hours",
        "y.zip x.pdf": "",
        "cut.zip": "",
    }
    assert visitor.value("month") == "01.2024..02.2024"
    assert "its format is PDF" in visitor.text("role-unsorted")
    assert visitor.send(**CONSUMER).status == 422 and visitor.text("error-unsorted")
    visitor.send(remove="all-").send(
        remove=visitor.key("t.csv"), **{visitor.key("y.zip b a.csv"): "plan"}
    )
    assert visitor.roles == {
        "y.zip 1.zip a.csv": "load",
        "y.zip b a.csv": "plan",
        "p.csv": "peak_hours",
    }


def test_files_of_one_name_are_both_kept_and_a_plan_can_be_given(visitor):
    visitor.send({"a.csv": load(1)}, add="").send({"a.csv": load(1, 7)}, add="")
    visitor.send({"a.csv": load(1)}, "plan", add="")
    assert visitor.roles == {"a.csv": "load", "a (2).csv": "load", "a (3).csv": "plan"}


def test_a_year_of_daily_files_is_folded_and_moved_together(visitor):
    days = [day for month in range(1, 13) for day in days_of(date(2025, month, 1))]
    message = "<message><datetime><day>{:%Y%m%d}</day></datetime></message>"
    visitor.send({f"{day}.xml": message.format(day).encode() for day in days}, add="")
    assert "365 files, from 2025-01-01.xml to 2025-12-31.xml" in visitor.text("role-load")
    assert visitor.value("month") == "01.2025..12.2025"
    visitor.send({"late.csv": load(12)}, add="")
    assert visitor.value("month") == "12.2024..12.2025"
    assert list(visitor.send(add="", **{"move-load": "plan"}).roles.values()) == ["plan"] * 366


def test_files_that_are_no_longer_kept_are_not_passed_over(visitor):
    visitor.send({"a.csv": load(2)}, add="").send({"b.csv": load(2, 7)}, draft="old", **CONSUMER)
    assert (visitor.status, "no longer kept" in visitor.text("error-files")) == (422, True)


@pytest.mark.parametrize(
    ("field", "typed", "words"),
    [
        ("month", "03.2024..01.2024", "no range"),
        ("voltage", "", "Fill this in"),
        ("power_kw", "0", "above zero"),
        ("region", "RU-KAM", "isolated"),
        ("group", "9" * 30, "1 to 99"),
        ("peak", "7-10", "«Peak zone» goes with «Night zone»"),
        ("sales_cost", "free", "free"),
    ],
)
def test_a_refusal_stands_beside_its_field(visitor, field, typed, words):
    visitor.send({"a.csv": load(2)}, **CONSUMER | {field: typed})
    assert (visitor.status, words in visitor.text(f"error-{field}")) == (422, True)


def test_a_refusal_stands_beside_its_file_or_the_field_that_settles_it(visitor):
    visitor.send({"a.csv": load(2), "b.csv": load(2, -1)}, **CONSUMER)
    assert "b.csv" in visitor.text(f"error-{visitor.key('b.csv')}")
    visitor.send(remove=visitor.key("b.csv")).send(region="RU-PRI")
    assert "«The load's clock: local time»" in visitor.text("error-load_time")


def test_a_range_has_its_months_and_no_winner_while_a_category_lacks_a_total(stocked, visitor):
    files = {"<i>.csv": load(2), "b.csv": load(3, 50)}
    visitor.send(files, vat="on", **CONSUMER | PRICED)
    assert "106 800" in visitor.text("read") and "_i_.csv" in visitor.text("read")
    assert "not final" in visitor.text("verdict") and not visitor.page.find_class("cheapest")
    assert "Wholesale price by zone" in visitor.text("category-2")
    months = visitor.page.get_element_by_id("months")
    *parts, whole = (Decimal("".join(x.split())) for x in months.xpath(".//tr/td[4]/text()"))
    assert (len(parts), len(months.xpath(".//rect")), sum(parts)) == (2, 2, whole)
    assert len(visitor.page.xpath("//polyline/@points")[0].split()) == 29 + 31

    book = visitor.client.get(visitor.page.xpath("//a[@class='button']/@href")[0])
    cells = str([list(sheet.values) for sheet in load_workbook(io.BytesIO(book.data))])
    assert tempfile.gettempdir() not in cells

    visitor.open(months.xpath(".//a/@href")[1])
    rate = parts[1] / Decimal("37.2")
    assert f"37 200 kWh × {rate:,.2f} RUB/MWh VAT 20%".replace(",", " ") in visitor.text(
        "category-1"
    )
    assert len(visitor.page.xpath("//polyline/@points")[0].split()) == 31 * 24


def test_a_program_gives_files_by_their_fields_and_keeps_them(stocked, visitor):
    fields = {"token": visitor.page.forms[0].fields["token"], "month": "2024-02"}
    fields |= CONSUMER | PRICED

    def post(**more):
        answer = visitor.client.post("/bill", data=fields | more)
        fields["draft"] = html.fromstring(answer.text).forms[1].fields["draft"]
        return answer.status_code, "69 600" in " ".join(answer.text.split())

    keep = {"keep-load": "on"}
    assert post(load=(io.BytesIO(load(2, 7)), "a.csv")) == (200, False)
    assert post(load=(io.BytesIO(load(2)), "b.csv"), **keep) == post(**keep) == (200, True)
    assert post() == (422, False)
